package typed

import (
	"fmt"
	"slices"
	"strings"

	"thornx/internal/base/pretty"
	"thornx/internal/isabelle/thy"
	"thornx/internal/isabelle/uniform"
	"thornx/model"
)

// A Statement is a claim over the uniform system.
type Statement struct {
	// Omission, unless nil, says why the claim cannot be stated. The rest is then of no use.
	Omission *thy.Page
	// Obstacle says why its verdict may not hold of the statement.
	Obstacle uniform.Obstacle
	Ident    string
	// Head has the lemma up to what it shows, which is the Steps.
	Head  *thy.Page
	Steps []*pretty.Doc
}

// State states a claim, and defines what it needs.
func (t *Theory) State(c *model.Claim) (*Statement, error) {
	sorts, err := t.model.ClaimSorts(c)
	if err != nil {
		return nil, err
	}
	scope, _, err := t.model.Instances(c)
	if err != nil {
		return nil, err
	}
	pr, inputs, s := t.newSession().newPrinter(nil), t.global(request{inputsKind, "Γ"}), &Statement{Head: &thy.Page{}}
	pr.taken[inputs] = true
	// As for a unit, the first printing finds the globals.
	for range 2 {
		s.Steps = pr.steps(c, inputs, at{Scope: scope})
	}
	if problem := pr.used().problem; problem != "" {
		s.Omission = omission("The claim "+c.Name.Text, problem)
		return s, nil
	}
	var channels, values, admitted []*doc
	for i, g := range pr.globals {
		if g.kind == variableKind {
			s.Obstacle = uniform.Open
		}
		if g.kind != nameKind {
			continue
		}
		// This is the type as the user has declared it.
		typ, ident := sorts.Types[g.text], text(t.global(g.request))
		pr.globals[i].typ = pr.spell(typ)
		switch typ = t.model.Resolve(typ); {
		case typ.Kind == model.ValueType:
			values = append(values, ident)
		case typ.Kind == model.ChannelType:
			channels, admitted = append(channels, thy.Apply("untyped", ident)), append(admitted, pr.inputsOn(ident, typ.Parts[0]))
			if pr.content(typ.Parts[0]).channels {
				s.Obstacle = uniform.Mobile
			}
		case pr.content(typ).channels:
			s.Obstacle = uniform.Aliases
		}
	}
	if pr.usage.comparesChannels {
		s.Obstacle = uniform.ComparesChannels
	}
	if admitted == nil {
		admitted = []*doc{text("{}")}
	}
	ident, _ := thy.Spell(c.Name.Text)
	s.Ident, t.observes = t.base.NewFact(ident), true
	s.Head.Say(0, "lemma "+s.Ident+":")
	s.Head.Clause("fixes", append(pr.declarations(), text(inputs+" :: input_set")))
	s.Head.Clause("assumes", slices.Concat(distinct(channels), distinct(values)))
	s.Head.Clause("defines", []*doc{thy.Quoted(text(inputs+` \<equiv>`), gap, join(admitted, text(` \<union>`), gap))})
	return s, nil
}

func (pr *printer) steps(c *model.Claim, inputs string, here at) (steps []*doc) {
	sides := make([]*doc, len(c.Terms))
	for i, t := range c.Terms {
		sides[i] = cat(text(`\<box> `), pr.process(t, here).Within(atomic))
	}
	if c.Formula != nil {
		pr.formulates, sides = true, append(sides, pr.formula(c.Formula, here).Within(comparison+1))
	}
	for i, r := range c.Relations {
		steps = append(steps, uniform.Statement(sides[i], r, inputs, sides[i+1]))
	}
	return steps
}

// declarations gives the globals their types, those of one type together.
func (pr *printer) declarations() (all []*doc) {
	var types []string
	idents := map[string][]string{}
	for _, g := range pr.globals {
		if idents[g.typ] == nil {
			types = append(types, g.typ)
		}
		idents[g.typ] = append(idents[g.typ], pr.global(g.request))
	}
	for _, typ := range types {
		all = append(all, cat(thy.Words(strings.Join(idents[typ], " ")+" ::", gap), gap, thy.QuotedType(typ)))
	}
	return all
}

