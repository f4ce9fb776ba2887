package figure

import (
	"maps"
	"slices"

	"thornx/internal/term"
)

// Limits on the label of a call's frame.
const (
	callWidth = 24
	callRows  = 2
)

// holds reports whether inner is c or lies within it.
func (c *call) holds(inner *call) bool {
	for inner != c && inner != nil {
		inner = inner.outer
	}
	return inner == c
}

// keepCalls forgets the calls that are to have no frame.
func (c *composition) keepCalls(opts NetworkOptions) {
	parts, within := map[*call]int{}, map[*call]int{}
	for _, p := range c.parts {
		parts[p.call]++
	}
	for _, k := range slices.Backward(c.calls) {
		parts[k.outer] += parts[k]
		within[k.outer] += within[k] + 1
	}
	kept := map[*call]*call{}
	for _, k := range c.calls {
		// Most of the network, beside several other calls, is the wiring between
		// those. To pull it into one frame would tear the picture apart.
		isWiring := 2*parts[k] > len(c.parts) && within[k.outer]-within[k] > 2
		k.outer = kept[k.outer]
		if kept[k] = k.outer; slices.Contains(opts.Boxed, k.Definition.Name) || (opts.Boxes && opts.Boxed == nil && !isWiring) {
			kept[k] = k
		}
	}
	for i, p := range c.parts {
		c.parts[i].call = kept[p.call]
	}
}

// dropFramesOfAll takes away the frames around the whole panel, whose heading says as much.
func (p *Panel) dropFramesOfAll() {
	held := map[*Group]int{}
	for _, n := range p.Nodes {
		for g := n.Group; g != nil; g = g.Outer {
			held[g]++
		}
	}
	for i := range p.Nodes {
		for g := &p.Nodes[i].Group; *g != nil; g = &(*g).Outer {
			if held[*g] == len(p.Nodes) {
				*g = nil
				break
			}
		}
	}
}

// group returns the frame of a call.
func (n *network) group(c *call) *Group {
	if _, known := n.groups[c]; !known && c != nil {
		head := *c.Term
		head.Parts = nil
		n.groups[c] = &Group{Label: fit(Line{n.term(n.Syntax(&head))}, callWidth, callRows), Outer: n.group(c.outer)}
	}
	return n.groups[c]
}

// A home is the call in whose frame a channel stands.
type home struct {
	call *call
	// shared says that the channel joins two calls within that one.
	shared bool
}

// homes puts each channel in the innermost call that uses it, or between the
// calls that share it. Losers and duplicators are mere marks on a channel, so
// they count only where nothing else uses it.
func homes(parts []part) map[*term.Name]home {
	used, marked := map[*term.Name]home{}, map[*term.Name]home{}
	for _, p := range parts {
		homes := used
		if slices.Contains([]term.Op{term.Loser, term.Duplicator, term.Duploser}, p.Op) {
			homes = marked
		}
		walkUses(p.Term, func(name *term.Name, _ use) {
			h := homes[name]
			if !h.shared && h.call.holds(p.call) {
				h.call = p.call
			}
			for !p.call.holds(h.call) && !h.call.holds(p.call) {
				h = home{h.call.outer, true}
			}
			homes[name] = h
		})
	}
	maps.Copy(marked, used)
	return marked
}
