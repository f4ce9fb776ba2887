package game

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/reduced"
	"thornx/model"
)

// An automaton is a formula in negation normal form, with each path as the
// automaton of Thompson (CACM 11, 1968) less its empty moves.
type automaton struct {
	board  *board
	system reduced.System
	places []place
	known  map[signed]int32
	// values are those that the formula names, and channels counts the met ones up to the last that it names.
	values   []calculus.Name
	channels int
}

type signed struct {
	formula model.Formula
	holds   bool
}

// A place is a connective, or a state of a modality.
type place struct {
	// silent says that silent moves stay at the place.
	universal, silent bool
	// safety says that no place from here on is the prover's.
	safety bool
	// exits lead on with no move. So does inner, within a modality that is being built.
	exits, inner []int32
	steps        []step
	// In a state that stands for many markings, the prover may need to know which tokens are there. So where
	// it takes over, it is offered the place cases: it may go on at once, or by way of a place that splits.
	// There the refuter picks one of [reduced.System.Cases], which together stand for the same markings.
	cases                int32
	splits, visibleFirst bool
	// reached says that a play can be here, and not just pass by an empty move.
	reached bool
	// starts is the formula that starts here, if one does.
	starts signed
}

// The places that end a play.
const (
	truth int32 = iota
	falsity
)

type step struct {
	test test
	to   int32
}

// A test passes the visible actions that fit one of its patterns or, if negated, none. A silent test passes τ.
type test struct {
	silent, negated bool
	actions         []actionPattern
}

type actionPattern struct {
	input          bool
	channel, value pattern
	// closed is the one message that fits, but for the sorts of its met channels, or negative.
	closed calculus.Name
}

// A pattern is a value in which nil fits anything, and a met channel fits those with its number.
type pattern struct {
	head *calculus.Expr
	args []pattern
	// tail says that the last argument is the rest of a list.
	tail bool
}

func newAutomaton(b *board, s reduced.System) *automaton {
	return &automaton{board: b, system: s, places: []place{{universal: true, safety: true}, {safety: true}}, known: map[signed]int32{}}
}

func (m *automaton) add(p place) int32 {
	m.places = append(m.places, p)
	return int32(len(m.places) - 1)
}

func constant(b bool) int32 {
	if b {
		return truth
	}
	return falsity
}

// compile returns the place at which the prover shows that f holds, or that it does not.
func (m *automaton) compile(f model.Formula, holds bool) (at int32, err error) {
	if at, ok := m.known[signed{f, holds}]; ok {
		return at, nil
	}
	switch f := model.Unabbreviated(f).(type) {
	case *model.Truth:
		at = constant(f.Value == holds)
	case *model.Negation:
		at, err = m.compile(f.Body, !holds)
	case *model.Conjunction:
		at, err = m.connective(f.Parts, holds, holds)
	case *model.Disjunction:
		at, err = m.connective(f.Parts, holds, !holds)
	case *model.Box:
		at, err = m.modality(f.Path, f.Body, holds, holds)
	case *model.Diamond:
		at, err = m.modality(f.Path, f.Body, holds, !holds)
	default:
		err = fmt.Errorf("a formula has a %T", f)
	}
	m.known[signed{f, holds}], m.places[at].starts = at, signed{f, holds}
	if p := m.places[at]; at != falsity && !p.universal && p.cases == 0 {
		split := func(visibleFirst bool) int32 {
			return m.add(place{universal: true, splits: true, visibleFirst: visibleFirst, exits: []int32{at}})
		}
		cases := m.add(place{exits: []int32{at, split(false), split(true)}})
		m.places[at].cases = cases
	}
	return at, err
}

func (m *automaton) connective(parts []model.Formula, holds, universal bool) (int32, error) {
	p := place{universal: universal, safety: universal}
	for _, part := range parts {
		at, err := m.compile(part, holds)
		if err != nil {
			return 0, err
		}
		p.exits, p.safety = append(p.exits, at), p.safety && m.places[at].safety
	}
	return m.add(p), nil
}

