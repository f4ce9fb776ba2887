package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/figure/cast"
	"thornx/internal/figure/layout"
	"thornx/internal/figure/story"
	"thornx/verify"
)

// Unless the user says otherwise, a chart is cut to so many steps, and further if its lifelines are too many.
const (
	chartSteps     = 24
	chartLifelines = 7
	packetWidth    = 32
)

// LongestChart is the most steps that may be asked for.
const LongestChart = 1000

// A Chart is a run to be drawn as a message sequence chart.
type Chart struct {
	Heading []Line
	Run     *story.Run
	// Refused, unless nil, is an action that the process cannot do at the end.
	Refused *verify.Action
	// Waits are noted under their lifelines.
	Waits []story.Wait
	// Climax, unless nil, is drawn in bold.
	Climax *story.Step
}

// Charts draws runs side by side. Length is the most steps of each, or 0 for what fits a page.
func Charts(charts []Chart, notation Notation, length int) *Figure {
	f, used := &Figure{}, markLifeline
	for _, c := range charts {
		d := &charter{Chart: c, Notation: notation, origins: map[*story.Packet]origin{}}
		_, d.private = c.Run.At.Pieces()
		d.listeners = c.Run.Waits()
		d.choose(length)
		d.draw()
		if d.omitted > 0 {
			f.Notes = append(f.Notes, Note{RunSteps, fmt.Sprintf("the run is cut to %d of %s", len(d.steps), english.Count(len(d.steps)+d.omitted, "step"))})
		}
		f.Panels, used = append(f.Panels, d.panel), used|d.used
	}
	f.Caption = used.key(notation)
	return f
}

// A charter draws one chart. Its places are in columns and rows.
type charter struct {
	Chart
	Notation
	// steps are those drawn. So many others are omitted before steps[cut].
	steps        []*story.Step
	cut, omitted int
	// lifelines starts with nil, for the observer.
	lifelines []*cast.Component
	hasCalls  bool
	// listeners and private, from the end of the run, tell where a packet was bound.
	listeners []story.Wait
	private   []string

	panel   Panel
	used    marks
	row     float64
	origins map[*story.Packet]origin
}

// An origin is where the arrow of a packet starts.
type origin struct {
	node   int
	label  []Line
	stroke Stroke
}

// acts reports whether a component has a lifeline. Losers, duplicators and the wires
// between calls have none: they are what happens to a packet on its way.
func (d *charter) acts(c *cast.Component) bool {
	return c == nil || c.Kind == cast.Named || c.Kind == cast.Lone || c.Kind == cast.Wire && !d.hasCalls
}

// choose picks the steps and lifelines to draw. A long run keeps its start and more of its end.
func (d *charter) choose(length int) {
	d.hasCalls = slices.ContainsFunc(d.Run.Cast.All, func(c *cast.Component) bool { return c.Kind == cast.Named && c.Index != "" })
	all := slices.DeleteFunc(slices.Clone(d.Run.Steps), (*story.Step).IsIdle)
	for kept := min(len(all), cmp.Or(length, chartSteps)); ; kept-- {
		d.cut, d.omitted = kept*2/5, len(all)-kept
		d.steps, d.lifelines = slices.Concat(all[:d.cut], all[d.cut+d.omitted:]), nil
		for _, s := range d.steps {
			if s.Who != nil && d.acts(s.Who) && !slices.Contains(d.lifelines, s.Who) {
				d.lifelines = append(d.lifelines, s.Who)
			}
		}
		if length > 0 || len(d.lifelines) <= chartLifelines {
			break
		}
	}
	// Those who do nothing are part of the story too, as long as there is room.
	idle := slices.DeleteFunc(slices.Clone(d.Run.Cast.All), func(c *cast.Component) bool {
		return !d.acts(c) || d.Run.Forwarders[c] || slices.Contains(d.lifelines, c)
	})
	d.panel = Panel{Heading: d.Heading, Arrangement: layout.AsChart}
	if len(idle)+len(d.lifelines) <= chartLifelines {
		d.lifelines = append(d.lifelines, idle...)
	} else if len(idle) > 0 {
		d.panel.Heading = append(slices.Clip(d.Heading), Line{prose("(%s not drawn)", english.Count(len(idle), "more component"))})
	}
	slices.SortFunc(d.lifelines, func(a, b *cast.Component) int { return a.Order - b.Order })
	d.lifelines = slices.Insert(d.lifelines, 0, nil)
}

