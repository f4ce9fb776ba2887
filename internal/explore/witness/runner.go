package witness

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/solve"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// A runner keeps a process beside its reduced state. For each reduced move it makes
// the real ones: with those that were confluent, and those that fetch from an endless supply.
type runner struct {
	Stage
	side    int
	system  reduced.System
	state   reduced.State
	process multiset.Multiset
	met     []calculus.Name
	// pumps are moves that the reduced state has made for ever. Behind has those that it has made and the process not yet.
	pumps  []*calculus.Rule
	behind []reduced.Shortcut
	moves  []Move
}

func newRunner(s Stage, side int, process multiset.Multiset, met []calculus.Name) *runner {
	r := &runner{Stage: s, side: side, system: s.Board.System(side), process: process, met: met}
	r.state, r.behind = r.system.Reduce(process)
	return r
}

func (r *runner) at() system.State {
	return system.State{View: system.View{Left: system.Unbounded, Met: r.met}, Tokens: r.process}
}

func (r *runner) rule(m reduced.Move) *calculus.Rule {
	r.system.Products(m)
	return r.Problem.U.Rule(r.system.Name(m))
}

// follow makes the moves that a solver has chosen from a node, up to a universal one or
// to the end of the first modality. The arena renames, so each move is found by where it leads.
func (r *runner) follow(s *solve.Solver, n game.Node, oneModality bool) (moves []Move, end game.Node, ok bool) {
	a := s.Arena
	r.moves = nil
	ok = r.catchUp()
	for ok && !a.Universal(n) {
		i, _ := s.Choice(n)
		o, next := a.Option(n, i), a.Successor(n, i)
		if !o.Moves && oneModality {
			break
		}
		if o.Moves {
			m, found := o.Move, a.State(n, 0) == r.state
			if !found {
				m, found = a.Like(n, i, r.state)
			}
			ok = found && r.move(m)
		}
		n = next
	}
	return r.moves, n, ok
}

func (r *runner) move(m reduced.Move) bool {
	r.state, r.behind = r.system.Run(r.state, m)
	rule, marking := r.rule(m), r.system.AppendMarking(nil, r.state)
	if !r.fetch(rule) {
		return false
	}
	// A packet that can be lost and duplicated stands for any number of its kind.
	packet := rule.Needs[0].ID
	abundant := r.system.Abundant(packet)
	stays := slices.ContainsFunc(marking, func(e reduced.Token) bool { return e.ID == packet })
	if abundant && stays && r.process.Count(packet) == 1 && rule.Put.Count(packet) == 0 {
		r.duplicate(packet)
	}
	r.fire(rule)
	for abundant && !stays && r.process.Count(packet) > 0 && rule.Action.Direction == calculus.Silent && r.process.Contains(rule.Taken()) && rule.Put.Count(packet) == 0 {
		r.fire(rule)
	}
	return r.catchUp()
}

func (r *runner) duplicate(packet int32) {
	u := r.Problem.U
	senders, _ := u.Ports(packet)
	for _, e := range r.process {
		if _, receivers := u.Ports(e.ID); u.Molecule(e.ID).Server && receivers[0].Channel == senders[0].Channel {
			if rule := u.Meet(senders[0].Site, receivers[0].Site); len(rule.Put) == 2 && rule.Put.Count(packet) > 1 {
				r.fire(rule)
				return
			}
		}
	}
}

func (r *runner) fire(rule *calculus.Rule) {
	r.process = r.Problem.U.After(r.process, rule)
	for _, n := range r.Board.Learn(nil, rule.Action) {
		if info := r.Problem.U.Info(n); info.Class == calculus.Met && info.Number == len(r.met) {
			r.met = append(slices.Clip(r.met), n)
		}
	}
	r.moves = append(r.moves, Move{Rule: rule, Target: r.at()})
}

// catchUp makes the confluent moves that the reduced state has made, but for those that never end.
func (r *runner) catchUp() bool {
	r.serve(false)
	for _, s := range r.behind {
		if rule := r.rule(s.Move); s.Forever {
			r.pumps = append(r.pumps, rule)
		} else if !r.fetch(rule) {
			return false
		} else {
			r.fire(rule)
			r.serve(false)
		}
	}
	r.behind = nil
	return true
}

// longestRun bounds the moves that are told of one run.
const longestRun = 100_000

// serve moves the served tokens that come to an end, until none is left, or else each of the others once.
func (r *runner) serve(endless bool) {
	for moved := true; moved && len(r.moves) < longestRun; moved = moved && !endless {
		moved = false
		for _, e := range r.process {
			m, served := r.system.Served(e.ID)
			if served && endless == slices.ContainsFunc(r.system.Products(m), func(t reduced.Token) bool {
				_, again := r.system.Served(t.ID)
				return again || t.Count == reduced.Omega
			}) && r.process.Contains(r.rule(m).Taken()) {
				r.fire(r.rule(m))
				moved = true
			}
		}
	}
}

// fetchRounds bounds the rounds of endless moves that are made for the sake of one move.
const fetchRounds = 300

// fetch makes endless moves until the process has the tokens that a rule needs.
func (r *runner) fetch(rule *calculus.Rule) bool {
	for range fetchRounds {
		if r.process.Contains(rule.Taken()) {
			return true
		}
		r.serve(true)
		for _, pump := range r.pumps {
			if r.process.Contains(pump.Taken()) && !r.process.Contains(rule.Taken()) {
				r.fire(pump)
			}
		}
		r.serve(false)
	}
	return false
}
