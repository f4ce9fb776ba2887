package theory

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"thornx/model"
)

// A Draft is a theory with gaps. Its identifiers are spelt with Unicode symbols.
type Draft struct {
	Name string
	// Model has the processes of the statements, whose claims are valid against it.
	Model *model.Model
	Gaps  []*Gap
	// Calculus says that the theory can cite what thorn-calculus proves, and Communication
	// that it imports upstream's theory of that name, whose text was not read.
	Calculus, Communication bool
	// ChangesSimps says that thorn_simps may hold more or less than the libraries put there.
	ChangesSimps bool
	// Declared holds the names of all facts, wherever they stand.
	Declared map[string]bool

	builder    *builder
	theory     *theory
	statements map[*statement]*entry
}

// A Gap is one sorry.
type Gap struct {
	// Pos is its place and End that of what follows it. Comment is the comment that follows
	// on the same line, if any, and CommentEnd the place after that.
	Pos, End, CommentEnd model.Pos
	Comment              string
	// Lemma is the name of the lemma in whose proof it stands, and Before a place at the
	// top level of the theory, after all that precedes that lemma.
	Lemma  string
	Before model.Pos
	// Wording is that of the lemma if the gap is its whole proof; see [Declaration].
	Wording string
	// Goals is nil if one of them cannot be read, and Skipped then says why.
	Goals   []*Statement
	Skipped string
	// Chains says that the proof is given facts: those that it has Named, and perhaps
	// the latest result, if it Follows one. Result is that, if it can be cited.
	Chains, Follows bool
	Named           []Reference
	Result          *Statement
	// Unfolded has the equations of each unfolding before the gap.
	Unfolded [][]Reference

	*gap
}

// A Statement is a bisimilarity as it is seen from one gap.
type Statement struct {
	Claim *model.Claim
	// Assumes says that it stands under assumptions that the claim leaves out.
	Assumes bool
	// Caveat says why sides that are bisimilar in the model may not be so in Isabelle.
	Caveat string
	// Premises says that it is written with ⟹.
	Premises bool
	// Names describes the free names of the claim.
	Names map[string]Name
	// Equations turn the sides into those of the claim, with calls and lists written out.
	Equations []string
	// Abbreviations lists those in the sides that need no equation, inner ones first.
	Abbreviations []Abbreviation
	// Inexact, unless empty, says why a proof cannot quote the sides.
	Inexact string
	// Untyped, unless empty, is a variable whose type Isabelle may leave open. It is a binder if any is.
	Untyped       string
	UntypedBinder bool
}

// An Abbreviation is the name that the theory has for a process of the model.
type Abbreviation struct {
	Name
	Process string
}

// A Name is a variable, a literal value or an abbreviation.
type Name struct {
	Ident string
	Type
	// Params are those of a process.
	Params []Type
	// Fixed says that the variable is that of the gap's proof, and Quantified that ⋀ binds it.
	Fixed, Quantified bool
	// General says that in a fact, whatever may stand in the variable's places in a model
	// is also an instance in Isabelle. That fails for a name with a □ or an encode.
	General bool
}

// A Type is that of a channel, a value or a list of them. Each is a family unless it is Plain.
type Type struct{ Channel, Plain, List bool }

// A Fact is a name that is in scope at a gap.
type Fact struct {
	Name string
	// Reference is how the fact is cited there.
	Reference string
	// Wording is that of its command; see [Declaration].
	Wording string
	// Library says that it comes from the theory that defines the communication language.
	Library bool
	// Definition says that it is the equation of a definition.
	Definition bool

	fact *fact
}

// ReadDraft is like [Read], but returns the gaps of the theory.
func ReadDraft(path string, data []byte, opts Options) (*Draft, error) {
	return unlessRefused(func() *Draft {
		r := newReader(opts)
		r.survey = &survey{imports: map[string]bool{}}
		return newDraft(newBuilder(r), r.read(path, data))
	})
}

