package main

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"thornx/internal/app/report"
	"thornx/lts"
)

type ltsInfo struct {
	lts.Summary
	Reduced  *ltsSize         `json:"reduced,omitempty"`
	Labels   []lts.LabelCount `json:"labels,omitzero"`
	Deadlock *lts.Deadlock    `json:"deadlock,omitempty"`
}

type ltsSize struct {
	Equivalence string `json:"equivalence"`
	States      int    `json:"states"`
	Transitions int    `json:"transitions"`
}

func newLTSInfoCommand() *cobra.Command {
	var flags ltsFlags
	var equivalence equivalenceFlag
	var asJSON, labels, deadlock bool
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Print the size and basic facts of a transition system",
		Example: `  thornx lts info protocol.aut.gz --labels --deadlock
  thornx lts info protocol.aut --tau i --equivalence branching --json`,
		Args: autArguments(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			l, err := flags.read(cmd, args[0])
			if err != nil {
				return err
			}
			var info ltsInfo
			if info.Summary, err = lts.Summarize(l); err != nil {
				return err
			}
			if info.Deadlocks > 0 {
				noteCut(cmd, args[0])
			}
			if labels {
				if info.Labels, err = lts.CountLabels(l); err != nil {
					return err
				}
			}
			if deadlock {
				if info.Deadlock, err = lts.NearestDeadlock(l); err != nil {
					return err
				}
			}
			if e := equivalence; e.given {
				if l, err = lts.Reduce(cmd.Context(), l, e.value); err != nil {
					return err
				}
				info.Reduced = &ltsSize{e.String(), l.States, len(l.Transitions)}
			}
			if asJSON {
				return report.PrintJSON(cmd.OutOrStdout(), info)
			}
			return info.print(cmd.OutOrStdout())
		},
	}
	flags.register(cmd)
	equivalence.register(cmd, "equivalence", "e", "also give the size after reduction: strong, branching or weak")
	cmd.Flags().BoolVar(&labels, "labels", false, "also list the labels, each with its number of transitions")
	cmd.Flags().BoolVar(&deadlock, "deadlock", false, "also give a shortest trace to a deadlock, if there is one")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func (info ltsInfo) print(w io.Writer) error {
	answer := map[bool]string{true: "yes", false: "no"}
	out := bufio.NewWriter(w)
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "states:\t%d\ntransitions:\t%d\nstart state:\t%d\n", info.States, info.Transitions, info.Start)
	fmt.Fprintf(table, "silent transitions:\t%d\nvisible labels:\t%d\n", info.SilentTransitions, info.VisibleLabels)
	fmt.Fprintf(table, "reachable states:\t%d\ndeadlocks:\t%d\n", info.ReachableStates, info.Deadlocks)
	fmt.Fprintf(table, "deterministic:\t%s\ndivergent:\t%s\n", answer[info.Deterministic], answer[info.Divergent])
	if r := info.Reduced; r != nil {
		fmt.Fprintf(table, "%s states:\t%d\n%[1]s transitions:\t%[3]d\n", r.Equivalence, r.States, r.Transitions)
	}
	if err := table.Flush(); err != nil {
		return err
	}
	if len(info.Labels) > 0 {
		fmt.Fprintln(out, "\nTransitions by label:")
	}
	for _, c := range info.Labels {
		fmt.Fprintf(out, "  %*d  %s\n", len(strconv.Itoa(info.Transitions)), c.Transitions, c.Label)
	}
	switch d := info.Deadlock; {
	case d == nil:
	case len(d.Trace) == 0:
		fmt.Fprintln(out, "\nThe start state is a deadlock.")
	default:
		fmt.Fprintf(out, "\nA shortest trace to a deadlock, in state %d:\n", d.State)
		printLTSTrace(out, d.Trace)
	}
	return out.Flush()
}
