package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"thornx/internal/app/bundle"
	"thornx/internal/app/outdir"
	"thornx/internal/base/budget"
	"thornx/internal/base/english"
	"thornx/verify"
)

type exportOptions struct {
	input    input
	bounds   boundsFlags
	limits   limitFlags
	dir      string
	targets  []string
	observe  []string
	depth    depthFlag
	force    bool
	silent   silentFlag
	labels   choice
	isabelle isabelleFlags
}

// A depthFlag is the flag for a number, which also takes the word unlimited.
type depthFlag struct {
	pflag.Value
	unlimited bool
}

func (d *depthFlag) Set(text string) error {
	if d.unlimited = text == "unlimited"; !d.unlimited && d.Value.Set(text) != nil {
		return errors.New("it must be a number, or unlimited")
	}
	return nil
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
	o.limits.addFlags(cmd, 0, "the export")
	flags := cmd.Flags()
	depth := flags.Lookup("depth")
	o.depth.Value, depth.Value = depth.Value, &o.depth
	depth.Usage += "; unlimited writes the process itself (default: 4, or what a witness needs, or less where mCRL2 would be slow)"
	depth.DefValue = ""
	flags.StringSliceVar(&o.observe, "observe", nil, "in mCRL2 and .aut, let the observer use only these `CHANNELS` (default: all, or fewer where mCRL2 would be slow)")
	flags.StringVarP(&o.dir, "output", "o", "", "write into `DIR`")
	flags.StringSliceVar(&o.targets, "to", bundle.Targets[:3], "the `TARGETS`: any of "+strings.Join(bundle.Targets, ", "))
	flags.BoolVar(&o.force, "force", false, "overwrite files that were edited, or that thornx did not write")
	o.silent.addFlag(cmd)
	o.labels.value = "model"
	o.labels.register(cmd, "labels", "how .aut files spell data, as the model or as lps2lts does", "model", "mcrl2")
	o.isabelle.addFlags(cmd)
	offer(cmd, "to", bundle.Targets...)
	return cmd
}

func (o *exportOptions) run(cmd *cobra.Command, args []string) error {
	opts, err := o.bounds.options(cmd)
	if err != nil {
		return err
	}
	if opts.Observe = o.observe; o.depth.unlimited {
		opts.Depth = verify.Unlimited
	}
	if o.depth.unlimited && opts.Cap != 0 {
		return errors.New("--depth unlimited writes the process itself, so it takes no --cap")
	}
	if cmd.Flags().Changed("observe") && (len(o.observe) == 0 || slices.Contains(o.observe, "")) {
		return errors.New("--observe takes channels with commas between them, such as a,b")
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
	timeout, memory, err := o.limits.apply(cmd)
	if err != nil {
		return err
	}
	ctx, cancel := budget.Limit(cmd.Context(), timeout, memory)
	defer cancel()
	in, err := o.input.loadWithin(ctx, cmd, args)
	if err != nil {
		return err
	}
	in.noteSkipped(cmd.ErrOrStderr())
	if len(in.Claims)+len(in.Processes) == 0 {
		return errors.New("there is no claim or process to export")
	}
	if _, err := interruptible(ctx, func() (struct{}, error) { return struct{}{}, in.CheckProcessSizes() }); err != nil {
		return err
	}
	meter := newMeter(cmd.ErrOrStderr())
	opts.Progress = meter.progress
	b := bundle.Bundle{
		Model: in.Model, Name: in.Name, Claims: in.Claims, Processes: in.Processes,
		Targets: o.targets, Options: opts, Isabelle: theory, SilentI: o.silent.isI(), Respelt: o.labels.value == "mcrl2", Working: meter.begin,
	}
	files := 0
	var notes, cut []string
	b.Note = func(name, text string) { notes = append(notes, name+": "+text) }
	err = outdir.Write(cmd.Context(), o.dir, o.force, func(d *outdir.Dir) error {
		b.Cut = func(file, how string) {
			cut = append(cut, file)
			d.Remark(file, "cut: "+how+", so "+noDeadlock)
		}
		return writeInTime(ctx, &b, func(name string, mode fs.FileMode, write func(io.Writer) error) error {
			files++
			return d.Add(name, mode, write)
		})
	})
	if meter.stop(); err == nil {
		for _, note := range notes {
			fmt.Fprintln(cmd.ErrOrStderr(), "thornx: note:", note)
		}
		if len(notes) > 0 {
			fmt.Fprintln(cmd.ErrOrStderr(), "thornx: note: --depth and --observe set other bounds")
		}
		noteCutFiles(cmd, cut)
		fmt.Fprintf(cmd.ErrOrStderr(), "wrote %s to %s\n", english.Count(files, "file"), o.dir)
	}
	return err
}

const noDeadlock = "a state with no transition need not be a deadlock of the process"

func noteCutFiles(cmd *cobra.Command, files []string) {
	const named = 3
	subject := strings.Join(files, ", ") + " are"
	switch {
	case len(files) == 0:
		return
	case len(files) == 1:
		subject = files[0] + " is"
	case len(files) > named+1:
		subject = strings.Join(files[:named], ", ") + " and " + english.Count(len(files)-named, "other") + " are"
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "thornx: warning: %s cut by the observer, so %s; claim p |= deadlock_free to ask for one\n", subject, noDeadlock)
}
