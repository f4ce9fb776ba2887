package figure

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"thornx/internal/figure/cast"
	"thornx/internal/figure/layout"
	"thornx/model"
)

// A network of up to wholeNodes, or a folded one of up to wholeMesh, is drawn whole
// unless the user says otherwise. A larger one is cut to excerptNodes.
const (
	wholeNodes   = 100
	wholeMesh    = 300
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
	// Fold makes one node of each call, or of each that is Boxed.
	Fold bool
	// Maps has, for each graph of the model, where its nodes are, by their names.
	Maps []map[string]layout.Point
}

// Network draws the channels of each term, and what connects them, side by side.
func Network(ctx context.Context, m *model.Model, terms []model.Term, opts NetworkOptions) (*Figure, error) {
	sorts, err := m.Sorts(terms...)
	if err != nil {
		return nil, err
	}
	f := &Figure{}
	var used marks
	var remarks []Line
	for _, t := range terms {
		c, err := decompose(ctx, m, t, sorts)
		if err != nil {
			return nil, err
		}
		var n *sketch
		if opts.Fold {
			if n = fold(c, cast.New(c.pieces, slices.Collect(maps.Keys(c.private)), opts.Boxed...), nil, opts); n == nil {
				f.Notes = append(f.Notes, Note{NoCalls, opts.Term(t).String() + " has no calls to fold"})
			}
		}
		if n == nil {
			n = newNetwork(c, opts).finish()
		}
		n.Heading = []Line{opts.Term(t)}
		if whole := n.whole(); opts.Nodes != nil {
			f.cut(&n.Panel, *opts.Nodes, 0)
		} else if len(n.Nodes) > whole || len(n.Edges) > 3*whole {
			f.cut(&n.Panel, excerptNodes, 0)
		}
		n.orient()
		f.Panels, used, remarks = append(f.Panels, n.Panel), used|n.used|n.marks(), append(remarks, n.remarks...)
	}
	f.Caption = withRemarks(used.key(opts.Notation), remarks)
	return f, nil
}

// A sketch is a panel with what its caption has to say.
type sketch struct {
	Panel
	used    marks
	remarks []Line
}

func withRemarks(caption, remarks []Line) []Line {
	for _, remark := range remarks {
		if !slices.ContainsFunc(caption, func(l Line) bool { return slices.Equal(l, remark) }) {
			caption = append(caption, remark)
		}
	}
	return caption
}

