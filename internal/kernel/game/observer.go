package game

import (
	"cmp"
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/reduced"
)

// A sight says which known values the observer must send, beside new ones.
//
// Moves that compare no unnamed value stay what they are when such a value is replaced
// by any other that satisfies the same predicates (Wolper's data independence, POPL 1986).
// So a strategy against new values is one against all. The universe records each
// comparison that it makes, and [Arena.Check] holds the arena's sight against that record.
type sight uint8

const (
	// newValues suffice while no unnamed value is compared.
	newValues sight = iota
	// namedValues are needed too once an unnamed value is compared with a named one,
	namedValues
	// and allValues once it is compared with an unnamed one.
	allValues
)

func (b *board) neededSight() sight {
	if len(b.u.Predicates()) > 0 && b.sight == newValues {
		b.sight = namedValues
	}
	for compared := b.u.Compared(); b.seen < len(compared); b.seen++ {
		switch first, second := reduced.IsGeneric(b.u, compared[b.seen][0]), reduced.IsGeneric(b.u, compared[b.seen][1]); {
		case b.u.Info(compared[b.seen][0]).Level != 0:
		case first && second:
			b.sight = allValues
		case first || second:
			b.sight = max(b.sight, namedValues)
		}
	}
	return b.sight
}

// An observer sends, up to renaming, all that it could. For a channel that is each
// one that it knows, and a new one. For a value it is what the sight calls for.
type observer struct {
	*board
	sight sight
	// known has the generic names that are not new, beyond those of the board.
	known []calculus.Name
	// always has values that it sends whatever the sight.
	always []calculus.Name
	// alike lets one new value stand for all, where nothing can tell them apart.
	alike  bool
	offers map[calculus.Name][]calculus.Name
	// partial is set when it is asked about a channel for which it has only a sample, and forgetful
	// when a new channel would not stand for one that it has met and that is no longer among the known.
	partial, forgetful bool
}

func (b *board) newObserver(s sight, known []calculus.Name) *observer {
	return &observer{board: b, sight: s, known: known, offers: map[calculus.Name][]calculus.Name{}}
}

func (b *board) observer(s sight, known []calculus.Name) *observer {
	id := b.lists.number(known)
	o := b.observers[[2]int32{int32(s), id}]
	if o == nil {
		o = b.newObserver(s, b.lists.lists[id])
		b.observers[[2]int32{int32(s), id}] = o
	}
	o.partial, o.forgetful = false, false
	return o
}

// Takes implements [reduced.Observer].
func (o *observer) Takes(calculus.Name) bool { return true }

// Offers implements [calculus.Environment].
func (o *observer) Offers(channel calculus.Name) []calculus.Name {
	sort, ignored := o.u.Carries(channel), o.ignored(channel)
	o.forgetful = o.forgetful || !ignored && o.u.MixesBounds(sort)
	o.partial = o.partial || !ignored && o.lacksBounds(sort)
	values, ok := o.offers[channel]
	if ok {
		return values
	}
	if ignored && !o.u.HoldsChannels(sort) && !o.alike && o.always == nil {
		// One value is as good as another, so the plainest will do.
		values = o.u.Values(sort, func(int, []calculus.Name) []calculus.Name { return []calculus.Name{o.u.Generic(0, 0)} })
		values, o.partial = values[:min(len(values), 1)], o.partial || len(values) == 0 && !o.u.Complete(sort)
	} else {
		o.partial = o.partial || !o.u.Complete(sort)
		values = o.u.Values(sort, o.leaves)
	}
	if o.u.Complete(sort) {
		o.offers[channel] = values
	}
	return values
}

// lacksBounds reports whether the observer of some instance can send a channel with bounds that this one cannot.
func (o *observer) lacksBounds(sort int) bool {
	return o.u.MayHoldUnknown(sort) && slices.ContainsFunc(o.u.ChannelsIn(sort), calculus.Structured)
}

func (o *observer) leaves(sort int, earlier []calculus.Name) (names []calculus.Name) {
	add := func(from []calculus.Name) {
		for _, n := range from {
			if o.u.Erased(o.u.Info(n).Level) == o.u.Erased(sort) {
				names = append(names, n)
			}
		}
	}
	if add(o.always); sort != 0 || o.sight >= namedValues {
		add(o.names)
	}
	if sort != 0 || o.sight == allValues {
		add(o.known)
		add(earlier)
	}
	slices.Sort(names)
	if names = slices.Compact(names); sort != 0 {
		return append(names, o.Fresh(sort, earlier...))
	}
	if o.alike {
		earlier = nil
	}
	for c := range o.u.Combinations() {
		names = append(names, o.unknown(0, c, len(o.u.Combinations()), earlier))
	}
	return names
}

// Fresh implements [calculus.Environment].
func (o *observer) Fresh(sort int, taken ...calculus.Name) calculus.Name {
	return o.unknown(sort, 0, 1, taken)
}

