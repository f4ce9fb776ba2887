package typed

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"thornx/internal/isabelle/thy"
	"thornx/model"
)

// A printer spells the bodies of one unit, or the terms of one claim, and notes what they use.
type printer struct {
	*speller
	session *session
	usage   usage
	globals []global
	// taken holds the identifiers of the globals.
	taken map[string]bool
	// group names the members of a recursive unit, and members lists those that were met.
	group   []string
	members []*model.Instance
	// channels names the private channel of each member that is a process.
	channels map[*model.Instance]string
	// own is nil until the unit has its identifiers.
	own *unit
}

func (s *session) newPrinter(group []string, members ...*model.Instance) *printer {
	return &printer{
		speller: s.newSpeller(), session: s, taken: map[string]bool{},
		group: group, members: members, channels: map[*model.Instance]string{},
	}
}

func (pr *printer) used() usage {
	return usage{pr.globals, pr.usage.comparesChannels, cmp.Or(pr.usage.problem, pr.problem)}
}

// use returns the identifier of a global.
func (pr *printer) use(g global) string {
	ident := pr.global(g.request)
	if !pr.taken[ident] {
		pr.taken[ident], pr.globals = true, append(pr.globals, g)
	}
	return ident
}

// withGlobals adds the further arguments of a callee.
func (pr *printer) withGlobals(args []*doc, callee usage) []*doc {
	pr.usage.comparesChannels = pr.usage.comparesChannels || callee.comparesChannels
	pr.usage.problem = cmp.Or(pr.usage.problem, callee.problem)
	for _, g := range callee.globals {
		args = append(args, text(pr.use(g)))
	}
	return args
}

// isMember reports whether a callee belongs to the recursive unit that is being printed.
func (pr *printer) isMember(callee *model.Instance) bool {
	own := pr.session.groups[requestOf(callee).String()]
	if own == nil || pr.group == nil || own[0] != pr.group[0] {
		return false
	}
	if !slices.Contains(pr.members, callee) {
		pr.members = append(pr.members, callee)
	}
	return true
}

// call applies a definition or a function. Its declaration settles the types of the arguments.
func (pr *printer) call(callee *model.Instance, args []model.Expr, here at) phrase {
	u := pr.own
	if !pr.isMember(callee) {
		u = pr.session.unit(callee)
	}
	atoms := pr.atoms(args, here)
	if u == nil {
		return thy.Zero
	}
	return applied(u.idents[requestOf(callee)], pr.withGlobals(atoms, u.usage)...)
}

// An at is a place in a term.
type at struct {
	model.Scope
	bound *binding
}

// bind gives a variable an identifier. Its text is empty if it is the theory's own.
func (here at) bind(pr *printer, text, wish string, inCase bool) (at, string) {
	ident := primed(wish, func(s string) bool {
		return pr.open(s) && !pr.taken[s] && !here.bound.hides(text, s) && (!inCase || !mayBeConstant(s))
	})
	pr.variables[ident], here.bound = true, &binding{text, ident, here.bound}
	return here, ident
}

// bindAll binds parameters, each of which needs a name.
func (here at) bindAll(pr *printer, params []model.Name) at {
	for _, param := range params {
		if param.Text == model.Wildcard {
			here, _ = here.bind(pr, "", "x", false)
		} else {
			here, _ = here.bind(pr, param.Text, param.Text, false)
		}
	}
	return here
}

func (pr *printer) name(n model.Name, here at) string {
	if ident := here.bound.lookup(n.Text); ident != "" {
		return ident
	}
	return pr.use(global{request{nameKind, n.Text}, pr.spell(here.Type(n))})
}

