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
	// Boxes asks for a frame around the parts of each call, and Boxed for one
	// around each call of those processes alone.
	Boxes bool
	Boxed []string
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
		c.keepCalls(opts)
		n := newNetwork(c, sorts, opts.Notation)
		panel := n.finish()
		panel.Heading = []Line{opts.Term(t)}
		if opts.Nodes != nil {
			f.cut(&panel, *opts.Nodes, 0)
		} else if len(panel.Nodes) > wholeNodes || len(panel.Edges) > 3*wholeNodes {
			f.cut(&panel, excerptNodes, 0)
		}
		panel.orient()
		f.Panels = append(f.Panels, panel)
		used |= n.used | panel.marks()
	}
	f.Caption = used.key(opts.Notation)
	return f, nil
}

// cut leaves of a network the nodes that are nearest to one, and says so.
func (f *Figure) cut(p *Panel, limit, around int) {
	whole := len(p.Nodes)
	if whole <= limit {
		return
	}
	p.keep(limit, around)
	note := fmt.Sprintf("%d of %d nodes", limit, whole)
	p.Heading = append(p.Heading, Line{prose("(cut to %s)", note)})
	f.Notes = slices.Compact(append(f.Notes, Note{NetworkNodes, "the network is cut to " + note}))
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
	homes    map[*term.Name]home
	groups   map[*call]*Group
}

type link struct {
	from, to int
	stroke   Stroke
	tips     Tips
}

func newNetwork(c *composition, sorts *model.Sorts, notation Notation) *network {
	n := &network{
		Notation: notation, composition: c, sorts: sorts,
		channels: map[*term.Name]int{}, faults: map[*term.Name]marks{}, edges: map[link]int{}, groups: map[*call]*Group{},
	}
	if slices.ContainsFunc(c.parts, func(p part) bool { return p.call != nil }) {
		n.homes = homes(c.parts)
	}
	for _, part := range c.parts {
		n.add(part)
	}
	return n
}

func (n *network) add(t part) {
	switch t.Op {
	case term.Bridge, term.TwoWay:
		n.bridge(t)
	case term.Distributor:
		source, junction := n.channel(t.A), n.node(Node{Shape: Junction, Group: n.group(t.call)})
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

func (n *network) bridge(t part) {
	l := link{from: n.channel(t.A), to: n.channel(t.B)}
	if t.Op == term.TwoWay {
		l.tips = AtBoth
	}
	if t.call.holds(n.homes[t.A].call) || t.call.holds(n.homes[t.B].call) {
		n.link(l)
		n.used |= markBridge
		return
	}
	dot := n.node(Node{Shape: Junction, Group: n.group(t.call)})
	stem := link{from: l.from, to: dot, tips: AtNeither}
	if t.Op == term.TwoWay {
		stem.tips = AtBoth
	}
	n.link(stem)
	n.link(link{from: dot, to: l.to, tips: l.tips})
	n.used |= markPassage
}

func (n *network) node(node Node) int {
	n.nodes = append(n.nodes, node)
	return len(n.nodes) - 1
}

func (n *network) channel(name *term.Name) int {
	if i, ok := n.channels[name]; ok {
		return i
	}
	node := Node{Shape: Circle, Channel: name.Text, Label: fit(Line{n.math(n.Name(name).Text)}, labelWidth, labelRows), Group: n.group(n.homes[name].call)}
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
func (n *network) process(t part) {
	box := n.node(Node{Shape: Box, Label: fit(Line{n.term(n.Syntax(withoutFinalStops(t.Term)))}, boxWidth, stateRows), Group: n.group(t.call)})
	switch t.Op {
	case term.Send:
		n.link(link{from: box, to: n.channel(t.A)})
	case term.Receive, term.Repeat:
		n.link(link{from: n.channel(t.A), to: box})
		n.nodes[box].Channel = t.A.Text
	}
	walkUses(t.Term, func(name *term.Name, u use) {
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
	p.dropFramesOfAll()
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
