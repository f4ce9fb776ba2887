package mcrl2

import (
	"maps"
	"strconv"
	"strings"

	"thornx/internal/mcrl2/ident"
)

// A table gives distinct identifiers to distinct names. The model's names come
// first, so whatever a specification adds gives way to them.
type table struct {
	renamed map[string]string
	taken   map[string]bool
	tried   map[string]int
}

func newTable(spellings []string) *table {
	t := &table{renamed: map[string]string{}, taken: map[string]bool{}, tried: map[string]int{}}
	for _, text := range spellings {
		t.taken[text] = ident.Valid(text)
	}
	for _, text := range spellings {
		if !ident.Valid(text) {
			t.renamed[text] = t.fresh(text)
		}
	}
	return t
}

// scope returns a copy in which one specification can make its own identifiers.
func (t *table) scope() *table {
	return &table{renamed: t.renamed, taken: maps.Clone(t.taken), tried: map[string]int{}}
}

// of returns the identifier of a name that the observer sees.
func (t *table) of(text string) string {
	if id, ok := t.renamed[text]; ok {
		return id
	}
	return text
}

// label spells a label of an LTS with the identifiers of its names.
func (t *table) label(label string) string {
	action, rest, ok := strings.Cut(strings.TrimSuffix(label, ")"), "(")
	if !ok {
		return label
	}
	channel, value, _ := strings.Cut(rest, ", ")
	return action + "(" + t.of(channel) + ", " + t.of(value) + ")"
}

// fresh returns an unused identifier that resembles hint.
func (t *table) fresh(hint string) string {
	base := ident.Like(hint)
	id := base
	for t.taken[id] {
		t.tried[base]++
		id = strings.TrimSuffix(base, "_") + "_" + strconv.Itoa(t.tried[base]+1)
	}
	t.taken[id] = true
	return id
}
