// Package cast divides a process into the components that a person would name:
// the nodes of a folded network, and those who act in a run.
package cast

import (
	"slices"

	"thornx/model"
	"thornx/verify"
)

// A Component is some pieces of a first state, with all that descends from them.
type Component struct {
	Kind Kind
	// Family is the name of a definition, and Index tells its calls apart if there
	// are several. A piece on its own has the head of its term for a family.
	Family, Index string
	// Within, for a piece on its own, is its call if that is mere wiring or has only faults, or else nil.
	Within *Component
	// Order is the place of the component in the term.
	Order int
}

// A Kind says what a component consists of.
type Kind uint8

const (
	// Named components are calls, or the pieces of a call that have one index.
	Named Kind = iota
	// Lone components are one receiver, or one choice.
	Lone
	// Wire components are one bridge or distributor.
	Wire
	// Fault components are one loser, duplicator or duploser.
	Fault
	// Waiting components are one packet.
	Waiting
)

// Name returns a name such as "diner 0".
func (c *Component) Name() string {
	if c.Index == "" {
		return c.Family
	}
	return c.Family + " " + c.Index
}

// A Cast holds the components of a process.
type Cast struct {
	// All lists those of the first state, in order.
	All    []*Component
	byRoot map[int]*Component
}

// Of returns the component to which a piece belongs.
func (c *Cast) Of(p verify.Piece) *Component {
	if c.byRoot[p.Root] == nil {
		c.byRoot[p.Root] = &Component{Kind: kind(p), Family: head(p), Order: p.Root}
	}
	return c.byRoot[p.Root]
}

func kind(p verify.Piece) Kind {
	if p.Role != verify.Written {
		return Lone
	}
	switch p.Term.(type) {
	case *model.Send:
		return Waiting
	case *model.Bridge, *model.Distributor:
		return Wire
	case *model.Loser, *model.Duplicator, *model.Duploser:
		return Fault
	default:
		return Lone
	}
}

// New divides the pieces of a first state. The components are the outermost calls,
// apart from those that only put others together or wire them up. Given the names
// of some definitions, they are the outermost calls of those instead.
func New(pieces []verify.Piece, private []string, only ...string) *Cast {
	c, root := &Cast{byRoot: map[int]*Component{}}, newTree(pieces)
	var calls, opened []*call
	if len(only) > 0 {
		calls = root.outermost(only)
	} else {
		calls, opened = root.divide()
	}
	name(calls)
	name(opened)
	for _, k := range calls {
		k.each(func(p verify.Piece) { c.byRoot[p.Root] = k.component })
	}
	for _, k := range opened {
		if !k.isWiring {
			c.groupByIndex(k, private)
		}
		for _, p := range k.pieces {
			if own := c.Of(p); own.Kind != Named && (k.isWiring || k.actors == 0) {
				own.Within = k.component
			}
		}
	}
	var lone []*Component
	for i, p := range pieces {
		if i > 0 && p.Role == verify.Choosing && pieces[i-1].Role == verify.Choosing && channel(p) == channel(pieces[i-1]) {
			c.byRoot[p.Root] = c.Of(pieces[i-1])
		} else if own := c.Of(p); own.Kind == Lone || own.Kind == Wire {
			lone = append(lone, own)
		}
	}
	number(lone)
	listed := map[*Component]bool{}
	for _, p := range pieces {
		if own := c.Of(p); !listed[own] && !IsMachinery(p) {
			listed[own], c.All = true, append(c.All, own)
		}
	}
	return c
}

// channel returns the one on which a piece sends or receives first.
func channel(p verify.Piece) string {
	if used := model.Expressions(p.Term); len(used) > 0 {
		return model.FormatExpr(used[0], model.Unicode)
	}
	return ""
}

