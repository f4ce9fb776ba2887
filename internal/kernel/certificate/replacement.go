package certificate

import (
	"errors"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// A Replacement puts To in the place of a part of one side, under any restrictions and prefixes.
// The first premises relate the part to To, and the last is the goal after the replacement.
//
// The theorem is transitivity, with congruence: if two processes are related whatever the names
// that a context binds in them may be, they are related in that context. A restricted name is
// unlike any other, and a received one may be any name, so premises lists a case for each. The
// context must fit both processes at the sorts that the cases have, which it tests by the levels.
//
// The part may leave out an Exit, some P inside it that uses at most one name y that the part binds.
// A sender p ◁ y on a new channel then stands for P, in the part and in To. That is Milner's factorisation
// ("The polyadic π-calculus", 1991): under ν p. (p ▷∞ y. P ∥ …) such a sender is weakly bisimilar to P.
// So the goal must be weak, and To may only send on p, which premises tests too.
type Replacement struct {
	Side int
	// From selects from the side's [calculus.Universe.Block], and Exit, unless empty, from that selection.
	From, Exit Selection
	// To uses the names that the [Cut] gives.
	To multiset.Multiset
	// Lemma names the claim that suggested it, for the reader.
	Lemma string
}

// A Selection is some restrictions and parts of one block, by their positions in it.
type Selection struct {
	// Path leads to that block. A step 2i enters the body of part i, and 2i+1 its other branch.
	Path           []int
	Private, Parts []int
}

// divide finds the block inside b, and splits it into what is selected and the rest.
// It fails if the rest uses a selected restriction.
func (s Selection) divide(b *calculus.Block) (at *calculus.Block, selected, rest calculus.Block, ok bool) {
	for _, step := range s.Path {
		if step < 0 || step/2 >= len(b.Parts) {
			return nil, selected, rest, false
		}
		b = [2]*calculus.Block{&b.Parts[step/2].Body, &b.Parts[step/2].Else}[step%2]
	}
	selected.Private, rest.Private = pick(b.Private, s.Private)
	selected.Parts, rest.Parts = pick(b.Parts, s.Parts)
	// An empty branch may be one that its part does not have.
	ok = len(selected.Private) == len(s.Private) && len(selected.Parts) == len(s.Parts) && (len(s.Path) == 0 || len(b.Parts) > 0)
	return b, selected, rest, ok && !rest.Uses(selected.Private)
}

func pick[T any](all []T, positions []int) (picked, others []T) {
	positions = slices.Sorted(slices.Values(positions))
	for i, x := range all {
		if _, found := slices.BinarySearch(positions, i); found {
			picked = append(picked, x)
		} else {
			others = append(others, x)
		}
	}
	return picked, others
}

// A Cut is a part that is taken out of a side.
type Cut struct {
	// Part is what is selected, with a sender for its exit.
	Part calculus.Block
	// Binders are the names that the context binds in the part, and Names the new free names that stand for them.
	Binders, Names []calculus.Name
	// Trigger is the channel that stands for the exit, and Result what is sent on it: y, or a new value if the exit needs none.
	Trigger, Result calculus.Name

	whole, rest, exit calculus.Block
	at                *calculus.Block
	levels            map[calculus.Name]int
}

var errNoPart = errors.New("the side has no such part, or what replaces it does not fit")

// Cut makes the selections of r, which needs no To yet.
func (r Replacement) Cut(g *Goal) (c *Cut, ok bool) {
	if r.Side != 0 && r.Side != 1 {
		return nil, false
	}
	u, start := g.U, g.Start()
	c = &Cut{whole: u.Block(start[r.Side])}
	if c.at, c.Part, c.rest, ok = r.From.divide(&c.whole); !ok {
		return nil, false
	}
	if c.levels, ok = u.Levels(c.whole, g.Blocks[1-r.Side]); !ok {
		return nil, false
	}
	known := u.Knowing(nil, start[0], start[1])
	if c.Part = c.Part.Substitute(nil); len(r.Exit.Parts) > 0 && (!g.Weak() || !c.leaveOut(u, r.Exit, known)) {
		return nil, false
	}
	c.Binders = captured(u, c.Part)
	for _, n := range c.Binders {
		c.Names = append(c.Names, known.Meet(c.levels[n]))
	}
	return c, true
}

func captured(u *calculus.Universe, b calculus.Block) []calculus.Name {
	return u.Captured(&calculus.Part{Kind: calculus.Test, Body: b})
}

// leaveOut puts a sender on a new channel in the place of the exit.
func (c *Cut) leaveOut(u *calculus.Universe, s Selection, known *calculus.Knowledge) bool {
	outer := captured(u, c.Part)
	at, exit, rest, ok := s.divide(&c.Part)
	inner := slices.DeleteFunc(captured(u, exit), func(n calculus.Name) bool { return slices.Contains(outer, n) })
	if !ok || len(inner) > 1 {
		return false
	}
	if c.exit = exit; len(inner) == 0 {
		inner = append(inner, known.Meet(0))
	}
	if c.Result = inner[0]; c.levels[c.Result] == model.Recursive {
		return false
	}
	c.Trigger = known.Meet(c.levels[c.Result] + 1)
	*at = calculus.Block{Private: rest.Private, Parts: append(rest.Parts, &calculus.Part{Kind: calculus.Sender, Names: []calculus.Name{c.Trigger, c.Result}})}
	return true
}

func zip(from, to []calculus.Name) map[calculus.Name]calculus.Name {
	with := map[calculus.Name]calculus.Name{}
	for i, n := range from {
		with[n] = to[i]
	}
	return with
}

func (r Replacement) premises(g *Goal, claimed Pair) (pairs []Pair, _ error) {
	u := g.U
	c, ok := r.Cut(g)
	if !ok || !u.IsProcess(r.To) {
		return nil, errNoPart
	}
	to, plug := u.Block(r.To), u.Copier()
	plug.With = zip(c.Names, c.Binders)
	plug.Instead = func(into *calculus.Block, p *calculus.Part) bool {
		if len(c.exit.Parts) == 0 || p.Kind != calculus.Sender || p.Names[0] != c.Trigger {
			return false
		}
		exit := u.Copier()
		exit.With[c.Result] = plug.Name(p.Names[1])
		exit.Block(into, c.exit)
		return true
	}
	var plugged calculus.Block
	plug.Block(&plugged, to)
	*c.at = c.at.Beside(plugged)
	levels, fits := u.Levels(c.whole, g.Blocks[1-r.Side])
	_, sorted := u.Levels(to)
	if !fits || !sorted || slices.ContainsFunc(c.Binders, func(n calculus.Name) bool { return levels[n] != c.levels[n] }) ||
		len(c.exit.Parts) > 0 && plugged.Uses([]calculus.Name{c.Trigger}) {
		return nil, errNoPart
	}
	*c.at = c.rest.Beside(plugged)
	for _, names := range c.cases(u, r.To) {
		pairs = append(pairs, With(r.Side, u.Process(c.Part.Substitute(zip(c.Binders, names))), u.Process(to.Substitute(zip(c.Names, names)))))
	}
	return append(pairs, With(r.Side, u.Process(c.whole), claimed[1-r.Side])), nil
}

// cases lists what the binders may be, up to the naming of names that neither the part nor to holds.
func (c *Cut) cases(u *calculus.Universe, to multiset.Multiset) [][]calculus.Name {
	held := (&Goal{U: u, Blocks: []calculus.Block{c.Part, u.Block(to)}}).Names()
	held = slices.DeleteFunc(held, func(n calculus.Name) bool { return slices.Contains(c.Names, n) })
	for i, n := range c.Binders {
		if !u.Received(n) {
			held = append(held, c.Names[i])
		}
	}
	cases := [][]calculus.Name{nil}
	for i, n := range c.Binders {
		var longer [][]calculus.Name
		for _, names := range cases {
			u.Budget.Poll()
			choices := c.Names[i : i+1]
			if u.Received(n) {
				choices = u.Knowing(slices.Concat(held, names)).Inputs(c.levels[n])
			}
			for _, x := range choices {
				longer = append(longer, append(slices.Clip(names), x))
			}
		}
		cases = longer
	}
	return cases
}
