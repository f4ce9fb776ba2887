package verify_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"thornx/internal/testkit/processtest"
	"thornx/verify"
)

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		why, claim string
		want       verify.Verdict
		opts       verify.Options
	}{
		{why: "a silent step hides no send", claim: "new t. (t ! m | t ? x. a ! m) ~~ 0", want: verify.Refuted},
		{why: "divergence is not seen", claim: "new t. (t ! m | t -> t) ~~ 0", want: verify.Proved},
		{why: "a proof refutes a negation", claim: "a -> b | a -> b !~ a -> b", want: verify.Refuted},
		{why: "three values are needed", claim: "a ? x. a ? y. a ? z. if x = y then 0 else if y = z then 0 else if x = z then 0 else b ! x ~ a ? x. a ? y. a ? z. 0", want: verify.Refuted},
		{why: "too few values prove nothing", claim: "a ? x. b ? y. c ! x ~ a ? x. b ? y. c ! y", want: verify.Bounded, opts: verify.Options{Bounds: verify.Bounds{Values: 1}}},
		{why: "no values prove nothing", claim: "a ? x. 0 ~ 0", want: verify.Bounded, opts: verify.Options{Bounds: verify.Bounds{Values: verify.NoValues}}},
		{why: "finite sides have no depth", claim: "a ? x. a ? x. a ? x. a ? x. a ? x. b ! m ~ a ? x. a ? x. a ? x. a ? x. a ? x. 0", want: verify.Refuted},
		{why: "the default goes deeper", claim: "c -> d | a ? x. a ? x. a ? x. a ? x. b ! m ~ c -> d | a ? x. a ? x. a ? x. a ? x. 0", want: verify.Refuted},
		{why: "a predicate may fail", claim: "a ?* x. if valid x then b ! x ~~ a -> b", want: verify.Refuted},
		{why: "a predicate may hold", claim: "a ?* x. if valid x then b ! x ~~ lose a", want: verify.Refuted},
		{why: "a predicate keeps its answer", claim: "new t. (a ?* x. if valid x then t ! x | t ?* x. if valid x then b ! x) ~~ a ?* x. if valid x then b ! x", want: verify.Proved},
		{why: "two predicates differ", claim: "a ?* x. if valid x then b ! x ~ a ?* x. if fresh x then b ! x", want: verify.Refuted},
		{why: "two values may both be valid", claim: "a ? x. a ? y. if valid x then if valid y then b ! x ~ a ? x. a ? y. if valid x then if valid y then b ! y", want: verify.Refuted},
		{why: "a named value may be valid", claim: "if valid m then b ! m ~ 0", want: verify.Refuted},
		{why: "or not", claim: "if valid m then b ! m ~ b ! m", want: verify.Refuted},
		{why: "named values are valid independently", claim: "if valid m then b ! m ~ if valid n then b ! m", want: verify.Refuted},
		{why: "all cases prove", claim: "if valid m then b ! m else b ! m ~ b ! m", want: verify.Proved},
		{why: "items are valid independently", claim: "par x <- xs. if valid x then b ! x ~ par x <- xs. b ! x", want: verify.Refuted},
		{why: "a negation speaks of all predicates", claim: "a ?* x. if valid x then b ! x !~~ a -> b", want: verify.Refuted},
		{why: "and may hold of all", claim: "a ?* x. if valid x then b ! x else c ! x !~~ lose a", want: verify.Proved},
		{why: "a named value may be the only valid one", claim: "(a ? x. if valid x then b ! x) | (if valid m then 0 else c ! m) !~ a ? x. 0", want: verify.Proved},
		{why: "an instance keeps clear of predicates", claim: "a ? x. if p1 x then P x ~ a ? x. P x", want: verify.Refuted},
		{why: "inequality is the opposite", claim: "a ?* x. if x != m then b ! x ~ a ?* x. if x = m then 0 else b ! x", want: verify.Proved},
		{why: "the right may do more", claim: "a ! m <= a ! m | b ! m", want: verify.Proved},
		{why: "the left may not", claim: "a ! m | b ! m <= a ! m", want: verify.Refuted},
		{why: "a trace proves a negated refinement", claim: "a -> b !<= lose a", want: verify.Proved},
		{why: "finite traces need no simulation", claim: "a ? x. new t. (t ! m | t -> b | t -> c) <= new t. (t ! m | t ? y. a ? x. b ! m | t ? y. a ? x. c ! m)", want: verify.Proved},
		{why: "the difference lies deeper", claim: "c -> d | a ? x. a ? x. a ? x. a ? x. b ! m ~ c -> d | a ? x. a ? x. a ? x. a ? x. 0", want: verify.Bounded, opts: verify.Options{Bounds: verify.Bounds{Depth: 4}}},
		{why: "agreement is no evidence for a negation", claim: "c -> d | a ? x. a ? x. a ? x. a ? x. b ! m !~ c -> d | a ? x. a ? x. a ? x. a ? x. 0", want: verify.Unknown, opts: verify.Options{Bounds: verify.Bounds{Depth: 4}}},
		{why: "a cap hides no trace", claim: "new t. (t ! m | dup t | t -> b) ~~ b ! m | b ! m", want: verify.Refuted},
		{why: "a cap hides no least number of copies", claim: "new t. (t ! m | t ! m | dup t | t -> b) ~~ new t. (t ! m | t => [t, t] | t => [t, t, t] | t -> b)", want: verify.Refuted},
		{why: "a cap that is met shows", claim: "new t. (a -> t | dup t | t ? x. t ? y. b ! y) | c ? x. c ? x. c ? x. 0 ~~ new t u. (a -> u | u -> t | dup t | t ? x. t ? y. b ! y) | c ? x. c ? x. 0", want: verify.Unknown, opts: verify.Options{Brief: true, Bounds: verify.Bounds{Depth: 2}}},
		{why: "a variable is not idempotent", claim: "Q | Q ~ Q", want: verify.Refuted},
		{why: "a variable is not stopped", claim: "a ?* x. P x ~ lose a", want: verify.Refuted},
		{why: "a restriction binds in a variable's argument", claim: "new a. P a ~ P a", want: verify.Refuted},
		{why: "instances prove nothing", claim: "new l. (l ! m | par a <- as. a ? x. l ? _. (b ! x | l ! m)) ~~ par a <- as. a ? x. b ! x", want: verify.Bounded, opts: verify.Options{Brief: true}},
		{why: "a negation speaks of all instances", claim: "Q | Q !~ Q", want: verify.Refuted},
		{why: "a witness can serve all instances", claim: "a ?* x. P x !~ 0", want: verify.Proved},
		{why: "one instance does not prove a negation", claim: "Q | a ! m !~ Q", want: verify.Unknown},
		{why: "a definition's free name is not captured", claim: "new g. global ~ g ! m", want: verify.Proved},
		{why: "two copies of a receiver make two channels", claim: "a ? x. new t. b ! t | a ? x. new t. b ! t ~ new t. (a ? x. b ! t | a ? x. b ! t)", want: verify.Refuted},
		{why: "a server with a private channel is not idempotent", claim: "new t. a ?* x. b ! t | new t. a ?* x. b ! t ~ new t. a ?* x. b ! t", want: verify.Refuted},
		{why: "a received channel may be a known one", claim: "b ! m | a ? x. if x = b then c ! m ~ b ! m | a ? x. 0", want: verify.Refuted},
		{why: "a channel may carry itself", claim: "a ? x. x ! a ~ a ? x. x ! x", want: verify.Refuted},
		{why: "a private hop is inert", claim: "new t. (a -> t | t ?* y. P y) ~~ a ?* x. P x", want: verify.Proved},
		{why: "so is a single handover", claim: "new t. (t ! m | t ? y. Q) ~~ Q", want: verify.Proved},
		{why: "a choice of packets is not inert", claim: "new t. (t ! m | t ! n | t ? y. P y) ~~ P m", want: verify.Refuted},
		{why: "a later packet is a choice too", claim: "new t. (t ! m | a ? x. t ! x | t ? y. P y) ~~ P m | a ? x. 0", want: verify.Refuted},
		{why: "a choice of receivers is not inert", claim: "new t. (t ! m | t ?* y. P y | a ? x. t ? y. 0) ~~ P m | a ? x. 0", want: verify.Refuted},
		{why: "a channel that may be opened is not inert", claim: "new t. (t ! m | t ?* y. P y | a ! t) ~~ new t. (P m | t ?* y. P y | a ! t)", want: verify.Refuted},
		{why: "growth in a molecule hides no other channel", claim: "new c. (k ! c | c ! m | duplose c) ~~ new c. (j ! c | c ! m | duplose c)", want: verify.Refuted},
		{why: "nor one that comes later", claim: "a ?* x. new t. (t ! x | dup t | t -> b) ~~ a ?* x. new t. (t ! x | dup t | t -> c)", want: verify.Refuted},
		{why: "a variable may send on its argument", claim: "new a. (P a | a -> b | a -> c) <= new a. (P a | a -> b)", want: verify.Refuted},
		{why: "or receive on it", claim: "new a. (P a | a ! m | a ! n | lose a) <= new a. (P a | a ! m | lose a)", want: verify.Refuted},
		{why: "channels that are sent out stay apart", claim: "e -> g | c ? _. new t. (a ! t | a ! t) ~ e -> g | c ? _. (new t. a ! t | new t. a ! t)", want: verify.Refuted},
		{why: "two lists may share an item", claim: "par a <- bs. par b <- cs. if a != b then a -> b ~ par a <- bs. par b <- cs. a -> b", want: verify.Refuted},
		{why: "a list may hold a free name", claim: "lose a | par b <- bs. if b = a then c ! m ~ lose a", want: verify.Refuted},
		{why: "a packet may stand for two", claim: "new t. (a -> t | t => [b, c]) ~~ a => [b, c]", want: verify.Proved},
	} {
		t.Run(c.why, func(t *testing.T) {
			m := read(t, "variable P x, Q process global = g ! m claim c: "+c.claim)
			r := check(t, m, m.Claims[0], c.opts).Steps[0]
			if r.Verdict != c.want || r.Verdict == verify.Unknown && r.Reason == "" {
				t.Errorf("%s is %s (%s), want %s", c.claim, r.Verdict, r.Reason, c.want)
			}
		})
	}
}

