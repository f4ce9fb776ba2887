package outline

import (
	"slices"

	"thornx/internal/term"
)

// WithPending adds the packets that may be under way to the sides of a law that removes
// one channel from the targets of its distributors, or puts another in its place. The
// claimed pair and the result are a bisimulation up to context. It fails on other laws.
//
// On the left, a list of values waits in that channel. On the right, they are where the
// left would pass them on to.
func WithPending(left, right *term.Term) (sides [2]*term.Term, ok bool) {
	value, values := &term.Name{Text: "Y"}, term.List{Rest: &term.Name{Text: "Ys"}}
	each := func(body *term.Term) *term.Term {
		return &term.Term{Op: term.General, Binders: []*term.Name{value}, List: values, Parts: []*term.Term{body}}
	}
	packet := func(channel *term.Name) *term.Term { return term.Link(term.Send, channel, value) }
	beside := func(t, more *term.Term) *term.Term { return term.Par(append(t.Operands(), more)...) }
	if left.Op != term.Restriction {
		parts := left.Operands()
		if len(parts) == 0 || parts[0].Op != term.TwoWay {
			return sides, false
		}
		return [2]*term.Term{beside(left, each(packet(parts[0].A))), beside(right, each(packet(parts[0].B)))}, true
	}
	private, parts := left.Binders[0], left.Parts[0].Operands()
	sides = [2]*term.Term{term.New(beside(left.Parts[0], each(packet(private))), left.Binders...), right}
	if i := slices.IndexFunc(parts, func(t *term.Term) bool { return t.Op == term.Distributor && t.A == private }); i >= 0 {
		sides[1] = beside(right, each(parts[i].List.ForEach(&term.Name{Text: "D"}, packet)))
	}
	return sides, true
}
