package modeltest

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"thornx/model"
)

func TestMain(m *testing.M) { Main(m) }

func TestModelsCoverTheLanguage(t *testing.T) {
	var all strings.Builder
	rapid.Check(t, func(t *rapid.T) {
		m := Models(Options{}).Draw(t, "model")
		if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
		for _, c := range m.Claims {
			all.WriteString(c.Format(model.Unicode) + "\n")
		}
	})
	for _, piece := range []string{"𝟎", "◁", "▷ ", "▷∞", "∥", "ν ", "∏", "then", "else", "⇒", "→", "↔", "¤?", "¤+", "¤*", "[]", " | ", "_.", "relay", "P", "∼", "≈", "≁", "≉"} {
		if !strings.Contains(all.String(), piece) {
			t.Errorf("no claim has %q", piece)
		}
	}
}

func TestOptionsNarrow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := Models(Options{NoMobility: true, NoVariables: true}).Draw(t, "model")
		sorts, err := m.Sorts(m.Claims[0].Terms...)
		if err != nil || len(m.Variables) > 0 {
			t.Fatalf("%d variables, error %v", len(m.Variables), err)
		}
		for name, sort := range sorts.Of {
			if sort != (model.Sort{Level: 0}) && sort != (model.Sort{Level: 1}) {
				t.Fatalf("%s has the sort %v", name, sort)
			}
		}
	})
}