// whole returns the most nodes that are drawn unasked.
func (p *Panel) whole() int {
	if p.Arrangement == layout.AsMesh {
		return wholeMesh
	}
	return wholeNodes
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

// A network gathers the topology of a composition.
type network struct {
	Notation
	*composition

	nodes    []Node
	channels map[string]int
	faults   map[string]marks
	links    []link
	edges    map[link]int // how often each link occurs
	used     marks
	homes    map[string]home
	groups   map[*call]*Group
}

type link struct {
	from, to int
	stroke   Stroke
	tips     Tips
}

func newNetwork(c *composition, opts NetworkOptions) *network {
	n := &network{
		Notation: opts.Notation, composition: c,
		channels: map[string]int{}, faults: map[string]marks{}, edges: map[link]int{}, groups: map[*call]*Group{},
	}
	parts := framed(c.pieces, opts)
	if slices.ContainsFunc(parts, func(p part) bool { return p.call != nil }) {
		n.homes = c.homes(parts)
	}
	for _, part := range parts {
		n.add(part)
	}
	return n
}

func (n *network) add(p part) {
	if channel, fault := faultOf(p.Term); fault != 0 {
		n.channel(channel)
		n.faults[channel] |= fault
		n.used |= fault
		return
	}
	switch t := p.Term.(type) {
	case *model.Bridge:
		n.bridge(t, p.call)
	case *model.Distributor:
		source, junction := n.channel(t.Source.Text), n.node(Node{Shape: Junction, Group: n.group(p.call)})
		n.link(link{from: source, to: junction, tips: AtNeither})
		for _, target := range members(t.Over()) {
			n.link(link{from: junction, to: n.channel(target)})
		}
		n.used |= markDistributor
	default:
		n.process(p)
	}
}

// faultOf returns the channel and the mark of a loser, duplicator or duploser, and else no mark.
func faultOf(t model.Term) (channel string, fault marks) {
	switch t := t.(type) {
	case *model.Loser:
		return t.Channel.Text, markLoser
	case *model.Duplicator:
		return t.Channel.Text, markDuplicator
	case *model.Duploser:
		return t.Channel.Text, markDuploser
	default:
		return "", 0
	}
}

// members returns the names in a list, and that of its rest.
func members(list model.Expr) (names []string) {
	if name, ok := list.(model.Name); ok {
		return []string{name.Text}
	}
	for _, item := range model.Subexpressions(list) {
		names = append(names, members(item)...)
	}
	return names
}

func (n *network) bridge(t *model.Bridge, in *call) {
	l := link{from: n.channel(t.Source.Text), to: n.channel(t.Target.Text)}
	if t.TwoWay {
		l.tips = AtBoth
	}
	if in.holds(n.homes[t.Source.Text].call) || in.holds(n.homes[t.Target.Text].call) {
		n.link(l)
		n.used |= markBridge
		return
	}
	dot := n.node(Node{Shape: Junction, Group: n.group(in)})
	stem := link{from: l.from, to: dot, tips: AtNeither}
	if t.TwoWay {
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

func (n *network) channel(name string) int {
	if _, known := n.channels[name]; !known {
		node, used := n.circle(n.Notation, name)
		node.Group, n.used = n.group(n.homes[name].call), n.used|used
		n.channels[name] = n.node(node)
	}
	return n.channels[name]
}

// circle returns the node of a channel.
func (c *composition) circle(n Notation, name string) (node Node, used marks) {
	node = Node{Shape: Circle, Channel: name, Label: fit(Line{n.math(name)}, labelWidth, labelRows)}
	if c.private[name] {
		node.Fill, used = Grey, markPrivate
	} else if c.lists[name] {
		node.Shape, used = DoubleCircle, markList
	}
	return node, used
}

func (n *network) link(l link) {
	if n.edges[l] == 0 {
		n.links = append(n.links, l)
	}
	n.edges[l]++
}

// process draws what has no mark of its own as a box that holds the term.
func (n *network) process(p part) {
	box := n.node(Node{Shape: Box, Label: fit(Line{n.term(p.Term)}, boxWidth, stateRows), Group: n.group(p.call)})
	if t, ok := p.Term.(*model.Send); ok {
		n.link(link{from: box, to: n.channel(t.Channel.Text)})
	} else if t, ok := p.Term.(*model.Receive); ok {
		n.link(link{from: n.channel(t.Channel.Text), to: box})
		n.nodes[box].Channel = t.Channel.Text
	}
	for _, o := range n.uses.Of(p.Term) {
		if o.Use == cast.AsVariable {
			n.used |= markVariable
			continue
		}
		if o.Use == cast.Held && !n.isChannel[o.Name] {
			continue
		}
		l, mark := link{from: box, to: n.channel(o.Name)}, markMay
		switch o.Use {
		case cast.ReceivedFrom:
			l.from, l.to = l.to, l.from
		case cast.Held:
			l.tips, mark = AtNeither, markHeld
		case cast.SentTo, cast.AsVariable:
		}
		dotted := link{l.from, l.to, Dotted, l.tips}
		if n.edges[l] == 0 && n.edges[dotted] == 0 {
			n.link(dotted)
			n.used |= mark
		}
	}
}

func (n *network) finish() *sketch {
	for name, faults := range n.faults {
		node := &n.nodes[n.channels[name]]
		node.Label = append(node.Label, n.Notation.faults(faults)...)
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
	return &sketch{Panel: p, used: n.used}
}
