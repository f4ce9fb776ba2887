package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"thornx/internal/app/engine"
	"thornx/internal/app/outdir"
	"thornx/internal/app/report"
	"thornx/internal/base/budget"
	"thornx/model"
	"thornx/verify"
)

type checkOptions struct {
	input                             input
	style                             report.Style
	search                            searchFlags
	engine, toolDir, mcfDir           string
	json, explain, steps, keep, force bool
	strict                            bool
}

func newCheckCommand() *cobra.Command {
	var o checkOptions
	cmd := &cobra.Command{
		Use:   "check [FILE]",
		Short: "Say whether each claim is true, and if not, why",
		Long: `Give each claim a verdict:
  proved   true for every depth, value and instance
  refuted  false, with a witness that was checked on both sides
  bounded  no difference within the stated bounds
  unknown  none of these, with the reason

Exit status: 0 if all is well, 1 if a claim is refuted, 3 if none is but one is
unknown or, with --strict, bounded, and 2 for bad input or a failed tool.`,
		Example: `  thornx check model.thorn
  thornx check -e 'new t. (a -> t | t -> b) ~~ a -> b' --explain
  thornx check Network.thy --steps
  thornx check model.thorn --engine mcrl2 --json`,
		RunE: o.run,
	}
	o.input.addFlags(cmd)
	o.search.addFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&o.engine, "engine", "builtin", "the `ENGINE`: builtin or mcrl2")
	flags.StringVar(&o.toolDir, "mcrl2-dir", "", "find the mCRL2 tools in `DIR`, not on PATH")
	flags.BoolVar(&o.keep, "keep", false, "keep the directory in which the mCRL2 tools ran")
	flags.BoolVar(&o.strict, "strict", false, "fail if a claim is only bounded, as for unknown")
	flags.BoolVar(&o.json, "json", false, "print JSON")
	flags.BoolVar(&o.explain, "explain", false, "print the proof or witness of every claim")
	flags.BoolVar(&o.style.Full, "full", false, "print the term after each move of a run and, with --explain, every case of a proof")
	flags.BoolVar(&o.steps, "steps", false, "in a theory, also check each step of a calculation")
	flags.StringVar(&o.mcfDir, "mcf", "", "write each witness into `DIR` as an mCRL2 formula")
	flags.BoolVar(&o.force, "force", false, "let --mcf overwrite files that were edited, or that thornx did not write")
	// It is there only to be refused with advice.
	flags.Lookup("process").Hidden = true
	offer(cmd, "engine", "builtin", "mcrl2")
	return cmd
}

func (o *checkOptions) run(cmd *cobra.Command, args []string) (err error) {
	opts, err := o.search.options(cmd)
	switch {
	case err != nil:
		return err
	case o.engine != "builtin" && o.engine != "mcrl2":
		return fmt.Errorf("--engine is builtin or mcrl2, not %q", o.engine)
	case o.engine != "mcrl2" && (o.keep || o.toolDir != ""):
		return errors.New("--keep and --mcrl2-dir go with --engine mcrl2")
	case o.mcfDir == "-":
		return errors.New("--mcf needs a directory; --json prints the same formulas on standard output")
	case len(o.input.processes) > 0:
		return errors.New("a process has no verdict: select claims with --claim")
	}
	since := time.Now()
	in, err := o.input.loadInTime(cmd, args, opts)
	if isLimit(err) {
		return o.unread(cmd, err)
	} else if err != nil {
		return err
	}
	entries := report.Entries(in.Input, o.steps)
	if len(entries) == 0 {
		fmt.Fprintln(cmd.ErrOrStderr(), "thornx: note: there is no claim to check")
	}
	meter := newMeter(cmd.ErrOrStderr())
	defer meter.stop()
	opts.Progress = meter.progress
	begin := meter.begin
	if o.engine == "mcrl2" {
		tools, err := engine.New(o.toolDir)
		if err != nil {
			return err
		}
		defer o.release(tools, cmd.ErrOrStderr())
		opts.Engine, tools.Running = tools, meter.say
		begin = func(name string) { tools.Name = name; meter.begin(name) }
	}
	if err := o.checkAll(cmd.Context(), &sticky{Writer: cmd.OutOrStdout()}, in, entries, opts, since, begin); err != nil {
		return err
	}
	noteFaults(cmd.ErrOrStderr(), entries)
	if o.mcfDir != "" {
		if err := outdir.Write(cmd.Context(), o.mcfDir, o.force, func(d *outdir.Dir) error { return report.WriteMCFs(d, in.Model, entries) }); err != nil {
			return err
		}
	}
	switch {
	case report.Any(entries, verify.Refuted):
		return statusDifferent
	case report.Any(entries, verify.Unknown), o.strict && report.Any(entries, verify.Bounded):
		return statusUnknown
	}
	return nil
}

