package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"thornx/internal/app/draw"
	"thornx/internal/figure"
	"thornx/lts"
	"thornx/verify"
)

type drawFlags struct {
	input
	output                                  string
	network, boxes, standalone, noCaption   bool
	fold, sequence                          bool
	format, side, labels, direction, layout choice
	step, states, depth, inputs, length     int
	limits                                  draw.Limits
	reduce                                  equivalenceFlag
	tau, boxed                              []string
	notation                                figure.Notation
}

func (f *drawFlags) register(cmd *cobra.Command) {
	f.addFlags(cmd, "aut")
	flags := cmd.Flags()
	flags.Lookup("claim").Usage = "draw the claim `NAME`"
	flags.Lookup("process").Usage = "draw the process `NAME`"
	flags.Lookup("from").Usage = "read FILE as `FORMAT`: thorn, yaml, json, thy or aut (default: by its ending)"
	flags.StringVarP(&f.output, "output", "o", "", "write to `OUT`.dot, .svg, .pdf, .png or .tex (default: DOT on standard output)")
	f.format.register(cmd, "format", "the format, whatever the name of the output", draw.Formats...)
	flags.BoolVar(&f.network, "network", false, "draw the channels and what connects them, not the transitions")
	flags.BoolVar(&f.boxes, "boxes", false, "with --network, box the parts of each call")
	flags.StringSliceVar(&f.boxed, "box", nil, "with --network, box only the calls of these `PROCESSES`")
	flags.BoolVar(&f.fold, "fold", false, "with --network, draw each call as one node, or only those that --box names")
	flags.BoolVar(&f.sequence, "sequence", false, "draw the run of a witness as a message sequence chart")
	flags.IntVar(&f.length, "length", 0, "with --sequence, draw at most `N` steps (default: what fits a page)")
	f.side.register(cmd, "side", "draw one side of a claim", string(verify.Left), string(verify.Right))
	flags.IntVar(&f.step, "step", 0, "draw step `N` of a chain (default: the first whose sides differ, or else the first)")

	flags.IntVar(&f.states, "states", 0, "draw at most `N` states of each side, or nodes of a network")
	flags.IntVar(&f.depth, "depth", 0, "draw the states within `N` moves of the start")
	flags.IntVar(&f.inputs, "inputs", 0, "draw the states within `N` inputs of the start")
	flags.StringSliceVar(&f.limits.Channels, "input-on", nil, "draw input only on these `CHANNELS`")
	flags.IntVar(&f.limits.Values, "values", 0, "let the observer send `N` unnamed values (default: enough)")
	f.reduce.register(cmd, "reduce", "", "merge the states that are bisimilar: strong, branching or weak")
	flags.StringArrayVar(&f.tau, "tau", nil, "make the action `NAME` of an .aut file silent (repeatable)")

	f.labels.value, f.direction.value = "pending", "down"
	// The words are in the order of figure.Labels.
	f.labels.register(cmd, "labels", "what states show", "pending", "terms", "numbers")
	f.direction.register(cmd, "direction", "which way edges run", "down", "right")
	flags.BoolVar(&f.notation.ASCII, "ascii", false, "spell terms and actions in ASCII")
	flags.BoolVar(&f.noCaption, "no-caption", false, "print the caption on standard error, not under the figure")
	flags.BoolVar(&f.standalone, "standalone", false, "write a whole LaTeX document, not a fragment to \\input")
	f.layout.register(cmd, "layout", "who places a TikZ or SVG picture (default: dot; for TikZ, only if it works and keeps labels clear)", draw.DotLayout, draw.BuiltinLayout)
}

func (f *drawFlags) equivalence() *lts.Equivalence {
	if !f.reduce.given {
		return nil
	}
	return &f.reduce.value
}

// validate refuses flags that would be ignored, and settles those left open.
func (f *drawFlags) validate(cmd *cobra.Command, args []string, isAut bool) error {
	if err := cmd.Context().Err(); err != nil {
		return err
	}
	if err := f.settleOutput(args); err != nil {
		return err
	}
	for _, rule := range []struct {
		applies bool
		flags   string
		why     string
	}{
		{isAut, "network sequence side step inputs input-on values labels claim process expression include", "does not apply to an .aut file"},
		{!isAut, "tau", "applies only to an .aut file"},
		{f.network, "depth inputs input-on values reduce labels", "does not apply to --network"},
		{f.format.value != "tex", "standalone", "applies only to TikZ; write to a .tex file"},
		{f.format.value != "tex" && f.format.value != "svg", "layout", "applies only to TikZ and SVG; write to a .tex or .svg file"},
		{!f.network, "boxes box fold", "applies only to --network"},
		{f.sequence, "network states depth inputs input-on values reduce labels", "does not apply to --sequence"},
		{!f.sequence, "length", "applies only to --sequence"},
		{f.fold, "boxes", "does not apply to --fold"},
		{(f.fold || f.sequence) && f.layout.value == draw.DotLayout, "layout", "is builtin with --fold and --sequence"},
	} {
		for _, name := range strings.Fields(rule.flags) {
			if rule.applies && cmd.Flags().Changed(name) {
				return fmt.Errorf("--%s %s", name, rule.why)
			}
		}
	}
	if len(f.claims)+len(f.processes) > 1 {
		return errors.New("draw makes one figure: give one --claim or one --process")
	}
	return f.settleNumbers(cmd)
}

func (f *drawFlags) settleOutput(args []string) (err error) {
	if len(args) == 1 && isSameFile(args[0], f.output) {
		return fmt.Errorf("the figure would overwrite its own source, %s", args[0])
	}
	switch {
	case f.format.value != "":
	case isStdout(f.output):
		f.format.value = "dot"
	default:
		if f.format.value, err = draw.FormatOf(f.output); err != nil {
			return fmt.Errorf("%w, or give --format", err)
		}
	}
	return nil
}

func (f *drawFlags) settleNumbers(cmd *cobra.Command) error {
	for _, number := range []struct {
		name         string
		value, least int
		limit        **int
	}{
		{"states", f.states, 1, &f.limits.States},
		{"depth", f.depth, 0, &f.limits.Depth},
		{"inputs", f.inputs, 0, &f.limits.Inputs},
		{"values", f.limits.Values, 0, nil},
		{"step", f.step, 1, nil},
		{"length", f.length, 2, nil},
	} {
		switch {
		case !cmd.Flags().Changed(number.name):
		case number.value < number.least:
			return fmt.Errorf("--%s must be at least %d", number.name, number.least)
		case number.limit != nil:
			*number.limit = &number.value
		}
	}
	if f.length > figure.LongestChart {
		return fmt.Errorf("--length must be at most %d", figure.LongestChart)
	}
	if f.states > draw.MostStates {
		return fmt.Errorf("--states must be at most %d, since no layout copes with more; try --reduce", draw.MostStates)
	}
	if cmd.Flags().Changed("values") && f.limits.Values == 0 {
		f.limits.Values = verify.NoValues
	}
	return nil
}
