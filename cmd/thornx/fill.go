package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/spf13/cobra"

	"thornx/export/isabelle"
	"thornx/internal/app/fill"
	"thornx/internal/app/load"
	"thornx/internal/isabelle/thy"
	"thornx/internal/lang/source"
	"thornx/model"
)

type fillOptions struct {
	isabelleFlags
	include       []string
	output        string
	diff, inPlace bool
	timeout       time.Duration
}

func newFillCommand() *cobra.Command {
	var o fillOptions
	cmd := &cobra.Command{
		Use:   "fill FILE.thy",
		Short: "Replace the sorrys of an Isabelle theory by proofs",
		Long: `Fill prints a theory with its sorrys replaced by calculations. Nothing else changes,
apart from general lemmas that it adds once. A table says of each sorry whether it is
filled, true but not filled, false, undecided or not read. Nothing is run through Isabelle.

The table goes to standard error, or to standard output if the theory goes to a file.
The exit status is 1 if a sorry stands on a false goal, and else 3 if one is undecided.`,
		Example: `  thornx fill Network.thy --gaps none --diff
  thornx fill Network.thy --gaps none -I ~/theories -o filled/Network.thy
  thornx fill Network.thy --in-place`,
		RunE: o.run,
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&o.include, "include", "I", nil, "look for imported theories under `DIR` (repeatable)")
	flags.StringVarP(&o.output, "output", "o", "", "write to `FILE` instead of standard output")
	flags.BoolVar(&o.diff, "diff", false, "write the changes as a unified diff, in place of the theory")
	flags.BoolVar(&o.inPlace, "in-place", false, "replace FILE.thy by the result")
	flags.StringVar(&o.gaps, "gaps", "inferred", "`WHICH` known methods stay sorry: all, inferred or none")
	flags.DurationVar(&o.timeout, "timeout", 10*time.Second, "give up the verdict on a goal that is not filled after `TIME`")
	offer(cmd, "gaps", "all", "inferred", "none")
	return cmd
}

// leastStanding gives, for each choice of gaps, the standing from which a method is written.
var leastStanding = map[isabelle.Gaps]thy.Standing{
	isabelle.GapsNone: thy.Inferred, isabelle.GapsInferred: thy.Attested, isabelle.GapsAll: thy.Attested + 1,
}

func (o *fillOptions) validate(args []string) error {
	switch {
	case len(args) != 1:
		return errors.New("fill takes one FILE.thy, or - for standard input; see thornx fill --help")
	case !slices.Contains([]load.Format{"", load.Theory}, load.FormatOf(args[0])):
		return fmt.Errorf("%s is a model, and fill takes an Isabelle theory; thornx export writes one", args[0])
	case o.inPlace && (o.output != "" || o.diff || args[0] == "-"):
		return errors.New("--in-place replaces FILE.thy, and goes with neither -o, --diff nor standard input")
	case o.diff && isSameFile(args[0], o.output):
		return fmt.Errorf("%s is the input, which the diff would replace; write to another file", o.output)
	case o.timeout <= 0:
		return errors.New("--timeout takes a positive time, such as 30s")
	}
	return nil
}

func (o *fillOptions) run(cmd *cobra.Command, args []string) error {
	chosen, err := o.options()
	if err = errors.Join(err, o.validate(args)); err != nil {
		return err
	}
	path := args[0]
	data, err := interruptible(cmd.Context(), func() ([]byte, error) {
		if path == "-" {
			return source.ReadAll(cmd.InOrStdin())
		}
		return source.ReadFile(path)
	})
	if err != nil {
		return err
	}
	opts, replacesImport := fill.Options{Least: leastStanding[chosen.Gaps], Timeout: o.timeout}, false
	opts.Include = o.include
	opts.Opened = func(imported string) {
		replacesImport = replacesImport || isSameFile(imported, o.output) && !isSameFile(imported, path)
	}
	result, err := interruptible(cmd.Context(), func() (*fill.Result, error) { return fill.Theory(cmd.Context(), path, data, opts) })
	if fault, ok := errors.AsType[*model.Error](err); ok {
		source.Show(cmd.ErrOrStderr(), []*model.Error{fault}, func(file string) string {
			if file != path {
				data, _ = source.ReadFile(file) // the error is then shown without its line
			}
			return source.Salvage(data)
		})
		return statusFailure
	} else if err != nil {
		return err
	}
	if replacesImport {
		return fmt.Errorf("the theory imports %s, which -o would replace; write to another file", o.output)
	}
	if err := o.write(cmd, path, data, result.Text); err != nil {
		return err
	}
	table := &sticky{Writer: cmd.ErrOrStderr()}
	if o.inPlace || !isStdout(o.output) {
		table.Writer = cmd.OutOrStdout()
	}
	switch result.WriteTable(table); {
	case table.err != nil:
		return table.err
	case result.Count(fill.False) > 0:
		return statusDifferent
	case result.Count(fill.Undecided) > 0:
		return statusUnknown
	}
	return nil
}

func (o *fillOptions) write(cmd *cobra.Command, path string, before, after []byte) error {
	output := o.output
	switch {
	case o.diff:
		after = diff.Diff(path, before, path, after)
	case !o.inPlace:
	case slices.Equal(before, after):
		return nil
	default:
		output = path
	}
	return writeOutput(cmd, output, func(w io.Writer) error {
		_, err := w.Write(after)
		return err
	})
}
