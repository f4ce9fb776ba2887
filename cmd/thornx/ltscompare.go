package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"thornx/internal/app/report"
	"thornx/internal/base/atomicfile"
	"thornx/lts"
)

type ltsComparison struct {
	Equivalence string      `json:"equivalence"`
	Equivalent  bool        `json:"equivalent"`
	Witness     *ltsWitness `json:"witness,omitempty"`
}

type ltsWitness struct {
	Side    string   `json:"side"`
	HoldsOf string   `json:"holds_of"`
	FailsOf string   `json:"fails_of"`
	Trace   []string `json:"trace,omitempty"`
	Formula string   `json:"formula"`
	MCF     string   `json:"mcf"`
}

func newLTSCompareCommand() *cobra.Command {
	var flags ltsFlags
	var asJSON bool
	var mcfPath string
	cmd := &cobra.Command{
		Use:   "compare LEFT RIGHT",
		Short: "Say whether two transition systems are bisimilar, and if not, why",
		Long: `Say whether two transition systems are bisimilar. If they are not, print a trace
or a modal formula that holds of only one, and exit with status 1.`,
		Example: `  thornx lts compare protocol.aut buffer.aut --equivalence weak
  thornx lts compare old.aut new.aut.gz --mcf why.mcf --json`,
		Args: autArguments(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkComparePaths(args, mcfPath); err != nil {
				return err
			}
			left, err := flags.read(cmd, args[0])
			if err != nil {
				return err
			}
			right, err := flags.read(cmd, args[1])
			if err != nil {
				return err
			}
			d, err := lts.Compare(cmd.Context(), left, right, flags.equivalence.value)
			if errors.Is(err, lts.ErrWitnessTooLarge) {
				fmt.Fprintln(cmd.ErrOrStderr(), "thornx: note:", err)
			} else if err != nil {
				return err
			}
			c := ltsComparison{flags.equivalence.value.String(), d == nil && err == nil, newLTSWitness(d, args)}
			return c.report(cmd.OutOrStdout(), asJSON, mcfPath)
		},
	}
	flags.register(cmd, "the bisimilarity: strong (the default), branching or weak")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().StringVar(&mcfPath, "mcf", "", "write the witness, if there is one, to `FILE` as an mCRL2 formula")
	return cmd
}

func checkComparePaths(inputs []string, mcfPath string) error {
	if inputs[0] == "-" && inputs[1] == "-" {
		return errors.New("only one of the two files can be standard input")
	}
	if mcfPath == "-" {
		return errors.New("--mcf needs a file; --json prints the same formula on standard output")
	}
	for _, path := range inputs {
		if isSameFile(path, mcfPath) {
			return fmt.Errorf("--mcf would overwrite the input %s", path)
		}
	}
	return nil
}

func newLTSWitness(d *lts.Difference, paths []string) *ltsWitness {
	if d == nil {
		return nil
	}
	w := &ltsWitness{
		Side: "left", HoldsOf: autName(paths[0]), FailsOf: autName(paths[1]),
		Formula: d.Formula.String(), MCF: d.Formula.MCF(nil),
	}
	w.Trace, _ = d.Formula.Trace()
	if !d.Left {
		w.Side, w.HoldsOf, w.FailsOf = "right", w.FailsOf, w.HoldsOf
	}
	return w
}

func (c ltsComparison) report(w io.Writer, asJSON bool, mcfPath string) error {
	var err error
	if asJSON {
		err = report.PrintJSON(w, c)
	} else {
		err = c.print(w)
	}
	if err != nil || c.Equivalent {
		return err
	}
	if mcfPath != "" && c.Witness != nil {
		if err := atomicfile.Write(mcfPath, c.Witness.writeMCF); err != nil {
			return err
		}
	}
	return statusDifferent
}

func (c ltsComparison) print(w io.Writer) error {
	out := bufio.NewWriter(w)
	if !c.Equivalent {
		fmt.Fprint(out, "not ")
	}
	fmt.Fprintf(out, "equivalent under %s bisimilarity\n", c.Equivalence)
	switch witness := c.Witness; {
	case witness == nil:
	case witness.Trace == nil:
		fmt.Fprintf(out, "This formula holds of %s and not of %s:\n  %s\n", witness.HoldsOf, witness.FailsOf, witness.Formula)
	default:
		fmt.Fprintf(out, "%s has this trace and %s does not:\n", witness.HoldsOf, witness.FailsOf)
		printLTSTrace(out, witness.Trace)
	}
	return out.Flush()
}

// printLTSTrace prints a label a line, and a long run of one label only once.
func printLTSTrace(w io.Writer, trace []string) {
	const longRun = 4
	for len(trace) > 0 {
		run := 1
		for run < len(trace) && trace[run] == trace[0] {
			run++
		}
		if run >= longRun {
			fmt.Fprintf(w, "  %s  (%d times)\n", trace[0], run)
		} else {
			run = 1
			fmt.Fprintf(w, "  %s\n", trace[0])
		}
		trace = trace[run:]
	}
}

func (witness *ltsWitness) writeMCF(w io.Writer) error {
	_, err := fmt.Fprintf(w, "%% This holds of %q and not of %q.\n%s\n", witness.HoldsOf, witness.FailsOf, witness.MCF)
	return err
}
