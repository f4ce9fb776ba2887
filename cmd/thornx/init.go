package main

import (
	_ "embed"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"thornx/import/thorn"
	"thornx/internal/app/load"
	"thornx/internal/base/atomicfile"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

//go:embed starter.thorn
var starter []byte

func newInitCommand() *cobra.Command {
	var force bool
	cmd := &cobra.Command{
		Use:     "init [FILE]",
		Short:   "Write a starter model",
		Long:    "Write a starter model to FILE, by default model.thorn, in the format of its ending.",
		Example: "  thornx init\n  thornx init network.yaml",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := append(args, "model.thorn")[0]
			if path == "-" {
				return writeStarter(cmd.OutOrStdout(), path)
			}
			if info, err := os.Stat(path); err == nil && info.IsDir() {
				path = filepath.Join(path, "model.thorn")
			}
			if _, err := os.Lstat(path); err == nil && !force {
				return fmt.Errorf("%s exists already: name another FILE, or overwrite it with --force", path)
			}
			if err := atomicfile.Write(path, func(w io.Writer) error { return writeStarter(w, path) }); err != nil {
				return err
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "wrote %s; now try: thornx check %[1]s\n", path)
			return nil
		},
	}
	cmd.Flags().BoolVar(&force, "force", false, "overwrite FILE if it exists")
	return cmd
}

func writeStarter(w io.Writer, path string) error {
	ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	format, err := load.ParseFormat(ending)
	if err != nil || ending == "thorn" {
		_, err = w.Write(starter)
		return err
	}
	write := load.Writers[format]
	if write == nil {
		return fmt.Errorf("a starter model is a .thorn, .yaml or .json file, not .%s", ending)
	}
	m, err := thorn.Read("starter.thorn", starter)
	if err != nil {
		return err
	}
	listing, err := syntax.ListModel(m, model.ASCII)
	if err != nil {
		return err
	}
	return write(w, listing)
}
