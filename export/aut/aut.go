// Package aut writes labelled transition systems in the Aldebaran format.
package aut

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"thornx/lts"
)

// Write writes l as mCRL2 does, with quoted labels and "tau" for the silent
// one. The format has no escapes, so a label that holds a quotation mark or a
// line end is an error, and then nothing is written.
func Write(w io.Writer, l *lts.LTS) error {
	if err := l.Validate(); err != nil {
		return err
	}
	for _, label := range l.Labels {
		if strings.ContainsAny(label, "\"\r\n") {
			return fmt.Errorf("an .aut file cannot hold the label %q, which has a quotation mark or a line end", label)
		}
	}
	out := bufio.NewWriterSize(w, 1<<16)
	fmt.Fprintf(out, "des (%d,%d,%d)\n", l.Start, len(l.Transitions), l.States)
	var source []byte
	for i, t := range l.Transitions {
		if i == 0 || t.From != l.Transitions[i-1].From {
			source = append(strconv.AppendInt(append(source[:0], '('), int64(t.From), 10), `,"`...)
		}
		line := append(append(append(out.AvailableBuffer(), source...), l.Labels[t.Label]...), `",`...)
		line = append(strconv.AppendInt(line, int64(t.To), 10), ")\n"...)
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}
