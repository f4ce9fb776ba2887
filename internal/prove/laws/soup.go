package laws

import (
	"slices"

	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// A soup is a term with all scopes widened, and each server once.
type soup struct {
	private []*term.Name
	atoms   term.Bag
	counts  map[term.Key]int
	// users lists the atoms in which a name is free.
	users map[*term.Name][]term.Atom
	// These are made when they are first asked for.
	network *network
	order   []*term.Term
}

func newSoup(private []*term.Name, atoms term.Bag) *soup {
	s := &soup{private: private, atoms: atoms, counts: atoms.Counts(), users: map[*term.Name][]term.Atom{}}
	for _, a := range atoms {
		for _, n := range term.Free(a.Term) {
			s.users[n] = append(s.users[n], a)
		}
	}
	return s
}

func (p *Prover) flatten(terms ...*term.Term) ([]*term.Name, term.Bag) {
	private, body := law.Prenex(term.Par(terms...))
	atoms := p.keys.Bag(body)
	p.Budget.Spend(len(atoms))
	return private, atoms
}

// A side is one side of a claim, with the steps that have rewritten it.
type side struct {
	*Prover
	weak  bool
	start *term.Term
	// soups has one member more than steps.
	soups    []*soup
	steps    []law.Step
	tooLarge bool
	// after holds, for a private channel, one that must be bypassed before it.
	after map[*term.Name]*term.Name
}

func (p *Prover) newSide(t *term.Term, weak bool) *side {
	s := newSoup(p.flatten(t))
	return &side{Prover: p, weak: weak, start: t, soups: []*soup{s}, tooLarge: len(s.atoms) > MaxParts}
}

// fork returns the side as it was at the start.
func (d *side) fork() *side {
	return &side{Prover: d.Prover, weak: d.weak, start: d.start, soups: d.soups[:1:1], after: map[*term.Name]*term.Name{}}
}

func (d *side) now() *soup { return d.soups[len(d.soups)-1] }

func (d *side) stopped() bool { return d.tooLarge || len(d.steps) == maxSteps }

func (d *side) has(t *term.Term) bool { return d.now().counts[d.keys.Normal(t)] > 0 }

// step applies laws at once, and reports whether that changed anything. Uses may
// share servers. A server stays if any use, or none, gives it back.
func (d *side) step(phase string, uses []law.Use) bool {
	if len(uses) == 0 || d.stopped() || slices.ContainsFunc(uses, func(u law.Use) bool { return !d.mayCite(u.Law, d.weak) }) {
		return false
	}
	d.Budget.Spend(len(d.now().atoms))
	before, s := d.now(), law.Step{Phase: phase, Uses: uses}
	closed, taken := d.flatten(s.From())
	opened, given := d.flatten(s.To())
	rest := before.atoms.Without(taken)
	s.Private, s.Rest = without(before.private, closed), terms(rest)

	lost, gained := taken.Without(given), given.Without(taken)
	gained = slices.DeleteFunc(gained, func(a term.Atom) bool { return a.IsServer() && before.counts[a.Key] > 0 })
	if len(lost)+len(gained)+len(closed)+len(opened) == 0 {
		return false
	}
	after := newSoup(slices.Concat(s.Private, opened), append(before.atoms.Without(lost), gained...))
	if d.tooLarge = len(after.atoms) > MaxParts || breadth(after.atoms) > MaxSize; d.tooLarge {
		return false
	}
	d.soups, d.steps = append(d.soups, after), append(d.steps, s)
	return true
}

// breadth counts targets, which double with each fork that is bypassed.
func breadth(atoms term.Bag) (n int) {
	for _, a := range atoms {
		n += len(a.List.Items)
	}
	return n
}

func terms(atoms term.Bag) []*term.Term {
	parts := make([]*term.Term, len(atoms))
	for i, a := range atoms {
		parts[i] = a.Term
	}
	return parts
}

func without(names, others []*term.Name) []*term.Name {
	return slices.DeleteFunc(slices.Clone(names), func(n *term.Name) bool { return slices.Contains(others, n) })
}
