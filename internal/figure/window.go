package figure

import (
	"slices"
	"strings"

	"thornx/internal/figure/cast"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

const cutKey = "dashed states have moves that are not drawn."

// Widths of the terms in states, in characters.
const (
	pendingWidth = 22
	termWidth    = 32
)

// Labels says what stands in a state.
type Labels uint8

// Pending shows what changes, with the rest in the heading. Numbers has that
// in a legend.
const (
	Pending Labels = iota
	Terms
	Numbers
)

// A View is a window with its heading.
type View struct {
	*verify.Window
	Heading []Line
}

// WindowOptions say how to draw windows.
type WindowOptions struct {
	Notation
	Labels Labels
	// Related marks alike the states of two windows that share a class.
	Related bool
}

// Window draws one window, with no title.
func Window(w *verify.Window, n Notation) *Figure {
	return Windows([]View{{Window: w}}, WindowOptions{Notation: n})
}

// Windows draws windows side by side.
func Windows(views []View, opts WindowOptions) *Figure {
	f := &Figure{}
	var tags map[int]int
	if opts.Related {
		tags = sharedClasses(views[0].Window, views[1].Window)
	}
	var fresh []string
	var truths []verify.Truth
	numbered, holes := 0, false
	for _, v := range views {
		heading, hasHole := opts.heading(v)
		holes = holes || hasHole
		panel := Panel{Heading: heading}
		for _, s := range v.States {
			node := Node{Cut: s.Cut}
			label, width := Line{opts.term(s.Pending)}, pendingWidth
			switch opts.Labels {
			case Pending:
				if length(label.String()) > longestState {
					label, width = Line{opts.term(cast.Outline(s.Pending))}, 2*pendingWidth
				}
			case Terms:
				label, width = Line{opts.term(s.Term)}, termWidth
			case Numbers:
				f.Legend = append(f.Legend, shorten(append(Line{prose("%d:  ", numbered)}, label...)))
				node.Shape, label = Circle, number(numbered)[0]
				numbered++
			}
			node.Label = fit(label, width, stateRows)
			if tag, ok := tags[s.Class]; ok {
				node.Shape, node.Fill = Rounded, tints[tag%len(tints)]
				node.Label[0] = append(Line{{Tag, letters(tag)}}, node.Label[0]...)
			}
			panel.Nodes = append(panel.Nodes, node)
		}
		moves, loops := withoutCommonLoops(v.Window)
		if len(loops) > 0 {
			panel.Heading = append(panel.Heading, opts.loops(v.Window, loops))
		}
		fresh, truths = append(fresh, v.Fresh...), append(truths, v.Truths...)
		panel.connect(moves, v.Path, func(l lts.Label) Span { return opts.action(v.Actions[l]) })
		f.Panels = append(f.Panels, panel)
	}
	if holes {
		f.Caption = append(f.Caption, Line{prose("Each state's term takes the place of "), opts.hole(), prose(".")})
	}
	if len(fresh) > 0 {
		f.Caption = append(f.Caption, Line{
			prose("A channel such as "), opts.math(slices.Min(fresh)), prose(" is a new one wherever the state that moves does not hold it."),
		})
	}
	f.Caption = append(f.Caption, opts.InstanceKey(views[0].Instance, truths)...)
	if slices.ContainsFunc(f.Panels, func(p Panel) bool { return p.isCut() }) {
		f.Caption = append(f.Caption, Line{prose("The LTS is cut: %s", cutKey)})
		f.Notes = append(f.Notes, Note{WindowStates, "the figure is cut"})
	}
	return f
}

// longestState is the most characters in the label of a state whose receivers are all spelt out.
const longestState = 100

// fewestCommonLoops is where the same loops on every state start to bury a figure.
const fewestCommonLoops = 3

// withoutCommonLoops takes out the visible loops that all states have, such as
// the inputs of losers, if there are many.
func withoutCommonLoops(w *verify.Window) (*lts.LTS, []lts.Label) {
	states := make([]int, len(w.Actions))
	for _, t := range w.LTS.Transitions {
		if t.From == t.To && t.Label != lts.Tau && !slices.Contains(w.Path, t) {
			states[t.Label]++
		}
	}
	var common []lts.Label
	for label, n := range states {
		if n == len(w.States) {
			common = append(common, lts.Label(label))
		}
	}
	if len(common) < fewestCommonLoops || len(w.States) == 1 {
		return w.LTS, nil
	}
	rest := *w.LTS
	rest.Transitions = slices.DeleteFunc(slices.Clone(rest.Transitions), func(t lts.Transition) bool {
		return t.From == t.To && states[t.Label] == len(w.States)
	})
	return &rest, common
}

func (n Notation) loops(w *verify.Window, labels []lts.Label) Line {
	line := Line{prose("Every state also loops on ")}
	for i, label := range labels {
		if i > 0 {
			line = append(line, prose(", "))
		}
		line = append(line, n.action(w.Actions[label]))
	}
	return shorten(line)
}

// heading says once what all the states share, and reports whether there is any such thing.
func (o WindowOptions) heading(v View) ([]Line, bool) {
	if _, empty := v.Fixed.(*model.Stop); o.Labels == Terms || ((empty || v.Fixed == nil) && len(v.Private) == 0) {
		return v.Heading, false
	}
	context := o.Term(restrict(v.Private, &model.Call{Name: model.N(o.hole().Text)}, v.Fixed))
	// A title that is just the network would say it twice.
	if len(v.Heading) == 1 && v.Heading[0].String() == o.Term(restrict(v.Private, v.Fixed)).String() {
		return []Line{context}, true
	}
	return append(slices.Clip(v.Heading), context), true
}

// mostBinders leaves room in a heading for what follows the binders.
const mostBinders = 24

// restrict returns ν private. (terms), with the terms flattened and no 𝟎 among them.
func restrict(private []string, terms ...model.Term) model.Term {
	var parts []model.Term
	for _, t := range terms {
		switch t := t.(type) {
		case nil, *model.Stop:
		case *model.Parallel:
			parts = append(parts, t.Parts...)
		default:
			parts = append(parts, t)
		}
	}
	if len(private) == 0 {
		return model.Par(parts...)
	}
	r := &model.Restriction{Body: model.Par(parts...)}
	if len(private) > mostBinders {
		private = append(private[:mostBinders:mostBinders], "...")
	}
	for _, name := range private {
		r.Binders = append(r.Binders, model.N(name))
	}
	return r
}

var unicodeInstance = strings.NewReplacer(" ! ", " ◁ ", " | ", " ∥ ")

func (n Notation) instance(instance verify.Instance) Line {
	line := Line{prose("Shown for the instance ")}
	for i, equation := range instance {
		if i > 0 {
			line = append(line, prose(" and "))
		}
		line = append(line, n.symbol(unicodeInstance.Replace(equation), equation))
	}
	return append(line, prose("."))
}

// sharedClasses numbers the classes that occur in both windows.
func sharedClasses(left, right *verify.Window) map[int]int {
	onRight := map[int]bool{}
	for _, s := range right.States {
		onRight[s.Class] = s.Class >= 0
	}
	tags := map[int]int{}
	for _, s := range left.States {
		if _, ok := tags[s.Class]; !ok && onRight[s.Class] {
			tags[s.Class] = len(tags)
		}
	}
	return tags
}

// letters counts A, …, Z, AA, AB, ….
func letters(n int) string {
	if n < 26 {
		return string(rune('A' + n))
	}
	return letters(n/26-1) + letters(n%26)
}
