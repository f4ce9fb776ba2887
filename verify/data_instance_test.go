package verify_test

import (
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
