package page

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/figure"
	"thornx/model"
	"thornx/verify"
)

// mostMoves of a side are listed.
const mostMoves = 100

// An offer is a move that the user may make.
type offer struct {
	verify.Transition
	index   int
	channel string
}

// kinds puts what the packets inside can do before the many ways to send new ones.
var kinds = map[verify.ActionKind]int{verify.Sending: 0, verify.Silent: 1, verify.Receiving: 2}

// moves returns the offers of a side in a fixed order, and whether there are more.
func (s *session) moves(at *position, mover int) (offers []offer, cut bool) {
	all, cut := at.sides[mover].Transitions()
	for _, move := range all {
		if s.allows(at.play, mover, move) {
			offers = append(offers, offer{Transition: move, channel: move.Packet().Channel.Text})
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

func onChannel(offers []offer, channel string) []offer {
	return slices.DeleteFunc(slices.Clone(offers), func(o offer) bool { return o.channel != channel })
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
		move := Move{Index: o.index, Action: o.Action.String(), Words: describe(o.Transition), Channel: o.channel}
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

// describe tells a move as the user sees it, from outside the process.
func describe(move verify.Transition) string {
	packet := move.Packet()
	channel, value := packet.Channel.Text, packet.Value.Text
	if move.Action.Kind == verify.Sending {
		return fmt.Sprintf("receive %s from %s", value, channel)
	}
	receiver := move.Receiver()
	taker := english.Excerpt(excerpt(model.Format(receiver, model.Unicode)), 90, " …")
	if move.Action.Kind == verify.Receiving {
		return fmt.Sprintf("send %s to %s", value, taker)
	}
	switch receiver.(type) {
	case *model.Loser:
		return fmt.Sprintf("lose %s in %s", value, channel)
	case *model.Duplicator:
		return fmt.Sprintf("duplicate %s in %s", value, channel)
	}
	return fmt.Sprintf("pass %s to %s", value, taker)
}

func narrate(move verify.Transition) string {
	return fmt.Sprintf("%s: %s.", move.Action, describe(move))
}
