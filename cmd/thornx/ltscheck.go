package main

import (
	"bufio"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"thornx/internal/app/report"
	"thornx/internal/base/atomicfile"
	"thornx/internal/explore/modal"
	"thornx/internal/lang/read"
	"thornx/lts"
	"thornx/model"
)

type ltsVerdict struct {
	Formula string      `json:"formula"`
	Holds   bool        `json:"holds"`
	Failure *ltsFailure `json:"failure,omitempty"`
}

// An ltsFailure is a run to a state, and the part of the formula that has the wrong value there.
type ltsFailure struct {
	Trace   []string  `json:"trace"`
	State   lts.State `json:"state"`
	Formula string    `json:"formula"`
	Holds   bool      `json:"holds"`

	// obvious says that the part is true or false, so that the trace alone is at fault.
	obvious bool
}

type ltsCheckOptions struct {
	ltsFlags
	formulaPath, mcfPath string
	asJSON               bool
}

func newLTSCheckCommand() *cobra.Command {
	var o ltsCheckOptions
	cmd := &cobra.Command{
		Use:   "check FILE FORMULA",
		Short: "Say whether a formula holds of a transition system",
		Long: `Say whether a formula, written as in a claim p |= formula, holds of the start
state. If not, print a short run that shows why, and exit with status 1.

a ! v and a ? v stand for the labels send(a, v) and receive(a, v). A bare name
stands for that action or gate with any arguments, and any label may be written
in quotation marks. In both, _ fits anything.`,
		Example: `  thornx lts check protocol.aut deadlock_free
  thornx lts check link.aut 'always [[a ? _]] <<b ! _>> true'
  thornx lts check abp.aut 'never "r1(d1)", (not s4)*, "s4(d2)"' --json`,
		Args: func(cmd *cobra.Command, args []string) error {
			if o.formulaPath != "" {
				return autArguments(1)(cmd, args)
			}
			return autArguments(2)(cmd, args)
		},
		RunE: o.run,
	}
	o.register(cmd)
	cmd.Flags().StringVarP(&o.formulaPath, "formula-file", "f", "", "read the formula from `FILE`, and take none on the command line")
	cmd.Flags().StringVar(&o.mcfPath, "mcf", "", "also write the formula to `FILE` for mCRL2, with the labels that fit each action")
	cmd.Flags().BoolVar(&o.asJSON, "json", false, "print JSON")
	return cmd
}

func (o *ltsCheckOptions) formula(args []string) (model.Formula, error) {
	if o.formulaPath == "" {
		return read.LabelFormula("<formula>", []byte(args[1]))
	}
	data, err := os.ReadFile(o.formulaPath)
	if err != nil {
		return nil, unreadable(o.formulaPath, err)
	}
	return read.LabelFormula(o.formulaPath, data)
}

func (o *ltsCheckOptions) run(cmd *cobra.Command, args []string) error {
	if err := checkMCFPath([]string{args[0], o.formulaPath}, o.mcfPath); err != nil {
		return err
	}
	formula, err := o.formula(args)
	if err != nil {
		return err
	}
	l, err := o.read(cmd, args[0])
	if err != nil {
		return err
	}
	noteCut(cmd, args[0])
	translation, noted := modal.Translate(formula, l.Labels), map[string]bool{}
	for _, a := range translation.Unmatched {
		if text := model.FormatPath(a, model.ASCII); !noted[text] {
			noted[text] = true
			ltsNote(cmd, "%s matches no visible label; thornx lts info --labels lists them", text)
		}
	}
	outcome, err := lts.Check(cmd.Context(), l, translation.Formula)
	if err != nil {
		return err
	}
	v := ltsVerdict{Formula: model.FormatFormula(formula, model.ASCII), Holds: outcome.Holds}
	if !v.Holds {
		v.Failure = newLTSFailure(l, translation, outcome)
	}
	if o.mcfPath != "" {
		err = atomicfile.Write(o.mcfPath, func(w io.Writer) error {
			_, err := fmt.Fprintf(w, "%% %s\n%s\n", v.Formula, translation.Formula.MCF(nil))
			return err
		})
	}
	if err == nil && o.asJSON {
		err = report.PrintJSON(cmd.OutOrStdout(), v)
	} else if err == nil {
		err = v.print(cmd.OutOrStdout())
	}
	if err == nil && !v.Holds {
		return statusDifferent
	}
	return err
}

func newLTSFailure(l *lts.LTS, t *modal.Translation, o *lts.Outcome) *ltsFailure {
	cause, holds := t.Cause(o)
	f := &ltsFailure{Trace: []string{}, State: o.End, Formula: model.FormatFormula(cause, model.ASCII), Holds: holds}
	_, f.obvious = cause.(*model.Truth)
	for _, step := range o.Run {
		f.Trace = append(f.Trace, l.Labels[step.Label])
	}
	return f
}

func (v ltsVerdict) print(w io.Writer) error {
	out, f := bufio.NewWriter(w), v.Failure
	if v.Holds {
		fmt.Fprintln(out, "the formula holds")
		return out.Flush()
	}
	fmt.Fprintln(out, "the formula does not hold")
	value := map[bool]string{true: "holds", false: "does not hold"}[f.Holds]
	switch {
	case len(f.Trace) == 0:
		fmt.Fprintf(out, "In the start state this %s:\n  %s\n", value, f.Formula)
	case f.obvious:
		fmt.Fprintf(out, "This run, to state %d, must not be possible:\n", f.State)
		printLTSTrace(out, f.Trace)
	default:
		fmt.Fprintf(out, "This run leads to state %d:\n", f.State)
		printLTSTrace(out, f.Trace)
		fmt.Fprintf(out, "There this %s:\n  %s\n", value, f.Formula)
	}
	return out.Flush()
}
