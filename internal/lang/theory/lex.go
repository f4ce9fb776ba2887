package theory

import (
	"maps"
	"strings"

	"thornx/internal/base/english"
	"thornx/model"
)

// A token is one of the inner syntax, which is that of terms and types.
type token struct {
	kind     tokenKind
	text     string
	pos      model.Pos
	notation *notation
}

type tokenKind uint8

const (
	endToken tokenKind = iota
	delimiterToken
	identifierToken
	schematicToken
	literalToken
	unknownToken
)

// maxDelimiter bounds the bytes of a delimiter, and so the lexer's lookahead.
const maxDelimiter = 64

// A grammar holds the delimiters of a theory.
type grammar struct {
	notations map[string]*notation
	// prefixes holds every proper prefix of a delimiter.
	prefixes map[string]bool
}

func newGrammar() *grammar {
	g := &grammar{map[string]*notation{}, map[string]bool{}}
	for delimiter, n := range standardNotation {
		g.add(delimiter, n)
	}
	return g
}

func (g *grammar) add(delimiter string, n *notation) {
	if len(delimiter) > maxDelimiter {
		return
	}
	g.notations[delimiter] = n
	for i := range delimiter {
		g.prefixes[delimiter[:i]] = true
	}
}

// declare adds notation. A delimiter that gets two meanings is not read any
// more, since Isabelle tells them apart by types.
func (g *grammar) declare(delimiter string, n *notation) {
	switch old := g.notations[delimiter]; {
	case old == nil:
		g.add(delimiter, n)
	case old != n && old.why == "":
		g.add(delimiter, &notation{why: "has been given a second meaning"})
	}
}

func (g *grammar) merge(other *grammar) {
	maps.Copy(g.prefixes, other.prefixes)
	for delimiter, n := range other.notations {
		if n != standardNotation[delimiter] {
			g.declare(delimiter, n)
		}
	}
}

// scan passes the longest token at c. A delimiter wins over a name of its length.
func (g *grammar) scan(c *cursor) token {
	if !c.skipBlank() {
		t := token{kind: unknownToken, text: "a comment that is never closed", pos: c.pos}
		c.rest = ""
		return t
	}
	t, end := scanPlain(*c)
	ahead := *c
	for text := ""; g.prefixes[text] && ahead.rest != ""; {
		text += ahead.next()
		if n := g.notations[text]; n != nil && len(ahead.rest) <= len(end.rest) {
			t.kind, t.text, t.notation, end = delimiterToken, text, n, ahead
		}
	}
	*c = end
	return t
}

// scanPlain returns the token at c as if there were no delimiters, and its end.
func scanPlain(c cursor) (token, cursor) {
	t := token{pos: c.pos}
	after := c
	switch s := after.next(); {
	case s == "":
	case isLetter(s) || s == "'" && isLetter(after.peek()):
		t.kind, t.text = identifierToken, c.identifier()
	case s == "?" && isLetter(after.peek()):
		c = after
		t.kind, t.text = schematicToken, "?"+c.identifier()
	case isDigit(s):
		t.kind, t.text = literalToken, c.identifier()
	case strings.HasPrefix(c.rest, "''") && strings.Contains(c.rest[2:], "''"):
		end := len(c.rest) - strings.Index(c.rest[2:], "''") - len("''''")
		for start := c; len(c.rest) > end; t.text = start.upTo(c).rest {
			c.next()
		}
		t.kind = literalToken
	default:
		t.kind, t.text, c = unknownToken, s, after
	}
	return t, c
}

// String describes the token in a message.
func (t token) String() string {
	if t.kind == endToken {
		return "the end of the term"
	}
	return brief(t.text)
}

// brief shortens text for a message.
func brief(text string) string {
	const most = 60
	return english.Excerpt(strings.Join(strings.Fields(text), " "), most, "…")
}

// mentionsBisimilarity reports whether a term does, even if it cannot be parsed.
func mentionsBisimilarity(c cursor) bool {
	for c.skipBlank() && c.rest != "" {
		var t token
		if t, c = scanPlain(c); strings.ContainsAny(t.text, "∼≈≍⊑") || strings.HasSuffix(t.text, "bisimilarity") {
			return true
		}
	}
	return false
}