// unknown returns the first new name of a sort among those numbered first, first+stride, ….
func (o *observer) unknown(sort, first, stride int, taken []calculus.Name) calculus.Name {
	for number := first; ; number += stride {
		is := func(n calculus.Name) bool {
			info := o.u.Info(n)
			return info.Class != calculus.Free && info.Number == number && (info.Level == 0) == (sort == 0)
		}
		if !slices.ContainsFunc(o.generic, is) && !slices.ContainsFunc(o.known, is) && !slices.ContainsFunc(o.always, is) && !slices.ContainsFunc(taken, is) {
			return o.u.Generic(number, sort)
		}
	}
}

// A follower is the observer that takes part in one action. The opened channels are those that are new in it.
type follower struct {
	u      *calculus.Universe
	action calculus.Action
	opened []calculus.Name
}

func (f follower) Takes(channel calculus.Name) bool {
	return f.action.Direction == calculus.Out && channel == f.action.Channel
}

func (f follower) Offers(channel calculus.Name) []calculus.Name {
	if f.action.Direction != calculus.In || channel != f.action.Channel {
		return nil
	}
	return []calculus.Name{f.action.Value}
}

// Fresh gives the opened channels in turn, and then ones that the action does not have.
func (f follower) Fresh(sort int, taken ...calculus.Name) calculus.Name {
	if len(taken) < len(f.opened) {
		return f.opened[len(taken)]
	}
	for number := 0; ; number++ {
		if n := f.u.Generic(number, sort); !slices.Contains(taken, n) && !slices.Contains(f.u.Leaves(f.action.Value), n) {
			return n
		}
	}
}

// Opened lists the channels that an action brings to an observer that knows some generic names.
func (b *board) Opened(a calculus.Action, known []calculus.Name) (opened []calculus.Name) {
	if a.Direction != calculus.Out {
		return nil
	}
	for _, n := range b.u.Leaves(a.Value) {
		if b.u.Info(n).Class == calculus.Met && !slices.Contains(known, n) && !slices.Contains(b.generic, n) && !slices.Contains(opened, n) {
			opened = append(opened, n)
		}
	}
	return opened
}

// Follow lists the moves of a state that have an action, in which the given channels are opened.
func (b *board) Follow(side int, state reduced.State, a calculus.Action, opened []calculus.Name) []reduced.Move {
	s := b.systems[side]
	if a.Direction == calculus.Silent {
		return s.Silent(nil, state)
	}
	return slices.DeleteFunc(s.Visible(nil, state, follower{b.u, a, opened}), func(m reduced.Move) bool { return s.Action(m) != a })
}

// A naming puts the loose names of a position in order: the generic ones that the
// claim does not mention. Moves are the same up to any such renaming.
type naming struct {
	*board
	// rigid has the other generic names.
	rigid []calculus.Name
	marks []mark
}

// A mark sums up the places at which a name stands.
type mark struct {
	name calculus.Name
	hash uint64
}

func (b *board) newNaming(rigid ...calculus.Name) *naming {
	return &naming{board: b, rigid: slices.Concat(b.generic, rigid)}
}

func (g *naming) isRigid(number int, value bool) bool {
	return slices.ContainsFunc(g.rigid, func(n calculus.Name) bool {
		info := g.u.Info(n)
		return info.Number == number && (info.Level == 0) == value
	})
}

func (g *naming) begin() { g.marks = g.marks[:0] }

func (g *naming) note(n calculus.Name, place uint64) {
	if !reduced.IsGeneric(g.u, n) || len(g.rigid) > 0 && g.isRigid(g.u.Info(n).Number, g.u.Info(n).Level == 0) {
		return
	}
	i := slices.IndexFunc(g.marks, func(m mark) bool { return m.name == n })
	if i < 0 {
		i, g.marks = len(g.marks), append(g.marks, mark{name: n})
	}
	g.marks[i].hash += place
}

func (g *naming) noteState(side int, state reduced.State) {
	g.systems[side].Generic(state, func(n calculus.Name, place uint64) { g.note(n, calculus.Mix(place, uint64(side))) })
}

// held lists the loose names that have been noted.
func (g *naming) held() (names []calculus.Name) {
	for _, m := range g.marks {
		names = append(names, m.name)
	}
	slices.Sort(names)
	return names
}

// renaming gives the noted names the lowest numbers that are not rigid. Each keeps its sort and its predicates.
func (g *naming) renaming() (with map[calculus.Name]calculus.Name) {
	if len(g.marks) == 0 {
		return nil
	}
	slices.SortFunc(g.marks, func(a, b mark) int { return cmp.Or(cmp.Compare(a.hash, b.hash), cmp.Compare(a.name, b.name)) })
	combinations := len(g.u.Combinations())
	// The last counter is that of the channels.
	used := make([]int, combinations+1)
	for _, m := range g.marks {
		info := g.u.Info(m.name)
		counter, first, stride := combinations, 0, 1
		if info.Level == 0 {
			counter, first, stride = info.Number%combinations, info.Number%combinations, combinations
		}
		for g.isRigid(first+stride*used[counter], info.Level == 0) {
			used[counter]++
		}
		if number := first + stride*used[counter]; number != info.Number {
			if with == nil {
				with = map[calculus.Name]calculus.Name{}
			}
			with[m.name] = g.u.Generic(number, info.Level)
		}
		used[counter]++
	}
	return with
}
