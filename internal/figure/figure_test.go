package figure

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"thornx/import/thorn"
	"thornx/lts"
	"thornx/model"
)

func text(lines []Line) string {
	var all []string
	for _, l := range lines {
		all = append(all, l.String())
	}
	return strings.Join(all, "/")
}

// edges spells out a panel's edges, in sorted order.
func edges(p Panel) []string {
	name := func(i int) string {
		n := p.Nodes[i]
		switch {
		case n.Shape == Junction:
			return "•"
		case n.Shape == Entry:
			return "start"
		case n.Fill == Grey:
			return "ν" + text(n.Label)
		case n.Shape == Box:
			return "{" + text(n.Label) + "}"
		}
		return text(n.Label)
	}
	var all []string
	for _, e := range p.Edges {
		arrow := [...]string{"-", "~", "."}[e.Stroke] + text(e.Label) + [...]string{">", "<>", ""}[e.Tips]
		all = append(all, name(e.From)+" "+arrow+" "+name(e.To))
	}
	slices.Sort(all)
	return all
}

func drawNetwork(t *testing.T, source string, nodes *int) (*Figure, error) {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return Network(t.Context(), m, []model.Term{m.Call(m.Process("main"))}, NetworkOptions{Notation: Notation{ASCII: true}, Nodes: nodes})
}

