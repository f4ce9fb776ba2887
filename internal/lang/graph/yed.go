package graph

import (
	"cmp"
	"strings"
)

// yEd and yEd Live put a drawing into the data of GraphML, each in elements of its own.

// yEdLabel returns the first label that has a text.
func yEdLabel(data *element) (text string) {
	data.find(func(e *element) bool {
		switch e.Name.Local {
		case "NodeLabel", "Label.Text":
			text = e.text
		case "Label":
			text = e.attribute("Text")
		}
		return text != ""
	})
	return text
}

// yEdPlace returns the middle of a node's box.
func yEdPlace(data *element) *Place {
	box := cmp.Or(data.named("Geometry"), data.named("RectD"))
	if box == nil {
		return nil
	}
	values := map[string]string{}
	for _, a := range box.Attr {
		values[strings.ToLower(a.Name.Local)] = a.Value
	}
	at, size := placeOf(values, false), placeAt(values["width"], values["height"])
	if at != nil && size != nil {
		at.X, at.Y = at.X+size.X/2, at.Y-size.Y/2
	}
	return at
}

// arrowheads says at which ends a link is drawn with one, if that is known. For
// the style of one arrow, atTarget says that it can be seen.
type arrowheads struct{ known, atSource, atTarget bool }

// share notes the styles of yEd Live, each of which refers only to earlier ones.
func (p *graphMLParser) share(styles *element) {
	if styles == nil {
		return
	}
	for _, style := range styles.children {
		if style.Name.Local == "Arrow" {
			p.shared[style.attribute("Key")] = arrowheads{atTarget: p.isDrawn(style.attribute("type"), style)}
		} else {
			p.shared[style.attribute("Key")] = p.arrowheads(style)
		}
	}
}

func (p *graphMLParser) arrowheads(data *element) arrowheads {
	if arrows := data.named("Arrows"); arrows != nil {
		return arrowheads{true, cmp.Or(arrows.attribute("source"), "none") != "none", arrows.attribute("target") != "none"}
	}
	style := data.find(func(e *element) bool { return strings.HasSuffix(e.Name.Local, "EdgeStyle") })
	if style == nil {
		return p.shared[data.named("GraphMLReference").attribute("ResourceKey")]
	}
	has := func(end string) bool {
		arrow := style.named(style.Name.Local + "." + end).named("Arrow")
		return p.isDrawn(cmp.Or(style.attribute(end), arrow.attribute("type")), arrow)
	}
	// A style that names no arrowhead leaves the link as the graph declares it.
	heads := arrowheads{atSource: has("sourceArrow"), atTarget: has("targetArrow")}
	heads.known = heads.atSource || heads.atTarget
	return heads
}

// isDrawn reports whether yEd Live shows an arrow, given by its type or a reference, or as an element.
func (p *graphMLParser) isDrawn(kind string, arrow *element) bool {
	if key, ok := strings.CutPrefix(kind, "{y:GraphMLReference "); ok {
		return p.shared[strings.TrimSuffix(key, "}")].atTarget
	}
	return (kind != "" || arrow != nil) && !strings.Contains(strings.ToLower(kind), "none")
}
