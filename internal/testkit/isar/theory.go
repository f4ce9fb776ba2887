package isar

import (
	"maps"
	"slices"
	"strings"
)

// A Library holds the constants and facts that a theory can cite.
type Library struct{ scope *scope }

// Replay returns the steps of a theory that imports the library, in order.
func (l *Library) Replay(theory string) []Step {
	_, steps := l.extend(theory, false)
	return steps
}

// extend returns a library with all that a theory adds.
func (l *Library) extend(theory string, statementsOnly bool) (*Library, []Step) {
	s := l.scope.inner()
	s.constants = maps.Clone(s.constants)
	r := &replay{commands: scan(theory), statementsOnly: statementsOnly}
	var locales []string // of the open begins; most have none
	for previous := (&command{}); len(r.commands) > 0; {
		c := r.next()
		r.lemma = c.keyword
		switch c.keyword {
		case "theory":
			r.note(c, false, try(func() { r.theory = c.next() }))
		case "begin":
			locales = append(locales, "")
			if (previous.keyword == "locale" || previous.keyword == "context") && previous.atName() {
				locales[len(locales)-1] = previous.next()
			} else if previous.keyword == "overloading" {
				locales[len(locales)-1] = previous.keyword
			}
		case "end":
			locales = locales[:max(len(locales)-1, 0)]
		case "lemma", "theorem", "corollary":
			r.theorem(s, c, strings.Join(locales, ""), previous.keyword == "private")
		default:
			if strings.Join(locales, "") == "" {
				r.note(c, false, try(func() { s.declare(c) }))
			}
		}
		previous = c
	}
	return &Library{s}, r.steps
}

// An interpretation says what the facts of a locale are called and what its
// relations stand for.
type interpretation struct{ prefix, strong, weak string }

var (
	synchronous = interpretation{"synchronous.", "∼⇩s", "≈⇩s"}
	bothWays    = []interpretation{synchronous, {prefix: "synchronous.weak.", strong: "≈⇩s", weak: "≈"}}

	interpretations = map[string][]interpretation{
		"simulation_system": bothWays, "transition_system": bothWays, "synchronous_transition_system": bothWays,
		"weak_transition_system": {synchronous},
	}
)

// theorem reads a lemma. In a locale it takes the statement only.
func (r *replay) theorem(s *scope, c *command, locale string, private bool) {
	for _, in := range interpretations[locale] {
		instance := &command{keyword: c.keyword, tokens: slices.Clone(c.tokens)}
		for i, t := range instance.tokens {
			instance.tokens[i].text = strings.NewReplacer("∼⇩s", "∼⇩s", "≈⇩s", "≈⇩s", "∼", in.strong, "≈", in.weak).Replace(t.text)
		}
		s.inner().readStatement(instance).export(s, in.prefix, always)
	}
	if locale != "" {
		return
	}
	inner := s.inner()
	st := inner.readStatement(c)
	r.lemma, r.abandoned = st.groups[0].name, false
	r.prove(obligation{scope: inner, conclusions: st.conclusions, trouble: st.trouble})
	if !r.abandoned && (!private || !r.statementsOnly) {
		s.facts[r.theory+"."+r.lemma] = st.export(s, "", always)
	}
}

// declare carries out a command that needs no proof, or passes over it.
func (s *scope) declare(c *command) {
	switch c.keyword {
	case "consts":
		for len(c.tokens) > 0 {
			s.declareConstant(c)
		}
	case "lift_definition":
		s.declareConstant(c)
	case "definition", "primrec":
		s.define(c)
	case "abbreviation":
		s.abbreviate(c)
	case "lemmas":
		list := &factList{}
		g := readName(c)
		if g.name == "" {
			g.name = c.next()
		}
		c.expect("=")
		list.trouble = try(func() { list.facts = s.readFactGroups(c) })
		if s.facts[g.name] = list; list.trouble != nil {
			panic(list.trouble)
		}
	case "declare":
		name, list := c.next(), &factList{}
		list.trouble = try(func() { list.facts = s.lookUp(name) })
		s.collect(c.tokens, list)
	}
}

// declareConstant reads a name, a type and perhaps notation, which it ignores.
func (s *scope) declareConstant(c *command) (name string) {
	name = c.next()
	s.constants[name] = nil
	c.expect("::")
	s.constants[name] = leaf(constant, name, 0, readType(c.next(), schematic))
	if c.accept("(") {
		c.bracketed()
	}
	return name
}

func (s *scope) define(c *command) {
	name, suffix := s.declareConstant(c), map[string]string{"definition": "_def", "primrec": ".simps"}[c.keyword]
	list := &factList{}
	s.facts[name+suffix] = list
	list.trouble = try(func() {
		c.expect("where")
		for more := true; more; more = c.accept("|") {
			if slices.Contains(readName(c).attributes, token{text: "simp"}) {
				s.facts[asSimp(name+suffix)] = list
			}
			equation, inner := c.next(), s.inner()
			inner.localize(c)
			list.facts = append(list.facts, newFact(generalize(inner.propositions(equation)[0], always)))
		}
	})
	if list.trouble != nil {
		panic(list.trouble)
	}
}

// localize reads the variables after for, which hide constants.
func (s *scope) localize(c *command) {
	if c.accept("for") {
		s.fix(c)
	}
}

func (s *scope) abbreviate(c *command) {
	if c.accept("(") {
		c.bracketed()
	}
	name, inner := c.next(), s.inner()
	s.constants[name], inner.variables[name] = nil, nil
	if c.accept("::") {
		inner.variables[name] = readType(c.next(), free)
	}
	c.expect("where")
	text := c.next()
	inner.localize(c)
	equation := inner.propositions(text)[0]
	if !equation.isBinary(definedAs, equal) || equation.fun.arg.head().name != name {
		reject("the abbreviation %s is no equation for it", name)
	}
	left, right := equation.sides()
	for _, parameter := range slices.Backward(left.args()) {
		right = right.abstract(parameter)
	}
	if right.has(func(t *term) bool { return t.kind == free }) {
		reject("the abbreviation %s has a free variable", name)
	}
	s.constants[name] = generalize(right, always)
}
