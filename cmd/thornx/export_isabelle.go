package main

import (
	"github.com/spf13/cobra"

	"thornx/internal/app/bundle"
)

// isabelleFlags are the flags of export that shape the theory.
type isabelleFlags struct{ laws bool }

func (f *isabelleFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.laws, "laws", false, "in Isabelle, prove a claim by upstream laws where it follows from them")
}

func (f *isabelleFlags) options() (bundle.IsabelleOptions, error) {
	return bundle.IsabelleOptions{Laws: f.laws}, nil
}
