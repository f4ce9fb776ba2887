package mcrl2_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"thornx/export/mcrl2"
	"thornx/import/aut"
	"thornx/internal/app/engine"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

func readAwkward(t *testing.T) *model.Model {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "awkward.thorn"))
	must(t, err)
	return read(t, string(data))
}

// requireKernelsLTS holds what mCRL2 makes of each side with data against what the kernel's moves do.
// It reports whether that could be done.
func requireKernelsLTS(t *testing.T, e *engine.MCRL2, m *model.Model, step model.Step, bounds verify.Bounds) bool {
	t.Helper()
	c, err := mcrl2.Step(m, "c", step, bounds)
	must(t, err)
	equivalence := lts.Strong
	if step.Relation.IsWeak() {
		equivalence = lts.Weak
	}
	for _, spec := range []*mcrl2.Specification{c.Left, c.Right} {
		var text bytes.Buffer
		if err := spec.WriteAut(t.Context(), &text, "tau", verify.Options{States: 1500}); errors.Is(err, verify.ErrTooLarge) {
			t.Logf("left out %s: %v", step.Format(model.ASCII), err)
			return false
		} else if err != nil {
			t.Fatal(err)
		}
		ours, err := aut.Read("ours", &text, aut.Options{})
		must(t, err)
		for i, label := range ours.Labels {
			ours.Labels[i] = spec.Label(label)
		}
		path, err := e.Generate(t.Context(), spec)
		if err != nil {
			t.Fatalf("%s: %v\n%s", step.Format(model.ASCII), err, textOf(t, spec))
		}
		d, err := lts.Compare(t.Context(), ours, processtest.ReadAut(t, path), equivalence)
		if must(t, err); d != nil && !strings.Contains(spec.Cut(), "cap") {
			t.Errorf("%s of %s: %v holds of ours: %t", spec.FileName(), step.Format(model.ASCII), d.Formula, d.Left)
		}
	}
	return true
}

func TestAwkwardData(t *testing.T) {
	m := readAwkward(t)
	for _, claim := range m.Claims {
		t.Run(claim.Name.Text, func(t *testing.T) {
			t.Parallel()
			e, step := tools(t), claim.Steps()[0]
			if !requireKernelsLTS(t, e, m, step, verify.Bounds{Depth: 3, Values: 1}) && !requireKernelsLTS(t, e, m, step, verify.Bounds{Depth: 2, Values: 1}) {
				t.Error("the claim is too large to test anything")
			}
		})
	}
}
