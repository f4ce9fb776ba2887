package verify_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"thornx/import/thorn"
	"thornx/model"
	"thornx/verify"
)

// The kernel would take so late a name for a value of which each predicate holds.
func TestTheObserversNamesEnd(t *testing.T) {
	const claim = "claim c: a ? x. (if valid x then b ! x) |= <<a ? %s, b ! _>> true"
	if _, err := thorn.Read("test.thorn", fmt.Appendf(nil, claim, "v70000")); err == nil || !strings.Contains(err.Error(), "up to v9999") {
		t.Errorf("v70000 gives the error %v", err)
	}
	m := read(t, fmt.Sprintf(claim, "v9999"))
	if r := check(t, m, m.Claims[0], verify.Options{Brief: true}); r.Verdict == verify.Proved {
		t.Error("the predicate is taken to hold of v9999")
	}
}

// The kernel would take the name for a value, and so for no list that the process sends.
func TestAFormulaNamesNoListVariable(t *testing.T) {
	for _, claim := range []string{
		"a ! [] | new z. z ? _. par x <- xs. 0 |= never a ! xs",
		"a ! (length xs) |= <<a ! (length xs)>> true",
	} {
		if _, err := thorn.Read("test.thorn", []byte("claim c: "+claim)); err == nil || !strings.Contains(err.Error(), "xs is a list variable") {
			t.Errorf("%s gives the error %v", claim, err)
		}
	}
}

// A formula means the same in an instance of its process, and beside a lemma, as it does by itself.
func TestFormulasKeepTheirMeaning(t *testing.T) {
	// Only a lemma settles a formula about so long a count in the first rounds.
	const large = "channel h : ()  process count n = h ? _. if n < 0 then 0 else count ((n + 1) % 3000)\n"
	for _, c := range []struct {
		why, source string
		holds       bool
	}{
		{"an instance has no v1", "variable V  claim c: V | a -> b !|= [[a ? v1]] false", true},
		{"an instance has no f1", "variable F  claim c: F | new c. a ! c !|= [[a ! f1]] false", true},
		{"a list has no f1", "claim c: par g <- fs. g ! m | new c. a ! c !|= [[a ! f1]] false", true},
		{"an instance keeps borrowed types", "variable Q  claim w: a -> b | Q ~~ a ?* n. b ! (n + 0) | Q  claim c: a -> b | Q !|= [[a ? 1]] false", true},
		{"a lemma's channel is not sent in place of f1", large + `process p = a ? k. k ? _. 0 | count 0
			claim l: p ~~ a ? k. k ? _. 0 | lose h | new z. z ? _. e ! m
			claim c: p |= <<(h ? _)*, a ? _>> [[f1 ? _]] false`, false},
		{"a lemma's channel does not widen the bounds", large + `channel a : channel 0..1  channel e : 0..5
			process p = a ? k. k ? n. b ! (n = 5) | count 0
			claim l: p ~~ a ? k. k ? n. b ! (n = 5) | lose h | new z. z ! e
			claim c: p |= <<any*, b ! true>> true`, false},
	} {
		m := read(t, c.source)
		want := map[bool]verify.Verdict{false: verify.Refuted, true: verify.Proved}[c.holds]
		if r := check(t, m, m.Claims[len(m.Claims)-1], verify.Options{}).Steps[0]; r.Verdict != want {
			t.Errorf("%s: the claim is %s (%s), want %s", c.why, r.Verdict, r.Reason, want)
		}
	}
}

// The observer of an instance can send a variable's own channels, such as e.
func TestAVariableMayHaveFreeChannels(t *testing.T) {
	const declarations = "variable Q  channel g : channel 0..1  channel e : 0..5  process small = g ? k. k ? n. b ! (n < 2)\n"
	for claim, holds := range map[string]bool{
		"a ? k. k ! m | new z. z ? _. %s |= [[a ? _]] <<f1 ! m>> true":  false,
		"a ? k. k ! m | new z. z ? _. %s |= [[a ? f1]] <<f1 ! m>> true": true,
		"a ? k. k ! m | new z. z ? _. %s |= [[a ? _]] <<any>> true":     true,
		"small | new z. z ? _. %s |= never b ! false":                   false,
		"small | (if false then %s) |= never b ! false":                 false,
		"small | new z. z ? _. %s !|= <<any*, b ! false>> true":         false,
		"small | new z. z ? _. %s ~~ g ? k. k ? _. b ! true":            false,
	} {
		for _, part := range []string{"Q", "par c <- cs. c ! 0", "(e ! 0 | d ! m)"} {
			source := fmt.Sprintf(claim, part)
			m := read(t, declarations+"claim c: "+source)
			if r := check(t, m, m.Claims[0], verify.Options{Brief: true}); (r.Verdict == verify.Proved) != holds {
				t.Errorf("%s is %s", source, r.Verdict)
			}
		}
	}
}

func TestOneMeaningOfThePredicatesRefutes(t *testing.T) {
	for claim, want := range map[string]verify.Verdict{
		"a ? x. b ! (ok x) |= <<a ? _, b ! true>> true":                              verify.Refuted,
		"a ? x. b ! (ok x) |= <<a ? _, b ! false>> true":                             verify.Refuted,
		"a ? x. b ! (ok x) |= <<a ? _, b ! true>> true or <<a ? _, b ! false>> true": verify.Proved,
	} {
		m := read(t, "function ok x = if valid x then true else false  claim c: "+claim)
		if r := check(t, m, m.Claims[0], verify.Options{}); r.Verdict != want {
			t.Errorf("%s is %s, want %s", claim, r.Verdict, want)
		}
	}
}

func TestOnlyWhatCanNeverMatchGetsANote(t *testing.T) {
	for claim, noted := range map[string]bool{
		"k ?* c. c ! m |= [[k ? f2]] false":        true,
		"k ? c. c ! m |= [[k ? f1, k ? f2]] false": false,
		"f2 ? x. f2 ! x |= [[f2 ! _]] false":       false,
		"a ? x. (if valid x then b ! x) | if valid m then 0 else c ! m |= <<a ? _>> true or <<c ! m>> true": false,
	} {
		m := read(t, "claim c: "+claim)
		if notes := check(t, m, m.Claims[0], verify.Options{}).Steps[0].Notes; (len(notes) > 0) != noted {
			t.Errorf("%s has the notes %q", claim, notes)
		}
	}
}

// An unsure engine finds each formula open where the observer stops.
type unsure struct{ verify.Engine }

func (unsure) Satisfies(context.Context, *model.Model, model.Step, verify.Bounds) (holds, sure bool, err error) {
	return true, false, nil
}

func TestAnEngineBoundsOnlyAFormulaAboutAllRuns(t *testing.T) {
	for formula, want := range map[string]verify.Verdict{
		"never a ! _":                  verify.Bounded,
		"<<a ? _, b ! _, b ! _>> true": verify.Unknown,
	} {
		m := read(t, "claim c: a -> b |= "+formula)
		if r := check(t, m, m.Claims[0], verify.Options{Bounds: verify.Bounds{Depth: 1}, Engine: unsure{}}); r.Verdict != want {
			t.Errorf("%s is %s, want %s", formula, r.Verdict, want)
		}
	}
}
