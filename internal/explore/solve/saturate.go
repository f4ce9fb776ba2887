package solve

import (
	"slices"

	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// Saturation forgets how many there are of each token that the moves of a place can ever make.
// Whatever the size of a network, one node so stands for all that it can silently become. Where
// that is too coarse, it keeps track of the packets that the formula names, and then of one more token.
type Saturation struct {
	System reduced.System
	// last has the tokens that were last saturated at a place, for the named packets that were there.
	last map[saturated][]reduced.Token
}

type saturated struct {
	phase int
	named uint64
}

// The offers, before those that keep one token.
const (
	blunt = iota
	careful
	afresh
	keeping
)

// Forget implements [Widener].
func (w *Saturation) Forget() { w.last = nil }

// Widen implements [Widener].
func (w *Saturation) Widen(s *Solver, n game.Node, number int) (game.Node, bool) {
	a := s.Arena
	if a.Phase(n) < 0 || s.at(s.at(n).parent).cover == n || !a.Moving(n) {
		return n, false
	}
	own, key := w.System.AppendMarking(nil, a.State(n, 0)), saturated{phase: a.Phase(n)}
	tracks := number != blunt && !a.Safety(n)
	var kept, others []reduced.Token
	for _, e := range own {
		switch {
		case e.Count <= 0:
		case tracks && a.Names(n, e.ID, false):
			kept, key.named = append(kept, reduced.Token{ID: e.ID, Count: 1}), 31*key.named+uint64(e.ID)
		default:
			others = append(others, reduced.Token{ID: e.ID, Count: 1})
		}
	}
	if a.Safety(n) {
		others = nil
	}
	if s.own += len(own); number >= keeping+len(others) && s.Guess(n) {
		// It comes from a node that was too wide, and is not worth a closer look.
		return game.Lost, false
	} else if number >= keeping+len(others) {
		return n, false
	} else if number >= keeping {
		kept = append(kept, others[number-keeping])
	}
	if tracks {
		key.named++
	}
	all := w.last[key]
	if number == afresh || all == nil || !below(own, all) {
		all = reach(s, w.System, n, func(m reduced.Move) bool {
			return !tracks || !slices.ContainsFunc(w.System.Products(m), func(e reduced.Token) bool {
				return count(own, e.ID) == reduced.Token{} && a.Names(n, e.ID, false)
			})
		})
		if all == nil {
			return n, false
		} else if w.last == nil {
			w.last = map[saturated][]reduced.Token{}
		}
		w.last[key] = all
	}
	state, err := w.System.Enter(slices.Concat(all, kept))
	if s.own += len(all); err != nil || !w.System.Covers(state, a.State(n, 0)) {
		return n, true
	}
	return a.At(n, state), state != a.State(n, 0) || number < afresh
}

// reach returns the tokens of a node and, in any number, those that the accepted moves of its place
// can make. It returns nil if the work runs out, as it does where data grows without end.
func reach(s *Solver, system reduced.System, n game.Node, accept func(reduced.Move) bool) (all []reduced.Token) {
	own, seen, tried := system.AppendMarking(nil, s.Arena.State(n, 0)), map[int32]bool{}, map[reduced.Move]bool{}
	for _, e := range own {
		if seen[e.ID] = true; e.Count != reduced.Omega {
			e = reduced.Token{ID: e.ID, More: true}
		}
		all = append(all, e)
	}
	try := func(m reduced.Move) {
		// One state can have more moves than there is work for, as each may make a larger molecule.
		if s.own++; tried[m] || s.spent() {
			return
		}
		if tried[m] = true; !accept(m) {
			return
		}
		for _, e := range system.Products(m) {
			if !seen[e.ID] {
				seen[e.ID], all = true, append(all, reduced.Token{ID: e.ID, More: true})
			}
		}
	}
	tryAll := func(tokens []reduced.Token) {
		tokens = slices.Clone(tokens)
		for i := range tokens {
			tokens[i] = reduced.Token{ID: tokens[i].ID, Count: 2}
		}
		state, _ := system.Enter(tokens)
		for _, m := range system.Silent(nil, state) {
			try(m)
		}
	}
	for done := 0; !s.spent(); {
		// Most moves need one token, so the new ones are tried alone before all together.
		if done < len(all) {
			fresh := all[done:]
			done = len(all)
			tryAll(fresh)
			continue
		}
		tryAll(all)
		state, _ := system.Enter(all)
		if at := s.Arena.At(n, state); done == len(all) {
			for i := range s.Arena.Degree(at) {
				if o := s.Arena.Option(at, i); o.Moves && s.Arena.Stays(at, i) {
					try(o.Move)
				}
			}
		}
		if done == len(all) && !s.spent() {
			return system.AppendMarking([]reduced.Token{}, state)
		}
	}
	return nil
}
