package theory

import (
	"slices"
)

// A parser reads one term by precedence climbing, and resolves its names. It
// rejects what Isabelle's priorities reject, and never guesses a grouping.
type parser struct {
	theory *theory
	scope  *scope
	input  cursor
	token  token
	depth  int
	// bound gives the meaning of the names that binders in the term introduce.
	bound map[string][]*term
	// inPattern makes holes of ?p and _, which a definition may have too.
	inPattern bool
	// open is set once the term mentions a parameter of a context.
	open bool
}

func (t *theory) parser(s *scope, input cursor) *parser {
	p := &parser{theory: t, scope: s, input: input, bound: map[string][]*term{}}
	p.next()
	return p
}

func (p *parser) next() token {
	t := p.token
	p.token = p.theory.grammar.scan(&p.input)
	p.theory.count(1, p.token.pos)
	return t
}

func (p *parser) at(symbol string) bool {
	return p.token.kind == delimiterToken && p.token.notation.symbol == symbol
}

func (p *parser) accept(symbol string) bool {
	found := p.at(symbol)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.unexpected(`"` + symbol + `"`)
	}
}

func (p *parser) identifier(what string) token {
	if p.token.kind != identifierToken {
		p.unexpected(what)
	}
	return p.next()
}

func (p *parser) unexpected(wanted string) {
	switch t := p.token; {
	case t.kind == unknownToken:
		fail(t.pos, "%s is not part of the notation that is read", t)
	case t.kind == delimiterToken && t.notation.why != "":
		fail(t.pos, "%s %s", t, t.notation.why)
	default:
		fail(t.pos, "expected %s, found %s", wanted, t)
	}
}

// nest counts a level of nesting until its result is called.
func (p *parser) nest() func() {
	if p.depth++; p.depth > maxDepth {
		refuse(p.token.pos, "this term is nested more than %d deep", maxDepth)
	}
	return func() { p.depth-- }
}

// whole parses all of the input.
func (p *parser) whole() *term {
	t := p.term(0)
	if p.token.kind != endToken {
		p.unexpected("the end of the term")
	}
	return t
}

// term parses a term whose priority is at least the given one.
func (p *parser) term(least int) *term {
	defer func(depth int) { p.depth = depth }(p.depth)
	p.nest()
	first := p.token
	t, priority := p.prefix()
	if priority < least {
		fail(first.pos, "Isabelle needs parentheses around this %s", first)
	}
	for p.token.kind == delimiterToken {
		op, n := p.token, p.token.notation
		switch {
		case n.symbol == "::" && least <= typedPriority && priority > typedPriority:
			p.next()
			t, priority = annotate(t, p.holType()), typedPriority
		case !n.infix || n.priority < least:
			return t
		case priority < n.left:
			fail(op.pos, "Isabelle needs parentheses around what precedes this %s", op)
		default:
			if n.left == n.priority {
				p.nest()
			}
			p.next()
			t, priority = p.rightOperand(t, op), n.priority
		}
	}
	return t
}

func annotate(t *term, typ holType) *term {
	if t.kind == variableTerm && t.variable.typ.base == anyBase {
		t.variable.typ = typ
	}
	return &term{kind: typedTerm, pos: t.pos, typ: &typ, parts: []*term{t}}
}

// rightOperand parses what follows an infix. Runs of ∥, # and ∧ take a loop, so
// that their length is no nesting.
func (p *parser) rightOperand(left *term, op token) *term {
	n := op.notation
	head := p.meaning(op)
	switch head.text {
	case "receive", "repeated_receive":
		return apply(head, left, p.abstraction(p.binder(), ".", prefixPriority))
	case "parallel", "Cons", "conj":
		if n == standardNotation[op.text] {
			parts := []*term{left, p.term(n.left)}
			for p.accept(n.symbol) {
				parts = append(parts, p.term(n.left))
			}
			return apply(head, parts...)
		}
	}
	return apply(head, left, p.term(n.right))
}

// meaning returns the constant for which a delimiter stands.
func (p *parser) meaning(delimiter token) *term {
	head := *delimiter.notation.head
	head.pos, head.disguised = delimiter.pos, delimiter.notation.symbol == "⟶" || delimiter.text == "≍⇩s" || delimiter.text == "≍ₛ"
	return &head
}

