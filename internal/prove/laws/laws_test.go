package laws_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/base/budget"
	"thornx/internal/prove/laws"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
	"thornx/internal/testkit/processtest"
	"thornx/model"
	"thornx/verify"
)

var pairs = flag.Int("pairs", 100, "random claims for each relation")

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

// prove fails the test if the check rejects what the search finds.
func prove(t testing.TB, m *model.Model, c *model.Claim) *law.Calculation {
	t.Helper()
	left, right := sides(term.NewResolver(m), c)
	found, err := laws.New(budget.New(t.Context())).Prove(left, right, c.Relations[0].IsWeak())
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
			r, err := verify.Check(t.Context(), m, c, verify.Options{Brief: true, States: 50, Bounds: verify.Bounds{Depth: 1}})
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

// Outside the networks there is less to find, but what is found must not be refuted.
func TestRandomProcesses(t *testing.T) {
	found := 0
	for seed := range *pairs {
		left, right := processtest.Seeded(seed, []processtest.Language{processtest.Static, processtest.Mobile}[seed%2]).NearMiss()
		m, c := &model.Model{}, &model.Claim{Name: model.N("c"), Terms: []model.Term{left, right}, Relations: []model.Relation{model.Weak}}
		if prove(t, m, c) == nil {
			continue
		}
		found++
		if r, err := verify.Check(t.Context(), m, c, verify.Options{Brief: true, States: 200, Bounds: verify.Bounds{Depth: 2}}); err != nil || r.Verdict == verify.Refuted {
			t.Errorf("%s is false (%v)", c.Format(model.ASCII), err)
		}
	}
	if found < *pairs/20 {
		t.Errorf("only %d calculations were found", found)
	}
}

func TestKindsOfClaims(t *testing.T) {
	for name, claim := range map[string]string{
		"a chain of relays":       "new s t u v. (a -> s | s -> t | t -> u | u -> v | v -> b) ~~ a -> b",
		"a tree":                  "new l r k. (a => [l, r] | l => [k, b3] | r => [b4, b5] | k => [b1, b2]) ~~ a => [b1, b2, b3, b4, b5]",
		"many feeds":              "new t u. (par a <- [a1, a2, a3, a4, a5, a6, a7]. a -> t | t -> u | b -> u | u => [c, d]) ~~ par a <- [a1, a2, a3, a4, a5, a6, a7, b]. a => [c, d]",
		"equators":                "new b. (a <-> b | b <-> c) ~~ a <-> c",
		"a long shortcut":         "a -> b | b -> c | c -> d | d ?* x. P x | a ?* x. P x | a -> d ~~ a -> b | b -> c | c -> d | d ?* x. P x",
		"a loser further on":      "dup a | b -> d | c -> d | lose d | a => [b, c] ~~ dup a | b -> d | c -> d | lose d | a -> b | a -> c",
		"a receiver on a ring":    "a -> b | b -> c | c -> a | c ? x. P x | b ! m ~~ b <-> a | b <-> c | a ? x. P x | c ! m",
		"gossip":                  "new g h k. (par x <- [g, h, k]. (duplose x | par y <- [g, h, k]. x -> y) | s -> g | h -> r | k -> q) ~~ new g. (duplose g | s -> g | g -> r | g -> q)",
		"an opaque context":       "new a. (S a | new t. (a -> t | t -> b)) ~~ new a. (S a | a -> b)",
		"a server written out":    "new t. (a ?* x. t ! x | t ?* y. (b ! y | c ! y)) ~~ a => [b, c]",
		"a dead cycle":            "new s t. (s => [t, a] | t => [s, b]) ~~ 0",
		"private names elsewhere": "new s t. (a -> s | a -> t | lose s | dup t | s -> b | t -> b) ~ new t s. (t -> b | s -> b | a -> t | dup t | lose s | a -> s)",
	} {
		m := read(t, "variable P x, S c\nclaim c: "+claim)
		if prove(t, m, m.Claims[0]) == nil {
			t.Errorf("%s: none for %s", name, claim)
		}
	}
}

// topology returns the claims about relaying and forwarding over some links.
func topology(t testing.TB, links []string) *model.Model {
	t.Helper()
	source, err := os.ReadFile("../../../examples/topology.thorn")
	if err != nil {
		t.Fatal(err)
	}
	head, tail, _ := strings.Cut(string(source), "graph net = ")
	_, tail, _ = strings.Cut(tail, "\n")
	return read(t, head+"graph net = {"+strings.Join(links, ", ")+"}\n"+tail)
}

func TestEveryStronglyConnectedTopology(t *testing.T) {
	connected := 0
	for seed := range *pairs / 4 {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		nodes := 2 + random.IntN(6)
		var links []string
		reaches := make([]uint, nodes)
		for i := range nodes {
			for _, j := range random.Perm(nodes)[:1+random.IntN(min(nodes, 4))] {
				links, reaches[i] = append(links, fmt.Sprintf("%d -> %d", i, j)), reaches[i]|1<<i|1<<j
			}
		}
		for k := range nodes {
			for i := range nodes {
				if reaches[i]&(1<<k) != 0 {
					reaches[i] |= reaches[k]
				}
			}
		}
		want := slices.Min(reaches) == 1<<nodes-1
		if want {
			connected++
		}
		m := topology(t, links)
		for _, c := range m.Claims[:2] {
			if got := prove(t, m, c) != nil; got != want {
				t.Errorf("%s over %v: found is %v", c.Name.Text, links, got)
			}
		}
	}
	if connected < *pairs/12 || connected == *pairs/4 {
		t.Errorf("%d topologies were strongly connected", connected)
	}
}

func TestLongRingTakesFewSteps(t *testing.T) {
	var links []string
	for i := range 100 {
		links = append(links, fmt.Sprintf("%d -> %d", i, (i+1)%100))
	}
	m := topology(t, links)
	var count func(*law.Calculation) int
	count = func(c *law.Calculation) (steps int) {
		for _, s := range c.Steps {
			if steps++; s.Uses[0].Law.Proof != nil {
				steps += count(s.Uses[0].Law.Proof) - 1
			}
		}
		return steps
	}
	if steps := count(prove(t, m, m.Claims[0])); steps > 15 {
		t.Errorf("it takes %d steps", steps)
	}
}

func TestASearchDrawsOnItsBudget(t *testing.T) {
	m := read(t, "claim c: par i <- 0..200. (duplose c{i} | c{i} -> c{(i+1)%201}) ~~ duplose c{0} | par i <- 1..200. (c{i} -> c{0} | c{0} -> c{i})")
	left, right := sides(term.NewResolver(m), m.Claims[0])
	prover := laws.New(budget.New(t.Context()))
	prover.Budget = budget.New(budget.LimitWork(t.Context(), 1000))
	err := func() (err error) {
		defer prover.Budget.End(&err)
		_, err = prover.Prove(left, right, true)
		return err
	}()
	if !errors.Is(err, budget.ErrWork) {
		t.Errorf("got %v", err)
	}
}
