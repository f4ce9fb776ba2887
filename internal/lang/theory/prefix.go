package theory

import (
	"cmp"
	"slices"
)

// A prefix is what a proof is given before its first method.
type prefix struct {
	// chains says that there are chained facts. Chained holds those that are the latest
	// result, and named the references to the others.
	chains, follows bool
	chained         []*statement
	named           []Reference
	// unfolded has the references of each unfolding.
	unfolded [][]Reference
	// script is the command that has changed the goal in another way, if any.
	script string
}

// follow keeps the prefixes up to date, before a command is carried out.
func (p *proof) follow(f *frame, c command) {
	latest := func(s *statement) {
		if f.next.chains, f.next.follows = true, true; s != nil {
			f.next.chained = []*statement{s}
		}
	}
	switch c.keyword {
	case "then", "hence", "thus":
		latest(f.this)
	case "finally":
		latest(joined(append(slices.Clip(f.calculation), f.this)))
	case "with", "from":
		f.next.chains, f.next.named = true, references(&c)
		if c.keyword == "with" || slices.Contains(f.next.named, Reference{Name: "this"}) {
			latest(f.this)
		}
	case "ultimately":
		latest(f.this)
		f.next.named = []Reference{{Name: "calculation"}}
	case "using":
		f.prefix.chains, f.prefix.named = true, append(f.prefix.named, references(&c)...)
	case "unfolding":
		f.prefix.unfolded = append(f.prefix.unfolded, references(&c))
	case "apply", "supply", "defer", "prefer", "subgoal", "proof":
		f.prefix.script = cmp.Or(f.prefix.script, c.keyword)
	case "note":
		p.theory.addFacts(p.theory.newFacts(f.scope, c.namedBy("="), "", nil))
	case "obtain", "consider", "define":
		for c.words != nil {
			p.theory.addFacts(p.theory.newFacts(f.scope, c.namedBy(":"), "", nil))
		}
	}
}

// namedBy consumes the words up to a sign, and returns the one before it.
func (c *command) namedBy(sign string) (name string) {
	i := c.find(sign)
	if i < 1 {
		c.words = nil
		return ""
	}
	name, c.words = c.words[i-1].name(), c.words[i+1:]
	return name
}

// assume reads the statements of assume, and the names that case brings in.
func (p *proof) assume(f *frame, c *command) {
	t, s := p.theory, f.scope
	if c.keyword == "case" {
		for _, w := range c.words {
			if w.isName() {
				s.names[w.name()] = (&variable{name: w.name(), pos: w.span.pos}).at(w.span.pos)
				t.addFacts(t.newFacts(s, w.name(), "", nil))
			}
		}
		return
	}
	if c.find("for") < 0 && c.find("if") < 0 {
		earlier := s.assumed
		t.assumptions(s, c, `a local "`+c.keyword+`"`)
		if made := t.nameAssumptions(s, "", earlier); len(made) == 1 {
			f.this = made[0]
		}
	}
}

// joined returns the result of a calculation whose steps all state one bisimilarity, or nil.
func joined(steps []*statement) *statement {
	if slices.Contains(steps, nil) || !linked(steps) {
		return nil
	}
	first, last := steps[0], steps[len(steps)-1]
	head, _ := first.term.spine()
	if !isRelation(head.text) || slices.ContainsFunc(steps, func(s *statement) bool { return s.term.operands(head.text) == nil }) {
		return nil
	}
	return &statement{pos: first.pos, term: apply(head, first.sides()[0], last.sides()[1]), assumed: last.assumed}
}

// A Reference is the name of a fact, as using and unfolding give it.
type Reference struct {
	Name string
	// Changed says that a selection or attributes follow.
	Changed bool
}

func references(c *command) (all []Reference) {
	for len(c.words) > 0 {
		if c.accept("and") {
			continue
		}
		r := Reference{Name: c.take().name()}
		_, selects := c.group("(", ")")
		_, attributed := c.group("[", "]")
		r.Changed = selects || attributed
		all = append(all, r)
	}
	return all
}
