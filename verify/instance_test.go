package verify_test

import (
	"slices"
	"strings"
	"testing"

	"thornx/model"
	"thornx/verify"
)

func TestAGivenInstanceIsUsedOrRefused(t *testing.T) {
	m := read(t, "values m variable P x claim c: a => bs | c ?* x. if valid x then P x ~ c ! m")
	window := func(equations ...string) (string, error) {
		left, _, err := verify.StepWindows(t.Context(), m, m.Claims[0].Steps()[0], verify.WindowOptions{States: 1, Instance: equations})
		if err != nil {
			return "", err
		}
		return model.Format(left.States[0].Term, model.ASCII) + ";" + strings.Join(left.Instance, ";"), nil
	}
	for equation, want := range map[string]string{
		"bs = [p, q, r]":         "a => [p, q, r]",
		"bs = []":                "lose a",
		"bs = [a,a]":             "dup a",
		"P y = d ! y | e ? z. 0": "(d ! x | e ? z. 0)",
		"P y = 𝟎":                "P y = 𝟎",
		"valid m = false":        "valid m = false",
	} {
		if got, err := window(equation); err != nil || !strings.Contains(got, want) {
			t.Errorf("%s: got %q, %v; want %q in it", equation, got, err, want)
		}
	}
	for _, equations := range [][]string{
		{"nonsense"}, {""}, {"cs = [p]"}, {"bs = [p"}, {"bs = [p q]"}, {"bs = [m]"}, {"bs = [new]"}, {"bs = [p]", "bs = [q]"},
		{"Q = 0"}, {"P = 0"}, {"P x = x ! m"}, {"P x = P x"}, {"P x = ("}, {"P {i} x = 0"}, {"fresh m = true"}, {"valid a = true"}, {"valid m = true", "valid m = false"},
	} {
		if got, err := window(equations...); err == nil || strings.Contains(err.Error(), "internal error") {
			t.Errorf("%q gives %q, %v", equations, got, err)
		}
		if _, _, err := verify.StepLTS(t.Context(), m, m.Claims[0].Steps()[0], verify.Options{Bounds: verify.Bounds{Depth: 1, Instance: equations}}); err == nil {
			t.Errorf("%q gives an LTS", equations)
		}
	}
}

func TestTheInstanceOfAResultReadsBack(t *testing.T) {
	m := read(t, "variable P x y, Q claim c: Q | a ?* x. par b <- bs. if valid m then P b x !~ Q | lose a")
	r := check(t, m, m.Claims[0], verify.Options{}).Steps[0]
	left, _, err := verify.StepWindows(t.Context(), m, r.Step, verify.WindowOptions{States: 1, Instance: r.Instance})
	if err != nil || len(r.Instance) == 0 || !slices.Equal(left.Instance[:len(r.Instance)], r.Instance) {
		t.Errorf("%q comes back as %+v, %v", r.Instance, left, err)
	}
}
