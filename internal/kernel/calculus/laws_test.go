package calculus_test

import (
	"flag"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/quote"
	"thornx/internal/kernel/calculus"
	"thornx/internal/testkit/schematest"
	"thornx/model"
)

var rewritings = flag.Int("rewritings", 30, "random terms that each law must change")

// TestLawsHoldOfTheReference compares terms with what a law makes of them, in a random instance.
func TestLawsHoldOfTheReference(t *testing.T) {
	type rewriting func(*calculus.Universe, multiset.Multiset) multiset.Multiset
	inertMove := func(u *calculus.Universe, p multiset.Multiset) multiset.Multiset {
		for r := range u.Inert(p) {
			return u.After(p, r)
		}
		return p
	}
	for _, law := range []struct {
		name     string
		rewrite  rewriting
		relation model.Relation
	}{
		{"prune", (*calculus.Universe).Prune, model.Strong},
		{"unshare", (*calculus.Universe).Unshare, model.Strong},
		{"distribute", (*calculus.Universe).Distribute, model.Strong},
		{"inline", (*calculus.Universe).Inline, model.Weak},
		{"inert move", inertMove, model.Weak},
	} {
		t.Run(law.name, func(t *testing.T) {
			compared := 0
			for seed := 0; compared < *rewritings; seed++ {
				if seed > 200**rewritings {
					t.Fatalf("the law changed only %d terms", compared)
				}
				s := schematest.Seeded(seed)
				text, _ := s.Pair()
				term, u, p := normalForm(t, text)
				result := law.rewrite(u, p)
				// Unsharing and inlining prune too, which does not count as their use.
				if result.Equal(p) || law.name != "prune" && result.Equal(u.Prune(p)) {
					continue
				}
				instance, err := s.Instance(true)
				if err != nil {
					t.Fatal(err)
				}
				step := model.Step{Left: term, Relation: law.relation, Right: quote.New(u, nil).Process(result)}
				switch outcome, err := instance.Judge(t.Context(), step); {
				case err != nil || outcome == schematest.Fails:
					t.Fatalf("%s\nis false for %v (%v)", step.Format(model.ASCII), instance, err)
				case outcome == schematest.Holds:
					compared++
				}
			}
		})
	}
}

// normalForm reads a term in which the value m is valid.
func normalForm(t *testing.T, text string) (model.Term, *calculus.Universe, multiset.Multiset) {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte("values m "+schematest.Variables+"claim c: "+text+" ~ 0"))
	if err != nil {
		t.Fatal(err)
	}
	term := m.Claims[0].Terms[0]
	sorts, err := m.Sorts(term)
	if err != nil {
		t.Fatal(err)
	}
	u := calculus.NewUniverse(nil, sorts.Free)
	u.Interpret(sorts.Predicates, calculus.Combinations(len(sorts.Predicates)))
	u.Decide(u.FreeName("m", 0), u.Combinations()[0])
	return term, u, u.Process(u.Expand(m, sorts, nil, term))
}
