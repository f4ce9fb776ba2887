package budget

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// The cause of a context that [Limit] has ended wraps ErrTime or ErrMemory. ErrWork is for [LimitWork].
var (
	ErrTime   = errors.New("the time limit")
	ErrMemory = errors.New("the memory limit")
	ErrWork   = errors.New("the limit on work was reached")
)

// Limit returns a context that ends after some time, or before the heap has grown by so many
// bytes. A limit that is not positive is none. The heap is that of the whole program, since Go
// does not say which goroutine holds what. Under [Confine], the limit is on all of the program's memory.
func Limit(ctx context.Context, timeout time.Duration, memory int64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	stopClock, stopWatch := func() {}, func() {}
	if memory > 0 {
		stopWatch = watch(ctx, cancel, memory)
	}
	if timeout > 0 {
		deadline := time.Now().Add(timeout)
		if latest, ok := ctx.Value(latestKey{}).(time.Time); ok && latest.Before(deadline) {
			deadline = latest
		}
		ctx, stopClock = context.WithDeadlineCause(ctx, deadline, Timeout(timeout))
	}
	return ctx, func() { stopClock(); stopWatch(); cancel(nil) }
}

// Timeout returns the error for a time limit that has run out.
func Timeout(limit time.Duration) error { return fmt.Errorf("%w of %v was reached", ErrTime, limit) }

type (
	latestKey struct{}
	workKey   struct{}
)

// NoLaterThan makes each time limit that [Limit] sets under the result run out by the given
// time. The result itself goes on, so that work which meets its limit can still report.
func NoLaterThan(ctx context.Context, latest time.Time) context.Context {
	return context.WithValue(ctx, latestKey{}, latest)
}

// LimitWork makes each budget under the result stop with [ErrWork] once its [Budget.Clock] has
// passed the limit. Unlike a limit on time, that happens at the same point on every machine. A limit of 0 is none.
func LimitWork(ctx context.Context, limit int) context.Context {
	return context.WithValue(ctx, workKey{}, limit)
}