func distinct(items []*doc) []*doc {
	if len(items) < 2 {
		return nil
	}
	return []*doc{thy.Quoted(text("distinct ["), join(items, thy.Comma, gap), text("]"))}
}

var everything = text(`\<top>`)

// inputsOn is the set of what an observer may send on a channel.
func (pr *printer) inputsOn(channel *doc, carried *model.Type) *doc {
	x, which := pr.spare("x"), everything
	if conditions := pr.conditions(carried, text(x), 0); conditions != nil {
		which = lambda(text(x), conjunction(conditions))
	}
	return thy.Apply("inputs_on", channel, which)
}

func inputs() *thy.Page {
	p := &thy.Page{}
	p.Spelt(`definition inputs_on ::`, `  "'a::embeddable channel ⇒ ('a ⇒ bool) ⇒ input_set"`, "where",
		`  "inputs_on a F = {(□ (untyped a), encode x) | x. F x}"`)
	return p
}

// formulas defines the paths and formulas of properties. Both are predicates, so HOL's
// lattice operations serve as their connectives.
func formulas() *thy.Page {
	p := &thy.Page{}
	p.Spelt(`section ‹Properties›`, "",
		`type_synonym path = "input_set ⇒ process family relation"`, "",
		`type_synonym formula = "input_set ⇒ process family ⇒ bool"`, "",
		`definition actions_on ::`,
		`  "io_kind ⇒ 'a::embeddable channel ⇒ ('a ⇒ bool) ⇒`, `    action set"`, "where",
		`  "actions_on \<eta> a F = {IO \<eta> (□ (untyped a)) 0 (□ (encode x)) | x. F x}"`, "",
		`definition visible :: "action set ⇒ path" where`,
		`  "visible S Γ P Q ⟷ (∃α ∈ S.`,
		`    α ≠ τ ∧ uniform_action Γ α ∧`,
		`    P ⇒⦇α⦈ Q)"`, "",
		`definition in_sequence :: "path list ⇒ path" where`,
		`  "in_sequence Rs Γ =`, `    foldr (λR K. R Γ OO K) Rs (⇒⦇τ⦈)"`, "",
		`definition repeated :: "path ⇒ path" where`,
		`  "repeated R Γ = (⇒⦇τ⦈) OO rtranclp (R Γ)"`, "",
		`definition possibly :: "path ⇒ formula ⇒ formula" where`,
		`  "possibly R φ Γ P ⟷`, `    (∃Q. R Γ P Q ∧ φ Γ Q)"`, "",
		`definition necessarily :: "path ⇒ formula ⇒ formula" where`,
		`  "necessarily R φ = - possibly R (- φ)"`, "",
		`definition always :: "formula ⇒ formula" where`,
		`  "always φ = necessarily (repeated (visible UNIV)) φ"`, "",
		`definition never :: "path ⇒ formula" where`,
		`  "never R = always (necessarily R \<bottom>)"`, "",
		`definition deadlock_free :: formula where`,
		`  "deadlock_free = always (possibly (visible UNIV) \<top>)"`, "",
	)
	p.Spelt(uniform.Declaration("definition", "satisfies", "formula", `\<Turnstile>`)...)
	p.Spelt(`  "P \<Turnstile>⇘Γ⇙ φ ⟷ φ Γ P"`)
	return p
}

func (pr *printer) formula(f model.Formula, here at) phrase {
	atom := func(f model.Formula) *doc { return pr.formula(f, here).Within(atomic) }
	switch f := f.(type) {
	case *model.Truth:
		if f.Value {
			return thy.Atom(everything)
		}
		return thy.Atom(text(`\<bottom>`))
	case *model.Negation:
		return complement(pr.formula(f.Body, here))
	case *model.Conjunction:
		return connected(f.Parts, `\<sqinter>`, here, pr.formula)
	case *model.Disjunction:
		return connected(f.Parts, `\<squnion>`, here, pr.formula)
	case *model.Diamond:
		return applied("possibly", pr.path(f.Path, here).Within(atomic), atom(f.Body))
	case *model.Box:
		return applied("necessarily", pr.path(f.Path, here).Within(atomic), atom(f.Body))
	case *model.Always:
		return applied("always", atom(f.Body))
	case *model.Never:
		return applied("never", pr.path(f.Path, here).Within(atomic))
	case *model.DeadlockFree:
		return applied("deadlock_free")
	}
	panic(fmt.Sprintf("isabelle: a formula of type %T", f))
}

