package aut

import (
	"slices"
	"strings"
)

// A hider makes labels silent, and remembers which of its names it has used.
type hider struct {
	names []string
	// Bare labels have no blanks that count, so they meet the names without theirs.
	byText, byBareText map[string][]int
	used               []bool
	sawTau             bool
}

func newHider(lists []string) *hider {
	h := &hider{byText: map[string][]int{}, byBareText: map[string][]int{}}
	for _, list := range lists {
		for _, name := range splitOutsideBrackets(plain(list), ',') {
			text := strings.Join(actions(name), "|")
			if text == "" || text == tau || h.byText[text] != nil {
				continue
			}
			bare := withoutBlanks(text)
			h.byText[text], h.byBareText[bare] = []int{len(h.names)}, append(h.byBareText[bare], len(h.names))
			h.names, h.used = append(h.names, name), append(h.used, false)
		}
	}
	return h
}

// visible returns the text of a label without its silent actions, or "tau".
func (h *hider) visible(spelling string, bare bool) string {
	label, names := plain(spelling), h.byText
	hides := func(texts ...string) (found bool) {
		for _, text := range texts {
			for _, i := range names[text] {
				h.used[i], found = true, true
			}
		}
		return found
	}
	// In the bare label G 1, only the blank shows where the gate ends.
	spacedGate := ""
	if bare {
		spacedGate, label, names = gate(label), withoutBlanks(label), h.byBareText
	}
	parts := actions(label)
	wholly := hides(strings.Join(parts, "|"))
	if len(parts) == 1 {
		wholly = hides(spacedGate) || wholly
	}
	parts = slices.DeleteFunc(parts, func(action string) bool {
		h.sawTau = h.sawTau || action == tau
		return hides(action, actionName(action), gate(action)) || action == tau
	})
	if wholly || len(parts) == 0 {
		return tau
	}
	return strings.Join(parts, "|")
}

// actionName returns what stands before arguments, as in a(1), a !1 and a ?x.
func actionName(action string) string {
	return strings.TrimSpace(action[:strings.IndexAny(action+"(", "(!?")])
}

// gate returns the first word of an action's name, which CADP takes for its gate.
func gate(action string) string {
	word, _, _ := strings.Cut(actionName(action), " ")
	return word
}

func (h *hider) unmatched() (names []string) {
	for i, name := range h.names {
		if !h.used[i] {
			names = append(names, name)
		}
	}
	return names
}
