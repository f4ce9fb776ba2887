// Package weak searches for the ways to answer an action: silent moves, the action,
// and silent moves again. Its callers say what a state is, and which paths to extend first.
package weak

import (
	"iter"
	"slices"

	"thornx/internal/kernel/calculus"
)

// An Edge is some moves in a row.
type Edge[S any] struct {
	Rules []*calculus.Rule
	To    S
}

// A Path is some edges in a row, the last first.
type Path[S any] struct {
	Edge[S]
	Before *Path[S]
	// Answers says that the path has made the action, or need make none. Length counts its moves.
	Answers bool
	Length  int
}

// Then returns the path with one more edge, which is silent.
func (p *Path[S]) Then(e Edge[S]) *Path[S] { return &Path[S]{e, p, p.Answers, p.Length + len(e.Rules)} }

// Steps lists the moves of the path.
func (p *Path[S]) Steps() []*calculus.Rule {
	steps := slices.Grow([]*calculus.Rule(nil), p.Length)[:p.Length]
	for ; p != nil; p = p.Before {
		copy(steps[p.Length-len(p.Rules):], p.Rules)
	}
	return steps
}

// A Search keeps one path to each state before the action, and one after it.
type Search[S any, K comparable] struct {
	// Paths lists those that were found, in order. The first is empty.
	Paths []*Path[S]

	action calculus.Action
	weak   bool
	key    func(S) K
	seen   map[visit[K]]bool
}

type visit[K comparable] struct {
	state   K
	answers bool
}

// New starts a search from a state. Unless it is weak, an answer is one move. States with one key are the same.
func New[S any, K comparable](from S, action calculus.Action, weak bool, key func(S) K) *Search[S, K] {
	s := &Search[S, K]{action: action, weak: weak, key: key, seen: map[visit[K]]bool{}}
	s.Add(&Path[S]{Edge: Edge[S]{To: from}, Answers: weak && action.Direction == calculus.Silent})
	return s
}

// Allows reports whether an answer may go on from p with an action.
func (s *Search[S, K]) Allows(p *Path[S], a calculus.Action) bool {
	return !p.Answers && a == s.action || s.weak && a.Direction == calculus.Silent
}

// Extend returns p with an edge whose action the search allows, or nil if that leads to nothing new.
func (s *Search[S, K]) Extend(p *Path[S], e Edge[S]) *Path[S] {
	answers := p.Answers || e.Rules[0].Action == s.action
	if s.seen[visit[K]{s.key(e.To), answers}] {
		return nil
	}
	return &Path[S]{e, p, answers, p.Length + len(e.Rules)}
}

// Add keeps a path, and reports whether it is the first to its state.
func (s *Search[S, K]) Add(p *Path[S]) bool {
	at := visit[K]{s.key(p.To), p.Answers}
	if s.seen[at] {
		return false
	}
	s.seen[at], s.Paths = true, append(s.Paths, p)
	return true
}

// BreadthFirst yields the paths in order, those that are added meanwhile included.
func (s *Search[S, K]) BreadthFirst() iter.Seq[*Path[S]] {
	return func(yield func(*Path[S]) bool) {
		for i := 0; i < len(s.Paths) && yield(s.Paths[i]); {
			i++
		}
	}
}
