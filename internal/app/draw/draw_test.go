package draw

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"thornx/import/thorn"
	"thornx/internal/figure"
	"thornx/internal/figure/graphviz"
	"thornx/internal/testkit/figuretest"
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

func TestRefinementShowsItsTraceInBold(t *testing.T) {
	f := transitions(t, "claim c: new t. (a -> t | t -> b | t -> c) <= a -> b", Options{})
	var bold []string
	for _, e := range f.Panels[0].Edges {
		if e.Bold {
			bold = append(bold, e.Label[0].String())
		}
	}
	if diff := cmp.Diff([]string{"a ? v1", "tau", "c ! v1"}, bold); diff != "" {
		t.Error(diff)
	}
}

func TestCaptions(t *testing.T) {
	for source, want := range map[string]string{
		"claim c: a -> b | a -> c <= a -> b":            "only it has the trace in bold, a ? v1, c ! v1.",
		"claim c: a -> b <= a -> b | a -> b":            "Every visible trace of the left side is one of the right.",
		"claim c: a -> b !<= a -> b | a -> b":           "Every visible trace of the left side is one of the right.",
		"process p = a ?* x. if valid x then b ! x":     "Here valid holds of v1 but not of v2.",
		"claim c: a ? x. if ok x then b ! x ~ a ? x. 0": "Here ok holds of v1",
	} {
		if got := transitions(t, source, Options{}).Foot()[0].String(); !strings.Contains(got, want) {
			t.Errorf("%s: the caption is %q, want %q in it", source, got, want)
		}
	}
}

// TestDotKeepsSiblingsInOrder reads the labels off dot's picture, along each rank.
func TestDotKeepsSiblingsInOrder(t *testing.T) {
	figuretest.Need(t, "dot")
	m, err := thorn.Read("test.thorn", []byte(`
		process hub = new air. (par s <- [s10, s2, s1, s3]. s -> air | par r <- [west, north, south, east]. air -> r)
		claim c: hub ~ hub`))
	if err != nil {
		t.Fatal(err)
	}
	f, err := Network(t.Context(), m, Subject{Claim: m.Claims[0]}, figure.NetworkOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, f.Sideways = range []bool{false, true} {
		source, _ := render(t, f, Output{Format: "dot"})
		plain, _, err := graphviz.Run(t.Context(), source, "plain")
		if err != nil {
			t.Fatal(err)
		}
		along := map[string]float64{}
		for line := range strings.Lines(string(plain)) {
			var id, label string
			var x, y, width, height float64
			if _, err := fmt.Sscanf(line, "node %s %f %f %f %f %s", &id, &x, &y, &width, &height, &label); err == nil {
				if along[id[:1]+label] = x; f.Sideways {
					along[id[:1]+label] = -y
				}
			}
		}
		for _, row := range []string{"ls1 ls2 ls3 ls10", "rs1 rs2 rs3 rs10", "least lnorth lsouth lwest", "reast rnorth rsouth rwest"} {
			names := strings.Fields(row)
			for i := 1; i < len(names); i++ {
				if along[names[i-1]] >= along[names[i]] {
					t.Errorf("sideways %v: %s does not come before %s", f.Sideways, names[i-1], names[i])
				}
			}
		}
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
