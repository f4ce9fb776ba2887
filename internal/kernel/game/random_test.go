package game_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/solve"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
	"thornx/internal/testkit/datatest"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
)

var (
	claims    = flag.Int("claims", 16, "random claims for each language and relation")
	firstSeed = flag.Int("seed", 0, "the seed of the first of them")
)

// A language makes a model from a seed. Its claim has two like sides in a relation.
type language func(seed int, relation string) string

func plain(l processtest.Language) language {
	return func(seed int, relation string) string {
		left, right := processtest.Seeded(seed, l).NearMiss()
		return "values m\nclaim c: (" + model.Format(left, model.ASCII) + ") " + relation + " (" + model.Format(right, model.ASCII) + ")"
	}
}

func forEachLanguage(t *testing.T, test func(t *testing.T, generate language, data bool)) {
	for name, generate := range map[string]language{
		"networks": plain(processtest.Networks), "static": plain(processtest.Static), "mobile": plain(processtest.Mobile),
		"filtering": plain(processtest.Filtering), "data": datatest.NearMiss,
		"reducible": func(seed int, relation string) string {
			left, right := processtest.Reducible(seed)
			return "values m, n\nclaim c: " + left + " " + relation + " " + right
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, generate, name == "data")
		})
	}
}

// A reference interprets the terms of a model's first claim.
type reference struct {
	model *model.Model
	sorts *model.Sorts
	step  model.Step
	data  bool
}

func newReference(t *testing.T, text string, data bool) reference {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	sorts, err := m.Sorts(m.Claims[0].Terms...)
	if err != nil {
		t.Fatal(err)
	}
	return reference{m, sorts, m.Claims[0].Steps()[0], data}
}

// Each level of care has a larger cap on what piles up, more values and more states.
// The reference is believed against a game only at the last that it can reach.
const mostCare = 2

var unnamed = [2 + mostCare]string{"v1", "v2", "v3", "v4"}

// lts returns nil if there are too many states. As on a table, a predicate holds of the named values and of v1, v3, ….
func (r reference) lts(term model.Term, depth, care int) *lts.LTS {
	if r.data {
		return datatest.Observer{Model: r.model, Sorts: r.sorts, Depth: depth, Unnamed: 2 + care}.LTS(term, 200<<(2*care))
	}
	o := processtest.Observer{Depth: depth, Weak: r.step.Relation.IsWeak(), Levels: map[string]int{}, Cap: 3 + 2*care, CapsAll: true, Longest: 800}
	o.Holds = func(_, value string) bool { return value != "v2" && value != "v4" }
	for _, value := range unnamed[:2+care] {
		o.Levels[value] = 0
	}
	for name, sort := range r.sorts.Of {
		o.Levels[name] = sort.Level
	}
	return o.LTS(term, 150<<(2*care))
}

func (r reference) differ(t *testing.T, depth, care int) (differ, sure bool) {
	t.Helper()
	left, right := r.lts(r.step.Left, depth, care), r.lts(r.step.Right, depth, care)
	if left == nil || right == nil {
		return false, false
	}
	d, err := lts.Compare(t.Context(), left, right, map[bool]lts.Equivalence{false: lts.Strong, true: lts.Weak}[r.step.Relation.IsWeak()])
	if r.step.Relation.IsRefinement() {
		d, err = lts.ComparePreorder(t.Context(), left, right, lts.WeakTraceInclusion, lts.PreorderOptions{})
	}
	if err != nil {
		t.Fatal(err)
	} else if d != nil && care < mostCare {
		return r.differ(t, depth, care+1)
	}
	return d != nil, true
}

// forged reports whether the check accepts one of some strategies that are made from a search's by random changes.
func forged(a game.Arena, s game.Strategy, system reduced.System, random *rand.Rand) bool {
	nodes := a.Nodes()
	for range 8 {
		s := game.Strategy{Choices: append(slices.Clone(s.Choices), make([]int32, nodes-len(s.Choices))...), Covers: map[game.Node]game.Node{}}
		for range 1 + random.IntN(nodes) {
			n := game.Node(random.IntN(nodes))
			switch random.IntN(4) {
			case 0:
				s.Covers[n] = game.Node(random.IntN(nodes+1) - 1)
			case 1:
				marking := system.AppendMarking(nil, a.State(n, 0))
				for i := range marking {
					marking[i].Count, marking[i].More = random.Int32N(4)-1, random.IntN(4) > 0
				}
				if state, err := system.Enter(marking); err == nil {
					s.Covers[n] = a.At(n, state)
				}
			default:
				s.Choices[n] = random.Int32N(int32(a.Degree(n)) + 1)
			}
			if random.IntN(2) == 0 {
				delete(s.Covers, n)
			}
		}
		if _, err := a.CheckWithin(s, work/8); err == nil {
			return true
		}
	}
	return false
}

