package scc_test

import (
	"slices"
	"testing"

	"thornx/internal/base/scc"
)

func TestComponentsComeAfterThoseTheyLeadTo(t *testing.T) {
	component, count := scc.Of([][]int32{{1}, {2}, {1, 3}, {3}})
	if want := []int32{2, 1, 1, 0}; count != 3 || !slices.Equal(component, want) {
		t.Errorf("got %d components %v, want %v", count, component, want)
	}
}
