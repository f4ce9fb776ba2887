package aut

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"thornx/lts"
)

const tau = "tau"

var errEncoding = errors.New("the file is not UTF-8 or UTF-16 text; if it is in a legacy code page, save it as UTF-8")

// A labelTable gives one number to all the spellings of a label.
type labelTable struct {
	texts   []string
	numbers map[string]lts.Label // by spelling, the canonical one included
	size    int                  // of the spellings
	hidden  map[string]bool
}

func newLabelTable(hidden []string) *labelTable {
	t := &labelTable{texts: []string{tau}, numbers: map[string]lts.Label{tau: lts.Tau}, hidden: map[string]bool{tau: true}}
	for _, list := range hidden {
		for _, name := range splitOutsideBrackets(list, ',') {
			t.hidden[strings.Join(actions(name), "|")] = true
		}
	}
	delete(t.hidden, "")
	return t
}

func (t *labelTable) find(spelling []byte) (lts.Label, error) {
	if label, known := t.numbers[string(spelling)]; known {
		return label, nil
	}
	t.size += len(spelling)
	switch {
	case !utf8.Valid(spelling) || bytes.ContainsRune(spelling, utf8.RuneError):
		return 0, errEncoding
	case bytes.ContainsFunc(spelling, func(r rune) bool { return unicode.IsControl(r) && r != '\t' }):
		return 0, errors.New("the label holds a control character")
	case len(t.numbers) > maxLabels:
		return 0, fmt.Errorf("there are more distinct labels than the limit of %d", maxLabels)
	case t.size > maxLabelBytes:
		return 0, fmt.Errorf("the distinct labels take up more than the limit of %d MiB", maxLabelBytes>>20)
	}
	written := string(spelling)
	text := t.canonical(written)
	label, known := t.numbers[text]
	if !known {
		label = lts.Label(len(t.texts))
		t.texts = append(t.texts, text)
		t.numbers[text] = label
	}
	t.numbers[written] = label
	return label, nil
}

// canonical drops the silent actions of a label and sorts the others.
func (t *labelTable) canonical(label string) string {
	parts := actions(label)
	if t.hidden[strings.Join(parts, "|")] {
		return tau
	}
	parts = slices.DeleteFunc(parts, func(action string) bool {
		// mCRL2 writes arguments as a(1), and CADP as a !1.
		name := action[:strings.IndexAny(action+"(", "(!")]
		return t.hidden[action] || t.hidden[strings.TrimSpace(name)]
	})
	if len(parts) == 0 {
		return tau
	}
	return strings.Join(parts, "|")
}

// actions returns the sorted parts of a multi-action such as "b|a(x || y)".
// Any other label is its own one part.
func actions(label string) []string {
	parts := splitOutsideBrackets(norm.NFC.String(strings.Map(plainBlank, label)), '|')
	slices.Sort(parts)
	return parts
}

// splitOutsideBrackets trims the parts. It leaves a text whole if its brackets
// do not match or a part would be empty.
func splitOutsideBrackets(label string, separator rune) []string {
	var parts []string
	depth, begin := 0, 0
	for i, r := range label {
		switch {
		case r == '(' || r == '[' || r == '{':
			depth++
		case r == ')' || r == ']' || r == '}':
			depth--
		case r == separator && depth == 0:
			parts, begin = append(parts, strings.TrimSpace(label[begin:i])), i+1
		}
	}
	parts = append(parts, strings.TrimSpace(label[begin:]))
	if depth != 0 || slices.Contains(parts, "") {
		return []string{strings.TrimSpace(label)}
	}
	return parts
}

func plainBlank(r rune) rune {
	if unicode.IsSpace(r) {
		return ' '
	}
	return r
}