func (m *automaton) modality(path model.Path, body model.Formula, holds, universal bool) (int32, error) {
	exit, err := m.compile(body, holds)
	// A path to an exit that settles nothing need not be followed.
	idle := constant(universal)
	if err != nil || exit == idle {
		return idle, err
	}
	like := place{universal: universal, silent: m.board.weak, safety: universal && m.places[exit].safety}
	first := m.add(like)
	m.places[first].exits = []int32{exit}
	start, err := m.path(path, first, like)
	if err != nil {
		return 0, err
	}
	raw := slices.Clone(m.places[first:])
	for i := range raw {
		p := like
		for closure, k := []int32{first + int32(i)}, 0; k < len(closure); k++ {
			m.board.u.Budget.Poll()
			at := raw[closure[k]-first]
			p.exits, p.steps = append(p.exits, at.exits...), append(p.steps, at.steps...)
			for _, next := range at.inner {
				if !slices.Contains(closure, next) {
					closure = append(closure, next)
				}
			}
		}
		m.places[first+int32(i)] = p
	}
	// Each place is idle until it is seen to lead to the exit, which may settle the play at once.
	image := slices.Repeat([]int32{idle}, len(raw))
	for changed := true; changed; {
		changed = false
		for i, p := range m.places[first:] {
			if image[i] == idle && (len(p.exits) > 0 || slices.ContainsFunc(p.steps, func(s step) bool { return image[s.to-first] != idle })) {
				if image[i], changed = first+int32(i), true; len(p.exits) > 0 && exit == constant(!universal) {
					image[i] = exit
				}
			}
		}
	}
	for i := range raw {
		p := &m.places[first+int32(i)]
		for k := range p.steps {
			p.steps[k].to = image[p.steps[k].to-first]
		}
		p.steps = slices.DeleteFunc(p.steps, func(s step) bool { return s.to == idle })
	}
	for _, p := range m.places[first:] {
		for _, s := range p.steps {
			m.places[s.to].reached = true
		}
	}
	m.places[image[start-first]].reached = true
	return image[start-first], nil
}

// path returns the place from which a path leads to next.
func (m *automaton) path(path model.Path, next int32, like place) (at int32, err error) {
	p := like
	switch path := path.(type) {
	case *model.Action:
		p.steps = []step{{to: next}}
		if err = m.action(&p.steps[0].test, path); err == nil && !m.possible(p.steps[0].test.actions[0]) {
			p.steps = nil
		}
	case *model.AnyAction:
		p.steps = []step{{test{negated: true}, next}}
		for _, a := range path.Except {
			err = errors.Join(err, m.action(&p.steps[0].test, a))
		}
	case *model.Sequence:
		if len(path.Parts) == 0 && !m.board.weak {
			p.steps = []step{{test{silent: true}, next}}
			break
		}
		for i := len(path.Parts) - 1; i >= 0 && err == nil; i-- {
			next, err = m.path(path.Parts[i], next, like)
		}
		return next, err
	case *model.Alternative:
		for _, part := range path.Parts {
			first, partErr := m.path(part, next, like)
			p.inner, err = append(p.inner, first), errors.Join(err, partErr)
		}
	case *model.Repetition:
		at = m.add(p)
		first, err := m.path(path.Body, at, like)
		m.places[at].inner = []int32{next, first}
		return at, err
	default:
		err = fmt.Errorf("a path has a %T", path)
	}
	return m.add(p), err
}

// outputs lists the channels of the outputs that the steps name, or returns nil if one that passes others leads elsewhere.
func (m *automaton) outputs() []pattern {
	channels := []pattern{}
	for at, p := range m.places {
		for _, s := range p.steps {
			if s.test.negated && int(s.to) != at && p.reached {
				return nil
			}
			for _, a := range s.test.actions {
				if !a.input {
					channels = append(channels, a.channel)
				}
			}
		}
	}
	return channels
}

// possible reports whether the text of the process has a sender or receiver that may do the action.
func (m *automaton) possible(a actionPattern) bool {
	if a.input {
		return m.system.May(calculus.In, a.channel.head.Name)
	}
	return m.system.May(calculus.Out, a.channel.head.Name)
}

