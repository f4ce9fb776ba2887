package control

import (
	"cmp"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// A pattern is a pair up to the naming of its parameters. Equal patterns are one pointer.
type pattern struct {
	pair       certificate.Pair
	parameters []calculus.Name
	// ground has the molecules without parameters, and tokens the others.
	ground certificate.Pair
	tokens []occurrence
}

// An instance is a pattern with a name for each of its parameters.
type instance struct {
	*pattern
	names []calculus.Name
}

// A token is a molecule as a coloured Petri net has it: a place, and the parameters that it holds.
type token struct {
	place int32
	names []calculus.Name
}

type occurrence struct {
	token
	side  int
	count int32
}

// patterns interns patterns.
type patterns struct {
	*budget.Share
	frame  *certificate.Frame
	tokens map[int32]token
	byPair map[[2]string]*pattern
}

func newPatterns(frame *certificate.Frame, share *budget.Share) *patterns {
	return &patterns{Share: share, frame: frame, tokens: map[int32]token{}, byPair: map[[2]string]*pattern{}}
}

// standard returns the first names that can stand for the given ones.
func (ps *patterns) standard(names []calculus.Name) (standard []calculus.Name) {
	for _, n := range names {
		choices := ps.frame.Choices(n, standard)
		standard = append(standard, choices[len(choices)-1])
	}
	return standard
}

// mostPermuted bounds the parameters of a molecule whose orders are all tried.
const mostPermuted = 4

// token takes for its place the least molecule among those with standard names.
func (ps *patterns) token(id int32) token {
	best, ok := ps.tokens[id]
	if ok {
		return best
	}
	molecule := certificate.Pair{multiset.Of(id)}
	names := ps.frame.Parameters(molecule)
	var permute func(fixed int)
	permute = func(fixed int) {
		if fixed == len(names) || len(names) > mostPermuted {
			ps.Work += 16 * len(names)
			if place := ps.frame.Rename(molecule, names, ps.standard(names))[0][0].ID; !ok || place < best.place {
				best, ok = token{place, slices.Clone(names)}, true
			}
			return
		}
		for i := fixed; i < len(names); i++ {
			names[fixed], names[i] = names[i], names[fixed]
			permute(fixed + 1)
			names[fixed], names[i] = names[i], names[fixed]
		}
	}
	permute(0)
	ps.tokens[id] = best
	return best
}

// occurrences lists the tokens of a pair that hold parameters.
func (ps *patterns) occurrences(pair certificate.Pair) (all []occurrence) {
	for side, p := range pair {
		for _, e := range p {
			if t := ps.token(e.ID); len(t.names) > 0 {
				all = append(all, occurrence{t, side, e.Count})
			}
		}
	}
	return all
}

// of returns the pattern of a pair. It orders the parameters by two rounds of
// colour refinement, so a very regular pair may have several patterns.
func (ps *patterns) of(pair certificate.Pair) instance {
	ps.Work += len(pair[0]) + len(pair[1])
	held := inOrderOfColour(ps.occurrences(pair))
	standard := ps.standard(held)
	renamed := ps.frame.Rename(pair, held, standard)
	key := [2]string{renamed[0].Key(), renamed[1].Key()}
	p := ps.byPair[key]
	if p == nil {
		p = &pattern{pair: renamed, parameters: slices.Sorted(slices.Values(standard)), tokens: ps.occurrences(renamed)}
		for side, q := range renamed {
			p.ground[side] = q.Filter(func(id int32) bool { return len(ps.token(id).names) == 0 })
		}
		ps.byPair[key] = p
	}
	names := make([]calculus.Name, len(held))
	for i, n := range p.parameters {
		names[i] = held[slices.Index(standard, n)]
	}
	return instance{p, names}
}

func inOrderOfColour(tokens []occurrence) (names []calculus.Name) {
	colours := map[calculus.Name]uint64{}
	colour := func(t occurrence) uint64 {
		hash := mix(mix(uint64(t.place), uint64(t.side)), uint64(t.count))
		for _, n := range t.names {
			hash = mix(hash, colours[n])
		}
		return hash
	}
	for range 2 {
		next := map[calculus.Name]uint64{}
		for _, t := range tokens {
			for i, n := range t.names {
				next[n] += mix(colour(t), uint64(i))
			}
		}
		colours = next
	}
	slices.SortStableFunc(tokens, func(a, b occurrence) int {
		return cmp.Or(cmp.Compare(a.side, b.side), cmp.Compare(a.place, b.place), cmp.Compare(colour(a), colour(b)))
	})
	for _, t := range tokens {
		for _, n := range t.names {
			if !slices.Contains(names, n) {
				names = append(names, n)
			}
		}
	}
	return names
}

// mix combines hashes by multiplying with the golden ratio.
func mix(hash, x uint64) uint64 {
	z := (hash ^ hash>>29 + x + 1) * 0x9e3779b97f4a7c15
	return z ^ z>>32
}

// embed offers names under which each token of p occurs in pair, until accept takes some.
func (ps *patterns) embed(p *pattern, pair certificate.Pair, accept func(names []calculus.Name) bool) bool {
	ps.Work++
	if !contains(pair, p.ground) {
		return false
	}
	var extend func(tokens []occurrence, from, to []calculus.Name) bool
	extend = func(tokens []occurrence, from, to []calculus.Name) bool {
		if len(tokens) == 0 {
			names := make([]calculus.Name, len(to))
			for i, n := range p.parameters {
				names[i] = to[slices.Index(from, n)]
			}
			return accept(names)
		}
		wanted := tokens[0]
		for _, e := range pair[wanted.side] {
			if t := ps.token(e.ID); t.place == wanted.place && e.Count >= wanted.count {
				ps.Work++
				if from, to, ok := unify(from, to, wanted.names, t.names); ok && ps.Work <= ps.Limit && extend(tokens[1:], from, to) {
					return true
				}
			}
		}
		return false
	}
	return extend(p.tokens, nil, nil)
}

// unify extends the one-to-one renaming of from to to, so that it takes parameters to names.
func unify(from, to, parameters, names []calculus.Name) (longerFrom, longerTo []calculus.Name, ok bool) {
	for k, parameter := range parameters {
		i := slices.Index(from, parameter)
		if i != slices.Index(to, names[k]) {
			return nil, nil, false
		}
		if i < 0 {
			from, to = append(slices.Clip(from), parameter), append(slices.Clip(to), names[k])
		}
	}
	return from, to, true
}
