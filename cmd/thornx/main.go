// Command thornx checks, exports and draws models in the Þ-calculus.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
)

// A status is an exit status. As an error it ends a command that has already
// said all there is to say.
type status int

const (
	statusOK          status = 0
	statusDifferent   status = 1
	statusFailure     status = 2
	statusUnknown     status = 3
	statusInterrupted status = 130
)

func (s status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() { os.Exit(int(run())) }

func run() status {
	// The collector lets the heap double by default, which large models cannot afford.
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(1750 << 20)
	}
	// A closed pipe then comes back as an error, so that clean-ups still run.
	signal.Ignore(syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second Ctrl-C ends the program at once.
	context.AfterFunc(ctx, stop)
	err := newRootCommand().ExecuteContext(ctx)
	if cause := context.Cause(ctx); cause != nil && errors.Is(err, cause) {
		err = context.Canceled
	}
	return conclude(os.Stderr, err)
}

// conclude prints what went wrong and returns the exit status.
func conclude(w io.Writer, err error) status {
	var s status
	switch {
	case err == nil:
		return statusOK
	case errors.As(err, &s):
		return s
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(w, "thornx: interrupted")
		return statusInterrupted
	case errors.Is(err, syscall.EPIPE):
		// Whoever closed the pipe has seen enough.
		return statusFailure
	}
	fmt.Fprintf(w, "thornx: %v%s\n", err, advice(err))
	return statusFailure
}
