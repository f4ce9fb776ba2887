// Package laws finds calculations: proofs of a bisimilarity from the laws of
// package law and from earlier claims.
//
// It first tries whether one law turns one side into the other. Otherwise it
// rewrites each side on its own towards a normal form, and joins the two where
// they first meet. With all scopes widened, a side is a soup: some private
// channels and a multiset of parts. In order of priority, a side
//
//   - cites earlier claims that make it smaller (cite.go);
//   - loses private channels that are dead or only relay (private.go);
//   - splits distributors into bridges, where packets can be copied and lost;
//   - gives each cycle of bridges a hub, to which all else moves (hub.go);
//   - drops what other parts can do in several steps (prune.go).
//
// Nothing here is trusted: package law checks each calculation before it is returned.
package laws

import (
	"errors"
	"fmt"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

const (
	// MaxParts is the most parallel parts that a term of a calculation may have.
	MaxParts = 2000
	// MaxSize is a limit for [term.Expand] that no claim within MaxParts is likely to meet.
	MaxSize = 20 * MaxParts
	// maxSteps bounds the rewriting of one side.
	maxSteps = 100
	// maxEarlier is the number of latest claims that may be cited, which keeps the time linear in the claims.
	maxEarlier = 64
	// matchWork bounds the parts that are compared in one attempt to match.
	matchWork = 20000
)

var (
	// ErrNotFound says that the two sides do not meet. It refutes nothing.
	ErrNotFound = errors.New("no calculation was found")
	// ErrTooLarge says that the search stopped at [MaxParts].
	ErrTooLarge = fmt.Errorf("a calculation would have terms of more than %d parallel parts", MaxParts)
)

// A Prover finds calculations for the claims of one model, whose terms must come
// from one [term.Resolver] and be expanded.
type Prover struct {
	keys    *term.Keys
	earlier []*law.Law
	// cited and table hold the sides of laws that are worth looking for.
	cited, table []*pattern
	// anywhere stands for the source of a server whose source does not matter.
	anywhere *term.Name
	// patterns holds both sides of the laws that [Prover.Citing] has been given.
	patterns map[*law.Law][2]*pattern
	// thorough says that a calculation is all that counts, so that slow searches pay.
	thorough bool

	// Budget stops a search by a panic, as [budget.Budget.Poll] does.
	Budget *budget.Budget
	// Lacks tells the laws of the table that may not be cited.
	Lacks func(*law.Law) bool
}

// New returns a prover that knows no claim yet.
func New(b *budget.Budget) *Prover {
	p := &Prover{Budget: b, keys: term.NewKeys(), anywhere: &term.Name{}, patterns: map[*law.Law][2]*pattern{}}
	p.Lacks = func(*law.Law) bool { return false }
	for _, l := range law.Table {
		if l.Standing != law.Own && l.NonEmpty == nil && l != law.Sidetrack {
			p.table = append(p.table, p.newPattern(l, false))
		}
	}
	return p
}

// Assume lets later calculations cite a claim that is known to hold.
func (p *Prover) Assume(name string, left, right *term.Term, weak bool) *law.Law {
	l := &law.Law{Name: name, Standing: law.Earlier, Weak: weak, Left: left, Right: right}
	if p.earlier = append(p.earlier, l); len(p.earlier) > maxEarlier {
		p.earlier, p.cited = p.earlier[1:], p.cited[min(2, len(p.cited)):]
	}
	return l
}

// Citing returns a prover that cites the given facts of a theory in place of claims,
// and prefers the later ones. It tries first to leave the sides in the author's shape.
func (p *Prover) Citing(stated []*law.Law) *Prover {
	q := *p
	q.earlier, q.cited, q.thorough = stated, nil, true
	for _, l := range stated {
		sides := p.sides(l)
		q.cited = append(q.cited, sides[:]...)
	}
	return &q
}

// Prove returns a calculation from left to right that package law has checked.
// Runs of steps below a ν are lemmas without it, and so are their phases.
func (p *Prover) Prove(left, right *term.Term, weak bool) (*law.Calculation, error) {
	// A claim gets its patterns only now, since there may never be a search that could cite it.
	for _, l := range p.earlier[len(p.cited)/2:] {
		p.cited = append(p.cited, p.newPattern(l, false), p.newPattern(l, true))
	}
	c, err := p.search(left, right, weak)
	// A search that was cut short must not pass for one that found nothing.
	if p.Budget.Poll(); err != nil {
		return nil, err
	}
	if !c.InPlace {
		c.Steps = p.arrange(c.Steps, weak)
	}
	if err := c.Check(left, right, weak, p.earlier); err != nil {
		return nil, fmt.Errorf("a calculation fails its check, which is a fault of thornx: %w", err)
	}
	return c, nil
}

func (p *Prover) search(left, right *term.Term, weak bool) (*law.Calculation, error) {
	l, r := p.newSide(left, weak), p.newSide(right, weak)
	if l.tooLarge || r.tooLarge {
		return nil, ErrTooLarge
	}
	if p.thorough {
		if c := p.inPlace(left, right, weak); c != nil {
			return c, nil
		}
	}
	if u, ok := p.instanceOf(left, right, weak); ok {
		return &law.Calculation{Weak: weak, Left: left, Right: right, Steps: []law.Step{{Uses: []law.Use{u}}}}, nil
	}
	if c := join(l, r); c != nil {
		return c, nil
	}
	if c := p.oneStep(l, r); c != nil {
		return c, nil
	}
	for _, plan := range plans {
		l, r := l.fork(), r.fork()
		l.rewrite(plan)
		r.rewrite(plan)
		if c := join(l, r); c != nil {
			return c, nil
		}
		if l.tooLarge || r.tooLarge {
			return nil, ErrTooLarge
		}
	}
	if p.thorough {
		if c := p.fewSteps(l, r); c != nil {
			return c, nil
		}
	}
	return nil, ErrNotFound
}

// A rule rewrites a side, and reports whether it did.
type rule func(*side) bool

var normalising = []rule{
	(*side).dropDead, (*side).bypassRelays, (*side).untangle, (*side).focus, (*side).feedHubs,
	(*side).moveToHubs, (*side).collapseLossy, (*side).moveDuploss, (*side).collapse, (*side).prune,
	(*side).bypassDelays,
}

// plans are tried in turn. The short ones leave alone what both sides have in
// common, and a citation may lead away from the normal form.
var plans = [][]rule{
	{(*side).cite}, {(*side).cite, (*side).bypassRelays}, append([]rule{(*side).cite}, normalising...), normalising,
}

// rewrite applies the first rule that does something, until none does.
func (d *side) rewrite(rules []rule) {
	for changed := true; changed; {
		changed = slices.ContainsFunc(rules, func(r rule) bool { d.Budget.Poll(); return r(d) })
	}
}

// join returns the shortest calculation that goes down one side and up the other, or nil.
func join(l, r *side) *law.Calculation {
	for steps := range len(l.soups) + len(r.soups) - 1 {
		for i := max(0, steps-len(r.steps)); i <= min(steps, len(l.steps)); i++ {
			names, ok := l.alike(r.soups[steps-i], l.soups[i])
			if !ok {
				continue
			}
			c := &law.Calculation{Weak: l.weak, Left: l.start, Right: names.term(r.start), Steps: slices.Clone(l.steps[:i])}
			for _, s := range slices.Backward(r.steps[:steps-i]) {
				c.Steps = append(c.Steps, names.reversed(s))
			}
			return c
		}
	}
	return nil
}
