package certificate

import (
	"context"
	"errors"
	"iter"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/net"
	"thornx/lts"
)

// A StateSpace holds every state and move of the two sides of a goal. The left
// side starts in state 0, and its states come before Right.
type StateSpace struct {
	*lts.LTS
	Right lts.State
}

// ErrNotFinite says that a goal has too many states, needs more values, or has an active variable.
var ErrNotFinite = errors.New("the sides are not finite within the limits")

// StateSpace lists the states breadth first, up to a limit. The observer never
// stops. It offers each name that it knows and one that is new, and remembers
// those that it has used. It forgets values, but never channels, where one is enough (see [Goal.Forwarding]).
func (g *Goal) StateSpace(ctx context.Context, unnamed, limit int) (*StateSpace, error) {
	if g.finite != nil {
		return g.finite, nil
	}
	names := g.Names()
	e := &enumeration{
		u: g.U, forgets: g.Forwarding(), limit: limit, first: newView(g.U, names),
		lts: &lts.LTS{Labels: []string{"tau"}}, labels: map[calculus.Action]lts.Label{{}: lts.Tau},
	}
	space := &StateSpace{LTS: e.lts}
	var nets []*net.Net
	if !g.U.HasData() {
		nets = g.Nets(unnamed)
	}
	for side, b := range g.Blocks {
		var s system = molecular{g.U, b}
		if nets != nil {
			s = newGround(nets[side], g.Values(unnamed))
		}
		space.Right = lts.State(e.lts.States)
		if err := e.add(ctx, s); err != nil {
			return nil, err
		}
	}
	g.finite = space
	return space, nil
}

// A view is what the observer knows. It depends on the trace alone.
type view struct {
	*calculus.Knowledge
	names []calculus.Name
	next  map[calculus.Name]*view
}

func newView(u *calculus.Universe, names []calculus.Name) *view {
	v := &view{u.Knowing(names), names, map[calculus.Name]*view{}}
	for _, n := range names {
		v.next[n] = v
	}
	return v
}

func (v *view) learn(u *calculus.Universe, n calculus.Name) *view {
	if v.next[n] == nil {
		v.next[n] = newView(u, append(slices.Clip(v.names), n))
	}
	return v.next[n]
}

type enumeration struct {
	u       *calculus.Universe
	forgets bool
	limit   int
	first   *view
	lts     *lts.LTS
	labels  map[calculus.Action]lts.Label
}

// movesPerState bounds the memory of a state space with many moves.
const movesPerState = 32

func (e *enumeration) add(ctx context.Context, s system) error {
	type state struct {
		view   *view
		tokens string
	}
	var queue []state
	index := map[state]lts.State{}
	number := func(v *view, tokens multiset.Multiset) lts.State {
		key := state{v, tokens.Key()}
		if _, ok := index[key]; !ok {
			index[key], queue = lts.State(e.lts.States), append(queue, key)
			e.lts.States++
		}
		return index[key]
	}
	for number(e.first, s.start()); len(queue) > 0; queue = queue[1:] {
		at, tokens := queue[0], multiset.Decode(nil, []byte(queue[0].tokens))
		for r, known := range s.moves(tokens, at.view) {
			if !known || e.lts.States > e.limit || e.u.Full() || len(e.lts.Transitions) > max(movesPerState*e.limit, 1<<24) {
				return ErrNotFinite
			}
			v := at.view
			for _, n := range e.u.Leaves(r.Action.Value) {
				if r.Action.Direction != calculus.Silent && (!e.forgets || e.u.Info(n).Level != 0) {
					v = v.learn(e.u, n)
				}
			}
			e.lts.Transitions = append(e.lts.Transitions, lts.Transition{From: index[at], Label: e.label(r.Action), To: number(v, s.after(tokens, r))})
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (e *enumeration) label(a calculus.Action) lts.Label {
	if _, ok := e.labels[a]; !ok {
		e.labels[a], e.lts.Labels = lts.Label(len(e.lts.Labels)), append(e.lts.Labels, e.u.Label(a))
	}
	return e.labels[a]
}

// A system is a process as a multiset of molecules or, which is quicker, as a net.
type system interface {
	start() multiset.Multiset
	// moves yields every move with true, or else false because some are not known.
	moves(multiset.Multiset, *view) iter.Seq2[*calculus.Rule, bool]
	after(multiset.Multiset, *calculus.Rule) multiset.Multiset
}

type molecular struct {
	u     *calculus.Universe
	block calculus.Block
}

func (m molecular) start() multiset.Multiset { return m.u.Process(m.block) }

func (m molecular) after(p multiset.Multiset, r *calculus.Rule) multiset.Multiset {
	return m.u.After(p, r)
}

func (m molecular) moves(p multiset.Multiset, v *view) iter.Seq2[*calculus.Rule, bool] {
	return func(yield func(*calculus.Rule, bool) bool) {
		sampled := func(a calculus.Atom) bool {
			return a.Shape.Receives() && m.u.Visible(a.Shape.Names[0]) && !m.u.Complete(m.u.Carries(a.Shape.Names[0]))
		}
		if slices.ContainsFunc(p, func(e multiset.Entry) bool {
			return m.u.Molecule(e.ID).Opaque || m.u.HasData() && slices.ContainsFunc(m.u.Molecule(e.ID).Atoms, sampled)
		}) {
			yield(nil, false)
			return
		}
		for r := range m.u.Moves(p, v) {
			if !yield(r, true) {
				return
			}
		}
	}
}

type ground struct {
	net    *net.Net
	values []calculus.Name
	// inputs has the rules that need no token, and byPlace the others by their first need.
	inputs  []*calculus.Rule
	byPlace [][]*calculus.Rule
}

func newGround(n *net.Net, values []calculus.Name) *ground {
	g := &ground{net: n, values: values, byPlace: make([][]*calculus.Rule, len(n.Places))}
	for i := range n.Rules {
		if r := &n.Rules[i]; len(r.Needs) == 0 {
			g.inputs = append(g.inputs, r)
		} else {
			g.byPlace[r.Needs[0].ID] = append(g.byPlace[r.Needs[0].ID], r)
		}
	}
	return g
}

func (g *ground) start() multiset.Multiset { return g.net.Start }

func (g *ground) after(m multiset.Multiset, r *calculus.Rule) multiset.Multiset {
	return g.net.After(m, r)
}

func (g *ground) moves(m multiset.Multiset, v *view) iter.Seq2[*calculus.Rule, bool] {
	return func(yield func(*calculus.Rule, bool) bool) {
		offers := v.Inputs(0)
		grounded := !slices.ContainsFunc(offers, func(n calculus.Name) bool { return !slices.Contains(g.values, n) })
		rules := slices.Clone(g.inputs)
		for _, e := range m {
			rules = append(rules, g.byPlace[e.ID]...)
		}
		for _, r := range rules {
			input := r.Action.Direction == calculus.In
			if input && !slices.Contains(offers, r.Action.Value) || slices.ContainsFunc(r.Needs, func(a calculus.Arc) bool { return m.Count(a.ID) == 0 }) {
				continue
			}
			if !yield(r, grounded || !input) {
				return
			}
		}
	}
}
