package multiset_test

import (
	"testing"

	"pgregory.net/rapid"

	"thornx/internal/base/multiset"
	"thornx/internal/testkit/modeltest"
)

func TestMain(m *testing.M) { modeltest.Main(m) }

func TestOperationsAgreeWithCounting(t *testing.T) {
	const elements = 6
	ids := rapid.SliceOf(rapid.Int32Range(0, elements-1))
	rapid.Check(t, func(t *rapid.T) {
		m, n := multiset.Of(ids.Draw(t, "m")...), multiset.Of(ids.Draw(t, "n")...)
		contains := true
		for id := range int32(elements) {
			a, b := m.Count(id), n.Count(id)
			got := [...]int32{m.Plus(n).Count(id), m.Minus(n).Count(id), m.Meet(n).Count(id), m.Join(n).Count(id)}
			if want := [...]int32{a + b, max(a-b, 0), min(a, b), max(a, b)}; got != want {
				t.Fatalf("element %d: got %v, want %v", id, got, want)
			}
			contains = contains && a >= b
		}
		if m.Contains(n) != contains || !multiset.Decode(nil, m.Append(nil)).Equal(m) || (m.Key() == n.Key()) != m.Equal(n) {
			t.Fatal("containment or the encoding is wrong")
		}
	})
}