func (pr *printer) process(t model.Term, here at) phrase {
	pr.budget.Poll()
	switch t := t.(type) {
	case *model.Stop:
		return thy.Zero
	case *model.Send:
		return sender(pr.name(t.Channel, here), pr.settled(t.Sent(), here).Within(application))
	case *model.Receive:
		channel := pr.name(t.Channel, here)
		pattern, body := pr.abstraction(t, t.Bound(), here.Type(t.Channel).Parts[0], here)
		return receiver(channel, t.Repeat, pattern, body)
	case *model.Parallel:
		parts := make([]phrase, len(t.Parts))
		for i, part := range t.Parts {
			parts[i] = pr.process(part, here)
		}
		return thy.Composed(parts...)
	case *model.Restriction:
		return pr.restriction(t, here)
	case *model.GeneralParallel:
		list := pr.expr(t.Over(), here)
		pattern, body := pr.abstraction(t, t.Bound(), itemOf(t.Over(), here), here)
		return general(pattern, list, body)
	case *model.Condition:
		test, then := pr.expr(t.Test(), here), pr.process(t.Then, here)
		if t.Else == nil {
			return thy.Prefixed(cat(test.Within(atomic), text(" ?")), then)
		}
		return conditional(test, then, pr.process(t.Else, here))
	case *model.Case:
		return cases(pr, t.Subject, t.Arms, pr.process, here, &thy.Zero)
	case *model.Choice:
		pr.chooses = true
		return applied("internal_choice", pr.process(t.Left, here).Within(atomic), pr.process(t.Right, here).Within(atomic))
	case *model.Choose:
		pr.chooses = true
		list := pr.expr(t.List, here)
		pattern, body := pr.abstraction(t, t.Pattern, itemOf(t.List, here), here)
		return applied("choice_among", list.Within(atomic), lambda(pattern, body.Doc()))
	case *model.Call:
		return pr.processCall(t, here)
	case *model.Distributor:
		return pr.distributor(t, here)
	case *model.Bridge:
		if t.TwoWay {
			return thy.Composed(pr.relay(t.Source, here, t.Target), pr.relay(t.Target, here, t.Source))
		}
		return pr.relay(t.Source, here, t.Target)
	case *model.Loser:
		return pr.relay(t.Channel, here)
	case *model.Duplicator:
		return pr.relay(t.Channel, here, t.Channel, t.Channel)
	case *model.Duploser:
		return thy.Composed(pr.relay(t.Channel, here), pr.relay(t.Channel, here, t.Channel, t.Channel))
	}
	panic(fmt.Sprintf("isabelle: a term of type %T", t))
}

func itemOf(list model.Expr, here at) *model.Type {
	if _, ok := list.(*model.Range); ok {
		return &model.Type{Kind: model.IntType}
	}
	return here.Type(list).Parts[0]
}

func (pr *printer) restriction(t *model.Restriction, here at) phrase {
	here.Scope = here.Enter(t)
	binders := make([]*doc, len(t.Binders))
	for i, b := range t.Binders {
		ident, typ := model.Wildcard, "val channel"
		if b.Text != model.Wildcard {
			here, ident = here.bind(pr, b.Text, b.Text, false)
			typ = pr.spell(here.Type(b))
		}
		if !strings.HasSuffix(typ, " channel") { // nothing uses it
			typ = "val channel"
		}
		binders[i] = restriction(ident, typ)
	}
	return thy.Prefixed(join(binders, gap), pr.process(t.Body, here))
}

func (pr *printer) processCall(t *model.Call, here at) phrase {
	args := t.Arguments()
	switch callee := here.Call(t); {
	case callee == nil:
		var types []string
		for _, arg := range args {
			types = append(types, pr.spell(here.Type(arg)))
		}
		ident := pr.use(global{request{variableKind, t.Name.Text}, strings.Join(append(types, "process"), ` \<Rightarrow> `)})
		return applied(ident, pr.atoms(args, here)...)
	case pr.isMember(callee):
		items := make([]*doc, len(args))
		for i, arg := range args {
			items[i] = pr.settled(arg, here).Bare
			if len(args) == 1 {
				items[i] = pr.settled(arg, here).Within(application)
			}
		}
		return sender(pr.channels[callee], tuple(items))
	default:
		return pr.call(callee, args, here)
	}
}

// abstraction prints the pattern and the body of a term that binds a pattern which always fits.
func (pr *printer) abstraction(t model.Term, pattern model.Pattern, typ *model.Type, here at) (*doc, phrase) {
	body := model.Subterms(t)[0]
	here.Scope = here.Enter(t)
	if isTuples(pattern) {
		binder, inside := pr.binder(pattern, typ, here)
		return binder, pr.process(body, inside)
	}
	// A binder of HOL takes no constructor.
	here, x := here.bind(pr, "", "x", false)
	spelt, inside := pr.pattern(pattern, here, nil)
	return annotated(x, pr.spell(typ)), caseOf(text(x), []*doc{arm(spelt.Bare, pr.process(body, inside).Doc())})
}

