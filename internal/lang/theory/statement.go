package theory

import (
	"cmp"
	"fmt"

	"thornx/model"
)

// A statement is one proposition of a lemma or of a proof.
type statement struct {
	label string
	// group is the name that the statement has in Isabelle, perhaps with others.
	group string
	pos   model.Pos
	// term is nil if there is an obstacle.
	term     *term
	obstacle *obstacle
	assumed  *assumption
	// text is where the statement is written.
	text  cursor
	sorry bool
	// shown is what the statement's own proof shows last, if anything.
	shown *statement
}

// sides returns p and q if the statement is written as one of the [relations] or its negation, and else nil.
func (s *statement) sides() []*term {
	t := s.term
	if t == nil {
		return nil
	}
	if negated := t.operands("Not"); len(negated) == 1 {
		t = negated[0]
	}
	for name := range relations {
		if sides := t.operands(name); len(sides) == 2 {
			return sides
		}
	}
	return nil
}

// isFinerThan reports whether s has ∼ where other has not, or ≈ where other has ⊑.
func (s *statement) isFinerThan(other *statement) bool {
	has := func(s *statement, relation string) bool { return s.term != nil && s.term.operands(relation) != nil }
	return has(s, "strong") && !has(other, "strong") || has(s, "weak") && has(other, "refines")
}

// mentions reports whether the statement is about bisimilarity, read or not.
func (s *statement) mentions() bool { return s.sides() != nil || mentionsBisimilarity(s.text) }

// linked reports whether there are several statements, and each starts where
// the one before it ends.
func linked(statements []*statement) bool {
	for i, s := range statements {
		if s.sides() == nil || i > 0 && !alike(statements[i-1].sides()[1], s.sides()[0]) {
			return false
		}
	}
	return len(statements) > 1
}

// A lemma has one statement or more, and one proof.
type lemma struct {
	name  string
	pos   model.Pos
	goals []*statement
	proof *proof
	// facts are those that it adds once it is proved.
	facts []*fact
}

// lemma reads
//
//	[label] propositions ["if" propositions] ["for" variables]
//	[label] elements ("shows" propositions | "obtains" …)
func (t *theory) lemma(outer *scope, c *command) {
	s := outer.innerHome(c.pos)
	wording := t.noteAttributes(c)
	name := c.label()
	earlier, typed := s.assumed, t.uniform > 0 && c.find("input_set") >= 0
	t.elements(s, c, "an assumption")
	c.accept("shows")
	goals := t.goals(s, c)
	for _, goal := range goals {
		if typed {
			goal.obstacle = &obstacle{reason: "it is about typed processes, which are not read"}
		}
	}
	t.proof = newProof(t, s, goals)
	t.nameAssumptions(s, "assms", earlier)
	facts := t.newFacts(outer, name, wording, goals)
	name = cmp.Or(name, fmt.Sprintf("%s_at_line_%d", c.keyword, c.pos.Line))
	t.lemmas = append(t.lemmas, &lemma{name, c.pos, goals, t.proof, facts})
}

// goals reads the rest of a command as propositions ["if" propositions] ["for"
// variables]. It returns at least one statement, and binds ?thesis in s.
func (t *theory) goals(s *scope, c *command) []*statement {
	var leftover []word
	// The clauses come last, and declare what the propositions use.
	for _, keyword := range []string{"for", "if", "when"} {
		if i := c.find(keyword); i >= 0 {
			clause := &command{pos: c.pos, words: c.words[i+1:]}
			c.words = c.words[:i]
			if keyword == "for" {
				t.fixes(s, clause)
			} else {
				t.assumptions(s, clause, "a premise")
			}
			leftover = append(leftover, clause.words...)
		}
	}
	goals := t.propositions(s, c)
	var problem *obstacle
	if leftover = append(leftover, c.words...); len(leftover) > 0 {
		problem = &obstacle{leftover[0].span.pos, "a statement with " + brief(leftover[0].name()) + " in this place is not read"}
	}
	if len(goals) == 0 {
		t.count(statementTokens, c.pos)
		goals = []*statement{{pos: c.pos, obstacle: &obstacle{c.pos, "the statement is missing"}}}
		for _, w := range leftover {
			if mentionsBisimilarity(w.span) {
				goals[0].text = w.span
			}
		}
	}
	for _, goal := range goals {
		if goal.assumed = s.assumed; problem != nil {
			goal.term, goal.obstacle = nil, problem
		}
	}
	s.abbreviations["?thesis"], s.abbreviations["?case"] = nil, nil
	if last := goals[len(goals)-1].term; last != nil && last.operands("All") == nil && last.operands("implies") == nil {
		s.abbreviations["?thesis"] = last
	}
	return goals
}

