package lts

import (
	"context"
	"errors"
	"math"
)

// A Difference shows that two systems are not equivalent.
type Difference struct {
	// Formula holds of one system and not of the other. It does not start with
	// [Not], and equivalent systems always agree on it.
	Formula *Formula
	// Left says that Formula holds of the first system.
	Left bool
}

// ErrWitnessTooLarge is the error of a comparison that found the systems to
// differ, but no witness that is small enough to evaluate and write down.
var ErrWitnessTooLarge = errors.New("the systems are not equivalent, but no witness of a manageable size was found")

// Compare returns nil if a and b are equivalent, and else a difference that it
// has evaluated on both. Labels are matched by their text.
//
// The formula is a shortest trace if a search of limited size finds one, and
// otherwise has the least modal depth. For [Strong] its modalities are all
// [Diamond], and for [Weak] all [WeakDiamond]. For [Branching] they are all
// WeakDiamond if that is enough, and else all [BranchingDiamond]. Only where the
// last two kinds would take very long to search, the depth may not be least.
func Compare(ctx context.Context, a, b *LTS, e Equivalence) (*Difference, error) {
	if err := errors.Join(a.Validate(), b.Validate()); err != nil {
		return nil, err
	}
	c := unite(a, b)
	// Branching bisimilarity is cheaper than weak, and often settles it.
	first := e
	if e == Weak {
		first = Branching
	}
	r, err := reduce(ctx, c.graph, first)
	if err != nil || r.class[c.left] == r.class[c.right] {
		return nil, err
	}
	c.shrink(r)
	d, err := c.persist(ctx, e)
	if d == nil || err != nil {
		return nil, err
	}
	return d.confirmed(ctx, a, b)
}

// confirmed returns d once it has evaluated it on the systems as they were given.
func (d *Difference) confirmed(ctx context.Context, a, b *LTS) (*Difference, error) {
	for i, l := range []*LTS{a, b} {
		holds, err := newEvaluator(ctx, l.graph(), l.Labels).holds(d.Formula, l.Start)
		if err != nil {
			return nil, err
		}
		if holds[0] != (d.Left == (i == 0)) {
			return nil, errors.New("internal error: the witness does not tell the two systems apart")
		}
	}
	return d, nil
}

// A comparison is of two states in one graph.
type comparison struct {
	graph       *graph
	labels      []string
	left, right State
	// budget is the work that a search for a nicer witness may take.
	budget int
}

// unite puts the reachable parts of a and b side by side.
func unite(a, b *LTS) *comparison {
	left, leftStart := a.graph().reachable(a.Start)
	right, rightStart := b.graph().reachable(b.Start)
	c := &comparison{left: leftStart, right: rightStart + State(left.states())}
	transitions := make([]Transition, 0, len(left.transitions)+len(right.transitions))
	numbers := map[string]Label{}
	add := func(g *graph, texts []string, offset State) {
		label := make([]Label, len(texts))
		for i, text := range texts {
			if _, known := numbers[text]; !known {
				numbers[text] = Label(len(c.labels))
				c.labels = append(c.labels, text)
			}
			label[i] = numbers[text]
		}
		for _, t := range g.transitions {
			transitions = append(transitions, Transition{t.From + offset, label[t.Label], t.To + offset})
		}
	}
	add(left, a.Labels, 0)
	add(right, b.Labels, State(left.states()))
	c.graph = newGraph(left.states()+right.states(), len(c.labels), transitions)
	return c
}

// shrink goes over to the quotient.
func (c *comparison) shrink(r *reduction) {
	c.graph, c.left, c.right = r.quotient(), r.class[c.left], r.class[c.right]
	c.budget = 1<<23 + 4*c.graph.size()
}

// persist tries again with larger budgets while witnesses come out too large.
func (c *comparison) persist(ctx context.Context, e Equivalence) (*Difference, error) {
	const growth, maxBudget = 6, 1 << 29
	for ; ; c.budget *= growth {
		d, err := c.difference(ctx, e)
		if !errors.Is(err, ErrWitnessTooLarge) || c.budget > maxBudget/growth {
			return d, err
		}
	}
}

// difference finds a witness, or nil if the states are weakly bisimilar and
// that is all that e asks. They must not be branching bisimilar, or for Strong
// strongly bisimilar.
func (c *comparison) difference(ctx context.Context, e Equivalence) (*Difference, error) {
	modalities := [][]Op{Strong: {Diamond}, Branching: {WeakDiamond, BranchingDiamond}, Weak: {WeakDiamond}}[e]
	if d, err := c.trace(ctx, modalities[0]); d != nil || err != nil {
		return d, err
	}
	for _, modality := range modalities {
		p, err := c.part(ctx, modality)
		if err != nil {
			return nil, err
		}
		if p.at[c.left].block != p.at[c.right].block {
			return c.explain(ctx, p, modality)
		}
	}
	if e != Weak {
		return nil, errors.New("internal error: the systems differ, but no witness was found")
	}
	return nil, nil
}

// part refines a partition until the two states are apart, if the modality can
// tell them apart.
func (c *comparison) part(ctx context.Context, modality Op) (*partition, error) {
	p := newRecordedPartition(c.graph.states(), c.left, c.right)
	if modality == Diamond {
		p.history.full = math.MaxInt32
		return p, refineStrong(ctx, c.graph, p)
	}
	r := newWeakRefiner(ctx, c.graph, p)
	if modality == BranchingDiamond {
		r.splitBy = r.splitByBranchingMoves
	}
	if err := r.fullRounds(4 * c.budget); err != nil {
		return nil, err
	}
	if modality == BranchingDiamond {
		return p, r.smallestFirst(math.MaxInt)
	}
	return p, r.refine(c.budget)
}
