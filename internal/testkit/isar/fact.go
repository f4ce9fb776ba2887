package isar

import (
	"slices"
	"strconv"

	"thornx/internal/base/english"
)

// A fact is a theorem or an assumption, as a rule.
type fact struct {
	premises   []*term
	conclusion *term
}

// A factList is what a name stands for, or why that is not known.
type factList struct {
	facts   []fact
	trouble *failure
}

// newFact takes the outer ⋀ and ⟹ off a proposition.
func newFact(t *term, premises ...*term) fact {
	premises = slices.Clone(premises)
	for n := 0; ; n++ {
		switch {
		case t.isBinary(implies):
			premises, t = append(premises, t.fun.arg), t.arg
		case t.kind == application && t.fun.name == forAll:
			t = apply(t.arg, leaf(schematic, "⋀"+strconv.Itoa(n), 0, t.arg.domain()))
		default:
			return fact{premises, t}
		}
	}
}

func (f fact) change(each func(*term) *term) fact {
	changed := fact{conclusion: each(f.conclusion)}
	for _, p := range f.premises {
		changed.premises = append(changed.premises, each(p))
	}
	return changed
}

func (f fact) variables() (all []*term) {
	f.change(func(t *term) *term {
		return changeVariables(t, schematic, func(v *term) (kind, string, int) {
			all = append(all, v)
			return schematic, v.name, v.index
		})
	})
	return all
}

// apartFrom renames the variables of f, so that other has none of them.
func (f fact) apartFrom(other fact) fact {
	offset := 0
	for _, v := range other.variables() {
		offset = max(offset, v.index+1)
	}
	return f.change(func(t *term) *term {
		return changeVariables(t, schematic, func(v *term) (kind, string, int) { return schematic, v.name, v.index + offset })
	})
}

// discharge proves premise i of a rule by a fact, whose premises take its place.
func (f fact) discharge(i int, by fact) (fact, bool) {
	if i >= len(f.premises) {
		return fact{}, false
	}
	requireAtomic(f.premises[i])
	by, u := by.apartFrom(f), newUnifier()
	if !u.solve(f.premises[i], by.conclusion) {
		return fact{}, false
	}
	return fact{slices.Concat(f.premises[:i], by.premises, f.premises[i+1:]), f.conclusion}.change(u.substitute), true
}

// dischargeAll proves the first premises of a rule, each by one fact.
func (f fact) dischargeAll(by []fact) (fact, bool) {
	fits := true
	for i := len(by) - 1; i >= 0 && fits; i-- {
		f, fits = f.discharge(i, by[i])
	}
	return f, fits
}

func requireAtomic(premise *term) {
	if name := premise.head().name; name == implies || name == forAll {
		leave("a premise with ⋀ or ⟹")
	}
}

func (s *scope) find(name string) *factList {
	for ; s != nil; s = s.outer {
		if list := s.facts[name]; list != nil {
			return list
		}
	}
	return nil
}

func (s *scope) lookUp(name string) []fact {
	list := s.find(name)
	if list == nil {
		leave("the unknown fact %s", english.Excerpt(name, 100, "…"))
	}
	if list.trouble != nil {
		leave("the fact %s: %s", name, list.trouble.reason)
	}
	return list.facts
}

// readFacts reads references to facts, with their attributes, up to what is none.
func (s *scope) readFacts(c *command) (facts []fact) {
	for c.atQuoted() || c.atName() && !c.followedBy(":") {
		facts = append(facts, s.readFact(c)...)
	}
	return facts
}

// readFactGroups reads all of a command such as using, where "and" may part them.
func (s *scope) readFactGroups(c *command) []fact {
	facts := s.readFacts(c)
	for c.accept("and") {
		facts = append(facts, s.readFacts(c)...)
	}
	c.expectEnd()
	return facts
}

func (s *scope) readFact(c *command) []fact {
	name := c.next()
	facts := slices.Clone(s.lookUp(name))
	if len(c.tokens) > 2 && c.at("(") && c.tokens[2].text == ")" {
		if n, err := strconv.Atoi(c.tokens[1].text); err == nil {
			if n < 1 || n > len(facts) {
				reject("%s has no fact %d", name, n)
			}
			facts, c.tokens = facts[n-1:n], c.tokens[3:]
		}
	}
	if !c.accept("[") {
		return facts
	}
	for more := true; more; more = c.accept(",") {
		attribute := s.readAttribute(c)
		for i, f := range facts {
			var fits bool
			if facts[i], fits = attribute(f); !fits {
				reject("an attribute does not fit %s", name)
			}
		}
	}
	c.expect("]")
	return facts
}

func (s *scope) readAttribute(c *command) func(fact) (fact, bool) {
	switch name := c.next(); name {
	case "OF":
		by := s.readFacts(c)
		return func(f fact) (fact, bool) { return f.dischargeAll(by) }
	case "THEN":
		rules := s.readFact(c)
		return func(f fact) (fact, bool) {
			if len(rules) != 1 {
				return f, false
			}
			return rules[0].discharge(0, f)
		}
	case "unfolded":
		with := s.readFacts(c)
		return func(f fact) (fact, bool) { return unfold([]fact{f}, with)[0], true }
	case "symmetric":
		return func(f fact) (fact, bool) {
			t := f.conclusion
			if !t.isBinary(strong, weak, equal) {
				return f, false
			}
			return fact{f.premises, apply(t.head(), t.arg, t.fun.arg)}, true
		}
	case "where":
		var assignments [][2]string
		for more := true; more; more = c.accept("and") {
			variable := c.next()
			c.expect("=")
			assignments = append(assignments, [2]string{variable, c.next()})
		}
		return func(f fact) (fact, bool) { return s.where(f, assignments) }
	default:
		leave("the attribute %s", name)
		return nil
	}
}

// where gives terms to some variables of a fact.
func (s *scope) where(f fact, assignments [][2]string) (fact, bool) {
	in, all := s.inference(), f.variables()
	var variables []*term
	var trees []*syntax
	for _, a := range assignments {
		i := slices.IndexFunc(all, func(v *term) bool { return v.name == a[0] && v.index == 0 })
		if i < 0 || all[i].typ == nil {
			return f, false
		}
		variables, trees = append(variables, all[i]), append(trees, in.read(a[1], all[i].typ))
	}
	u := newUnifier()
	for i, v := range variables {
		// Types that the terms leave open stay schematic.
		value := generalize(in.build(trees[i]), func(name string) bool { return name[0] == '\'' })
		if !u.solve(v, value) {
			return f, false
		}
	}
	return f.change(u.substitute), true
}
