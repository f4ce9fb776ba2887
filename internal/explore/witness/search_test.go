package witness_test

import (
	"errors"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/space"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/explore/witness"
	"thornx/internal/testkit/processtest"
)

func search(t *testing.T, text string) *witness.Search {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	family, err := space.StepFamily(nil, m, m.Claims[0].Steps()[0])
	if err != nil {
		t.Fatal(err)
	}
	p := family.Schema()
	return witness.NewSearch(system.Of(p, p.Sendable(0, 1), system.Unbounded))
}

func TestWitnessesAreShallowest(t *testing.T) {
	for _, c := range []struct {
		claim       string
		side, agree int
		trace       bool
	}{
		{"a ! m ~ 0", 0, 0, true},
		{"a -> b ~~ a => [b, b]", 1, 2, true},
		{"new t. (a -> t | lose t | t -> b) ~~ a -> b", 0, 1, false},
		// The left side fills its cap, so this one is found by the game.
		{"new t. (t ! m | dup t | t ? x. t ? y. t ? z. b ! m) ~~ 0", 0, 0, true},
		{"a => [b, b] <= a -> b", 0, 2, true},
	} {
		s := search(t, "claim c: "+c.claim)
		w, err := s.Deepen(t.Context(), 4, 1000)
		if err != nil || w == nil {
			t.Fatalf("%s: got %v, %v", c.claim, w, err)
		}
		if _, trace := w.Formula.Trace(); s.Depth != c.agree || trace != c.trace || trace && w.Side != c.side || !w.Story[len(w.Story)-1].Stuck {
			t.Errorf("%s: %v holds of side %d, after agreement to depth %d", c.claim, w.Formula, w.Side, s.Depth)
		}
	}
}

func TestOnlyATraceOfTheLeftRefutesARefinement(t *testing.T) {
	for _, claim := range []string{
		"a -> b <= a => [b, b]",
		"new t. (s -> t | t -> b | t -> c) <= s -> b | s -> c",
		"b ! m <= new t. (t ! m | dup t | t ?* x. t ? y. b ! m)",
	} {
		s := search(t, "claim c: "+claim)
		if w, err := s.Deepen(t.Context(), 3, 5000); w != nil || err != nil {
			t.Errorf("%s: got %v, %v", claim, w, err)
		}
		if w, err := s.Slices(t.Context(), 3, true); w != nil || err != nil {
			t.Errorf("%s, in slices: got %v, %v", claim, w, err)
		}
	}
}

func TestSlicesReachWhereStatesRunOut(t *testing.T) {
	s := search(t, processtest.Relaying(60, 17))
	if _, err := s.Deepen(t.Context(), 4, 50); !errors.Is(err, stategraph.ErrTooLarge) {
		t.Fatalf("got %v", err)
	}
	if w, err := s.Slices(t.Context(), 4, false); err != nil || w == nil || w.Side != 1 {
		t.Errorf("got %v, %v", w, err)
	}
}
