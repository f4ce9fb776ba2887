// Package symmetry finds the components of a process that differ only in their private names.
// It only guesses: the kernel checks that exchanging them changes nothing.
package symmetry

import (
	"cmp"
	"maps"
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/reduced"
)

// mostWork bounds the parts that are visited.
const mostWork = 4_000_000

// Find returns groups of three or more interchangeable rows. It colours the hidden channels by
// their uses. Where several share a colour it singles out each in turn, and takes the channels
// that then stand out for its row (McKay and Piperno's individualisation and refinement, 2014).
func Find(u *calculus.Universe, b calculus.Block) (groups []reduced.Rows) {
	r := &refiner{u: u, block: b, names: reduced.Hidden(b), forms: map[*calculus.Form]uint64{}}
	if len(r.names) < 3 {
		return nil
	}
	base := colouring{}
	for _, n := range r.names {
		base[n] = 1
	}
	base = r.refine(base)
	classes, done := base.classes(r.names), map[calculus.Name]bool{}
	for _, first := range r.names {
		class := classes[base[first]]
		if len(class) < 3 || done[first] {
			continue
		}
		var rows reduced.Rows
		taken := map[calculus.Name]bool{}
		for _, member := range class {
			done[member] = true
			if row := r.row(base, classes, member); len(rows) == len(taken)/max(len(row), 1) && !slices.ContainsFunc(row, func(n calculus.Name) bool { return taken[n] }) {
				for _, n := range row {
					taken[n] = true
				}
				rows = append(rows, row)
				continue
			}
			for _, n := range class {
				done[n] = true
			}
			rows = nil
			break
		}
		if rows != nil && r.work <= mostWork {
			groups = append(groups, rows)
			maps.Copy(done, taken)
		}
	}
	return groups
}

type colouring map[calculus.Name]uint64

func (c colouring) classes(names []calculus.Name) map[uint64][]calculus.Name {
	classes := map[uint64][]calculus.Name{}
	for _, n := range names {
		classes[c[n]] = append(classes[c[n]], n)
	}
	return classes
}

type refiner struct {
	u     *calculus.Universe
	block calculus.Block
	names []calculus.Name
	forms map[*calculus.Form]uint64
	work  int
}

func (r *refiner) row(base colouring, before map[uint64][]calculus.Name, member calculus.Name) []calculus.Name {
	c := maps.Clone(base)
	c[member]++
	c = r.refine(c)
	after := c.classes(r.names)
	row := slices.DeleteFunc(slices.Clone(r.names), func(n calculus.Name) bool { return len(after[c[n]]) > 1 || len(before[base[n]]) == 1 })
	slices.SortFunc(row, func(m, n calculus.Name) int { return cmp.Compare(c[m], c[n]) })
	return row
}

// refine adds to each colour those of the places where the channel is used, until that tells no more channels apart.
func (r *refiner) refine(c colouring) colouring {
	for count := 0; r.work <= mostWork; {
		hashes, next := map[*calculus.Part]uint64{}, maps.Clone(c)
		r.hash(r.block, c, hashes)
		r.spread(r.block, 0, hashes, next)
		refined := len(next.classes(r.names))
		if c = next; refined == count || refined == len(r.names) {
			break
		}
		count = refined
	}
	return c
}

// hash returns the sum of the hashes of the parts, which ignore order and the naming of other bound names.
func (r *refiner) hash(b calculus.Block, c colouring, hashes map[*calculus.Part]uint64) (sum uint64) {
	r.u.Budget.Poll()
	for _, p := range b.Parts {
		if _, ok := r.forms[p.Form]; !ok {
			r.forms[p.Form] = uint64(len(r.forms))
		}
		h := calculus.Mix(uint64(p.Kind), r.forms[p.Form])
		for _, n := range p.Names {
			if r.u.Visible(n) {
				h = calculus.Mix(h, uint64(n))
			}
			h = calculus.Mix(h, c[n])
		}
		hashes[p] = calculus.Mix(calculus.Mix(h, r.hash(p.Body, c, hashes)), r.hash(p.Else, c, hashes))
		sum, r.work = sum+hashes[p], r.work+8
	}
	return sum
}

func (r *refiner) spread(b calculus.Block, around uint64, hashes map[*calculus.Part]uint64, c colouring) {
	for _, p := range b.Parts {
		h := calculus.Mix(around, hashes[p])
		for i, n := range p.Names {
			if _, hidden := c[n]; hidden {
				c[n] += calculus.Mix(h, uint64(i))
			}
		}
		r.spread(p.Body, h, hashes, c)
		r.spread(p.Else, h+1, hashes, c)
	}
}
