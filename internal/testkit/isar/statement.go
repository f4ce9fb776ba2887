package isar

import (
	"cmp"
	"slices"
)

// A statement is what a lemma, have or show says.
type statement struct {
	// The first group has the name before the statement, and all conclusions.
	groups      []group
	conclusions []*term
	assumptions []*term
	// local holds the variables that are schematic once the statement is proved.
	local []string
	// trouble says why the terms are missing.
	trouble *failure
}

// A group is some propositions under one name.
type group struct {
	name       string
	attributes []token
	texts      []string
	patterns   map[int]string // by index into texts
}

// readName reads "name [attributes]:", if that follows.
func readName(c *command) (g group) {
	if (c.atName() || c.atQuoted()) && c.followedBy(":", "[") {
		g.name = c.next()
	}
	if c.accept("[") {
		g.attributes = c.bracketed()
	}
	c.accept(":")
	return g
}

func readGroups(c *command) (groups []group) {
	for more := true; more; more = c.accept("and") {
		g := readName(c)
		for g.patterns = map[int]string{}; c.atQuoted() || c.atName(); {
			if g.texts = append(g.texts, c.next()); c.accept("(") {
				c.expect("is")
				g.patterns[len(g.texts)-1] = c.next()
				c.expect(")")
			}
		}
		groups = append(groups, g)
	}
	return groups
}

// fix reads variables with their types, and returns the names.
func (s *scope) fix(c *command) (all []string) {
	for more := true; more; more = c.accept("and") {
		var names []string
		for c.atName() {
			names = append(names, c.next())
		}
		var typ *term
		if c.accept("::") {
			typ = readType(c.next(), free)
		}
		for _, name := range names {
			s.variables[name] = typ
		}
		all = append(all, names...)
	}
	return all
}

// readStatement also enters into s what the proof may use.
func (s *scope) readStatement(c *command) *statement {
	st := &statement{groups: []group{readName(c)}}
	st.trouble = try(func() {
		var assumed, shown []group
		for shown == nil {
			switch {
			case c.accept("fixes"):
				s.fix(c)
			case c.accept("assumes"):
				assumed = append(assumed, readGroups(c)...)
			default:
				c.accept("shows")
				shown = readGroups(c)
			}
		}
		if c.accept("for") {
			st.local = s.fix(c)
		}
		st.groups = append(st.groups, shown...)
		c.expectEnd()
		var texts []string
		for _, g := range slices.Concat(assumed, shown) {
			texts = append(texts, g.texts...)
		}
		terms := s.propositions(texts...)
		for i, g := range slices.Concat(assumed, shown) {
			own := terms[:len(g.texts)]
			terms = terms[len(own):]
			for j, pattern := range g.patterns {
				// An unbound name is noticed where it is used.
				if f := try(func() { s.bind(pattern, own[j]) }); f != nil && f.outcome == Rejected {
					panic(f)
				}
			}
			if i >= len(assumed) {
				st.conclusions = append(st.conclusions, own...)
				continue
			}
			st.assumptions = append(st.assumptions, own...)
			s.facts[cmp.Or(g.name, "assms")] = plainFacts(own)
			s.facts["assms"] = plainFacts(st.assumptions)
		}
	})
	s.bindings["?thesis"] = nil
	if st.trouble == nil && len(st.conclusions) > 0 {
		s.bindings["?thesis"] = st.conclusions[0]
	}
	return st
}

func plainFacts(propositions []*term) *factList {
	list := &factList{}
	for _, p := range propositions {
		list.facts = append(list.facts, newFact(p))
	}
	return list
}

// export names the proved statement in s, and returns all its facts.
func (st *statement) export(s *scope, prefix string, isSchematic func(name string) bool) *factList {
	all := &factList{trouble: st.trouble}
	for _, t := range st.conclusions {
		all.facts = append(all.facts, newFact(t, st.assumptions...).change(func(t *term) *term { return generalize(t, isSchematic) }))
	}
	rest := all.facts
	for i, g := range st.groups {
		list := all
		if i > 0 && st.trouble == nil {
			list, rest = &factList{facts: rest[:len(g.texts)]}, rest[len(g.texts):]
		}
		if g.name != "" {
			s.facts[prefix+g.name] = list
		}
		s.collect(g.attributes, list)
	}
	return all
}

// collect adds facts to thorn_simps if their attributes say so.
func (s *scope) collect(attributes []token, list *factList) {
	const collection = "thorn_simps"
	if !slices.Contains(attributes, token{text: collection}) {
		return
	}
	all := join(cmp.Or(s.find(collection), &factList{}), list)
	s.facts[collection] = &all
}
