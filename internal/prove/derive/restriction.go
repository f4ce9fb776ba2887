package derive

import (
	"cmp"
	"maps"
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// An occurrence is an atom with private channels, in one side of a goal.
type occurrence struct {
	shape  *calculus.Shape
	locals []calculus.Local
}

func occurrences(u *calculus.Universe, pair certificate.Pair, side int) (found []occurrence) {
	for _, e := range pair[side].Minus(pair[1-side]) {
		for _, a := range u.Molecule(e.ID).Atoms {
			if len(a.Args) > 0 {
				found = append(found, occurrence{a.Shape, a.Locals(e.ID)})
			}
		}
	}
	return found
}

// A pairing is a one-to-one correspondence between private channels of the left and the right.
type pairing [2]map[calculus.Local]calculus.Local

func newPairing() pairing { return pairing{{}, {}} }

// fit counts the channels of two atoms that are paired already, and reports whether the others can be.
func (p pairing) fit(left, right []calculus.Local) (paired int, ok bool) {
	for i, l := range left {
		partner, taken := p[0][l]
		if _, used := p[1][right[i]]; taken != used || taken && partner != right[i] {
			return 0, false
		} else if taken {
			paired++
		}
	}
	return paired, true
}

func (p pairing) join(left, right []calculus.Local) {
	for i, l := range left {
		p[0][l], p[1][right[i]] = right[i], l
	}
}

func compareLocals(a, b calculus.Local) int {
	return cmp.Or(cmp.Compare(a.Molecule, b.Molecule), cmp.Compare(a.Position, b.Position))
}

func (p pairing) rule() (r certificate.Restriction) {
	for _, left := range slices.SortedFunc(maps.Keys(p[0]), compareLocals) {
		right := p[0][left]
		r = append(r, [2]calculus.Local{left, right})
	}
	return r
}

// The most atoms whose private channels are paired, and the most channels that are tried one by one.
const (
	mostOccurrences = 4000
	mostSingles     = 6
)

// restrictions open private channels that play the same part on both sides: those of the
// active variables, of the common atoms that no network could hold, of all common atoms, and
// those that are spelt alike. Last, one channel alone may be where two components meet.
func restrictions(g *certificate.Goal, on branch) (steps []*step) {
	u := g.U
	atoms := [2][]occurrence{occurrences(u, g.Start(), 0), occurrences(u, g.Start(), 1)}
	if len(atoms[0]) == 0 || len(atoms[1]) == 0 || len(atoms[0])+len(atoms[1]) > mostOccurrences {
		return nil
	}
	var tried []map[calculus.Local]calculus.Local
	offer := func(p pairing) {
		if len(p[0]) > 0 && !slices.ContainsFunc(tried, func(q map[calculus.Local]calculus.Local) bool { return maps.Equal(p[0], q) }) {
			tried, steps = append(tried, maps.Clone(p[0])), append(steps, on.by(p.rule()))
		}
	}
	p := newPairing()
	p.alike(u, atoms, func(s *calculus.Shape) bool { return s.Kind == calculus.Opaque })
	if offer(p); len(steps) > 0 {
		// Little else can reach a variable that holds a private channel.
		steps[0].eagerly()
	}
	for _, chosen := range []func(*calculus.Shape) bool{
		func(s *calculus.Shape) bool { return !forwarding(s) },
		func(*calculus.Shape) bool { return true },
	} {
		p.alike(u, atoms, chosen)
		offer(p)
	}
	p.speltAlike(u, atoms)
	offer(p)
	spelt := newPairing()
	spelt.speltAlike(u, atoms)
	offer(spelt)
	for _, channel := range separating(u, g.Start(), append(spelt.rule(), p.rule()...)) {
		single := newPairing()
		single.join([]calculus.Local{channel[0]}, []calculus.Local{channel[1]})
		offer(single)
	}
	return steps
}

// separating picks a few of the channels whose opening splits a molecule on both sides, outermost first.
func separating(u *calculus.Universe, pair certificate.Pair, channels certificate.Restriction) (found certificate.Restriction) {
	slices.SortStableFunc(channels, func(a, b [2]calculus.Local) int { return cmp.Compare(u.Binder(a[0]), u.Binder(b[0])) })
	for _, channel := range channels[:min(len(channels), mostSingles)] {
		opened, _, ok := u.Open(pair, certificate.Restriction{channel})
		if ok && opened[0].Size() > pair[0].Size() && opened[1].Size() > pair[1].Size() {
			found = append(found, channel)
		}
	}
	return found
}

// alike pairs the channels of chosen atoms that have one shape. It goes by rounds, and
// in each takes the atoms that have one best partner. If none has, it takes any one.
func (p pairing) alike(u *calculus.Universe, atoms [2][]occurrence, chosen func(*calculus.Shape) bool) {
	partners := map[*calculus.Shape][]occurrence{}
	for _, o := range atoms[1] {
		partners[o.shape] = append(partners[o.shape], o)
	}
	open := slices.DeleteFunc(slices.Clone(atoms[0]), func(o occurrence) bool { return !chosen(o.shape) })
	// Atoms with free names, and large ones, are the least likely to agree by chance.
	slices.SortStableFunc(open, func(a, b occurrence) int {
		return cmp.Or(cmp.Compare(len(partners[a.shape]), len(partners[b.shape])), cmp.Compare(b.shape.Size, a.shape.Size))
	})
	for work, guess := u.Budget.Share(mostComparisons-1), false; len(open) > 0 && !work.Spent(); {
		before := len(open)
		open = slices.DeleteFunc(open, func(o occurrence) bool {
			work.Work += len(partners[o.shape])
			best := p.bestPartners(u, o, partners[o.shape])
			if len(best) > 1 && !guess {
				return false
			}
			if len(best) > 0 {
				p.join(o.locals, best[0].locals)
				guess = false
			}
			return true
		})
		guess = len(open) == before
	}
}

// bestPartners lists the partners that fit o, and have most channels paired with its own or else spelt like them.
func (p pairing) bestPartners(u *calculus.Universe, o occurrence, partners []occurrence) (best []occurrence) {
	most := 0
	for _, partner := range partners {
		paired, ok := p.fit(o.locals, partner.locals)
		if !ok {
			continue
		}
		score := paired * (len(o.locals) + 1)
		for i, l := range o.locals {
			if u.Text(u.Binder(l)) == u.Text(u.Binder(partner.locals[i])) {
				score++
			}
		}
		if score > most {
			most, best = score, nil
		}
		if score == most {
			best = append(best, partner)
		}
	}
	return best
}

// speltAlike pairs the remaining channels whose binders have one spelling, in the order in which they were written.
func (p pairing) speltAlike(u *calculus.Universe, atoms [2][]occurrence) {
	var unpaired [2][]calculus.Local
	for side := range atoms {
		for _, o := range atoms[side] {
			unpaired[side] = append(unpaired[side], o.locals...)
		}
		slices.SortFunc(unpaired[side], func(a, b calculus.Local) int {
			return cmp.Or(cmp.Compare(u.Binder(a), u.Binder(b)), compareLocals(a, b))
		})
		unpaired[side] = slices.DeleteFunc(slices.Compact(unpaired[side]), func(l calculus.Local) bool { _, paired := p[side][l]; return paired })
	}
	spelt := map[string][]calculus.Local{}
	for _, l := range unpaired[1] {
		spelt[u.Text(u.Binder(l))] = append(spelt[u.Text(u.Binder(l))], l)
	}
	for _, l := range unpaired[0] {
		if text := u.Text(u.Binder(l)); len(spelt[text]) > 0 {
			p.join([]calculus.Local{l}, spelt[text][:1])
			spelt[text] = spelt[text][1:]
		}
	}
}
