package typed

import (
	"regexp"
	"strconv"
	"strings"

	"thornx/internal/mcrl2/ident"
)

// A namer hands out identifiers, first come, first served. In mCRL2 sorts have names of their
// own, and a variable may share its name with other variables but with no function or constructor.
type namer struct {
	sorts, symbols, variables map[string]bool
	// own has the identifiers that a specification adds, by their placeholder.
	own map[string]string
	// renamed has the model's names that had to change.
	renamed map[string]string
	tried   map[string]int
}

func newNamer() *namer {
	return &namer{
		sorts: map[string]bool{}, symbols: map[string]bool{}, variables: map[string]bool{},
		own: map[string]string{}, renamed: map[string]string{}, tried: map[string]int{},
	}
}

func (n *namer) first(hint string, taken func(string) bool) string {
	base := ident.Like(hint)
	id := base
	for taken(id) {
		n.tried[base]++
		id = strings.TrimSuffix(base, "_") + "_" + strconv.Itoa(n.tried[base]+1)
	}
	return id
}

func (n *namer) sort(hint string) string {
	id := n.first(hint, func(id string) bool { return n.sorts[id] })
	n.sorts[id] = true
	return id
}

func (n *namer) symbol(hint string) string {
	id := n.first(hint, func(id string) bool { return n.symbols[id] || n.variables[id] })
	n.symbols[id] = true
	return id
}

// variable adds primes until the identifier is no symbol, and is not otherwise taken.
func (n *namer) variable(hint string, taken func(string) bool) string {
	id := ident.Like(hint)
	for n.symbols[id] || taken != nil && taken(id) {
		id += "'"
	}
	n.variables[id] = true
	return id
}

// declare gives identifiers to names of the model. Those that can stay as they are come first.
func (n *namer) declare(kind string, texts []string, taken map[string]bool, fresh func(string) string) map[string]string {
	ids := make(map[string]string, len(texts))
	for _, text := range texts {
		if ident.Valid(text) && !taken[text] {
			ids[text], taken[text] = text, true
		}
	}
	for _, text := range texts {
		if ids[text] == "" {
			ids[text] = fresh(text)
			n.renamed[kind+text] = ids[text]
		}
	}
	return ids
}

var placeholder = regexp.MustCompile(`[$@]\w+`)

// expand fills in a fixed text, where $Word is a sort, $word a symbol and @word a variable.
// Each gives way to the model's names.
func (n *namer) expand(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(word string) string {
		if _, known := n.own[word]; known {
			return n.own[word]
		}
		switch hint := word[1:]; {
		case word[0] == '@':
			n.own[word] = n.variable(hint, nil)
		case hint != strings.ToLower(hint):
			n.own[word] = n.sort(hint)
		default:
			n.own[word] = n.symbol(hint)
		}
		return n.own[word]
	})
}
