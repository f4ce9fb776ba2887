package game

import (
	"errors"
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/reduced"
	"thornx/lts"
)

// A game has a node for each pair of bisimilar states that it reaches. Where both sides have many
// that silently lead to each other, a partition of all states says the same in linear space.

// A Space holds every state and move of the two sides. The left starts in state 0, and its states come before Right.
type Space struct {
	*lts.LTS
	Right lts.State
	// Actions has the action of each label.
	Actions map[string]calculus.Action
}

// ErrNotFinite says that the sides have too many states, or moves that are not known.
var ErrNotFinite = errors.New("the sides are not finite within the limits")

// Space lists the states breadth first, within some work. The observer never stops, and remembers the names
// that it has used, so its state depends on the trace alone.
//
// It forgets values if told to. That needs each side to be a product of one copy for each value, which
// the caller must test. The copies for named values differ only in the packets that they start with.
func (b *board) Space(forgets bool, work int) (space Space, err error) {
	// A label spells its action, and a certificate can bring f1 into a premise at two sorts.
	if texts := b.u.Texts(b.generic); len(slices.Compact(slices.Sorted(slices.Values(texts)))) < len(texts) {
		return space, errors.New("two channels have one spelling")
	}
	for s, limit := sight(255), b.Work()+work; err == nil && s != b.neededSight(); {
		s, space = b.neededSight(), Space{LTS: &lts.LTS{Labels: []string{"tau"}}, Actions: map[string]calculus.Action{"tau": {}}}
		labels := map[calculus.Action]lts.Label{{}: lts.Tau}
		for side := 0; side < 2 && err == nil; side++ {
			space.Right = lts.State(space.States)
			err = b.list(&space, labels, b.systems[side], s, forgets, limit)
		}
	}
	return space, err
}

func (b *board) list(space *Space, labels map[calculus.Action]lts.Label, system reduced.System, s sight, forgets bool, limit int) error {
	type state struct {
		tokens reduced.State
		known  int32
	}
	var states []state
	first, index := space.States, map[state]lts.State{}
	number := func(at state) lts.State {
		n, ok := index[at]
		if !ok {
			n, states = lts.State(narrow(space.States)), append(states, at)
			index[at], space.States = n, space.States+1
		}
		return n
	}
	var moves []reduced.Move
	number(state{system.Canonical(system.Start()), b.lists.number(nil)})
	for i := 0; i < len(states); i++ {
		at := states[i]
		o := b.observer(s, b.lists.lists[at.known])
		if moves = system.Silent(system.Visible(moves[:0], at.tokens, o), at.tokens); o.partial || system.Open(at.tokens) || b.Work() > limit {
			return ErrNotFinite
		}
		for _, m := range moves {
			a, next := system.Action(m), state{system.Canonical(system.After(at.tokens, m)), at.known}
			if a.Direction != calculus.Silent {
				known := slices.Clone(b.Learn(o.known, a))
				next.known = b.lists.number(slices.DeleteFunc(known, func(n calculus.Name) bool { return forgets && b.u.Info(n).Level == 0 }))
			}
			label, ok := labels[a]
			if !ok {
				text := b.Label(a)
				if label = lts.Label(slices.Index(space.Labels, text)); label < 0 {
					label, space.Labels, space.Actions[text] = lts.Label(len(space.Labels)), append(space.Labels, text), a
				}
				labels[a] = label
			}
			b.u.Budget.Spend(8)
			space.Transitions = append(space.Transitions, lts.Transition{From: lts.State(first + i), Label: label, To: number(next)})
		}
	}
	return nil
}

// Sizes describes a proof by exhaustion. It has no classes if it compared traces.
type Sizes struct{ Left, Right, Classes int }

// ErrUnrelated says that two finite sides are not related.
var ErrUnrelated = errors.New("the sides are finite, and not related")

// Exhaust returns nil only if the sides are bisimilar or, with inclusion, the right has the traces of
// the left. Package lts proposes a partition, of a copy of the states, and is not believed.
func (b *board) Exhaust(inclusion, forgets bool, work int) (Sizes, error) {
	space, err := b.Space(forgets, work)
	if err != nil {
		return Sizes{}, err
	}
	sizes, equivalence := Sizes{Left: int(space.Right), Right: space.States - int(space.Right)}, lts.Strong
	if b.weak {
		equivalence = lts.Weak
	}
	copied := &lts.LTS{States: space.States, Labels: slices.Clone(space.Labels), Transitions: slices.Clone(space.Transitions)}
	class, err := lts.Partition(b.u.Budget.Context(), copied, equivalence)
	switch {
	case err != nil:
		return sizes, err
	case class[0] == class[space.Right]:
		sizes.Classes = int(slices.Max(class)) + 1
		return sizes, b.checkPartition(space.LTS, class)
	case !inclusion:
		return sizes, ErrUnrelated
	}
	for a, limit := b.Inclusion(false), b.Work()+work; ; {
		if _, err = a.check(Strategy{}, limit); !a.Refresh() {
			if errors.Is(err, errLoses) {
				err = ErrUnrelated
			}
			return sizes, err
		}
	}
}

// checkPartition returns nil only if being in one class is a bisimulation on l.
// The weak check takes O(m) for each class and label in the worst case.
func (b *board) checkPartition(l *lts.LTS, class []lts.State) error {
	if len(class) != l.States {
		return errors.New("the partition does not fit the states")
	}
	into := make([][]lts.Transition, l.States)
	for _, t := range l.Transitions {
		into[t.To] = append(into[t.To], t)
	}
	members := map[lts.State][]lts.State{}
	for s, c := range class {
		members[c] = append(members[c], lts.State(s))
	}
	seen, round := make([]int, l.States), 0
	// before returns the states and, if weak, all that silently lead to them, once each.
	before := func(states []lts.State) (all []lts.State) {
		round++
		for queue := states[:len(states):len(states)]; len(queue) > 0; queue = queue[1:] {
			if s := queue[0]; seen[s] != round {
				seen[s], all = round, append(all, s)
				for _, t := range into[s] {
					if b.weak && t.Label == lts.Tau {
						queue = append(queue, t.From)
					}
				}
			}
		}
		return all
	}
	sources := func(targets []lts.State) map[lts.Label][]lts.State {
		byLabel := map[lts.Label][]lts.State{}
		for _, s := range targets {
			for _, t := range into[s] {
				byLabel[t.Label] = append(byLabel[t.Label], t.From)
			}
		}
		return byLabel
	}
	for _, targets := range members {
		b.u.Budget.Poll()
		answerers := sources(before(targets))
		if b.weak {
			answerers[lts.Tau] = targets
		}
		for label, challengers := range sources(targets) {
			able := map[lts.State]int{}
			for _, s := range before(answerers[label]) {
				able[class[s]]++
			}
			for _, s := range challengers {
				if able[class[s]] != len(members[class[s]]) {
					return errors.New("a move has no answer in the partition")
				}
			}
		}
	}
	return nil
}
