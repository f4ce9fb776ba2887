package fit

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// Limits say how the specification of one term with data is kept finite and small.
type Limits struct {
	// Fuel is the number of inert moves that are made at once. With none, nothing is reduced.
	Fuel int
	// Cap, unless 0, is the greatest number of equal packets or receivers. Further ones are lost.
	Cap int
	// Guide, unless nil, has what each transfer in turn must pass, as it is written. Inert ones do not count.
	Guide []string
}

// The fuel bounds the stack of mCRL2's rewriter. Where inert moves go on for ever, each
// other move uses it all up, so there it is small.
const (
	fullFuel = 4000
	lowFuel  = 8
)

// errEndless says that inert moves have used up the full fuel.
var errEndless = errors.New("inert moves do not end")

// A condenser makes the LTS of a system by the kernel's moves, with the reductions and the cap that a
// specification with data has. It also counts what mCRL2 has to do for the same.
type condenser struct {
	Limits
	graph *stategraph.Graph
	u     *calculus.Universe
	// trimmed and doubled remember what becomes of each molecule.
	trimmed, doubled map[int32]multiset.Multiset

	capped bool
	// longest is the most inert moves in a row, and settled the sum of the sizes at all of them.
	longest, settled int
}

func newCondenser(s *system.System, limits Limits) *condenser {
	return &condenser{Limits: limits, graph: stategraph.NewGraph(s), u: s.U, trimmed: map[int32]multiset.Multiset{}, doubled: map[int32]multiset.Multiset{}}
}

func (c *condenser) intern(s system.State) (lts.State, error) {
	if s.Left == 0 {
		return c.graph.Intern(system.State{}), nil
	}
	steps := 0
	for ; steps < c.Fuel; steps++ {
		r := c.inert(s.Tokens)
		if r == nil {
			break
		}
		if c.u.Info(c.subject(r)).Sugar != calculus.OfRecursion {
			c.settled += c.size(s.Tokens)
		}
		s.Tokens = c.u.Compose(s.Tokens.Minus(multiset.Of(r.Needs[0].ID)), r.Put)
	}
	if c.longest = max(c.longest, steps); steps == fullFuel {
		return 0, errEndless
	}
	s.Tokens = c.trim(s.Tokens)
	return c.graph.Intern(s), nil
}

// subject returns the binder of the private channel on which an inert move is made.
func (c *condenser) subject(r *calculus.Rule) calculus.Name {
	m := c.u.Molecule(r.Needs[0].ID)
	return m.Fresh[slices.Index(m.Locals(), r.Receiver.Part().Names[0])]
}

// inert returns a transfer to the only receiver of a private channel, if that repeats.
func (c *condenser) inert(p multiset.Multiset) *calculus.Rule {
	for r := range c.u.Inert(p) {
		if r.Receiver.Shape.Kind == calculus.Server && r.Receiver.Part().Names[0] < 0 {
			return r
		}
	}
	return nil
}

// size is the length of the list of parts in the specification, where a definition is no part.
func (c *condenser) size(p multiset.Multiset) (parts int) {
	for _, e := range p {
		for _, a := range c.u.Molecule(e.ID).Atoms {
			if a.Shape.Sugar != calculus.OfRecursion {
				parts += int(e.Count)
			}
		}
	}
	return parts
}

func isLoser(p *calculus.Part) bool { return p.Kind == calculus.Server && len(p.Body.Parts) == 0 }

func isDuplicator(p *calculus.Part) bool {
	echoes := func(q *calculus.Part) bool {
		return q.Kind == calculus.Sender && q.Form == nil && q.Names[0] == p.Names[0] && q.Names[1] == p.Binder
	}
	return p.Kind == calculus.Server && len(p.Body.Parts) == 2 && echoes(p.Body.Parts[0]) && echoes(p.Body.Parts[1])
}

