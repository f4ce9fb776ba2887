// Package autfile prints the Aldebaran format one transition at a time, so that an
// LTS need not be held whole. It checks nothing.
package autfile

import (
	"fmt"
	"io"
	"slices"
)

// A Writer prints one file.
type Writer struct {
	out io.Writer
	err error
	// middles has, for each label, what stands between the two states of a line.
	middles []string
	text    []byte
	// source is the start of a line from the state from.
	source []byte
	from   int32
}

// chunk is the size of each write, which a buffer of that size passes on without a copy.
const chunk = 1 << 16

// NewWriter begins a file whose transitions refer to the labels by position.
func NewWriter(out io.Writer, labels []string, start, transitions, states int) *Writer {
	w := &Writer{out: out, source: []byte("(0")}
	for _, label := range labels {
		w.middles = append(w.middles, `,"`+label+`",`)
	}
	w.text = fmt.Appendf(nil, "des (%d,%d,%d)\n", start, transitions, states)
	return w
}

// Add prints a transition, and reports whether all has been well so far.
func (w *Writer) Add(from, label, to int32) bool {
	if from != w.from {
		w.from, w.source = from, appendState(w.source[:1], from)
	}
	w.text = append(appendState(append(append(w.text, w.source...), w.middles[label]...), to), ')', '\n')
	return len(w.text) < chunk || w.Flush() == nil
}

// Flush writes what is left, and returns the first error.
func (w *Writer) Flush() error {
	if w.err == nil {
		_, w.err = w.out.Write(w.text)
	}
	w.text = w.text[:0]
	return w.err
}

// appendState is strconv.AppendInt without its generality, which shows in the time of an export.
func appendState(text []byte, state int32) []byte {
	n, end := uint32(state), len(text)+1
	for limit := uint64(10); uint64(n) >= limit; limit *= 10 {
		end++
	}
	text = slices.Grow(text, end-len(text))[:end]
	for ; n >= 10; n /= 10 {
		end--
		text[end] = '0' + byte(n%10)
	}
	text[end-1] = '0' + byte(n)
	return text
}
