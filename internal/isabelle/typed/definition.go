package typed

import (
	"cmp"
	"slices"
	"strings"

	"thornx/internal/base/pretty"
	"thornx/internal/isabelle/thy"
	"thornx/model"
)

// A unit is a definition or a function, or a recursive group of them, at one choice of types.
type unit struct {
	usage
	// idents names the members.
	idents map[request]string
}

// A usage is what some terms use, with all that they call.
type usage struct {
	// globals become further arguments, since a definition can have no free variables.
	globals []global
	// comparesChannels says that = or elem is applied to something that can hold a channel.
	comparesChannels bool
	problem          problem
}

// A global is a free name, a predicate or a process variable.
type global struct {
	request
	typ string
}

// A session works on the instances that one claim reaches.
type session struct {
	*Theory
	known map[*model.Instance]*unit
}

func (t *Theory) newSession() *session { return &session{t, map[*model.Instance]*unit{}} }

// unit returns the unit of an instance, and defines it if it is new.
func (s *session) unit(entry *model.Instance) *unit {
	if u := s.known[entry]; u != nil {
		return u
	}
	// The first printing only finds the members and the globals, whose names the second must avoid.
	pr := s.newPrinter(s.groups[requestOf(entry).String()], entry)
	for i := 0; i < len(pr.members); i++ {
		pr.body(pr.members[i], at{Scope: pr.members[i].Scope}.bindAll(pr, params(pr.members[i])))
	}
	slices.SortFunc(pr.members, func(a, b *model.Instance) int {
		return cmp.Compare(slices.Index(pr.group, requestOf(a).String()), slices.Index(pr.group, requestOf(b).String()))
	})
	var key strings.Builder
	for _, member := range pr.members {
		key.WriteString(requestOf(member).String() + ": " + strings.Join(pr.signature(member), ", ") + ";")
	}
	// The order of the globals depends on where a group is entered.
	for _, g := range slices.SortedFunc(slices.Values(pr.globals), func(a, b global) int { return cmp.Compare(a.String(), b.String()) }) {
		key.WriteString(g.String() + ": " + g.typ + ";")
	}
	u := s.units[key.String()]
	if u == nil || pr.problem != "" {
		if u = (&unit{usage: pr.used(), idents: map[request]string{}}); u.problem == "" {
			s.units[key.String()] = u
			pr.define(u)
		}
	}
	for _, member := range pr.members {
		s.known[member] = u
	}
	return u
}

func params(i *model.Instance) []model.Name {
	if i.Process != nil {
		return i.Process.Params
	}
	return i.Function.Params
}

// signature lists the types of the user's parameters, and then that of the result.
func (pr *printer) signature(i *model.Instance) (types []string) {
	for _, t := range i.Params {
		types = append(types, pr.spell(t))
	}
	if i.Process != nil {
		return append(types, "process")
	}
	return append(types, pr.spell(i.Result))
}

func (pr *printer) body(i *model.Instance, here at) phrase {
	if i.Process != nil {
		return pr.process(i.Process.Body, here)
	}
	return pr.expr(i.Function.Body, here)
}

func (pr *printer) define(u *unit) {
	for _, member := range pr.members {
		r := requestOf(member)
		u.idents[r], pr.defined[r] = pr.instance(r), true
	}
	pr.own = u
	switch first := pr.members[0]; {
	case first.Function != nil:
		pr.defineFunctions()
	case pr.group == nil:
		here := at{Scope: first.Scope}.bindAll(pr, params(first))
		pr.defineProcess(u.idents[requestOf(first)], pr.signature(first), here, pr.body(first, here))
	default:
		pr.defineRecursion()
	}
}

// head declares a constant, and gives its equation. Its parameters are the variables in
// scope, and then the globals.
func (pr *printer) head(ident string, signature []string, here at, sign string, body phrase) (declared, equation *doc) {
	var variables []string
	for b := here.bound; b != nil; b = b.outer {
		variables = append(variables, b.ident)
	}
	slices.Reverse(variables)
	types := slices.Clone(signature[:len(signature)-1])
	for _, g := range pr.globals {
		variables, types = append(variables, pr.global(g.request)), append(types, g.typ)
	}
	equation = cat(text(`"`), thy.Words(ident+" "+strings.Join(variables, " ")+" "+sign, gap), group(nest(space, body.Doc())), text(`"`))
	if hiding := slices.DeleteFunc(variables, func(v string) bool { return !thy.MayBeConstant(v) }); len(hiding) > 0 {
		equation = cat(equation, pretty.Newline, thy.Words("for "+strings.Join(hiding, " "), gap))
	}
	return declaration(ident, append(types, signature[len(signature)-1])...), equation
}