// propositions reads [label] proposition {proposition} {"and" …}.
func (t *theory) propositions(s *scope, c *command) []*statement {
	var all []*statement
	for more := true; more; more = c.accept("and") {
		label, first := c.label(), len(all)
		for c.atName() {
			all = append(all, t.proposition(s, c))
		}
		for i, p := range all[first:] {
			if p.label, p.group = label, label; label != "" && len(all) > first+1 {
				p.label = fmt.Sprintf("%s_%d", label, i+1)
			}
		}
	}
	return all
}

// proposition reads term ["(" "is" pattern {"is" pattern} ")"].
func (t *theory) proposition(s *scope, c *command) *statement {
	text := c.take().span
	t.count(statementTokens, text.pos)
	p := &statement{pos: text.pos, text: text}
	p.obstacle = attempt(func() { p.term = t.parser(s, text).whole() })
	if c.at("(", "is") {
		patterns, _ := c.group("(", ")")
		for _, w := range patterns {
			if w.isName() {
				t.bindPattern(s, w.span, p.term)
			}
		}
	}
	return p
}

// bindPattern matches a pattern against a term, which is nil if it was not read.
func (t *theory) bindPattern(s *scope, pattern cursor, value *term) {
	// Whatever becomes of the match, the holes lose their earlier meanings.
	for c := pattern; c.skipBlank() && c.rest != ""; {
		var hole token
		if hole, c = scanPlain(c); hole.kind == schematicToken {
			s.abbreviations[hole.text] = nil
		}
	}
	if value == nil {
		return
	}
	attempt(func() {
		p := t.parser(s, pattern)
		p.inPattern = true
		match(p.whole(), value, func(hole string, value *term) { s.abbreviations[hole] = value })
	})
}

func startsElement(w word) bool {
	switch w.text {
	case "fixes", "assumes", "defines", "constrains", "notes", "includes":
		return true
	}
	return false
}

// elements reads fixes, assumes and their like into s.
func (t *theory) elements(s *scope, c *command, what string) {
	for len(c.words) > 0 && startsElement(c.words[0]) {
		switch w := c.take(); w.text {
		case "fixes":
			t.fixes(s, c)
		case "assumes":
			t.assumptions(s, c, what)
		default:
			if w.text == "defines" || w.text == "constrains" {
				s.assume(w.span.pos, `"`+w.text+`"`, nil)
			}
			for len(c.words) > 0 && !startsElement(c.words[0]) && !c.at("shows") && !c.at("obtains") {
				c.take()
			}
		}
	}
}

func (t *theory) assumptions(s *scope, c *command, what string) {
	for _, p := range t.propositions(s, c) {
		s.assume(p.pos, what, p.term)
		s.assumed.statement, p.assumed = p, s.assumed
	}
}

// fixes reads name {name} ["::" type] [mixfix] {"and" …} into s.
func (t *theory) fixes(s *scope, c *command) []*variable {
	var all []*variable
	for more := true; more; more = c.accept("and") {
		first := len(all)
		for c.atName() {
			all = append(all, &variable{pos: c.here(), name: c.take().name()})
		}
		typ := t.optionalType(c)
		if mixfix, found := c.group("(", ")"); found {
			t.declareMixfix(mixfix, nil)
		}
		for _, v := range all[first:] {
			t.count(2, v.pos)
			t.notice(v.name)
			v.typ, s.names[v.name] = typ, v.at(v.pos)
		}
	}
	return all
}

func (t *theory) optionalType(c *command) holType {
	if !c.accept("::") || !c.atName() {
		return holType{}
	}
	return t.holType(c.take().span)
}

// holType reads a type. One that cannot be read is neither a name's nor a process's.
func (t *theory) holType(text cursor) holType {
	typ, p := holType{base: otherBase}, t.parser(nil, text)
	attempt(func() {
		if read := p.holType(); p.token.kind == endToken {
			typ = read
		}
	})
	return typ
}
