package isar

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// A Library holds the constants and facts that a theory can cite.
type Library struct{ scope *scope }

// Replay returns the steps of a theory that imports the library, in order.
func (l *Library) Replay(theory string) []Step {
	_, steps := l.extend(theory, false)
	return steps
}

// Import returns the library with the statements of a theory added.
func (l *Library) Import(theory string) *Library {
	l, _ = l.extend(theory, true)
	return l
}

// extend returns a library with all that a theory adds.
func (l *Library) extend(theory string, statementsOnly bool) (*Library, []Step) {
	s := l.scope.inner()
	s.constants = maps.Clone(s.constants)
	r := &replay{commands: scan(theory), statementsOnly: statementsOnly}
	var locales []string // of the open begins; most have none
	// outer holds the variables that were fixed before each of them.
	var outer []map[string]*term
	// parameters holds the commands that declare locales whose lemmas are replayed as they stand.
	parameters := map[string]*command{}
	for previous := (&command{}); len(r.commands) > 0; {
		c := r.next()
		r.lemma = c.keyword
		switch c.keyword {
		case "theory":
			r.note(c, false, try(func() { r.theory = c.next() }))
		case "begin":
			locale, elements := "", previous
			if (previous.keyword == "locale" || previous.keyword == "context") && previous.atName() {
				if locale = previous.tokens[0].text; parameters[locale] != nil {
					locale, elements = "", parameters[locale].copy()
				}
			} else if previous.keyword == "overloading" {
				locale = previous.keyword
			}
			locales, outer = append(locales, locale), append(outer, maps.Clone(s.variables))
			for locale == "" && elements.accept("fixes") {
				_ = try(func() { s.fix(elements) }) // a type that is not read shows where it is used
			}
		case "locale":
			if len(c.tokens) > 2 && c.tokens[2].text == "fixes" && interpretations[c.tokens[0].text] == nil && !statementsOnly {
				parameters[c.tokens[0].text] = &command{keyword: c.keyword, tokens: c.tokens[2:]}
			}
		case "end":
			if n := len(locales) - 1; n >= 0 {
				locales, outer, s.variables = locales[:n], outer[:n], outer[n]
			}
		case "lemma", "theorem", "corollary", "proposition":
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
	internal := s.hide(name, len(c.tokens) > 2 && c.tokens[2] == token{text: "("})
	c.expect("::")
	s.constants[name] = leaf(constant, internal, 0, readType(c.next(), schematic))
	if c.accept("(") {
		c.bracketed()
	}
	return name
}

// hidden is the name under which notation finds a constant that another has hidden.
func hidden(name string) string { return name + " [hidden]" }

// hide makes room for a new constant, and returns a name that tells it from an older one.
// Notation such as ∥ keeps its meaning, unless the new constant comes with notation.
func (s *scope) hide(name string, withNotation bool) (internal string) {
	old := s.constants[name]
	s.constants[name] = nil
	if old == nil || withNotation || !isNotated(name) {
		return name
	}
	if s.constants[hidden(name)] == nil {
		s.constants[hidden(name)] = old
	}
	return name + "." + strconv.Itoa(len(s.constants))
}

// defineUntyped reads a definition that leaves the type of its constant to inference.
func (s *scope) defineUntyped(c *command) {
	name, label, equation := s.readEquation(c)
	left, _ := equation.sides()
	defined := leaf(constant, s.hide(name, false), 0, left.head().typ)
	s.constants[name] = generalize(defined, always)
	s.facts[cmp.Or(label, name+"_def")] = plainFacts([]*term{generalize(apply(equation.abstract(left.head()), defined), always)})
}

// readEquation reads [name ["::" type] "where"] [label] equation, in which the name is a variable.
func (s *scope) readEquation(c *command) (name, label string, equation *term) {
	inner := s.inner()
	if c.atQuoted() {
		name = word.FindString(strings.TrimSpace(c.tokens[0].text))
	} else {
		name = c.next()
	}
	if inner.variables[name] = nil; s.constants[name] == nil {
		s.constants[name] = nil // until it is read
	}
	if c.accept("::") {
		inner.variables[name] = readType(c.next(), free)
	}
	if !c.atQuoted() {
		c.expect("where")
	}
	label = readName(c).name
	text := c.next()
	inner.localize(c)
	equation = inner.propositions(text)[0]
	if !equation.isBinary(definedAs, equal) || equation.fun.arg.head().name != name {
		reject("the %s %s is no equation for it", c.keyword, name)
	}
	return name, label, equation
}

func (s *scope) define(c *command) {
	if c.keyword == "definition" && !c.followedBy("::") && !c.at("(") {
		s.defineUntyped(c)
		return
	}
	name, suffix := s.declareConstant(c), map[string]string{"definition": "_def", "primrec": ".simps"}[c.keyword]
	list := &factList{}
	s.facts[name+suffix] = list
	list.trouble = try(func() {
		c.expect("where")
		for more := true; more; more = c.accept("|") {
			label := readName(c)
			if slices.Contains(label.attributes, token{text: "simp"}) {
				s.facts[asSimp(name+suffix)] = list
			}
			if label.name != "" && c.keyword == "definition" {
				s.facts[label.name] = list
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
	name, _, equation := s.readEquation(c)
	s.hide(name, false)
	left, right := equation.sides()
	for _, parameter := range slices.Backward(left.args()) {
		right = right.abstract(parameter)
	}
	isFixed := func(name string) bool { return s.variables[name] != nil }
	if right.has(func(t *term) bool { return t.kind == free && !isFixed(t.name) }) {
		reject("the abbreviation %s has a free variable", name)
	}
	s.constants[name] = generalize(right, func(name string) bool { return !isFixed(name) })
}
