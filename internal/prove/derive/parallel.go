package derive

import (
	"cmp"
	"maps"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// cancellations take away all that the sides have in common, or less and less of
// it: what stays may be what makes the rest alike, as losers do for a broadcast.
func cancellations(g *certificate.Goal, on branch) (steps []*step) {
	u, start := g.U, g.Start()
	common := start[0].Meet(start[1])
	rest := certificate.Pair{start[0].Minus(common), start[1].Minus(common)}
	near := touching(u, rest)
	var contexts []multiset.Multiset
	choices := []func(*calculus.Molecule) bool{
		func(*calculus.Molecule) bool { return false },
		func(m *calculus.Molecule) bool { return near(m) && forwards(m) },
		forwards,
		func(m *calculus.Molecule) bool { return near(m) && (m.Permanent() || !m.Opaque) },
		func(m *calculus.Molecule) bool { return m.Permanent() || !m.Opaque },
	}
	if !slices.ContainsFunc(rest[0].Plus(rest[1]), func(e multiset.Entry) bool { return !isNetwork(u.Molecule(e.ID)) }) {
		// A network loses nothing by keeping its own kind, and a failure on it is costly.
		choices[0], choices[2] = choices[2], choices[0]
	}
	for _, stays := range choices {
		context := common.Filter(func(id int32) bool { return !stays(u.Molecule(id)) })
		if len(context) > 0 && !slices.ContainsFunc(contexts, context.Equal) {
			contexts = append(contexts, context)
			steps = append(steps, on.by(cancel(start, context)))
		}
	}
	return steps
}

func cancel(pair certificate.Pair, context multiset.Multiset) certificate.Parallel {
	return certificate.Parallel{Context: context, Pairs: []certificate.Pair{{pair[0].Minus(context), pair[1].Minus(context)}}}
}

// forwards reports whether m is made of repeating receivers that only send, as in the communication language.
func forwards(m *calculus.Molecule) bool {
	return !slices.ContainsFunc(m.Atoms, func(a calculus.Atom) bool { return !forwarding(a.Shape) || a.Shape.Kind == calculus.Sender })
}

func isNetwork(m *calculus.Molecule) bool { return !m.Opaque && forwards(m) }

func forwarding(s *calculus.Shape) bool {
	plain := true
	s.Walk(func(p *calculus.Part) { plain = plain && p.Kind != calculus.Receiver && p.Kind != calculus.Opaque })
	return plain
}

// A port is a free channel or a list variable, through which a molecule may meet others.
type port struct {
	channel calculus.Name
	list    string
}

type portSet map[port]bool

func ports(u *calculus.Universe, m *calculus.Molecule) portSet {
	found := portSet{}
	for _, n := range m.Constants {
		if u.Info(n).Level != 0 {
			found[port{channel: n}] = true
		}
	}
	for _, a := range m.Atoms {
		a.Shape.Walk(func(p *calculus.Part) {
			if p.Kind == calculus.Each {
				found[port{list: p.Symbol}] = true
			}
		})
	}
	return found
}

// touching returns the test of whether a molecule shares a port with pair.
func touching(u *calculus.Universe, pair certificate.Pair) func(*calculus.Molecule) bool {
	held := portSet{}
	for _, e := range pair[0].Plus(pair[1]) {
		maps.Copy(held, ports(u, u.Molecule(e.ID)))
	}
	return func(m *calculus.Molecule) bool { return sharesPort(held, ports(u, m)) }
}

// splits offers to prove the sides group by group, if every group has something on both:
// by molecules that have the same ports, or by all that are connected, the common ones too.
func splits(g *certificate.Goal, on branch) (steps []*step) {
	start := g.Start()
	common := start[0].Meet(start[1])
	for _, rule := range []certificate.Parallel{
		{Context: common, Pairs: group(g.U, certificate.Pair{start[0].Minus(common), start[1].Minus(common)}, samePorts)},
		{Pairs: group(g.U, start, sharesPort)},
	} {
		rule.Pairs = slices.DeleteFunc(rule.Pairs, func(pair certificate.Pair) bool {
			if pair[0].Equal(pair[1]) {
				rule.Context = rule.Context.Plus(pair[0])
			}
			return pair[0].Equal(pair[1])
		})
		if len(rule.Pairs) > 1 && !slices.ContainsFunc(rule.Pairs, func(p certificate.Pair) bool { return len(p[0]) == 0 || len(p[1]) == 0 }) {
			steps = append(steps, on.by(rule).eagerly())
		}
	}
	return steps
}

// mostUnproved is the number of groups that may fail before the others are left untried.
const mostUnproved = 2

// piecewise splits the differences into groups, and proves each by itself or beside the
// common servers that it touches. The groups that fail are one premise, with all that is common.
func (s *search) piecewise(g *certificate.Goal, on branch) certificate.Certificate {
	u, start := g.U, g.Start()
	// With bounds on types, the rule may apply to no division at all.
	if _, err := g.Premises(certificate.Parallel{Pairs: []certificate.Pair{start}}); err != nil {
		return nil
	}
	common := start[0].Meet(start[1])
	for _, related := range []func(a, b portSet) bool{samePorts, coversPorts, sharesPort} {
		groups := group(u, certificate.Pair{start[0].Minus(common), start[1].Minus(common)}, related)
		if len(groups) < 2 || s.spent() {
			continue
		}
		rule, d := certificate.Parallel{Context: common}, &certificate.Derivation{}
		unproved, failures := certificate.Pair{common, common}, 0
		for _, pair := range groups {
			if failures < mostUnproved {
				if proved, proof := s.beside(g, on, pair, common); proof != nil {
					rule.Pairs, d.Proofs = append(rule.Pairs, proved), append(d.Proofs, proof)
					continue
				}
			}
			failures++
			unproved = certificate.Pair{unproved[0].Plus(pair[0]), unproved[1].Plus(pair[1])}
		}
		if failures > 0 {
			proof := s.solve(g.Subgoal(unproved), on)
			if proof == nil {
				continue
			}
			rule.Context, rule.Pairs, d.Proofs = nil, append(rule.Pairs, unproved), append(d.Proofs, proof)
		}
		d.Rule = rule
		return d
	}
	return nil
}

// beside proves a pair alone or with the common servers that it touches, of which one is as good as many.
func (s *search) beside(g *certificate.Goal, on branch, pair certificate.Pair, common multiset.Multiset) (certificate.Pair, certificate.Certificate) {
	near := touching(g.U, pair)
	servers := common.Filter(func(id int32) bool { return g.U.Molecule(id).Server && near(g.U.Molecule(id)) })
	if proof := s.directly(g.Subgoal(pair), on); proof != nil {
		return pair, proof
	}
	pair = certificate.Pair{pair[0].Plus(servers), pair[1].Plus(servers)}
	return pair, s.solve(g.Subgoal(pair), on)
}

func shared(a, b portSet) (count int) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for p := range a {
		if b[p] {
			count++
		}
	}
	return count
}

