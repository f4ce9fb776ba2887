package main

import (
	"cmp"
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"thornx/internal/app/report"
	"thornx/internal/base/toolset"
)

func newDoctorCommand() *cobra.Command {
	var toolDir string
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "doctor",
		Short:   "List the external tools that were found, with their versions",
		Long:    "List the external tools that were found, with their versions. All are optional:\ncheck, export and convert need none.",
		Example: "  thornx doctor\n  thornx doctor --mcrl2-dir mcrl2/bin",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			tools := toolset.Survey(cmd.Context(), toolDir)
			if asJSON {
				return report.PrintJSON(cmd.OutOrStdout(), map[string][]toolset.Tool{"tools": tools})
			}
			out := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			fmt.Fprintln(out, "TOOL\tFOUND\tDETAILS")
			for _, t := range tools {
				if t.Path == "" {
					fmt.Fprintf(out, "%s\tnot found\tneeded only for %s\n", t.Name, t.Purpose)
				} else {
					fmt.Fprintf(out, "%s\t%s\t%s\n", t.Name, t.Path, cmp.Or(t.Problem, t.Version))
				}
			}
			return out.Flush()
		},
	}
	cmd.Flags().StringVar(&toolDir, "mcrl2-dir", "", "find the mCRL2 tools in `DIR`, not on PATH")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}
