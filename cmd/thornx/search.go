package main

import (
	"cmp"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"thornx/verify"
)

// searchFlags say how hard a command works for a verdict.
type searchFlags struct {
	bounds             boundsFlags
	timeout            time.Duration
	effort, listLength int
}

func (s *searchFlags) addFlags(cmd *cobra.Command) {
	s.bounds.addFlags(cmd, verify.DefaultStates)
	flags := cmd.Flags()
	flags.DurationVar(&s.timeout, "timeout", verify.DefaultTimeout, "give up on a step of a claim after this `TIME`, such as 30s; 0 is never")
	flags.IntVar(&s.effort, "effort", verify.DefaultEffort, "search for a proof in up to `N` steps, each with four times the work of the last")
	flags.IntVar(&s.listLength, "list-length", verify.DefaultListLength, "try lists of up to `N` items for a list variable")
}

func (s *searchFlags) options(cmd *cobra.Command) (verify.Options, error) {
	opts, err := s.bounds.options(cmd)
	switch {
	case err != nil:
		return opts, err
	case s.effort < 1 || s.listLength < 1:
		return opts, errors.New("--effort and --list-length must be at least 1")
	case s.timeout < 0:
		return opts, errors.New("--timeout must not be negative")
	}
	opts.Effort, opts.ListLength, opts.Timeout = s.effort, s.listLength, cmp.Or(s.timeout, -1)
	return opts, opts.Validate()
}
