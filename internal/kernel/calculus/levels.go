package calculus

import (
	"slices"

	"thornx/model"
)

// A sorting ties the levels of names together: a channel is one above what it
// carries, and names that are compared, or fill one parameter of a variable, are level.
type sorting struct {
	u     *Universe
	ties  map[Name][]tie
	order []Name
	// first has the first name seen in each parameter of a variable, and as an item of each list.
	first    map[parameter]Name
	inScope  map[Name]bool
	dangling bool
	// given has the levels of free names and of items of lists.
	given map[Name]int
	// tested lists the arguments of predicates, which are values.
	tested []Name
}

// A tie says how far another name lies above this one.
type tie struct {
	other Name
	above int
}

type parameter struct {
	kind     Kind
	variable string
	position int
}

// Levels gives each name in the blocks the lowest level that its uses allow. It fails if
// they have no sorts that agree with those of their free names and lists, or are not closed.
// It knows no other types, so it fails on data, and so do the rules that ask it.
func (u *Universe) Levels(blocks ...Block) (levels map[Name]int, ok bool) {
	if u.data {
		return nil, false
	}
	s := sorting{u: u, ties: map[Name][]tie{}, first: map[parameter]Name{}, inScope: map[Name]bool{}, given: map[Name]int{}}
	for _, b := range blocks {
		s.block(b)
	}
	if s.dangling {
		return nil, false
	}
	levels = map[Name]int{}
	for _, n := range s.order {
		if _, done := levels[n]; !done && !s.settle(n, levels) {
			return nil, false
		}
	}
	return levels, !slices.ContainsFunc(s.tested, func(n Name) bool { return levels[n] != 0 })
}

func (s *sorting) tie(n, other Name, above int) {
	s.order = append(s.order, n)
	s.ties[n], s.ties[other] = append(s.ties[n], tie{other, above}), append(s.ties[other], tie{n, -above})
}

func (s *sorting) fill(p parameter, n Name) {
	if _, seen := s.first[p]; !seen {
		s.first[p] = n
	}
	s.tie(n, s.first[p], 0)
}

func (s *sorting) block(b Block, bound ...Name) {
	bound = append(bound, b.Private...)
	for _, n := range bound {
		s.inScope[n] = true
	}
	for _, p := range b.Parts {
		s.part(p)
	}
	for _, n := range bound {
		delete(s.inScope, n)
	}
}

func (s *sorting) part(p *Part) {
	s.u.Budget.Poll()
	for _, n := range p.Names {
		s.dangling = s.dangling || !s.inScope[n] && !s.u.Visible(n)
		if s.u.Visible(n) {
			s.given[n] = s.u.names[n].Level
		}
	}
	switch p.Kind {
	case Sender:
		s.tie(p.Names[1], p.Names[0], 1)
	case Receiver, Server:
		s.tie(p.Binder, p.Names[0], 1)
	case Test:
		s.tie(p.Names[0], p.Names[len(p.Names)-1], 0)
		if p.Symbol != "" {
			s.tested = append(s.tested, p.Names[0])
			s.dangling = s.dangling || !slices.Contains(s.u.predicates, p.Symbol)
		}
	case Each:
		s.given[p.Binder] = s.u.names[p.Binder].Level
		s.fill(parameter{kind: p.Kind, variable: p.Symbol}, p.Binder)
	case Opaque:
		for i, n := range p.Names {
			s.fill(parameter{p.Kind, p.Symbol, i}, n)
		}
	case Match, Spread:
		s.dangling = true
	default:
		panic(Unknown(p.Kind))
	}
	if p.Binds() {
		s.block(p.Body, p.Binder)
	} else {
		s.block(p.Body)
		s.block(p.Else)
	}
}

// settle gives levels to the names that are tied to start.
func (s *sorting) settle(start Name, levels map[Name]int) bool {
	group, height := []Name{start}, map[Name]int{start: 0}
	shift, recursive := 0, false
	for i := 0; i < len(group); i++ {
		for _, t := range s.ties[group[i]] {
			wanted := height[group[i]] + t.above
			if have, seen := height[t.other]; seen {
				recursive = recursive || have != wanted
			} else {
				height[t.other], group, shift = wanted, append(group, t.other), max(shift, -wanted)
			}
		}
	}
	for _, n := range group {
		if level, ok := s.given[n]; ok {
			shift, recursive = max(shift, level-height[n]), recursive || level == model.Recursive
		} else if s.u.names[n].restricted {
			shift = max(shift, 1-height[n])
		}
	}
	for _, n := range group {
		levels[n] = height[n] + shift
		if recursive {
			levels[n] = model.Recursive
		}
		if level, ok := s.given[n]; ok && levels[n] != level {
			return false
		}
	}
	return true
}
