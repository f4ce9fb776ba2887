package model

import (
	"fmt"
	"strings"
)

// A Spelling is a way to write the operators. Names are the same in both.
type Spelling uint8

// The spelling of papers, and the one that any keyboard has.
const (
	Unicode Spelling = iota
	ASCII
)

func (s Spelling) pick(unicode, ascii string) string {
	if s == ASCII {
		return ascii
	}
	return unicode
}

// Format prints a term on one line, with the fewest parentheses.
func Format(t Term, s Spelling) string {
	p := printer{spelling: s}
	p.term(t)
	return p.String()
}

// Format returns the relation's symbol.
func (r Relation) Format(s Spelling) string {
	switch r {
	case Strong:
		return s.pick("∼", "~")
	case Weak:
		return s.pick("≈", "~~")
	case NotStrong:
		return s.pick("≁", "!~")
	case NotWeak:
		return s.pick("≉", "!~~")
	case Refines:
		return s.pick("⊑", "<=")
	case NotRefines:
		return s.pick("⋢", "!<=")
	}
	return fmt.Sprintf("Relation(%d)", r)
}

// Format prints the step on one line.
func (s Step) Format(spelling Spelling) string {
	return (&Claim{Terms: []Term{s.Left, s.Right}, Relations: []Relation{s.Relation}}).Format(spelling)
}

// Format prints the chain on one line, without the claim's name.
func (c *Claim) Format(s Spelling) string {
	p := printer{spelling: s}
	for i, t := range c.Terms {
		if i > 0 {
			p.write(" ", c.Relations[i-1].Format(s), " ")
		}
		p.term(t)
	}
	return p.String()
}

type printer struct {
	strings.Builder
	spelling Spelling
}

func (p *printer) write(pieces ...string) {
	for _, piece := range pieces {
		p.WriteString(piece)
	}
}

// term prints t where a parallel composition needs no parentheses.
func (p *printer) term(t Term) {
	for {
		parallel, ok := t.(*Parallel)
		if !ok {
			p.operand(t, false)
			return
		}
		if len(parallel.Parts) == 0 {
			return
		}
		last := len(parallel.Parts) - 1
		for _, part := range parallel.Parts[:last] {
			p.operand(part, false)
			p.write(p.spelling.pick(" ∥ ", " | "))
		}
		t = parallel.Parts[last]
	}
}

func (p *printer) group(t Term) {
	p.write("(")
	p.term(t)
	p.write(")")
}

// operand prints t so that it binds tighter than ∥. If an else follows, no
// condition at the end of t may be left open to take it.
func (p *printer) operand(t Term, beforeElse bool) {
	pick := p.spelling.pick
	switch t := t.(type) {
	case *Stop:
		p.write(pick("𝟎", "0"))
	case *Send:
		p.write(t.Channel.Text, pick(" ◁ ", " ! "), t.Value.Text)
	case *Receive:
		operator := pick(" ▷ ", " ? ")
		if t.Repeat {
			operator = pick(" ▷∞ ", " ?* ")
		}
		p.write(t.Channel.Text, operator, t.Binder.Text, ". ")
		p.operand(t.Body, beforeElse)
	case *Parallel:
		p.group(t)
	case *Restriction:
		p.write(pick("ν", "new"))
		for _, binder := range t.Binders {
			p.write(" ", binder.Text)
		}
		p.write(". ")
		p.operand(t.Body, beforeElse)
	case *GeneralParallel:
		p.write(pick("∏ ", "par "), t.Binder.Text, pick(" ← ", " <- "))
		p.list(t.List)
		p.write(". ")
		p.operand(t.Body, beforeElse)
	case *Condition:
		p.condition(t, beforeElse)
	case *Distributor:
		p.write(t.Source.Text, pick(" ⇒ ", " => "))
		p.list(t.Targets)
	case *Bridge:
		operator := pick(" → ", " -> ")
		if t.TwoWay {
			operator = pick(" ↔ ", " <-> ")
		}
		p.write(t.Source.Text, operator, t.Target.Text)
	case *Loser:
		p.write(pick("¤? ", "lose "), t.Channel.Text)
	case *Duplicator:
		p.write(pick("¤+ ", "dup "), t.Channel.Text)
	case *Duploser:
		p.write(pick("¤* ", "duplose "), t.Channel.Text)
	case *Call:
		p.call(t)
	}
}

func (p *printer) condition(t *Condition, beforeElse bool) {
	if t.Else == nil && beforeElse {
		p.group(t)
		return
	}
	switch {
	case t.Predicate != nil:
		p.write("if ", t.Predicate.Text, " ", t.Left.Text, " then ")
	case t.Negated:
		p.write("if ", t.Left.Text, p.spelling.pick(" ≠ ", " != "), t.Right.Text, " then ")
	default:
		p.write("if ", t.Left.Text, " = ", t.Right.Text, " then ")
	}
	p.operand(t.Then, t.Else != nil)
	if t.Else != nil {
		p.write(" else ")
		p.operand(t.Else, beforeElse)
	}
}

func (p *printer) call(t *Call) {
	p.write(t.Name.Text)
	for _, arg := range t.Args {
		p.write(" ")
		switch arg := arg.(type) {
		case Name:
			p.write(arg.Text)
		case List:
			p.list(arg)
		}
	}
}

func (p *printer) list(l List) {
	if len(l.Items) == 0 && l.Rest != nil {
		p.write(l.Rest.Text)
		return
	}
	p.write("[")
	for i, item := range l.Items {
		if i > 0 {
			p.write(", ")
		}
		p.write(item.Text)
	}
	if l.Rest != nil {
		p.write(" | ", l.Rest.Text)
	}
	p.write("]")
}