func declaration(ident string, types ...string) *doc {
	return group(text(ident+" :: "), thy.QuotedType(types...))
}

// specification writes a command that declares constants by equations.
func specification(command string, heads, equations []*doc) *thy.Page {
	p := &thy.Page{}
	p.Line(0, text(command), nest(space, join(heads, space, text("and "))), space, text("where"))
	for i, equation := range equations {
		if i < len(equations)-1 {
			equation = cat(equation, text(" |"))
		}
		p.Line(1, equation)
	}
	return p
}

func (pr *printer) defineFunctions() {
	command, heads, equations := "fun", []*doc{}, []*doc{}
	for _, member := range pr.members {
		here := at{Scope: member.Scope}.bindAll(pr, params(member))
		head, equation := pr.head(pr.own.idents[requestOf(member)], pr.signature(member), here, "=", pr.body(member, here))
		heads, equations = append(heads, head), append(equations, equation)
		if len(member.Params)+len(pr.globals) == 0 {
			command = "definition"
		}
	}
	pr.functions = append(pr.functions, specification(command, heads, equations))
}

func (pr *printer) defineProcess(ident string, signature []string, here at, body phrase) {
	head, equation := pr.head(ident, signature, here, "=", body)
	pr.processes = append(pr.processes, specification("definition", []*doc{head}, []*doc{equation}))
}

// defineRecursion realises a recursive group as the paper does: a call is a packet with the
// arguments, sent to a private repeating receiver that runs the body. If there are several
// receivers, they are a definition of their own.
func (pr *printer) defineRecursion() {
	types := make([]string, len(pr.members))
	for i, member := range pr.members {
		types[i] = pr.spell(&model.Type{Kind: model.ChannelType, Parts: []*model.Type{packet(member)}})
	}
	withChannels := func(here at) at {
		for _, member := range pr.members {
			wish := "call"
			if len(pr.members) > 1 {
				wish += "_" + strings.TrimRight(requestOf(member).text, "_")
			}
			here, pr.channels[member] = here.bind(pr, "", wish, false)
		}
		return here
	}
	servers := func(outside at) []phrase {
		all := make([]phrase, len(pr.members))
		for i, member := range pr.members {
			pattern, inside := pr.binder(arguments(member), packet(member), at{member.Scope, outside.bound})
			all[i] = receiver(pr.channels[member], true, pattern, pr.body(member, inside))
		}
		return all
	}
	if len(pr.members) > 1 {
		ident, here := pr.constant(requestOf(pr.members[0]).text+"_servers"), withChannels(at{})
		pr.defineProcess(ident, append(slices.Clip(types), "process"), here, thy.Composed(servers(here)...))
		servers = func(at) []phrase {
			var args []*doc
			for _, member := range pr.members {
				args = append(args, text(pr.channels[member]))
			}
			return []phrase{applied(ident, pr.withGlobals(args, pr.own.usage)...)}
		}
	}
	for _, member := range pr.members {
		here := at{Scope: member.Scope}.bindAll(pr, params(member))
		var args, binders []*doc
		for b := here.bound; b != nil; b = b.outer {
			args = append(args, text(b.ident))
		}
		slices.Reverse(args)
		inside := withChannels(here)
		for i, other := range pr.members {
			binders = append(binders, restriction(pr.channels[other], types[i]))
		}
		start := sender(pr.channels[member], tuple(args))
		body := thy.Prefixed(join(binders, gap), thy.Composed(append([]phrase{start}, servers(inside)...)...))
		pr.defineProcess(pr.own.idents[requestOf(member)], pr.signature(member), here, body)
	}
}

// packet is the type of the arguments of a recursive call, and arguments the pattern that takes them.
func packet(i *model.Instance) *model.Type {
	if len(i.Params) == 1 {
		return i.Params[0]
	}
	return &model.Type{Kind: model.TupleType, Parts: i.Params}
}

func arguments(i *model.Instance) model.Pattern {
	if len(i.Params) == 1 {
		return i.Process.Params[0]
	}
	pattern := &model.Tuple{}
	for _, param := range i.Process.Params {
		pattern.Items = append(pattern.Items, param)
	}
	return pattern
}
