package aut

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"thornx/lts"
)

const tau = "tau"

var errEncoding = errors.New("the file is not UTF-8 or UTF-16 text; if it is in a legacy code page, save it as UTF-8")

// A labelTable gives one number to all the spellings of a label.
type labelTable struct {
	texts        []string
	numbers      map[string]lts.Label // by text
	quoted, bare map[string]lts.Label // by spelling
	size         int                  // of the spellings
	hider        *hider
}

func newLabelTable(hidden []string) *labelTable {
	return &labelTable{
		texts: []string{tau}, numbers: map[string]lts.Label{tau: lts.Tau},
		quoted: map[string]lts.Label{}, bare: map[string]lts.Label{}, hider: newHider(hidden),
	}
}

func (t *labelTable) find(spelling []byte, bare bool) (lts.Label, error) {
	spellings := t.quoted
	if bare {
		spellings = t.bare
	}
	if label, known := spellings[string(spelling)]; known {
		return label, nil
	}
	t.size += len(spelling)
	switch {
	case !utf8.Valid(spelling) || bytes.ContainsRune(spelling, utf8.RuneError):
		return 0, errEncoding
	case bytes.ContainsFunc(spelling, func(r rune) bool { return unicode.IsControl(r) && r != '\t' }):
		return 0, errors.New("the label holds a control character")
	case len(t.quoted)+len(t.bare) > maxLabels:
		return 0, fmt.Errorf("there are more distinct labels than the limit of %d", maxLabels)
	case t.size > maxLabelBytes:
		return 0, fmt.Errorf("the distinct labels take up more than the limit of %d MiB", maxLabelBytes>>20)
	}
	written := string(spelling)
	text := t.hider.visible(written, bare)
	label, known := t.numbers[text]
	if !known {
		label = lts.Label(len(t.texts))
		t.texts = append(t.texts, text)
		t.numbers[text] = label
	}
	spellings[written] = label
	return label, nil
}

// mcrl2Action matches a name with or without arguments.
var mcrl2Action = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL_][\pL\pN_']* *(\(.*\))?$`) })

// actions returns the sorted parts of a multi-action such as "b|a(x || y)".
// Any other label, such as "push !x |> rest", is its own one part.
func actions(label string) []string {
	parts := splitOutsideBrackets(label, '|')
	if len(parts) > 1 && slices.ContainsFunc(parts, func(part string) bool { return !mcrl2Action().MatchString(part) }) {
		return []string{label}
	}
	slices.Sort(parts)
	return parts
}

// plain trims a label, composes its accents and makes its blanks plain.
func plain(label string) string {
	return strings.TrimSpace(norm.NFC.String(strings.Map(plainBlank, label)))
}

// withoutBlanks drops the blanks of a plain label, apart from those in strings.
func withoutBlanks(label string) string {
	inString := false
	return strings.Map(func(r rune) rune {
		if inString = inString != (r == '"'); isBlank(r) && !inString {
			return -1
		}
		return r
	}, label)
}

// splitOutsideBrackets trims the parts, and takes a string as a pair of brackets.
// It leaves a text whole if its brackets do not match or a part would be empty.
func splitOutsideBrackets(label string, separator rune) []string {
	var parts []string
	depth, begin, inString := 0, 0, false
	for i, r := range label {
		switch inString = inString != (r == '"'); {
		case inString:
		case r == '(' || r == '[' || r == '{':
			depth++
		case r == ')' || r == ']' || r == '}':
			depth--
		case r == separator && depth == 0:
			parts, begin = append(parts, strings.TrimSpace(label[begin:i])), i+1
		}
	}
	parts = append(parts, strings.TrimSpace(label[begin:]))
	if depth != 0 || inString || slices.Contains(parts, "") {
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
