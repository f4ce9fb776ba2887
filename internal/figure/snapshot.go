package figure

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"thornx/internal/figure/cast"
	"thornx/internal/figure/story"
	"thornx/model"
	"thornx/verify"
)

// A snapshot of up to wholeSnapshot nodes, which holds a relaying network of 50
// stations, is drawn whole. A larger one is cut to snapshotExcerpt nodes.
const (
	wholeSnapshot   = 500
	snapshotExcerpt = 60
	// packetsWidth is the most characters that fit on the shoulder of a channel.
	packetsWidth = 20
	// crowded is the number of pieces from which on a network is better folded.
	crowded = 32
)

// A Snapshot is a process on its way.
type Snapshot struct {
	Heading   []Line
	Start, At *verify.State
	Cast      *cast.Cast
	// Touched has the channel of the last move, and the name of who made it.
	Touched []string
}

// Folding reports whether a snapshot has calls to fold, and whether it reads better so.
func (s Snapshot) Folding() (possible, advised bool) {
	pieces, _ := s.Start.Pieces()
	named := slices.DeleteFunc(slices.Clone(s.Cast.All), func(c *cast.Component) bool { return c.Kind != cast.Named })
	return len(named) > 0, len(named) > 1 && (len(pieces) > crowded || slices.ContainsFunc(pieces, cast.IsMachinery))
}

// Snapshots draws networks side by side, with their packets in place. As long as
// only packets move, the graphs stay the same.
func Snapshots(m *model.Model, snapshots []Snapshot, opts NetworkOptions) *Figure {
	f := &Figure{}
	var used marks
	var remarks []Line
	for _, s := range snapshots {
		c := compose(m, s.At)
		var n *sketch
		if opts.Fold {
			n = fold(c, s.Cast, compose(m, s.Start), opts)
		}
		if n == nil {
			n = c.withPackets(opts)
		}
		n.Heading = s.Heading
		for i, node := range n.Nodes {
			n.Nodes[i].Bold = node.Channel != "" && slices.Contains(s.Touched, node.Channel) && node.Shape != Box
		}
		if len(n.Nodes) > wholeSnapshot || len(n.Edges) > 3*wholeSnapshot {
			f.cut(&n.Panel, snapshotExcerpt, max(0, slices.IndexFunc(n.Nodes, func(n Node) bool { return n.Bold })))
		}
		n.orient()
		f.Panels, used, remarks = append(f.Panels, n.Panel), used|n.used|n.marks(), append(remarks, n.remarks...)
	}
	f.Caption = withRemarks(used.key(opts.Notation), remarks)
	return f
}

// withPackets draws a network with tags in place of its senders.
func (c *composition) withPackets(opts NetworkOptions) *sketch {
	packets := c.takePackets()
	// A receiver that has just moved must not change places with the others.
	slices.SortStableFunc(c.pieces, func(a, b verify.Piece) int { return a.Root - b.Root })
	n, values := newNetwork(c, opts), map[int][]string{}
	for _, p := range packets {
		node := n.channel(p.Channel.Text)
		values[node] = append(values[node], model.FormatExpr(p.Sent(), opts.spelling()))
		for _, name := range members(p.Sent()) {
			if c.private[name] {
				n.channel(name)
			}
		}
	}
	for node, held := range values {
		n.nodes[node].Packets, n.used = opts.tag(held), n.used|markPackets
	}
	return n.finish()
}

func (c *composition) takePackets() (packets []*model.Send) {
	c.pieces = slices.DeleteFunc(c.pieces, func(p verify.Piece) bool {
		send, ok := p.Term.(*model.Send)
		if ok {
			packets = append(packets, send)
		}
		return ok
	})
	return packets
}

// tag names packets by their values, or counts them if they are too many to name.
func (n Notation) tag(values []string) Line {
	counts := map[string]int{}
	for _, value := range values {
		counts[value]++
	}
	names := slices.SortedFunc(maps.Keys(counts), CompareNaturally)
	for i, value := range names {
		if value == story.Signal && !n.ASCII {
			names[i] = "•"
		}
		if counts[value] > 1 {
			names[i] += fmt.Sprint("×", counts[value])
		}
	}
	if text := strings.Join(names, ", "); length(text) <= packetsWidth {
		return Line{n.math(text)}
	}
	return Line{n.math(fmt.Sprint("×", len(values)))}
}