// abundant lists the channels that have both a loser and a duplicator among some parts.
func (c *condenser) abundant(parts []*calculus.Part) (channels []calculus.Name) {
	for _, p := range parts {
		if c.Fuel > 0 && isDuplicator(p) && slices.ContainsFunc(parts, func(q *calculus.Part) bool { return isLoser(q) && q.Names[0] == p.Names[0] }) {
			channels = append(channels, p.Names[0])
		}
	}
	return channels
}

func abundantPacket(p *calculus.Part, channels []calculus.Name) bool {
	return p.Kind == calculus.Sender && slices.Contains(channels, p.Names[0])
}

// recount replaces the number of copies of each atom.
func (c *condenser) recount(p multiset.Multiset, known map[int32]multiset.Multiset, count func(copies int, abundant bool) int) multiset.Multiset {
	var servers []*calculus.Part
	for _, e := range p {
		if m := c.u.Molecule(e.ID); m.Server {
			servers = append(servers, m.Atoms[0].Shape.Part)
		}
	}
	free, entries := c.abundant(servers), []multiset.Entry(nil)
	for _, e := range p {
		if known[e.ID] == nil {
			known[e.ID] = c.recountWithin(e.ID, count)
		}
		m := c.u.Molecule(e.ID)
		copies := count(int(e.Count), len(m.Fresh) == 0 && abundantPacket(m.Atoms[0].Shape.Part, free))
		for _, made := range known[e.ID] {
			entries = append(entries, multiset.Entry{ID: made.ID, Count: multiset.Times(made.Count, int32(copies))})
		}
	}
	return multiset.Collect(entries)
}

func (c *condenser) recountWithin(id int32, count func(copies int, abundant bool) int) multiset.Multiset {
	m, whole := c.u.Molecule(id), multiset.Of(id)
	var servers []*calculus.Part
	for _, a := range m.Atoms {
		if a.Shape.Kind == calculus.Server && len(a.Args) == 1 {
			servers = append(servers, a.Part())
		}
	}
	channels, kept := c.abundant(servers), []int(nil)
	for i := 0; i < len(m.Atoms); {
		a, copies := m.Atoms[i], equalAtoms(m.Atoms[i:])
		kept, i = append(kept, slices.Repeat([]int{i}, count(copies, channels != nil && abundantPacket(a.Part(), channels)))...), i+copies
	}
	if len(kept) == len(m.Atoms) {
		return whole
	}
	b := c.u.Block(whole)
	parts := make([]*calculus.Part, len(kept))
	for i, atom := range kept {
		parts[i] = b.Parts[atom]
	}
	return c.u.Process(calculus.Block{Private: b.Private, Parts: parts})
}

// equalAtoms counts the copies of the first of some sorted atoms.
func equalAtoms(atoms []calculus.Atom) (copies int) {
	for copies < len(atoms) && atoms[copies].Shape == atoms[0].Shape && slices.Equal(atoms[copies].Args, atoms[0].Args) {
		copies++
	}
	return copies
}

func (c *condenser) trim(p multiset.Multiset) multiset.Multiset {
	return c.recount(p, c.trimmed, func(copies int, abundant bool) int {
		switch {
		case abundant:
			return 1
		case c.Cap > 0 && copies >= c.Cap:
			c.capped = true
			return c.Cap
		}
		return copies
	})
}

// mostCopies returns how often the most frequent atom or molecule is there.
func (c *condenser) mostCopies(p multiset.Multiset) (most int) {
	for _, e := range p {
		most = max(most, int(e.Count))
		for atoms := c.u.Molecule(e.ID).Atoms; len(atoms) > 0; {
			copies := equalAtoms(atoms)
			most, atoms = max(most, copies), atoms[copies:]
		}
	}
	return most
}

// A move is one whose target is yet to be reduced.
type move struct {
	rule   *calculus.Rule
	label  lts.Label
	target system.State
}