func (d *charter) node(n Node, column, row float64) int {
	n.Place = &layout.Point{X: column, Y: row}
	d.panel.Nodes = append(d.panel.Nodes, n)
	return len(d.panel.Nodes) - 1
}

func (d *charter) point(column, row float64) int { return d.node(Node{Shape: Entry}, column, row) }

func (d *charter) column(c *cast.Component) float64 { return float64(slices.Index(d.lifelines, c)) }

func (d *charter) draw() {
	tops := make([]int, len(d.lifelines))
	for i, c := range d.lifelines {
		head := Node{Shape: Box, Label: []Line{{prose("observer")}}, Fill: Grey}
		if c != nil {
			head = Node{Shape: Box, Label: d.name(c)}
		}
		tops[i], d.row = d.node(head, float64(i), 0), max(d.row, 0.4*float64(len(head.Label)))
	}
	// Lifelines come first, so that they lie under the arrows.
	extend := func(stroke Stroke, end func(i int) int) {
		var lines []Edge
		for i, top := range tops {
			tops[i] = end(i)
			lines = append(lines, Edge{From: top, To: tops[i], Stroke: stroke, Tips: AtNeither})
		}
		d.panel.Edges = append(lines, d.panel.Edges...)
	}
	d.row += 0.2
	for i, s := range d.steps {
		if i == d.cut && d.omitted > 0 {
			extend(Faint, func(i int) int { return d.point(float64(i), d.row+0.6) })
			d.gap()
			for i := range tops {
				tops[i] = d.point(float64(i), d.row)
			}
		}
		d.step(s, i)
	}
	extend(Faint, d.foot)
}

// gap marks where steps are left out.
func (d *charter) gap() {
	last := float64(len(d.lifelines) - 1)
	for _, row := range []float64{d.row + 0.6, d.row + 2} {
		d.panel.Edges = append(d.panel.Edges, Edge{From: d.point(-0.15, row), To: d.point(last+0.15, row), Stroke: Dashed, Tips: AtNeither})
	}
	d.node(Node{Shape: Plain, Label: []Line{{prose("%s left out", english.Count(d.omitted, "step"))}}}, math.Floor(last/2)+0.5, d.row+1.3)
	d.row += 2
}

// foot ends a lifeline, with what is left to say of it.
func (d *charter) foot(i int) int {
	var note []Line
	if i == 0 && d.Refused != nil {
		note = []Line{{prose("no way to do")}, {d.action(*d.Refused)}}
	} else if k := slices.IndexFunc(d.Waits, func(w story.Wait) bool { return w.Who == d.lifelines[i] }); k >= 0 {
		note = append([]Line{{prose("waits on")}}, fit(Line{d.math(strings.Join(d.Waits[k].Channels, ", "))}, 16, 1)...)
	}
	if note == nil {
		return d.point(float64(i), d.row+0.8)
	}
	return d.node(Node{Shape: Rounded, Label: note, Bold: true}, float64(i), d.row+1.7)
}

func (d *charter) label(p *story.Packet) []Line {
	if p.Value == story.Signal {
		return []Line{{d.math(p.Channel)}}
	}
	sign := " ◁ "
	if p.Input {
		sign = " ▷ "
	}
	return []Line{{d.math(d.respell(english.Excerpt(p.Channel+sign+p.Value, packetWidth, "…")))}}
}

// reach is how far into the gap between two lifelines an arrow goes that ends at neither.
const reach = 0.75

// towards returns a column between the given one and the next lifeline on the way of a packet.
func (d *charter) towards(p *story.Packet, from float64) float64 {
	to, ok := d.destination(p)
	for _, s := range d.steps {
		if !ok && s.Took != nil && s.Took.Channel == p.Channel {
			to, ok = d.destination(s.Took)
		}
	}
	if i := slices.IndexFunc(d.listeners, func(w story.Wait) bool { return slices.Contains(w.Channels, p.Channel) && d.column(w.Who) > 0 }); !ok && i >= 0 {
		to, ok = d.column(d.listeners[i].Who), true
	}
	next := math.Floor(from) + 1
	if from > 0 && (ok && to < from || !ok && !slices.Contains(d.private, p.Channel) || from == float64(len(d.lifelines)-1) && from > 1) {
		next = math.Ceil(from) - 1
	}
	if from == math.Floor(from) {
		return from + reach*(next-from)
	}
	return from + (next-from)/4
}

