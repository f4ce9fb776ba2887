// Package semilinear searches for bisimulations that consist of finitely many
// pairs of control states, the bases, beside any number of small pairs, the periods.
//
// It explores the two sides together, as Karp and Miller explore one net ("Parallel
// program schemata", JCSS 3, 1969): where the targets of a move and its answer
// cover an earlier base, what is over can pile up, and becomes a period. Answers
// are guessed from the actions that each side can reach silently. When a guess
// proves wrong, the search remembers the pair that failed and starts again.
package semilinear

import (
	"context"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/model"
)

// Prover searches for a [certificate.Semilinear].
type Prover struct{}

// mostParts is the size of the largest goal that is tried. Each step handles all its receivers.
const mostParts = 5000

// Prove implements [prove.Prover].
func (Prover) Prove(ctx context.Context, t prove.Task) prove.Attempt {
	if t.Size > mostParts {
		return prove.Attempt{}
	}
	budget := &prove.Budget{Ctx: ctx, Limit: t.Effort.Scale(100_000, 3_000_000)}
	binders := slices.Concat(t.Blocks[0].Private, t.Blocks[1].Private)
	attempt, escapes := search(t, budget, binders)
	if escapes {
		// A channel that stays inside its molecule may be sent out.
		attempt, _ = search(t, budget, slices.DeleteFunc(binders, func(n calculus.Name) bool {
			return t.Has(func(p *calculus.Part) bool { return p.Kind == calculus.Sender && p.Names[1] == n })
		}))
	}
	return attempt
}

// A searcher has what outlasts a round.
type searcher struct {
	*graph
	goal     *certificate.Goal
	patterns *patterns
	lessons
	// looksAhead says that pairs are judged by their barbs after one action too, and judged keeps the results.
	looksAhead bool
	judged     map[[2]*node]bool

	escapes  bool
	obstacle *prove.Obstacle
}

// The lessons of earlier rounds only grow, so no round repeats another.
type lessons struct {
	// failed has the pairs with a move that found no answer.
	failed map[*pattern]bool
	// barred has the periods that failed beside a base.
	barred map[placement]bool
	// expected has the periods that reached a base only after its answers were chosen, and did not suit them.
	expected map[*pattern][]period
	// heirs has the periods that answers have put in the place of one, and
	// transient those that an answer has left nothing of.
	heirs     map[*pattern][]*pattern
	transient map[*pattern]bool
}

func noLessons() lessons {
	return lessons{map[*pattern]bool{}, map[placement]bool{}, map[*pattern][]period{}, map[*pattern][]*pattern{}, map[*pattern]bool{}}
}

// A period is a pattern, with the pattern of its guard or nil.
type period struct{ own, guard *pattern }

type placement struct {
	base *pattern
	period
}

// search opens the given restrictions, and also reports whether one of their channels is sent out.
func search(t prove.Task, budget *prove.Budget, binders []calculus.Name) (attempt prove.Attempt, escapes bool) {
	hidden := t.U.PrivateFor(binders)
	frame, err := certificate.NewFrame(t.Goal, hidden, nil)
	if err != nil {
		return prove.Attempt{}, false
	}
	s := &searcher{
		graph: newGraph(t, frame, budget), goal: t.Goal, patterns: newPatterns(frame, budget),
		lessons: noLessons(), judged: map[[2]*node]bool{},
	}
	for !s.spent() && !s.escapes {
		r := newRound(s, hidden)
		if !r.begin() {
			break
		}
		if r.close() {
			return prove.Attempt{Certificate: r.certificate()}, false
		}
		if s.obstacle != nil && !s.looksAhead {
			// Barbs alone have misled the search, and what it learnt may be wrong.
			s.looksAhead, s.lessons = true, noLessons()
		}
	}
	return prove.Attempt{Spent: s.Spent() || s.cut, Obstacle: s.obstacle}, s.escapes
}

// blame keeps the first move that found no answer. Later ones mostly follow from it.
func (s *searcher) blame(at certificate.Position, side int, challenge *calculus.Rule) {
	if s.obstacle != nil {
		return
	}
	s.obstacle = &prove.Obstacle{Side: side, Action: challenge.Action}
	for i, p := range at.Pair {
		s.obstacle.Pair[i] = s.quote(p)
	}
}

// quote spells a process with its hidden channels restricted again.
func (s *searcher) quote(p multiset.Multiset) model.Term {
	u := s.frame.U
	var hidden []calculus.Name
	for _, e := range p {
		hidden = append(hidden, u.Molecule(e.ID).Constants...)
	}
	slices.Sort(hidden)
	hidden = slices.DeleteFunc(slices.Compact(hidden), func(n calculus.Name) bool { return !s.frame.Hides(n) })
	binders := make([]model.Name, len(hidden))
	for i, n := range hidden {
		binders[i] = model.N(u.Text(n))
	}
	return calculus.Restrict(binders, u.NewQuoter(hidden).Process(p))
}
