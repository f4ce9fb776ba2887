package theory

import (
	"cmp"
	"slices"
)

// A proof follows the commands of an Isar proof far enough to know, for each
// step of a calculation, what it states and which assumptions are in force.
type proof struct {
	theory *theory
	// frames are the open goals and blocks, innermost last.
	frames []*frame
	// steps are those of all calculations, and outermost those of the lemma's own.
	steps, outermost []*statement
	sorry, oops      bool
	// opening is the start of the top-level item that holds the proof.
	opening *command
}

// A frame is a goal or a block in braces.
type frame struct {
	// goals are the statements that are being proved, if they are known.
	goals []*statement
	// statement is the scope that "next" returns to, and scope the current one.
	statement, scope *scope
	// general marks a goal with "for" or "if", whose result is not its text.
	general bool
	// this is the statement that was proved last, while it is the current fact.
	this *statement
	// calculation holds the steps since the first "also", and listed counts
	// those that are among the proof's steps.
	calculation []*statement
	listed      int
	// next holds the facts that the next statement gets, and prefix what precedes the proof of this one.
	next, prefix prefix
}

func newProof(t *theory, s *scope, goals []*statement) *proof {
	p := &proof{theory: t, opening: t.opening}
	p.open(&command{pos: goals[0].pos}, s, goals)
	return p
}

func (p *proof) open(c *command, s *scope, goals []*statement) *frame {
	f := &frame{goals: goals, statement: s, scope: s.inner(c.pos)}
	p.frames = append(p.frames, f)
	return f
}

func (p *proof) command(c *command) {
	f := p.frames[len(p.frames)-1]
	if p.theory.survey != nil {
		p.follow(f, *c)
	}
	switch c.keyword {
	case "have", "show", "hence", "thus":
		p.state(f, c)
	case "sorry", `\<proof>`:
		p.sorry = true
		p.theory.noteGap(c, f)
		for _, open := range p.frames {
			for _, goal := range open.goals {
				goal.sorry = true
			}
		}
		p.close()
	case "qed", "by", ".", "..", "done", "}":
		p.close()
	case "oops":
		p.oops, p.frames = true, nil
	case "{":
		p.open(c, f.scope, nil)
	case "next":
		*f = frame{goals: f.goals, statement: f.statement, general: f.general, scope: f.statement.inner(c.pos)}
	case "also", "finally":
		p.calculate(f, c.keyword == "finally")
	case "note", "from", "with", "moreover", "ultimately":
		f.this = nil
	default:
		p.extend(f, c)
	}
}

// extend follows the commands that add to the context.
func (p *proof) extend(f *frame, c *command) {
	t, s := p.theory, f.scope
	switch c.keyword {
	case "fix":
		t.fixes(s, c)
	case "let":
		p.let(s, c)
	case "write":
		t.notation(s, c)
	case "assume", "presume", "case":
		s.assume(c.pos, `a local "`+c.keyword+`"`, nil)
		f.this = nil
		if t.survey != nil {
			p.assume(f, c)
		}
		s.abbreviations["…"] = nil
	case "define", "obtain", "guess":
		// The facts about these variables say nothing new of the others.
		if c.keyword != "obtain" || c.find("where") >= 0 {
			c.group("(", ")")
			for _, v := range t.fixes(s, c) {
				s.names[v.name] = unread(v.name, v.pos, `is introduced by "`+c.keyword+`", which is not read`).term()
			}
		}
		f.this, s.abbreviations["…"] = nil, nil
		if c.keyword != "define" {
			p.openUnknown(f, c)
		}
	case "interpret":
		t.interpret(s, c)
		p.openUnknown(f, c)
	case "consider", "subgoal":
		p.openUnknown(f, c)
	}
}

// openUnknown opens a goal whose statement and premises are not read.
func (p *proof) openUnknown(f *frame, c *command) {
	s := f.scope.inner(c.pos)
	s.assume(c.pos, `the premises of "`+c.keyword+`"`, nil)
	s.abbreviations["?thesis"] = nil
	p.open(c, s, nil)
	f.next = prefix{}
}

// let reads pattern {"and" pattern} "=" term {"and" …}. The bindings are simultaneous.
func (p *proof) let(s *scope, c *command) {
	var patterns []cursor
	var values []*term
	for len(c.words) > 0 {
		switch w := c.take(); {
		case w.isName():
			patterns = append(patterns, w.span)
		case w.text == "=" && c.atName():
			var value *term
			attempt(func() { value = p.theory.parser(s, c.take().span).whole() })
			for len(values) < len(patterns) {
				values = append(values, value)
			}
		}
	}
	for i, value := range values {
		p.theory.bindPattern(s, patterns[i], value)
	}
}

// state opens the goal of have or show. Its patterns stay bound after it.
func (p *proof) state(f *frame, c *command) {
	general := c.find("for") >= 0 || c.find("if") >= 0 || c.find("when") >= 0
	s := f.scope.inner(c.pos)
	goals := p.theory.goals(s, c)
	if len(goals) == 1 {
		goals[0].pos = c.pos
	}
	if c.keyword == "show" && len(f.goals) == 1 {
		f.goals[0].shown = goals[0]
	}
	for name, value := range s.abbreviations {
		if general {
			value = nil
		}
		if name != "?thesis" && name != "?case" {
			f.scope.abbreviations[name] = value
		}
	}
	opened := p.open(c, s, goals)
	opened.general, opened.prefix, f.next = general, f.next, prefix{}
	p.theory.nameAssumptions(s, "that", f.scope.assumed)
}

// close ends the innermost goal or block, and binds "…" to the right side of its result.
func (p *proof) close() {
	done := p.frames[len(p.frames)-1]
	if p.frames = p.frames[:len(p.frames)-1]; len(p.frames) == 0 {
		return
	}
	f := p.frames[len(p.frames)-1]
	f.this, f.scope.abbreviations["…"] = nil, nil
	if len(done.goals) == 0 {
		return
	}
	p.theory.addFacts(p.theory.newFacts(f.scope, "", "", done.goals))
	f.this = done.goals[len(done.goals)-1]
	if f.this.term == nil || done.general {
		return
	}
	if head, args := f.this.term.spine(); head.kind == builtinTerm && len(args) == 2 &&
		(isRelation(head.text) || head.text == "eq") {
		f.scope.abbreviations["…"] = args[1]
	}
}

// calculate adds the current fact to the calculation. Its steps are listed
// once one of them is a bisimilarity.
func (p *proof) calculate(f *frame, final bool) {
	if step := f.this; step != nil {
		f.calculation = append(f.calculation, step)
		if len(p.frames) == 1 {
			p.outermost = append(p.outermost, step)
		}
		if f.listed > 0 || step.mentions() {
			p.steps = append(p.steps, f.calculation[f.listed:]...)
			f.listed = len(f.calculation)
		}
	}
	if f.this = nil; final {
		f.calculation, f.listed = nil, 0
	}
}

// orderedSteps returns the steps in the order of the text.
func (p *proof) orderedSteps() []*statement {
	return slices.SortedFunc(slices.Values(p.steps), func(a, b *statement) int {
		return cmp.Or(a.pos.Line-b.pos.Line, a.pos.Column-b.pos.Column)
	})
}
