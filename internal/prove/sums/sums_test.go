package sums_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/certificate"
	"thornx/internal/kernel/net"
	"thornx/internal/prove"
	"thornx/internal/prove/sums"
	"thornx/internal/testkit/processtest"
	"thornx/model"
)

var claims = flag.Int("claims", 200, "random claims for each relation")

func read(tb testing.TB, text string) *model.Model {
	tb.Helper()
	m, err := thorn.Read("test.thorn", []byte(text))
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

// attempt searches for a proof, and fails if the kernel rejects what it finds.
func attempt(tb testing.TB, m *model.Model, step model.Step) (*certificate.Goal, prove.Attempt) {
	tb.Helper()
	family, err := space.StepFamily(nil, m, step)
	if err != nil {
		tb.Fatal(err)
	}
	p := family.Schema()
	a := prove.Task{Goal: p.Goal, Size: p.Size, Provers: []prove.Prover{sums.Prover{Early: true}, sums.Prover{}}}.Any(tb.Context())
	if a.Certificate != nil {
		if err := processtest.Check(tb.Context(), p.Goal, a.Certificate); err != nil {
			tb.Fatalf("%s: %v", step.Format(model.ASCII), err)
		}
	}
	return p.Goal, a
}

func proves(tb testing.TB, text string) bool {
	tb.Helper()
	m := read(tb, text)
	_, a := attempt(tb, m, m.Claims[0].Steps()[0])
	return a.Certificate != nil
}

func TestNearMisses(t *testing.T) {
	const (
		flaky = "new t. (a -> t | duplose t | t -> b)"
		leaky = "new t. (a -> t | lose t | t -> b)"
		late  = "new t. (a -> t | t -> b | t -> c)"
		ring  = "new k l. (duplose k | duplose l | a -> k | k => [b, l] | l => [c, k])"
		line  = "new k l. (duplose k | duplose l | a -> l | k => [b, l] | l -> c)"
		air   = "new t. (a -> t | duplose t | t -> b | t -> c)"
	)
	for claim, want := range map[string]bool{
		"new t. (a -> t | t -> b) ~~ a -> b":      true,
		"new t. (a -> t | t -> b) ~ a -> b":       false,
		"new t. a => [t, b] ~ a -> b":             true,
		leaky + " ~~ a -> b":                      false,
		leaky + " <= a -> b":                      true,
		"a -> b <= " + leaky:                      true,
		"a -> b <= " + flaky:                      true,
		flaky + " <= a -> b":                      false,
		"a => [b, b] <= " + flaky:                 true,
		"a => [b, b] <= " + leaky:                 false,
		"a => [b, c] <= " + late:                  false,
		"a -> b | a -> c <= " + late:              true,
		late + " <= a -> b | a -> c":              false, // It has no more traces, but no simulation either.
		ring + " ~~ " + air:                       false,
		ring + " <= " + air:                       true,
		air + " <= " + ring:                       true,
		line + " <= " + air:                       true,
		air + " <= " + line:                       false,
		"b ! m <= b ! m | c ! m":                  true,
		"b ! m | b ! m <= b ! m":                  false,
		"0 <= a -> b":                             true,
		"lose a <= 0":                             false,
		"a ?* x. if valid x then b ! x <= a -> b": true,
		"a -> b <= a ?* x. if valid x then b ! x": false,
	} {
		if got := proves(t, "claim c: "+claim); got != want {
			t.Errorf("%s: proved is %v", claim, got)
		}
	}
}

// refinement claims that relaying without losers refines direct broadcast, or the converse.
func refinement(nodes, mute int, converse bool) string {
	_, claim, _ := strings.Cut(strings.ReplaceAll(processtest.Relaying(nodes, mute), "lossy |", ""), ":")
	left, right, _ := strings.Cut(claim, "~~")
	if converse {
		left, right = right, left
	}
	return "claim c: " + left + " <= " + right
}

func TestLargeNetworks(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       bool
	}{
		{"relaying", processtest.Relaying(1000, -1), true},
		{"a mute node", processtest.Relaying(100, 50), false},
		{"refines", refinement(300, -1, false), true},
		{"can do all", refinement(300, -1, true), true},
		{"a mute node refines", refinement(300, 150, false), true},
		{"a mute node cannot do all", refinement(300, 150, true), false},
	} {
		if got := proves(t, c.text); got != c.want {
			t.Errorf("%s: proved is %v", c.name, got)
		}
	}
}

func TestAFailedSearchNamesThePairAndTheMove(t *testing.T) {
	m := read(t, "claim c: c -> d | new t. (a -> t | lose t | t -> b) ~~ c -> d | a -> b")
	g, a := attempt(t, m, m.Claims[0].Steps()[0])
	if a.Obstacle == nil {
		t.Fatal("there is no obstacle")
	}
	o := a.Obstacle
	got := fmt.Sprintf("%s and %s: %d, %s", model.Format(o.Pair[0], model.ASCII), model.Format(o.Pair[1], model.ASCII), o.Side, g.U.Label(o.Action))
	if want := "t ! v1 | lose t | t -> b and b ! v1: 0, tau"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// TestProofsAndTheirMutantsHoldOfTheReference offers each certificate, and random
// changes of it, for each relation.
func TestProofsAndTheirMutantsHoldOfTheReference(t *testing.T) {
	relations := []model.Relation{certificate.Strong: model.Strong, certificate.Weak: model.Weak, certificate.Simulation: model.Refines}
	random := rand.New(rand.NewPCG(1, 2))
	var proved, held [3]int
	for seed := range 2 * *claims {
		left, right := processtest.Seeded(seed, processtest.Networks).NearMiss()
		g, a := attempt(t, &model.Model{}, model.Step{Left: left, Relation: relations[1+seed%2], Right: right})
		if a.Certificate == nil {
			continue
		}
		mutants := []certificate.Certificate{a.Certificate}
		for range 8 {
			mutants = append(mutants, processtest.Mutate(mutants[random.IntN(len(mutants))], random))
		}
		for relation, spelt := range relations {
			goal := &certificate.Goal{U: g.U, Blocks: g.Blocks, Relation: certificate.Relation(relation)}
			for _, mutant := range mutants {
				if processtest.Check(t.Context(), goal, mutant) != nil {
					continue
				}
				step := model.Step{Left: left, Relation: spelt, Right: right}
				differ, sure := processtest.Differ(t, step, 2, 40)
				if differ {
					t.Fatalf("the kernel accepts the false claim %s", step.Format(model.ASCII))
				}
				proved[relation]++
				if sure {
					held[relation]++
				}
				break
			}
		}
	}
	t.Logf("for ~, ~~ and <=: %v accepted, of which the reference could judge %v", proved, held)
	if min(held[certificate.Weak], held[certificate.Simulation]) < *claims/10 {
		t.Error("too few claims use the method")
	}
}

// BenchmarkRefinement takes the way of a check on a network of that size.
func BenchmarkRefinement(b *testing.B) {
	for _, converse := range []bool{false, true} {
		b.Run(fmt.Sprint("1000/converse=", converse), func(b *testing.B) {
			text := refinement(1000, -1, converse)
			for b.Loop() {
				m := read(b, text)
				family, err := space.StepFamily(nil, m, m.Claims[0].Steps()[0])
				if err != nil {
					b.Fatal(err)
				}
				p := family.Schema()
				cert, err := p.BySums(func(left, right net.Plain) *certificate.Sums {
					cert, _ := sums.Search(p.U.Budget, p.Relation, left, right)
					return cert
				})
				if cert == nil || !sums.IsEarly(p.Sizes()) {
					b.Fatal("no proof", err)
				}
			}
		})
	}
}
