package label_test

import (
	"testing"

	"thornx/internal/base/label"
)

func TestMatches(t *testing.T) {
	for _, c := range []struct {
		text, pattern string
		want          bool
	}{
		{"send(a, v1)", "send(a,v1)", true},
		{"send(a, v1)", "send(a, v10)", false},
		{"send(a, (v1, [1, 2]))", "send(a, _)", true},
		{"send(a, (v1, 2))", "send(a, (_, 2))", true},
		{"send(a, (v1, 2))", "send(a, (_, -2))", false},
		{"send(a, Data(v1))", "send(a, Data _)", true},
		{"send(a, Echo(1, -1))", "send(a, Echo _ (-1))", true},
		{"send(a, Echo 1 0)", "send(a, Echo(0, _))", false},
		{"send(a, [1, 2, 3])", "send(a, [1 | _])", true},
		{"send(a, [1])", "send(a, [1 | _])", true},
		{"send(a, [1, 2])", "send(a, [_, 2 | []])", true},
		{"send(a, [])", "send(a, [_ | _])", false},
		{"send(a, ())", "send(a, [])", false},
		{`LOG !"a, (b" !1`, `LOG !_ !1`, true},
		{"a(1)|b(2)", "a(_)", false},
		{"a((1]", "a((1]", true},
		{`) "`, `) "`, true},
	} {
		if got := label.Parse(c.text).Matches(label.Parse(c.pattern)); got != c.want {
			t.Errorf("%s against %s: got %t", c.text, c.pattern, got)
		}
	}
}

func TestNamed(t *testing.T) {
	for text, want := range map[string]bool{"c": true, "c(1, 2)": true, "c !1": true, "b(1)|c": true, "c2": false, "b(c)": false, "": false} {
		if got := label.Parse(text).Named("c"); got != want {
			t.Errorf("%q: got %t", text, got)
		}
	}
}
