package certificate

import (
	"errors"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Sweep is a run of silent moves that is made once for each item of a list
// variable. From and To hold compositions ∏ over that list. For one item, the steps
// turn the bodies of From into those of To, and leave the rest of the process as it was.
//
// By induction on the list, the process then silently turns all of From into To. That needs the
// steps to be possible for every item, so Ends tests that there is no condition and takes a new name. It
// needs them to be silent and to restore the rest, which apply tests.
type Sweep struct {
	From, To multiset.Multiset
	Steps    []calculus.Move
}

// Ends returns where the steps must start and end, if p is to be swept. The item is
// a new name. With no conditions, what that can do silently any name can.
func (s Sweep) Ends(u *calculus.Universe, p multiset.Multiset) (ends Pair, ok bool) {
	if u.HasData() || !within(s.From, p) || !u.IsProcess(s.To) || len(s.From)+len(s.To) == 0 ||
		u.Block(p.Plus(s.To)).Count(func(part *calculus.Part) bool { return part.Kind == calculus.Test }) > 0 {
		return ends, false
	}
	first := u.Molecule(s.From.Plus(s.To)[0].ID).Lone()
	if first == nil || first.Kind != calculus.Each {
		return ends, false
	}
	item := u.Knowing(nil, p, s.To).Fresh(u.Info(first.Binder).Level)
	for i, compositions := range [2]multiset.Multiset{s.From, s.To} {
		bodies, ok := u.Items(compositions, first.Symbol, item)
		if !ok {
			return ends, false
		}
		ends[i] = u.Compose(p.Minus(s.From), bodies)
	}
	return ends, true
}

func (s Sweep) apply(f *Frame, p multiset.Multiset) (multiset.Multiset, error) {
	ends, ok := s.Ends(f.U, p)
	if !ok || !f.plain || !f.goal.Weak() {
		return nil, errors.New("a sweep does not apply")
	}
	at, actions, err := f.play(ends[0], s.Steps, f.held(ends))
	if err != nil || !answers(actions, calculus.Action{}, true) || !at.Equal(ends[1]) {
		return nil, errors.New("a sweep does not silently end where it should")
	}
	return f.U.Compose(p.Minus(s.From), s.To), nil
}
