// Package aut writes labelled transition systems in the Aldebaran format.
package aut

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"thornx/internal/base/autfile"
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
	out := autfile.NewWriter(w, labels, int(l.Start), len(l.Transitions), l.States)
	for _, t := range l.Transitions {
		if !out.Add(int32(t.From), int32(t.Label), int32(t.To)) {
			break
		}
	}
	return out.Flush()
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
