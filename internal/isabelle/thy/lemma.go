package thy

import (
	"slices"

	"thornx/internal/base/pretty"
	"thornx/internal/prove/laws"
	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/model"
)

// chainLimit bounds the expanded size of the terms of a chain, which are compared.
const chainLimit = 1 << 20

// A Lemma relates some terms: those of a claim, or of a step towards one.
type Lemma struct {
	*Theory
	scope
	// Claim is nil in a lemma of the theory's own making.
	Claim     *model.Claim
	Ident     string
	Terms     []*term.Term
	Relations []model.Relation
	// expansions serves [Lemma.Expanded].
	expansions []*term.Term
	// printed serves [lemma.phrase].
	printed []Phrase
}

// Expanded returns a term of the lemma with calls and lists written out, or nil
// if that is too large.
func (l *Lemma) Expanded(i int) *term.Term {
	if l.expansions == nil {
		l.expansions = make([]*term.Term, len(l.Terms))
		limit := max(laws.MaxSize, outline.MaxSize)
		if len(l.Terms) > 2 {
			limit = chainLimit
		}
		for i, t := range l.Terms {
			l.Budget.Poll()
			l.expansions[i], _ = term.Expand(t, limit)
		}
	}
	return l.expansions[i]
}

// Phrase prints a term of the lemma as it is written.
func (l *Lemma) Phrase(i int) Phrase {
	if l.printed == nil {
		pr := l.NewPrinter()
		for _, t := range l.Terms {
			l.printed = append(l.printed, pr.Phrase(t))
		}
	}
	return l.printed[i]
}

// NewPrinter returns a printer that knows the names of the lemma.
func (l *Lemma) NewPrinter() *Printer { return l.newPrinterOf(&l.scope) }

// DeclareFree types the free names by their sorts.
func (l *Lemma) DeclareFree(terms ...model.Term) error {
	sorts, err := l.model.Sorts(terms...)
	if err == nil {
		l.declare(sorts)
	}
	return err
}

func (l *Lemma) declare(sorts *model.Sorts) {
	for _, n := range l.Free {
		if n.Role == nameRole {
			sort := sorts.Of[n.text]
			// A value that varied with the environment would make a condition on it
			// vary too, even one that it reaches only by being sent.
			n.declare(holType{Channel: sort.Level != 0, Plain: n.Typ.Plain || l.Conditional && sort.Level == 0, List: sort.List})
		}
	}
}

// Negated reports whether some step denies a relation.
func (l *Lemma) Negated() bool { return slices.ContainsFunc(l.Relations, model.Relation.IsNegated) }

// WriteHead names the lemma, and gives its variables and assumptions.
func (l *Lemma) WriteHead(p *Page) {
	p.Line(0, text("lemma "), text(l.Ident+":"))
	l.WriteFixes(p)
	if l.Negated() || l.Conditional {
		l.writeDistinctness(p)
	}
}

// A typeGroup holds the free names of one type.
type typeGroup struct {
	typ   string
	Names []string
}

// Groups lists the free names by type.
func (s *scope) Groups() []*typeGroup {
	var groups []*typeGroup
	byType := map[string]*typeGroup{}
	for _, n := range s.Free {
		t := n.typeName()
		if byType[t] == nil {
			byType[t] = &typeGroup{typ: t}
			groups = append(groups, byType[t])
		}
		byType[t].Names = append(byType[t].Names, n.Ident)
	}
	return groups
}

// Declaration declares the names of g.
func (g *typeGroup) Declaration() *doc {
	return cat(pretty.Words(g.Names, Gap), text(" ::"), Gap, QuotedType(g.typ))
}

// WriteFixes declares the free names.
func (l *Lemma) WriteFixes(p *Page) {
	var declarations []*doc
	for _, g := range l.Groups() {
		declarations = append(declarations, g.Declaration())
	}
	p.Clause("fixes", declarations)
}

// writeDistinctness assumes what a model takes for granted. Without conditions
// a bisimilarity does not need it, being closed under substitution.
func (l *Lemma) writeDistinctness(p *Page) {
	assumptions := l.Distinctness()
	for i, assumption := range assumptions {
		assumptions[i] = Quoted(assumption)
	}
	p.Clause("assumes", assumptions)
}

