package bundle

import (
	"context"
	"errors"
	"testing"

	"thornx/import/thorn"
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
	if r, err := b.settled(t.Context(), name, open); err != nil || r.Witness != nil {
		t.Errorf("with little work, got %v, %v", r.Verdict, err)
	}
}
