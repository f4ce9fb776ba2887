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
	"thornx/internal/app/outdir"
	"thornx/lts"
)

func newLTSCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lts",
		Short: "Describe, reduce, compare and check .aut files",
		Long: `Work on labelled transition systems in the Aldebaran (.aut) format of mCRL2 and
CADP. A file may be gzipped, and - is standard input.`,
		Example: `  thornx lts info protocol.aut
  thornx lts reduce protocol.aut --equivalence branching -o small.aut
  thornx lts compare protocol.aut buffer.aut --equivalence weak
  thornx lts compare protocol.aut buffer.aut --preorder weak-trace
  thornx lts check protocol.aut deadlock_free`,
		Args: cobra.ArbitraryArgs,
		RunE: runGroup,
	}
	cmd.AddCommand(newLTSInfoCommand(), newLTSReduceCommand(), newLTSCompareCommand(), newLTSCheckCommand())
	return cmd
}

// ltsFlags are the flags that all the lts commands have.
type ltsFlags struct {
	tau []string
}

func (f *ltsFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.tau, "tau", nil,
		"make the action or gate `NAME` silent, such as i for CADP; repeat the flag or part names by commas")
}

func ltsNote(cmd *cobra.Command, format string, args ...any) {
	fmt.Fprintf(cmd.ErrOrStderr(), "thornx: note: "+format+"\n", args...)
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

func (f *ltsFlags) read(cmd *cobra.Command, path string) (*lts.LTS, error) {
	systems, err := f.readAll(cmd, path)
	if err != nil {
		return nil, err
	}
	return systems[0], nil
}

// readAll reads some files. It points out an i that may be meant as silent, and
// a name to hide that none of them has.
func (f *ltsFlags) readAll(cmd *cobra.Command, paths ...string) ([]*lts.LTS, error) {
	var systems []*lts.LTS
	var unmatched []string
	for i, path := range paths {
		file, err := interruptible(cmd.Context(), func() (autFile, error) {
			return readAutFile(cmd.InOrStdin(), path, aut.Options{Tau: f.tau})
		})
		if err != nil {
			return nil, err
		}
		if slices.Contains(file.system.Labels, "i") && !file.HasTau {
			ltsNote(cmd, "%s has the label i and no tau; i is visible unless you give --tau i", autName(path))
		}
		systems = append(systems, file.system)
		unmatched = slices.DeleteFunc(file.Unmatched, func(name string) bool { return i > 0 && !slices.Contains(unmatched, name) })
	}
	for _, name := range unmatched {
		ltsNote(cmd, "--tau %q matches no label; thornx lts info --labels lists them", name)
	}
	return systems, nil
}

// noteCut warns of a file in which the observer of an export stops.
func noteCut(cmd *cobra.Command, path string) {
	if remark := outdir.RemarkOn(path); remark != "" {
		ltsNote(cmd, "%s is %s", path, remark)
	}
}

func unreadable(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read %s: %w", path, cause.Err)
	}
	return err
}

type autFile struct {
	system *lts.LTS
	aut.Notes
}

func readAutFile(stdin io.Reader, path string, opts aut.Options) (f autFile, err error) {
	if path == "-" {
		f.system, f.Notes, err = aut.ReadWithNotes(autName(path), stdin, opts)
		return f, err
	}
	file, err := os.Open(path)
	if err != nil {
		return f, unreadable(path, err)
	}
	f.system, f.Notes, err = aut.ReadWithNotes(path, file, opts)
	return f, errors.Join(err, file.Close())
}
