package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"thornx/internal/app/bundle"
	"thornx/internal/base/budget"
	"thornx/model"
	"thornx/verify"
)

// limitFlags limit time and memory.
type limitFlags struct {
	timeout   time.Duration
	mebibytes int64
}

// addFlags takes the default for the time, and what is given up at a limit.
func (l *limitFlags) addFlags(cmd *cobra.Command, timeout time.Duration, what string) {
	flags := cmd.Flags()
	flags.DurationVar(&l.timeout, "timeout", timeout, "give up on "+what+" after this `TIME`, such as 30s; 0 is never")
	flags.Int64Var(&l.mebibytes, "max-memory", verify.DefaultMemory>>20, "give up on "+what+" before thornx takes `N` MiB of memory; 0 is never")
}

// apply returns the limits as [verify.Options] has them, and makes that on memory one on the whole command.
func (l *limitFlags) apply(cmd *cobra.Command) (timeout time.Duration, memory int64, err error) {
	switch memory = l.mebibytes << 20; {
	case l.timeout < 0:
		return 0, 0, errors.New("--timeout must not be negative")
	case l.mebibytes < 0 || l.mebibytes > 1<<40 || 0 < memory && memory < budget.LeastMemory:
		return 0, 0, fmt.Errorf("--max-memory takes a number of MiB from %d, or 0 for no limit", budget.LeastMemory>>20)
	case memory > 0:
		ctx, soft := budget.Confine(cmd.Context(), memory)
		if cmd.SetContext(ctx); memory <= verify.DefaultMemory || os.Getenv("GOMEMLIMIT") != "" {
			soft = min(soft, debug.SetMemoryLimit(-1))
		}
		debug.SetMemoryLimit(soft)
	}
	return cmp.Or(l.timeout, -1), cmp.Or(memory, -1), nil
}

// These add up to less than the second by which a command may pass its time limit.
const (
	// leeway is how much of the time for reading a model is not taken from its first claim.
	leeway = 150 * time.Millisecond
	// grace is how long a check may take to notice a limit. Only a linear pass over a huge model takes longer.
	grace = 500 * time.Millisecond
)

func isLimit(err error) bool {
	return errors.Is(err, budget.ErrTime) || errors.Is(err, budget.ErrMemory)
}

// loadInTime reads a model within the limits of one step.
func (in *input) loadInTime(cmd *cobra.Command, args []string, opts verify.Options) (*loaded, error) {
	timeout := opts.Timeout
	if timeout > 0 {
		timeout = max(timeout, grace)
	}
	ctx, cancel := budget.Limit(cmd.Context(), timeout, opts.Memory)
	defer cancel()
	return in.loadWithin(ctx, cmd, args)
}

// timeFor returns the time that all steps of a claim may take together, if that has a limit.
func timeFor(claim *model.Claim, opts verify.Options) (_ time.Duration, limited bool) {
	steps := time.Duration(len(claim.Relations))
	return steps * opts.Timeout, 0 < opts.Timeout && opts.Timeout < math.MaxInt64/2/steps
}

// checkInTime is [verify.Check] with a time that has run since the given moment. It does not wait for a check that overruns a limit.
func checkInTime(ctx context.Context, since time.Time, m *model.Model, claim *model.Claim, opts verify.Options) (result *verify.Result, err error) {
	if limit, limited := timeFor(claim, opts); limited && opts.Engine == nil {
		left := min(limit, max(time.Until(since.Add(limit+leeway)), leeway/2))
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(budget.NoLaterThan(ctx, time.Now().Add(left)), left+grace, budget.Timeout(opts.Timeout))
		defer cancel()
	}
	check := func() (*verify.Result, error) { return verify.Check(ctx, m, claim, opts) }
	switch {
	case isLimit(context.Cause(ctx)):
		// Work that was left behind has taken the memory, and the command has to end.
	case opts.Engine != nil:
		// The engine has tools to end.
		result, err = check()
	default:
		result, err = interruptible(ctx, check)
	}
	cause, limit := context.Cause(ctx), verify.TimeLimit
	if result != nil || !isLimit(cause) {
		return result, err
	} else if errors.Is(cause, budget.ErrMemory) {
		limit = verify.MemoryLimit
	}
	result = &verify.Result{Verdict: verify.Unknown}
	for _, step := range claim.Steps() {
		result.Steps = append(result.Steps, verify.StepResult{
			Step: step, Verdict: verify.Unknown, Method: verify.Exploration, Reason: cause.Error(), Limits: []verify.Limit{limit},
		})
	}
	return result, nil
}

// writeInTime is [bundle.Bundle.Write], but returns as soon as ctx ends, whatever a printer is
// doing. The files come through pipes, so that the work that is left behind touches no disk.
func writeInTime(ctx context.Context, b *bundle.Bundle, sink bundle.Sink) error {
	type file struct {
		name    string
		mode    fs.FileMode
		content *io.PipeReader
		added   chan error
	}
	files, done := make(chan file), make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer budget.Recover(&err)
		err = b.Write(ctx, func(name string, mode fs.FileMode, write func(io.Writer) error) (err error) {
			r, w := io.Pipe()
			defer context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })()
			f := file{name, mode, r, make(chan error, 1)}
			select {
			case files <- f:
			case <-ctx.Done():
				return ctx.Err()
			}
			defer func() { w.CloseWithError(err); err = cmp.Or(<-f.added, err) }()
			defer budget.Recover(&err)
			return write(w)
		})
	}()
	for {
		select {
		case f := <-files:
			err := sink(f.name, f.mode, func(w io.Writer) error { _, err := io.Copy(w, f.content); return err })
			f.content.CloseWithError(err)
			f.added <- err
		case err := <-done:
			return cmp.Or(context.Cause(ctx), err)
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}
