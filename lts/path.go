package lts

import (
	"slices"
	"strings"
)

// A Path is a regular expression over visible labels.
type Path struct {
	Op     PathOp
	Labels []string
	Args   []*Path
}

// A PathOp is the outermost operator of a path.
type PathOp uint8

const (
	// Sequence matches each of Args in turn. With none it matches the empty run.
	Sequence PathOp = iota
	// Alternative matches what one of Args does.
	Alternative
	// Repetition matches Args[0] any number of times.
	Repetition
	// OneOf matches one visible step that has one of the Labels.
	OneOf
	// NoneOf matches one visible step that has none of the Labels.
	NoneOf
)

// A pathNotation spells paths. Each part that has an operator is put in parentheses.
type pathNotation struct {
	empty, then, or string
	step            func(labels []string, except bool) string
}

func (n pathNotation) write(p *Path) string {
	parts := make([]string, len(p.Args))
	for i, arg := range p.Args {
		parts[i] = "(" + n.write(arg) + ")"
	}
	switch p.Op {
	case Sequence:
		if len(parts) == 0 {
			return n.empty
		}
		return strings.Join(parts, n.then)
	case Alternative:
		if len(parts) == 0 {
			return n.step(nil, false)
		}
		return strings.Join(parts, n.or)
	case Repetition:
		return parts[0] + "*"
	case OneOf, NoneOf:
	}
	return n.step(p.Labels, p.Op == NoneOf)
}

// An automaton accepts the runs that match a path. It starts in 0 and accepts in 1, and
// a silent step leaves its state as it is. The construction is Thompson's (CACM 1968),
// so the size is linear in that of the path.
type automaton struct{ from, to [][]edge }

const accepting = 1

// An edge leads to or from another state. With no labels it takes no step.
type edge struct {
	other  int
	labels []bool
}

func newAutomaton(p *Path, labels []string) *automaton {
	a := &automaton{}
	a.add(p, a.state(), a.state(), labels)
	return a
}

func (a *automaton) state() int {
	a.from, a.to = append(a.from, nil), append(a.to, nil)
	return len(a.from) - 1
}

func (a *automaton) link(from, to int, labels []bool) {
	a.from[from], a.to[to] = append(a.from[from], edge{to, labels}), append(a.to[to], edge{from, labels})
}

func (a *automaton) add(p *Path, from, to int, labels []string) {
	switch p.Op {
	case Sequence:
		if len(p.Args) == 0 {
			a.link(from, to, nil)
			return
		}
		for _, arg := range p.Args[:len(p.Args)-1] {
			next := a.state()
			a.add(arg, from, next, labels)
			from = next
		}
		a.add(p.Args[len(p.Args)-1], from, to, labels)
	case Alternative:
		for _, arg := range p.Args {
			a.add(arg, from, to, labels)
		}
	case Repetition:
		loop := a.state()
		a.link(from, loop, nil)
		a.add(p.Args[0], loop, loop, labels)
		a.link(loop, to, nil)
	case OneOf, NoneOf:
		named, taken := slices.Sorted(slices.Values(p.Labels)), make([]bool, len(labels))
		for i, text := range labels {
			_, found := slices.BinarySearch(named, text)
			taken[i] = Label(i) != Tau && found == (p.Op == OneOf)
		}
		a.link(from, to, taken)
	}
}

// A configuration is a state of an LTS beside one of an automaton.
type configuration struct {
	state State
	at    int32
}

// A product is a set of configurations, in the order in which a search finds them.
type product struct {
	width   int
	bits    []uint64
	members []configuration
}

func newProduct(g *graph, a *automaton) *product {
	return &product{width: len(a.from), bits: make([]uint64, g.states()*len(a.from)/64+1)}
}

func (p *product) has(s State, at int) bool {
	i := int(s)*p.width + at
	return p.bits[i/64]&(1<<(i%64)) != 0
}

// add also adds what the edges lead to without a step, so that a search stays breadth first.
func (p *product) add(s State, at int, edges [][]edge) {
	if p.has(s, at) {
		return
	}
	i := int(s)*p.width + at
	p.bits[i/64] |= 1 << (i % 64)
	p.members = append(p.members, configuration{s, int32(at)})
	for _, e := range edges[at] {
		if e.labels == nil {
			p.add(s, e.other, edges)
		}
	}
}

// follow adds the configurations at s to which a step with the label leads from at.
func (p *product) follow(at int32, label Label, s State, edges [][]edge) {
	if label == Tau {
		p.add(s, int(at), edges)
		return
	}
	for _, e := range edges[at] {
		if e.labels != nil && e.labels[label] {
			p.add(s, e.other, edges)
		}
	}
}

// explorePath is [evaluator.explore] for a [PathDiamond], once before is set.
func (e *evaluator) explorePath(p *Path) {
	a := newAutomaton(p, e.labels)
	reached := newProduct(e.graph, a)
	for _, s := range e.before.members {
		reached.add(s, 0, a.from)
	}
	for i := 0; i < len(reached.members); i++ {
		here := reached.members[i]
		if here.at == accepting {
			e.after.add(here.state)
		}
		for _, t := range e.graph.from(here.state) {
			reached.follow(here.at, t.Label, t.To, a.from)
		}
	}
	e.Work += len(reached.members)
}

// achievePath replaces achieved by the states from which a run along the path leads into it.
// This is the backward search of Cleaveland and Steffen (Formal Methods in System Design,
// 1993), whose time is the size of the LTS times that of the path.
func (e *evaluator) achievePath(p *Path) {
	if e.incoming.first == nil {
		e.incoming = byTarget(e.graph, every, func(i int) stepBack {
			return stepBack{e.graph.transitions[i].From, e.graph.transitions[i].Label}
		})
	}
	a := newAutomaton(p, e.labels)
	leading := newProduct(e.graph, a)
	for _, s := range e.achieved.members {
		leading.add(s, accepting, a.to)
	}
	e.achieved.clear()
	for i := 0; i < len(leading.members); i++ {
		here := leading.members[i]
		if here.at == 0 {
			e.achieved.add(here.state)
		}
		for _, t := range e.incoming.of(here.state) {
			leading.follow(here.at, t.label, t.from, a.to)
		}
	}
	e.Work += len(leading.members)
}

// shortestRun returns a run along the path from a state into achieved. There must be one.
func (e *evaluator) shortestRun(p *Path, from State) (run []Transition) {
	type arrival struct {
		member int
		label  Label
	}
	a := newAutomaton(p, e.labels)
	reached := newProduct(e.graph, a)
	reached.add(from, 0, a.from)
	arrivals := slices.Repeat([]arrival{{member: -1}}, len(reached.members))
	i := 0
	for ; reached.members[i].at != accepting || !e.achieved.has[reached.members[i].state]; i++ {
		here := reached.members[i]
		for _, t := range e.graph.from(here.state) {
			for reached.follow(here.at, t.Label, t.To, a.from); len(arrivals) < len(reached.members); {
				arrivals = append(arrivals, arrival{i, t.Label})
			}
		}
	}
	for ; arrivals[i].member >= 0; i = arrivals[i].member {
		run = append(run, Transition{reached.members[arrivals[i].member].state, arrivals[i].label, reached.members[i].state})
	}
	slices.Reverse(run)
	return run
}