// prefix parses a term up to its first infix, and returns its priority.
func (p *parser) prefix() (*term, int) {
	pos := p.token.pos
	switch {
	case p.at("ν") || p.at("⟨"):
		return p.restriction(), prefixPriority
	case p.accept("‖"):
		b := p.binder()
		p.expect("←")
		list := p.term(0)
		return builtin("general_parallel", pos, p.abstraction(b, ".", prefixPriority), list), prefixPriority
	case p.accept("λ"):
		return p.abstraction(p.binders(), ".", typedPriority), typedPriority
	case p.accept("⋀"):
		return builtin("All", pos, p.abstraction(p.binders(), ".", 0)), 0
	case p.accept("∀"):
		all := &term{kind: builtinTerm, pos: pos, text: "All", disguised: true}
		return apply(all, p.abstraction(p.binders(), ".", letPriority)), letPriority
	case p.accept("¬"):
		return builtin("Not", pos, p.term(notPriority)), notPriority
	case p.accept("⟦"):
		premises := p.sequence(";", "⟧")
		p.expect("⟹")
		return builtin("implies", pos, append(premises, p.term(1))...), 1
	case p.accept("if"):
		condition := p.term(0)
		p.expect("then")
		then := p.term(0)
		p.expect("else")
		return builtin("If", pos, condition, then, p.term(letPriority)), letPriority
	case p.accept("let"):
		return p.let(), letPriority
	}
	var parts []*term
	for t := p.atom(); t != nil; t = p.atom() {
		parts = append(parts, t)
	}
	if parts == nil {
		p.unexpected("a term")
	}
	return apply(parts[0], parts[1:]...), applyPriority
}

// restriction parses a run of "ν" binders "." and "⟨" tag "⟩" "ν" binder ".",
// and their body. Tags have no meaning.
func (p *parser) restriction() *term {
	pos := p.token.pos
	var all binding
	head := builtin("restriction", pos)
	for p.at("ν") || p.at("⟨") {
		tagged := p.accept("⟨")
		if tagged {
			p.term(0)
			p.expect("⟩")
		}
		p.expect("ν")
		b := p.binders()
		b.params[0].typed, head.disguised = tagged, head.disguised || tagged
		all.add(b)
		p.expect(".")
	}
	return apply(head, p.abstraction(all, "", prefixPriority))
}

// let parses binder "=" term {";" binder "=" term} "in" term.
func (p *parser) let() *term {
	defer p.nest()()
	b := p.binder()
	p.expect("=")
	value := p.term(0)
	if !p.accept(";") {
		return apply(p.abstraction(b, "in", letPriority), value)
	}
	defer p.enter(b)()
	return apply(lambda(b.params, p.let()), value)
}

func (p *parser) sequence(separator, end string) []*term {
	items := []*term{p.term(0)}
	for p.accept(separator) {
		items = append(items, p.term(0))
	}
	p.expect(end)
	return items
}

// atom parses a term that can be an argument, or returns nil if none is next.
func (p *parser) atom() *term {
	switch t := p.token; {
	case t.kind == identifierToken:
		return p.resolve(p.next())
	case t.kind == literalToken:
		return &term{kind: literalTerm, pos: t.pos, text: p.next().text}
	case p.inPattern && (t.kind == schematicToken || p.at("_")):
		return &term{kind: holeTerm, pos: t.pos, text: p.next().text}
	case t.kind == schematicToken || p.at("…"):
		return p.abbreviated(p.next())
	case p.accept("("):
		return p.tuple(p.sequence(",", ")"))
	case p.accept("["):
		if p.accept("]") {
			return builtin("Nil", t.pos)
		}
		return builtin("Cons", t.pos, append(p.sequence(",", "]"), builtin("Nil", t.pos))...)
	case t.kind == delimiterToken && t.notation.head != nil && !t.notation.infix:
		return p.meaning(p.next())
	}
	return nil
}

func (p *parser) tuple(items []*term) *term {
	t := items[len(items)-1]
	for _, item := range slices.Backward(items[:len(items)-1]) {
		t = builtin("Pair", item.pos, item, t)
	}
	return t
}

func (p *parser) abbreviated(t token) *term {
	name := t.text
	if t.kind == delimiterToken {
		name = t.notation.symbol
	}
	value := p.scope.abbreviation(name)
	if value == nil {
		fail(t.pos, "what %s stands for could not be read", t)
	}
	return value
}
