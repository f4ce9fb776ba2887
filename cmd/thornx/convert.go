package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"thornx/internal/app/load"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

type convertOptions struct {
	input
	to, output           string
	ascii, expand, force bool
}

func newConvertCommand() *cobra.Command {
	var o convertOptions
	cmd := &cobra.Command{
		Use:   "convert [FILE]",
		Short: "Print a model in canonical form, as .thorn, YAML or JSON",
		Long: `Convert checks a model and prints it in canonical form. Comments are not kept.
With --claim, --process or -e it prints the selection and the definitions that it uses.
Imports, graphs and indices stay as they are, unless --expand writes them out.`,
		Example: `  thornx convert model.thorn --to yaml
  thornx convert Network.thy --ascii -o network.thorn
  thornx convert topology.thorn --graph net=Abilene.gml --expand
  thornx convert -e 'new t. (a -> t | t -> b) ~~ a -> b'`,
		RunE: o.run,
	}
	o.addFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&o.to, "to", "", "write `FORMAT`: thorn, yaml or json (default: by the ending of -o, or else thorn)")
	flags.StringVarP(&o.output, "output", "o", "", "write to `FILE` instead of standard output")
	flags.BoolVar(&o.ascii, "ascii", false, "spell the operators in ASCII")
	flags.BoolVar(&o.expand, "expand", false, "write imports, graphs and indices out")
	flags.BoolVar(&o.force, "force", false, "let -o replace the input, whose comments are then lost")
	offer(cmd, "to", "thorn", "yaml", "json")
	return cmd
}

func (o *convertOptions) run(cmd *cobra.Command, args []string) error {
	to := cmp.Or(o.to, string(load.FormatOf(o.output)), string(load.Thorn))
	format, err := load.ParseFormat(to)
	write := load.Writers[format]
	if err != nil || write == nil {
		return fmt.Errorf("convert writes thorn, yaml or json, not %q; see thornx export for other targets", to)
	}
	if len(args) > 0 && !o.force && isSameFile(args[0], o.output) {
		return fmt.Errorf("%s is the input, and its comments would be lost; write to another file, or use --force", o.output)
	}
	l, err := o.load(cmd, args)
	if err != nil {
		return err
	}
	l.noteSkipped(cmd.ErrOrStderr())
	listing, err := interruptible(cmd.Context(), func() (*syntax.Listing, error) { return o.list(l) })
	if hidden, ok := errors.AsType[*load.HiddenGraphError](err); ok {
		return fmt.Errorf("%w; use --expand", hidden)
	} else if err != nil {
		return err
	}
	return writeOutput(cmd, o.output, func(w io.Writer) error { return write(w, listing) })
}

func (o *convertOptions) list(l *loaded) (*syntax.Listing, error) {
	spelling := model.Unicode
	if o.ascii {
		spelling = model.ASCII
	}
	switch {
	case o.expand:
		return l.Expanded(spelling)
	case isStdout(o.output):
		return l.Compact(spelling, "")
	}
	return l.Compact(spelling, o.output)
}
