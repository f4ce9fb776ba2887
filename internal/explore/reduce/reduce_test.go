package reduce_test

import (
	"slices"
	"strings"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/ground"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
)

// A grounded term has one value, so that each channel has one place for packets.
type grounded struct {
	*reduce.Net
	u *calculus.Universe
}

func groundTerm(t *testing.T, text string) grounded {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte("claim c: "+text+" ~ 0"))
	if err != nil {
		t.Fatal(err)
	}
	family, err := space.NewFamily(nil, m, true, m.Claims[0].Terms[0])
	if err != nil {
		t.Fatal(err)
	}
	p := family.Schema()
	return grounded{reduce.From(ground.New(p.U, p.Blocks[0], p.U.Knowing(p.Goal.Values()).Inputs(0))), p.U}
}

// channels spells the channels of the packets whose places in n pass the test.
func (g grounded) channels(n *reduce.Net, test func(reduce.Place) bool) string {
	var names []string
	for _, place := range n.Places {
		if place.Atom.Kind == calculus.Sender && test(place) {
			names = append(names, g.u.Text(place.Atom.Names[0]))
		}
	}
	slices.Sort(names)
	return strings.Join(slices.Compact(names), " ")
}

func (g grounded) fates(q reduce.Quotient) (fates [3]string) {
	n, _ := g.Apply(q)
	for i, fate := range []reduce.Fate{reduce.Dropped, reduce.Merged, reduce.Inlined} {
		fates[i] = g.channels(n, func(p reduce.Place) bool { return p.Fate == fate })
	}
	return fates
}

func TestQuotient(t *testing.T) {
	// The channels that are dropped, merged and inlined.
	for text, want := range map[string][3]string{
		"new t d. (a => [t, d] | dup d | t -> b)":                      {"d", "", "t"},
		"new t s. (a -> t | t <-> s | s -> b | t -> c)":                {"", "s", ""},
		"new t. (a -> t | t -> b | lose t)":                            {"", "", ""},
		"new t. (a -> t | t => [t, b])":                                {"", "", ""},
		"new t s. (a -> t | t => [s, b] | s -> t | s -> c)":            {"", "", "t"},
		"lose b | new t s. (a -> t | t => [s, b] | s -> t | s -> c)":   {"", "s", ""},
		"new t s. (a -> t | a -> s | t ? x. s ? y. b ! x)":             {"", "", ""},
		"new t s. (a -> t | t -> s | s ?* x. c ? y. b ! x | t ? x. 0)": {"", "", "s"},
	} {
		if g := groundTerm(t, text); g.fates(g.Quotient()) != want {
			t.Errorf("%s: got %q, want %q", text, g.fates(g.Quotient()), want)
		}
	}
}

func TestASimulationMergesWhateverIsLeftOver(t *testing.T) {
	g := groundTerm(t, "new t s. (a -> t | t => [s, b] | s -> t | s -> c)")
	if got := g.fates(g.SimulationQuotient()); got != [3]string{"", "s", ""} {
		t.Errorf("got %q", got)
	}
}

func TestLimits(t *testing.T) {
	// The channels that are abundant, observed and capped.
	for text, want := range map[string][3]string{
		"new t. (a -> t | duplose t | t -> b)":               {"t", "b", ""},
		"new t. (a -> t | dup t | t -> b)":                   {"", "b", "t"},
		"new t. (a -> t | lose t | t => [t, t, b])":          {"", "b", "t"},
		"lose b | new t. (a -> t | lose t | t => [t, t, b])": {"t", "b", ""},
		"a -> b | dup b": {"", "b", ""},
	} {
		g := groundTerm(t, text)
		n := g.Reduce(reduce.Reductions{Abundant: true, Observed: true}).WithCaps()
		var got [3]string
		for i, limit := range []reduce.Limit{reduce.Abundant, reduce.Observed, reduce.Capped} {
			got[i] = g.channels(n, func(p reduce.Place) bool { return p.Limit == limit })
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestGrowth(t *testing.T) {
	for _, c := range []struct {
		text             string
		finite, silently bool
	}{
		{"a -> b", false, false},
		{"new t. (t ! m | t -> t | t -> b)", true, false},
		{"new t s. (t ! m | t => [s, s] | s => [b, b])", true, false},
		{"new t. (t ! m | t => [t, b])", false, true},
		{"new k. (k ! m | k ?* _. a ? _. k ! m)", true, false},
		{"new k. (k ! m | k ?* _. a ? _. (k ! m | k ! m))", false, false},
	} {
		if g := groundTerm(t, c.text); g.Finite() != c.finite || g.GrowsSilently() != c.silently {
			t.Errorf("%s: finite %v, grows silently %v", c.text, g.Finite(), g.GrowsSilently())
		}
	}
}

func TestDistancesCountSilentRules(t *testing.T) {
	g := groundTerm(t, "new t s d. (a => [t, d] | t -> s | s -> b | lose d)")
	distances := g.Guide().Distances(func(a calculus.Action) bool { return a.Direction == calculus.Out })
	want := map[string]int32{"b": 0, "s": 1, "t": 2, "d": reduce.Far}
	for p, place := range g.Places {
		if channel := g.u.Text(place.Atom.Names[0]); distances[p] != want[channel] {
			t.Errorf("%s is at distance %d, want %d", channel, distances[p], want[channel])
		}
	}
}
