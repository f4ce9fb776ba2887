package syntax

import (
	"thornx/model"
)

// A Formula is a property whose actions are still as they were written. Given the
// way to write one out, it returns the whole.
type Formula func(write func(Action) *model.Action) model.Formula

// An Action is a ◁ x or a ▷ x. In a formula over labels it may be a Channel alone.
type Action struct {
	Channel Name
	Input   bool
	Value   *Expr
}

type (
	actionWriter = func(Action) *model.Action
	path         func(actionWriter) model.Path
)

// several reads items with a separator between them, and joins them if there are two or more.
func several[F ~func(actionWriter) T, T any](p *parser, separator kind, item func() F, join func([]T) T) F {
	items := []F{item()}
	for p.accept(separator) {
		items = append(items, item())
	}
	if len(items) == 1 {
		return items[0]
	}
	return func(w actionWriter) T { return join(each(items, func(f F) T { return f(w) })) }
}

// formula = conjunction { "or" conjunction }, where conjunction = modal { "and" modal }
func (p *parser) formula() Formula {
	return several(p, keyOr, func() Formula {
		return several(p, keyAnd, p.modal, func(parts []model.Formula) model.Formula { return &model.Conjunction{Parts: parts} })
	}, func(parts []model.Formula) model.Formula { return &model.Disjunction{Parts: parts} })
}

// modal = "true" | "false" | "deadlock_free" | "(" formula ")" | "never" path |
// ( "not" | "always" | "<<" path ">>" | "[[" path "]]" ) modal
func (p *parser) modal() Formula {
	p.nest()
	defer p.unnest()
	opening, word := p.pos, p.text
	if p.failed() {
		return nil
	}
	switch {
	case word == "true", word == "⊤", word == "false", word == "⊥":
		p.next()
		return func(actionWriter) model.Formula { return &model.Truth{Value: word == "true" || word == "⊤"} }
	case word == "deadlock_free":
		p.next()
		return func(actionWriter) model.Formula { return &model.DeadlockFree{} }
	case word == "always":
		p.next()
		f := p.modal()
		return func(w actionWriter) model.Formula { return &model.Always{Body: f(w)} }
	case word == "never":
		p.next()
		r := p.regular()
		return func(w actionWriter) model.Formula { return &model.Never{Path: r(w)} }
	case p.accept(keyNot):
		f := p.modal()
		return func(w actionWriter) model.Formula { return &model.Negation{Body: f(w)} }
	case p.accept(openParen):
		f := p.formula()
		if !p.accept(closeParen) {
			p.unclosed(`"and", "or" or ")"`, opening)
		}
		return f
	case p.accept(openDiamond):
		r := p.regular()
		if !p.accept(closeDiamond) {
			p.unclosed(`",", "|", "*" or ">>"`, opening)
		}
		f := p.modal()
		return func(w actionWriter) model.Formula { return &model.Diamond{Path: r(w), Body: f(w)} }
	case p.acceptBox(openBox, openBracket):
		r := p.regular()
		if !p.acceptBox(closeBox, closeBracket) {
			p.unclosed(`",", "|", "*" or "]]"`, opening)
		}
		f := p.modal()
		return func(w actionWriter) model.Formula { return &model.Box{Path: r(w), Body: f(w)} }
	}
	p.noFormula()
	return nil
}

// acceptBox reads one symbol or two brackets, which are two symbols since lists end with them too.
func (p *parser) acceptBox(box, bracket kind) bool {
	if p.kind == bracket && p.peek().kind == bracket {
		p.next()
		return p.accept(bracket)
	}
	return p.accept(box)
}

var formulaWords = []string{"true", "false", "always", "never", "deadlock_free"}

func (p *parser) noFormula() {
	switch meant := model.Suggest(p.text, formulaWords); {
	case p.text == "<", p.text == "⟨", p.kind == openBracket:
		p.fail(p.pos, "a formula does not see silent moves, so its brackets are double: write <<a ! x>> f or [[a ! x]] f")
	case p.text == "eventually":
		p.fail(p.pos, "there is no eventually; for a fair scheduler, write always <<any*, a ! _>> true")
	case p.kind == name && p.atAction():
		p.fail(p.pos, "an action stands in a path, as in <<a ! x>> true or never a ! x")
	case p.kind == name && meant != "":
		p.fail(p.pos, unknownKeyword(p.text, meant))
	default:
		p.expected("a formula (true, false, not, <<…>>, [[…]], always, never or deadlock_free)")
	}
}

