package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"thornx/export/isabelle"
	"thornx/internal/app/bundle"
)

// isabelleFlags are the flags of export that shape the theory.
type isabelleFlags struct {
	laws, outline bool
	gaps          string
}

var gapChoices = map[string]isabelle.Gaps{"all": isabelle.GapsAll, "inferred": isabelle.GapsInferred, "none": isabelle.GapsNone}

func (f *isabelleFlags) addFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.laws, "laws", false, "in Isabelle, prove a claim by a calculation from laws wherever there is one")
	flags.BoolVar(&f.outline, "outline", false, "in Isabelle, always write the outline of a coinduction")
	flags.StringVar(&f.gaps, "gaps", "inferred", "in Isabelle, `WHICH` known methods stay sorry: all, inferred or none")
	offer(cmd, "gaps", "all", "inferred", "none")
}

func (f *isabelleFlags) options() (bundle.IsabelleOptions, error) {
	gaps, known := gapChoices[f.gaps]
	switch {
	case !known:
		return bundle.IsabelleOptions{}, fmt.Errorf("--gaps takes all, inferred or none, not %q", f.gaps)
	case f.laws && f.outline:
		return bundle.IsabelleOptions{}, errors.New("--laws and --outline ask for different proofs; give one of them")
	}
	return bundle.IsabelleOptions{Laws: f.laws, Outline: f.outline, Gaps: gaps}, nil
}
