package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"thornx/internal/app/load"
	"thornx/internal/base/budget"
	"thornx/internal/lang/source"
	"thornx/model"
)

// input holds the flags with which a command is given its model.
type input struct {
	expression, from                   string
	claims, processes, include, graphs []string
}

// loaded is a valid model and what is selected from it.
type loaded struct{ *load.Input }

// addFlags takes the formats that the command reads beside those of models.
func (in *input) addFlags(cmd *cobra.Command, formats ...string) {
	flags := cmd.Flags()
	flags.StringVarP(&in.expression, "expression", "e", "", "take a term, a claim or declarations from `TEXT`, which may use the definitions of FILE")
	flags.StringSliceVar(&in.claims, "claim", nil, "select the claim `NAME` (repeatable)")
	flags.StringSliceVar(&in.processes, "process", nil, "select the process `NAME` (repeatable)")
	flags.StringArrayVarP(&in.include, "include", "I", nil, "look for imported theories under `DIR` (repeatable)")
	flags.StringArrayVar(&in.graphs, "graph", nil, "replace a graph of the model: `NAME=FILE`, 'NAME=undirected FILE', or a shape as in 'net=ring 8' (repeatable)")
	flags.StringVar(&in.from, "from", "", "read FILE as `FORMAT`: thorn, yaml, json or thy (default: by its ending, or else its content)")
	offer(cmd, "from", append([]string{"thorn", "yaml", "json", "thy"}, formats...)...)
	in.offerNames(cmd, "claim", func(m *model.Model) (names []string) {
		for _, c := range m.Claims {
			names = append(names, c.Name.Text)
		}
		return names
	})
	in.offerNames(cmd, "process", func(m *model.Model) (names []string) {
		for _, p := range m.Processes {
			names = append(names, p.Name.Text)
		}
		return names
	})
}

// offerNames has the shell complete a flag with names from the FILE typed so far.
func (in *input) offerNames(cmd *cobra.Command, flag string, names func(*model.Model) []string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) == 1 {
			// A pipe or terminal would keep the shell waiting.
			if info, err := os.Stat(args[0]); err == nil && info.Mode().IsRegular() && args[0] != "-" {
				if l, err := load.Load(load.Request{Path: args[0], Include: in.include}); err == nil {
					return names(l.Model), cobra.ShellCompDirectiveNoFileComp
				}
			}
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}))
}

// load reads the model that args and the flags name. It prints the errors in a
// model itself, and then returns statusFailure.
func (in *input) load(cmd *cobra.Command, args []string) (*loaded, error) {
	return in.loadWithin(cmd.Context(), cmd, args)
}

// loadWithin gives up when ctx ends. The command must then end too, since the reader goes on.
func (in *input) loadWithin(ctx context.Context, cmd *cobra.Command, args []string) (*loaded, error) {
	request, err := in.request(cmd, args)
	if err != nil {
		return nil, err
	}
	var opened []string
	request.Opened = func(path string) { opened = append(opened, path) }
	result, err := interruptible(ctx, func() (*load.Input, error) { return load.Load(request) })
	if failure := (*load.Failure)(nil); errors.As(err, &failure) {
		failure.Show(cmd.ErrOrStderr())
		return nil, statusFailure
	}
	if isLimit(err) {
		return nil, fmt.Errorf("%w while the model was read", err)
	} else if err != nil {
		return nil, err
	}
	if output := cmd.Flags().Lookup("output"); output != nil {
		for _, path := range opened {
			if path != request.Path && isSameFile(path, output.Value.String()) {
				return nil, fmt.Errorf("the model reads %s, which -o would replace; write to another file", path)
			}
		}
	}
	result.ShowNotes(cmd.ErrOrStderr())
	return &loaded{result}, nil
}

// interruptible returns what read does, unless ctx ends first. Neither a read from
// a terminal or pipe nor a reader of models can be cancelled, only left behind.
func interruptible[T any](ctx context.Context, read func() (T, error)) (T, error) {
	var result, zero T
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer budget.Recover(&err)
		result, err = read()
	}()
	select {
	case <-ctx.Done():
		if cause := context.Cause(ctx); isLimit(cause) {
			return zero, cause
		}
		return zero, ctx.Err()
	case err := <-done:
		return result, err
	}
}

func (in *input) request(cmd *cobra.Command, args []string) (r load.Request, err error) {
	r = load.Request{Stdin: cmd.InOrStdin(), Include: in.include, Expression: in.expression, Claims: in.claims, Processes: in.processes}
	if len(args) > 0 {
		r.Path = args[0]
	}
	switch {
	case len(args) > 1:
		err = fmt.Errorf("%s takes one FILE, but is given %d", cmd.Name(), len(args))
	case cmd.Flags().Changed("expression") && strings.TrimSpace(in.expression) == "":
		err = errors.New("-e needs a term, a claim or declarations")
	case r.Path == "" && in.expression == "":
		err = fmt.Errorf("%s needs a FILE, or - for standard input, or -e TEXT; see %s --help", cmd.Name(), cmd.CommandPath())
	case in.from != "":
		r.Format, err = load.ParseFormat(in.from)
	}
	if err == nil {
		r.Graphs, err = replacedGraphs(in.graphs)
	}
	return r, err
}

// replacedGraphs takes apart the values of --graph.
func replacedGraphs(flags []string) (map[string]string, error) {
	graphs := map[string]string{}
	for _, flag := range flags {
		typed, graph, _ := strings.Cut(flag, "=")
		typed, graph = strings.TrimSpace(typed), strings.TrimSpace(graph)
		name, size := model.ScanWord(typed)
		switch _, repeated := graphs[name]; {
		case size == 0 || size < len(typed) || graph == "":
			return nil, fmt.Errorf("--graph takes NAME=FILE, where NAME is a graph of the model, and not %q", flag)
		case repeated:
			return nil, fmt.Errorf("--graph replaces %s twice", name)
		}
		// Not every shell expands a ~ that follows =.
		if home, err := os.UserHomeDir(); err == nil && (strings.HasPrefix(graph, "~/") || strings.HasPrefix(graph, "undirected ~/")) {
			graph = strings.Replace(graph, "~", home, 1)
		}
		graphs[name] = graph
	}
	return graphs, nil
}

// noteSkipped says which of the selected lemmas could not be read as claims.
func (l *loaded) noteSkipped(w io.Writer) {
	for _, lemma := range l.Lemmas {
		if lemma.Claim == nil {
			fmt.Fprintln(w, source.Printable(fmt.Sprintf("%s: note: skipped %s: %s", lemma.Pos, lemma.Name, lemma.Skipped)))
		}
	}
}