func TestFiniteClaimIsProvedByExhaustion(t *testing.T) {
	// The packets can be paired off in many ways, and each way is a state.
	const pool = "t ! a | t ! b | t ! c | t ! d | t ! e | t ! f | t ?* x. t ? y. out ! x"
	m := read(t, "claim c: new t. ("+pool+") ~~ new t. ("+pool+" | t -> t)")
	if r := check(t, m, m.Claims[0], verify.Options{}).Steps[0]; r.Verdict != verify.Proved || r.Method != verify.Exhaustion {
		t.Errorf("got %s by %s", r.Verdict, r.Method)
	}
}

func TestRefutationNamesInstanceAndStep(t *testing.T) {
	m := read(t, "claim c: a => bs ~ a => bs | a => bs ~ par b <- bs. a -> b")
	r := check(t, m, m.Claims[0], verify.Options{})
	if r.Verdict != verify.Refuted || r.Decisive() != 1 || !slices.Equal(r.Steps[1].Instance, []string{"bs = []"}) {
		t.Errorf("got %s at step %d for %v", r.Verdict, r.Decisive()+1, r.Steps[1].Instance)
	}
}

func TestLargeNetworks(t *testing.T) {
	sound := processtest.Relaying(200, -1)
	for name, c := range map[string]struct {
		text string
		want verify.Verdict
	}{
		"sound":          {sound, verify.Proved},
		"no losers":      {strings.ReplaceAll(processtest.Relaying(40, -1), "lossy |", ""), verify.Refuted},
		"a mute node":    {processtest.Relaying(200, 117), verify.Refuted},
		"no copies":      {strings.Replace(sound, "duplose air", "lose air", 1), verify.Refuted},
		"a node cut off": {strings.Replace(sound, "s150 -> air", "s150 -> r9", 1), verify.Refuted},
	} {
		t.Run(name, func(t *testing.T) {
			m := read(t, c.text)
			r := check(t, m, m.Claims[0], verify.Options{}).Steps[0]
			if r.Verdict != c.want || r.Witness != nil && !r.Witness.Story[len(r.Witness.Story)-1].Stuck {
				t.Errorf("got %s (%s) with %+v", r.Verdict, r.Reason, r.Witness)
			}
		})
	}
}