// regular = sequence { "|" sequence }, where sequence = repeated { "," repeated }
func (p *parser) regular() path {
	return several(p, bar, func() path {
		return several(p, comma, p.repeated, func(parts []model.Path) model.Path { return &model.Sequence{Parts: parts} })
	}, func(parts []model.Path) model.Path { return &model.Alternative{Parts: parts} })
}

// repeated = step { "*" }
func (p *parser) repeated() path {
	defer func(outer int) { p.nested = outer }(p.nested)
	p.nest()
	r := p.step()
	for p.kind == arithmetic && p.text == "*" {
		p.nest()
		p.next()
		body := r
		r = func(w actionWriter) model.Path { return &model.Repetition{Body: body(w)} }
	}
	if p.kind == arithmetic && p.text == "+" || p.kind == dot {
		p.fail(p.pos, `a path has "," for one after another, "|" for either and "*" for any number of times`)
	}
	return r
}

func (p *parser) atAction() bool {
	next := p.peek().kind
	return next == send || next == receive || next == repeat || next == openBrace
}

// step = action | "any" | "tau" | "(" [ regular ] ")" | "not" action | "not" "(" action { "|" action } ")"
func (p *parser) step() path {
	opening := p.pos
	empty := func(actionWriter) model.Path { return &model.Sequence{} }
	var except []Action
	switch {
	case (p.atWord("tau") || p.atWord("τ")) && !p.atAction():
		p.next()
		return empty
	case p.atWord("true") && !p.atAction():
		p.fail(p.pos, "true is a formula; in a path, write any")
	case p.atWord("any") && !p.atAction():
		p.next()
	case p.accept(openParen):
		if p.accept(closeParen) {
			return empty
		}
		r := p.regular()
		if !p.accept(closeParen) {
			p.unclosed(`",", "|", "*" or ")"`, opening)
		}
		return r
	case p.accept(keyNot):
		opening = p.pos
		grouped := p.accept(openParen)
		for more := true; more; more = grouped && p.accept(bar) {
			except = append(except, p.action())
		}
		if grouped && !p.accept(closeParen) {
			p.unclosed(`"|" or ")", since not takes single actions`, opening)
		}
	default:
		a := p.action()
		return func(w actionWriter) model.Path { return w(a) }
	}
	return func(w actionWriter) model.Path { return &model.AnyAction{Except: each(except, w)} }
}

// action = indexed ( "?" | "!" ) atom
func (p *parser) action() Action {
	if p.labels && p.kind == quoted {
		return Action{Channel: Name{Name: p.label()}}
	}
	a := Action{Channel: p.indexed("an action such as a ? _ or b ! x")}
	switch a.Input = p.kind == receive; {
	case p.accept(send), p.accept(receive):
		a.Value = new(p.atom("a value or _"))
	case !p.labels:
		p.expected(`"?" or "!" and a value, as in ` + a.Channel.String() + " ? _")
	}
	return a
}

// label reads a label with its quotes. A backslash in it escapes the next character.
func (p *parser) label() model.Name {
	text := p.source.Content
	for p.end = p.start + 1; p.end < len(text) && text[p.end] != '\n'; p.end++ {
		switch text[p.end] {
		case '\\':
			p.end++
		case '"':
			p.end++
			p.text = text[p.start:p.end]
			return p.here()
		}
	}
	p.end = min(p.end, len(text))
	p.fail(p.pos, "the quote is not closed on its line")
	return model.Name{}
}

// LabelFormula reads a lone formula over the labels of a transition system, where an
// action may also be a name or a quoted label. Nothing is declared and nothing typed, so
// a value is a name, a number, a tuple, a list, or a name applied to values.
func LabelFormula(text Text) (model.Formula, error) {
	b := &Builder{reserving: true}
	p := b.parse(text)
	p.labels = true
	f := p.formula()
	if p.endText(`"and", "or"`); p.failed() {
		return nil, model.JoinErrors(b.file.Errors)
	}
	return f(printer{spelling: model.ASCII, literal: true}.action), nil
}
