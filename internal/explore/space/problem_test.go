package space_test

import (
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/space"
)

func TestAPropertyIsCarriedOnlyWhereItsNamesMeanTheSame(t *testing.T) {
	for _, c := range []struct {
		other, formula string
		want           bool
	}{
		{"a ? x. 0 | new t. t ! w", "[[a ? v1]] false", true},
		{"a ? x. 0 | new t. t ? x. v1 ! x", "[[a ? v1]] false", false},
		{"a ? x. 0 | new t. t ? x. w ! x", "[[a ? w]] false", false},
		{"a ? x. new t. t ? y. x ! y", "[[a ? _]] false", false},
	} {
		m, err := thorn.Read("test.thorn", []byte("claim l: a ? x. 0 ~~ "+c.other+"\nclaim p: a ? x. 0 |= "+c.formula))
		if err != nil {
			t.Fatal(err)
		}
		var families [2]*space.Family
		for i, claim := range m.Claims {
			if families[i], err = space.StepFamily(nil, m, claim.Steps()[0]); err != nil {
				t.Fatal(err)
			}
		}
		if got := families[1].TypedLike(families[0]); got != c.want {
			t.Errorf("%s is carried over %s: %t", c.formula, c.other, got)
		}
	}
}