func TestRelationsHoldOfTheReference(t *testing.T) {
	forEachLanguage(t, func(t *testing.T, generate language, data bool) {
		counts := map[string]int{}
		for seed := *firstSeed; seed < *firstSeed+*claims; seed++ {
			for _, relation := range []string{"~~", "<=", "~"}[:map[bool]int{false: 3, true: 2}[data]] {
				text := generate(seed, relation)
				differ, sure := newReference(t, text, data).differ(t, 2+seed%2, 0)
				if !sure {
					continue
				}
				b := lay(t, text)
				ways := b.proofs()
				for _, way := range ways {
					counts[way]++
				}
				if !differ {
					continue
				}
				counts["false"]++
				for way, a := range b.relationArenas() {
					s := solve.New(a)
					if s.Solve(work / 4); forged(a, s.Strategy(), b.System(0), rand.New(rand.NewPCG(uint64(seed), 0))) {
						ways = append(ways, "a forged "+way)
					}
				}
				if ways != nil {
					t.Errorf("seed %d: %s\nis false, but proved by %v", seed, text, ways)
				}
			}
		}
		t.Log(counts)
		for _, way := range []string{"bisimulation", "simulation", "cancelling", "traces", "exhaustion", "false"} {
			if counts[way] <= *claims/100 {
				t.Errorf("too few claims are of the kind %q: %v", way, counts)
			}
		}
	})
}

// satisfies evaluates a formula on the whole LTS of the left side or, if that is too large, to a depth.
func (r reference) satisfies(f model.Formula, care int, cache map[int]observed) (holds, sure bool) {
	o, ok := cache[care]
	for _, depth := range []int{-1, 3, 2} {
		if !ok && o.LTS == nil && (depth > 0 || !r.data) {
			o = observed{r.lts(r.step.Left, depth, care), depth}
		}
	}
	if cache[care] = o; o.LTS == nil {
		return false, false
	}
	return processtest.Satisfies(o.LTS, o.depth, f)
}

// finalAnswer is that of the most care, from some level on, with which the reference is sure.
func (r reference) finalAnswer(f model.Formula, least int, cache map[int]observed) (holds, sure bool) {
	for care := mostCare; care >= least && !sure; care-- {
		holds, sure = r.satisfies(f, care, cache)
	}
	return holds, sure
}

// nameable lists the actions that a formula may name. Values are infinitely many, and the reference
// has few, so it keeps one spare for each answer of the predicate: else "not (a ? v1 | a ? v2)" would match no input.
func (r reference) nameable(l *lts.LTS, care int) []string {
	spare := unnamed[1+care-min(len(r.sorts.Predicates), 1):]
	return slices.DeleteFunc(processtest.Actions(l), func(action string) bool {
		return slices.ContainsFunc(spare, func(value string) bool { return strings.Contains(action, value) })
	})
}

type observed struct {
	*lts.LTS
	depth int
}

func TestFormulasHoldOfTheReference(t *testing.T) {
	forEachLanguage(t, func(t *testing.T, generate language, data bool) {
		counts := map[string]int{}
		for seed := *firstSeed; seed < *firstSeed+*claims; seed++ {
			text, random := generate(seed, "~~"), rand.New(rand.NewPCG(uint64(seed), 0))
			r, cache, care := newReference(t, text, data), map[int]observed{}, seed%3/2
			if r.satisfies(&model.Truth{}, care, cache); cache[care].LTS == nil || len(cache[care].Labels) == 1 {
				continue
			}
			source := processtest.FormulaSource{Rand: random, Actions: r.nameable(cache[care].LTS, care)}
			for i := range 6 {
				claim := text + "\nclaim p: (" + model.Format(r.step.Left, model.ASCII) + ") |= " + source.Formula(i%3)
				if _, err := thorn.Read("test.thorn", []byte(claim)); err != nil {
					// The name f1 cannot have two types in one formula.
					counts["refused"]++
					continue
				}
				b := lay(t, claim)
				want, sure := r.satisfies(b.step.Formula, care, cache)
				winners := map[bool]*solve.Solver{true: b.winner(true), false: b.winner(false)}
				if winners[true] != nil && winners[false] != nil {
					t.Fatalf("seed %d: %s\nis both proved and refuted", seed, claim)
				}
				if !sure {
					continue
				}
				if s := winners[want]; s != nil {
					if counts[map[bool]string{false: "refuted", true: "proved"}[want]]++; len(s.Strategy().Covers) > 0 {
						counts["covered"]++
					}
				}
				losing := b.formulaSolvers(b.formulaArena(!want))[i%3]
				if losing.Solve(work / 4); winners[!want] == nil && !forged(losing.Arena, losing.Strategy(), b.System(0), random) {
					continue
				}
				// The kernel is right only if the reference, with more care, comes to agree with it.
				if holds, sure := r.finalAnswer(b.step.Formula, care+1, cache); !sure || holds == want {
					t.Errorf("seed %d: %s\nholds: %t (confirmed with more care: %t), but the kernel accepts the opposite", seed, claim, want, sure)
				}
				counts["corrected"]++
			}
		}
		t.Log(counts)
		if min(counts["proved"], counts["refuted"]) < *claims/2 {
			t.Errorf("too few formulas are judged: %v", counts)
		}
	})
}
