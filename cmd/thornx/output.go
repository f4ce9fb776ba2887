package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"

	"thornx/internal/base/atomicfile"
	"thornx/internal/base/budget"
)

// isStdout reports whether the value of -o stands for standard output.
func isStdout(path string) bool { return path == "" || path == "-" }

// writeOutput writes to where -o says. An interrupt stops it, and leaves a file as it was.
func writeOutput(cmd *cobra.Command, path string, write func(io.Writer) error) error {
	polling := func(w io.Writer) (err error) {
		b := budget.New(cmd.Context())
		defer b.End(&err)
		return write(b.Writer(w))
	}
	if isStdout(path) {
		return polling(cmd.OutOrStdout())
	}
	return atomicfile.Write(path, polling)
}

func isSameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

// A sticky writer remembers its first error, for output that is printed piecemeal.
type sticky struct {
	io.Writer
	err error
}

func (s *sticky) Write(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.Writer.Write(p)
	}
	return n, s.err
}
