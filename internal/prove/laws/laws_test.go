package laws_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/kernel/law"
	"thornx/internal/prove/laws"
	"thornx/internal/term"
	"thornx/internal/testkit/processtest"
	"thornx/model"
	"thornx/verify"
)

var pairs = flag.Int("pairs", 60, "random claims for each relation")

func read(t testing.TB, source string) *model.Model {
	t.Helper()
	m, err := thorn.Read("test", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func sides(r *term.Resolver, c *model.Claim) (left, right *term.Term) {
	left, _ = term.Expand(r.Term(c.Terms[0]), 1<<20)
	right, _ = term.Expand(r.Term(c.Terms[1]), 1<<20)
	return left, right
}

// prove fails the test if the kernel rejects what the search finds.
func prove(t testing.TB, m *model.Model, c *model.Claim) *law.Calculation {
	t.Helper()
	left, right := sides(term.NewResolver(m), c)
	found, err := laws.New().Prove(left, right, c.Relations[0].IsWeak())
	if err != nil && !errors.Is(err, laws.ErrNotFound) {
		t.Fatalf("%s: %v", c.Format(model.ASCII), err)
	}
	return found
}

func TestCases(t *testing.T) {
	for _, file := range []string{"paper", "networks", "diamond", "schemas", "wrong"} {
		source, err := os.ReadFile(fmt.Sprintf("../../../testdata/cases/%s.thorn", file))
		if err != nil {
			t.Fatal(err)
		}
		m := read(t, string(source))
		for _, c := range m.Claims {
			want := file != "wrong" && !c.Relations[0].IsNegated()
			if got := prove(t, m, c) != nil; got != want {
				t.Errorf("%s: found is %v", c.Name.Text, got)
			}
		}
	}
}

func TestRandomNetworkClaims(t *testing.T) {
	for _, relation := range []model.Relation{model.Weak, model.Strong} {
		proved, found := 0, 0
		for seed := range *pairs {
			left, right := processtest.Seeded(seed, processtest.Networks).NearMiss()
			m, c := &model.Model{}, &model.Claim{Name: model.N("c"), Terms: []model.Term{left, right}, Relations: []model.Relation{relation}}
			r, err := verify.Check(t.Context(), m, c, verify.Options{Brief: true, States: 200, Bounds: verify.Bounds{Depth: 2}})
			if err != nil {
				t.Fatal(err)
			}
			calculation := prove(t, m, c)
			switch {
			case calculation != nil && r.Verdict == verify.Refuted:
				t.Errorf("%s is false", c.Format(model.ASCII))
			case r.Verdict != verify.Proved:
			case calculation != nil:
				proved, found = proved+1, found+1
			default:
				proved++
				t.Log("missed", c.Format(model.ASCII))
			}
		}
		t.Logf("%s: calculations for %d of %d proved claims", relation.Format(model.ASCII), found, proved)
		if 3*found < 2*proved || proved < *pairs/10 {
			t.Errorf("calculations for only %d of %d", found, proved)
		}
	}
}
