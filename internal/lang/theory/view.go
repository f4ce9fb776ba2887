package theory

import (
	"cmp"
	"slices"

	"thornx/model"
)

// This file describes statements and facts as they are seen from one gap.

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
