package figure

import (
	"context"
	"fmt"
	"slices"

	"thornx/internal/figure/cast"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// maxExpansion bounds the terms and list items that expansion may produce.
const maxExpansion = 2_000_000

var errTooLarge = fmt.Errorf("the network is too large to draw: it expands to more than %d parts", maxExpansion)

// A composition is a term seen as ν private. (pieces). All its private channels
// are spelt differently, since a reader sees no scopes.
type composition struct {
	pieces                    []verify.Piece
	private, isChannel, lists map[string]bool
	uses                      *cast.Uses
}

func newComposition(m *model.Model) *composition {
	return &composition{private: map[string]bool{}, isChannel: map[string]bool{}, lists: map[string]bool{}, uses: &cast.Uses{Model: m}}
}

// compose returns the composition of a state.
func compose(m *model.Model, s *verify.State) *composition {
	c := newComposition(m)
	pieces, private := s.Pieces()
	c.pieces = visible(pieces)
	for _, name := range private {
		c.private[name], c.isChannel[name] = true, true
	}
	for _, p := range c.pieces {
		for _, o := range c.uses.Of(p.Term) {
			c.isChannel[o.Name] = c.isChannel[o.Name] || o.Use == cast.SentTo || o.Use == cast.ReceivedFrom
		}
	}
	return c
}

// visible leaves out what only makes recursion work, and puts each open choice back together.
func visible(pieces []verify.Piece) (shown []verify.Piece) {
	offered, arms := map[string][]model.Expr{}, map[string][]*model.Receive{}
	for _, p := range pieces {
		if t, ok := p.Term.(*model.Send); ok && p.Role == verify.Choosing {
			offered[t.Channel.Text] = append(offered[t.Channel.Text], t.Sent())
		} else if t, ok := p.Term.(*model.Receive); ok && p.Role == verify.Choosing {
			arms[t.Channel.Text] = append(arms[t.Channel.Text], t)
		}
	}
	for _, p := range pieces {
		if t, ok := p.Term.(*model.Receive); p.Role == verify.Choosing && (!ok || offered[t.Channel.Text] == nil) || cast.IsMachinery(p) {
			continue
		} else if p.Role == verify.Choosing {
			p.Term = &model.Choose{Pattern: t.Bound(), List: &model.ListExpr{Items: offered[t.Channel.Text]}, Body: t.Body}
			if both := arms[t.Channel.Text]; len(both) == 2 {
				p.Term = &model.Choice{Left: both[0].Body, Right: both[1].Body}
			}
			delete(offered, t.Channel.Text)
		}
		shown = append(shown, p)
	}
	return shown
}

// decompose writes out the calls of a term. One without data keeps its sugar and its
// variables. For any other, the kernel has to work out what is there at the start.
func decompose(ctx context.Context, m *model.Model, t model.Term, sorts *model.Sorts) (*composition, error) {
	if sorts.Data || len(sorts.Recursive) > 0 {
		start, err := verify.StartProcess(ctx, m, t, verify.StartOptions{})
		if err != nil {
			return nil, err
		}
		return compose(m, start), nil
	}
	expanded, ok := term.ExpandInCalls(term.NewResolver(m).Term(t), maxExpansion)
	if !ok {
		return nil, errTooLarge
	}
	c, spelling := newComposition(m), term.NewSpelling(expanded)
	for _, name := range sorts.Free {
		spelling.Reserve(name)
		c.isChannel[name], c.lists[name] = sorts.Of[name].Level != 0, sorts.Of[name].List
	}
	for _, v := range m.Values {
		spelling.Reserve(v.Text)
	}
	// Private channels get their spellings before the binders within parts do.
	var parts []*term.Term
	var add func(*term.Term, *verify.Call)
	add = func(t *term.Term, in *verify.Call) {
		switch t.Op { //nolint:exhaustive // All others are parts.
		case term.Stop:
		case term.Parallel, term.Restriction:
			for _, b := range t.Binders {
				name := spelling.Name(b).Text
				c.private[name], c.isChannel[name] = true, true
			}
			for _, part := range t.Parts {
				add(part, in)
			}
		case term.Call:
			add(t.Parts[0], spellCall(spelling, t, in))
		case term.Condition:
			// Outside every receiver, distinct names are distinct.
			if (t.A == t.B) != t.Negated {
				add(t.Parts[0], in)
			} else if len(t.Parts) > 1 {
				add(t.Parts[1], in)
			}
		default:
			c.pieces, parts = append(c.pieces, verify.Piece{ID: len(parts), Root: len(parts), Call: in}), append(parts, t)
		}
	}
	add(expanded, nil)
	for i, part := range parts {
		c.pieces[i].Term = spelling.Syntax(withoutFinalStops(part))
	}
	return c, nil
}

func spellCall(spelling *term.Spelling, t *term.Term, outer *verify.Call) *verify.Call {
	head, call := *t, &verify.Call{Name: t.Definition.Name, Outer: outer}
	head.Parts = nil
	for _, arg := range spelling.Syntax(&head).(*model.Call).Arguments() {
		call.Args = append(call.Args, model.FormatExpr(arg, model.Unicode))
	}
	return call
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
