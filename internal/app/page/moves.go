package page

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/figure"
	"thornx/internal/figure/cast"
	"thornx/internal/figure/story"
	"thornx/model"
	"thornx/verify"
)

// mostMoves of a side are listed.
const mostMoves = 100

// An offer is a move that the user may make.
type offer struct {
	verify.Transition
	index int
	// channel is empty for a move that only goes on with a choice or a call, and who unless a call moves.
	channel, who string
	step         *story.Step
	// alone says that the process has one component, whose name then says nothing.
	alone bool
}

func (s *session) offer(mover int, move verify.Transition) offer {
	o := offer{Transition: move, step: story.Preview(s.casts[mover], move), alone: len(s.casts[mover].All) == 1}
	if o.step.Took != nil {
		o.channel = o.step.Took.Channel
	}
	if o.step.Who != nil && (o.step.Who.Kind == cast.Named || o.step.Who.Kind == cast.Lone) {
		o.who = o.step.Who.Name()
	}
	return o
}

// kinds puts what the packets inside can do before the many ways to send new ones.
var kinds = map[verify.ActionKind]int{verify.Sending: 0, verify.Silent: 1, verify.Receiving: 2}

// moves returns the offers of a side in a fixed order, and whether there are more.
func (s *session) moves(at *position, mover int) (offers []offer, cut bool) {
	all, cut := at.sides[mover].Transitions()
	if only := at.sides[mover].only; only != nil {
		all, cut = only, false
	}
	for _, move := range all {
		if s.allows(at.play, mover, move) {
			offers = append(offers, s.offer(mover, move))
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int {
		return cmp.Or(kinds[a.Action.Kind]-kinds[b.Action.Kind], figure.CompareNaturally(a.channel, b.channel))
	})
	for i := range offers {
		offers[i].index = i
	}
	return offers, cut
}

// onChannel returns the offers on a channel, or those of a call. Copies of a private
// channel that are alike have their moves listed once, under the name of one of them.
func onChannel(offers []offer, channel string) []offer {
	found := slices.DeleteFunc(slices.Clone(offers), func(o offer) bool { return o.channel != channel && o.who != channel })
	if original, _, isCopy := strings.Cut(channel, "'"); isCopy && len(found) == 0 {
		return onChannel(offers, original)
	}
	return found
}

// list returns the first offers that pass a filter, and a note on those that it leaves out.
func list(offers []offer, cut bool, filter string, isChannel bool) (moves []Move, note string) {
	whole := len(offers)
	if isChannel {
		offers, filter = onChannel(offers, filter), ""
	}
	for _, o := range offers {
		if len(moves) == mostMoves {
			break
		}
		move := Move{Index: o.index, Action: o.Action.String(), Words: o.describe(), Channel: o.channel, Who: o.who}
		if strings.Contains(strings.ToLower(move.Action+" "+move.Words), strings.ToLower(filter)) {
			moves = append(moves, move)
		}
	}
	if len(moves) < whole {
		note = fmt.Sprintf("%d of %s shown.", len(moves), english.Count(whole, "move"))
	}
	if len(moves) == mostMoves && mostMoves < whole {
		note += " Click a channel or use the filter to find the others."
	} else if len(moves) < whole {
		note += " Esc shows all."
	}
	if cut {
		note += " This state has more moves than thornx can list."
	}
	return moves, strings.TrimSpace(note)
}

// describe tells a move of a call by its name, and any other as the user sees it, from outside the process.
func (o offer) describe() string {
	took := o.step.Took
	if took == nil || o.step.Who != nil && o.step.Who.Kind == cast.Named && !o.alone {
		return o.step.String()
	}
	if o.Action.Kind == verify.Sending {
		return fmt.Sprintf("receive %s from %s", took.Value, took.Channel)
	}
	taker := english.Excerpt(excerpt(model.Format(o.Effect().Receiver.Term, model.Unicode)), 90, " …")
	switch {
	case o.Action.Kind == verify.Receiving:
		return fmt.Sprintf("send %s to %s", took.Value, taker)
	case o.step.Loses():
		return fmt.Sprintf("lose %s in %s", took.Value, took.Channel)
	case o.step.Duplicates():
		return fmt.Sprintf("duplicate %s in %s", took.Value, took.Channel)
	}
	return fmt.Sprintf("pass %s to %s", took.Value, taker)
}

func (s *session) narrate(mover int, move verify.Transition) string {
	return fmt.Sprintf("%s: %s.", move.Action, s.offer(mover, move).describe())
}
