package figure

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"thornx/import/thorn"
	"thornx/internal/figure/layout"
	"thornx/model"
)

func folded(t *testing.T, source string, opts NetworkOptions) *Figure {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	opts.ASCII, opts.Fold = true, true
	f, err := Network(t.Context(), m, []model.Term{m.Call(m.Process("main"))}, opts)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

const wired = `graph g = {A <-> B, B -> C}
	process wiring in out = new l. par i j <- links g. (out{i} -> l{i,j} | lose l{i,j} | l{i,j} -> in{j})
	process node in out = in -> out
	process main = new in out. (wiring in out | par i <- nodes g. node in{i} out{i})`

func TestFold(t *testing.T) {
	for name, c := range map[string]struct {
		source string
		only   []string
		want   []string
	}{
		"wiring becomes arrows with marks": {wired, nil, []string{"node A -l_A_B lose> node B", "node B -l_B_A lose> node A", "node B -l_B_C lose> node C"}},
		"a shared medium stays": {
			"process station air = air ?* x. air ! x process main = new air. (dup air | station air | station air)", nil,
			[]string{"νair/dup -<> station (1)", "νair/dup -<> station (2)"},
		},
		"recursion is followed": {
			"process ask q r n = q ! n | r ? _. ask q r (1 - n) process answer q r = q ?* n. (r ! () | said ! n) process main = new q r. (ask q r 0 | answer q r)", nil,
			[]string{"answer -> said", "answer -r> ask", "ask -q> answer"},
		},
		"parts with one index are one component": {
			"process main = new air. par i <- 0..1. (s{i} -> air | air -> r{i})", nil,
			[]string{"main 0 -<> νair", "main 0 -> r_0", "main 1 -<> νair", "main 1 -> r_1", "s_0 -> main 0", "s_1 -> main 1"},
		},
		"the user names the calls": {
			"process hop i o = i ? x. o ! x process two i o = new t. (hop i t | hop t o) process main = two a b | c -> d", []string{"two"},
			[]string{"a -> two", "c -> d", "two -> b"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(c.want, edges(folded(t, c.source, NetworkOptions{Boxed: c.only}).Panels[0])); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestFoldedCallsGetTheirPlaces(t *testing.T) {
	places := map[string]layout.Point{"A": {X: 1}, "B": {X: 2}, "C": {X: 3}}
	for _, n := range folded(t, wired, NetworkOptions{Maps: []map[string]layout.Point{{"A": {X: 9}}, places}}).Panels[0].Nodes {
		if want := places[n.Channel[len("node "):]]; n.Place == nil || *n.Place != want {
			t.Errorf("%s is at %v, want %v", n.Channel, n.Place, want)
		}
	}
}
