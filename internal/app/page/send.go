package page

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"thornx/internal/lang/read"
	"thornx/model"
	"thornx/verify"
)

// An Inlet is a channel on which the user may send, with the values on offer.
type Inlet struct {
	Channel string   `json:"channel"`
	Values  []string `json:"values"`
}

func inlets(offers []offer) (all []Inlet) {
	for _, o := range offers {
		if o.Action.Kind != verify.Receiving {
			continue
		}
		if len(all) == 0 || all[len(all)-1].Channel != o.channel {
			all = append(all, Inlet{Channel: o.channel})
		}
		if in := &all[len(all)-1]; len(in.Values) < mostMoves && !slices.Contains(in.Values, o.Action.Value) {
			in.Values = append(in.Values, o.Action.Value)
		}
	}
	return all
}

// sendings returns the moves in which a side receives a value that the user has picked or typed.
func (s *session) sendings(at *position, side int, channel, text string) (moves []verify.Transition, err error) {
	offers, _ := s.moves(at, side)
	onOffer := func(value string) bool {
		for _, o := range offers {
			if o.Action == (verify.Action{Kind: verify.Receiving, Channel: channel, Value: value}) {
				moves = append(moves, o.Transition)
			}
		}
		return moves != nil
	}
	if onOffer(strings.TrimSpace(text)) {
		return moves, nil
	}
	value, err := s.parseValue(channel, text)
	switch {
	case err != nil:
		return nil, err
	case onOffer(model.FormatExpr(value, model.Unicode)):
		return moves, nil
	case at.play != nil:
		return nil, errors.New("the game is played with the values on offer; under Step you can send any")
	}
	return at.sides[side].Receive(channel, value)
}

// parseValue reads a value of the type that a channel carries.
func (s *session) parseValue(channel, text string) (model.Expr, error) {
	sorts, err := s.model.ClaimSorts(&model.Claim{Terms: s.terms, Chain: s.result.Step.Chain})
	if err != nil {
		return nil, err
	}
	carrier := sorts.Types[channel]
	if carrier == nil || carrier.Kind != model.ChannelType {
		return nil, fmt.Errorf("on %s, pick one of the values on offer", channel)
	}
	// The action of a formula has just the grammar of values.
	f, _ := read.LabelFormula("", []byte("<<a ? ("+text+")>> true"))
	if d, ok := f.(*model.Diamond); ok && strings.TrimSpace(text) != "" && !strings.Contains(text, ">>") {
		if action, ok := d.Path.(*model.Action); ok {
			if value := s.typed(action.Value, carrier.Parts[0]); value != nil {
				return value, nil
			}
		}
	}
	return nil, fmt.Errorf("%s carries %s, and %q is no such value", channel, carrier.Parts[0], text)
}

// typed returns e with its constructors resolved, or nil unless it is a value of type t, within its bounds.
func (s *session) typed(e model.Expr, t *model.Type) model.Expr {
	t = s.model.Resolve(t)
	all := func(items []model.Expr, types []*model.Type) bool {
		if len(items) != len(types) {
			return false
		}
		for i := range items {
			items[i] = s.typed(items[i], types[i])
		}
		return !slices.Contains(items, nil)
	}
	if name, ok := e.(model.Name); ok && t.Kind == model.NamedType {
		e = &model.Construct{Name: name}
	}
	fits := false
	switch e := e.(type) {
	case model.Name:
		declared, _ := s.model.Constructor(e.Text)
		fits = t.Kind == model.ValueType && e.Text != model.Wildcard && declared == nil
	case *model.Bool:
		fits = t.Kind == model.BoolType
	case *model.Number:
		fits = t.Kind == model.IntType && (!t.Bounded || t.Min <= e.Value && e.Value <= t.Max)
	case *model.Tuple:
		fits = t.Kind == model.TupleType && all(e.Items, t.Parts)
	case *model.ListExpr:
		fits = t.Kind == model.ListType && e.Tail == nil && (!t.Bounded || int64(len(e.Items)) <= t.Max) && all(e.Items, slices.Repeat(t.Parts, len(e.Items)))
	case *model.Construct:
		declared, i := s.model.Constructor(e.Name.Text)
		fits = t.Kind == model.NamedType && declared != nil && declared.Name.Text == t.Name.Text && all(e.Args, declared.Constructors[i].Fields)
	default:
	}
	if !fits {
		return nil
	}
	return e
}
