package derive

import (
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// A Lemma is an earlier claim, in a universe of its own.
type Lemma struct {
	Name string
	// Linked says of each side whether another lemma has it too, so that it may be a step on the way.
	Linked [2]bool
	*certificate.Goal
}

// The work of matching on one goal, and the most replacements that are tried on it.
const (
	matchingWork     = 200_000
	mostReplacements = 4
)

// byLemma replaces an instance of one side of a lemma by the other. The new side must be
// no larger, unless it is linked and the whole side of the goal is the lemma's, with the same names.
func (s *search) byLemma(g *certificate.Goal, on branch) (steps []*step) {
	if len(s.lemmas) <= on.withheld {
		return nil
	}
	lemmas, work := s.lemmas, g.U.Budget.Share(matchingWork)
	sites := [2]*site{newSite(g, 0), newSite(g, 1)}
	for i := len(lemmas) - 1 - on.withheld; i >= 0 && !work.Spent() && len(steps) < mostReplacements; i-- {
		lemma := lemmas[i]
		if !lemma.Implies(g.Relation) || lemma.U.HasData() {
			continue
		}
		for _, at := range sites {
			for from := range 2 {
				if lemma.Relation == certificate.Simulation && from != at.side {
					continue
				}
				if rule, ok := at.replace(lemma, from, work); ok {
					st := on.by(rule)
					st.first.withheld = len(lemmas) - i
					steps = append(steps, st)
				}
			}
		}
	}
	return steps
}

// A site is one side of a goal, as a block in which to look for lemmas.
type site struct {
	goal  *certificate.Goal
	side  int
	block calculus.Block
	size  int
	free  map[string]calculus.Name
}

func newSite(g *certificate.Goal, side int) *site {
	at := &site{goal: g, side: side, block: g.U.Block(g.Start()[side]), free: map[string]calculus.Name{}}
	at.size = size(at.block)
	for _, n := range g.Names() {
		at.free[g.U.Text(n)] = n
	}
	return at
}

func size(b calculus.Block) int { return b.Count(func(*calculus.Part) bool { return true }) }

// A rewriting turns instances of one block of a lemma into the other.
type rewriting struct {
	*site
	lemma           *calculus.Universe
	pattern, result calculus.Block
	grows           bool
	work            *budget.Share
}

// replace finds the first instance of a side of the lemma, under prefixes too.
func (at *site) replace(lemma Lemma, from int, work *budget.Share) (rule certificate.Replacement, ok bool) {
	r := rewriting{site: at, lemma: lemma.U, pattern: lemma.Blocks[from], result: lemma.Blocks[1-from], work: work}
	r.grows = size(r.result) > size(r.pattern)
	if len(r.pattern.Parts) == 0 || size(r.pattern) > at.size || r.grows && (!lemma.Linked[1-from] || len(r.pattern.Parts) != len(at.block.Parts)) {
		return rule, false
	}
	r.pattern.Parts = connected(r.pattern.Parts)
	old, replacement, _, ok := r.within(at.block)
	if !ok {
		return rule, false
	}
	return at.rule(old, replacement, lemma.Name)
}

// within finds parts of b, with the private channels that they alone use, and what replaces them. It also returns the rest of b.
func (r rewriting) within(b calculus.Block) (old, replacement, rest calculus.Block, ok bool) {
	m := newMatcher(r.lemma, r.goal.U, r.work)
	m.literal = r.grows
	if m.among(r.pattern, b, func(used []bool) bool {
		old, replacement, rest = calculus.Block{}, calculus.Block{}, calculus.Block{}
		for _, n := range r.pattern.Private {
			if image, known := m.names[n]; known {
				old.Private = append(old.Private, image)
			}
		}
		rest.Private = slices.DeleteFunc(slices.Clone(b.Private), func(n calculus.Name) bool { return slices.Contains(old.Private, n) })
		for i, p := range b.Parts {
			if used[i] {
				old.Parts = append(old.Parts, p)
			} else {
				rest.Parts = append(rest.Parts, p)
			}
		}
		r.work.Work += len(b.Parts)
		return len(usedIn(rest, old.Private)) == 0 && m.instance(&replacement, r.result, r.free)
	}) {
		return old, replacement, rest, true
	}
	for i, p := range b.Parts {
		q := *p
		for _, body := range []*calculus.Block{&q.Body, &q.Else} {
			if r.grows || len(body.Parts) == 0 {
				continue
			}
			if _, inner, others, ok := r.within(*body); ok {
				*body = calculus.Block{Private: append(others.Private, inner.Private...), Parts: append(others.Parts, inner.Parts...)}
				rest = calculus.Block{Private: slices.Clone(b.Private), Parts: slices.Delete(slices.Clone(b.Parts), i, i+1)}
				return calculus.Block{Parts: []*calculus.Part{p}}, calculus.Block{Parts: []*calculus.Part{&q}}, rest, true
			}
		}
	}
	return old, replacement, rest, false
}

// usedIn lists those of names that b uses.
func usedIn(b calculus.Block, names []calculus.Name) []calculus.Name {
	used := map[calculus.Name]bool{}
	b.Walk(func(p *calculus.Part) {
		for _, n := range p.Names {
			used[n] = true
		}
	})
	return slices.DeleteFunc(slices.Clone(names), func(n calculus.Name) bool { return !used[n] })
}

// connected orders parts so that each shares a name with an earlier one if it can, which lets a match fail early.
func connected(parts []*calculus.Part) (ordered []*calculus.Part) {
	holders := map[calculus.Name][]*calculus.Part{}
	names := func(p *calculus.Part, visit func(calculus.Name)) {
		p.Walk(func(q *calculus.Part) {
			for _, n := range q.Names {
				visit(n)
			}
		})
	}
	for _, p := range parts {
		names(p, func(n calculus.Name) { holders[n] = append(holders[n], p) })
	}
	seen := map[*calculus.Part]bool{}
	add := func(parts ...*calculus.Part) {
		for _, p := range parts {
			if !seen[p] {
				seen[p], ordered = true, append(ordered, p)
			}
		}
	}
	next := 0
	for _, p := range parts {
		for add(p); next < len(ordered); next++ {
			names(ordered[next], func(n calculus.Name) { add(holders[n]...); delete(holders, n) })
		}
	}
	return ordered
}

// selection gives the positions in b of some of its restrictions and parts.
func selection(path []int, b, chosen calculus.Block) certificate.Selection {
	s := certificate.Selection{Path: path}
	for _, n := range chosen.Private {
		s.Private = append(s.Private, slices.Index(b.Private, n))
	}
	for _, p := range chosen.Parts {
		s.Parts = append(s.Parts, slices.Index(b.Parts, p))
	}
	// The kernel takes them in the order of the block.
	slices.Sort(s.Parts)
	return s
}

// binders lists the names that the side binds in a selection, in the order of [certificate.Cut.Binders].
func binders(u *calculus.Universe, b calculus.Block) []calculus.Name {
	return u.Captured(&calculus.Part{Kind: calculus.Test, Body: b})
}

// rule replaces some outermost parts of the side.
func (at *site) rule(old, replacement calculus.Block, name string) (rule certificate.Replacement, ok bool) {
	u := at.goal.U
	rule = certificate.Replacement{Side: at.side, From: selection(nil, at.block, old), Lemma: name}
	cut, ok := rule.Cut(at.goal)
	if !ok {
		return rule, false
	}
	old.Parts = nil
	for _, i := range rule.From.Parts {
		old.Parts = append(old.Parts, at.block.Parts[i])
	}
	var blocks [2]calculus.Block
	for i, b := range [2]calculus.Block{old, replacement} {
		with := map[calculus.Name]calculus.Name{}
		for k, n := range binders(u, old) {
			with[n] = cut.Names[k]
		}
		substitute(u, &blocks[i], b, with)
		if _, sorted := u.Levels(blocks[i]); !sorted {
			return rule, false
		}
	}
	rule.To = u.Process(blocks[1])
	return rule, !u.Process(blocks[0]).Equal(rule.To)
}
