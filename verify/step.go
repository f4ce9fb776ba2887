package verify

import (
	"context"
	"errors"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/explore/account"
	"thornx/internal/explore/assign"
	"thornx/internal/explore/space"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/stepping"
	"thornx/internal/explore/system"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// A State is a process on its way, in the true semantics: with no depth, cap or
// reduction. States never change. Those of one start share their storage, and
// that of the witness they came from, so use them from one goroutine at a time.
type State struct {
	at *stepping.State
	// calls has the copies that pieces point to, so that one call has one address in a whole run.
	calls map[*calculus.Call]*Call
}

// StartOptions choose what the observer of a [State] may send, and the instance
// of any variables. The fields are as in [WindowOptions].
type StartOptions struct {
	Values     int
	Assignment *Assignment
	Witness    *Witness
}

// StartProcess returns the first state of a term.
func StartProcess(ctx context.Context, m *model.Model, term model.Term, opts StartOptions) (_ *State, err error) {
	b := budget.New(ctx)
	defer b.End(&err)
	family, err := space.NewFamily(b, m, false, term)
	if err != nil {
		return nil, err
	}
	if w := opts.Witness; w != nil && len(w.problem.Blocks) != 1 {
		opts.Witness = nil
	}
	states, err := start(family, opts)
	if err != nil {
		return nil, err
	}
	return states[0], ctx.Err()
}

// StartStep returns the first states of the sides of a step, which agree on the names of actions.
// For a property, right is nil.
func StartStep(ctx context.Context, m *model.Model, step model.Step, opts StartOptions) (left, right *State, err error) {
	b := budget.New(ctx)
	defer b.End(&err)
	family, err := space.StepFamily(b, m, step)
	if err != nil {
		return nil, nil, err
	}
	states, err := start(family, opts)
	if err != nil {
		return nil, nil, err
	}
	return states[0], append(states, nil)[1], ctx.Err()
}

func start(family *space.Family, opts StartOptions) (states []*State, err error) {
	if err := (Bounds{Values: opts.Values}).Validate(); err != nil {
		return nil, err
	}
	var p *space.Problem
	var systems []*system.System
	if w := opts.Witness; w != nil {
		p, systems = w.problem, w.found.Systems[:]
		p.U.Budget = family.Budget()
	} else if p, err = assign.Chosen(family, opts.Assignment, nil); err != nil {
		return nil, err
	} else {
		systems = system.Of(p, p.Sendable(opts.Values, stategraph.EnoughValues(p, 2)), system.Unbounded)
	}
	return startAll(p, systems), nil
}

func startAll(p *space.Problem, systems []*system.System) (states []*State) {
	for i := range p.Blocks {
		states = append(states, &State{stepping.Start(p, i, systems[i]), map[*calculus.Call]*Call{}})
	}
	return states
}

// Term returns the process, up to the structural laws.
func (s *State) Term() model.Term { return s.at.Quoter.Term(s.at.At.Tokens) }

// Parts divides the process into ν private. (pending ∥ fixed), where fixed is the
// same in all states of one start. If the process is mobile, all of it is pending.
func (s *State) Parts() (private []string, pending, fixed model.Term) {
	q := s.at.Quoter
	if pending = q.Pending(s.at.At.Tokens); q.Hidden != nil {
		private = q.U.Texts(slices.DeleteFunc(slices.Clone(q.Hidden), q.Quoter.Folds))
	}
	return private, pending, model.Par(q.Fixed...)
}

// Instance returns the instance that runs, if the term has variables.
func (s *State) Instance() Instance { return s.at.Problem.Instance.Equations() }

// Truths says which predicates hold of the values that the observer may send.
func (s *State) Truths() []Truth {
	return account.Truths(s.at.Problem.U, s.at.Stepper.Observer.Values)
}

// A Transition is one move of a [State].
type Transition struct {
	Action Action

	to *State
}

// Transitions lists the moves of s, and reports whether there were too many to list all.
func (s *State) Transitions() (moves []Transition, cut bool) {
	next, cut := s.at.Next()
	return s.transitions(next), cut
}

// Receive lists the moves in which s receives a value on a free channel. Unlike
// [State.Transitions], it is not confined to the values that a check tries. The
// value must have the type that the channel carries, and its names are opaque values.
func (s *State) Receive(channel string, value model.Expr) (moves []Transition, err error) {
	next, err := s.at.Receive(channel, value)
	return s.transitions(next), err
}

// transitions returns those that lead to later states of the run.
func (s *State) transitions(targets []*stepping.State) []Transition {
	return each(targets, func(to *stepping.State) Transition {
		return Transition{action(to.Problem.U, to.Rule.Action), &State{to, s.calls}}
	})
}

// along returns the transitions that make the given moves from s, which is nil on the side that a property lacks.
func (s *State) along(moves []witness.Move) []Transition {
	if len(moves) == 0 {
		return []Transition{}
	}
	return s.transitions(s.at.Along(moves))
}

func (t Transition) leaves(s *State) bool { return t.to != nil && t.to.at.Follows(s.at) }

// Target returns the state after the move.
func (t Transition) Target() *State { return t.to }

// Receiver returns the receiver that takes a packet, as in a [Move], or nil for a sending.
func (t Transition) Receiver() model.Term { return t.to.at.Quoter.Quoter.Receiver(t.to.at.Rule) }

// Packet returns the packet that enters, leaves or is passed on.
func (t Transition) Packet() *model.Send { return t.to.at.Packet() }

// Replay returns the moves of each turn of the story, for states that
// [StartStep] gave for this witness: first those of its Path, then of its Reply.
func (w *Witness) Replay(left, right *State) (turns [][2][]Transition, err error) {
	at := [2]*State{left, right}
	for i, s := range at[:len(w.problem.Blocks)] {
		if s == nil || s.at.Problem != w.problem || !s.at.At.Tokens.Equal(w.found.Systems[i].Start) {
			return nil, errors.New("the states are not those in which the witness starts")
		}
	}
	for _, turn := range w.found.Story {
		moves := [2][]Transition{at[turn.Side].along(turn.Path), at[1-turn.Side].along(turn.Reply)}
		at[turn.Side], at[1-turn.Side] = end(at[turn.Side], moves[0]), end(at[1-turn.Side], moves[1])
		turns = append(turns, moves)
	}
	return turns, nil
}

// end returns the state to which a path from s leads.
func end(s *State, path []Transition) *State {
	if len(path) == 0 {
		return s
	}
	return path[len(path)-1].to
}
