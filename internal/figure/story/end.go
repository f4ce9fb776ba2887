package story

import (
	"cmp"
	"slices"

	"thornx/internal/figure/cast"
	"thornx/model"
	"thornx/verify"
)

// mostSettling bounds the silent moves that are tried before a process counts as restless.
const mostSettling = 500

// Settling returns silent moves that lead from s to where there are none, if it finds such.
func Settling(s *verify.State) (path []verify.Transition, still bool) {
	if path, still = follow(s, func(t verify.Transition) bool { return t.Action.Kind == verify.Silent }); !still {
		return Calls(s), false
	}
	return path, true
}

// Calls returns the moves that make the recursive calls which are pending in s, or none if those have no end.
func Calls(s *verify.State) []verify.Transition {
	if pieces, _ := s.Pieces(); !slices.ContainsFunc(pieces, func(p verify.Piece) bool { return p.Role == verify.Recurring && !cast.IsMachinery(p) }) {
		return nil
	}
	path, _ := follow(s, func(t verify.Transition) bool {
		return t.Action.Kind == verify.Silent && t.Effect().Packet.Role == verify.Recurring
	})
	return path
}

// follow makes wanted moves until there are none.
func follow(s *verify.State, wanted func(verify.Transition) bool) (path []verify.Transition, ended bool) {
	for ; len(path) < mostSettling; s = path[len(path)-1].Target() {
		moves, _ := s.Transitions()
		i := slices.IndexFunc(moves, wanted)
		if i < 0 {
			return path, true
		}
		path = append(path, moves[i])
	}
	return nil, false
}

// A Wait is a component with the channels on which it is ready to receive.
type Wait struct {
	Who      *cast.Component
	Channels []string
	// Holder, unless nil, is another component that took the last packet from the one channel.
	Holder *cast.Component
}

// String tells the wait in a sentence.
func (w Wait) String() string {
	text := Subject(w.Who) + " waits on " + List(w.Channels)
	if w.Holder != nil {
		text += ", which " + Subject(w.Holder) + " took last"
	}
	return text
}

// Waits lists who waits on which channel at the end of the run. Faults do not count.
func (r *Run) Waits() (waits []Wait) {
	pieces, _ := r.At.Pieces()
	places, takers := map[*cast.Component]int{}, map[string]*cast.Component{}
	for _, s := range r.Steps {
		if s.Took != nil {
			takers[s.Took.Channel] = s.Who
		}
	}
	for _, p := range pieces {
		if _, sends := p.Term.(*model.Send); sends || p.Role != verify.Written || r.Cast.Of(p).Kind == cast.Fault {
			continue
		}
		who := r.Cast.Of(p)
		if _, known := places[who]; !known {
			places[who], waits = len(waits), append(waits, Wait{Who: who})
		}
		w := &waits[places[who]]
		for _, channel := range cast.Listening(p.Term) {
			if !slices.Contains(w.Channels, channel) {
				w.Channels = append(w.Channels, channel)
			}
		}
	}
	waits = slices.DeleteFunc(waits, func(w Wait) bool { return len(w.Channels) == 0 })
	for i, w := range waits {
		if holder := takers[w.Channels[0]]; len(w.Channels) == 1 && holder != w.Who {
			waits[i].Holder = holder
		}
	}
	slices.SortStableFunc(waits, func(a, b Wait) int { return cmp.Compare(a.Who.Order, b.Who.Order) })
	return waits
}

// Unread lists the packets that nobody has taken at the end of the run.
func (r *Run) Unread() (phrases []string) {
	pieces, _ := r.At.Pieces()
	for _, piece := range pieces {
		if p := newPacket(piece); p != nil && !slices.Contains(phrases, p.phrase("in")) {
			phrases = append(phrases, p.phrase("in"))
		}
	}
	return phrases
}