func (pr *printer) path(r model.Path, here at) phrase {
	switch r := r.(type) {
	case *model.Action:
		return applied("visible", pr.actions(r, here).Within(atomic))
	case *model.AnyAction:
		if len(r.Except) == 0 {
			return applied("visible", text("UNIV"))
		}
		return applied("visible", complement(connected(r.Except, `\<union>`, here, pr.actions)).Within(atomic))
	case *model.Sequence:
		parts := make([]phrase, len(r.Parts))
		for i, part := range r.Parts {
			parts[i] = pr.path(part, here)
		}
		return applied("in_sequence", group(text("["), nest(pretty.Soft, join(bare(parts), thy.Comma, space)), pretty.Soft, text("]")))
	case *model.Alternative:
		return connected(r.Parts, `\<squnion>`, here, pr.path)
	case *model.Repetition:
		return applied("repeated", pr.path(r.Body, here).Within(atomic))
	}
	panic(fmt.Sprintf("isabelle: a path of type %T", r))
}

// actions is the set of those that fit. Each wildcard stands for some value.
func (pr *printer) actions(a *model.Action, here at) phrase {
	direction, channel := "Sending", pr.name(a.Channel, here)
	if a.Input {
		direction = "Receiving"
	}
	which := everything
	if n, ok := a.Value.(model.Name); !ok || n.Text != model.Wildcard {
		here, x := here.bind(pr, "", "x", false)
		var unknowns []string
		var fitting func(model.Expr) phrase
		fitting = func(e model.Expr) phrase {
			if n, ok := e.(model.Name); ok && n.Text == model.Wildcard {
				var y string
				here, y = here.bind(pr, "", numbered("y", len(unknowns)), false)
				unknowns = append(unknowns, y)
				return thy.Atom(text(y))
			}
			return pr.constructed(e, here, fitting)
		}
		equation := thy.Infix(text(x), "=", fitting(a.Value).Within(comparison+1))
		if unknowns != nil {
			equation = cat(thy.Words(`\<exists>`+strings.Join(unknowns, " ")+".", gap), gap, equation)
		}
		which = lambda(text(x), equation)
	}
	return applied("actions_on", text(direction), text(channel), which)
}

// constructed prints an expression, and through part its parts, if a pattern could have those.
func (pr *printer) constructed(e model.Expr, here at, part func(model.Expr) phrase) phrase {
	parts := func() (printed []phrase) {
		for _, sub := range model.Subexpressions(e) {
			printed = append(printed, part(sub))
		}
		return printed
	}
	if _, ok := e.(*model.Tuple); ok {
		return thy.Atom(tuple(bare(parts())))
	} else if l, ok := e.(*model.ListExpr); ok {
		return list(parts(), l.Tail != nil)
	} else if c, ok := e.(*model.Construct); ok {
		return applied(pr.idents[request{constructorKind, c.Name.Text}], within(parts(), atomic)...)
	}
	return pr.expr(e, here)
}

func complement(f phrase) phrase {
	return phrase{Bare: cat(text("- "), f.Within(application)), Priority: comparison + 1}
}

// connected joins parts by a lattice operation.
func connected[Part any](parts []Part, sign string, here at, spell func(Part, at) phrase) phrase {
	if len(parts) == 1 {
		return spell(parts[0], here)
	}
	operands := make([]*doc, len(parts))
	for i, part := range parts {
		operands[i] = spell(part, here).Within(application)
	}
	return phrase{Bare: group(join(operands, text(" "+sign), space)), Priority: comparison + 1}
}
