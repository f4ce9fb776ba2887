package draw

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"thornx/import/thorn"
	"thornx/internal/figure"
	"thornx/lts"
)

func transitions(t *testing.T, source string, opts Options) *figure.Figure {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	subject, err := Choose(m.Processes, m.Claims)
	if err != nil {
		t.Fatal(err)
	}
	opts.ASCII = true
	f, err := Transitions(t.Context(), m, subject, opts)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// states lists the labels of a panel's states, with a + on those that are cut.
func states(p figure.Panel) []string {
	var all []string
	for _, n := range p.Nodes {
		if n.Shape == figure.Entry {
			continue
		}
		label := n.Label[0].String()
		if n.Cut {
			label += " +"
		}
		all = append(all, label)
	}
	slices.Sort(all)
	return all
}

func TestStates(t *testing.T) {
	strong, branching, weak := lts.Strong, lts.Branching, lts.Weak
	oneInput := Limits{Inputs: new(1)}
	const hop = "process p = new t. (a -> t | t -> b)"
	for name, c := range map[string]struct {
		source string
		opts   Options
		want   []string
	}{
		"a finite LTS is whole": {
			"process p = a ? x. b ? y. c ? z. 0", Options{},
			[]string{"0", "a ? x. b ? y. c ? z. 0", "b ? y. c ? z. 0", "c ? z. 0"},
		},
		"fitting cuts no level": {
			"process p = new t. (s -> t | duplose t | t -> a | t -> b | t -> c)", Options{},
			[]string{"0", "a ! v1 +", "b ! v1 +", "c ! v1 +", "t ! v1", "t ! v1 | t ! v1 +"},
		},
		"input on one channel": {
			"process p = a -> b | c -> d", Options{Limits: Limits{Depth: new(1), Channels: []string{"c"}}},
			[]string{"0 +", "d ! v1 +"},
		},
		"strong reduction sees the hop": {hop, Options{Limits: oneInput, Reduce: &strong}, []string{"0", "b ! v1 +", "t ! v1 +"}},
		"branching reduction does not":  {hop, Options{Limits: oneInput, Reduce: &branching}, []string{"0", "t ! v1 +"}},
		"states that differ only in undrawn moves stay apart": {
			"process p = a ? x. c ! m | a ? x. d ! m", Options{Limits: Limits{Depth: new(1), Values: 1}, Reduce: &weak},
			[]string{"a ? x. c ! m |", "a ? x. c ! m | d ! m +", "a ? x. d ! m | c ! m +"},
		},
		"a cut state is no deadlock": {
			"process p = new t. (t ! m | t ? x. 0 | t ? x. a ! m)", Options{Limits: Limits{Depth: new(1)}, Reduce: &strong},
			[]string{"t ! m | t ? x. 0 |", "t ? x. 0 | a ! m +", "t ? x. a ! m"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(c.want, states(transitions(t, c.source, c.opts).Panels[0])); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestRelatedStatesShareALetter(t *testing.T) {
	f := transitions(t, "claim c: new t. (a -> t | t -> b) ~~ a -> b", Options{Limits: Limits{Inputs: new(1)}})
	want := [][]string{{"[A] 0", "[B] b ! v1 +", "[B] t ! v1 +"}, {"[A] 0", "[B] b ! v1 +"}}
	if diff := cmp.Diff(want, [][]string{states(f.Panels[0]), states(f.Panels[1])}); diff != "" {
		t.Error(diff)
	}
}

func TestWitnessIsDrawnWhateverTheLimits(t *testing.T) {
	f := transitions(t, "claim c: 0 | a -> b ~ a -> b ~ new t. (a -> t | t -> b)", Options{Limits: Limits{States: new(1), Depth: new(0), Inputs: new(0)}})
	var bold []string
	for _, p := range f.Panels {
		for _, e := range p.Edges {
			if e.Bold {
				bold = append(bold, e.Label[0].String())
			}
		}
	}
	if len(bold) != 3 || bold[0] != "a ? v1" {
		t.Errorf("bold moves = %q, want an input on each side and one unmatched move", bold)
	}
	if !slices.Contains(f.Notes, figure.Note{Omission: figure.OtherSteps, Text: "this is step 2 of 2"}) {
		t.Errorf("notes = %v, want one that names the step that fails", f.Notes)
	}
}

func TestCommonLoopsAreSaidOnce(t *testing.T) {
	p := transitions(t, "process p = a -> b | lose c | lose d | lose e", Options{}).Panels[0]
	if slices.ContainsFunc(p.Edges, func(e figure.Edge) bool { return e.From == e.To }) {
		t.Error("a loop is drawn")
	}
	if got := p.Heading[len(p.Heading)-1].String(); got != "Every state also loops on c ? v1, d ? v1, e ? v1" {
		t.Errorf("heading ends in %q", got)
	}
}
