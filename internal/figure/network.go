package figure

import (
	"fmt"
	"slices"

	"thornx/internal/term"
	"thornx/model"
)

// A network of up to wholeNodes is drawn whole unless the user says otherwise.
// A larger one is cut to excerptNodes.
const (
	wholeNodes   = 100
	excerptNodes = 30
	boxWidth     = 26
)

// NetworkOptions say how to draw topologies.
type NetworkOptions struct {
	Notation
	// Nodes bounds the size of each panel. Nil picks a legible size.
	Nodes *int
}

// Network draws the channels of each term, and what connects them, side by side.
func Network(m *model.Model, terms []model.Term, opts NetworkOptions) (*Figure, error) {
	sorts, err := m.Sorts(terms...)
	if err != nil {
		return nil, err
	}
	f := &Figure{}
	var used marks
	for _, t := range terms {
		c, err := decompose(m, t, sorts.Free)
		if err != nil {
			return nil, err
		}
		n := &network{
			Notation: opts.Notation, sorts: sorts, composition: c,
			channels: map[*term.Name]int{}, faults: map[*term.Name]marks{}, edges: map[link]int{},
		}
		for _, part := range c.parts {
			n.add(part)
		}
		panel := n.finish()
		panel.Heading = []Line{opts.Term(t)}
		whole := len(panel.Nodes)
		if opts.Nodes != nil {
			panel.keep(*opts.Nodes)
		} else if whole > wholeNodes || len(panel.Edges) > 3*wholeNodes {
			panel.keep(excerptNodes)
		}
		if len(panel.Nodes) < whole {
			note := fmt.Sprintf("%d of %d nodes", len(panel.Nodes), whole)
			panel.Heading = append(panel.Heading, Line{prose("(cut to %s)", note)})
			f.Notes = slices.Compact(append(f.Notes, Note{NetworkNodes, "the network is cut to " + note}))
		}
		if panel.isCut() {
			used |= markCut
		}
		panel.orient()
		f.Panels = append(f.Panels, panel)
		used |= n.used
	}
	f.Caption = used.key(opts.Notation)
	return f, nil
}

// marks is a set of the marks that a network's caption explains.
type marks uint16

const (
	markPrivate marks = 1 << iota
	markBridge
	markDistributor
	markLoser
	markDuplicator
	markDuploser
	markList
	markMay
	markHeld
	markVariable
	markCut
)

// key explains the marks in use.
func (m marks) key(n Notation) []Line {
	var sentences []Line
	for _, entry := range []struct {
		mark marks
		text Line
	}{
		{markPrivate, Line{prose("Grey channels are private.")}},
		{markBridge, Line{prose("An arrow between channels is a bridge.")}},
		{markDistributor, Line{prose("A dot is a distributor.")}},
		{markLoser, Line{prose("Losers have "), n.fault(markLoser), prose(".")}},
		{markDuplicator, Line{prose("Duplicators have "), n.fault(markDuplicator), prose(".")}},
		{markDuploser, Line{prose("Duplosers have "), n.fault(markDuploser), prose(".")}},
		{markList, Line{prose("A double ring is any list of channels.")}},
		{markMay, Line{prose("A dotted arrow shows where a process may send or receive.")}},
		{markHeld, Line{prose("A dotted line joins a process to a channel that it passes on or compares.")}},
		{markVariable, Line{prose("A process variable may also use any free channel.")}},
		{markCut, Line{prose("Dashed nodes have links that are not drawn.")}},
	} {
		if m&entry.mark != 0 {
			sentences = append(sentences, entry.text)
		}
	}
	return sentences
}

func (n Notation) fault(m marks) Span {
	switch m {
	case markLoser:
		return n.symbol("¤?", "lose")
	case markDuplicator:
		return n.symbol("¤+", "dup")
	default:
		return n.symbol("¤*", "duplose")
	}
}

// A network gathers the topology of an expanded term.
type network struct {
	Notation
	*composition
	sorts *model.Sorts

	nodes    []Node
	channels map[*term.Name]int
	faults   map[*term.Name]marks
	links    []link
	edges    map[link]int // how often each link occurs
	used     marks
}

