package game

import (
	"errors"
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/reduced"
	"thornx/model"
)

// formulas is the model-checking game of propositional dynamic logic (Fischer and Ladner,
// JCSS 18, 1979). A position is a state at a place of the formula, whose phase it is.
//
// A state may stand for many markings. The prover then has the moves that all of them
// have, and the refuter those that any may have (Larsen and Thomsen, LICS 1988), so a win holds of
// each. A cycle of places lies within one modality, and so is the refuter's or the prover's alone.
type formulas struct {
	*naming
	*automaton
	side   int
	system reduced.System
	first  int32
	// heeded has the channels of the outputs that the formula names. It is nil if others matter too.
	heeded []pattern
	// only, unless negative, is the one combination of predicates of which the prover may send unnamed values.
	only int
	// observers has one for each sight and list of known names.
	observers map[[2]int32]*observer
	moves     []reduced.Move
}

// The prover's silent runs from a state that stands for many: see [reduced.System.Drained] and [reduced.System.Flushed].
const (
	draining = -1 - iota
	flushing
)

// Formula returns the arena in which the prover shows that a formula holds of one side, or that it does
// not. On a strong board, modalities allow no silent moves, and the empty sequence is one silent move.
func (b *board) Formula(side int, f model.Formula, holds bool) (Arena, error) {
	return b.formula(side, f, holds, -1)
}

// ForAllPredicates is [Board.Formula] for every way in which the predicates may hold of unnamed
// values. Some combination of them has infinitely many values, so there is an arena for
// each, in which the prover sends no others. The refuter sends all.
func (b *board) ForAllPredicates(side int, f model.Formula, holds bool) (arenas []Arena, err error) {
	for c := range b.u.Combinations() {
		a, err := b.formula(side, f, holds, c)
		if err != nil {
			return nil, err
		}
		if len(b.u.Predicates()) > 0 && slices.ContainsFunc(a.rules.(*formulas).values, func(n calculus.Name) bool { return reduced.IsGeneric(b.u, n) }) {
			return nil, ErrUnnamed
		}
		arenas = append(arenas, a)
	}
	return arenas, nil
}

// ErrUnnamed says that a formula cannot be shown for all predicates, as each unnamed value in it has some fixed ones.
var ErrUnnamed = errors.New("the formula names an unnamed value, of which the predicates may or may not hold")

func (b *board) formula(side int, f model.Formula, holds bool, only int) (Arena, error) {
	m := newAutomaton(b, b.systems[side])
	first, err := m.compile(f, holds)
	if err != nil {
		return Arena{}, err
	}
	rigid := slices.DeleteFunc(slices.Clone(m.values), func(n calculus.Name) bool { return !reduced.IsGeneric(b.u, n) })
	for number := range m.channels {
		rigid = append(rigid, b.u.Generic(number, 1))
	}
	return b.newArena(&formulas{
		naming: b.newNaming(rigid...), automaton: m, side: side, system: b.systems[side], first: first, heeded: m.outputs(), only: only, observers: map[[2]int32]*observer{},
	}), nil
}

// Witness returns the two arenas in which the prover shows that a formula holds of one side and not
// of the other. The sides are then not bisimilar (Hennessy and Milner, JACM 32, 1985).
// With inclusion, the left side then has a visible trace that the right lacks.
func (b *board) Witness(side int, f model.Formula, inclusion bool) (arenas [2]Arena, err error) {
	if inclusion && (side != 0 || !b.weak || !isTrace(f)) || side != 0 && side != 1 {
		return arenas, errors.New("the formula is no witness against this relation")
	}
	for i := 0; i < 2 && err == nil; i++ {
		arenas[i], err = b.Formula(i, f, i == side)
	}
	return arenas, err
}

func isTrace(f model.Formula) bool {
	if d, ok := f.(*model.Diamond); ok {
		return isTrace(d.Body)
	}
	t, ok := f.(*model.Truth)
	return ok && t.Value
}

func (a *arena) covers(wide, narrow Node) bool {
	g, ok := a.rules.(*formulas)
	if !ok || wide < Root || int(wide) >= len(a.nodes) {
		return false
	}
	w, n := a.nodes[wide], a.nodes[narrow]
	return n.phase >= 0 && w.phase == n.phase && w.extra == n.extra && g.system.Covers(w.states[0], n.states[0])
}

func (g *formulas) start() position { return g.enter(g.first, g.system.Start(), g.lists.number(nil)) }

func (g *formulas) universal(p position) bool { return g.places[p.phase].universal }

// enter returns a position. Its extra is the list of the met channels that the formula may name.
func (g *formulas) enter(place int32, state reduced.State, met int32) position {
	switch place {
	case truth:
		return won
	case falsity:
		return lost
	}
	if g.heeded != nil {
		state = g.system.Heeding(state, g.heeds)
	}
	state = g.system.Canonical(state)
	g.begin()
	g.noteState(g.side, state)
	return position{phase: place, states: [2]reduced.State{g.system.Rename(state, g.renaming())}, extra: met}
}

// heeds reports whether the formula names an output on a channel. Where each step that matches
// other outputs leads back to its own place, an outgoing packet on another channel decides nothing,
// since it can leave at any time or stay for ever. [automaton.outputs] tests that of the steps.
func (g *formulas) heeds(channel calculus.Name) bool {
	return slices.ContainsFunc(g.heeded, func(p pattern) bool { return p.fitsName(g.u, channel) })
}

