package certificate

import (
	"encoding/binary"
	"errors"
	"iter"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// An observer knows the names of the goal and some parameters.
type observer struct {
	*calculus.Knowledge
	frame   *Frame
	byLevel map[int][]calculus.Name
}

func (f *Frame) observer(held []calculus.Name) *observer {
	var key []byte
	for _, n := range held {
		key = binary.AppendUvarint(key, uint64(n))
	}
	o := f.observers[string(key)]
	if o == nil {
		o = &observer{f.U.Knowing(slices.Concat(f.names, held)), f, map[int][]calculus.Name{}}
		f.observers[string(key)] = o
	}
	return o
}

// inputs leaves out the known values that no condition tells from a new one. Moves
// stay what they are when the new one is replaced by any of them (Wolper's data
// independence, POPL 1986).
func (o *observer) inputs(level int) []calculus.Name {
	names, ok := o.byLevel[level]
	if !ok {
		names = o.frame.U.Values(level, func(sort int, earlier []calculus.Name) []calculus.Name {
			leaves := o.Leaves(sort, earlier)
			if known := slices.Concat(o.Known(sort), earlier); sort == 0 && !o.frame.compares {
				leaves = slices.DeleteFunc(slices.Clone(leaves), func(n calculus.Name) bool {
					return !o.frame.tested[n] && !o.frame.unique[n] && slices.Contains(known, n)
				})
			}
			return leaves
		})
		o.byLevel[level] = names
	}
	return names
}

// Offers implements [calculus.Environment].
func (o *observer) Offers(channel calculus.Name) []calculus.Name {
	if o.frame.hidden[channel] {
		return nil
	}
	return o.inputs(o.frame.U.Carries(channel))
}

// Moves lists the moves of p for an observer that knows the parameters held.
func (f *Frame) Moves(p multiset.Multiset, held []calculus.Name) (rules []*calculus.Rule) {
	for r := range f.U.Moves(p, f.observer(held)) {
		if f.shows(r) {
			rules = append(rules, r)
		}
	}
	return rules
}

// After returns the process that p becomes by r, as the frame sees it.
func (f *Frame) After(p multiset.Multiset, r *calculus.Rule) multiset.Multiset {
	if f.unshared {
		return f.U.Compose(p.Minus(r.Taken()), f.U.Unshare(r.Put))
	}
	return f.U.After(p, r)
}

// find returns the rule of a move, if it is one of the given rules, or else nil.
func find(rules iter.Seq[*calculus.Rule], move calculus.Move) *calculus.Rule {
	for r := range rules {
		if r.Move == move {
			return r
		}
	}
	return nil
}

// play makes moves of p in turn.
func (f *Frame) play(p multiset.Multiset, moves []calculus.Move, held []calculus.Name) (_ multiset.Multiset, actions []calculus.Action, _ error) {
	for _, move := range moves {
		r := find(f.U.Moves(p, f.observer(held)), move)
		if r == nil || !f.shows(r) {
			return nil, nil, errors.New("an answer has an impossible step")
		}
		p, actions = f.After(p, r), append(actions, r.Action)
	}
	return p, actions, nil
}

// shows reports whether r is a move from outside the frame too.
func (f *Frame) shows(r *calculus.Rule) bool {
	return r.Action.Direction == calculus.Silent || !f.hidden[r.Action.Channel]
}

// settle makes moves that are inert, on a [Frame.Served] channel or by [calculus.Universe.Inert].
func (f *Frame) settle(pair Pair, inert Settling) (Pair, error) {
	for side, moves := range inert {
		for _, move := range moves {
			var r *calculus.Rule
			if move.Kind == calculus.Between {
				if r = find(f.U.Moves(pair[side], f.observer(nil)), move); r != nil && !f.Served(r.Receiver.Shape.Names[0]) {
					r = nil
				}
			} else {
				r = find(f.U.Inert(pair[side]), move)
			}
			if r == nil || !f.goal.Weak() {
				return pair, errors.New("a process is rewritten by a move that is not inert")
			}
			pair[side] = f.After(pair[side], r)
		}
	}
	return pair, nil
}
