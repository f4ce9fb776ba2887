package verify_test

import (
	"fmt"
	"testing"

	"thornx/verify"
)

// With just one value to receive, the two sides of the first step agree.
func TestVariablesHaveTheTypesOfTheirChain(t *testing.T) {
	const reads = "variable P k  process same k = k ? x. k ? y. (if x != y then b ! m)  process any k = k ? _. k ? _. 0\n"
	for _, c := range []struct{ step, telling string }{
		{"par k <- ks. same k ~ par k <- ks. any k", "par k <- ks. (any k | new t. t ? _. k ! %s)"},
		{"new k. (P k | same k) ~ new k. (P k | any k)", "new k. (P k | any k) | new t k. t ? _. (P k | k ! %s | p1 ! true)"},
	} {
		for value, refuted := range map[string]bool{"()": false, "true": true} {
			source := reads + "claim c: " + c.step + " ~ " + fmt.Sprintf(c.telling, value)
			m := read(t, source)
			if r := check(t, m, m.Claims[0], verify.Options{Brief: true}).Steps[0]; (r.Verdict == verify.Refuted) != refuted {
				t.Errorf("the first step of %s is %s", source, r.Verdict)
			}
		}
	}
}

func TestAStepHasTheTypesOfItsChain(t *testing.T) {
	const some, always = "a ? x. a ? y. a ? z. (if x = y or y = z or x = z then b ! m)", "a ? _. a ? _. a ? _. b ! m"
	for chain, want := range map[string]verify.Verdict{
		some + " ~ " + always: verify.Refuted,
		some + " ~ " + always + " ~ a ? _. a ? _. a ? z. (if z or not z then b ! m)": verify.Proved,
		some + " !~ " + always + " !~ a ! true":                                      verify.Refuted,
		some + " !~ " + always + " !~ a ! 1":                                         verify.Proved,
	} {
		m := read(t, "claim c: "+chain)
		if r := check(t, m, m.Claims[0], verify.Options{Brief: true}); r.Verdict != want {
			t.Errorf("%s is %s, want %s", chain, r.Verdict, want)
		}
	}
}

// By itself the first step has two distinct values, but two lists may be equal.
func TestAChainMayMakeListsOfValues(t *testing.T) {
	const step = "claim c: b ! ((xs, 1) = (ys, 1)) ~ b ! false ~ b ! false | "
	for rest, want := range map[string]verify.Verdict{
		"0":                               verify.Proved,
		"par x <- xs. 0 | par y <- ys. 0": verify.Refuted,
	} {
		m := read(t, step+rest)
		if r := check(t, m, m.Claims[0], verify.Options{Brief: true}); r.Verdict != want {
			t.Errorf("%s is %s, want %s", step+rest, r.Verdict, want)
		}
	}
}
