package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"thornx/internal/app/bundle"
	"thornx/internal/app/outdir"
	"thornx/internal/base/english"
	"thornx/verify"
)

type exportOptions struct {
	input    input
	bounds   boundsFlags
	dir      string
	targets  []string
	force    bool
	isabelle isabelleFlags
}

func newExportCommand() *cobra.Command {
	var o exportOptions
	cmd := &cobra.Command{
		Use:   "export [FILE] -o DIR",
		Short: "Write mCRL2 specifications, an Isabelle theory and DOT graphs",
		Long: `Write every claim and process of a model for each target, into a folder of DIR
for each. Nothing is written if that would replace a file that was edited, or
that thornx did not write.`,
		Example: `  thornx export model.thorn -o out
  thornx export model.thorn -o out --to mcrl2,aut --claim hop --depth 6`,
		RunE: o.run,
	}
	o.input.addFlags(cmd)
	o.bounds.addFlags(cmd, verify.DefaultLTSStates)
	flags := cmd.Flags()
	flags.StringVarP(&o.dir, "output", "o", "", "write into `DIR`")
	flags.StringSliceVar(&o.targets, "to", bundle.Targets[:3], "the `TARGETS`: any of "+strings.Join(bundle.Targets, ", "))
	flags.BoolVar(&o.force, "force", false, "overwrite files that were edited, or that thornx did not write")
	o.isabelle.addFlags(cmd)
	offer(cmd, "to", bundle.Targets...)
	return cmd
}

func (o *exportOptions) run(cmd *cobra.Command, args []string) error {
	opts, err := o.bounds.options(cmd)
	if err != nil {
		return err
	}
	theory, err := o.isabelle.options()
	if err != nil {
		return err
	}
	if len(o.targets) == 0 || slices.ContainsFunc(o.targets, func(t string) bool { return !slices.Contains(bundle.Targets, t) }) {
		return fmt.Errorf("--to takes any of %s, not %q", strings.Join(bundle.Targets, ", "), strings.Join(o.targets, ","))
	}
	if isStdout(o.dir) {
		return errors.New("export needs a directory to write into: -o DIR")
	}
	in, err := o.input.load(cmd, args)
	if err != nil {
		return err
	}
	in.noteSkipped(cmd.ErrOrStderr())
	if len(in.Claims)+len(in.Processes) == 0 {
		return errors.New("there is no claim or process to export")
	}
	if err := in.CheckProcessSizes(); err != nil {
		return err
	}
	meter := newMeter(cmd.ErrOrStderr())
	opts.Progress = meter.progress
	b := bundle.Bundle{
		Model: in.Model, Name: in.Name, Claims: in.Claims, Processes: in.Processes,
		Targets: o.targets, Options: opts, Isabelle: theory, Working: meter.begin,
	}
	files := 0
	err = outdir.Write(cmd.Context(), o.dir, o.force, func(d *outdir.Dir) error {
		return b.Write(cmd.Context(), func(name string, mode fs.FileMode, write func(io.Writer) error) error {
			files++
			return d.Add(name, mode, write)
		})
	})
	if meter.stop(); err == nil {
		fmt.Fprintf(cmd.ErrOrStderr(), "wrote %s to %s\n", english.Count(files, "file"), o.dir)
	}
	return err
}
