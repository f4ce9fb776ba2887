package term

import (
	"strconv"
	"strings"

	"thornx/model"
)

// Syntax turns an expanded term back into one of the model, for printing.
func Syntax(t *Term) model.Term { return NewSpelling(t).Syntax(t) }

// A Spelling gives names texts by which they can be told apart. A name keeps its
// own text if it can, and else gets one prime, two, and then a number.
type Spelling struct {
	texts  map[*Name]string
	taken  map[string]bool
	copies map[string]int
}

// NewSpelling settles the texts of the free names of some expanded terms. Names
// of the model come before copies.
func NewSpelling(terms ...*Term) *Spelling {
	s := &Spelling{texts: map[*Name]string{}, taken: map[string]bool{}, copies: map[string]int{}}
	free := Free(terms...)
	for _, n := range free {
		if n.Origin == nil {
			s.texts[n], s.taken[n.Text] = n.Text, true
		}
	}
	for _, n := range free {
		s.Name(n)
	}
	return s
}

// Reserve keeps names that are not spelt yet clear of a text.
func (s *Spelling) Reserve(text string) { s.taken[text] = true }

// Name spells n, which from then on is told apart from all other names.
func (s *Spelling) Name(n *Name) model.Name {
	text, ok := s.texts[n]
	if !ok {
		for text = n.Text; s.taken[text] && text != model.Wildcard; {
			s.copies[n.Text]++
			if copies := s.copies[n.Text]; copies < 3 {
				text = n.Text + strings.Repeat("'", copies)
			} else {
				text = n.Text + "'" + strconv.Itoa(copies)
			}
		}
		s.texts[n], s.taken[text] = text, true
	}
	return model.N(text)
}

// Syntax is like the function [Syntax], but spells a name alike in all terms.
func (s *Spelling) Syntax(t *Term) model.Term {
	switch t.Op {
	case Send:
		return &model.Send{Channel: s.Name(t.A), Value: s.Name(t.B)}
	case Receive, Repeat:
		channel := s.Name(t.A)
		binders, body := s.under(t)
		return &model.Receive{Channel: channel, Binder: binders[0], Repeat: t.Op == Repeat, Body: body}
	case Parallel:
		parts := make([]model.Term, len(t.Parts))
		for i, part := range t.Parts {
			parts[i] = s.Syntax(part)
		}
		return model.Par(parts...)
	case Restriction:
		binders, body := s.under(t)
		return &model.Restriction{Binders: binders, Body: body}
	case General:
		members := s.list(t.List)
		binders, body := s.under(t)
		return &model.GeneralParallel{Binder: binders[0], List: members, Body: body}
	case Condition, Test:
		return s.condition(t)
	case Distributor:
		return &model.Distributor{Source: s.Name(t.A), Targets: s.list(t.List)}
	case Bridge, TwoWay:
		return &model.Bridge{Source: s.Name(t.A), Target: s.Name(t.B), TwoWay: t.Op == TwoWay}
	case Loser:
		return &model.Loser{Channel: s.Name(t.A)}
	case Duplicator:
		return &model.Duplicator{Channel: s.Name(t.A)}
	case Duploser:
		return &model.Duploser{Channel: s.Name(t.A)}
	case Call:
		if len(t.Parts) > 0 {
			return s.Syntax(t.Parts[0])
		}
		return &model.Call{Name: model.N(t.Definition.Name), Args: s.arguments(t.Args)}
	case Variable:
		return &model.Call{Name: model.N(t.A.Text), Args: s.arguments(t.Args)}
	default:
		return &model.Stop{}
	}
}

// under spells the body of t, after which the texts of its binders are free again.
func (s *Spelling) under(t *Term) ([]model.Name, model.Term) {
	binders := make([]model.Name, len(t.Binders))
	var entered []*Name
	for i, b := range t.Binders {
		if _, known := s.texts[b]; !known {
			entered = append(entered, b)
		}
		binders[i] = s.Name(b)
	}
	body := s.Syntax(t.Parts[0])
	for _, b := range entered {
		delete(s.taken, s.texts[b])
		delete(s.texts, b)
	}
	return binders, body
}

func (s *Spelling) condition(t *Term) model.Term {
	c := &model.Condition{Left: s.Name(t.A), Right: s.Name(t.B), Negated: t.Negated, Then: s.Syntax(t.Parts[0])}
	if t.Op == Test {
		predicate := c.Left
		c.Predicate, c.Left, c.Right = &predicate, c.Right, model.Name{}
	}
	if len(t.Parts) > 1 {
		c.Else = s.Syntax(t.Parts[1])
	}
	return c
}

func (s *Spelling) list(l List) model.List {
	result := model.List{Items: make([]model.Name, len(l.Items))}
	for i, item := range l.Items {
		result.Items[i] = s.Name(item)
	}
	if l.Rest != nil {
		rest := s.Name(l.Rest)
		result.Rest = &rest
	}
	return result
}

func (s *Spelling) arguments(args []Argument) []model.Argument {
	var result []model.Argument
	for _, arg := range args {
		if arg.Name != nil {
			result = append(result, s.Name(arg.Name))
		} else {
			result = append(result, s.list(arg.List))
		}
	}
	return result
}
