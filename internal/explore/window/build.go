package window

import (
	"cmp"
	"context"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/account"
	"thornx/internal/explore/space"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
	"thornx/model"
)

// Build returns a window on each system. If there are none, it takes those of the problem.
func Build(ctx context.Context, p *space.Problem, systems []*system.System, opts Options) (windows []*Window, err error) {
	values := p.Sendable(opts.Values, stategraph.EnoughValues(p, min(opts.Depth, 2)))
	if systems == nil {
		systems = system.Of(p, values, system.Unbounded)
	}
	// Each state of a window holds its whole term.
	if p.Size > largeProblem {
		opts.States, opts.Fit = min(opts.States, 3), false
	}
	pick := func(opts Options) []*builder {
		var builders []*builder
		for side, s := range systems {
			f := newBuilder(s, values, opts)
			f.follow(opts.Story, side)
			f.explore(ctx)
			f.join(ctx)
			builders = append(builders, f)
		}
		return builders
	}
	if opts.Fit {
		opts = fit(opts, pick)
	}
	builders := pick(opts)
	for _, f := range builders {
		f.spell(p)
		windows = append(windows, f.window)
	}
	if opts.Classes && len(builders) == 2 && ctx.Err() == nil {
		err = classify(ctx, builders)
	}
	return windows, cmp.Or(err, ctx.Err())
}

// fit returns the most generous bounds under which no side runs out of states
// or has over twice as many edges. It gives up where that would show next to nothing.
func fit(opts Options, pick func(Options) []*builder) Options {
	overflows := func(builders []*builder) bool {
		return slices.ContainsFunc(builders, func(f *builder) bool { return f.overflowed || f.joined() > 2*f.opts.States })
	}
	whole := opts
	whole.States, whole.Depth, whole.Inputs = 2*opts.States, 2*opts.States, -1
	if !overflows(pick(whole)) {
		return whole
	}
	for opts.Inputs > 1 && overflows(pick(opts)) {
		opts.Inputs--
	}
	for lower := opts; lower.Depth > 0; lower.Depth-- {
		if builders := pick(lower); !overflows(builders) {
			if slices.ContainsFunc(builders, func(f *builder) bool { return 3*len(f.places) > opts.States }) {
				return lower
			}
			break
		}
	}
	return opts
}

// A builder builds a window. Its states are bare multisets: it has no observer to remember.
type builder struct {
	stepper *system.Stepper
	values  []calculus.Name
	opts    Options
	window  *Window
	places  []node
	index   map[string]lts.State
	labels  map[account.Action]lts.Label
	edges   map[lts.Transition]bool
	// overflowed says that a state within the other bounds found no room.
	overflowed bool
}

type node struct {
	tokens        multiset.Multiset
	depth, inputs int
}

func newBuilder(s *system.System, values []calculus.Name, opts Options) *builder {
	free := s.Unobserved()
	free.Observer.Values = values
	f := &builder{
		stepper: system.NewStepper(free), values: values, opts: opts,
		window: &Window{LTS: &lts.LTS{Labels: []string{"tau"}}, Actions: []account.Action{{}}},
		index:  map[string]lts.State{}, labels: map[account.Action]lts.Label{{}: lts.Tau}, edges: map[lts.Transition]bool{},
	}
	// A state with this much to do is cut in any figure.
	f.stepper.FanWork = 500_000
	f.add(node{tokens: s.Start})
	return f
}

func (f *builder) add(state node) lts.State {
	s, ok := f.index[state.tokens.Key()]
	if !ok {
		s, state.tokens = lts.State(len(f.places)), slices.Clone(state.tokens)
		f.index[state.tokens.Key()], f.places = s, append(f.places, state)
		f.window.States = append(f.window.States, State{Class: -1})
		f.window.LTS.States++
	}
	return s
}

func (f *builder) connect(from lts.State, a calculus.Action, to lts.State) lts.Transition {
	w, spelt := f.window, account.Spell(f.stepper.U, a)
	if _, ok := f.labels[spelt]; !ok {
		f.labels[spelt] = lts.Label(len(w.Actions))
		w.Actions, w.LTS.Labels = append(w.Actions, spelt), append(w.LTS.Labels, spelt.Label())
		for _, n := range f.stepper.U.Leaves(a.Value) {
			if info := f.stepper.U.Info(n); info.Class == calculus.Met && !slices.Contains(w.Fresh, info.Text) {
				w.Fresh = append(w.Fresh, info.Text)
			}
		}
		for _, truth := range account.Truths(f.stepper.U, f.stepper.U.Leaves(a.Value)) {
			if spelt.Kind != account.Silent && !slices.Contains(w.Truths, truth) {
				w.Truths = append(w.Truths, truth)
			}
		}
	}
	t := lts.Transition{From: from, Label: f.labels[spelt], To: to}
	if !f.edges[t] {
		f.edges[t], w.LTS.Transitions = true, append(w.LTS.Transitions, t)
	}
	return t
}

func (at node) after(a calculus.Action, tokens multiset.Multiset) node {
	if a.Direction == calculus.In {
		at.inputs++
	}
	return node{tokens, at.depth + 1, at.inputs}
}

