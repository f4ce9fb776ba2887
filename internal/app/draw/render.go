package draw

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/figure"
	"thornx/internal/figure/dotgen"
	"thornx/internal/figure/graphviz"
	"thornx/internal/figure/layout"
	"thornx/internal/figure/sheet"
	"thornx/internal/figure/svggen"
	"thornx/internal/figure/tikzgen"
)

// Formats lists the formats, by their file endings.
var Formats = []string{"dot", "svg", "pdf", "png", "tex"}

// FormatOf returns the format that a file's ending names.
func FormatOf(path string) (string, error) {
	switch ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")); {
	case slices.Contains(Formats, ending):
		return ending, nil
	case ending == "gv":
		return "dot", nil
	case ending == "tikz":
		return "tex", nil
	}
	return "", fmt.Errorf("cannot tell the format of %s: end its name in .dot, .svg, .pdf, .png or .tex", path)
}

// The layouts of a TikZ picture. With neither, dot is used if it is installed,
// does not fail, and runs no edge through a label.
const (
	DotLayout     = "dot"
	BuiltinLayout = "builtin"
)

// Output says how to render a figure.
type Output struct {
	Format string
	// Standalone is for TikZ, and Layout for TikZ and SVG.
	Standalone bool
	Layout     string
}

// Render returns the content of a figure's file, and notes for the user.
func Render(ctx context.Context, f *figure.Figure, out Output) (content []byte, notes []string, err error) {
	if out.Format == "tex" {
		return renderTikZ(ctx, f, out)
	}
	var source bytes.Buffer
	if out.Format == "svg" && (out.Layout == BuiltinLayout || !f.IsLayered()) {
		err := svggen.Write(&source, f, nil)
		return source.Bytes(), nil, err
	}
	if err := writeDOT(&source, f); err != nil || out.Format == "dot" {
		return source.Bytes(), nil, err
	}
	var args []string
	if out.Format == "png" {
		args = []string{"-Gdpi=200"}
	}
	content, warnings, err := graphviz.Run(ctx, source.Bytes(), out.Format, args...)
	if errors.Is(err, graphviz.ErrMissing) {
		return nil, nil, fmt.Errorf("cannot make %s: %w; install Graphviz (https://graphviz.org/download/), "+
			"or write a .dot or .tex file, which needs nothing installed", strings.ToUpper(out.Format), err)
	}
	if out.Format == "svg" {
		// Older versions of dot write a colour that SVG 1.1 lacks, which some editors draw as a black frame.
		content = bytes.ReplaceAll(content, []byte(`stroke="transparent"`), []byte(`stroke="none"`))
	}
	if warnings != "" {
		notes = []string{"dot says: " + warnings}
	}
	return content, notes, err
}

// writeDOT leaves the layout to dot, unless the figure has one of its own.
func writeDOT(w io.Writer, f *figure.Figure) error {
	if f.IsLayered() {
		return dotgen.Write(w, f)
	}
	s, err := sheet.Setter{Width: svggen.Width}.Set(f)
	if err != nil {
		return err
	}
	return dotgen.WritePlaced(w, s, f.Notes)
}

func renderTikZ(ctx context.Context, f *figure.Figure, out Output) (_ []byte, notes []string, _ error) {
	opts := tikzgen.Options{Standalone: out.Standalone}
	if out.Layout != BuiltinLayout && f.IsLayered() {
		opts.Place = func(g *layout.Graph) (*layout.Drawing, error) {
			if notes != nil {
				return layout.Layered(g), nil
			}
			d, err := layout.Dot(ctx, g)
			switch {
			case out.Layout == DotLayout, ctx.Err() != nil, err == nil && d.Legible(g):
				return d, err
			case err != nil && !errors.Is(err, graphviz.ErrMissing):
				notes = []string{"used the built-in layout, since " + english.Excerpt(strings.Join(strings.Fields(err.Error()), " "), 300, "…")}
			}
			return layout.Layered(g), nil
		}
	}
	var content bytes.Buffer
	missing, err := tikzgen.Write(&content, f, opts)
	if len(missing) > 0 {
		notes = append(notes, fmt.Sprintf("pdflatex has no glyph for the characters %q, so the picture shows their code points; "+
			`define \thornxglyph to set them yourself`, string(missing[:min(len(missing), 20)])))
	}
	return content.Bytes(), notes, err
}
