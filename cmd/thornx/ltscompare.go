package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"thornx/internal/app/report"
	"thornx/internal/base/atomicfile"
	"thornx/lts"
)

// An ltsComparison has either its first two fields or the next two.
type ltsComparison struct {
	Equivalence string      `json:"equivalence,omitempty"`
	Equivalent  *bool       `json:"equivalent,omitempty"`
	Preorder    string      `json:"preorder,omitempty"`
	Included    *bool       `json:"included,omitempty"`
	Witness     *ltsWitness `json:"witness,omitempty"`

	holds   bool
	verdict string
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
	var relation ltsRelation
	var asJSON bool
	var mcfPath string
	cmd := &cobra.Command{
		Use:   "compare LEFT RIGHT",
		Short: "Say whether two transition systems are equivalent, or one refines the other",
		Long: `Say whether two transition systems are equivalent or, with --preorder, whether
the left is included in the right. If not, print a trace or a modal formula that
holds of only one, and exit with status 1.`,
		Example: `  thornx lts compare protocol.aut buffer.aut --equivalence weak
  thornx lts compare protocol.aut buffer.aut --preorder weak-trace
  thornx lts compare old.aut new.aut.gz --mcf why.mcf --json`,
		Args: autArguments(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := cmp.Or(relation.validate(cmd), checkComparePaths(args, mcfPath)); err != nil {
				return err
			}
			systems, err := flags.readAll(cmd, args...)
			if err != nil {
				return err
			}
			d, err := relation.compare(cmd.Context(), systems[0], systems[1])
			if errors.Is(err, lts.ErrWitnessTooLarge) {
				ltsNote(cmd, "no witness of a manageable size was found")
			} else if err != nil {
				return err
			}
			c := relation.result(d == nil && err == nil)
			if c.Witness = newLTSWitness(d, args); !c.holds {
				noteBlanks(cmd, systems[0], systems[1])
			}
			return c.report(cmd.OutOrStdout(), asJSON, mcfPath)
		},
	}
	flags.register(cmd)
	relation.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().StringVar(&mcfPath, "mcf", "", "write the witness, if there is one, to `FILE` as an mCRL2 formula")
	return cmd
}

// noteBlanks points out a label that the two sides seem only to space differently.
func noteBlanks(cmd *cobra.Command, left, right *lts.LTS) {
	squeeze := strings.NewReplacer(" ", "").Replace
	spellings, exact := map[string]string{}, map[string]bool{}
	for _, label := range right.Labels {
		spellings[squeeze(label)], exact[label] = label, true
	}
	for _, label := range left.Labels {
		if other, alike := spellings[squeeze(label)]; alike && !exact[label] {
			ltsNote(cmd, "%q on the left and %q on the right are two labels: blanks count in a quoted label, and are dropped from a bare one", label, other)
			return
		}
	}
}

func checkComparePaths(inputs []string, mcfPath string) error {
	if inputs[0] == "-" && inputs[1] == "-" {
		return errors.New("only one of the two files can be standard input")
	}
	if mcfPath == "-" {
		return errors.New("--mcf needs a file; --json prints the same formula on standard output")
	}
	return checkMCFPath(inputs, mcfPath)
}

func checkMCFPath(inputs []string, mcfPath string) error {
	if mcfPath == "-" {
		return errors.New("--mcf needs a file")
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
	if err != nil || c.holds {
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
	fmt.Fprintln(out, c.verdict)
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
