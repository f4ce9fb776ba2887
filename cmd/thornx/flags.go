package main

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"thornx/lts"
)

// A choice is a flag that takes one of a few words.
type choice struct {
	words []string
	value string
}

func (c *choice) Type() string   { return "WORD" }
func (c *choice) String() string { return c.value }
func (c *choice) index() int     { return slices.Index(c.words, c.value) }

func (c *choice) Set(word string) error {
	if !slices.Contains(c.words, word) {
		return errors.New("use " + c.list())
	}
	c.value = word
	return nil
}

func (c *choice) list() string {
	last := len(c.words) - 1
	return strings.Join(c.words[:last], ", ") + " or " + c.words[last]
}

func (c *choice) register(cmd *cobra.Command, name, usage string, words ...string) {
	c.words = words
	cmd.Flags().Var(c, name, usage+": "+c.list())
	offer(cmd, name, words...)
}

// An equivalenceFlag is strong unless it is given.
type equivalenceFlag struct {
	value lts.Equivalence
	given bool
}

func (*equivalenceFlag) Type() string { return "NAME" }

func (f *equivalenceFlag) String() string {
	if !f.given {
		return ""
	}
	return f.value.String()
}

func (f *equivalenceFlag) Set(name string) error {
	for e := lts.Strong; e <= lts.Weak; e++ {
		if name == e.String() {
			f.value, f.given = e, true
			return nil
		}
	}
	return errors.New("use strong, branching or weak")
}

func (f *equivalenceFlag) register(cmd *cobra.Command, name, shorthand, usage string) {
	cmd.Flags().VarP(f, name, shorthand, usage)
	offer(cmd, name, "strong", "branching", "weak")
}

// offer has the shell complete a flag with the given words.
func offer(cmd *cobra.Command, flag string, words ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}
