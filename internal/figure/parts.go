package figure

import (
	"fmt"
	"slices"

	"thornx/internal/term"
	"thornx/model"
)

// maxExpansion bounds the terms and list items that expansion may produce.
const maxExpansion = 2_000_000

var errTooLarge = fmt.Errorf("the network is too large to draw: it expands to more than %d parts", maxExpansion)

// A composition is a term seen as ν private. (parts), with its calls written out.
type composition struct {
	// Spelling tells all private channels apart, since a reader sees no scopes.
	*term.Spelling
	private map[*term.Name]bool
	parts   []part
	// calls has each call before those within it.
	calls []*call
}

// A part is an operand of the composition, in the innermost call.
type part struct {
	*term.Term
	call *call
}

// A call is that of a definition. Nil stands for the whole term.
type call struct {
	*term.Term
	outer *call
}

func decompose(m *model.Model, t model.Term, free []string) (*composition, error) {
	expanded, ok := term.ExpandInCalls(term.NewResolver(m).Term(t), maxExpansion)
	if !ok {
		return nil, errTooLarge
	}
	c := &composition{Spelling: term.NewSpelling(expanded), private: map[*term.Name]bool{}}
	for _, name := range free {
		c.Reserve(name)
	}
	for _, v := range m.Values {
		c.Reserve(v.Text)
	}
	c.add(expanded, nil)
	return c, nil
}

func (c *composition) add(t *term.Term, in *call) {
	switch t.Op {
	case term.Stop:
	case term.Parallel, term.Restriction:
		for _, b := range t.Binders {
			c.private[b] = true
			c.Name(b)
		}
		for _, part := range t.Parts {
			c.add(part, in)
		}
	case term.Call:
		in = &call{t, in}
		c.calls = append(c.calls, in)
		c.add(t.Parts[0], in)
	case term.Condition:
		// Outside every receiver, distinct names are distinct.
		if (t.A == t.B) != t.Negated {
			c.add(t.Parts[0], in)
		} else if len(t.Parts) > 1 {
			c.add(t.Parts[1], in)
		}
	default:
		c.parts = append(c.parts, part{t, in})
	}
}

// withoutFinalStops drops the 𝟎 in which expansion ends each ∏.
func withoutFinalStops(t *term.Term) *term.Term {
	tidy := *t
	tidy.Parts = slices.Clone(t.Parts)
	for i, part := range t.Parts {
		tidy.Parts[i] = withoutFinalStops(part)
	}
	if last := len(t.Parts) - 1; t.Op == term.Parallel && t.Parts[last].Op == term.Stop {
		return term.Par(tidy.Parts[:last]...)
	}
	return &tidy
}

func members(l term.List) []*term.Name {
	if l.Rest == nil {
		return l.Items
	}
	return append(slices.Clip(l.Items), l.Rest)
}

// A use is what a term does with a name.
type use uint8

const (
	sentTo use = iota
	receivedFrom
	// held names are sent, tested, or passed to a process variable.
	held
	usedAsVariable
)

// walkUses visits each free occurrence of a name in an expanded term.
func walkUses(t *term.Term, visit func(*term.Name, use)) {
	each := func(u use, names ...*term.Name) {
		for _, name := range names {
			visit(name, u)
		}
	}
	switch t.Op {
	case term.Send:
		visit(t.A, sentTo)
		visit(t.B, held)
	case term.Receive, term.Repeat, term.Loser:
		visit(t.A, receivedFrom)
	case term.Condition:
		each(held, t.A, t.B)
	case term.Test:
		visit(t.B, held)
	case term.Distributor:
		visit(t.A, receivedFrom)
		each(sentTo, members(t.List)...)
	case term.Bridge, term.TwoWay:
		visit(t.A, receivedFrom)
		visit(t.B, sentTo)
		if t.Op == term.TwoWay {
			visit(t.B, receivedFrom)
			visit(t.A, sentTo)
		}
	case term.Duplicator, term.Duploser:
		visit(t.A, receivedFrom)
		visit(t.A, sentTo)
	case term.Variable:
		visit(t.A, usedAsVariable)
		for _, arg := range t.Args {
			if arg.Name != nil {
				visit(arg.Name, held)
			}
			each(held, members(arg.List)...)
		}
	}
	for _, part := range t.Parts {
		walkUses(part, func(name *term.Name, u use) {
			if !slices.Contains(t.Binders, name) {
				visit(name, u)
			} else if t.Op == term.General {
				// What is done with the binder is done with the list.
				each(u, members(t.List)...)
			}
		})
	}
}