type link struct {
	from, to int
	stroke   Stroke
	tips     Tips
}

func (n *network) add(t *term.Term) {
	switch t.Op {
	case term.Bridge, term.TwoWay:
		l := link{from: n.channel(t.A), to: n.channel(t.B)}
		if t.Op == term.TwoWay {
			l.tips = AtBoth
		}
		n.link(l)
		n.used |= markBridge
	case term.Distributor:
		source, junction := n.channel(t.A), n.node(Node{Shape: Junction})
		n.link(link{from: source, to: junction, tips: AtNeither})
		for _, target := range members(t.List) {
			n.link(link{from: junction, to: n.channel(target)})
		}
		n.used |= markDistributor
	case term.Loser:
		n.mark(t.A, markLoser)
	case term.Duplicator:
		n.mark(t.A, markDuplicator)
	case term.Duploser:
		n.mark(t.A, markDuploser)
	default:
		n.process(t)
	}
}

func (n *network) node(node Node) int {
	n.nodes = append(n.nodes, node)
	return len(n.nodes) - 1
}

func (n *network) channel(name *term.Name) int {
	if i, ok := n.channels[name]; ok {
		return i
	}
	node := Node{Shape: Circle, Label: fit(Line{n.math(n.Name(name).Text)}, labelWidth, labelRows)}
	if n.private[name] {
		node.Fill = Grey
		n.used |= markPrivate
	} else if n.sorts.Of[name.Text].List {
		node.Shape = DoubleCircle
		n.used |= markList
	}
	n.channels[name] = n.node(node)
	return n.channels[name]
}

func (n *network) mark(name *term.Name, fault marks) {
	n.channel(name)
	n.faults[name] |= fault
	n.used |= fault
}

func (n *network) link(l link) {
	if n.edges[l] == 0 {
		n.links = append(n.links, l)
	}
	n.edges[l]++
}

// process draws what has no mark of its own as a box that holds the term.
func (n *network) process(t *term.Term) {
	box := n.node(Node{Shape: Box, Label: fit(Line{n.term(n.Syntax(withoutFinalStops(t)))}, boxWidth, stateRows)})
	switch t.Op {
	case term.Send:
		n.link(link{from: box, to: n.channel(t.A)})
	case term.Receive, term.Repeat:
		n.link(link{from: n.channel(t.A), to: box})
	}
	walkUses(t, func(name *term.Name, u use) {
		if u == usedAsVariable {
			n.used |= markVariable
			return
		}
		if u == held && !n.private[name] && n.sorts.Of[name.Text].Level == 0 {
			return
		}
		l, mark := link{from: box, to: n.channel(name)}, markMay
		switch u {
		case receivedFrom:
			l.from, l.to = l.to, l.from
		case held:
			l.tips, mark = AtNeither, markHeld
		}
		dotted := link{l.from, l.to, Dotted, l.tips}
		if n.edges[l] == 0 && n.edges[dotted] == 0 {
			n.link(dotted)
			n.used |= mark
		}
	})
}

func (n *network) finish() Panel {
	for name, faults := range n.faults {
		node := &n.nodes[n.channels[name]]
		for _, fault := range []marks{markLoser, markDuplicator, markDuploser} {
			if faults&fault != 0 {
				node.Label = append(node.Label, Line{n.fault(fault)})
			}
		}
	}
	p := Panel{Nodes: n.nodes}
	if len(p.Nodes) == 0 {
		p.Nodes = []Node{{Shape: Box, Label: []Line{{n.term(&model.Stop{})}}}}
	}
	for _, l := range n.links {
		edge := Edge{From: l.from, To: l.to, Stroke: l.stroke, Tips: l.tips}
		if times := n.edges[l]; times > 1 {
			edge.Label = []Line{{n.symbol(fmt.Sprint("×", times), fmt.Sprint("x", times))}}
		}
		p.Edges = append(p.Edges, edge)
	}
	return p
}
