package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"thornx/import/thorn"
	"thornx/import/yaml"
	"thornx/internal/app/load"
	"thornx/model"
)

var modelWriters = map[load.Format]func(io.Writer, *model.Model, model.Spelling) error{
	load.Thorn: thorn.Write, load.YAML: yaml.Write, load.JSON: yaml.WriteJSON,
}

type convertOptions struct {
	input
	to, output   string
	ascii, force bool
}

func newConvertCommand() *cobra.Command {
	var o convertOptions
	cmd := &cobra.Command{
		Use:   "convert [FILE]",
		Short: "Print a model in canonical form, as .thorn, YAML or JSON",
		Long: `Convert checks a model and prints it in canonical form. Comments are not kept.
With --claim, --process or -e it prints the selection and the definitions that it uses.`,
		Example: `  thornx convert model.thorn --to yaml
  thornx convert Network.thy --ascii -o network.thorn
  thornx convert -e 'new t. (a -> t | t -> b) ~~ a -> b'`,
		RunE: o.run,
	}
	o.addFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&o.to, "to", "", "write `FORMAT`: thorn, yaml or json (default: by the ending of -o, or else thorn)")
	flags.StringVarP(&o.output, "output", "o", "", "write to `FILE` instead of standard output")
	flags.BoolVar(&o.ascii, "ascii", false, "spell the operators in ASCII")
	flags.BoolVar(&o.force, "force", false, "let -o replace the input, whose comments are then lost")
	offer(cmd, "to", "thorn", "yaml", "json")
	return cmd
}

func (o *convertOptions) run(cmd *cobra.Command, args []string) error {
	to := cmp.Or(o.to, string(load.FormatOf(o.output)), string(load.Thorn))
	format, err := load.ParseFormat(to)
	write := modelWriters[format]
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
	spelling := model.Unicode
	if o.ascii {
		spelling = model.ASCII
	}
	return writeOutput(cmd, o.output, func(w io.Writer) error { return write(w, l.Selection(), spelling) })
}
