package main

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	autwriter "thornx/export/aut"
	"thornx/import/aut"
	"thornx/internal/atomicfile"
	"thornx/lts"
)

func newLTSCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lts",
		Short: "Describe, reduce and compare .aut files",
		Long: `Work on labelled transition systems in the Aldebaran (.aut) format of mCRL2 and
CADP. A file may be gzipped, and - is standard input.`,
		Example: `  thornx lts info protocol.aut
  thornx lts reduce protocol.aut --equivalence branching -o small.aut
  thornx lts compare protocol.aut buffer.aut --equivalence weak`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("unknown command %q for \"thornx lts\"; use info, reduce or compare", args[0])
			}
			return cmd.Help()
		},
	}
	cmd.AddCommand(newLTSInfoCommand(), newLTSReduceCommand(), newLTSCompareCommand())
	return cmd
}

// ltsFlags are the flags that all the lts commands have.
type ltsFlags struct {
	equivalence equivalenceFlag
	tau         []string
}

func (f *ltsFlags) register(cmd *cobra.Command, equivalenceUsage string) {
	cmd.Flags().VarP(&f.equivalence, "equivalence", "e", equivalenceUsage)
	cmd.Flags().StringArrayVar(&f.tau, "tau", nil,
		"make the action `NAME` silent, such as i for CADP; repeat the flag or part names by commas")
	// This fails only for a flag that does not exist.
	_ = cmd.RegisterFlagCompletionFunc("equivalence",
		cobra.FixedCompletions([]string{"strong", "branching", "weak"}, cobra.ShellCompDirectiveNoFileComp))
}

// An equivalenceFlag is strong unless it is given.
type equivalenceFlag struct {
	value lts.Equivalence
	given bool
}

func (*equivalenceFlag) Type() string { return "NAME" }

func (f *equivalenceFlag) String() string {
	if !f.given {
		return ""
	}
	return f.value.String()
}

func (f *equivalenceFlag) Set(name string) error {
	for e := lts.Strong; e <= lts.Weak; e++ {
		if name == e.String() {
			f.value, f.given = e, true
			return nil
		}
	}
	return errors.New("use strong, branching or weak")
}

// autArguments accepts a command line with n files.
func autArguments(n int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != n {
			return fmt.Errorf("usage: %s", cmd.UseLine())
		}
		return nil
	}
}

func autName(path string) string {
	if path == "-" {
		return "<stdin>"
	}
	return path
}

// read reads a file, and points out an i that may be meant as silent.
func (f *ltsFlags) read(cmd *cobra.Command, path string) (*lts.LTS, error) {
	var l *lts.LTS
	done := make(chan error, 1)
	// A read from a terminal or pipe cannot be cancelled, only left behind.
	go func() {
		var err error
		l, err = readAutFile(cmd.InOrStdin(), path, aut.Options{Tau: f.tau})
		done <- err
	}()
	select {
	case <-cmd.Context().Done():
		return nil, cmd.Context().Err()
	case err := <-done:
		if err != nil {
			return nil, err
		}
	}
	isSilent := func(t lts.Transition) bool { return t.Label == lts.Tau }
	if len(f.tau) == 0 && slices.Contains(l.Labels, "i") && !slices.ContainsFunc(l.Transitions, isSilent) {
		fmt.Fprintf(cmd.ErrOrStderr(),
			"thornx: note: %s has the label i and no tau; i is visible unless you give --tau i\n", autName(path))
	}
	return l, nil
}

func readAutFile(stdin io.Reader, path string, opts aut.Options) (*lts.LTS, error) {
	if path == "-" {
		return aut.Read(autName(path), stdin, opts)
	}
	file, err := os.Open(path)
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		return nil, fmt.Errorf("cannot read %s: %w", path, cause.Err)
	} else if err != nil {
		return nil, err
	}
	l, err := aut.Read(path, file, opts)
	return l, errors.Join(err, file.Close())
}

func printLTSJSON[Report ltsInfo | ltsComparison](w io.Writer, report Report) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(report)
}

type ltsInfo struct {
	lts.Summary
	Reduced *ltsSize `json:"reduced,omitempty"`
}

type ltsSize struct {
	Equivalence string `json:"equivalence"`
	States      int    `json:"states"`
	Transitions int    `json:"transitions"`
}

func newLTSInfoCommand() *cobra.Command {
	var flags ltsFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "info FILE",
		Short: "Print the size and basic facts of a transition system",
		Example: `  thornx lts info protocol.aut.gz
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
			if e := flags.equivalence; e.given {
				if l, err = lts.Reduce(cmd.Context(), l, e.value); err != nil {
					return err
				}
				info.Reduced = &ltsSize{e.String(), l.States, len(l.Transitions)}
			}
			if asJSON {
				return printLTSJSON(cmd.OutOrStdout(), info)
			}
			return info.print(cmd.OutOrStdout())
		},
	}
	flags.register(cmd, "also give the size after reduction: strong, branching or weak")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func (info ltsInfo) print(w io.Writer) error {
	answer := map[bool]string{true: "yes", false: "no"}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "states:\t%d\ntransitions:\t%d\nstart state:\t%d\n", info.States, info.Transitions, info.Start)
	fmt.Fprintf(table, "silent transitions:\t%d\nvisible labels:\t%d\n", info.SilentTransitions, info.VisibleLabels)
	fmt.Fprintf(table, "reachable states:\t%d\ndeadlocks:\t%d\n", info.ReachableStates, info.Deadlocks)
	fmt.Fprintf(table, "deterministic:\t%s\ndivergent:\t%s\n", answer[info.Deterministic], answer[info.Divergent])
	if r := info.Reduced; r != nil {
		fmt.Fprintf(table, "%s states:\t%d\n%[1]s transitions:\t%[3]d\n", r.Equivalence, r.States, r.Transitions)
	}
	return table.Flush()
}

func newLTSReduceCommand() *cobra.Command {
	var flags ltsFlags
	var output string
	cmd := &cobra.Command{
		Use:   "reduce FILE",
		Short: "Write the equivalent transition system with the fewest states",
		Example: `  thornx lts reduce protocol.aut --equivalence branching -o small.aut
  thornx lts reduce cadp.aut --tau i --equivalence weak | thornx lts info -`,
		Args: autArguments(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			l, err := flags.read(cmd, args[0])
			if err != nil {
				return err
			}
			if l, err = lts.Reduce(cmd.Context(), l, flags.equivalence.value); err != nil {
				return err
			}
			if output == "" || output == "-" {
				return autwriter.Write(cmd.OutOrStdout(), l)
			}
			return atomicfile.Write(output, func(w io.Writer) error {
				if !strings.EqualFold(filepath.Ext(output), ".gz") {
					return autwriter.Write(w, l)
				}
				zipped := gzip.NewWriter(w)
				if err := autwriter.Write(zipped, l); err != nil {
					return err
				}
				return zipped.Close()
			})
		},
	}
	flags.register(cmd, "the bisimilarity: strong (the default), branching or weak")
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`, gzipped if it ends in .gz, instead of standard output")
	return cmd
}
