package main

import "github.com/spf13/cobra"

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "thornx",
		Short:         "Check, export and draw models in the Þ-calculus",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		newConvertCommand(),
		newLTSCommand(),
	)
	return root
}