func TestNetwork(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		want   []string
	}{
		"marks": {
			"process main = new t. (a => [t, t, b] | t <-> c | lose t | dup b)",
			[]string{"a - •", "νt/lose -<> c", "• -> b/dup", "• -x2> νt/lose"},
		},
		"each call has its own private channel": {
			"process hop a b = new t. (a -> t | t -> b) process main = hop a t | hop t b",
			[]string{"a -> νt'", "t -> νt''", "νt' -> t", "νt'' -> b"},
		},
		"a binder does not capture a global name": {
			"process out = g -> h process main = new g. (a -> g | out)",
			[]string{"a -> νg'", "g -> h"},
		},
		"lists are passed on": {
			"process fan a bs = par b <- [c | bs]. a -> b process main = fan s [x, y]",
			[]string{"s -> c", "s -> x", "s -> y"},
		},
		"conditions outside receivers are decided": {
			"process pick x y = if x = y then a -> b else a -> c process main = pick m m | pick m n",
			[]string{"a -> b", "a -> c"},
		},
		"so are their negations": {
			"process pick x y = if x != y then a -> b else a -> c process main = pick m n",
			[]string{"a -> b"},
		},
		"a predicate is never decided": {
			"process main = if ok m then a -> b",
			[]string{"a .> {if ok m then a -> b}", "{if ok m then a -> b} .> b"},
		},
		"a receiver keeps its tests": {
			"process main = a ? x. if x != m then b ! x",
			[]string{"a -> {a ? x./if x != m then b ! x}", "{a ? x./if x != m then b ! x} .> b"},
		},
		"a known list leaves no trace": {
			"process main = a ? x. par b <- [c, d]. b ! x",
			[]string{"a -> {a ? x. (c ! x | d ! x)}", "{a ? x. (c ! x | d ! x)} .> c", "{a ? x. (c ! x | d ! x)} .> d"},
		},
		"a receiver's binder is no channel": {
			"process main = a ?* r. (r ! m | b ! m)",
			[]string{"a -> {a ?* r. (r ! m | b ! m)}", "{a ?* r. (r ! m | b ! m)} .> b"},
		},
		"a channel is sent": {
			"process main = new r. c ! r",
			[]string{"{c ! r} -> c", "{c ! r} . νr"},
		},
		"an open list": {
			"process main = par b <- bs. a -> b",
			[]string{"a .> {par b <- bs. a -> b}", "{par b <- bs. a -> b} .> bs"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			f, err := drawNetwork(t, c.source, nil)
			if err != nil {
				t.Fatal(err)
			}
			if diff := cmp.Diff(c.want, edges(f.Panels[0])); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestCallsAreBoxed(t *testing.T) {
	for source, want := range map[string][]string{
		// A channel that two calls share stands between them.
		"process hop a b = new t. (a -> t | t -> b) process main = hop a m | hop m b": {"hop a m: a", "hop a m: t", "hop m b: b", "hop m b: t'", "m"},
		// A mark does not draw a channel out of its frame, and the caller's own links do not either.
		"process node i o = i => [o] process drop o = lose o process main = s -> i | node i o | drop o": {"node i o: ", "node i o: i", "node i o: o", "s"},
		// Most of a network is the wiring between the other calls.
		"process end a = a => [] process wiring a b = a -> b | b -> a | a <-> b process main = end a | end b | wiring a b": {
			"end a: ", "end a: a", "end b: ", "end b: b",
		},
		// A bridge with neither end in its frame passes through it.
		"process wire a b = a -> b process main = wire a b | wire b a": {"a", "b", "wire a b: ", "wire b a: "},
		"process wire a b = a -> b process two a b = wire a b | b -> c process main = two a b | d -> e": {
			"d", "e", "two a b: c", "two a b: wire a b: a", "two a b: wire a b: b",
		},
	} {
		m, err := thorn.Read("test.thorn", []byte(source))
		if err != nil {
			t.Fatal(err)
		}
		f, err := Network(t.Context(), m, []model.Term{m.Call(m.Process("main"))}, NetworkOptions{Boxes: true})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, n := range f.Panels[0].Nodes {
			place := strings.TrimSuffix(text(n.Label), "/¤?")
			for g := n.Group; g != nil; g = g.Outer {
				place = text(g.Label) + ": " + place
			}
			got = append(got, place)
		}
		if diff := cmp.Diff(want, slices.Sorted(slices.Values(got))); diff != "" {
			t.Errorf("%s\n%s", source, diff)
		}
	}
}

func TestNaturalOrder(t *testing.T) {
	sorted := []string{"", "2", "10", "a", "l01", "l1", "l02", "l13", "s", "s1", "s1_2", "s1_10", "s2", "s10", "s_Boston", "s_Denver", "t₂", "t₁₀"}
	for i, a := range sorted {
		for _, b := range sorted[i+1:] {
			if CompareNaturally(a, b) >= 0 || CompareNaturally(b, a) <= 0 {
				t.Errorf("%q does not come before %q", a, b)
			}
		}
	}
}

func TestLargeNetworkIsCut(t *testing.T) {
	source := "process main = 0"
	for i := range 500 {
		source += fmt.Sprintf(" | c%d -> c%d", i, i+1)
	}
	for nodes, want := range map[*int]int{nil: excerptNodes, new(200): 200} {
		f, err := drawNetwork(t, source, nodes)
		if err != nil {
			t.Fatal(err)
		}
		p := f.Panels[0]
		if len(p.Nodes) != want || !p.Nodes[want-1].Cut || p.Nodes[want-2].Cut || !strings.Contains(text(p.Heading), "of 501 nodes") {
			t.Errorf("%d nodes under %q, want %d with only the last marked", len(p.Nodes), text(p.Heading), want)
		}
	}
}

func TestGraphMergesParallelEdges(t *testing.T) {
	l := &lts.LTS{Start: 1, States: 3, Labels: []string{"tau", "send(a, v)", "receive(a, v)"}, Transitions: []lts.Transition{
		{From: 1, Label: 1}, {From: 1, Label: 2}, {From: 1, Label: 1}, {From: 1, Label: lts.Tau},
	}}
	f, err := Graph(t.Context(), l, GraphOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{"1 -a ◁ v/a ▷ v> 0", "1 ~τ> 0", "start -> 1"}, edges(f.Panels[0])); diff != "" {
		t.Error(diff)
	}
	if got := text(f.Caption); got != "Not drawn: 1 unreachable state." {
		t.Errorf("caption = %q", got)
	}
}

// TestGraphMarksExactlyWhatItCuts draws parts of a tree in which every state
// has five children, of which the last 625 have none.
func TestGraphMarksExactlyWhatItCuts(t *testing.T) {
	l := &lts.LTS{States: 781, Labels: []string{"tau", "a"}}
	for s := range lts.State(780) {
		l.Transitions = append(l.Transitions, lts.Transition{From: s / 5, Label: 1, To: s + 1})
	}
	for _, c := range []struct {
		states, depth *int
		want          int
	}{{nil, nil, excerptStates}, {new(1), nil, 1}, {new(100), nil, 100}, {nil, new(2), 31}, {new(20), new(2), 20}, {new(999), nil, 781}} {
		f, err := Graph(t.Context(), l, GraphOptions{States: c.states, Depth: c.depth})
		if err != nil {
			t.Fatal(err)
		}
		p := f.Panels[0]
		if got := len(p.Nodes) - 1; got != c.want || (len(f.Notes) > 0) != (got < l.States) {
			t.Errorf("%+v: %d states, with notes %v", c, got, f.Notes)
		}
		drawn := map[int]int{}
		for _, e := range p.Edges {
			drawn[e.From]++
		}
		for i, n := range p.Nodes[:len(p.Nodes)-1] {
			var state int
			if _, err := fmt.Sscan(text(n.Label), &state); err != nil {
				t.Fatal(err)
			}
			if want := state < 156 && drawn[i] < 5; n.Cut != want {
				t.Errorf("%+v: state %d has Cut = %v", c, state, n.Cut)
			}
		}
	}
}

func TestWrapPrefersParallelBars(t *testing.T) {
	line := Line{prose("Fill "), {Math, "a ◁ x ∥ b ▷ y. c ◁ y ∥ d ◁ z"}, prose(". Done")}
	if got, want := text(Wrap([]Line{line}, 16)), "Fill a ◁ x ∥/b ▷ y. c ◁ y ∥/d ◁ z. Done"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLongTextIsCutWhereWrappingWouldCutIt(t *testing.T) {
	for _, part := range []string{"a ◁ x ∥ ", "𝒜", "b ▷ y. "} {
		line := Line{{Math, strings.Repeat(part, 10_000)}}
		if got, want := text(fit(line, 20, 3)), text(Wrap([]Line{line}, 20)[:3])+" ..."; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
