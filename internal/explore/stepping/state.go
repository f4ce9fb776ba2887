// Package stepping follows a process move by move in the true semantics, and tells which
// packets and receivers each move takes and makes. Package verify wraps it in public types.
package stepping

import (
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/account"
	"thornx/internal/explore/space"
	"thornx/internal/explore/system"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/model"
)

// A State is a process on its way. It never changes, and also stands for the move that led to it.
type State struct {
	*Run
	At system.State
	// Before is the state from which Rule led here, or nil. That move of its scene is met.
	Before *State
	Rule   *calculus.Rule
	met    *meeting
	// given, unless nil, is the scene of a state that stands for one of another run.
	given *scene
}

// A Run holds what the states of one term share.
type Run struct {
	Problem *space.Problem
	Stepper *system.Stepper
	Quoter  *account.StateQuoter
	// block is the term as it was expanded, and first its scene.
	block calculus.Block
	first *scene
	// recursions has the receiver of each channel of a recursion.
	recursions map[calculus.Name]*calculus.Part
	blinded    map[*calculus.Shape]*calculus.Shape
}

// Start returns the first state of a term of p, which is that of a system with no reductions or caps.
func Start(p *space.Problem, term int, s *system.System) *State {
	r := &Run{Problem: p, Stepper: system.NewStepper(s.Unobserved()), Quoter: account.SystemQuoter(s), block: p.Blocks[term]}
	r.recursions, r.blinded = map[calculus.Name]*calculus.Part{}, map[*calculus.Shape]*calculus.Shape{}
	return &State{Run: r, At: system.State{View: system.View{Left: system.Unbounded}, Tokens: s.Start}}
}

// Next lists the moves of s, and reports whether there were too many to list all.
func (s *State) Next() (moves []*State, cut bool) {
	cut = s.Stepper.Successors(s.At, func(next *system.Successor) { moves = append(moves, s.by(next.Rule, next.State)) })
	return moves, cut
}

func (s *State) by(r *calculus.Rule, to system.State) *State {
	at := system.State{View: system.View{Left: system.Unbounded, Met: to.Met}, Tokens: slices.Clone(to.Tokens)}
	return &State{Run: s.Run, At: at, Before: s, Rule: r}
}

// Along makes the moves of a story.
func (s *State) Along(moves []witness.Move) (path []*State) {
	for _, m := range moves {
		s = s.by(m.Rule, m.Target)
		path = append(path, s)
	}
	return path
}

// Fire makes the moves by some rules, each of which is enabled in turn.
func (s *State) Fire(rules []*calculus.Rule) (path []*State) {
	for _, r := range rules {
		from := s
		s.Stepper.Successors(s.At, func(next *system.Successor) {
			if next.Rule == r {
				s = from.by(r, next.State)
			}
		})
		path = append(path, s)
	}
	return path
}

// Follows reports whether s is a move from t, or from a state that is the same.
func (s *State) Follows(t *State) bool {
	from := s.Before
	return from != nil && from.Run == t.Run && from.At.Tokens.Equal(t.At.Tokens) && slices.Equal(from.At.Met, t.At.Met)
}

// Packet returns the packet that entered, left or was passed on in the move to s.
func (s *State) Packet() *model.Send {
	switch q, r := s.Quoter, s.Rule; {
	case r.Action.Direction != calculus.Silent:
		return q.Quoter.Send(q.U.Sender(r.Action.Channel, r.Action.Value))
	case q.Net != nil:
		return q.Quoter.Send(q.Net.Places[r.Needs[0].ID].Atom.Part)
	default:
		return q.Quoter.Packet(r)
	}
}

// System returns the system that starts in s.
func (s *State) System() *system.System {
	from := *s.Stepper.System
	if from.Start = s.At.Tokens; from.Net != nil {
		n := *from.Net
		n.Start, from.Net = from.Start, &n
	}
	return &from
}

// Goal returns the claim that two states are related, in a universe of its own. That of the states then stays small.
func Goal(b *budget.Budget, left, right *State) *certificate.Goal {
	opened := []calculus.Block{left.opened(), right.opened()}
	u := left.Problem.U.Fork()
	u.Budget = b
	return &certificate.Goal{U: u, Blocks: []calculus.Block{restricted(u, opened[0]), restricted(u, opened[1])}, Relation: left.Problem.Relation}
}

// opened returns the parts of the state, and its private channels, which need not be binders.
func (s *State) opened() (b calculus.Block) {
	n := s.Quoter.Net
	if n == nil {
		b = s.Problem.U.Block(s.At.Tokens)
		b.Private = append(b.Private, s.Quoter.Hidden...)
		return b
	}
	for _, server := range n.Servers {
		b.Parts = append(b.Parts, server.Part)
	}
	for _, place := range s.At.Tokens.Elements() {
		b.Parts = append(b.Parts, n.Places[place].Atom.Part)
	}
	b.Private = n.Private
	return b
}

func (s *State) normalForm() multiset.Multiset { return s.settled(restricted(s.Problem.U, s.opened())) }

// restricted returns a copy of a block with a new binder for each private channel.
func restricted(u *calculus.Universe, opened calculus.Block) (b calculus.Block) {
	s := u.Copier()
	for _, name := range opened.Private {
		u.Restrict(s, &b, name, name)
	}
	s.Block(&b, calculus.Block{Parts: opened.Parts})
	return b
}

// settled returns the normal form of b without any of the atoms that can never
// move. Each pass of the kernel drops only those that it sees at once.
func (r *Run) settled(b calculus.Block) multiset.Multiset {
	u := r.Problem.U
	for {
		p := u.Process(b)
		if u.Atoms(p) == len(b.Parts) {
			return p
		}
		b = u.Block(p)
	}
}
