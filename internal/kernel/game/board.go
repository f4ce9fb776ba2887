// Package game states claims about [reduced] systems as games, and checks winning strategies.
//
// In each [Arena] a prover, who is to show the claim, plays against a refuter. At a
// universal node the refuter picks the next node, and at any other the prover does.
// Whoever has no option loses. An endless play is the prover's if it goes on passing
// universal nodes. So a [Strategy] is some runs, which the check replays, and a set
// that is closed under the refuter's moves, which it confirms.
//
// There are three arenas: for bisimilarity and simulation (pairs.go), for the inclusion
// of traces (traces.go), and for formulas, be they properties or witnesses (formula.go).
// They are made as far as a search asks for them. A search gets numbers and copies alone,
// and handles with no field that it could read or assign.
package game

import (
	"encoding/binary"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/reduced"
)

// A Board holds the one or two processes on which games are played. It is for one goroutine.
//
// What is won on it holds for an observer that knows just the free channels of the board. One that knows a further
// channel does no more than with a new one, unless a formula names f1, f2, … or the channel's type has other bounds.
// So whoever carries a verdict to other terms must test that, and here a variable counts as holding such a channel.
type Board struct{ *board }

type board struct {
	u       *calculus.Universe
	weak    bool
	systems []reduced.System
	// names are those of the processes, with all free channels and the values that no unnamed one can stand for.
	// Some are generic, where the goal is a premise or a position.
	names, generic []calculus.Name
	// sight is what the comparisons so far call for, of which seen have been looked at.
	sight sight
	seen  int
	lists table[calculus.Name]
	// observers keeps those of [Board.Observer], by their list of known names.
	observers map[[2]int32]*observer
}

// NewBoard returns a board for closed blocks, in a universe that nobody else may change. It takes
// the rows of each block, if it has any, as [reduced.New] does.
func NewBoard(u *calculus.Universe, blocks []calculus.Block, weak bool, rows [][]reduced.Rows) Board {
	b := &board{u: u, weak: weak, names: u.Knowing(nil).Known(0), observers: map[[2]int32]*observer{}}
	// A formula may name a channel that the blocks lack, such as an argument that is never used.
	for _, text := range u.Spellings() {
		if n, free := u.Named(text); free && u.Info(n).Level != 0 {
			b.names = append(b.names, n)
		}
	}
	for i, block := range blocks {
		block.Walk(func(p *calculus.Part) {
			for _, n := range p.Names {
				if u.Visible(n) {
					b.names = append(b.names, n)
				}
			}
		})
		var groups []reduced.Rows
		if i < len(rows) {
			groups = rows[i]
		}
		b.systems = append(b.systems, reduced.New(u, block, weak, groups))
	}
	slices.Sort(b.names)
	b.names = slices.Compact(b.names)
	b.generic = slices.DeleteFunc(slices.Clone(b.names), func(n calculus.Name) bool { return !reduced.IsGeneric(u, n) })
	return Board{b}
}

// Weak reports whether silent moves go unobserved.
func (b *board) Weak() bool { return b.weak }

// System returns one of the processes.
func (b *board) System(side int) reduced.System { return b.systems[side] }

// Work returns the work that has been done, and stops the computation if its time or memory is up.
func (b *board) Work() int {
	b.u.Budget.Poll()
	return b.u.Budget.Work()
}

// Label spells an action.
func (b *board) Label(a calculus.Action) string { return b.u.Label(a) }

// Learn returns the generic names that an observer knows after an action, in order.
func (b *board) Learn(known []calculus.Name, a calculus.Action) []calculus.Name {
	if a.Direction == calculus.Silent {
		return known
	}
	for _, n := range b.u.Leaves(a.Value) {
		if reduced.IsGeneric(b.u, n) && !slices.Contains(known, n) && (a.Direction != calculus.In || b.u.Info(n).Level != 0 || !b.ignored(a.Channel)) {
			known = append(slices.Clip(known), n)
		}
	}
	return known
}

// ignored reports whether no process looks at what it receives on a channel.
func (b *board) ignored(channel calculus.Name) bool {
	return !slices.ContainsFunc(b.systems, func(s reduced.System) bool { return !s.Ignores(channel) })
}

// A table numbers lists of small integers.
type table[T ~int32] struct {
	lists [][]T
	index map[string]int32
	key   []byte
}

func (t *table[T]) number(list []T) int32 {
	t.key = t.key[:0]
	for _, x := range list {
		t.key = binary.AppendVarint(t.key, int64(x))
	}
	id, ok := t.index[string(t.key)]
	if !ok {
		if t.index == nil {
			t.index = map[string]int32{}
		}
		id, t.lists = int32(len(t.lists)), append(t.lists, slices.Clip(slices.Clone(list)))
		t.index[string(t.key)] = id
	}
	return id
}

func narrow(n int) int32 {
	if n != int(int32(n)) {
		budget.Stop(budget.ErrOverflow)
	}
	return int32(n)
}