// successors lists the moves of a state. An abundant packet is doubled first, so that only a loser takes it away.
func (c *condenser) successors(from lts.State) (moves []move) {
	collect := func(s system.State, wanted func(*calculus.Rule) bool) {
		c.graph.Successors(s, func(next *system.Successor) {
			if wanted(next.Rule) {
				moves = append(moves, move{next.Rule, c.graph.Label(next.Rule.Action), system.State{View: next.View, Tokens: slices.Clone(next.Tokens)}})
			}
		})
	}
	plain := c.graph.State(from)
	twice := plain
	twice.Tokens = c.recount(plain.Tokens, c.doubled, func(copies int, abundant bool) int {
		if abundant {
			return 2
		}
		return copies
	})
	if collect(twice, func(*calculus.Rule) bool { return true }); !twice.Tokens.Equal(plain.Tokens) {
		collect(plain, func(r *calculus.Rule) bool {
			return r.Action.Direction == calculus.Silent && isLoser(r.Receiver.Shape.Part)
		})
	}
	return moves
}

func (c *condenser) moves(from lts.State) (transitions []lts.Transition, err error) {
	moves := c.successors(from)
	if c.graph.Overwhelmed {
		return nil, stategraph.ErrTooLarge
	}
	if err := c.u.Overflow(); err != nil {
		return nil, fmt.Errorf("%w: %w", stategraph.ErrTooLarge, err)
	}
	for _, m := range moves {
		if c.follows(m.rule, &m.target.View) {
			to, err := c.intern(m.target)
			if err != nil {
				return nil, err
			}
			transitions = append(transitions, lts.Transition{From: from, Label: m.label, To: to})
		}
	}
	return transitions, nil
}

// generate makes the LTS. It calls each with the moves of every state, and stops if that fails.
func (c *condenser) generate(ctx context.Context, each func(s system.State, moves []lts.Transition) error) (stategraph.Generated, error) {
	start, err := c.intern(c.graph.State(0))
	if err != nil {
		return stategraph.Generated{}, err
	}
	l, order, numbers := &lts.LTS{}, []lts.State{start}, map[lts.State]lts.State{start: 0}
	for i := 0; i < len(order); i++ {
		moves, err := c.moves(order[i])
		if err == nil {
			err = errors.Join(each(c.graph.State(order[i]), moves), ctx.Err())
		}
		if err != nil {
			return stategraph.Generated{}, err
		}
		seen := map[lts.Transition]bool{}
		for _, t := range moves {
			if _, known := numbers[t.To]; !known {
				numbers[t.To], order = lts.State(len(order)), append(order, t.To)
			}
			if t.From, t.To = lts.State(i), numbers[t.To]; !seen[t] {
				seen[t], l.Transitions = true, append(l.Transitions, t)
			}
		}
	}
	l.States, l.Labels = len(order), c.graph.Labels
	return stategraph.Generated{LTS: l, Capped: c.capped}, nil
}

// A probe for growth looks at so many states, and takes so many increases on one run for no end to them.
const (
	probeStates = 300
	probeRises  = 16
)

// grows looks briefly for a run on which equal parts pile up, by silent moves if the observer has a depth.
func (c *condenser) grows() (bool, error) {
	start, err := c.intern(c.graph.State(0))
	if err != nil {
		return false, err
	}
	type record struct{ copies, rises int }
	queue, records := &stategraph.Queue{}, map[lts.State]record{start: {copies: c.mostCopies(c.graph.State(start).Tokens)}}
	queue.Add(start, 0)
	for looked := 0; looked < probeStates && queue.Len() > 0; looked++ {
		from := queue.Take()
		moves, err := c.moves(from)
		if err != nil {
			return false, err
		}
		for _, t := range moves {
			if _, known := records[t.To]; known {
				continue
			}
			r, to := records[from], c.graph.State(t.To)
			if copies := c.mostCopies(to.Tokens); copies > r.copies {
				if r.copies = copies; t.Label == lts.Tau || to.Left == system.Unbounded {
					r.rises++
				}
			}
			if records[t.To] = r; r.rises >= probeRises {
				return true, nil
			}
			queue.Add(t.To, -probeRises*r.rises-c.size(to.Tokens))
		}
	}
	return false, nil
}
