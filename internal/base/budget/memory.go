package budget

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

const (
	// LeastMemory is the lowest limit that [Confine] can keep.
	LeastMemory = 100 << 20
	// image allows for the program's code and tables, which are resident and which the runtime does not count.
	image = 20 << 20
	// watchInterval is short enough that work touches only a few MiB between two looks.
	watchInterval = 4 * time.Millisecond
)

type confinedKey struct{}

// Confine is for a program whose resident size must stay within a limit. Under the result,
// [Limit] counts all that the program holds, and not just what the heap has gained. If work
// goes on growing after its own limit, the result ends too, and then the program must exit.
// The soft limit is for the program to give to [debug.SetMemoryLimit].
func Confine(ctx context.Context, limit int64) (_ context.Context, soft int64) {
	ctx, abort := context.WithCancelCause(ctx)
	return context.WithValue(ctx, confinedKey{}, abort), (limit - image) / 16 * 11
}

// A usage is what the runtime has, in bytes.
type usage struct {
	// live is what the last collection left, and objects adds what has been allocated since.
	live, objects int64
	// free is resident and unused, and held is all that may be resident.
	free, held          int64
	stacks, collections int64
}

func measure() usage {
	samples := [...]metrics.Sample{
		{Name: "/gc/heap/live:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/gc/cycles/total:gc-cycles"},
		{Name: "/memory/classes/heap/stacks:bytes"},
	}
	metrics.Read(samples[:])
	at := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	return usage{live: at(0), objects: at(1), free: at(2), held: at(3) - at(4), collections: at(5), stacks: at(6)}
}

// needed is what no collection would give back: live objects, stacks, and the runtime's own tables.
// Stacks count twice, since nothing can stop one from being copied as it grows.
func (u usage) needed() int64 { return u.held - u.free - u.objects + u.live + u.stacks }

// watch cancels work that comes near the limit, and looks on until it is stopped. Work that is over at once costs it only a timer.
func watch(ctx context.Context, cancel context.CancelCauseFunc, limit int64) (stop func()) {
	var stopped atomic.Bool
	timer := time.AfterFunc(watchInterval, func() {
		reached := fmt.Errorf("%w of %d MiB was reached", ErrMemory, limit>>20)
		abort, confined := ctx.Value(confinedKey{}).(context.CancelCauseFunc)
		over := growth(limit)
		if confined {
			over = residence(limit - image)
		}
		for ; !stopped.Load(); time.Sleep(watchInterval) {
			switch {
			case ctx.Err() == nil:
				if over() {
					cancel(reached)
				}
			case !confined:
				return
			case measure().held > (limit-image)/16*15 && !stopped.Load():
				abort(reached)
				return
			}
		}
	})
	return func() { timer.Stop(); stopped.Store(true) }
}

// growth collects garbage at three quarters of the limit, and gives up if more than five eighths
// stays. The rest is room for what is allocated meanwhile, such as a table that doubles.
func growth(limit int64) func() bool {
	before := measure().live
	return func() bool {
		u := measure()
		if before = min(before, u.live); u.objects-before < limit/4*3 {
			return false
		}
		if u.live-before <= limit/8*5 {
			runtime.GC()
		}
		return measure().live-before > limit/8*5
	}
}

// residence leaves it to the soft limit to collect garbage. It gives up once more than
// nine sixteenths of the room are needed, or if the collector has fallen far behind.
func residence(room int64) func() bool {
	start := measure()
	over := func(u usage) bool { return u.needed() > room/16*9 || u.held > room/8*7 }
	return func() bool {
		u := measure()
		// Until a collection has both begun and ended, the figures may be those of earlier work.
		if over(u) && u.collections < start.collections+2 {
			debug.FreeOSMemory()
			u = measure()
		}
		return over(u)
	}
}
