package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"thornx/verify"
)

// boundsFlags are the flags that make a state space finite.
type boundsFlags struct{ depth, values, limit, states int }

func (b *boundsFlags) addFlags(cmd *cobra.Command, states int) {
	flags := cmd.Flags()
	flags.IntVar(&b.depth, "depth", verify.DefaultDepth, "stop after `N` actions; only visible ones count for a weak claim")
	flags.IntVar(&b.values, "values", 0, "let the observer send `N` unnamed values beside the declared ones (default: enough)")
	flags.IntVar(&b.limit, "cap", 0, "count to `N` where packets pile up silently and no exact limit is known (default: a little above the depth)")
	flags.IntVar(&b.states, "max-states", states, "give up on a state space with more than `N` states")
}

// options leaves at zero what the user did not set.
func (b *boundsFlags) options(cmd *cobra.Command) (verify.Options, error) {
	var opts verify.Options
	for _, flag := range []struct {
		name         string
		value, least int
		into         *int
	}{{"depth", b.depth, 1, &opts.Depth}, {"values", b.values, 0, &opts.Values}, {"cap", b.limit, 1, &opts.Cap}, {"max-states", b.states, 1, &opts.States}} {
		if !cmd.Flags().Changed(flag.name) {
			continue
		}
		if flag.value < flag.least {
			return opts, fmt.Errorf("--%s must be at least %d", flag.name, flag.least)
		}
		if *flag.into = flag.value; flag.value == 0 {
			*flag.into = verify.NoValues
		}
	}
	return opts, opts.Validate()
}