// noteFaults tells of internal errors, which a verdict that another method has settled does not show.
func noteFaults(stderr io.Writer, entries []*report.Entry) {
	for _, e := range report.Flatten(entries) {
		for i := 0; e.Result != nil && i < len(e.Result.Steps); i++ {
			if fault := e.Result.Steps[i].Fault; fault != nil {
				fmt.Fprintf(stderr, "thornx: warning: claim %s: %v; please report it\n", e.Name, fault)
			}
		}
	}
}

func (o *checkOptions) release(tools *engine.MCRL2, stderr io.Writer) {
	if o.keep {
		fmt.Fprintln(stderr, "kept the files of the mCRL2 tools in", tools.Dir)
	} else if err := tools.Remove(); err != nil {
		fmt.Fprintln(stderr, "thornx: note:", err)
	}
}

// unread ends a check whose model could not be read within the limits. As for any limit, the answer is unknown.
func (o *checkOptions) unread(cmd *cobra.Command, reason error) error {
	fmt.Fprintf(cmd.ErrOrStderr(), "thornx: %v%s\n", reason, advice(reason))
	if o.json {
		if err := report.WriteJSON(cmd.OutOrStdout(), &model.Model{}, nil, false, o.style); err != nil {
			return err
		}
	}
	return statusUnknown
}

// checkAll prints each row of the table as soon as it is known. The time of the first claim has run since the given moment.
func (o *checkOptions) checkAll(ctx context.Context, out *sticky, in *loaded, entries []*report.Entry, opts verify.Options, since time.Time, begin func(string)) (err error) {
	var table *report.Table
	if !o.json && len(entries) > 0 {
		table = report.NewTable(out, entries, wantsColour(out.Writer))
		table.Columns, _ = terminalWidth(out.Writer)
	}
	taken := map[*report.Entry]time.Duration{}
	for _, entry := range entries {
		for _, e := range report.Flatten([]*report.Entry{entry}) {
			if begin(e.Name); e.Claim != nil && out.err == nil {
				if e.Result, err = checkInTime(ctx, since, in.Model, e.Claim, opts); err != nil {
					begin("")
					return fmt.Errorf("claim %s: %w", e.Name, err)
				}
				taken[e], since = time.Since(since), time.Now()
			}
		}
		if begin(""); table != nil {
			table.Add(entry)
		}
	}
	if o.explain {
		// A calculation gets what the check of its claim has left.
		report.Calculate(in.Model, entries, 0, func(e *report.Entry) (context.Context, context.CancelFunc) {
			if limit, limited := timeFor(e.Claim, opts); limited {
				return budget.Limit(ctx, max(limit-taken[e], leeway), opts.Memory)
			}
			return budget.Limit(ctx, 0, opts.Memory)
		})
		if !isLimit(context.Cause(ctx)) && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if o.json {
		return report.WriteJSON(out, in.Model, entries, o.explain, o.style)
	}
	if table != nil {
		o.style.Width = table.Columns
		table.Finish(entries, o.explain, o.style)
	}
	return out.err
}
