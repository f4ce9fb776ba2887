package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"thornx/import/aut"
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
		RunE: runGroup,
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
	f.equivalence.register(cmd, "equivalence", "e", equivalenceUsage)
	cmd.Flags().StringArrayVar(&f.tau, "tau", nil,
		"make the action `NAME` silent, such as i for CADP; repeat the flag or part names by commas")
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
	l, err := interruptible(cmd.Context(), func() (*lts.LTS, error) {
		return readAutFile(cmd.InOrStdin(), path, aut.Options{Tau: f.tau})
	})
	if err != nil {
		return nil, err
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
