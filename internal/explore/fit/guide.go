package fit

import (
	"math/rand/v2"
	"slices"

	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// AnyPayload is the entry of a guide for a packet that holds a channel, whose name may be private.
const AnyPayload = ""

// payload returns what is passed in a transfer that a guide speaks of. It speaks of no choice or call.
func (c *condenser) payload(r *calculus.Rule) (text string, guided bool) {
	if r.Action.Direction != calculus.Silent {
		return "", false
	}
	if r.Move.Kind == calculus.Inside && r.Receiver.Part().Names[0] < 0 {
		if sugar := c.u.Info(c.subject(r)).Sugar; sugar == calculus.OfChoice || sugar == calculus.OfRecursion {
			return "", false
		}
	}
	message := c.u.Message(c.u.Molecule(r.Move.Sender.Molecule).Atoms[r.Move.Sender.Atom])
	if slices.ContainsFunc(c.u.Leaves(message), func(n calculus.Name) bool { return n < 0 || c.u.Info(n).Level != 0 }) {
		return AnyPayload, true
	}
	return c.u.Text(message), true
}

// follows reports whether the guide allows a move. An observer that is not ordered has
// no use for [system.View.Used], so that counts the transfers so far.
func (c *condenser) follows(r *calculus.Rule, v *system.View) bool {
	if c.Guide == nil {
		return true
	}
	text, guided := c.payload(r)
	if !guided {
		return true
	}
	v.Used++
	return int(v.Used) <= len(c.Guide) && (c.Guide[v.Used-1] == AnyPayload || c.Guide[v.Used-1] == text)
}

// A hunt makes so many moves for each bound on the length of a run, up to the longest.
const (
	huntMoves   = 1500
	longestHunt = 256
)

// hunt returns a guide along which the system has a trace, or nil if seeded random runs find none. It allows
// ever more silent moves, since under a short guide mCRL2 has few states to look at.
func (c *condenser) hunt(trace []string) ([]string, error) {
	start, err := c.intern(c.graph.State(0))
	random := rand.New(rand.NewPCG(0, 0)) //nolint:gosec // The runs must be the same each time.
	for silent := 2; silent <= longestHunt && err == nil; silent *= 2 {
		for range max(huntMoves/silent/4, huntMoves/longestHunt) {
			var guide []string
			if guide, err = c.run(start, trace, silent, random); guide != nil {
				return guide, err
			}
		}
	}
	return nil, err
}

// run takes each action of the trace as soon as it can, and else one of so many silent moves.
func (c *condenser) run(at lts.State, trace []string, silent int, random *rand.Rand) (guide []string, err error) {
	for guide = []string{}; len(trace) > 0; {
		moves := c.successors(at)
		visible := slices.DeleteFunc(slices.Clone(moves), func(m move) bool { return c.graph.Labels[m.label] != trace[0] })
		if len(visible) > 0 {
			moves, trace = visible, trace[1:]
		} else {
			moves, silent = slices.DeleteFunc(moves, func(m move) bool { return m.label != lts.Tau }), silent-1
		}
		if len(moves) == 0 || silent < 0 {
			return nil, nil
		}
		taken := moves[random.IntN(len(moves))]
		if text, guided := c.payload(taken.rule); guided {
			guide = append(guide, text)
		}
		if at, err = c.intern(taken.target); err != nil {
			return nil, err
		}
	}
	return guide, nil
}
