package isar

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var boolType = typeNamed("bool")

// A scope is what a place in a theory can see.
type scope struct {
	// constants holds abbreviations too, as what they stand for.
	constants map[string]*term
	facts     map[string]*factList
	// variables holds the fixed variables, with a nil type until a term gives one.
	variables map[string]*term
	// bindings holds ?thesis, … and their like. A nil one could not be read.
	bindings map[string]*term
	outer    *scope
}

func (s *scope) inner() *scope {
	in := &scope{s.constants, map[string]*factList{}, map[string]*term{}, map[string]*term{}, s}
	maps.Copy(in.variables, s.variables)
	maps.Copy(in.bindings, s.bindings)
	return in
}

// An inference finds the most general types for terms that are read together,
// after Hindley and Milner.
type inference struct {
	*scope
	types   *unifier
	fresh   int
	binders []*syntax
	// found holds the types of the variables that had none.
	found map[string]*term
	// schematics says that ?x is a new variable, as in a pattern, whatever it stood for.
	schematics bool
}

func (s *scope) inference() *inference {
	return &inference{scope: s, types: newUnifier(), found: map[string]*term{}}
}

func (in *inference) unknown() *term {
	in.fresh++
	return leaf(schematic, "'", in.fresh, nil)
}

func readType(text string, variables kind) *term {
	p := &parser{tokenize(text), func(name string) *term { return leaf(variables, name, 0, nil) }}
	t := p.typ()
	p.expect("")
	return t
}

// read parses a term that must have some type. Its types are final only when all
// the terms of the inference are read.
func (in *inference) read(text string, want *term) *syntax {
	p := &parser{tokenize(text), func(name string) *term { return leaf(free, name, 0, nil) }}
	s := p.term(0)
	p.expect("")
	in.require(s, in.infer(s), want)
	return s
}

func (in *inference) require(s *syntax, got, want *term) {
	if !in.types.unify(got, want) {
		for s.form == applied {
			s = s.fun
		}
		got, want = in.types.substitute(got), in.types.substitute(want)
		if got.has(isInvented) || want.has(isInvented) {
			leave("a variable whose type is not known, at %s", s.name)
		}
		reject("a type clash at %s: %v against %v", s.name, got, want)
	}
}

func (in *inference) infer(s *syntax) *term {
	switch s.form {
	case applied:
		s.typ = in.unknown()
		in.require(s, in.infer(s.fun), arrow(in.infer(s.arg), s.typ))
	case abstracted:
		if s.constraint == nil {
			s.constraint = in.unknown()
		}
		in.binders = append(in.binders, s)
		s.typ = arrow(s.constraint, in.infer(s.arg))
		in.binders = in.binders[:len(in.binders)-1]
	case constrained:
		s.typ = s.constraint
		in.require(s.arg, in.infer(s.arg), s.typ)
	default:
		s.resolved = in.resolve(s)
		s.typ = s.resolved.typ
	}
	return s.typ
}

func (in *inference) resolve(s *syntax) *term {
	typ, isFixed := in.variables[s.name]
	if s.form == named {
		for i, b := range slices.Backward(in.binders) {
			if b.name == s.name && s.name != "_" {
				return leaf(bound, "", len(in.binders)-1-i, b.constraint)
			}
		}
	}
	value, isBound := in.bindings[s.name]
	isBound = isBound && !in.schematics
	c, isConstant := in.constants[s.name]
	if old := in.constants[hidden(s.name)]; old != nil && s.form == notated {
		c = old
	}
	isBound = isBound && s.form == named
	switch {
	case isBound && value != nil:
		return value
	case isBound || isConstant && c == nil && !isFixed || s.name == "…" || s.name[0] == '?' && !in.schematics:
		leave("%s stands for a term that could not be read", s.name)
	case s.name == "_":
		return leaf(schematic, "_", in.fresh+1, in.unknown())
	case unicode.IsDigit(rune(s.name[0])):
		return leaf(constant, s.name, 0, in.unknown())
	case c != nil && (s.form == notated || !isFixed):
		return in.instance(c)
	case typ != nil:
		return leaf(free, s.name, 0, typ)
	}
	if in.found[s.name] == nil {
		in.found[s.name] = in.unknown()
	}
	if s.name[0] == '?' {
		return leaf(schematic, s.name[1:], 0, in.found[s.name])
	}
	return leaf(free, s.name, 0, in.found[s.name])
}

// instance gives the type variables of a constant new names.
func (in *inference) instance(c *term) *term {
	in.fresh++
	return changeVariables(c, schematic, func(v *term) (kind, string, int) { return schematic, v.name, in.fresh })
}

// final returns a type with all that is known of it. What stays unknown becomes
// a fixed type variable, as in Isabelle.
func (in *inference) final(t *term) *term {
	return changeVariables(in.types.substitute(t), schematic, func(v *term) (kind, string, int) {
		if v.typ != nil {
			return schematic, v.name, v.index
		}
		return free, invented + v.name + strconv.Itoa(v.index), 0
	})
}

const invented = "'_"

func isInvented(t *term) bool { return t.kind == free && strings.HasPrefix(t.name, invented) }

// hasOpenTypes reports whether inference left a type in t undetermined.
func hasOpenTypes(t *term) bool { return t.has(func(s *term) bool { return s.typ.has(isInvented) }) }

func (in *inference) build(s *syntax) *term {
	switch s.form {
	case applied:
		return apply(in.build(s.fun), in.build(s.arg))
	case abstracted:
		return lambda(in.final(s.constraint), in.build(s.arg))
	case constrained:
		return in.build(s.arg)
	case named, notated:
	}
	return in.final(s.resolved)
}

// propositions reads some together, and fixes the variables that they bring in.
func (s *scope) propositions(texts ...string) []*term {
	in := s.inference()
	trees, terms := make([]*syntax, len(texts)), make([]*term, len(texts))
	for i, text := range texts {
		trees[i] = in.read(text, boolType)
	}
	for i, tree := range trees {
		terms[i] = in.build(tree)
	}
	for name, typ := range in.found {
		s.variables[name] = in.final(typ)
	}
	return terms
}

// bind matches a pattern such as "?p ≈ ?q", and names the parts.
func (s *scope) bind(pattern string, t *term) {
	in := s.inference()
	in.schematics = true
	u := newUnifier()
	fits := u.unify(in.build(in.read(pattern, t.typ)), t)
	// In ?P x with a free x, Isabelle's first solution abstracts from every x.
	for i := range u.postponed {
		e := &u.postponed[i]
		for _, arg := range slices.Backward(e.left.args()) {
			if arg.kind == free && e.depth == 0 {
				e.left, e.right = e.left.abstract(arg), e.right.abstract(arg)
			}
		}
	}
	if !fits || !u.solve(t, t) {
		reject("the pattern %q does not match", pattern)
	}
	for v, value := range u.values {
		s.bindings["?"+v.name] = value
	}
}

// generalize makes schematic the free variables and type variables that pass a test.
func generalize(t *term, test func(name string) bool) *term {
	return changeVariables(t, free, func(v *term) (kind, string, int) {
		if test(v.name) {
			return schematic, v.name, 0
		}
		return free, v.name, v.index
	})
}

func always(string) bool { return true }
