package main

import (
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"
)

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "thornx",
		Short: "Check, export and draw models in the Þ-calculus",
		Example: `  thornx init
  thornx check model.thorn
  thornx export model.thorn -o out`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		newCheckCommand(),
		newConvertCommand(),
		newDoctorCommand(),
		newDrawCommand(),
		newExportCommand(),
		newFillCommand(),
		newInitCommand(),
		newLTSCommand(),
		newServeCommand(),
	)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	completeBuiltins(root)
	return root
}

// completeBuiltins gives cobra's own commands an example, and has them refuse
// what they do not know.
func completeBuiltins(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Example = "  thornx help lts reduce"
			cmd.Args = func(_ *cobra.Command, args []string) error {
				_, _, err := root.Find(args)
				return err
			}
		case "completion":
			cmd.Example = "  source <(thornx completion bash)"
			cmd.Args, cmd.RunE = cobra.ArbitraryArgs, runGroup
			for _, shell := range cmd.Commands() {
				shell.Example = "  " + shell.CommandPath()
			}
		}
	}
}

// runGroup runs a command that only holds others.
func runGroup(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return cmd.Help()
	}
	var known choice
	for _, sub := range cmd.Commands() {
		known.words = append(known.words, sub.Name())
	}
	return fmt.Errorf("unknown command %q for %q; use %s", args[0], cmd.CommandPath(), known.list())
}

// version is the one that the Go toolchain derives from the commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
