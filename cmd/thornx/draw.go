package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"thornx/internal/app/draw"
	"thornx/internal/figure"
	"thornx/internal/lang/source"
	"thornx/verify"
)

func newDrawCommand() *cobra.Command {
	var flags drawFlags
	cmd := &cobra.Command{
		Use:   "draw [FILE]",
		Short: "Draw a transition system, a network or a run",
		Long: `Draw the transitions of a process, of a claim's sides or of an .aut file, or
with --network the channels and what connects them, or with --sequence the run
against a false claim as a message sequence chart.

A claim's sides stand next to each other, with related states marked alike or a
witness in bold. Silent moves are dashed, and so are states with undrawn moves.
Without --states, --depth or --inputs the figure is cut to fit a page.

DOT and TikZ need nothing installed. SVG, PDF and PNG need Graphviz, except
for SVG with --layout builtin, --fold or --sequence.`,
		Example: `  thornx draw examples/paper.thorn --process broadcast -o broadcast.svg
  thornx draw examples/diamond.thorn --process forwarding --network --boxes -o forwarding.pdf
  thornx draw examples/topology.thorn --process forwarding --network --fold -o nodes.tex
  thornx draw -e 'new t. (a -> t | dup t | t -> b) <= a -> b' --sequence -o run.svg
  thornx draw -e 'new t. (a -> t | t -> b) ~~ a -> b' -o hop.tex
  thornx draw protocol.aut --reduce branching -o protocol.png`,
		RunE: flags.run,
	}
	flags.register(cmd)
	return cmd
}

func (f *drawFlags) run(cmd *cobra.Command, args []string) error {
	isAut := f.isAut(cmd, args)
	if err := f.validate(cmd, args, isAut); err != nil {
		return err
	}
	build := f.fromModel
	if isAut {
		build = f.fromAut
	}
	fig, err := build(cmd, args)
	if err != nil {
		return err
	}
	fig.Sideways = f.direction.value == "right"
	notes := f.advise(fig)
	if f.noCaption {
		for _, line := range fig.Caption {
			notes = append(notes, "for your caption: "+line.String())
		}
		fig.Caption = nil
	}
	content, more, err := draw.Render(cmd.Context(), fig, draw.Output{Format: f.format.value, Standalone: f.standalone, Layout: f.layout.value})
	if err != nil {
		return err
	}
	err = writeOutput(cmd, f.output, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
	if err != nil {
		return err
	}
	for _, note := range append(notes, more...) {
		fmt.Fprintln(cmd.ErrOrStderr(), "thornx: note:", source.Printable(note))
	}
	return nil
}

// isAut goes by --from, then by the file's name, or by how standard input starts.
func (f *drawFlags) isAut(cmd *cobra.Command, args []string) bool {
	switch {
	case f.from != "":
		return strings.EqualFold(f.from, "aut")
	case len(args) != 1:
		return false
	case args[0] != "-":
		return draw.IsAutName(args[0])
	}
	stdin := bufio.NewReader(cmd.InOrStdin())
	cmd.SetIn(stdin)
	isAut, err := interruptible(cmd.Context(), func() (bool, error) { return draw.StartsAsAut(stdin), nil })
	return err == nil && isAut
}

func (f *drawFlags) fromAut(cmd *cobra.Command, args []string) (*figure.Figure, error) {
	if len(args) != 1 {
		return nil, errors.New("draw needs one .aut FILE, or - for standard input")
	}
	l, err := (&ltsFlags{tau: f.tau}).read(cmd, args[0])
	if err != nil {
		return nil, err
	}
	return figure.Graph(cmd.Context(), l, figure.GraphOptions{
		Notation: f.notation, States: f.limits.States, Depth: f.limits.Depth, Reduce: f.equivalence(),
	})
}

func (f *drawFlags) fromModel(cmd *cobra.Command, args []string) (*figure.Figure, error) {
	in, err := f.load(cmd, args)
	if err != nil {
		return nil, err
	}
	subject, err := draw.Choose(in.Processes, in.Claims)
	if err != nil {
		in.noteSkipped(cmd.ErrOrStderr())
		return nil, err
	}
	subject.Step, subject.Side = f.step, verify.Side(f.side.value)
	var fig *figure.Figure
	switch {
	case f.network:
		fig, err = f.drawNetwork(cmd.Context(), in, subject)
	case f.sequence:
		fig, err = draw.Sequence(cmd.Context(), in.Model, subject, f.notation, f.length)
	default:
		fig, err = draw.Transitions(cmd.Context(), in.Model, subject, draw.Options{
			Notation: f.notation, Labels: figure.Labels(f.labels.index()), Limits: f.limits, Reduce: f.equivalence(),
		})
	}
	if err == nil && len(in.Processes)+len(in.Claims) > 1 {
		fig.Notes = slices.Insert(fig.Notes, 0, otherItems(in, subject))
	}
	return fig, err
}

func (f *drawFlags) drawNetwork(ctx context.Context, in *loaded, subject draw.Subject) (*figure.Figure, error) {
	opts := figure.NetworkOptions{Notation: f.notation, Nodes: f.limits.States, Boxes: f.boxes, Boxed: f.boxed, Fold: f.fold, Maps: draw.Maps(in.Graphs)}
	for _, name := range f.boxed {
		if in.Model.Process(name) == nil {
			return nil, fmt.Errorf("--box: there is no process %q", name)
		}
	}
	return draw.Network(ctx, in.Model, subject, opts)
}
