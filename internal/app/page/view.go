package page

import (
	"reflect"
	"slices"
	"strings"

	"thornx/internal/figure"
	"thornx/internal/figure/layout"
	"thornx/internal/figure/svggen"
	"thornx/model"
)

// A View shows the current position of a session.
type View struct {
	Session int        `json:"session"`
	Sides   []SideView `json:"sides"`
	// Prompt says what the user may do, or who has won if the game is Over.
	Prompt string `json:"prompt"`
	Over   bool   `json:"over"`
	// Events tells how each position of the line was reached. Current is the one on show.
	Events    []string `json:"events"`
	Current   int      `json:"current"`
	Caption   string   `json:"caption"`
	Filter    string   `json:"filter"`
	CanFinish bool     `json:"canFinish"`
	CanReplay bool     `json:"canReplay"`
	CanFold   bool     `json:"canFold"`
	Folded    bool     `json:"folded"`
}

// A SideView is a process, or one side of a claim.
type SideView struct {
	Heading string `json:"heading"`
	// Cut says how much of the network is drawn, unless all of it is.
	Cut string `json:"cut"`
	// Network is a picture in SVG, and Packets a group to lay over it.
	Network string `json:"network"`
	Packets string `json:"packets"`
	// Chart is the run so far, in SVG.
	Chart string `json:"chart"`
	// Touched has the channel of the last move, and who made it.
	Touched []string `json:"touched,omitempty"`
	// Inlets lists the channels on which the user may send.
	Inlets []Inlet `json:"inlets,omitempty"`
	Term   string  `json:"term"`
	Moves  []Move  `json:"moves,omitempty"`
	// Note says which moves are not listed.
	Note string `json:"note"`
}

// A Move is a transition that the user may choose, by its Index.
type Move struct {
	Index   int    `json:"index"`
	Action  string `json:"action"`
	Words   string `json:"words"`
	Channel string `json:"channel"`
	// Who is the component that moves, if it is a call.
	Who string `json:"who"`
}

// chartLength is the most steps in the chart of a view.
const chartLength = 14

func (s *session) view(filter string) (*View, error) {
	at := s.line[s.current]
	f := s.networks()
	v := &View{
		Session: s.id, Current: s.current, Filter: filter, Caption: caption(f, at),
		CanFinish: s.canFinish(at.play), CanReplay: s.canReplay(), Folded: s.drawing.Fold,
	}
	v.CanFold, _ = s.folding()
	for _, p := range s.line {
		v.Events = append(v.Events, p.event)
	}
	canMove := false
	for i, panel := range f.Panels {
		side := SideView{Heading: panel.Heading[0].String(), Term: excerpt(model.Format(at.sides[i].Term(), model.Unicode)), Touched: s.touched(i)}
		var chart strings.Builder
		err := svggen.Write(&chart, &figure.Figure{Panels: figure.Charts([]figure.Chart{s.chart(i)}, figure.Notation{}, chartLength).Panels}, nil)
		if side.Chart = chart.String(); err != nil {
			return nil, err
		}
		if len(panel.Heading) > 1 {
			side.Cut = panel.Heading[1].String()
		}
		if side.Network, side.Packets, err = s.draw(panel); err != nil {
			return nil, err
		}
		offers, cut := s.moves(at, i)
		side.Inlets, canMove = inlets(offers), canMove || len(offers) > 0
		side.Moves, side.Note = list(offers, cut, filter, isDrawn(f, filter))
		v.Sides = append(v.Sides, side)
	}
	v.Prompt, v.Over = s.prompt(at, canMove)
	return v, nil
}

// isDrawn reports whether a figure has a channel or a folded call of that name.
func isDrawn(f *figure.Figure, name string) bool {
	return name != "" && slices.ContainsFunc(f.Panels, func(p figure.Panel) bool {
		return slices.ContainsFunc(p.Nodes, func(n figure.Node) bool { return n.Channel == name }) ||
			slices.ContainsFunc(p.Edges, func(e figure.Edge) bool { return e.Packets[0].Channel == name || e.Packets[1].Channel == name })
	})
}

// draw leaves out of the network's picture all that a move may change.
func (s *session) draw(panel figure.Panel) (network, packets string, err error) {
	for i := range panel.Nodes {
		panel.Nodes[i].Bold = false
	}
	panel.Heading = nil
	var still, moving strings.Builder
	err = svggen.WriteLayers(&still, &moving, &figure.Figure{Panels: []figure.Panel{panel}}, s.layouts.place)
	return still.String(), moving.String(), err
}

// caption explains the marks, and names the instance that runs.
func caption(f *figure.Figure, at *position) string {
	var sentences []string
	for _, line := range slices.Concat(figure.Notation{}.InstanceKey(at.sides[0].Instance(), at.sides[0].Truths()), f.Caption) {
		sentences = append(sentences, line.String())
	}
	return strings.Join(sentences, " ")
}

// mostLayouts are kept in a session.
const mostLayouts = 8

// layouts remembers drawings, since a network rarely changes when a packet moves.
type layouts []placed

type placed struct {
	graph   *layout.Graph
	drawing *layout.Drawing
}

func (l *layouts) place(g *layout.Graph) (*layout.Drawing, error) {
	var found placed
	if i := slices.IndexFunc(*l, func(p placed) bool { return reflect.DeepEqual(p.graph, g) }); i >= 0 {
		found = (*l)[i]
		*l = slices.Delete(*l, i, i+1)
	} else {
		found = placed{g, layout.Arrange(g)}
	}
	*l = append((*l)[max(0, len(*l)+1-mostLayouts):], found)
	return found.drawing, nil
}
