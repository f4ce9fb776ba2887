package figure

import (
	"fmt"
	"slices"

	"thornx/internal/figure/layout"
)

// A Figure is one graph, or two side by side, with a caption.
type Figure struct {
	Panels []Panel
	// Legend says what numbered states stand for.
	Legend []Line
	// Caption holds sentences that explain the marks, and say what was cut or merged.
	Caption []Line
	// Notes are for the author and not for the reader, so they are never drawn.
	Notes []Note
	// Sideways makes edges run to the right rather than down.
	Sideways bool
}

// A Note tells the author what a figure leaves out.
type Note struct {
	Omission Omission
	Text     string
}

// An Omission is a kind of thing that a figure leaves out. By it, a caller can
// add to a note how its own users ask for more.
type Omission uint8

// The omissions.
const (
	WindowStates Omission = iota
	GraphStates
	NetworkNodes
	OtherSteps
	OtherItems
	RunSteps
	NoCalls
)

// A Panel is one graph under its heading.
type Panel struct {
	Heading []Line
	Nodes   []Node
	Edges   []Edge
	// Unfolded says that the edges which run back are not those that a
	// depth-first search from the first node finds.
	Unfolded    bool
	Arrangement layout.Arrangement
}

// A Node is a state, a channel, or a part of a network.
type Node struct {
	Shape Shape
	Label []Line
	// Cut says that some of the node's edges are left out.
	Cut bool
	// Bold picks out the states of a witness.
	Bold bool
	Fill Colour
	// Group is the innermost one around the node, or nil.
	Group *Group
	// Channel is the channel that a node of a network is, or receives on. For a
	// folded call it is the name of that.
	Channel string
	// Packets says what waits in a channel. It takes no room in the layout, so
	// that a network stands still while its packets move.
	Packets Line
	// Place is as in [layout.Node].
	Place *layout.Point
}

// A Group is a box around the parts of a call.
type Group struct {
	Label []Line
	Outer *Group
}

// A Shape is the outline of a node.
type Shape uint8

// The shapes. An Entry is invisible: its edge marks the start. A Plain node is text with no outline.
const (
	Rounded Shape = iota
	Circle
	DoubleCircle
	Box
	Junction
	Entry
	Ring
	Cross
	Plain
)

// A Colour is 0xRRGGBB. The zero Colour is none.
type Colour uint32

// String spells the colour as #RRGGBB.
func (c Colour) String() string { return fmt.Sprintf("#%06X", uint32(c)) }

// Colours only ever repeat what a letter or a stroke says, except for Grey.
const (
	Grey   Colour = 0xD4D4D4
	Accent Colour = 0xA01818
)

var tints = [...]Colour{0xDCE9F7, 0xFCE8C8, 0xDDF0D9, 0xF6DDE6, 0xE6E0F5, 0xFAF6C8, 0xD5F0EE, 0xEBE1D7}

// An Edge joins two nodes of a panel, given by their indices.
type Edge struct {
	From, To int
	Label    []Line
	Stroke   Stroke
	Tips     Tips
	// Bold picks out the moves of a witness.
	Bold bool
	// Back says that the edge runs against the flow of the figure. Reversing
	// these edges leaves no cycles but loops.
	Back bool
	// Packets says what is on its way towards To, and towards From.
	Packets [2]Load
}

// A Load is the packets in one of the channels that an edge stands for.
type Load struct {
	Channel string
	Text    Line
}

// A Stroke is the pattern of a line.
type Stroke uint8

// Silent moves are Dashed, what a process only may do is Dotted, and lifelines are Faint.
const (
	Solid Stroke = iota
	Dashed
	Dotted
	Faint
)

// Tips says which ends of an edge have an arrowhead.
type Tips uint8

// The usual edge has a tip at its target.
const (
	AtTarget Tips = iota
	AtBoth
	AtNeither
)

// Foot returns the text under the graphs: the legend, and the caption as one paragraph.
func (f *Figure) Foot() []Line {
	var paragraph Line
	for i, sentence := range f.Caption {
		if i > 0 {
			paragraph = join(paragraph, Line{prose(" ")})
		}
		paragraph = join(paragraph, sentence)
	}
	if paragraph == nil {
		return slices.Clone(f.Legend)
	}
	return append(slices.Clone(f.Legend), paragraph)
}

// Entitle puts text at the head of the first panel.
func (f *Figure) Entitle(text string) {
	f.Panels[0].Heading = append(Title(text), f.Panels[0].Heading...)
}

// IsLayered reports whether the figure leaves its layout to dot, or to the like of it.
func (f *Figure) IsLayered() bool {
	return !slices.ContainsFunc(f.Panels, func(p Panel) bool { return p.Arrangement != layout.InLayers })
}
