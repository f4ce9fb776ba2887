package theory

import (
	"maps"
	"slices"

	"thornx/model"
)

// A theory is the state of reading one file, command by command.
type theory struct {
	*reader
	path, name string
	grammar    *grammar
	constants  map[string]*constant
	locales    map[string]*scope
	// synonyms holds the type synonyms that have no parameters.
	synonyms map[string]holType
	absent   absence
	// blocks are those between "begin" and "end", innermost last.
	blocks []block
	// generated is set if the file says that thornx wrote it.
	generated bool
	// calculations lists the lines that hold the [calculationNote].
	calculations []int
	// definesTraces is set after the [traceDefinition].
	definesTraces bool
	// uniform counts the [uniformDefinitions] that have been met.
	uniform int
	// private is set from "private" or "qualified" to the end of the command after it.
	private bool
	// proof follows the proof of the latest lemma.
	proof  *proof
	lemmas []*lemma
	// opening is the first command of the latest top-level item, such as a lemma or a context.
	opening *command
	// definesConstructs is set once the theory has defined a construct of the communication language.
	definesConstructs bool
}

// A block is a locale, which keeps its constants, or a context, which passes them on.
type block struct {
	*scope
	isLocale bool
}

func newTheory(r *reader, path string) *theory {
	return &theory{
		reader: r, path: path, grammar: newGrammar(),
		constants: map[string]*constant{}, locales: map[string]*scope{}, synonyms: map[string]holType{},
	}
}

func (t *theory) readCommands(input cursor) {
	t.noteOrigin(input)
	begun := false
	for c := range commands(input) {
		// Tags such as %invisible matter only to the printed document.
		for c.accept("%") && c.atName() {
			c.take()
		}
		t.noteOpening(c)
		switch {
		case neutralCommands[c.keyword]:
		case !begun:
			t.header(c)
			begun = true
		case !proofCommands[c.keyword]:
			t.endProof()
			t.command(c)
			t.private = c.keyword == "private" || c.keyword == "qualified"
		case t.proof != nil && len(t.proof.frames) > 0:
			t.proof.command(c)
		case isSorry(c.keyword):
			t.noteGap(c, nil)
		}
	}
	t.endProof()
	if !begun {
		t.header(&command{pos: input.pos})
	}
}

// current returns the innermost block's scope, which is nil outside all blocks.
func (t *theory) current() *scope {
	if len(t.blocks) == 0 {
		return nil
	}
	return t.blocks[len(t.blocks)-1].scope
}

func (t *theory) command(c *command) {
	s := t.current()
	if c.at("(", "in") {
		target, _ := c.group("(", ")")
		s = t.locale(target[len(target)-1])
	}
	opens := c.find("begin")
	if opens >= 0 {
		c.words = c.words[:opens]
	}
	var opened block
	switch keyword := c.keyword; {
	case t.readRefinement(c), t.readUniform(c):
	case lemmaCommands[keyword]:
		// The lemmas of imports serve only to fill gaps, and those of the calculus are known.
		if len(t.reading) == 1 || t.survey != nil && !definesCalculus(t.name) {
			t.lemma(s, c)
		}
	case keyword == "lemmas" || keyword == "declare" || keyword == "hide_fact":
		t.nameFacts(s, c)
	case constantCommands[keyword] || keyword == "hide_const":
		t.declareUnread(s, c)
	case keyword == "abbreviation" || keyword == "definition":
		t.define(s, c)
	case keyword == "type_synonym":
		t.declareSynonym(s, c)
	case keyword == "notation" || keyword == "syntax":
		t.notation(s, c)
	case keyword == "locale" || keyword == "class":
		opened = block{t.declareLocale(c), keyword == "locale"}
	case keyword == "context" && c.atName():
		opened = block{t.locale(c.take()), true}
	case keyword == "context" || keyword == "experiment":
		opened = block{s.innerHome(c.pos), keyword == "experiment"}
		t.contextElements(opened.scope, c, "the enclosing context")
	case keyword == "interpretation" || keyword == "global_interpretation" || keyword == "sublocale":
		t.interpret(s, c)
	case keyword == "end":
		t.end()
	}
	if opens >= 0 {
		if opened.scope == nil {
			opened.scope = s.innerHome(c.pos)
		}
		t.blocks = append(t.blocks, opened)
	}
}

