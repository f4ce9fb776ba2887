package verify

import (
	"maps"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/quote"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/space"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/calculus"
	"thornx/model"
)

var sides = [2]Side{Left, Right}

func action(u *calculus.Universe, a calculus.Action) Action {
	switch a.Direction {
	case calculus.Out:
		return Action{Sending, u.Text(a.Channel), u.Text(a.Value)}
	case calculus.In:
		return Action{Receiving, u.Text(a.Channel), u.Text(a.Value)}
	default:
		return Action{}
	}
}

// A stateQuoter writes the states of one system as terms.
type stateQuoter struct {
	u      *calculus.Universe
	net    *reduce.Net
	quoter *quote.Quoter
	// fixed holds the servers of a net, and private the channels that they use.
	fixed   []model.Term
	private map[calculus.Name]bool
	// hidden has the private channels that molecules hold as constants.
	hidden []calculus.Name
}

// systemQuoter returns the quoter for the states of a system, or nil if there is none.
func systemQuoter(s *space.System) *stateQuoter {
	if s == nil {
		return nil
	} else if s.Net != nil {
		return newStateQuoter(s.U, s.Net)
	}
	hidden := slices.Sorted(maps.Values(s.Hidden))
	return &stateQuoter{u: s.U, quoter: quote.New(s.U, hidden), hidden: hidden}
}

func newStateQuoter(u *calculus.Universe, n *reduce.Net) *stateQuoter {
	if n == nil {
		return &stateQuoter{u: u, quoter: quote.New(u, nil)}
	}
	s := &stateQuoter{u: u, net: n, quoter: quote.New(u, n.Private), private: map[calculus.Name]bool{}, hidden: n.Private}
	var parts []*calculus.Part
	for _, server := range n.Servers {
		parts = append(parts, server.Part)
		for _, name := range server.Constants {
			s.private[name] = true
		}
	}
	s.fixed = flatten(s.quoter.Parts(parts))
	return s
}

func flatten(t model.Term) []model.Term {
	switch t := t.(type) {
	case *model.Stop:
		return nil
	case *model.Parallel:
		return t.Parts
	}
	return []model.Term{t}
}

// pending spells the tokens alone.
func (s *stateQuoter) pending(tokens multiset.Multiset) model.Term {
	if s.net == nil {
		return s.quoter.Process(tokens)
	}
	var parts []*calculus.Part
	for _, p := range tokens.Elements() {
		parts = append(parts, s.net.Places[p].Atom.Part)
	}
	return s.quoter.Parts(parts)
}

// term spells the whole process that has the tokens.
func (s *stateQuoter) term(tokens multiset.Multiset) model.Term {
	if s.net == nil && s.hidden == nil {
		return s.pending(tokens)
	}
	held := map[calculus.Name]bool{}
	for _, e := range tokens {
		for _, name := range s.constants(e.ID) {
			held[name] = true
		}
	}
	var private []model.Name
	pending := s.pending(tokens)
	for _, name := range s.hidden {
		if (held[name] || s.private[name]) && !s.quoter.Folds(name) {
			private = append(private, model.N(s.u.Text(name)))
		}
	}
	return quote.Restrict(private, model.Par(append(flatten(pending), s.fixed...)...))
}

func (s *stateQuoter) constants(token int32) []calculus.Name {
	if s.net == nil {
		return s.u.Molecule(token).Constants
	}
	return s.net.Places[token].Atom.Constants
}

func (s *stateQuoter) move(r *calculus.Rule, target model.Term) Move {
	return Move{Action: action(s.u, r.Action), Receiver: s.quoter.Receiver(r), Target: target}
}

// storyParts bounds the parts in all terms of a story, which ends early past it.
const storyParts = 1_000_000

// tell puts a witness into the terms of the model.
func tell(p *space.Problem, found *witness.Witness) *Witness {
	w := &Witness{Side: sides[found.Side], Formula: found.Formula, found: found, problem: p}
	if labels, ok := found.Formula.Trace(); ok {
		for _, label := range labels {
			w.Trace = append(w.Trace, action(p.U, found.Actions[label]))
		}
	}
	var values []calculus.Name
	for _, a := range found.Actions {
		if a.Direction != calculus.Silent {
			values = append(values, p.U.Leaves(a.Value)...)
		}
	}
	slices.Sort(values)
	w.Truths = truths(p.U, slices.Compact(values))
	quoters := [2]*stateQuoter{systemQuoter(found.Systems[0]), systemQuoter(found.Systems[1])}
	budget := storyParts
	moves := func(side int, path []witness.Move) (moves []Move) {
		for _, m := range path {
			budget -= m.Target.Tokens.Size() + len(quoters[side].fixed)
			moves = append(moves, quoters[side].move(m.Rule, quoters[side].term(m.Target.Tokens)))
		}
		return moves
	}
	for i, t := range found.Story {
		if budget < 0 {
			found.Story = found.Story[:i]
			break
		}
		w.Story = append(w.Story, Turn{
			Side: sides[t.Side], Action: action(p.U, t.Action),
			Path: moves(t.Side, t.Path), Reply: moves(1-t.Side, t.Reply), Stuck: t.Stuck,
		})
	}
	return w
}

func truths(u *calculus.Universe, names []calculus.Name) (all []Truth) {
	for _, n := range names {
		for _, predicate := range u.Predicates() {
			if u.Info(n).Decided {
				all = append(all, Truth{Predicate: predicate, Value: u.Text(n), Holds: u.Holds(predicate, n)})
			}
		}
	}
	return all
}

// Action returns the action that a label of the witness's formula stands for.
func (w *Witness) Action(label string) Action { return action(w.problem.U, w.found.Actions[label]) }
