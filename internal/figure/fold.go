package figure

import (
	"maps"
	"slices"
	"strings"

	"thornx/internal/figure/cast"
	"thornx/internal/figure/layout"
	"thornx/model"
	"thornx/verify"
)

// Up to so many arrows have the names of their channels, and so many free channels
// that only one call uses are drawn.
const mostNamed = 12

// Up to so many arrows have their marks even if those are all the same.
const mostMarked = 40

// A folding is a graph of components and channels, in which channels are contracted to arrows.
type folding struct {
	NetworkOptions
	*composition
	vertices   []*vertex
	channels   map[string]*vertex
	components map[*cast.Component]*vertex
	ways       []*way
	joined     map[[2]*vertex]bool
}

// A vertex is a component or else a channel.
type vertex struct {
	component *cast.Component
	channel   string
	faults    marks
	in, out   []*way
	// home, for a channel that is not drawn, is the component that it stands in, if any.
	home *vertex
	gone bool
	node int
}

// A way leads from one vertex to another through some contracted channels.
type way struct {
	from, to *vertex
	through  []*vertex
	held     bool
	gone     bool
}

// fold draws each component as one node, or returns nil if there are no calls. The
// links of start, unless that is nil, are drawn too, so that a picture stands still.
func fold(c *composition, components *cast.Cast, start *composition, opts NetworkOptions) *sketch {
	if !slices.ContainsFunc(components.All, func(c *cast.Component) bool { return c.Kind == cast.Named }) {
		return nil
	}
	f := &folding{NetworkOptions: opts, composition: c, channels: map[string]*vertex{}, components: map[*cast.Component]*vertex{}, joined: map[[2]*vertex]bool{}}
	pieces := c.pieces
	if start != nil {
		pieces = slices.Concat(start.pieces, c.pieces)
		maps.Copy(c.private, start.private)
	}
	for _, p := range pieces {
		f.add(p, components.Of(p))
	}
	hidden := f.hide()
	f.contract()
	s := f.sketch(c.takePackets(), start != nil)
	if len(hidden) > 0 {
		s.remarks = append(s.remarks, f.hiddenKey(hidden))
	}
	return s
}

// hiddenKey names one of each family of the channels that are not drawn, with its marks.
func (f *folding) hiddenKey(hidden []*vertex) Line {
	line, seen := Line{prose("Free channels that only one box uses are not drawn, such as ")}, map[string]bool{}
	for _, v := range hidden {
		if family := index.ReplaceAllString(v.channel, ""); !seen[family] && len(seen) < 3 {
			if seen[family] = true; len(seen) > 1 {
				line = append(line, prose(" and "))
			}
			line = append(line, f.math(v.channel))
			for _, fault := range f.faults(v.faults) {
				line = slices.Concat(line, Line{prose(" with ")}, fault)
			}
		}
	}
	return shorten(append(line, prose(".")))
}

func (f *folding) channel(name string) *vertex {
	if f.channels[name] == nil {
		f.channels[name] = &vertex{channel: name}
		f.vertices = append(f.vertices, f.channels[name])
	}
	return f.channels[name]
}

func (f *folding) component(c *cast.Component) *vertex {
	if f.components[c] == nil {
		f.components[c] = &vertex{component: c}
		f.vertices = append(f.vertices, f.components[c])
	}
	return f.components[c]
}

func (f *folding) add(p verify.Piece, owner *cast.Component) {
	if channel, fault := faultOf(p.Term); fault != 0 {
		if f.channel(channel).faults |= fault; owner.Kind == cast.Named {
			f.channel(channel).home = f.component(owner)
		}
		return
	}
	switch t := p.Term.(type) {
	case *model.Bridge:
		if owner.Kind == cast.Wire {
			if f.join(f.channel(t.Source.Text), f.channel(t.Target.Text), false); t.TwoWay {
				f.join(f.channel(t.Target.Text), f.channel(t.Source.Text), false)
			}
			return
		}
	case *model.Distributor:
		if owner.Kind == cast.Wire {
			for _, target := range members(t.Over()) {
				f.join(f.channel(t.Source.Text), f.channel(target), false)
			}
			return
		}
	case *model.Send:
		if f.channel(t.Channel.Text); owner.Kind == cast.Waiting || owner.Kind == cast.Wire || owner.Kind == cast.Fault {
			return
		}
	default:
	}
	v, uses := f.component(owner), f.uses.Of(p.Term)
	for _, o := range uses {
		switch o.Use {
		case cast.SentTo:
			f.join(v, f.channel(o.Name), false)
		case cast.ReceivedFrom:
			f.join(f.channel(o.Name), v, false)
		case cast.Held, cast.AsVariable:
		}
	}
	for _, o := range uses {
		if o.Use == cast.Held && f.isChannel[o.Name] && !f.joined[[2]*vertex{f.channel(o.Name), v}] {
			f.join(v, f.channel(o.Name), true)
		}
	}
}

