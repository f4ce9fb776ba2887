// Package tikz writes transition systems and networks as TikZ pictures, with
// their labels in mathematics. It needs nothing installed, and the pictures
// need only pdflatex with the packages tikz and amssymb.
//
// Latin, Greek and Cyrillic letters are set as they are. Characters that
// pdflatex has no glyph for are shown as code points, such as [U+4E2D].
package tikz

import (
	"context"
	"io"

	"thornx/internal/figure"
	"thornx/internal/figure/tikzgen"
	"thornx/model"
	"thornx/verify"
)

// Options adjust a picture. The zero value gives a fragment to \input.
type Options struct {
	// Title stands above the picture, as plain text.
	Title string
	// ASCII spells terms and actions as a ! x rather than a ◁ x.
	ASCII bool
	// Standalone makes a whole document.
	Standalone bool
}

// WriteWindow draws a window, in which states with undrawn moves are dashed.
func WriteWindow(w io.Writer, win *verify.Window, opts Options) error {
	return opts.write(w, figure.Window(win, figure.Notation{ASCII: opts.ASCII}))
}

// WriteNetwork draws the topology of a term of the valid model m.
func WriteNetwork(w io.Writer, m *model.Model, term model.Term, opts Options) error {
	f, err := figure.Network(context.Background(), m, []model.Term{term}, figure.NetworkOptions{Notation: figure.Notation{ASCII: opts.ASCII}})
	if err != nil {
		return err
	}
	return opts.write(w, f)
}

func (o Options) write(w io.Writer, f *figure.Figure) error {
	f.Entitle(o.Title)
	_, err := tikzgen.Write(w, f, tikzgen.Options{Standalone: o.Standalone})
	return err
}
