package story

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"thornx/import/thorn"
	"thornx/verify"
)

func check(t *testing.T, source string) verify.StepResult {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	r, err := verify.Check(t.Context(), m, m.Claims[0], verify.Options{})
	if err != nil || r.Steps[0].Witness == nil {
		t.Fatalf("no witness: %v, %v", r, err)
	}
	return r.Steps[0]
}

func sentences(run *Run) (all []string) {
	for _, s := range slices.DeleteFunc(slices.Clone(run.Steps), (*Step).IsIdle) {
		all = append(all, s.String())
	}
	return all
}

func TestSentences(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		want   []string
	}{
		"calls are told apart by an index": {
			"process hop i o = i ? x. o ! (x, x) claim c: par k <- 0..1. hop a{k} b{k} <= a{0} ? _. 0 | a{1} ? x. b{1} ! (x, x)",
			[]string{"hop 0 takes v1 from a_0, and sends (v1, v1) to b_0", "the observer takes (v1, v1) from b_0"},
		},
		"or by their arguments": {
			"process hop i o = i ? x. o ! x claim c: new t. (hop a t | hop t b) <= a ? _. 0",
			[]string{"hop a t takes v1 from a, and sends it to t", "hop t b takes v1 from t, and sends it to b", "the observer takes v1 from b"},
		},
		"forwarding is folded": {
			"claim c: new t u. (a -> t | t -> u | u -> b) <= lose a",
			[]string{"[a → t] takes v1 from a, and sends it to b by way of t and u", "the observer takes v1 from b"},
		},
		"but not where silent moves count": {
			"claim c: new t. (a ? x. t ! x | t -> b) ~ a ? x. new t. t ! x",
			[]string{"[a ▷ x. t ◁ x] takes v1 from a, and sends it to t", "[t → b] passes v1 from t to b"},
		},
		"a choice of nothing is a loss": {
			"process send d = a ? x. d ! (x, 0) process link d = d ?* m. (b ! m (+) 0) claim c: new d. (send d | link d) ~~ a ? x. b ! (x, 0)",
			[]string{"send takes v1 from a, and sends (v1, 0) to d", "link loses (v1, 0) from d"},
		},
		"a recursive call is the same component": {
			"process even = a ? _. odd process odd = a ? x. (b ! x | even) claim c: even <= lose a",
			[]string{"even takes v1 from a", "even takes v1 from a, and sends it to b", "the observer takes v1 from b"},
		},
		"a duplicator has no name": {
			"claim c: new t. (t ! m | dup t | t ? _. t ? _. b ! m) <= 0",
			[]string{"the channel t duplicates m", "[t ▷ _. t ▷ _. b ◁ m] takes m from t", "[t ▷ _. t ▷ _. b ◁ m] takes m from t, and sends it to b", "the observer takes m from b"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(c.want, sentences(OfWitness(check(t, c.source), true)[0])); diff != "" {
				t.Error(diff)
			}
		})
	}
}

// Both relays have one normal form, and only the run tells who took what.
func TestPacketsLeadBackToTheirSenders(t *testing.T) {
	run := OfWitness(check(t, `process relay i o = i ? x. o ! x
		claim c: new c. (c{0} ! m | par i <- 0..3. relay c{i} c{i+1} | c{4} ? x. b ! x) <= 0`), true)[0]
	var way []string
	for s := run.Steps[len(run.Steps)-1].Took.From; s != nil; s = s.Took.From {
		way = append(way, s.Who.Name())
	}
	if diff := cmp.Diff([]string{"c_4 ▷ x. b ◁ x", "relay 3", "relay 2", "relay 1", "relay 0"}, way); diff != "" {
		t.Error(diff)
	}
}
