package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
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
	flags.Int64Var(&l.mebibytes, "max-memory", verify.DefaultMemory>>20, "give up on "+what+" before it takes `N` MiB of memory; 0 is never")
}

// apply returns the limits as [verify.Options] has them, and makes the collector keep within that on memory.
func (l *limitFlags) apply() (timeout time.Duration, memory int64, err error) {
	switch {
	case l.timeout < 0:
		return 0, 0, errors.New("--timeout must not be negative")
	case l.mebibytes < 0 || l.mebibytes > 1<<40:
		return 0, 0, errors.New("--max-memory takes a number of MiB, such as 2000")
	}
	if memory = l.mebibytes << 20; memory > 0 && memory != verify.DefaultMemory && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(memory / 4 * 3)
	}
	return cmp.Or(l.timeout, -1), cmp.Or(memory, -1), nil
}

// grace is how long a check may take to notice its time limit. Only a linear pass over a huge model takes longer.
const grace = 700 * time.Millisecond

// checkInTime is [verify.Check], but does not wait for a check that overruns its time limit.
func checkInTime(ctx context.Context, m *model.Model, claim *model.Claim, opts verify.Options) (*verify.Result, error) {
	steps := claim.Steps()
	limit := time.Duration(len(steps))*opts.Timeout + grace
	if opts.Timeout < 0 || limit < opts.Timeout || opts.Engine != nil {
		return verify.Check(ctx, m, claim, opts)
	}
	var result *verify.Result
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = verify.Check(ctx, m, claim, opts)
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-time.After(limit):
	}
	late := &verify.Result{Verdict: verify.Unknown}
	for _, step := range steps {
		late.Steps = append(late.Steps, verify.StepResult{
			Step: step, Verdict: verify.Unknown, Method: verify.Exploration,
			Reason: fmt.Sprintf("%v of %v was reached", budget.ErrTime, opts.Timeout), Limits: []verify.Limit{verify.TimeLimit},
		})
	}
	return late, nil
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
