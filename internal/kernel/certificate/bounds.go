package certificate

import (
	"errors"
	"slices"

	"thornx/internal/kernel/calculus"
)

var (
	errSample   = errors.New("the observer has more values to send than can be listed")
	errNarrowed = errors.New("a process may send what the observer does not, on a channel on which one receives")
)

// Compositional returns nil only if the moves of the goal's parts, each beside the
// observer alone, show all that the parts can do to one another and with the observer.
func (g *Goal) Compositional() error {
	if !g.U.HasData() {
		return nil
	}
	traffic := g.traffic()
	if slices.ContainsFunc(traffic.heard, func(sort int) bool { return !g.U.Complete(sort) }) {
		return errSample
	}
	return traffic.err
}

// congruent returns nil only if bisimilarity is a congruence for ∥ among what the goal can become.
// It is none in general: the observer sends only 0..9 on a channel of that type, but a process may send 10.
func (g *Goal) congruent() error {
	if !g.U.HasData() {
		return nil
	}
	return g.traffic().err
}

// A traffic says what the terms of a goal may ever do with channels.
type traffic struct {
	u *calculus.Universe
	// receives and strays have the subjects of all receivers, and of the senders that may leave the bounds.
	receives, strays, passed map[calculus.Name]bool
	// source has the sort of what the binder of a receiver on a visible channel takes.
	source map[calculus.Name]int
	// variables says that the terms have some, which may hold any channel.
	variables bool

	// heard lists the sorts of what may be received from the observer.
	heard []int
	err   error
}

func (g *Goal) traffic() *traffic {
	u := g.U
	t := &traffic{u: u, receives: map[calculus.Name]bool{}, strays: map[calculus.Name]bool{}, passed: map[calculus.Name]bool{}, source: map[calculus.Name]int{}}
	for _, b := range g.Blocks {
		b.Walk(t.note)
	}
	channels := slices.DeleteFunc(g.Names(), func(n calculus.Name) bool { return u.Info(n).Level == 0 })
	// traded has the sorts of the channels that may pass between the observer and a process.
	var traded []int
	trade := func(channel int) {
		for _, sort := range u.ChannelsIn(u.Carried(channel)) {
			if !slices.Contains(traded, sort) {
				traded = append(traded, sort)
			}
		}
	}
	for _, n := range channels {
		trade(u.Info(n).Level)
	}
	receivesAnywhere, straysAnywhere := t.anywhere(t.receives), t.anywhere(t.strays)
	for i := 0; i < len(traded); i++ {
		if trade(traded[i]); receivesAnywhere {
			t.hear(u.Carried(traded[i]), true)
		}
	}
	for _, n := range channels {
		// A channel is mobile if it may be received somewhere, and so be used under another name.
		mobile := t.variables || t.passed[n] || slices.ContainsFunc(traded, func(sort int) bool { return u.Erased(sort) == u.Erased(u.Info(n).Level) })
		if t.receives[n] || mobile && receivesAnywhere {
			t.hear(u.Carries(n), t.strays[n] || t.variables || mobile && straysAnywhere)
		}
	}
	return t
}

func (t *traffic) note(p *calculus.Part) {
	for _, n := range p.Passed() {
		t.passed[n] = true
	}
	t.variables = t.variables || p.HasVariable()
	switch p.Kind {
	case calculus.Receiver, calculus.Server:
		if t.receives[p.Names[0]] = true; t.u.Visible(p.Names[0]) {
			t.source[p.Binder] = t.u.Carries(p.Names[0])
		}
	case calculus.Sender:
		t.strays[p.Names[0]] = t.strays[p.Names[0]] || !t.withinBounds(p)
	case calculus.Test, calculus.Opaque, calculus.Each, calculus.Match, calculus.Spread:
	default:
		panic(calculus.Unknown(p.Kind))
	}
}

// withinBounds reports whether a sender sends a value that the observer could, or
// passes on what came with the same bounds. By induction that is within them too.
func (t *traffic) withinBounds(p *calculus.Part) bool {
	if !t.u.Visible(p.Names[0]) {
		return false
	}
	sort, sent := t.u.Carries(p.Names[0]), t.u.Expr(p)
	if !t.u.Narrowed(sort) {
		return true
	}
	if source, ok := t.source[sent.Name]; ok && sent.Op == calculus.Leaf {
		return source == sort
	}
	return sent.IsValue() && t.u.Within(sent, sort)
}

// anywhere reports whether one of the subjects may come to be a channel that the observer knows by another name.
func (t *traffic) anywhere(subjects map[calculus.Name]bool) bool {
	for n, is := range subjects {
		if is && (t.u.Received(n) || !t.u.Visible(n) && t.passed[n]) {
			return true
		}
	}
	return false
}

func (t *traffic) hear(sort int, strays bool) {
	if t.heard = append(t.heard, sort); strays && t.u.Narrowed(sort) {
		t.err = errNarrowed
	}
}