func (m *automaton) action(t *test, a *model.Action) error {
	channel := m.name(a.Channel)
	value, closed, err := m.pattern(a.Value)
	t.actions = append(t.actions, actionPattern{a.Input, pattern{head: m.board.u.Value(channel)}, value, closed})
	return err
}

// name returns what a name of the formula stands for. A met channel may have any sort.
func (m *automaton) name(name model.Name) calculus.Name {
	u, text := m.board.u, name.Text
	n, found := u.Named(text)
	for _, own := range m.board.names {
		if u.Text(own) == text {
			n, found = own, true
		}
	}
	if count, err := strconv.Atoi(strings.TrimLeft(text, "vf")); !found && err == nil && count > 0 && count <= 1<<16 {
		if number := slices.Index(u.Series(text[:1], count), text); number >= 0 && text[0] == 'v' {
			n, found = u.Generic(number, 0), true
		} else if number >= 0 && text[0] == 'f' {
			n, found, m.channels = u.Generic(number, 1), true, max(m.channels, number+1)
		}
	}
	if !found {
		n = u.FreeName(text, 0)
		u.Decide(n, u.Combinations()[0])
	}
	if u.Info(n).Level == 0 && !slices.Contains(m.values, n) {
		m.values = append(m.values, n)
	}
	return n
}

// HasWildcard reports whether the value of an action is left open anywhere.
func HasWildcard(e model.Expr) bool {
	name, ok := e.(model.Name)
	return ok && name.Text == model.Wildcard || slices.ContainsFunc(model.Subexpressions(e), HasWildcard)
}

func (m *automaton) pattern(e model.Expr) (p pattern, closed calculus.Name, err error) {
	u := m.board.u
	if !HasWildcard(e) {
		if closed, err = u.Evaluate(e, m.name); err != nil {
			return p, -1, err
		}
		return exactly(u.Value(closed)), closed, nil
	}
	switch e := e.(type) {
	case model.Name:
		return p, -1, nil
	case *model.Tuple:
		p.head = &calculus.Expr{Op: calculus.Tuple}
	case *model.Construct:
		p.head = &calculus.Expr{Op: calculus.Constructor, Symbol: e.Name.Text}
	case *model.ListExpr:
		p.head, p.tail = &calculus.Expr{Op: calculus.List}, e.Tail != nil
	default:
		return p, -1, fmt.Errorf("a %T holds a wildcard", e)
	}
	for _, part := range model.Subexpressions(e) {
		arg, _, argErr := m.pattern(part)
		p.args, err = append(p.args, arg), errors.Join(err, argErr)
	}
	return p, -1, err
}

func exactly(value *calculus.Expr) pattern {
	p := pattern{head: value}
	for _, arg := range value.Args {
		p.args = append(p.args, exactly(arg))
	}
	return p
}

func (t *test) passes(u *calculus.Universe, a calculus.Action) bool {
	if t.silent || a.Direction == calculus.Silent {
		return t.silent && a.Direction == calculus.Silent
	}
	return t.negated != slices.ContainsFunc(t.actions, func(p actionPattern) bool {
		return p.input == (a.Direction == calculus.In) && p.channel.fitsName(u, a.Channel) && (p.value.head == nil || p.value.fits(u, u.Value(a.Value)))
	})
}

func (p pattern) fitsName(u *calculus.Universe, n calculus.Name) bool {
	want, have := u.Info(p.head.Name), u.Info(n)
	return p.head.Name == n || want.Class == calculus.Met && have.Class == calculus.Met && want.Number == have.Number
}

func (p pattern) fits(u *calculus.Universe, value *calculus.Expr) bool {
	if p.head == nil {
		return true
	}
	if p.head.Op != value.Op || p.head.Number != value.Number || p.head.Symbol != value.Symbol {
		return false
	}
	args := value.Args
	if heads := len(p.args) - 1; p.tail && len(args) >= heads {
		args = append(args[:heads:heads], &calculus.Expr{Op: calculus.List, Args: args[heads:]})
	}
	if value.Op == calculus.Leaf {
		return p.fitsName(u, value.Name)
	}
	return slices.EqualFunc(p.args, args, func(p pattern, e *calculus.Expr) bool { return p.fits(u, e) })
}
