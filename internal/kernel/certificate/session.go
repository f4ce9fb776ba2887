package certificate

import (
	"errors"
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// A Session is an inference that replaces a private protocol ν k. S, under any
// prefixes, by what it starts in the end. That is P, the parts in the body of one
// receiver of S that do not use the channels k. Let p ◁ y stand for P, on a new channel.
// The first premises relate the protocol then to p ◁ x, for each name that x may be.
// The last is the goal with P, for x, in the protocol's place. It follows by weak
// congruence, under a private server p ▷∞ y. P.
type Session struct {
	Side    int
	Private []calculus.Name
	// Last is the binder of that receiver, Result is y, and Value is x.
	Last, Result, Value calculus.Name
}

var errNoSession = errors.New("the side has no such session, or the session depends on more than its value")

func (s Session) premises(g *Goal, claimed Pair) (pairs []Pair, err error) {
	u := g.U
	if !g.Weak() || s.Side != 0 && s.Side != 1 {
		return nil, errNoSession
	}
	levels, sorted := u.Levels(g.Blocks[s.Side])
	_, passed := levels[s.Result]
	level, used := levels[s.Value]
	if !sorted || !used || !passed || level != levels[s.Result] || level == model.Recursive {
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
	// P must use no other name that the protocol binds.
	if _, closed := u.Levels(replaced); !closed || len(sessions) != 1 {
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
		if _, closed := u.Levels(session); !closed {
			return nil, errNoSession
		}
		pairs = append(pairs, With(s.Side, u.Process(session), u.Process(calculus.Block{Parts: []*calculus.Part{send(trigger, x)}})))
	}
	return append(pairs, With(s.Side, u.Process(replaced), claimed[1-s.Side])), nil
}

func send(channel, value calculus.Name) *calculus.Part {
	return &calculus.Part{Kind: calculus.Sender, Names: []calculus.Name{channel, value}}
}

// cut splits b, if it restricts the session's channels and has its last receiver.
// The session then ends in a packet on trigger, and the rest has what it would start.
func (s Session) cut(b calculus.Block, trigger calculus.Name) (session, rest calculus.Block, ok bool) {
	for _, n := range b.Private {
		if slices.Contains(s.Private, n) {
			session.Private = append(session.Private, n)
		} else {
			rest.Private = append(rest.Private, n)
		}
	}
	session.Parts, rest.Parts = byUse(b.Parts, session.Private)
	var ends []calculus.Block
	session = rewriteBlocks(session, func(inner calculus.Block) calculus.Block {
		for i, p := range inner.Parts {
			if p.Receives() && p.Binder == s.Last {
				last := *p
				staying, leaving := byUse(p.Body.Parts, s.Private)
				last.Body = calculus.Block{Parts: append(staying, send(trigger, s.Result))}
				inner.Parts[i], ends = &last, append(ends, calculus.Block{Private: p.Body.Private, Parts: leaving})
			}
		}
		return inner
	})
	if len(ends) != 1 || slices.Contains(ends[0].Private, s.Value) || slices.Contains(ends[0].Private, s.Result) {
		return session, rest, false
	}
	for _, p := range ends[0].Parts {
		rest.Parts = append(rest.Parts, p.Substitute(map[calculus.Name]calculus.Name{s.Result: s.Value}))
	}
	rest.Private = append(rest.Private, ends[0].Private...)
	return session, rest, true
}

func byUse(parts []*calculus.Part, names []calculus.Name) (using, others []*calculus.Part) {
	for _, p := range parts {
		if Uses(p, names) {
			using = append(using, p)
		} else {
			others = append(others, p)
		}
	}
	return using, others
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
