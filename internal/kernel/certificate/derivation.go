package certificate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Derivation reduces a goal to premises by one rule, and has a certificate of any
// kind for each. Every premise is a whole theorem and no part of a coinduction, so
// transitivity and weak rewriting are sound here.
type Derivation struct {
	Rule   Inference
	Proofs []Certificate
}

// An Inference is a rule of a derivation, applied to the normal forms of a goal.
type Inference interface {
	premises(g *Goal, claimed Pair) ([]Pair, error)
}

// Premises returns the goals from which g follows by the rule.
func (g *Goal) Premises(rule Inference) ([]*Goal, error) {
	if rule == nil {
		return nil, errors.New("a derivation has no rule")
	}
	pairs, err := rule.premises(g, g.Start())
	if err != nil {
		return nil, err
	}
	goals := make([]*Goal, len(pairs))
	for i, pair := range pairs {
		goals[i] = g.Subgoal(pair)
		if _, inductive := rule.(Induction); inductive && i > 0 {
			goals[i].hypotheses = append(slices.Clip(g.hypotheses), g.Start())
		}
	}
	return goals, nil
}

// Subgoal returns the goal that claims the same relation of pair, under the same hypotheses.
func (g *Goal) Subgoal(pair Pair) *Goal {
	blocks := []calculus.Block{g.U.Block(pair[0]), g.U.Block(pair[1])}
	return &Goal{U: g.U, Blocks: blocks, Relation: g.Relation, start: &pair, hypotheses: g.hypotheses, depth: g.depth + 1}
}

func (d *Derivation) check(ctx context.Context, g *Goal) error {
	premises, err := g.Premises(d.Rule)
	if err != nil {
		return err
	}
	if len(premises) != len(d.Proofs) {
		return errors.New("the proofs do not match the premises")
	}
	for i, premise := range premises {
		if err := premise.check(ctx, d.Proofs[i]); err != nil {
			return fmt.Errorf("premise %d: %w", i, err)
		}
		premise.Forget()
	}
	return nil
}

// Parallel is congruence under ∥. The sides are a common context beside some pairs. The theorem
// is the paper's, that ∥ preserves both bisimilarities, and likewise traces. It needs the sides to be
// those compositions, which composes tests, and with data it needs what congruent tests.
type Parallel struct {
	Context multiset.Multiset
	Pairs   []Pair
}

func (p Parallel) premises(g *Goal, claimed Pair) ([]Pair, error) {
	if !g.composes(append([]Pair{{p.Context, p.Context}}, p.Pairs...), claimed) {
		return nil, errors.New("the parts do not make up the sides")
	}
	return p.Pairs, g.congruent()
}

// composes reports whether a pair is the parallel composition of parts. The side
// that only simulates may have more, since a process can leave a part of itself idle.
func (g *Goal) composes(parts []Pair, pair Pair) bool {
	for side, whole := range pair {
		var sum multiset.Multiset
		for _, part := range parts {
			if !within(part[side], whole) {
				return false
			}
			sum = g.U.Compose(sum, part[side])
		}
		if !whole.Contains(sum) || !sum.Equal(whole) && (g.Relation != Simulation || side == 0) {
			return false
		}
	}
	return true
}

// within reports whether part is a proper multiset, and whole contains it.
func within(part, whole multiset.Multiset) bool {
	return part.Equal(whole.Meet(part))
}

// Restriction is congruence under ν. It pairs private channels of the left with
// those of the right, and the premise has a new free name for each pair. The theorem is the
// paper's, that ν preserves the relations. It needs the names to be distinct and held by neither
// side, and sorts for the premise: [calculus.Universe.Open] sees to both, and says why its sorts serve.
type Restriction [][2]calculus.Local

var errSorts = errors.New("the channels do not exist, or their sorts conflict")

func (r Restriction) premises(g *Goal, claimed Pair) ([]Pair, error) {
	opened, _, ok := g.U.Open(claimed, r)
	if !ok {
		return nil, errSorts
	}
	return []Pair{opened}, nil
}

// Prefix is congruence under a receiver, repeating or not. What is received may be
// any name, so the bodies must be related for each that they hold, and for the others.
// The theorem is the paper's, that a receiver preserves the relations if they hold for all names
// received. New names stand for the others since moves are the same up to renaming. Premises tests that
// both sides are lone receivers of one kind on one channel, and [Goal.Compositional] that all inputs are listed.
type Prefix struct{}

func (Prefix) premises(g *Goal, claimed Pair) (pairs []Pair, err error) {
	if err := g.Compositional(); err != nil {
		return nil, err
	}
	var shapes [2]*calculus.Shape
	for side, p := range claimed {
		if p.Size() == 1 {
			shapes[side] = g.U.Molecule(p[0].ID).Lone()
		}
		if s := shapes[side]; s == nil || !s.Receives() || s.Kind != shapes[0].Kind || s.Names[0] != shapes[0].Names[0] {
			return nil, errors.New("the sides are not two receivers of one kind on one channel")
		}
	}
	for _, x := range g.U.Knowing(nil, claimed[0], claimed[1]).Offers(shapes[0].Names[0]) {
		pairs = append(pairs, Pair{g.U.Body(shapes[0], x), g.U.Body(shapes[1], x)})
	}
	return pairs, nil
}
