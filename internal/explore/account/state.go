package account

import (
	"maps"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/quote"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/space"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// Sides lists the sides by their numbers.
var Sides = [2]Side{Left, Right}

// Spell returns an action as the model would write it.
func Spell(u *calculus.Universe, a calculus.Action) Action {
	switch a.Direction {
	case calculus.Out:
		return Action{Sending, u.Text(a.Channel), u.Text(a.Value)}
	case calculus.In:
		return Action{Receiving, u.Text(a.Channel), u.Text(a.Value)}
	default:
		return Action{}
	}
}

// A StateQuoter writes the states of one system as terms.
type StateQuoter struct {
	U      *calculus.Universe
	Net    *reduce.Net
	Quoter *quote.Quoter
	// Fixed holds the servers of a net, and private the channels that they use.
	Fixed   []model.Term
	private map[calculus.Name]bool
	// Hidden has the private channels that molecules hold as constants.
	Hidden []calculus.Name
}

// SystemQuoter returns the quoter for the states of a system, or nil if there is none.
func SystemQuoter(s *system.System) *StateQuoter {
	if s == nil {
		return nil
	} else if s.Net != nil {
		return NewStateQuoter(s.U, s.Net)
	}
	hidden := slices.Sorted(maps.Values(s.Hidden))
	return &StateQuoter{U: s.U, Quoter: quote.New(s.U, hidden), Hidden: hidden}
}

// NewStateQuoter returns the quoter for the markings of a net or, if that is nil, for molecules.
func NewStateQuoter(u *calculus.Universe, n *reduce.Net) *StateQuoter {
	if n == nil {
		return &StateQuoter{U: u, Quoter: quote.New(u, nil)}
	}
	s := &StateQuoter{U: u, Net: n, Quoter: quote.New(u, n.Private), private: map[calculus.Name]bool{}, Hidden: n.Private}
	var parts []*calculus.Part
	for _, server := range n.Servers {
		parts = append(parts, server.Part)
		for _, name := range server.Constants {
			s.private[name] = true
		}
	}
	s.Fixed = flatten(s.Quoter.Parts(parts))
	return s
}

func flatten(t model.Term) []model.Term {
	switch t := t.(type) {
	case *model.Stop:
		return nil
	case *model.Parallel:
		return t.Parts
	default:
		return []model.Term{t}
	}
}

// Pending spells the tokens alone.
func (s *StateQuoter) Pending(tokens multiset.Multiset) model.Term {
	if s.Net == nil {
		return s.Quoter.Process(tokens)
	}
	var parts []*calculus.Part
	for _, p := range tokens.Elements() {
		parts = append(parts, s.Net.Places[p].Atom.Part)
	}
	return s.Quoter.Parts(parts)
}

// Term spells the whole process that has the tokens.
func (s *StateQuoter) Term(tokens multiset.Multiset) model.Term {
	if s.Net == nil && s.Hidden == nil {
		return s.Pending(tokens)
	}
	held := map[calculus.Name]bool{}
	for _, e := range tokens {
		for _, name := range s.constants(e.ID) {
			held[name] = true
		}
	}
	var private []model.Name
	pending := s.Pending(tokens)
	for _, name := range s.Hidden {
		if (held[name] || s.private[name]) && !s.Quoter.Folds(name) {
			private = append(private, model.N(s.U.Text(name)))
		}
	}
	return quote.Restrict(private, model.Par(append(flatten(pending), s.Fixed...)...))
}

func (s *StateQuoter) constants(token int32) []calculus.Name {
	if s.Net == nil {
		return s.U.Molecule(token).Constants
	}
	return s.Net.Places[token].Atom.Constants
}

// Move spells a move to a target.
func (s *StateQuoter) Move(r *calculus.Rule, target model.Term) Move {
	return Move{Action: Spell(s.U, r.Action), Receiver: s.Quoter.Receiver(r), Target: target}
}

// Truths says which predicates hold of the names.
func Truths(u *calculus.Universe, names []calculus.Name) (all []space.Truth) {
	for _, n := range names {
		for _, predicate := range u.Predicates() {
			if u.Info(n).Decided {
				all = append(all, space.Truth{Predicate: predicate, Value: u.Text(n), Holds: u.Holds(predicate, n)})
			}
		}
	}
	return all
}
