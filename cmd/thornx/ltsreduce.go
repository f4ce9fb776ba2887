package main

import (
	"compress/gzip"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"thornx/export/aut"
	"thornx/lts"
)

// A silentFlag says how an .aut file spells the silent label.
type silentFlag struct{ choice }

func (f *silentFlag) addFlag(cmd *cobra.Command) {
	f.value = "tau"
	f.register(cmd, "silent", "how .aut files spell the silent label, for mCRL2 or for CADP", "tau", "i")
}

func (f *silentFlag) isI() bool { return f.value == "i" }

func newLTSReduceCommand() *cobra.Command {
	var flags ltsFlags
	var equivalence equivalenceFlag
	var output string
	var silent silentFlag
	cmd := &cobra.Command{
		Use:   "reduce FILE",
		Short: "Write the equivalent transition system with the fewest states",
		Example: `  thornx lts reduce protocol.aut --equivalence branching -o small.aut
  thornx lts reduce cadp.aut --tau i --equivalence weak | thornx lts info -
  thornx lts reduce protocol.aut --silent i -o for-cadp.aut`,
		Args: autArguments(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			l, err := flags.read(cmd, args[0])
			if err != nil {
				return err
			}
			if l, err = lts.Reduce(cmd.Context(), l, equivalence.value); err != nil {
				return err
			}
			return writeAut(cmd, output, l, aut.Options{SilentI: silent.isI(), InnerQuotes: true})
		},
	}
	flags.register(cmd)
	equivalence.register(cmd, "equivalence", "e", "the bisimilarity: strong (the default), branching or weak")
	silent.addFlag(cmd)
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`, gzipped if it ends in .gz, instead of standard output")
	return cmd
}

func writeAut(cmd *cobra.Command, output string, l *lts.LTS, opts aut.Options) error {
	err := writeOutput(cmd, output, func(w io.Writer) error {
		if !strings.EqualFold(filepath.Ext(output), ".gz") {
			return aut.WriteWith(w, l, opts)
		}
		zipped := gzip.NewWriter(w)
		if err := aut.WriteWith(zipped, l, opts); err != nil {
			return err
		}
		return zipped.Close()
	})
	hasQuote := func(t lts.Transition) bool { return strings.Contains(l.Labels[t.Label], `"`) }
	if i := slices.IndexFunc(l.Transitions, hasQuote); i >= 0 && err == nil {
		ltsNote(cmd, "the label %s is written with its quotation marks, which CADP and thornx read but mCRL2 refuses", l.Labels[l.Transitions[i].Label])
	}
	return err
}
