package fill

import (
	"slices"
	"strings"

	"thornx/internal/isabelle/thy"
	"thornx/internal/lang/theory"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// A site is a gap with the facts that stand before it.
type site struct {
	*filler
	gap   *theory.Gap
	facts []*theory.Fact
	// visible has the fact that each name means, and library those of the communication language.
	visible, library map[string]*theory.Fact
	// fixed has the names of the goals by their identifiers.
	fixed      map[string]*term.Name
	statements map[*law.Law]*theory.Statement
	// own has the equations that the theory itself or HOL provides.
	own map[thy.Fact]bool
	// avoided serves [site.avoids].
	avoided map[*law.Law]bool
}

func (f *filler) newSite(g *theory.Gap) *site {
	s := &site{
		filler: f, gap: g, facts: f.draft.Facts(g), visible: map[string]*theory.Fact{}, library: map[string]*theory.Fact{},
		fixed: map[string]*term.Name{}, statements: map[*law.Law]*theory.Statement{}, own: map[thy.Fact]bool{}, avoided: map[*law.Law]bool{},
	}
	for _, fact := range slices.Backward(s.facts) {
		if s.visible[fact.Name] = fact; fact.Library {
			s.library[fact.Name] = fact
		}
	}
	return s
}

// lacks reports whether a fact of the libraries is missing before the gap.
func (s *site) lacks(f thy.Fact) bool {
	switch {
	case s.own[f]:
		return false
	case f == thy.StructuralLaws:
		return s.draft.ChangesSimps
	case f == "repeated_receive_idempotency" && slices.ContainsFunc(s.gap.Goals, func(g *theory.Statement) bool { return g.Untyped != "" }):
		return true // it holds only of chan and val
	default:
		return strings.HasPrefix(f.Theory(), "Network_Equivalences") && !s.draft.Communication && s.library[string(f)] == nil
	}
}

// avoids reports whether a law of the table is missing before the gap, or says something else there.
func (s *site) avoids(l *law.Law) bool {
	if _, known := s.avoided[l]; !known {
		switch fact := s.library[l.Name]; {
		case l.Standing == law.Own:
			s.avoided[l] = s.visible[l.Name] == nil
		case fact != nil:
			s.avoided[l] = !s.states(fact, l)
		default:
			s.avoided[l] = s.lacks(thy.Fact(l.Name))
		}
	}
	return s.avoided[l]
}

// states reports whether a law is an instance of a fact.
func (s *site) states(fact *theory.Fact, l *law.Law) bool {
	statement := s.draft.Statement(s.gap, fact)
	if statement == nil || statement.Claim.Relations[0].IsWeak() != l.Weak {
		return false
	}
	left, right, ok := s.sides(statement)
	if ok {
		_, ok = term.Match(term.Par(left, right), term.Par(l.Left, l.Right))
	}
	return ok
}

// evaluations are the equations by which the reader writes out tags and lists.
var evaluations = []string{"tagged_new_channel_def", string(thy.Unrolling), "list.map", "append.simps", "fst_conv", "snd_conv"}

// isDefinition reports whether an equation brings a term closer to its translation, if it changes it.
func (s *site) isDefinition(name string) bool {
	if fact := s.visible[name]; fact != nil {
		return fact.Definition
	}
	return slices.Contains(evaluations, name) || isConstruct(name)
}

func isConstruct(equation string) bool {
	for op, name := range thy.ConstructNames {
		if op != term.Repeat && string(name)+"_def" == equation {
			return true
		}
	}
	return false
}

func (s *site) equation(name string) thy.Fact {
	f := thy.Fact(theory.ASCII(name))
	s.own[f] = !isConstruct(name)
	return f
}

func (s *site) equations(statement *theory.Statement) (facts []thy.Fact) {
	for _, name := range statement.Equations {
		facts = append(facts, s.equation(name))
	}
	return facts
}

// newLaw returns a fact as a law about the names of the goals, or nil if none of its instances is sure to fit.
func (s *site) newLaw(name string, statement *theory.Statement) *law.Law {
	l := s.general[statement.Claim]
	for _, n := range statement.Names {
		if n.Fixed {
			l = nil
		}
	}
	if l == nil || l.Name != name {
		if l = s.translate(name, statement); l == nil {
			return nil
		}
		if l.Fixed == nil {
			s.general[statement.Claim] = l
		}
	}
	s.statements[l] = statement
	return l
}

func (s *site) translate(name string, statement *theory.Statement) *law.Law {
	left, right, ok := s.sides(statement)
	if !ok || statement.Inexact != "" {
		return nil
	}
	l := &law.Law{Name: name, Standing: law.Stated, Weak: statement.Claim.Relations[0].IsWeak()}
	// Statements share names by their texts, which Isabelle's variables do not.
	with := term.Substitution{Names: map[*term.Name]term.Argument{}}
	for _, n := range term.Free(left, right) {
		declared, image := statement.Names[n.Text], &term.Name{Text: n.Text}
		if declared.Fixed {
			if image = s.fixed[declared.Ident]; image == nil {
				return nil
			}
			l.Fixed = append(l.Fixed, image)
		} else if !declared.General {
			return nil
		}
		with.Names[n] = term.Argument{Name: image}
	}
	l.Left, l.Right = with.Apply(left), with.Apply(right)
	return l
}