// groupByIndex makes components of a call's pieces that serve free channels with the same
// index, as those of ∏ i ← …. (s{i} → air ∥ air → r{i}) do.
func (c *Cast) groupByIndex(k *call, private []string) {
	isPrivate := map[string]bool{}
	for _, name := range private {
		isPrivate[name] = true
	}
	groups, useful := map[string][]verify.Piece{}, false
	for _, p := range k.pieces {
		var indices []string
		for _, o := range new(Uses).Of(p.Term) {
			if i := index(o.Name); i != "" && !isPrivate[o.Name] && o.Use != Held {
				indices = append(indices, i)
			}
		}
		if indices = slices.Compact(indices); len(indices) == 1 && (kind(p) == Wire || kind(p) == Lone) {
			groups[indices[0]] = append(groups[indices[0]], p)
			useful = useful || len(groups[indices[0]]) > 1
		}
	}
	if !useful || len(groups) < 2 {
		return
	}
	for i, group := range groups {
		own := &Component{Family: k.component.Name(), Index: i, Order: group[0].Root}
		for _, p := range group {
			c.byRoot[p.Root] = own
		}
	}
}

// A call is a node of the tree of calls. The root has no Call.
type call struct {
	*verify.Call
	inner  []*call
	pieces []verify.Piece
	// actors counts the pieces at any depth that are no packets or faults, and wires some of those.
	actors, wires int
	isWiring      bool
	component     *Component
}

func newTree(pieces []verify.Piece) *call {
	calls := map[*verify.Call]*call{nil: {}}
	var find func(*verify.Call, int) *call
	find = func(c *verify.Call, order int) *call {
		if calls[c] == nil {
			outer := find(c.Outer, order)
			calls[c] = &call{Call: c, component: &Component{Family: c.Name, Order: order}}
			outer.inner = append(outer.inner, calls[c])
		}
		return calls[c]
	}
	for _, p := range pieces {
		if !IsMachinery(p) {
			k := find(p.Call, p.Root)
			k.pieces = append(k.pieces, p)
		}
	}
	calls[nil].count()
	return calls[nil]
}

// IsMachinery reports whether p is the receiver that runs the calls of a recursive definition.
func IsMachinery(p verify.Piece) bool {
	_, isCall := p.Term.(*model.Call)
	return !isCall && p.Role == verify.Recurring
}

func (k *call) count() {
	for _, p := range k.pieces {
		switch kind(p) {
		case Wire:
			k.actors, k.wires = k.actors+1, k.wires+1
		case Named, Lone:
			k.actors++
		case Fault, Waiting:
		}
	}
	for _, inner := range k.inner {
		inner.count()
		k.actors, k.wires = k.actors+inner.actors, k.wires+inner.wires
	}
}

func (k *call) each(visit func(verify.Piece)) {
	for _, p := range k.pieces {
		visit(p)
	}
	for _, inner := range k.inner {
		inner.each(visit)
	}
}

func (k *call) outermost(names []string) (calls []*call) {
	for _, inner := range k.inner {
		if slices.Contains(names, inner.Name) {
			calls = append(calls, inner)
		} else {
			calls = append(calls, inner.outermost(names)...)
		}
	}
	return calls
}

// divide returns the calls within the root k that are components, and those that are opened.
func (k *call) divide() (calls, opened []*call) {
	for level := k.inner; len(level) > 0; {
		alike := map[string]int{}
		for _, c := range level {
			alike[family(c.Name)]++
		}
		repeated := slices.ContainsFunc(level, func(c *call) bool { return alike[family(c.Name)] > 1 && c.actors > 0 })
		var next []*call
		for _, c := range level {
			single := alike[family(c.Name)] == 1
			// Wiring is there for several calls of one definition, and has a wire for each at least.
			c.isWiring = single && repeated && c.wires == c.actors && c.wires >= len(level)-1
			isWhole := c.actors == k.actors && (c.actors > 1 || c.wires > 0 || len(c.inner) > 0) && !slices.ContainsFunc(c.pieces, isPart)
			isSystem := single && len(c.inner) > 1 && 2*c.actors > k.actors
			if c.actors == 0 || c.isWiring || isWhole || isSystem {
				opened, next = append(opened, c), append(next, c.inner...)
			} else {
				calls = append(calls, c)
			}
		}
		level = next
	}
	return calls, opened
}

// isPart reports whether p is only a part of what was written.
func isPart(p verify.Piece) bool { return p.Role != verify.Written && !IsMachinery(p) }
