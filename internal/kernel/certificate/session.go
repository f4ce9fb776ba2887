package certificate

import (
	"errors"
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// A Session is an inference that replaces a private protocol, under any prefixes, by
// what it starts in the end. In ν k. (S ∥ l ▷ y. (T ∥ P)), where only S, l and T use
// the channels k, let a packet on a new channel p stand for P. The first premises
// relate that to p ◁ x, for each name that x may be. The last is the goal with P, for
// x, in its place. It follows by weak congruence, under a private server p ▷∞ y. P.
type Session struct {
	Side int
	// Exit is the binder y, Private lists k, and Value is x.
	Exit    calculus.Name
	Private []calculus.Name
	Value   calculus.Name
}

var errNoSession = errors.New("the side has no such session, or the session depends on more than its value")

func (s Session) premises(g *Goal, claimed Pair) (pairs []Pair, err error) {
	u := g.U
	if !g.Weak() || s.Side != 0 && s.Side != 1 {
		return nil, errNoSession
	}
	levels, sorted := u.Levels(g.Blocks[s.Side])
	level, used := levels[s.Value]
	if !sorted || !used || level != levels[s.Exit] || level == model.Recursive {
		return nil, errNoSession
	}
	var sessions []*calculus.Part
	trigger := u.Knowing(g.Names()).Fresh(level + 1)
	replaced := rewriteBlocks(g.Blocks[s.Side], func(b calculus.Block) calculus.Block {
		session, rest, ok := s.cut(b, trigger)
		if !ok {
			return b
		}
		sessions = append(sessions, &calculus.Part{Kind: calculus.Test, Body: session})
		return rest
	})
	if len(sessions) != 1 {
		return nil, errNoSession
	}
	values := []calculus.Name{s.Value}
	if captured := u.Captured(sessions[0]); slices.Equal(captured, values) {
		values = u.Knowing(append(g.Names(), trigger)).Inputs(level)
	} else if len(captured) > 0 || !u.Visible(s.Value) {
		return nil, errNoSession
	}
	for _, x := range values {
		session := sessions[0].Substitute(map[calculus.Name]calculus.Name{s.Value: x}).Body
		pairs = append(pairs, With(s.Side, u.Process(session), u.Process(calculus.Block{Parts: []*calculus.Part{send(trigger, x)}})))
	}
	return append(pairs, With(s.Side, u.Process(replaced), claimed[1-s.Side])), nil
}

func send(channel, value calculus.Name) *calculus.Part {
	return &calculus.Part{Kind: calculus.Sender, Names: []calculus.Name{channel, value}}
}

// cut splits b, if it restricts the session's channels and has its exit. The
// session then ends in a packet on trigger, and the rest has what it would start.
func (s Session) cut(b calculus.Block, trigger calculus.Name) (session, rest calculus.Block, ok bool) {
	for _, n := range b.Private {
		if slices.Contains(s.Private, n) {
			session.Private = append(session.Private, n)
		} else {
			rest.Private = append(rest.Private, n)
		}
	}
	for _, p := range b.Parts {
		switch {
		case !Uses(p, session.Private):
			rest.Parts = append(rest.Parts, p)
		case p.Kind != calculus.Receiver || p.Binder != s.Exit:
			session.Parts = append(session.Parts, p)
		default:
			exit := *p
			exit.Body = calculus.Block{Parts: []*calculus.Part{send(trigger, s.Exit)}}
			for _, q := range p.Body.Parts {
				if Uses(q, session.Private) {
					exit.Body.Parts = append(exit.Body.Parts, q)
				} else {
					rest.Parts = append(rest.Parts, q.Substitute(map[calculus.Name]calculus.Name{s.Exit: s.Value}))
				}
			}
			session.Parts, rest.Private, ok = append(session.Parts, &exit), append(rest.Private, p.Body.Private...), true
		}
	}
	return session, rest, ok && !slices.Contains(session.Private, s.Value)
}

// Uses reports whether one of the names occurs in p.
func Uses(p *calculus.Part, names []calculus.Name) (uses bool) {
	p.Walk(func(q *calculus.Part) {
		uses = uses || slices.ContainsFunc(q.Names, func(n calculus.Name) bool { return slices.Contains(names, n) })
	})
	return uses
}

// rewriteBlocks applies f to each block of b, innermost first.
func rewriteBlocks(b calculus.Block, f func(calculus.Block) calculus.Block) calculus.Block {
	b.Parts = slices.Clone(b.Parts)
	for i, p := range b.Parts {
		q := *p
		q.Body, q.Else = rewriteBlocks(p.Body, f), rewriteBlocks(p.Else, f)
		b.Parts[i] = &q
	}
	return f(b)
}
