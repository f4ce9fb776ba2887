package autfile_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"thornx/internal/base/autfile"
)

func TestNumbersOfEveryLengthAcrossChunks(t *testing.T) {
	states := []int32{0, 9, 10, 99, 100, 999_999_999, 1_000_000_000, math.MaxInt32}
	var got, want strings.Builder
	w := autfile.NewWriter(&got, []string{"tau", "a"}, 1, 2, 3)
	want.WriteString("des (1,2,3)\n")
	for i := range 10_000 {
		from, to := states[i/3%len(states)], states[i%len(states)]
		w.Add(from, 1, to)
		fmt.Fprintf(&want, "(%d,\"a\",%d)\n", from, to)
	}
	if err := w.Flush(); err != nil || got.String() != want.String() {
		t.Errorf("%v:\n%.300s", err, got.String())
	}
}
