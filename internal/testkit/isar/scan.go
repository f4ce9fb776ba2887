package isar

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A token is one of the outer syntax, that of commands.
type token struct {
	text   string
	quoted bool
}

// A command is a keyword with the tokens up to the next one. Reading uses them up.
type command struct {
	keyword string
	line    int
	tokens  []token
}

// keywords holds the commands that may be indented. Any word at the margin is
// taken as a command too, so that those unknown here are passed over whole.
var keywords = strings.Fields(`lemma theorem corollary proposition context locale hence thus lemmas declare definition abbreviation text
	private begin end proof qed next case fix assume obtain have show then from with note let define
	also finally moreover ultimately using unfolding by . .. sorry oops apply done subgoal { }`)

var minorKeywords = strings.Fields(`where and for imports fixes assumes shows obtains`)

// scan splits a theory into commands, without its comments.
func scan(text string) (commands []*command) {
	text = symbols.Replace(text)
	line, depth, atMargin := 1, 0, true
	for text != "" {
		length, t := nextToken(text)
		isKeyword := slices.Contains(keywords, t.text) || atMargin && word.MatchString(t.text) && !slices.Contains(minorKeywords, t.text)
		switch {
		case t == token{}:
		case !t.quoted && depth == 0 && isKeyword:
			commands = append(commands, &command{keyword: t.text, line: line})
		case len(commands) > 0:
			last := commands[len(commands)-1]
			last.tokens = append(last.tokens, t)
		}
		switch t {
		case token{text: "("}, token{text: "["}:
			depth++
		case token{text: ")"}, token{text: "]"}:
			depth--
		}
		line, atMargin = line+strings.Count(text[:length], "\n"), text[length-1] == '\n'
		text = text[length:]
	}
	return commands
}

// nextToken returns the zero token for blanks and comments.
func nextToken(text string) (length int, t token) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case unicode.IsSpace(r):
		return size, token{}
	case strings.HasPrefix(text, "(*"):
		return nested(text, "(*", "*)"), token{}
	case r == '―':
		rest := strings.TrimLeftFunc(text[size:], unicode.IsSpace)
		return len(text) - len(rest) + nested(rest, "‹", "›"), token{}
	case r == '‹':
		length = nested(text, "‹", "›")
		return length, token{strings.TrimSuffix(text[size:length], "›"), true}
	case r == '"':
		inside, _, _ := strings.Cut(text[1:], `"`)
		return min(len(inside)+2, len(text)), token{inside, true}
	case strings.HasPrefix(text, ".."), strings.HasPrefix(text, "::"):
		size = 2
	case word.MatchString(text):
		size = len(word.FindString(text))
	}
	return size, token{text: text[:size]}
}

// nested returns the length of the bracketed text at the start.
func nested(text, opening, closing string) int {
	for i, depth := 0, 0; i < len(text); {
		switch {
		case strings.HasPrefix(text[i:], opening):
			i, depth = i+len(opening), depth+1
		case strings.HasPrefix(text[i:], closing):
			if i, depth = i+len(closing), depth-1; depth <= 0 {
				return i
			}
		default:
			i++
		}
	}
	return len(text)
}

func (c *command) at(texts ...string) bool {
	return len(c.tokens) > 0 && !c.tokens[0].quoted && slices.Contains(texts, c.tokens[0].text)
}

func (c *command) next() string {
	if len(c.tokens) == 0 {
		reject("%s ends too early", c.keyword)
	}
	text := c.tokens[0].text
	c.tokens = c.tokens[1:]
	return text
}

func (c *command) accept(text string) bool { return c.at(text) && c.next() == text }

func (c *command) expect(text string) {
	if !c.accept(text) {
		leave("this form of %s", c.keyword)
	}
}

func (c *command) expectEnd() {
	if len(c.tokens) > 0 {
		leave("%s in %s", c.tokens[0].text, c.keyword)
	}
}

func (c *command) atQuoted() bool { return len(c.tokens) > 0 && c.tokens[0].quoted }

// atName reports whether a name follows that is no keyword.
func (c *command) atName() bool {
	return len(c.tokens) > 0 && !c.atQuoted() && word.MatchString(c.tokens[0].text) && !c.at(minorKeywords...) && !c.at("in", "if", "is")
}

// followedBy reports whether the token after the next is one of some.
func (c *command) followedBy(texts ...string) bool {
	return len(c.tokens) > 1 && (&command{tokens: c.tokens[1:]}).at(texts...)
}

// bracketed returns the tokens up to the bracket that closes the one just read.
func (c *command) bracketed() (inside []token) {
	for depth := 1; ; {
		if c.at("(", "[") {
			depth++
		} else if c.at(")", "]") {
			depth--
		}
		if depth == 0 || len(c.tokens) == 0 {
			c.next()
			return inside
		}
		inside, c.tokens = append(inside, c.tokens[0]), c.tokens[1:]
	}
}
