package derive

import (
	"os"
	"strings"
	"testing"

	"thornx/internal/explore/quote"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/upto"
	"thornx/model"
)

// TestClaims needs a quick proof of each true claim, and none of a near miss.
func TestClaims(t *testing.T) {
	text, err := os.ReadFile("testdata/claims.thorn")
	if err != nil {
		t.Fatal(err)
	}
	m := read(t, string(text))
	for _, claim := range m.Claims {
		t.Run(claim.Name.Text, func(t *testing.T) {
			g := goalOf(t, m, claim.Steps()[0])
			if strings.HasPrefix(claim.Name.Text, "f_") {
				if derived(t, taskOf(g, []prove.Prover{upto.Context{}})).Certificate != nil {
					t.Error("it is proved")
				}
				return
			}
			task := taskOf(g, allProvers)
			if derived(t, task).Certificate == nil && task.Any(t.Context()).Certificate == nil {
				t.Error("it is not proved")
			}
		})
	}
}

// TestLemmas applies the first claim to the second.
func TestLemmas(t *testing.T) {
	const definitions = `values u variable P x, S c
		process lock a b = new l. (l ! u | a ?* x. l ? _. (b ! x | l ! u))
		process choice a b = new t w. (a -> t | t -> w | t -> b | w -> b) `
	for name, c := range map[string]struct {
		claims string
		// replaced is the goal once the lemma is applied, or empty if it must not be.
		replaced string
	}{
		"other names":          {"claim l: lock a b ~~ a -> b claim c: lock c d ~~ 0", "c -> d ~~ 0"},
		"on the right":         {"claim l: a -> b ~~ lock a b claim c: 0 ~~ lock c c", "0 ~~ c -> c"},
		"under a restriction":  {"claim l: lock a b ~~ a -> b claim c: new t. (S t | lock t d) ~~ 0", "new t. (S t | t -> d) ~~ 0"},
		"under a prefix":       {"claim l: lock a b ~~ a -> b claim c: k ? z. lock z d ~~ 0", "k ? z. z -> d ~~ 0"},
		"under par":            {"claim l: lock a b ~~ a -> b claim c: par z <- zs. lock z d ~~ 0", "par z <- zs. z -> d ~~ 0"},
		"a variable's body":    {"claim l: new t. (a -> t | t ?* x. P x) ~~ a ?* x. P x claim c: new w. (c -> w | w => [d, e]) ~~ 0", "c => [d, e] ~~ 0"},
		"another list":         {"claim l: new t. (a -> t | t => bs) ~~ a => bs claim c: new t. (c -> t | t => cs) ~~ 0", "c => cs ~~ 0"},
		"bodies must agree":    {"claim l: a ?* x. P x | a ? x. P x ~ a ?* x. P x claim c: a -> b | a ? x. c ! x ~ 0", ""},
		"a shared lock":        {"claim l: lock a b ~~ a -> b claim c: new l. (l ! u | a ?* x. l ? _. (b ! x | l ! u) | lose l) ~~ 0", ""},
		"weak for strong":      {"claim l: lock a b ~~ a -> b claim c: lock a b ~ 0", ""},
		"against a refinement": {"claim l: lock a b <= a -> b claim c: 0 <= lock a b", ""},
		"an unknown predicate": {"claim l: a ?* x. (b ! x | b ! x | b ! x) ~~ a ?* x. if valid x then b ! x claim c: a => [b, b, b] ~~ 0", ""},
	} {
		t.Run(name, func(t *testing.T) {
			m := read(t, definitions+c.claims)
			g := goalOf(t, m, m.Claims[1].Steps()[0])
			s := &search{lemmas: []Lemma{{Name: "l", Goal: goalOf(t, m, m.Claims[0].Steps()[0])}}}
			got := ""
			for _, st := range s.byLemma(g, branch{}) {
				premises, err := g.Premises(st.rule)
				if err != nil {
					t.Fatal(err)
				}
				got = spell(premises[1])
			}
			if got != c.replaced {
				t.Errorf("got %q, want %q", got, c.replaced)
			}
		})
	}
}

func spell(g *certificate.Goal) string {
	q, relation := quote.New(g.U, nil), []model.Relation{model.Strong, model.Weak, model.Refines}[g.Relation]
	return model.Step{Left: q.Process(g.Start()[0]), Relation: relation, Right: q.Process(g.Start()[1])}.Format(model.ASCII)
}

func TestFailureNamesPairAndMove(t *testing.T) {
	m := read(t, "variable Q claim c: Q | a ? x. b ! x ~ Q | a ? x. c ! x")
	o := derived(t, taskOf(goalOf(t, m, m.Claims[0].Steps()[0]), allProvers)).Obstacle
	if o == nil || model.Format(o.Pair[0], model.ASCII) != "a ? x. b ! x" || o.Side != 0 {
		t.Errorf("got %+v", o)
	}
}
