package budget_test

import (
	"context"
	"errors"
	"runtime"
	"testing"
	"time"

	"thornx/internal/base/budget"
)

func spend(ctx context.Context, each func()) (b *budget.Budget, err error) {
	b = budget.New(ctx)
	defer b.End(&err)
	for {
		b.Spend(1)
		each()
	}
}

func TestTimeStopsALoop(t *testing.T) {
	ctx, cancel := budget.Limit(t.Context(), time.Millisecond, 0)
	defer cancel()
	b, err := spend(ctx, func() {})
	if !errors.Is(err, budget.ErrTime) || err.Error() != "the time limit of 1ms was reached" {
		t.Errorf("got %v", err)
	}
	if b.Err() != nil {
		t.Error("the limit outlasts End")
	}
}

func TestMemoryStopsALoop(t *testing.T) {
	ctx, cancel := budget.Limit(t.Context(), 0, 16<<20)
	defer cancel()
	var kept [][]byte
	_, err := spend(ctx, func() {
		if kept = append(kept, make([]byte, 1<<18)); len(kept) > 4096 {
			panic("1 GiB is held")
		}
		time.Sleep(time.Millisecond)
	})
	if !errors.Is(err, budget.ErrMemory) {
		t.Errorf("got %v", err)
	}
}

func TestAPanicIsAFault(t *testing.T) {
	_, err := spend(t.Context(), func() { panic("oops") })
	if _, ok := errors.AsType[*budget.Fault](err); !ok || err.Error() != "internal error: oops" {
		t.Errorf("got %v", err)
	}
}

func TestWorkStopsALoopAtOnePoint(t *testing.T) {
	ctx := budget.LimitWork(t.Context(), 100_000)
	first, err := spend(ctx, func() {})
	second, _ := spend(ctx, func() {})
	if !errors.Is(err, budget.ErrWork) || first.Clock() < 100_000 || first.Clock() > 120_000 || second.Clock() != first.Clock() {
		t.Errorf("got %v at %d, and then at %d", err, first.Clock(), second.Clock())
	}
	first.Spend(1 << 20) // End has lifted the limit.
}

func TestTheLatestTimeEndsALimitAndNotItsParent(t *testing.T) {
	parent := budget.NoLaterThan(t.Context(), time.Now())
	ctx, cancel := budget.Limit(parent, time.Hour, 0)
	defer cancel()
	if !errors.Is(context.Cause(ctx), budget.ErrTime) || parent.Err() != nil {
		t.Errorf("got %v, under %v", context.Cause(ctx), parent.Err())
	}
}

func TestAConfinedLimitCountsWhatWasThereBefore(t *testing.T) {
	kept := make([]byte, budget.LeastMemory)
	ctx, _ := budget.Confine(t.Context(), budget.LeastMemory)
	ctx, cancel := budget.Limit(ctx, time.Minute, budget.LeastMemory)
	defer cancel()
	if <-ctx.Done(); !errors.Is(context.Cause(ctx), budget.ErrMemory) {
		t.Errorf("got %v", context.Cause(ctx))
	}
	runtime.KeepAlive(kept)
}

func TestAShareEndsWithItsWorkOrItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	share, meter := budget.New(ctx).Share(2), budget.Meter(ctx)
	if !share.Take(2) || share.Take(1) || meter.Spend(1<<30) != nil {
		t.Errorf("the share is %+v, and the meter %+v", share, meter)
	}
	if cancel(); budget.New(ctx).Share(2).Take(1) || !errors.Is(meter.Spend(1), context.Canceled) {
		t.Error("a share outlasts its context")
	}
}

func TestWorkThatIgnoresItsLimitEndsAConfinedProgram(t *testing.T) {
	program, _ := budget.Confine(t.Context(), budget.LeastMemory)
	_, cancel := budget.Limit(program, 0, budget.LeastMemory)
	defer cancel()
	var kept [][]byte
	for program.Err() == nil && len(kept) < 1024 {
		kept = append(kept, make([]byte, 1<<20))
		time.Sleep(time.Millisecond)
	}
	if !errors.Is(context.Cause(program), budget.ErrMemory) {
		t.Errorf("got %v with %d MiB", context.Cause(program), len(kept))
	}
}
