// Package aut writes labelled transition systems in the Aldebaran format.
package aut

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"thornx/lts"
)

// Options ask for what CADP reads, and mCRL2 does not.
type Options struct {
	// SilentI spells the silent label "i". A visible label "i" is then an error.
	SilentI bool
	// InnerQuotes lets a label hold quotation marks, which are written as they are.
	InnerQuotes bool
}

// Write writes l as mCRL2 does, with quoted labels and "tau" for the silent
// one. The format has no escapes, so a label that holds a quotation mark or a
// line end is an error, and then nothing is written.
func Write(w io.Writer, l *lts.LTS) error { return WriteWith(w, l, Options{}) }

// WriteWith is [Write] with options.
func WriteWith(w io.Writer, l *lts.LTS, opts Options) error {
	labels, err := opts.spell(l)
	if err != nil {
		return err
	}
	middles := make([]string, len(labels))
	for i, label := range labels {
		middles[i] = `,"` + label + `",`
	}
	text := fmt.Appendf(make([]byte, 0, 2*chunk), "des (%d,%d,%d)\n", l.Start, len(l.Transitions), l.States)
	source := []byte("(")
	for i, t := range l.Transitions {
		if i == 0 || t.From != l.Transitions[i-1].From {
			source = appendState(source[:1], t.From)
		}
		text = append(appendState(append(append(text, source...), middles[t.Label]...), t.To), ')', '\n')
		if len(text) >= chunk {
			if _, err := w.Write(text); err != nil {
				return err
			}
			text = text[:0]
		}
	}
	_, err = w.Write(text)
	return err
}

// chunk is the size of each write, which a buffer of that size passes on without a copy.
const chunk = 1 << 16

// appendState is strconv.AppendInt without its generality, which takes a fifth of the time of an export.
func appendState(text []byte, s lts.State) []byte {
	n, end := uint32(s), len(text)+1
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

// spell returns the text to write for each label.
func (opts Options) spell(l *lts.LTS) ([]string, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	for _, label := range l.Labels {
		if strings.ContainsAny(label, "\r\n") || !opts.InnerQuotes && strings.Contains(label, `"`) {
			return nil, fmt.Errorf("an .aut file cannot hold the label %q, which has a quotation mark or a line end", label)
		}
	}
	if !opts.SilentI {
		return l.Labels, nil
	}
	if slices.ContainsFunc(l.Transitions, func(t lts.Transition) bool { return l.Labels[t.Label] == "i" }) {
		return nil, errors.New("the silent label cannot be written as i, since i is a visible label too")
	}
	labels := slices.Clone(l.Labels)
	labels[lts.Tau] = "i"
	return labels, nil
}
