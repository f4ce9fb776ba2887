package main

import (
	"errors"

	"github.com/spf13/cobra"

	"thornx/verify"
)

// searchFlags say how hard a command works for a verdict.
type searchFlags struct {
	bounds             boundsFlags
	limits             limitFlags
	effort, listLength int
}

func (s *searchFlags) addFlags(cmd *cobra.Command) {
	s.bounds.addFlags(cmd, verify.DefaultStates)
	flags := cmd.Flags()
	s.limits.addFlags(cmd, verify.DefaultTimeout, "a step of a claim")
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
	}
	opts.Effort, opts.ListLength = s.effort, s.listLength
	if opts.Timeout, opts.Memory, err = s.limits.apply(cmd); err != nil {
		return opts, err
	}
	return opts, opts.Validate()
}
