// Package dot writes transition systems and networks in the DOT language of
// Graphviz. It needs nothing installed.
package dot

import (
	"context"
	"io"

	"thornx/internal/figure"
	"thornx/internal/figure/dotgen"
	"thornx/model"
	"thornx/verify"
)

// Options adjust a figure. The zero value is ready for use.
type Options struct {
	// Title stands above the figure.
	Title string
	// ASCII spells terms and actions as a ! x rather than a ◁ x.
	ASCII bool
}

// WriteWindow draws a window. Each state shows the part of its term that
// changes, and the heading shows the rest. States with undrawn moves are dashed.
func WriteWindow(w io.Writer, win *verify.Window, opts Options) error {
	f := figure.Window(win, figure.Notation{ASCII: opts.ASCII})
	f.Entitle(opts.Title)
	return dotgen.Write(w, f)
}

// WriteNetwork draws the channels of a term of the valid model m, and what
// connects them. A network too large to read is cut, and says so.
func WriteNetwork(w io.Writer, m *model.Model, term model.Term, opts Options) error {
	f, err := figure.Network(context.Background(), m, []model.Term{term}, figure.NetworkOptions{Notation: figure.Notation{ASCII: opts.ASCII}})
	if err != nil {
		return err
	}
	f.Entitle(opts.Title)
	return dotgen.Write(w, f)
}