// deep has many states, and no proof, since its sides differ after many inputs.
var deep = "claim c: a ?* x. b ?* y. c ! x | " + strings.Repeat("d ? x. ", 20) + "0 ~ a ?* x. b ?* y. c ! x | " + strings.Repeat("d ? x. ", 21) + "0"

func TestLimitsShowInTheVerdict(t *testing.T) {
	m := read(t, deep)
	r := check(t, m, m.Claims[0], verify.Options{States: 20, Brief: true}).Steps[0]
	if r.Verdict != verify.Bounded || r.Depth >= verify.DefaultDepth || !slices.Contains(r.Limits, verify.StatesLimit) {
		t.Errorf("with few states: %s to depth %d (%s)", r.Verdict, r.Depth, r.Reason)
	}
	r = check(t, m, m.Claims[0], verify.Options{Timeout: time.Nanosecond}).Steps[0]
	if r.Verdict != verify.Unknown || !slices.Contains(r.Limits, verify.TimeLimit) {
		t.Errorf("with no time: %s (%s)", r.Verdict, r.Reason)
	}
}

func TestCancellationIsAnError(t *testing.T) {
	m := read(t, deep)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := verify.Check(ctx, m, m.Claims[0], verify.Options{Progress: func(verify.Progress) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestABriefCheckTriesOnlySoManyCases(t *testing.T) {
	m := read(t, "claim c: par x <- [m1, m2, m3, m4, m5, m6, m7, m8, m9]. if valid x then a ! x else a ! x ~ par x <- [m1, m2, m3, m4, m5, m6, m7, m8, m9]. a ! x")
	if r := check(t, m, m.Claims[0], verify.Options{Brief: true}).Steps[0]; r.Verdict != verify.Unknown || !strings.Contains(r.Reason, "brief") {
		t.Errorf("a brief check gives %s (%s)", r.Verdict, r.Reason)
	}
	if r := check(t, m, m.Claims[0], verify.Options{}).Steps[0]; r.Verdict != verify.Proved || len(r.Instances) != 512 {
		t.Errorf("a full check gives %s in %d cases", r.Verdict, len(r.Instances))
	}
}
