package isar

import (
	"slices"
	"strings"
	"unicode"

	"thornx/internal/base/english"
)

// A syntax tree is a term before its names are resolved and its types known.
type syntax struct {
	form     form
	name     string
	fun, arg *syntax
	// constraint is the type after ::, of a binder's variable or of arg.
	constraint *term

	// Inference fills in the rest.
	typ      *term
	resolved *term // of a name
}

type form uint8

const (
	named      form = iota // by the user, and so perhaps a variable
	notated                // a constant
	applied                // fun arg
	abstracted             // λname. arg
	constrained
)

func call(constant string, args ...*syntax) *syntax {
	s := &syntax{form: notated, name: constant}
	for _, arg := range args {
		s = &syntax{form: applied, fun: s, arg: arg}
	}
	return s
}

// A parser reads the inner syntax, that of terms and types, by priorities.
type parser struct {
	tokens []string
	// typeVariable gives the meaning of 'a.
	typeVariable func(name string) *term
}

func isDelimiter(s string) bool {
	_, isInfix := infixes[s]
	return isInfix || receives[s] != "" || atoms[s] != "" || slices.Contains(punctuation, s)
}

// tokenize takes the longest token each time, and a delimiter on a tie.
func tokenize(text string) (tokens []string) {
	const longestDelimiter = 9
	for text = strings.TrimSpace(text); text != ""; text = strings.TrimLeftFunc(text, unicode.IsSpace) {
		if rest, isComment := strings.CutPrefix(text, "―"); isComment {
			rest = strings.TrimSpace(rest)
			text = rest[nested(rest, "‹", "›"):]
			continue
		}
		length := len(word.FindString(text))
		for n := min(longestDelimiter, len(text)); n > length; n-- {
			if isDelimiter(text[:n]) {
				length = n
			}
		}
		if length == 0 {
			leave("the notation at %s", english.Excerpt(text, 12, "…"))
		}
		tokens, text = append(tokens, text[:length]), text[length:]
	}
	return tokens
}

func (p *parser) peek() string {
	if len(p.tokens) == 0 {
		return ""
	}
	return p.tokens[0]
}

func (p *parser) next() string {
	token := p.peek()
	if token == "" {
		reject("a term ends too early")
	}
	p.tokens = p.tokens[1:]
	return token
}

func (p *parser) accept(token string) bool { return p.peek() == token && p.next() == token }

func (p *parser) expect(token string) {
	if p.peek() != token || token != "" && !p.accept(token) {
		reject("expected %q in a term, found %q", token, strings.Join(p.tokens[:min(len(p.tokens), 6)], " "))
	}
}

func (p *parser) atName() bool { return p.peek() != "" && !isDelimiter(p.peek()) }

// term reads a term of at least some priority.
func (p *parser) term(least int) *syntax {
	left, priority := p.prefix()
	for {
		op, isInfix := infixes[p.peek()]
		switch token := p.peek(); {
		case isInfix && op.priority >= least && priority >= op.left:
			p.next()
			left, priority = call(op.constant, left, p.term(op.right)), op.priority
		case receives[token] != "" && processPriority >= least && priority > processPriority:
			p.next()
			v := p.variable()
			p.expect(".")
			left, priority = call(receives[token], left, v.over(p.term(processPriority))), processPriority
		case token == "::" && least <= 3 && priority >= 4:
			p.next()
			left, priority = &syntax{form: constrained, arg: left, constraint: p.typ()}, 3
		case priority < least:
			reject("a term before %q needs brackets", token)
		default:
			return left
		}
	}
}

func (p *parser) prefix() (*syntax, int) {
	switch {
	case p.accept("ν"):
		return p.binder("new_channel", processPriority), processPriority
	case p.accept("λ"):
		return p.binder("", 3), 3
	case p.accept("⋀"):
		return p.binder(forAll, 0), 0
	case p.accept("SOME"):
		return p.binder("Eps", 10), 10
	case p.accept("¬"):
		return call("Not", p.term(40)), 40
	case p.accept("⟨"):
		tag := p.term(0)
		if p.expect("⟩"); !p.accept("ν") {
			leave("a tag on ⋆")
		}
		return call("tagged_new_channel", tag, p.binder("", processPriority)), processPriority
	case p.accept("‖"):
		v := p.variable()
		p.expect("←")
		list := p.term(0)
		p.expect(".")
		return call("general_parallel", v.over(p.term(processPriority)), list), processPriority
	case p.accept("if"):
		condition := p.term(0)
		p.expect("then")
		yes := p.term(0)
		p.expect("else")
		return call(conditional, condition, yes, p.term(10)), 10
	}
	s := p.atom()
	for p.atName() || atoms[p.peek()] != "" || slices.Contains([]string{"(", "[", "_", "…"}, p.peek()) {
		s = &syntax{form: applied, fun: s, arg: p.atom()}
	}
	return s, maxPriority
}

// binder reads variables and a body, and applies a constant to each abstraction.
func (p *parser) binder(constant string, priority int) *syntax {
	v := p.variable()
	if p.accept(".") {
		v.over(p.term(priority))
	} else {
		v.over(p.binder(constant, priority))
	}
	if constant == "" {
		return v
	}
	return call(constant, v)
}

// variable reads what a binder binds, as an abstraction that lacks its body.
func (p *parser) variable() *syntax {
	if p.accept("(") {
		v := p.variable()
		if p.peek() == "," {
			leave("a tuple in a binder")
		}
		p.expect(")")
		return v
	}
	if !p.atName() && p.peek() != "_" {
		reject("expected a variable, found %q", p.peek())
	}
	v := &syntax{form: abstracted, name: p.next()}
	if p.accept("::") {
		v.constraint = p.typ()
	}
	return v
}

func (s *syntax) over(body *syntax) *syntax {
	s.arg = body
	return s
}

func (p *parser) atom() *syntax {
	switch token := p.next(); {
	case atoms[token] != "":
		return call(atoms[token])
	case token == "[" && p.accept("]"):
		return call("Nil")
	case token == "[":
		return p.sequence("]", "Cons", func(last *syntax) *syntax { return call("Cons", last, call("Nil")) })
	case token == "(" && infixes[p.peek()].constant != "":
		s := call(infixes[p.next()].constant)
		p.expect(")")
		return s
	case token == "(":
		return p.sequence(")", "Pair", func(last *syntax) *syntax { return last })
	case isDelimiter(token) && token != "_" && token != "…":
		reject("expected a term, found %q", token)
		return nil
	default:
		return &syntax{form: named, name: token}
	}
}

// sequence reads terms between commas, and nests them to the right.
func (p *parser) sequence(closing, constant string, end func(last *syntax) *syntax) *syntax {
	item := p.term(0)
	if p.accept(",") {
		return call(constant, item, p.sequence(closing, constant, end))
	}
	p.expect(closing)
	return end(item)
}

func (p *parser) typ() *term {
	var t *term
	switch token := p.next(); {
	case token == "(":
		t = p.typ()
		p.expect(")")
	case token[0] == '\'':
		if t = p.typeVariable(token); p.accept("::") {
			p.next() // type classes are not modelled
		}
	case isDelimiter(token):
		leave("the type %s", token)
	default:
		t = typeNamed(token)
	}
	for p.atName() {
		if constructor := p.next(); constructor == "family" {
			t = arrow(typeNamed("stream", typeNamed("chan")), t)
		} else {
			t = typeNamed(constructor, t)
		}
	}
	switch {
	case p.accept("⇒"):
		return arrow(t, p.typ())
	case p.accept("×"):
		return typeNamed("prod", t, p.typ())
	}
	return t
}