func newDraft(b *builder, t *theory) *Draft {
	const communication, core = "Network_Equivalences-Communication", "Thorn_Calculus-Core_Bisimilarities"
	s := t.survey
	d := &Draft{
		Name: t.name, ChangesSimps: s.changesSimps, Declared: map[string]bool{},
		builder: b, theory: t, statements: map[*statement]*entry{},
	}
	d.Communication = s.imports[communication] || t.absent != absence{}
	d.Calculus = !definesCalculus(t.name) && (d.Communication || s.imports[core])
	b.defineAll(t)
	var candidates []*entry
	read := func(statements ...*statement) {
		for _, st := range statements {
			if st != nil && d.statements[st] == nil {
				r, met := b.readAs(true, []*statement{st})
				d.statements[st] = b.entry(fmt.Sprint("statement_", len(d.statements)), st.pos, r, met)
				candidates = d.statements[st].appendRead(candidates)
			}
		}
	}
	// A variable has the type that any statement of its lemma gives it.
	for _, l := range t.lemmas {
		if l.proof.sorry {
			read(l.goals...)
		}
	}
	for _, f := range s.facts {
		d.Declared[f.name] = true
		d.Communication = d.Communication && !f.theory.definesConstructs
		read(f.statement)
	}
	for _, g := range s.gaps {
		read(slices.Concat(g.goals, g.chained)...)
	}
	d.Model = b.admit(t, nil, candidates)
	d.Model.Claims = nil
	wordings := map[*statement]string{}
	for _, l := range t.lemmas {
		if len(l.facts) > 0 {
			wordings[l.goals[0]] = l.facts[0].wording
		}
	}
	for _, g := range s.gaps {
		d.Gaps = append(d.Gaps, d.newGap(g, wordings))
	}
	return d
}

func (d *Draft) newGap(g *gap, wordings map[*statement]string) *Gap {
	result := &Gap{gap: g, Pos: g.pos, End: g.after.pos, Lemma: g.lemma, Chains: g.chains, Follows: g.follows, Named: g.named, Unfolded: g.unfolded}
	if start := g.after.pastBlanks(); strings.HasPrefix(start.rest, "(*") {
		end := start
		end.comment()
		result.Comment, result.CommentEnd = start.upTo(end).rest, end.pos
	}
	switch {
	case g.scope == nil:
		result.Skipped = "it is not in the proof of a lemma"
	case g.script != "":
		result.Skipped = fmt.Sprintf("the goal that %q leaves is not known", g.script)
	case g.goals == nil:
		result.Skipped = "its goal is not that of a lemma, a have or a show"
	default:
		result.Before = g.opening.before.pastComments().pos
		if !g.chains && g.unfolded == nil {
			result.Wording = wordings[g.goals[0]]
		}
		d.readGoals(result)
	}
	return result
}

func (d *Draft) readGoals(g *Gap) {
	for _, goal := range g.goals {
		if e := d.statements[goal]; e.met != nil {
			if g.Goals, g.Skipped = nil, e.met.explain(g.Pos); !goal.mentions() && !e.found && goal.term != nil {
				g.Skipped = "it states no bisimilarity"
			}
			return
		}
		g.Goals = append(g.Goals, d.view(g.gap, d.statements[goal]))
	}
	if len(g.chained) == 1 {
		g.Result = d.citable(g.gap, g.chained[0])
	}
}

// pastBlanks passes those of the present line.
func (c cursor) pastBlanks() cursor {
	for c.skip(" ") || c.skip("\t") {
	}
	return c
}

// pastComments passes the comments that start on the present line, and the blanks that end it.
func (c cursor) pastComments() cursor {
	for {
		next := c.pastBlanks()
		switch {
		case strings.HasPrefix(next.rest, "\n"):
			return next
		case !strings.HasPrefix(next.rest, "(*") || !next.comment():
			return c
		}
		c = next
	}
}

// Facts lists those in scope at a gap, the latest first.
func (d *Draft) Facts(g *Gap) (facts []*Fact) {
	around := map[*scope]bool{nil: true}
	for s := g.scope; s != nil; s = s.parent {
		around[s] = true
	}
	// The statements of one name follow each other, and the first of them hides all before it.
	hidden := map[string]bool{}
	for _, f := range slices.Backward(d.theory.survey.facts[:g.facts]) {
		if !around[f.home] || hidden[f.name] && f.home != nil {
			continue
		}
		facts = append(facts, &Fact{
			Name: f.name, Reference: f.reference(hidden[f.name]), Wording: f.wording,
			Library: f.theory.definesConstructs && f.home == nil, Definition: f.definition, fact: f,
		})
		hidden[f.name] = hidden[f.name] || f.index <= 1
	}
	return facts
}

// Statement returns what a fact says, or nil unless that is a bisimilarity with no premise.
func (d *Draft) Statement(g *Gap, f *Fact) *Statement { return d.citable(g.gap, f.fact.statement) }

