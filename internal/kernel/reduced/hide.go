package reduced

import (
	"slices"

	"thornx/internal/kernel/calculus"
)

// uses says what the text of a process may ever do on the channels that molecules share.
type uses struct {
	// hidden has the channel for each opened binder.
	hidden map[calculus.Name]calculus.Name
	opened map[calculus.Name]bool
	// named has what is done on each channel by its name. Received has what is done on
	// a channel that was received, which may be any, and restricted on one that may be sent out.
	named                map[calculus.Name]use
	received, restricted use
}

type use uint8

const (
	sends use = 1 << iota
	receives
	// looks says that a receiver uses what it takes.
	looks
)

func (us *uses) hides(n calculus.Name) bool { return us.opened[n] }

// Hidden lists the binders that a system opens. They are entered at most once, so scope
// extension brings them to the top, and their channels are never passed on or compared.
func Hidden(b calculus.Block) (binders []calculus.Name) {
	bound, unfit := map[calculus.Name]bool{}, map[calculus.Name]bool{}
	var visit func(b calculus.Block, once bool)
	visit = func(b calculus.Block, once bool) {
		for _, n := range b.Private {
			unfit[n], bound[n], binders = unfit[n] || bound[n] || !once, true, append(binders, n)
		}
		for _, p := range b.Parts {
			for _, n := range p.Passed() {
				unfit[n] = true
			}
			once := once && (p.Kind == calculus.Receiver || p.Kind == calculus.Test || p.Kind == calculus.Match)
			visit(p.Body, once)
			visit(p.Else, once)
		}
	}
	visit(b, true)
	return slices.DeleteFunc(binders, func(n calculus.Name) bool { return unfit[n] })
}

// hide replaces the hidden binders' names by constants. Their restrictions then bind nothing.
func hide(u *calculus.Universe, b calculus.Block) (calculus.Block, uses) {
	us := uses{hidden: u.PrivateFor(Hidden(b)), opened: map[calculus.Name]bool{}, named: map[calculus.Name]use{}}
	for _, n := range us.hidden {
		us.opened[n] = true
	}
	b = b.Substitute(us.hidden)
	used := map[calculus.Name]bool{}
	b.Walk(func(p *calculus.Part) {
		for _, n := range p.Names {
			used[n] = true
		}
	})
	b.Walk(func(p *calculus.Part) {
		what := sends
		switch {
		case p.Kind == calculus.Opaque:
			us.received = sends | receives | looks
			return
		case p.Receives() && used[p.Binder]:
			what = receives | looks
		case p.Receives():
			what = receives
		case p.Kind != calculus.Sender:
			return
		}
		switch n := p.Names[0]; {
		case u.Received(n):
			us.received |= what
		case u.Info(n).Class == calculus.Bound:
			us.restricted |= what
		default:
			us.named[n] |= what
		}
	})
	return b, us
}

func (s *system) usesOf(channel calculus.Name) use {
	what := s.uses.named[channel]
	if s.u.Visible(channel) {
		what |= s.uses.received
	}
	if s.u.Info(channel).Class == calculus.Met {
		what |= s.uses.restricted
	}
	return what
}

// May reports whether the process may ever send, or receive, on a channel.
func (s *system) May(d calculus.Direction, channel calculus.Name) bool {
	if d == calculus.Out {
		return s.usesOf(channel)&sends != 0
	}
	return s.usesOf(channel)&receives != 0
}

// Ignores reports whether no receiver on a channel ever uses what it takes.
func (s *system) Ignores(channel calculus.Name) bool { return s.usesOf(channel)&looks == 0 }