// observer returns the one at a position. The formula cannot tell the values apart that it does
// not name. Unless the process compares them, one of them therefore stands for all: to replace them by
// that one maps the process's moves onto those of its image. The image is reduced only after that, so
// it does no harm that equal values make more moves confluent. [Arena.Check] tests that nothing was compared.
func (g *formulas) observer(p position, s sight) *observer {
	g.begin()
	g.noteState(g.side, p.states[0])
	known := slices.Concat(g.lists.lists[p.extra], g.held())
	if s != allValues {
		known = slices.DeleteFunc(known, func(n calculus.Name) bool { return g.u.Info(n).Level == 0 })
	}
	key := [2]int32{int32(s), g.lists.number(known)}
	o := g.observers[key]
	if o == nil {
		o = g.newObserver(s, known)
		o.always, o.alike = append([]calculus.Name{}, g.values...), s != allValues
		g.observers[key] = o
	}
	return o
}

// options lists just one, if that ends the play in favour of the one who moves.
func (g *formulas) options(to []Option, p position, s sight) []Option {
	to = g.allOptions(to, p, s)
	if i := slices.IndexFunc(to, func(o Option) bool { return o.detail == constant(!g.universal(p)) }); i >= 0 {
		return append(to[:0], to[i])
	}
	return to
}

func (g *formulas) allOptions(to []Option, p position, s sight) []Option {
	at, state := &g.places[p.phase], p.states[0]
	if at.splits {
		for _, c := range g.system.Cases(state, at.visibleFirst) {
			to = append(to, Option{Move: reduced.Move(c), detail: at.exits[0]})
		}
		return to
	}
	for _, exit := range at.exits {
		to = append(to, Option{detail: exit})
	}
	if len(at.steps) == 0 && !at.silent {
		return to
	}
	w := &watcher{observer: g.observer(p, s), steps: at.steps, numbers: g.channels > 0}
	if g.moves = g.moves[:0]; len(at.steps) > 0 {
		g.moves = g.system.Visible(g.moves, state, w)
	}
	if at.universal && (w.partial || g.system.Open(state)) {
		to = append(to, Option{detail: falsity})
	}
	sure := at.universal || g.system.Exact(state)
	for _, m := range g.system.Silent(g.moves, state) {
		if !sure && (!g.system.Must(state, m) || g.presumes(p, g.system.Action(m), w.known)) {
			continue
		}
		action := g.system.Action(m)
		if !at.universal && g.only >= 0 && action.Direction == calculus.In && slices.ContainsFunc(g.u.Leaves(action.Value), func(n calculus.Name) bool {
			return g.u.Info(n).Class == calculus.Unnamed && g.u.Info(n).Number%len(g.u.Combinations()) != g.only
		}) {
			continue
		}
		if at.silent && action.Direction == calculus.Silent {
			to = append(to, Option{Moves: true, Move: m, detail: p.phase})
		}
		for _, step := range at.steps {
			if step.test.passes(g.u, action) {
				to = append(to, Option{Moves: true, Move: m, detail: step.to})
			}
		}
	}
	if !sure && at.silent && len(at.exits) > 0 {
		to = append(to, Option{detail: draining})
		for _, m := range g.system.Silent(nil, state) {
			if g.system.Flushes(state, m) {
				to = append(to, Option{Move: m, detail: flushing})
			}
		}
	}
	return to
}

// presumes reports whether the prover, by an input, takes it for granted that the observer knows a met channel.
// In a state that stands for many markings, the token that holds the channel may be missing from some. There
// a new channel does as well, unless it would get a name that the formula uses, or its type has other bounds.
func (g *formulas) presumes(p position, a calculus.Action, known []calculus.Name) bool {
	return a.Direction == calculus.In && (len(g.lists.lists[p.extra]) < g.channels || g.u.MixesBounds(g.u.Carries(a.Channel))) &&
		slices.ContainsFunc(g.u.Leaves(a.Value), func(n calculus.Name) bool {
			return g.u.Info(n).Class == calculus.Met && g.u.Info(n).Number >= g.channels && slices.Contains(known, n)
		})
}

func (g *formulas) follow(p position, o Option) position {
	state, met := p.states[0], p.extra
	switch {
	case o.detail == draining:
		return g.enter(p.phase, g.system.Drained(state), met)
	case o.detail == flushing:
		return g.enter(p.phase, g.system.Flushed(state, o.Move), met)
	case g.places[p.phase].splits:
		return g.enter(o.detail, reduced.State(o.Move), met)
	case !o.Moves && g.universal(p) && g.places[o.detail].cases != 0 && !g.system.Exact(state):
		return g.enter(g.places[o.detail].cases, state, met)
	case !o.Moves || o.detail == truth || o.detail == falsity:
		return g.enter(o.detail, state, met)
	}
	if a := g.system.Action(o.Move); g.channels > 0 && a.Direction != calculus.Silent {
		known := g.lists.lists[met]
		for _, n := range g.u.Leaves(a.Value) {
			if info := g.u.Info(n); info.Class == calculus.Met && info.Number < g.channels && !slices.Contains(known, n) {
				known = append(slices.Clip(known), n)
			}
		}
		met = g.lists.number(known)
	}
	return g.enter(o.detail, g.system.After(state, o.Move), met)
}