// locale returns the scope of a named locale, or nil for "-", which is the theory.
func (t *theory) locale(name word) *scope {
	s := t.locales[name.name()]
	if s == nil && name.text != "-" {
		s = s.innerHome(name.span.pos)
		s.assume(name.span.pos, "whatever the unknown locale "+brief(name.name())+" assumes", nil)
	}
	return s
}

// declareLocale reads name "=" [parent "+"] elements. Any other locale
// expression counts as an assumption.
func (t *theory) declareLocale(c *command) *scope {
	var s *scope
	if !c.atName() {
		return s.innerHome(c.pos)
	}
	name := c.take().name()
	c.accept("=")
	if c.atName() {
		s = t.locale(c.take())
		c.accept("+")
	}
	s = s.innerHome(c.pos)
	if len(c.words) > 0 && !startsElement(c.words[0]) {
		s.assume(c.here(), "whatever the locale "+brief(name)+" inherits", nil)
		for len(c.words) > 0 && !startsElement(c.words[0]) {
			c.take()
		}
	}
	t.contextElements(s, c, "the locale "+brief(name))
	if c.keyword == "class" {
		for parameter := range s.names {
			t.declare(nil, unread(parameter, c.pos, "is a parameter of a type class"))
		}
		s.assume(c.pos, "the type class "+brief(name), nil)
	}
	t.locales[name] = s
	return s
}

func (t *theory) contextElements(s *scope, c *command, owner string) {
	t.elements(s, c, "an assumption of "+owner)
	if len(c.words) > 0 {
		s.assume(c.here(), "a part of "+owner+" that could not be read", nil)
	}
	for _, meaning := range s.names {
		if meaning.variable != nil {
			meaning.variable.ofContext = true
		}
	}
}

// interpret hides what an interpretation may bring into scope: the constants
// of the locales that it names, and those that it defines.
func (t *theory) interpret(s *scope, c *command) {
	const reason = "comes from an interpretation of a locale, which is not read"
	defines := false
	for i, w := range c.words {
		if defines = defines || w.text == "defines"; defines && w.text == "=" {
			t.declare(s, unread(c.words[i-1].name(), c.pos, reason))
		}
		if c.keyword == "sublocale" && i == 0 && len(c.words) > 1 && !c.words[1].isName() && t.locales[w.name()] != nil {
			s = t.locales[w.name()]
			continue
		}
		for locale := t.locales[w.name()]; locale != nil; locale = locale.parent {
			for _, name := range slices.Sorted(maps.Keys(locale.names)) {
				if locale.names[name].constant != nil && locale != s {
					t.declare(s, unread(name, c.pos, reason))
				}
			}
		}
	}
}

// end closes a block. A constant that used parameters of the context takes them
// as arguments from here on, and is not read any more.
func (t *theory) end() {
	if len(t.blocks) == 0 {
		return
	}
	b := t.blocks[len(t.blocks)-1]
	t.blocks = t.blocks[:len(t.blocks)-1]
	if b.isLocale {
		return
	}
	t.exportFacts(b.scope)
	for name, meaning := range b.names {
		switch c := meaning.constant; {
		case c == nil:
		case c.open || c.private || b.assumed != t.current().inner(model.Pos{}).assumed:
			t.declare(t.current(), unread(name, c.pos, "belongs to a context, and is not read outside it"))
		default:
			t.declare(t.current(), c)
		}
	}
}

// declare makes c known in s, or in the whole theory if s is nil.
func (t *theory) declare(s *scope, c *constant) {
	t.count(statementTokens, c.pos)
	t.notice(c.name)
	c.private = c.private || t.private
	if s != nil {
		s.names[c.name] = c.term()
		return
	}
	c.hides, c.theory = t.constants[c.name], t.name
	t.constants[c.name], t.constants[t.name+"."+c.name] = c, c
}
