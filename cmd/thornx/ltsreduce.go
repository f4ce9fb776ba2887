package main

import (
	"compress/gzip"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"thornx/export/aut"
	"thornx/lts"
)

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
			return writeOutput(cmd, output, func(w io.Writer) error {
				if !strings.EqualFold(filepath.Ext(output), ".gz") {
					return aut.Write(w, l)
				}
				zipped := gzip.NewWriter(w)
				if err := aut.Write(zipped, l); err != nil {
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