func samePorts(a, b portSet) bool   { return len(a) == len(b) && coversPorts(a, b) }
func coversPorts(a, b portSet) bool { return shared(a, b) == min(len(a), len(b)) }
func sharesPort(a, b portSet) bool  { return shared(a, b) > 0 }

// mostComparisons bounds the work of grouping, which compares each molecule of the left with each of the right.
const mostComparisons = 1 << 20

// group returns the connected parts of pair, where molecules of opposite sides connect if related.
func group(u *calculus.Universe, pair certificate.Pair, related func(a, b portSet) bool) (groups []certificate.Pair) {
	if len(pair[0])*len(pair[1]) > mostComparisons {
		return nil
	}
	type member struct{ side, index int }
	var held [2][]portSet
	for side, p := range pair {
		for _, e := range p {
			held[side] = append(held[side], ports(u, u.Molecule(e.ID)))
		}
	}
	seen := map[member]bool{}
	var visit func(m member, into *[2][]multiset.Entry)
	visit = func(m member, into *[2][]multiset.Entry) {
		seen[m], into[m.side] = true, append(into[m.side], pair[m.side][m.index])
		for i, other := range held[1-m.side] {
			if next := (member{1 - m.side, i}); related(held[m.side][m.index], other) && !seen[next] {
				visit(next, into)
			}
		}
	}
	for side, p := range pair {
		for i := range p {
			if m := (member{side, i}); !seen[m] {
				var entries [2][]multiset.Entry
				visit(m, &entries)
				groups = append(groups, certificate.Pair{multiset.Collect(entries[0]), multiset.Collect(entries[1])})
			}
		}
	}
	// A group with an empty side is the least likely to hold.
	lopsided := func(p certificate.Pair) int { return 1 - min(len(p[0]), len(p[1]), 1) }
	slices.SortStableFunc(groups, func(a, b certificate.Pair) int { return cmp.Compare(lopsided(a), lopsided(b)) })
	return groups
}
