package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"thornx/internal/app/page"
	"thornx/internal/app/serve"
)

type serveOptions struct {
	input  input
	search searchFlags
	port   uint16
	noOpen bool
}

func newServeCommand() *cobra.Command {
	var o serveOptions
	cmd := &cobra.Command{
		Use:   "serve FILE",
		Short: "Step through a model and play the bisimulation game in a browser",
		Long: `Open a page that shows each claim's verdict, lets you step through its networks,
and plays the bisimulation game against you. It follows FILE and its imports
while you edit them.

The page's address is on the first line of standard output. It can be reached
from this machine only, and needs no network. Stop it with Ctrl-C.`,
		Example: `  thornx serve examples/diamond.thorn
  thornx serve model.thorn --port 8080 --no-open`,
		RunE: o.run,
	}
	o.input.addFlags(cmd)
	o.search.addFlags(cmd)
	cmd.Flags().Uint16Var(&o.port, "port", 0, "listen on port `N` of 127.0.0.1 (default: any free one)")
	cmd.Flags().BoolVar(&o.noOpen, "no-open", false, "do not open a browser")
	return cmd
}

func (o *serveOptions) run(cmd *cobra.Command, args []string) error {
	opts, err := o.search.options(cmd)
	if err != nil {
		return err
	}
	if len(args) == 0 || args[0] == "-" {
		return errors.New("serve needs a FILE to follow; see thornx serve --help")
	}
	request, err := o.input.request(cmd, args)
	if err != nil {
		return err
	}
	if info, err := os.Stat(request.Path); err != nil {
		return fmt.Errorf("cannot read %s: %w", request.Path, errors.Unwrap(err))
	} else if !info.Mode().IsRegular() {
		return fmt.Errorf("cannot follow %s, since it is no regular file", request.Path)
	}
	listener, err := serve.Listen(cmd.Context(), int(o.port))
	if err != nil {
		return fmt.Errorf("%w; choose another with --port, or leave that out", err)
	}
	address := serve.Address(listener)
	if _, err := fmt.Fprintln(cmd.OutOrStdout(), address); err != nil {
		return errors.Join(err, listener.Close())
	}
	if !o.noOpen {
		// Some launchers stay for as long as the browser does.
		go func() {
			browser.Stdout, browser.Stderr = nil, nil
			if browser.OpenURL(address) != nil {
				fmt.Fprintln(cmd.ErrOrStderr(), "thornx: note: found no browser to start; open the address yourself")
			}
		}()
	}
	workspace := page.New(request, opts)
	workspace.Log = cmd.ErrOrStderr()
	err = serve.Serve(cmd.Context(), listener, workspace)
	if cause := context.Cause(cmd.Context()); isLimit(cause) {
		return cause
	}
	return err
}
