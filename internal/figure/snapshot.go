package figure

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"thornx/internal/term"
	"thornx/model"
)

// A snapshot of up to wholeSnapshot nodes, which holds a relaying network of 50
// stations, is drawn whole. A larger one is cut to snapshotExcerpt nodes.
const (
	wholeSnapshot   = 500
	snapshotExcerpt = 60
	// packetsWidth is the most characters that fit on the shoulder of a channel.
	packetsWidth = 12
)

// A Snapshot is a process on its way.
type Snapshot struct {
	Heading []Line
	// Term has no calls and no variables.
	Term model.Term
	// Touched is the channel on which the last move took place, if any.
	Touched string
}

// Snapshots draws networks side by side, with their packets in place. As long as
// only packets move, the graphs stay the same.
func Snapshots(snapshots []Snapshot, notation Notation) (*Figure, error) {
	f := &Figure{}
	var used marks
	for _, s := range snapshots {
		m := &model.Model{}
		sorts, err := m.Sorts(s.Term)
		if err != nil {
			return nil, err
		}
		c, err := decompose(m, s.Term, sorts.Free)
		if err != nil {
			return nil, err
		}
		packets := slices.DeleteFunc(slices.Clone(c.parts), func(p part) bool { return p.Op != term.Send })
		c.parts = slices.DeleteFunc(c.parts, func(p part) bool { return p.Op == term.Send })
		n := newNetwork(c, sorts, notation)
		n.place(packets)
		panel := n.finish()
		panel.Heading = s.Heading
		for i, node := range panel.Nodes {
			panel.Nodes[i].Bold = s.Touched != "" && node.Channel == s.Touched && node.Shape != Box
		}
		if len(panel.Nodes) > wholeSnapshot || len(panel.Edges) > 3*wholeSnapshot {
			f.cut(&panel, snapshotExcerpt, max(0, slices.IndexFunc(panel.Nodes, func(n Node) bool { return n.Bold })))
		}
		panel.orient()
		f.Panels = append(f.Panels, panel)
		used |= n.used | panel.marks()
	}
	f.Caption = used.key(notation)
	return f, nil
}

// place puts packets on their channels: by value, or as a count if they are too many to name.
func (n *network) place(packets []part) {
	counts := map[int]map[string]int{}
	for _, p := range packets {
		node := n.channel(p.A)
		if counts[node] == nil {
			counts[node] = map[string]int{}
		}
		counts[node][n.Name(p.B).Text]++
		if n.private[p.B] {
			n.channel(p.B)
		}
	}
	for node, values := range counts {
		var names []string
		total := 0
		for _, value := range slices.SortedFunc(maps.Keys(values), CompareNaturally) {
			if total += values[value]; values[value] > 1 {
				value += fmt.Sprint("×", values[value])
			}
			names = append(names, value)
		}
		text := strings.Join(names, ", ")
		if length(text) > packetsWidth {
			text = fmt.Sprint("×", total)
		}
		n.nodes[node].Packets = Line{n.math(text)}
		n.used |= markPackets
	}
}
