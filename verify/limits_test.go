package verify_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"thornx/model"
	"thornx/verify"
)

// noWrongVerdict goes by the name of a claim: one that starts with t_ is true, and one with f_ is false.
func noWrongVerdict(t *testing.T, claim *model.Claim, r verify.StepResult) {
	t.Helper()
	if isTrue := strings.HasPrefix(claim.Name.Text, "t_"); r.Verdict == verify.Proved && !isTrue || r.Verdict == verify.Refuted && isTrue {
		t.Errorf("%s is %s", claim.Name.Text, r.Verdict)
	}
}

func TestNoCountWraps(t *testing.T) {
	m := readCase(t, "../limits/counts")
	for _, claim := range m.Claims {
		r := check(t, m, claim, verify.Options{Brief: true}).Steps[0]
		noWrongVerdict(t, claim, r)
		if r.Verdict == verify.Unknown && !strings.Contains(r.Reason, "too large") || r.Verdict == verify.Bounded {
			t.Errorf("%s is %s, because %s", claim.Name.Text, r.Verdict, r.Reason)
		}
	}
}

// Without their limits these claims take minutes and gigabytes, so that the test would not end.
func TestTimeIsLimited(t *testing.T) {
	m := readCase(t, "../limits/clock")
	for _, claim := range m.Claims {
		r := check(t, m, claim, verify.Options{Timeout: 200 * time.Millisecond}).Steps[0]
		noWrongVerdict(t, claim, r)
		if r.Proof == nil && r.Witness == nil && !slices.Contains(r.Limits, verify.TimeLimit) {
			t.Errorf("%s is %s, because %s", claim.Name.Text, r.Verdict, r.Reason)
		}
	}
}

func TestMemoryIsLimited(t *testing.T) {
	m := readCase(t, "../limits/clock")
	r := check(t, m, m.Claims[0], verify.Options{Timeout: -1, Memory: 8 << 20}).Steps[0]
	if r.Verdict != verify.Unknown || !strings.Contains(r.Reason, "the memory limit of 8 MiB") || !slices.Contains(r.Limits, verify.MemoryLimit) {
		t.Errorf("got %s, because %s", r.Verdict, r.Reason)
	}
}

// A term of no known kind once stood for 0.
func TestAFaultEndsOnlyItsStep(t *testing.T) {
	type foreign struct{ model.Term }
	stop := &model.Stop{}
	claim := &model.Claim{Name: model.N("c"), Terms: []model.Term{foreign{stop}, stop, stop}, Relations: []model.Relation{model.Strong, model.Strong}}
	result, err := verify.Check(t.Context(), &model.Model{}, claim, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if first := result.Steps[0]; first.Verdict != verify.Unknown || first.Fault == nil || !strings.HasPrefix(first.Reason, "internal error: ") {
		t.Errorf("the first step is %s, because %s", first.Verdict, first.Reason)
	}
	if result.Steps[1].Verdict != verify.Proved {
		t.Errorf("the second step is %s", result.Steps[1].Verdict)
	}
}