func (f *folding) join(from, to *vertex, held bool) {
	if ends := [2]*vertex{from, to}; !f.joined[ends] && from != to {
		f.joined[ends] = true
		f.insert(&way{from: from, to: to, held: held})
	}
}

func (f *folding) insert(w *way) {
	f.ways, w.from.out, w.to.in = append(f.ways, w), append(w.from.out, w), append(w.to.in, w)
}

func live(ways []*way) []*way {
	return slices.DeleteFunc(slices.Clone(ways), func(w *way) bool { return w.gone })
}

func (v *vertex) remove() {
	v.gone = true
	for _, w := range slices.Concat(v.in, v.out) {
		w.gone = true
	}
}

// hide puts the channels that only one component uses inside it: all private ones,
// and the free ones if they are many. It returns the latter.
func (f *folding) hide() []*vertex {
	var free []*vertex
	for _, v := range f.vertices {
		users := map[*vertex]bool{}
		for _, w := range slices.Concat(v.in, v.out) {
			users[w.from], users[w.to] = true, true
		}
		delete(users, v)
		if v.component != nil || len(users) > 1 {
			continue
		}
		for user := range users {
			v.home = user
		}
		switch {
		case v.home == nil && f.private[v.channel]:
			v.remove()
		case v.home == nil || v.home.component == nil:
		case f.private[v.channel]:
			v.home.faults |= v.faults
			v.remove()
		default:
			free = append(free, v)
		}
	}
	if len(free) <= mostNamed {
		return nil
	}
	for _, v := range free {
		v.remove()
	}
	return free
}

// contract replaces each private channel that has one way in, or one way out, by arrows.
// One with several of each is a medium that they share, and stays.
func (f *folding) contract() {
	for _, v := range f.vertices {
		in, out := live(v.in), live(v.out)
		if v.gone || !f.private[v.channel] || min(len(in), len(out)) != 1 || slices.ContainsFunc(slices.Concat(in, out), func(w *way) bool { return w.held }) {
			continue
		}
		if v.remove(); len(in) == 1 {
			v.home = in[0].from
		} else {
			v.home = out[0].to
		}
		for _, first := range in {
			for _, second := range out {
				if first.from != second.to {
					f.insert(&way{from: first.from, to: second.to, through: slices.Concat(first.through, []*vertex{v}, second.through)})
				}
			}
		}
	}
	f.ways = live(f.ways)
}

// An arrow is all ways from one vertex to another.
type arrow struct {
	edge  int
	back  bool
	names []string
	marks marks
}

func (f *folding) sketch(packets []*model.Send, moving bool) *sketch {
	s := &sketch{Panel: Panel{Arrangement: layout.AsMesh}, used: markFolded}
	f.drawNodes(s)
	// A channel on just one way belongs to its arrow.
	onWays := map[*vertex][]*way{}
	for _, w := range f.ways {
		for _, v := range w.through {
			onWays[v] = append(onWays[v], w)
		}
	}
	arrows := f.drawArrows(s, onWays)
	type carrier struct{ node, edge, way int }
	values, channels := map[carrier][]string{}, map[carrier]string{}
	for _, p := range packets {
		v, at := f.channel(p.Channel.Text), carrier{-1, -1, 0}
		for range f.vertices {
			if v == nil || !v.gone || len(onWays[v]) == 1 {
				break
			}
			v = v.home
		}
		switch {
		case v == nil || v.component != nil && !moving:
			continue
		case !v.gone:
			at.node = v.node
		case len(onWays[v]) == 1:
			a := arrows[[2]*vertex{onWays[v][0].from, onWays[v][0].to}]
			if at.edge = a.edge; a.back {
				at.way = 1
			}
		default:
			continue
		}
		values[at], channels[at] = append(values[at], model.FormatExpr(p.Sent(), f.spelling())), p.Channel.Text
	}
	for at, held := range values {
		if s.used |= markPackets; at.node >= 0 {
			s.Nodes[at.node].Packets = f.tag(held)
		} else {
			s.Edges[at.edge].Packets[at.way] = Load{channels[at], f.tag(held)}
		}
	}
	return s
}

