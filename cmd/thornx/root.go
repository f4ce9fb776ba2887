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
		newInitCommand(),
		newLTSCommand(),
	)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		if cmd.Name() == "completion" {
			cmd.Example = "  source <(thornx completion bash)"
		}
	}
	return root
}

// version is the one that the Go toolchain derives from the commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