// isTuples reports whether a pattern is made of names and tuples alone.
func isTuples(p model.Pattern) bool {
	_, isName := p.(model.Name)
	t, isTuple := p.(*model.Tuple)
	return isName || isTuple && !slices.ContainsFunc(t.Items, func(item model.Pattern) bool { return !isTuples(item) })
}

// binder prints such a pattern with the type of each name.
func (pr *printer) binder(p model.Pattern, typ *model.Type, here at) (*doc, at) {
	if t, ok := p.(*model.Tuple); ok && len(t.Items) > 0 {
		items := make([]*doc, len(t.Items))
		for i, item := range t.Items {
			items[i], here = pr.binder(item, typ.Parts[i], here)
		}
		return tuple(items), here
	}
	ident := model.Wildcard
	if n, ok := p.(model.Name); ok && n.Text != model.Wildcard {
		here, ident = here.bind(pr, n.Text, n.Text, false)
	}
	return annotated(ident, pr.spell(typ)), here
}

// relay prints the repeating receiver that a bridge, a loser or a duplicator is. Upstream's
// own constants for these are for families only.
func (pr *printer) relay(source model.Name, here at, targets ...model.Name) phrase {
	channel, x := pr.name(source, here), model.Wildcard
	if len(targets) > 0 {
		here, x = here.bind(pr, "", "x", false)
	}
	body := thy.Zero
	var senders []phrase
	for _, target := range targets {
		senders = append(senders, sender(pr.name(target, here), text(x)))
		if body = senders[0]; len(senders) > 1 {
			body = thy.Composed(senders...)
		}
	}
	return receiver(channel, true, annotated(x, pr.spell(here.Type(source).Parts[0])), body)
}

func (pr *printer) distributor(t *model.Distributor, here at) phrase {
	channel, targets, typ := pr.name(t.Source, here), pr.expr(t.Over(), here), here.Type(t.Source)
	here, x := here.bind(pr, "", "x", false)
	_, b := here.bind(pr, "", "b", false)
	return receiver(channel, true, annotated(x, pr.spell(typ.Parts[0])), general(annotated(b, pr.spell(typ)), targets, sender(b, text(x))))
}

func annotated(ident, typ string) *doc { return thy.Words(ident+" :: "+typ, thy.WordGap) }

func restriction(ident, typ string) *doc {
	return cat(text(`\<nu> `), annotated(ident, typ), text("."))
}

func sender(channel string, value *doc) phrase {
	return phrase{Bare: thy.Infix(text(channel), `\<triangleleft>`, value), Priority: thy.PrefixPriority}
}

func receiver(channel string, repeats bool, pattern *doc, body phrase) phrase {
	sign := `\<triangleright>`
	if repeats {
		sign += `\<^sup>\<infinity>`
	}
	return thy.Prefixed(cat(thy.Infix(text(channel), sign, pattern), text(".")), body)
}

func general(pattern *doc, list, body phrase) phrase {
	return thy.Prefixed(cat(thy.Infix(cat(text(`\<Parallel>`), pattern), `\<leftarrow>`, list.Within(application)), text(".")), body)
}

func lambda(pattern, body *doc) *doc {
	return thy.Parenthesised(cat(text(`\<lambda>`), pattern, text("."), group(nest(space, body))))
}

// choices defines p ⊕ q and choose.
func choices() *thy.Page {
	p := &thy.Page{}
	p.Spelt(`section ‹Internal Choice›`, "",
		`definition internal_choice :: "process ⇒ process ⇒ process" where`,
		`  "internal_choice p q = \<nu> c :: unit channel. (`,
		`    c \<triangleleft> () \<parallel>`,
		`    c \<triangleright> _ :: unit. p \<parallel> c \<triangleright> _ :: unit. q)"`, "",
		`definition choice_among ::`,
		`  "'a::embeddable list ⇒ ('a ⇒ process) ⇒ process"`,
		"where",
		`  "choice_among xs P = \<nu> c :: 'a channel. (`,
		`    \<Parallel>y :: 'a \<leftarrow> xs. c \<triangleleft> y \<parallel>`,
		`    c \<triangleright> x :: 'a. P x)"`,
	)
	return p
}
