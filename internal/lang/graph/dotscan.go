package graph

import (
	"regexp"
	"strings"
)

// A dotKind is a kind of token.
type dotKind uint8

const (
	dotEnd     dotKind = iota
	dotMark            // punctuation or an arrow
	dotKeyword         // its text is in lower case
	dotWord            // a name or a number
	dotString          // in quotes or angle brackets, which its text lacks
)

type dotToken struct {
	kind   dotKind
	offset int
	text   string
}

// A dotScanner divides a file into tokens as Graphviz does. After an error it is at the end.
type dotScanner struct {
	*reader
	token dotToken
	end   int // of the token
}

func (s *dotScanner) at(text string) bool {
	return s.token.text == text && (s.token.kind == dotMark || s.token.kind == dotKeyword)
}

func (s *dotScanner) atName() bool { return s.token.kind == dotWord || s.token.kind == dotString }

func (s *dotScanner) accept(text string) bool {
	found := s.at(text)
	if found {
		s.next()
	}
	return found
}

func (s *dotScanner) expect(text string) {
	if !s.accept(text) {
		s.expected(quote(text))
	}
}

func (s *dotScanner) expected(what string) {
	found := quote(s.token.text)
	if s.token.kind == dotEnd {
		found = "the end of the file"
	}
	s.fail(s.token.offset, "not valid DOT: expected %s, found %s", what, found)
	s.next()
}

// name = word | string { "+" string }
func (s *dotScanner) name() string {
	first := s.token
	if !s.atName() {
		s.expected("a name")
	}
	if s.next(); first.kind != dotString || !s.at("+") {
		return first.text
	}
	joined := []byte(first.text)
	for s.accept("+") {
		if s.token.kind != dotString {
			s.expected("a text in quotes")
		}
		joined = append(joined, s.token.text...)
		s.next()
	}
	return string(joined)
}

var (
	dotKeywords = []string{"node", "edge", "graph", "digraph", "subgraph", "strict"}
	dotEscapes  = strings.NewReplacer(`\\`, `\\`, `\"`, `"`, "\\\n", "")
	dotFraction = regexp.MustCompile(`\A-?([0-9]+(\.[0-9]*)?|\.[0-9]+)`)
)

func (s *dotScanner) next() {
	rest := s.skipBlanks()
	t, size := dotToken{kind: dotMark, offset: len(s.text) - len(rest)}, 1
	switch {
	case rest == "" || s.stopped():
		t.kind, size = dotEnd, 0
	case strings.HasPrefix(rest, "->"), strings.HasPrefix(rest, "--"):
		size = 2
	case rest[0] == '"', rest[0] == '<':
		if t.kind, size = dotString, dotStringSize(rest); size < 0 {
			s.fail(t.offset, "not valid DOT: this %c is not closed", rest[0])
			t.kind, size = dotEnd, 0
		}
	case isDOTLetter(rest[0]):
		for t.kind = dotWord; size < len(rest) && (isDOTLetter(rest[size]) || isDigit(rest[size])); {
			size++
		}
	default:
		if n := dotNumberSize(rest); n > 0 {
			if t.kind, size = dotWord, n; n < len(rest) && (rest[n] == '.' || isDOTLetter(rest[n])) {
				s.noteOnce(t.offset, "a name that starts with a number ends with it, as in Graphviz; to keep this one whole, put it in quotes")
			}
		}
	}
	t.text, s.end = rest[:size], t.offset+size
	s.token = t.unwrapped()
}

// unwrapped takes the quotes off a string, and tells a keyword from a name.
func (t dotToken) unwrapped() dotToken {
	if t.kind == dotString {
		escapes := t.text[0] == '"' && strings.Contains(t.text, `\`)
		if t.text = t.text[1 : len(t.text)-1]; escapes {
			t.text = dotEscapes.Replace(t.text)
		}
	}
	for _, keyword := range dotKeywords {
		if t.kind == dotWord && len(t.text) == len(keyword) && strings.EqualFold(t.text, keyword) {
			t.kind, t.text = dotKeyword, keyword
		}
	}
	return t
}

// skipBlanks returns the text from the next token on.
func (s *dotScanner) skipBlanks() string {
	rest := s.text[s.end:]
	for rest != "" {
		switch {
		case rest[0] == ' ', rest[0] == '\t', rest[0] == '\n':
			rest = rest[1:]
		case rest[0] == '#', strings.HasPrefix(rest, "//"):
			_, rest, _ = strings.Cut(rest, "\n")
		case strings.HasPrefix(rest, "/*"):
			_, rest, _ = strings.Cut(rest[2:], "*/")
		default:
			return rest
		}
	}
	return ""
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isDOTLetter(c byte) bool { return c >= 0x80 || c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' }

// dotNumberSize returns the size of the number at the start of text, or 0.
func dotNumberSize(text string) int {
	size := 0
	for size < len(text) && isDigit(text[size]) {
		size++
	}
	if size < len(text) && (text[size] == '.' || size == 0 && text[0] == '-') {
		return len(dotFraction.FindString(text))
	}
	return size
}

// dotStringSize returns the size of the string at the start of text, or -1 if it has no end.
func dotStringSize(text string) int {
	quoted, open := text[0] == '"', 1
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case !quoted && c == '<':
			open++
		case quoted && c == '"', !quoted && c == '>':
			if open--; open == 0 {
				return i + 1
			}
		}
	}
	return -1
}
