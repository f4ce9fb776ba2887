package verify_test

import (
	"fmt"
	"testing"

	"thornx/verify"
)

// An instance that does not fit would end the check with an error.
func TestInstancesFitData(t *testing.T) {
	for source, want := range map[string]verify.Verdict{
		"claim c: new k. (P k | k ?* n. a ! (n and n)) ~~ new k. (P k | k -> a)":                      verify.Bounded,
		"claim c: new k. (P k | k ? n. if n then a ! m) ~~ new k. (P k | k ? n. if not n then a ! m)": verify.Refuted,
		"claim c: P [a] | a ! 1 | b ! (length xs > 3) ~~ P [a] | a ! 1 | b ! false":                   verify.Bounded,
		"channel p1 : bool  function x = 1  claim c: P m (+) 0 ~~ P m":                                verify.Refuted,
		"claim c: a ! m | both xs (take 3 ys) ~~ a ! m | both xs ys":                                  verify.Bounded,
	} {
		m := read(t, "variable P z  process both xs ys = (par z <- xs. z ! 1) | par z <- ys. z ! true\n"+source)
		if r := check(t, m, m.Claims[0], verify.Options{Brief: true}).Steps[0]; r.Verdict != want {
			t.Errorf("%s is %s (%s), want %s", source, r.Verdict, r.Reason, want)
		}
	}
}

// Only the instance with one item receives numbers, and others stay open after it.
func TestAnOpenVerdictTellsTheSamplesOfAnyInstance(t *testing.T) {
	const side = "case ks of ([_]: a ? n. b ! (%s); _: b ! (%d * 1000000000000000000))"
	m := read(t, fmt.Sprintf("claim c: "+side+" ~~ "+side, "n + n", 2, "2 * n", 3))
	if r := check(t, m, m.Claims[0], verify.Options{Brief: true}).Steps[0]; r.Verdict != verify.Unknown || len(r.Samples) != 1 {
		t.Errorf("the claim is %s, with the samples %v", r.Verdict, r.Samples)
	}
}

// An item of cs may send n a number beyond its bounds, so the kernel takes no proof piece by piece.
func TestNoSearchDividesWhatTheKernelWillNot(t *testing.T) {
	m := read(t, "channel n : 0..1  claim c: b ? x. (c ! x | b -> c) | d => cs <= lose n | b -> c | d => cs")
	if r := check(t, m, m.Claims[0], verify.Options{Brief: true}).Steps[0]; r.Verdict != verify.Bounded {
		t.Errorf("the claim is %s (%s)", r.Verdict, r.Reason)
	}
}
