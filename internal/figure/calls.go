package figure

import (
	"maps"
	"slices"
	"strings"

	"thornx/model"
	"thornx/verify"
)

// Limits on the label of a call's frame.
const (
	callWidth = 24
	callRows  = 2
)

// A part is an operand of a composition, in the innermost call that has a frame.
type part struct {
	model.Term
	call *call
}

// A call is that of a definition. Nil stands for the whole term.
type call struct {
	*verify.Call
	outer *call
}

// holds reports whether inner is c or lies within it.
func (c *call) holds(inner *call) bool {
	for inner != c && inner != nil {
		inner = inner.outer
	}
	return inner == c
}

// framed puts pieces in the calls that are to have frames.
func framed(pieces []verify.Piece, opts NetworkOptions) []part {
	// calls has each before those within it.
	var calls []*verify.Call
	size, within := map[*verify.Call]int{}, map[*verify.Call]int{}
	var meet func(*verify.Call)
	meet = func(k *verify.Call) {
		if _, known := size[k]; !known && k != nil {
			meet(k.Outer)
			size[k], calls = 0, append(calls, k)
		}
	}
	for _, p := range pieces {
		meet(p.Call)
		size[p.Call]++
	}
	for _, k := range slices.Backward(calls) {
		size[k.Outer] += size[k]
		within[k.Outer] += within[k] + 1
	}
	kept := map[*verify.Call]*call{}
	for _, k := range calls {
		// Most of the network, beside several other calls, is the wiring between
		// those. To pull it into one frame would tear the picture apart.
		isWiring := 2*size[k] > len(pieces) && within[k.Outer]-within[k] > 2
		if kept[k] = kept[k.Outer]; slices.Contains(opts.Boxed, k.Name) || (opts.Boxes && opts.Boxed == nil && !isWiring) {
			kept[k] = &call{k, kept[k.Outer]}
		}
	}
	parts := make([]part, len(pieces))
	for i, p := range pieces {
		parts[i] = part{p.Term, kept[p.Call]}
	}
	return parts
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
		head := strings.Join(append([]string{c.Name}, c.Args...), " ")
		n.groups[c] = &Group{Label: fit(Line{n.math(head)}, callWidth, callRows), Outer: n.group(c.outer)}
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
func (c *composition) homes(parts []part) map[string]home {
	used, marked := map[string]home{}, map[string]home{}
	for _, p := range parts {
		homes := used
		if _, fault := faultOf(p.Term); fault != 0 {
			homes = marked
		}
		for _, o := range c.uses.Of(p.Term) {
			h := homes[o.Name]
			if !h.shared && h.call.holds(p.call) {
				h.call = p.call
			}
			for !p.call.holds(h.call) && !h.call.holds(p.call) {
				h = home{h.call.outer, true}
			}
			homes[o.Name] = h
		}
	}
	maps.Copy(marked, used)
	return marked
}
