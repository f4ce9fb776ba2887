package laws

import (
	"slices"

	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// arguments has values for the variables of a law of the table, in alphabetical
// order within each kind.
type arguments struct {
	channels  []*term.Name
	value     *term.Name
	lists     []term.List
	processes []term.Abstraction
	// private, unless nil, is the channel that the left side restricts.
	private *term.Name
}

func channels(names ...*term.Name) arguments { return arguments{channels: names} }

func (a arguments) and(lists ...term.List) arguments {
	a.lists = lists
	return a
}

func (a arguments) hiding(private *term.Name) arguments {
	a.private = private
	return a
}

func items(names ...*term.Name) term.List { return term.List{Items: names} }

// use instantiates a law of the table, whose side conditions the caller has met.
func use(l *law.Law, args arguments) law.Use {
	free := term.Free(l.Left, l.Right)
	among := func(kind []*term.Name) []*term.Name { return without(kind, without(kind, free)) }
	with := term.Substitution{Names: map[*term.Name]term.Argument{}, Processes: map[*term.Name]term.Abstraction{}}
	for i, n := range among(law.Channels) {
		with.Names[n] = term.Argument{Name: args.channels[i]}
	}
	for _, n := range among(law.Values) {
		with.Names[n] = term.Argument{Name: args.value}
	}
	for i, n := range among(law.Lists) {
		with.Names[n] = term.Argument{List: args.lists[i]}
	}
	for i, n := range among(law.Processes) {
		with.Processes[n] = args.processes[i]
	}
	u, err := l.At(with)
	if err != nil {
		panic(err)
	}
	if args.private != nil {
		u.From = renaming{u.From.Binders[0]: args.private}.term(u.From)
	}
	return u
}

// body returns what a receiver does with its value, as a function of names too.
func body(receiver *term.Term, names ...*term.Name) term.Abstraction {
	receiver = receiver.AsRepeat(&term.Name{Text: "x"}, &term.Name{Text: "c"})
	return term.Abstraction{Params: append(slices.Clip(names), receiver.Binders[0]), Body: receiver.Parts[0]}
}

func bridge(from, to *term.Name) *term.Term { return term.Link(term.Bridge, from, to) }
func loser(n *term.Name) *term.Term         { return term.On(term.Loser, n) }
func duplicator(n *term.Name) *term.Term    { return term.On(term.Duplicator, n) }

// targets returns the channels to which t passes each packet, if that is all it does.
func targets(t *term.Term) (term.List, bool) {
	if t.Op != term.Repeat {
		return t.Targets()
	}
	var l term.List
	for _, part := range t.Parts[0].Operands() {
		if part.Op != term.Send || part.B != t.Binders[0] || part.A == part.B {
			return l, false
		}
		l.Items = append(l.Items, part.A)
	}
	return l, true
}

// sugared writes a distributor as the bridge, loser or duplicator that it may be.
func sugared(t *term.Term) *term.Term {
	l, ok := targets(t)
	switch {
	case !ok:
		return t
	case l.Rest != nil:
	case len(l.Items) == 0:
		return loser(t.A)
	case len(l.Items) == 1:
		return bridge(t.A, l.Items[0])
	case slices.Equal(l.Items, []*term.Name{t.A, t.A}):
		return duplicator(t.A)
	}
	return &term.Term{Op: term.Distributor, A: t.A, List: l}
}

// A renaming exchanges private channels, at their binders too. The new names
// must not occur in the term yet.
type renaming map[*term.Name]*term.Name

func (r renaming) name(n *term.Name) *term.Name {
	if image, ok := r[n]; ok {
		return image
	}
	return n
}

func (r renaming) names(names []*term.Name) []*term.Name { return mapped(names, r.name) }

func (r renaming) argument(a term.Argument) term.Argument {
	return term.Argument{Name: r.name(a.Name), List: term.List{Items: r.names(a.List.Items), Rest: a.List.Rest}}
}

func (r renaming) term(t *term.Term) *term.Term {
	result := *t
	result.A, result.B, result.Binders, result.List.Items = r.name(t.A), r.name(t.B), r.names(t.Binders), r.names(t.List.Items)
	result.Parts, result.Args = mapped(t.Parts, r.term), mapped(t.Args, r.argument)
	return &result
}

// reversed returns the step that undoes s, renamed.
func (r renaming) reversed(s law.Step) law.Step {
	s.Private, s.Rest = r.names(s.Private), mapped(s.Rest, r.term)
	s.Uses = mapped(s.Uses, func(u law.Use) law.Use {
		with := term.Substitution{Names: map[*term.Name]term.Argument{}, Processes: map[*term.Name]term.Abstraction{}}
		for n, arg := range u.With.Names {
			with.Names[n] = r.argument(arg)
		}
		for n, p := range u.With.Processes {
			with.Processes[n] = term.Abstraction{Params: r.names(p.Params), Body: r.term(p.Body)}
		}
		u.With, u.From, u.To = with, r.term(u.From), r.term(u.To)
		return u.Reverse()
	})
	return s
}

func mapped[T any](xs []T, f func(T) T) []T {
	ys := slices.Clone(xs)
	for i, x := range xs {
		ys[i] = f(x)
	}
	return ys
}