// Distinctness says that the free channels differ, and the free values.
func (l *Lemma) Distinctness() (assumptions []*doc) {
	for _, channel := range []bool{true, false} {
		if names := l.FreeNames(channel); len(names) > 1 {
			plain := !slices.ContainsFunc(names, func(n *Name) bool { return !n.Typ.Plain })
			members := List{items: names}.As(holType{Channel: channel, Plain: plain})
			assumptions = append(assumptions, cat(text("distinct "), members))
		}
	}
	return assumptions
}

// FreeNames lists the free channels, or else the free values.
func (l *Lemma) FreeNames(channels bool) []*Name {
	return slices.DeleteFunc(slices.Clone(l.Free), func(n *Name) bool {
		return n.Role != nameRole || n.Typ.List || n.Typ.Channel != channels
	})
}

// Clause adds the part of a statement that a keyword starts, unless it is empty.
func (p *Page) Clause(keyword string, items []*doc) {
	if len(items) > 0 {
		p.Line(1, text(keyword+" "), join(items, space, text("and ")))
	}
}

// WriteSteps states each step on its own.
func (l *Lemma) WriteSteps(p *Page) {
	steps := make([]*doc, len(l.Relations))
	for i := range steps {
		steps[i] = l.Step(i)
	}
	p.Line(1, text("shows"), Propositions(steps...))
}

// Step states one step.
func (l *Lemma) Step(i int) *doc { return l.StepAs(i, l.Relations[i]) }

// StepAs states one step with another relation.
func (l *Lemma) StepAs(i int, r model.Relation) *doc {
	statement := Related(l.Phrase(i).Doc(), Sign(r), l.Phrase(i+1).Doc())
	if r.IsNegated() {
		return cat(text(`\<not> `), Parenthesised(statement))
	}
	return statement
}

// Sign spells a relation, or the one that it denies.
func Sign(r model.Relation) *doc {
	switch {
	case r.IsRefinement():
		return text(`\<sqsubseteq>\<^sub>s`)
	case r.IsWeak():
		return text(`\<approx>\<^sub>s`)
	default:
		return text(`\<sim>\<^sub>s`)
	}
}

// RepeatsATerm reports whether two terms of the chain may be the same once
// abbreviations are unfolded. Isar rejects a calculation that stands still.
func (l *Lemma) RepeatsATerm() bool {
	k, seen := term.NewKeys(), map[term.Key]bool{}
	for i := range l.Terms {
		t := l.Expanded(i)
		if t == nil {
			return true
		}
		literal := k.Literal(t)
		if seen[literal] {
			return true
		}
		seen[literal] = true
	}
	return false
}

// Conclusion returns the relation between the ends of a chain with no negation.
func (l *Lemma) Conclusion() model.Relation {
	for _, r := range []model.Relation{model.Refines, model.Weak} {
		if slices.Contains(l.Relations, r) {
			return r
		}
	}
	return model.Strong
}

// Bisimilarity returns ≈ or ∼.
func Bisimilarity(weak bool) model.Relation {
	if weak {
		return model.Weak
	}
	return model.Strong
}

// TypeAs gives the names of l the types that they have in the lemma that cites it.
// Use alone may not tell that a name is a channel, and no instantiation would turn
// a list of values into one of channels, or □ (encode a) into encode ∘ A.
func (l *Lemma) TypeAs(citing *Lemma) {
	for _, n := range l.Free {
		if outer := citing.Names[n.source]; slices.Contains(citing.Free, outer) {
			n.Typ, n.Params = outer.Typ, outer.Params
		} else {
			n.Typ.Channel = true // it is restricted there
		}
	}
	// The printer then types a binder of ∏ as it types the copies within the proof.
	for _, n := range l.bound {
		delete(l.Names, n.source)
	}
}

// Existential binds the names one by one: within a term, "a b :: T" types only b.
func (g *typeGroup) Existential() *doc {
	binders := make([]*doc, len(g.Names))
	for i, ident := range g.Names {
		binders[i] = group(text(`\<exists>`+ident+" ::"), Gap, Words(g.typ+".", Gap))
	}
	return pretty.Fill(binders)
}
