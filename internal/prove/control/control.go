// Package control searches for proofs by control and sums: bisimulations that consist of finitely many
// pairs of control states, the bases, beside any number of small pairs, the periods.
//
// It explores the two sides together, as Karp and Miller explore one net ("Parallel
// program schemata", JCSS 3, 1969): where the targets of a move and its answer
// cover an earlier base, what is over can pile up, and becomes a period. Answers
// are guessed from the actions that each side can reach silently. When a guess
// proves wrong, the search remembers the pair that failed and starts again.
package control

import (
	"cmp"
	"context"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/quote"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/model"
)

// Prover searches for a [certificate.Bisimulation] with control and sums.
type Prover struct{}

// The largest goal that is tried, since each step handles all its receivers, and the
// largest network that a quick search tries: most that sums leave open are false.
const (
	mostParts    = 5000
	quickNetwork = 100
)

// The work of a quick search on a network and on any other goal, and that of a thorough one.
const (
	networkWork  = 40_000
	quickWork    = 200_000
	thoroughWork = 3_000_000
)

// Prove implements [prove.Prover].
func (Prover) Prove(_ context.Context, t prove.Task) prove.Attempt {
	if t.Size > mostParts || t.Effort == prove.Quick && t.Size > quickNetwork && t.Stateless() || t.Compositional() != nil {
		return prove.Attempt{}
	}
	binders := slices.Concat(t.Blocks[0].Private, t.Blocks[1].Private)
	if cert := fromRest(t, binders); cert != nil {
		return prove.Attempt{Certificate: cert}
	}
	attempt, escapes := search(t, binders)
	if escapes {
		// A channel that stays inside its molecule may be sent out.
		attempt, _ = search(t, slices.DeleteFunc(binders, func(n calculus.Name) bool {
			return t.Has(func(p *calculus.Part) bool {
				return (p.Kind == calculus.Sender || p.Form != nil) && slices.Contains(p.Passed(), n)
			})
		}))
	}
	return attempt
}

// fromRest is for a goal that holds several unnamed values, as a state in the midst of
// a run does. It starts from the molecules that hold none, and then fits the others in.
func fromRest(t prove.Task, binders []calculus.Name) *certificate.Bisimulation {
	values := slices.DeleteFunc(t.Names(), func(n calculus.Name) bool { return t.U.Info(n).Class != calculus.Unnamed })
	if len(values) < 2 {
		return nil
	}
	s := newSearcher(t, binders, values)
	if s == nil {
		return nil
	}
	return s.rounds(quickWork)
}

// A searcher has what outlasts a round.
type searcher struct {
	*graph
	goal       *certificate.Goal
	hidden     []certificate.Hiding
	parameters []calculus.Name
	// patience is the work that is left after the first move with no answer.
	patience int
	patterns *patterns
	lessons
	// looksAhead says that pairs are judged by their barbs after one input too, and judged keeps the results.
	looksAhead bool
	judged     map[[2]*node]bool

	// pools says that the search keeps an invariant in the place of several bases.
	pools bool

	// grows says that something has piled up that no period holds.
	grows bool
	// escapes says that a hidden channel is sent out.
	escapes bool
	// obstacle is the first move that has no answer, and last the one at which the work ran out.
	obstacle, last *prove.Obstacle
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
	// invariant has the periods of which one is always there, in a search that pools.
	invariant []*pattern
}

func noLessons() lessons {
	return lessons{map[*pattern]bool{}, map[placement]bool{}, map[*pattern][]period{}, map[*pattern][]*pattern{}, map[*pattern]bool{}, nil}
}

// A period is a pattern, with the pattern of its guard or nil.
type period struct{ own, guard *pattern }

type placement struct {
	base *pattern
	period
}

// newSearcher opens the given restrictions, or returns nil if the goal has no frame.
func newSearcher(t prove.Task, binders, parameters []calculus.Name) *searcher {
	channels, share := t.U.PrivateFor(binders), t.U.Budget.Share(0)
	var hidden []certificate.Hiding
	for i, n := range slices.Concat(t.Blocks[0].Private, t.Blocks[1].Private) {
		if channel, ok := channels[n]; ok {
			hidden = append(hidden, certificate.Hiding{Restriction: i, Channel: channel})
		}
	}
	frame, err := certificate.NewFrame(t.Goal, hidden, parameters, nil)
	if err != nil {
		return nil
	}
	return &searcher{
		graph: newGraph(t, frame, share), goal: t.Goal, hidden: hidden, parameters: parameters, patience: t.Effort.Scale(quickWork, thoroughWork),
		patterns: newPatterns(frame, share), judged: map[[2]*node]bool{},
	}
}

// search also reports whether one of the hidden channels is sent out.
func search(t prove.Task, binders []calculus.Name) (attempt prove.Attempt, escapes bool) {
	s := newSearcher(t, binders, nil)
	if s == nil {
		return prove.Attempt{}, false
	}
	if t.Stateless() {
		// A network has no control states to explode, so its search is short or hopeless.
		return s.attempt(s.rounds(t.Effort.Scale(networkWork, thoroughWork))), s.escapes
	}
	cert, work := s.rounds(quickWork), s.patience
	// A search that has met nothing but a lack of work is likely to have a true claim, and gets more at once.
	if s.obstacle == nil && !s.grows && !s.swells {
		work = t.Effort.Scale(thoroughWork, 2*thoroughWork)
	}
	if cert == nil && s.unfinished() {
		trial := *s
		trial.pools, trial.obstacle = true, nil
		cert, s.cut = trial.rounds(work), true
	}
	if cert == nil && s.unfinished() && work > quickWork {
		s.cut = false
		cert = s.rounds(work)
	}
	return s.attempt(cert), s.escapes
}

func (s *searcher) unfinished() bool { return (s.Spent() || s.cut) && !s.hopeless() }

func (s *searcher) attempt(cert *certificate.Bisimulation) prove.Attempt {
	if cert != nil {
		return prove.Attempt{Certificate: cert}
	}
	return prove.Attempt{Spent: s.unfinished(), Obstacle: cmp.Or(s.obstacle, s.last)}
}

// rounds searches with so much work, and returns nil if no round closes.
func (s *searcher) rounds(work int) *certificate.Bisimulation {
	s.Work, s.Limit, s.lessons = 0, work, noLessons()
	s.forget()
	clear(s.judged)
	for !s.spent() && !s.escapes {
		r := newRound(s)
		if !r.begin() {
			break
		}
		if r.close() && r.fitStart() {
			return r.certificate()
		}
		if s.obstacle != nil && s.pools {
			break
		}
		if s.obstacle != nil && !s.looksAhead {
			// Barbs alone have misled the search, and what it learnt may be wrong.
			s.looksAhead, s.lessons = true, noLessons()
			s.Limit = min(s.Limit, s.Work+s.patience)
		}
	}
	return nil
}

// blame keeps the first move that found no answer. Later ones mostly follow from it.
func (s *searcher) blame(at certificate.Position, side int, challenge *calculus.Rule) {
	if s.obstacle != nil {
		return
	}
	o := &prove.Obstacle{Side: side, Action: challenge.Action}
	for i, p := range at.Pair {
		o.Pair[i] = s.quote(p)
	}
	if s.spent() {
		s.last = o
	} else {
		s.obstacle = o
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
	return quote.Restrict(binders, quote.New(u, hidden).Process(p))
}