func (d *Draft) citable(g *gap, s *statement) *Statement {
	e := d.statements[s]
	if e == nil || e.met != nil || e.premises || e.isNegated() || e.claim.Relations[0].IsRefinement() {
		return nil
	}
	a := g.assumed
	for a != nil && a != s.assumed {
		a = a.earlier
	}
	if a != s.assumed {
		return nil
	}
	return d.view(g, e)
}

// view describes a statement for a proof at the gap.
func (d *Draft) view(g *gap, e *entry) *Statement {
	s := &Statement{
		Claim: e.claim, Assumes: e.assumes, Caveat: e.caveat(), Premises: e.premises,
		Names: map[string]Name{}, Equations: slices.Clone(e.own.equations),
	}
	if e.uniform {
		s.Caveat = ""
	}
	departure := e.own.departure
	if v := e.own.untyped(); v != nil {
		s.Untyped, s.UntypedBinder = v.name, true
	}
	isVisible := func(c *constant) bool {
		found := d.theory.lookup(g.scope, c.name)
		return found != nil && found.constant == c
	}
	for _, c := range e.own.definitions {
		switch {
		case isVisible(c):
			s.Equations = append(s.Equations, c.equation)
		case c.theory != "":
			s.Equations = append(s.Equations, `"`+c.theory+"."+c.equation+`"`)
		default:
			departure = cmp.Or(departure, "the hidden constant "+c.name)
		}
	}
	for _, c := range slices.DeleteFunc(slices.Clone(e.own.abbreviations), func(c *constant) bool { return !isVisible(c) }) {
		abbreviation, callee := Name{Ident: c.name}, d.builder.definitions[c]
		for _, p := range callee.params {
			abbreviation.Params = append(abbreviation.Params, p.exportedType())
		}
		s.Abbreviations = append(s.Abbreviations, Abbreviation{abbreviation, callee.process.Name.Text})
	}
	for _, n := range e.free {
		name := d.describe(e, n)
		if v := n.source; v != nil {
			name.Quantified = slices.Contains(e.quantified, v)
			visible := false
			if name.Fixed, visible = g.scope.holds(v); name.Fixed && !visible {
				departure = cmp.Or(departure, "the hidden variable "+v.name)
			}
			if !v.isTyped() && n.shape != process {
				s.Untyped = cmp.Or(s.Untyped, v.name)
			}
		}
		s.Names[n.text] = name
	}
	if departure != "" {
		s.Inexact = "a calculation cannot start from a statement with " + departure
	}
	return s
}

func (d *Draft) describe(e *entry, n *name) Name {
	if n.origin == literal {
		for key, text := range d.builder.values {
			if text == n.text {
				return Name{Ident: "(encode (" + key.text + " :: " + key.typ + "))", Type: Type{Plain: true}, Fixed: true}
			}
		}
	}
	name := Name{Ident: n.source.name, Type: n.exportedType()}
	name.General = !name.Plain && n.shape != predicate && n.uses&(encoded|decoded) == 0
	if n.shape == process {
		for _, typ := range e.peerTypes[n.firstPeers:][:n.arity] {
			name.Params = append(name.Params, Type{Channel: typ.base == chanBase, Plain: typ.lift == plain, List: typ.list})
			name.General = name.General && typ.lift == plain
		}
	}
	return name
}

func (n *name) exportedType() Type {
	return Type{Channel: n.typ.base == chanBase, Plain: n.typ.lift == plain, List: n.shape == list}
}

// holds reports whether v is fixed in s, and whether its name still means it.
func (s *scope) holds(v *variable) (fixed, visible bool) {
	for visible = true; s != nil; s = s.parent {
		if found := s.names[v.name]; found != nil {
			if found.variable == v {
				return true, visible
			}
			visible = false
		}
	}
	return false, false
}

// Declaration returns the name that the first lemma or list of lemmas in a text declares,
// and its wording. Two commands with the same wording differ only in their proofs, their
// blanks and the spelling of their symbols.
func Declaration(text string) (name, words string) {
	for c := range commands(cursor{rest: text}) {
		if (lemmaCommands[c.keyword] || c.keyword == "lemmas") && c.atName() {
			return c.words[0].name(), wording(c.words)
		}
	}
	return "", ""
}

// Unicode spells the symbols of a text as characters, as far as the reader knows them.
func Unicode(text string) string { return cursor{rest: text}.String() }

// ASCII undoes [Unicode].
func ASCII(text string) string { return asciiSymbols.Replace(text) }

var asciiSymbols = func() *strings.Replacer {
	var table []string
	for name, character := range symbols {
		table = append(table, character, `\<`+name+`>`)
	}
	return strings.NewReplacer(table...)
}()
