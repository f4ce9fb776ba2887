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
	case Satisfies:
		return s.pick("⊨", "|=")
	case NotSatisfies:
		return s.pick("⊭", "!|=")
	}
	return fmt.Sprintf("Relation(%d)", r)
}

// Format prints the step on one line.
func (s Step) Format(spelling Spelling) string {
	return s.Claim().Format(spelling)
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
	if c.Formula != nil {
		p.write(" ", c.Relations[0].Format(s), " ")
		p.formula(c.Formula, bindsOr)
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
			p.choice(t)
			return
		}
		if len(parallel.Parts) == 0 {
			return
		}
		last := len(parallel.Parts) - 1
		for _, part := range parallel.Parts[:last] {
			p.choice(part)
			p.write(p.spelling.pick(" ∥ ", " | "))
		}
		t = parallel.Parts[last]
	}
}

// choice prints t where an internal choice needs no parentheses.
func (p *printer) choice(t Term) {
	for c, ok := t.(*Choice); ok; c, ok = t.(*Choice) {
		p.operand(c.Left, false)
		p.write(p.spelling.pick(" ⊕ ", " (+) "))
		t = c.Right
	}
	p.operand(t, false)
}

func (p *printer) group(t Term) {
	p.write("(")
	p.term(t)
	p.write(")")
}

// operand prints t so that it binds tighter than ∥ and ⊕. If an else follows, no
// condition at the end of t may be left open to take it.
func (p *printer) operand(t Term, beforeElse bool) {
	pick := p.spelling.pick
	switch t := t.(type) {
	case *Stop:
		p.write(pick("𝟎", "0"))
	case *Send:
		p.write(t.Channel.Text, pick(" ◁ ", " ! "))
		p.expr(t.Sent(), bindsAtom)
	case *Receive:
		operator := pick(" ▷ ", " ? ")
		if t.Repeat {
			operator = pick(" ▷∞ ", " ?* ")
		}
		p.write(t.Channel.Text, operator)
		p.expr(t.Bound(), bindsAtom)
		p.write(". ")
		p.operand(t.Body, beforeElse)
	case *Parallel, *Choice:
		p.group(t)
	case *Case:
		printCase(p, t.Subject, t.Arms, p.term)
	case *Choose:
		p.ranging("choose ", t.Pattern, t.List)
		p.operand(t.Body, beforeElse)
	case *Restriction:
		p.write(pick("ν", "new"))
		for _, binder := range t.Binders {
			p.write(" ", binder.Text)
		}
		p.write(". ")
		p.operand(t.Body, beforeElse)
	case *GeneralParallel:
		p.ranging(pick("∏ ", "par "), t.Bound(), t.Over())
		p.operand(t.Body, beforeElse)
	case *Condition:
		p.condition(t, beforeElse)
	case *Distributor:
		p.write(t.Source.Text, pick(" ⇒ ", " => "))
		p.expr(t.Over(), bindsAtom)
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
		p.application(t.Name.Text, t.Arguments())
	}
}

func (p *printer) condition(t *Condition, beforeElse bool) {
	if t.Else == nil && beforeElse {
		p.group(t)
		return
	}
	p.write("if ")
	p.expr(t.Test(), bindsOr)
	p.write(" then ")
	p.operand(t.Then, t.Else != nil)
	if t.Else != nil {
		p.write(" else ")
		p.operand(t.Else, beforeElse)
	}
}

func (p *printer) ranging(keyword string, bound Pattern, list Expr) {
	p.write(keyword)
	p.expr(bound, bindsAtom)
	p.write(p.spelling.pick(" ← ", " <- "))
	p.expr(list, bindsOpen)
	p.write(". ")
}
