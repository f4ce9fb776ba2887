package bundle

import (
	"context"
	"errors"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/base/budget"
	"thornx/internal/testkit/processtest"
	"thornx/verify"
)

func TestOnlyWorkEndsASecondLookQuietly(t *testing.T) {
	if secondLook.Timeout >= 0 || secondLook.Memory >= 0 {
		t.Errorf("%+v depends on the machine", secondLook)
	}
	m, err := thorn.Read("m", []byte(processtest.Relaying(30, 20)))
	if err != nil {
		t.Fatal(err)
	}
	b, name, open := &Bundle{Model: m}, m.Claims[0].Name, verify.StepResult{Step: m.Claims[0].Steps()[0]}
	if r, err := b.settled(t.Context(), name, open); err != nil || r.Witness == nil {
		t.Errorf("got %v, %v", r.Verdict, err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := b.settled(ended, name, open); !errors.Is(err, context.Canceled) {
		t.Errorf("with a context that has ended, got %v", err)
	}
	defer func(work int) { secondWork = work }(secondWork)
	secondWork = 1000
	if r, err := b.settled(t.Context(), name, open); err != nil || r.Verdict != verify.Unknown || r.Reason != budget.ErrWork.Error() || r.Fault != nil {
		t.Errorf("with little work, got %v (%s), %v", r.Verdict, r.Reason, err)
	}
}

func TestNoPointAtWhichWorkEndsIsAFault(t *testing.T) {
	for _, claim := range []string{
		"new t. (a -> t | t -> b) ~~ a -> b", "a ? x. (b ! x | c ! x) ~~ a ? x. b ! x", "a ?* x. b ! (x + 1) <= a -> b",
		"new t. (t ! () | t ? _. a ? x. t ! ()) |= deadlock_free", "a -> b | duplose a |= [[a ? v1]] <<b ! v1>> true",
	} {
		m, err := thorn.Read("m", []byte("claim c: "+claim))
		if err != nil {
			t.Fatal(err)
		}
		whole, err := verify.Check(t.Context(), m, m.Claims[0], secondLook)
		if err != nil {
			t.Fatal(err)
		}
		for work := 1; work < 100_000; work += 1 + work/4 {
			r, err := verify.Check(budget.LimitWork(t.Context(), work), m, m.Claims[0], secondLook)
			if err != nil || r.Steps[0].Fault != nil || r.Verdict != whole.Verdict && r.Verdict != verify.Unknown {
				t.Fatalf("%s with %d of work: got %+v, %v", claim, work, r, err)
			}
		}
	}
}
