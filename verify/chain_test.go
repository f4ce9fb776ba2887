package verify_test

import (
	"testing"

	"thornx/verify"
)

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