// follow adds the moves of one side in a story.
func (f *builder) follow(story []witness.Turn, side int) {
	at := lts.State(0)
	for _, turn := range story {
		moves := turn.Reply
		if turn.Side == side {
			moves = turn.Path
		}
		for _, m := range moves {
			next := f.add(f.places[at].after(m.Rule.Action, m.Target.Tokens))
			f.window.Path, at = append(f.window.Path, f.connect(at, m.Rule.Action, next)), next
		}
	}
}

// A forgetful environment knows the channels of the model and of the state, and sends fixed values.
type forgetful struct {
	*calculus.Knowledge
	u      *calculus.Universe
	values []calculus.Name
}

func (e forgetful) Offers(channel calculus.Name) []calculus.Name {
	if !e.u.Visible(channel) {
		return nil
	}
	return e.u.Values(e.u.Carries(channel), func(sort int, earlier []calculus.Name) []calculus.Name {
		if sort == 0 {
			return e.values
		}
		return e.Leaves(sort, earlier)
	})
}

// moves yields the moves of a state, and reports whether there were too many to yield all.
func (f *builder) moves(from multiset.Multiset, yield func(calculus.Action, multiset.Multiset)) (more bool) {
	u := f.stepper.U
	if f.stepper.Net == nil {
		env := forgetful{u.Knowing(f.stepper.Observer.Channels, from), u, f.values}
		limit := u.Budget.Work() + f.stepper.FanWork
		for r := range u.Moves(from, env) {
			if limit -= len(from); u.Budget.Work() > limit || u.Full() {
				return true
			}
			if r.Action.Direction == calculus.Silent || u.Visible(r.Action.Channel) {
				yield(r.Action, u.After(from, r))
			}
		}
		return false
	}
	return f.stepper.Successors(system.State{View: system.View{Left: system.Unbounded}, Tokens: from}, func(next *system.Successor) {
		unsent := func(n calculus.Name) bool { return !slices.Contains(f.values, n) }
		if a := next.Rule.Action; a.Direction != calculus.In || !slices.ContainsFunc(u.Leaves(a.Value), unsent) {
			yield(a, next.Tokens)
		}
	})
}

func (f *builder) hides(a calculus.Action) bool {
	return a.Direction == calculus.In && len(f.opts.Channels) > 0 && !slices.Contains(f.opts.Channels, f.stepper.U.Text(a.Channel))
}

// explore picks the states breadth first.
func (f *builder) explore(ctx context.Context) {
	for s := 0; s < len(f.places) && !f.overflowed && ctx.Err() == nil; s++ {
		f.moves(f.places[s].tokens, func(a calculus.Action, tokens multiset.Multiset) {
			next := f.places[s].after(a, tokens)
			if f.hides(a) || next.depth > f.opts.Depth || (f.opts.Inputs >= 0 && next.inputs > f.opts.Inputs) {
				return
			}
			if len(f.places) < f.opts.States {
				f.add(next)
			} else if _, ok := f.index[tokens.Key()]; !ok {
				f.overflowed = true
			}
		})
	}
}

// join adds the transitions between the states, and marks those that have others.
func (f *builder) join(ctx context.Context) {
	for s := 0; s < len(f.places) && ctx.Err() == nil; s++ {
		more := f.moves(f.places[s].tokens, func(a calculus.Action, tokens multiset.Multiset) {
			if to, ok := f.index[tokens.Key()]; ok && !f.hides(a) {
				f.connect(lts.State(s), a, to)
			} else {
				f.window.States[s].Cut = true
			}
		})
		f.window.States[s].Cut = f.window.States[s].Cut || more
	}
}

// joined counts the pairs of distinct states that a transition joins.
func (f *builder) joined() int {
	pairs := map[[2]lts.State]bool{}
	for t := range f.edges {
		if t.From != t.To {
			pairs[[2]lts.State{t.From, t.To}] = true
		}
	}
	return len(pairs)
}

func (f *builder) spell(p *space.Problem) {
	w, s := f.window, account.SystemQuoter(f.stepper.System)
	w.Instance, w.Fixed = p.Instance.Equations(), model.Par(s.Fixed...)
	var shared multiset.Multiset
	if s.Net == nil {
		// Molecules that outlast every move shown, and hold a server, are the network.
		shared = f.places[0].tokens.Filter(func(id int32) bool {
			return slices.ContainsFunc(p.U.Molecule(id).Atoms, func(a calculus.Atom) bool { return a.Shape.Kind == calculus.Server })
		})
		for _, state := range f.places {
			shared = shared.Meet(state.tokens)
		}
		w.Fixed = s.Pending(shared)
	}
	for i, state := range f.places {
		w.States[i].Term, w.States[i].Pending = s.Term(state.tokens), s.Pending(state.tokens.Minus(shared))
	}
	if s.Hidden != nil {
		w.Private = p.U.Texts(slices.DeleteFunc(slices.Clone(s.Hidden), s.Quoter.Folds))
	}
}
