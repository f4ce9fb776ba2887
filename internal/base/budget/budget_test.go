package budget_test

import (
	"context"
	"errors"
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