func (f *folding) drawNodes(s *sketch) {
	var indices, families []string
	for _, v := range f.vertices {
		if c := v.component; c != nil && c.Kind == cast.Named {
			if indices = append(indices, c.Index); !slices.Contains(families, c.Family) {
				families = append(families, c.Family)
			}
		}
	}
	// Where all calls are of one definition, a name such as Boston says enough.
	byIndex := len(families) == 1 && len(indices) > 4 && !slices.ContainsFunc(indices, func(i string) bool { return strings.Trim(i, "0123456789_()") == "" })
	if byIndex {
		s.remarks = append(s.remarks, Line{prose("Boxes are named by their indices.")})
	}
	places := f.bestMap(indices)
	for _, v := range f.vertices {
		if v.gone {
			continue
		}
		node, used := f.circle(f.Notation, v.channel)
		if c := v.component; c != nil {
			node, used = Node{Shape: Rounded, Channel: c.Name(), Label: f.name(c)}, 0
			if place, ok := places[c.Index]; ok {
				node.Place = &place
			}
			if byIndex && c.Kind == cast.Named {
				node.Label = []Line{{{Prose, Printable(c.Index)}}}
			}
		}
		node.Label = append(node.Label, f.faults(v.faults)...)
		v.node, s.Nodes, s.used = len(s.Nodes), append(s.Nodes, node), s.used|used|v.faults
	}
}

// name is the label of a component.
func (n Notation) name(c *cast.Component) []Line {
	if c.Kind == cast.Named {
		return fit(Line{{Prose, Printable(c.Name())}}, callWidth, callRows)
	}
	return fit(Line{n.math(n.respell(c.Name()))}, callWidth, callRows)
}

// bestMap returns the map that has most of the indices, if that is more than half.
func (f *folding) bestMap(indices []string) (best map[string]layout.Point) {
	most := len(indices) / 2
	for _, places := range f.Maps {
		found := slices.DeleteFunc(slices.Clone(indices), func(i string) bool { _, ok := places[i]; return !ok })
		if len(found) > most {
			best, most = places, len(found)
		}
	}
	return best
}

func (f *folding) drawArrows(s *sketch, onWays map[*vertex][]*way) map[[2]*vertex]*arrow {
	arrows, order := map[[2]*vertex]*arrow{}, []*way{}
	for _, w := range f.ways {
		ends := [2]*vertex{w.from, w.to}
		if arrows[ends] == nil {
			arrows[ends], order = &arrow{edge: -1}, append(order, w)
		}
		if len(w.through) == 0 {
			continue
		}
		// The channel that names a way is a faulty one, or else one that is on no other.
		best := slices.MaxFunc(w.through, func(a, b *vertex) int {
			return len(f.ways)*(int(min(a.faults, 1))-int(min(b.faults, 1))) + len(onWays[b]) - len(onWays[a])
		})
		arrows[ends].names = append(arrows[ends].names, best.channel)
		for _, v := range w.through {
			arrows[ends].marks |= v.faults
		}
	}
	named := len(slices.DeleteFunc(slices.Clone(order), func(w *way) bool { return len(w.through) == 0 })) <= mostNamed
	// A mark that each of very many arrows has is said once.
	if len(order) > mostMarked && !slices.ContainsFunc(order, func(w *way) bool {
		return arrows[[2]*vertex{w.from, w.to}].marks != arrows[[2]*vertex{order[0].from, order[0].to}].marks
	}) {
		for _, fault := range f.faults(arrows[[2]*vertex{order[0].from, order[0].to}].marks) {
			s.remarks = append(s.remarks, slices.Concat(Line{prose("Every arrow has ")}, fault, Line{prose(".")}))
		}
		for _, a := range arrows {
			s.used, a.marks = s.used|a.marks, 0
		}
	}
	for _, w := range order {
		a, edge := arrows[[2]*vertex{w.from, w.to}], Edge{From: w.from.node, To: w.to.node}
		if !named {
			a.names = nil
		}
		if opposite := arrows[[2]*vertex{w.to, w.from}]; opposite != nil && opposite.edge >= 0 && !w.held && s.Edges[opposite.edge].Stroke == Solid &&
			opposite.marks == a.marks && slices.Equal(opposite.names, a.names) {
			a.edge, a.back, s.Edges[opposite.edge].Tips = opposite.edge, true, AtBoth
			continue
		}
		var label Line
		if len(a.names) > 0 {
			label = Line{f.math(strings.Join(a.names, ", "))}
		}
		for _, fault := range f.faults(a.marks) {
			if label != nil {
				label = append(label, prose(" "))
			}
			label = append(label, fault...)
		}
		if s.used |= a.marks; label != nil {
			edge.Label = fit(label, callWidth, callRows)
		}
		if w.held {
			edge.Stroke, edge.Tips, s.used = Dotted, AtNeither, s.used|markHeld
		}
		a.edge, s.Edges = len(s.Edges), append(s.Edges, edge)
	}
	return arrows
}
