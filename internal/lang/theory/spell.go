package theory

import (
	"strconv"
	"strings"
	"unicode"

	"thornx/model"
)

// spell returns a name of the model for one of Isabelle. Different names may
// get the same spelling.
func spell(name string) string {
	text := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || isDigit(string(r)) || r == '\'' || r == '⇩' {
			return r
		}
		return '_'
	}, name)
	if !isLetter(text) {
		text = "x" + text
	}
	word, size := model.ScanWord(text)
	switch {
	case size < len(text):
		return word + "_"
	case model.IsKeyword(word):
		return word + "'"
	}
	return word
}

// primed returns the first of text, text', text'2, text'3, … that is free.
// Counts lets a later search go on where this one ended.
func primed(text string, counts map[string]int, isFree func(string) bool) string {
	for {
		candidate, n := text, counts[text]
		if counts[text]++; n > 0 {
			candidate += "'"
		}
		if n > 1 {
			candidate += strconv.Itoa(n)
		}
		if isFree(candidate) {
			return candidate
		}
	}
}

// invent returns a name like text that is new to the claim and to the theory.
func (t *translator) invent(text string) string {
	text = primed(text, t.primes, func(s string) bool { return !t.seen[s] && !t.reserved[s] && !t.taken[s] })
	t.taken[text] = true
	return text
}

// inventGlobal returns a name like text that nothing else has or will get.
func (b *builder) inventGlobal(text string) string {
	text = primed(text, b.globalPrimes, func(s string) bool { return !b.seen[s] && !b.reserved[s] })
	b.reserved[text] = true
	return text
}

// reserve returns the model's name for a constant.
func (b *builder) reserve(c *constant) string {
	text := spell(c.name)
	if b.reserved[text] {
		return b.inventGlobal(text)
	}
	b.reserved[text] = true
	return text
}

// variableName returns the model's name for a process variable. The model
// declares each once, so lemmas share a name only if they agree on its arity.
func (b *builder) variableName(text string, arity int, taken map[string]bool) string {
	key := variableKey{text, arity}
	for _, known := range b.variables[key] {
		if !taken[known] {
			return known
		}
	}
	if _, used := b.arities[text]; used || taken[text] || b.reserved[text] {
		text = b.inventGlobal(text)
	}
	b.variables[key], b.arities[text] = append(b.variables[key], text), arity
	return text
}