// destination returns the first lifeline that a packet or a copy of it reaches.
func (d *charter) destination(p *story.Packet) (column float64, ok bool) {
	if p.To == nil {
		return 0, false
	}
	if d.acts(p.To.Who) {
		return d.column(p.To.Who), slices.Contains(d.lifelines, p.To.Who)
	}
	for _, next := range p.To.Sent {
		if column, ok = d.destination(next); ok {
			break
		}
	}
	return column, ok
}

// source returns the origin of the packet that a step takes, and makes one if nobody in the chart has sent it.
func (d *charter) source(s *story.Step) origin {
	p := s.Took
	if o, ok := d.origins[p]; ok {
		return o
	}
	d.row++
	o, column := origin{label: d.label(p)}, 1.0
	if to, ok := d.destination(p); ok {
		column = to
	}
	switch column = math.Abs(column - reach); {
	case p.Input:
		o.node = d.point(0, d.row)
	case p.From == nil:
		o.node, d.used = d.node(Node{Shape: Junction}, column, d.row), d.used|markFound
	default:
		o.node, o.stroke, d.used = d.point(column, d.row), Dotted, d.used|markElided
	}
	return o
}

// arrive draws the arrow from an origin to a node. It is level if nothing has happened in between.
func (d *charter) arrive(o origin, end Node, column float64, tips Tips, bold bool) int {
	if from := d.panel.Nodes[o.node]; from.Place.Y != d.row || from.Place.X == column || from.Shape == Junction && o.label == nil {
		d.row += 0.7
		if from.Place.X == column {
			d.row = max(d.row, from.Place.Y+1)
		}
	}
	node := d.node(end, column, d.row)
	d.panel.Edges = append(d.panel.Edges, Edge{From: o.node, To: node, Label: o.label, Stroke: o.stroke, Tips: tips, Bold: bold})
	return node
}

func (d *charter) step(s *story.Step, index int) {
	if !d.acts(s.Who) {
		d.onTheWay(s)
		return
	}
	column := d.column(s.Who)
	if s.Took != nil {
		d.arrive(d.source(s), Node{Shape: Entry}, column, AtTarget, s == d.Climax)
	}
	if s.Loses() {
		d.row += 0.6
		d.node(Node{Shape: Cross}, column, d.row)
		d.used |= markLost
	}
	// The packet that is taken next goes last, so that its arrow is level, unless it would seem to overtake its twin.
	sent := slices.Clone(s.Sent)
	if i := slices.IndexFunc(sent, func(p *story.Packet) bool { return index+1 < len(d.steps) && p.To == d.steps[index+1] }); i >= 0 &&
		!slices.ContainsFunc(sent[i+1:], func(p *story.Packet) bool { return p.Channel == sent[i].Channel && p.To != nil }) {
		sent = append(slices.Delete(sent, i, i+1), s.Sent[i])
	}
	for _, p := range sent {
		d.row++
		d.depart(p, origin{node: d.point(column, d.row), label: d.label(p)})
	}
}

// onTheWay draws a step of a component that has no lifeline.
func (d *charter) onTheWay(s *story.Step) {
	o := d.source(s)
	if len(s.Sent) == 1 {
		d.depart(s.Sent[0], o)
		return
	}
	column := d.towards(s.Took, d.panel.Nodes[o.node].Place.X)
	if len(s.Sent) == 0 {
		d.arrive(o, Node{Shape: Cross}, column, AtNeither, false)
		d.used |= markLost
		return
	}
	fork := d.arrive(o, Node{Shape: Junction}, column, AtNeither, false)
	d.used |= markFork
	for _, p := range s.Sent {
		d.depart(p, origin{node: fork})
	}
}

// depart notes the origin of a packet, and ends its arrow at once if no step in the chart takes it.
func (d *charter) depart(p *story.Packet, o origin) {
	if d.origins[p] = o; slices.Contains(d.steps, p.To) {
		return
	}
	end, tips, used := Node{Shape: Ring}, AtNeither, markUnread
	if p.To != nil {
		end, tips, used, o.stroke = Node{Shape: Entry}, AtTarget, markElided, Dotted
	}
	d.arrive(o, end, d.towards(p, d.panel.Nodes[o.node].Place.X), tips, false)
	d.used |= used
}
