package budget

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/metrics"
	"time"
)

// The cause of a context that [Limit] has ended wraps one of these.
var (
	ErrTime   = errors.New("the time limit")
	ErrMemory = errors.New("the memory limit")
)

// Limit returns a context that ends after some time, or before the heap has grown
// by so many bytes. A limit that is not positive is none. The heap is that of the
// whole program, since Go does not say which goroutine holds what.
func Limit(ctx context.Context, timeout time.Duration, memory int64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	stopClock := func() {}
	if memory > 0 {
		go watch(ctx, cancel, heap(live), memory)
	}
	if timeout > 0 {
		ctx, stopClock = context.WithTimeoutCause(ctx, timeout, fmt.Errorf("%w of %v was reached", ErrTime, timeout))
	}
	return ctx, func() { stopClock(); cancel(nil) }
}

// The bytes that the last collection left, and those that objects take now, dead or alive.
const (
	live      = "/gc/heap/live:bytes"
	allocated = "/memory/classes/heap/objects:bytes"
)

func heap(metric string) int64 {
	sample := []metrics.Sample{{Name: metric}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// watch collects garbage at three quarters of the limit, and gives up if more than five eighths
// stays. The rest is room for what is allocated meanwhile, such as a table that doubles.
func watch(ctx context.Context, cancel context.CancelCauseFunc, before, limit int64) {
	ticker := time.NewTicker(10 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		if before = min(before, heap(live)); heap(allocated)-before < limit/4*3 {
			continue
		}
		if heap(live)-before <= limit/8*5 {
			runtime.GC()
		}
		if heap(live)-before > limit/8*5 {
			cancel(fmt.Errorf("%w of %d MiB was reached", ErrMemory, limit>>20))
		}
	}
}
