package graph

import (
	"strings"

	"thornx/model"
)

// A dotToken is a range of a DOT file that is not blank and no comment.
type dotToken struct {
	start, end int
	text       string
}

func (t dotToken) isArrow() bool { return t.text == "->" || t.text == "--" }

// plainDOT refuses deep nesting before the parser meets it, and rewrites what
// Graphviz takes and the parser does not: nodes with commas between them, and
// strings that are joined by +. Every byte that stays keeps its line.
func (r *reader) plainDOT() (string, *model.Error) {
	var (
		out                   strings.Builder
		copied, depth, inside int // inside counts open lists of attributes
		previous              dotToken
	)
	replace := func(start, end int, text string) {
		out.WriteString(r.text[copied:start] + text)
		copied = end
	}
	for t := r.dotToken(0); t.text != ""; previous, t = t, r.dotToken(t.end) {
		switch t.text {
		case "{":
			if depth++; depth > maxNesting {
				return "", r.tooDeep(t.start)
			}
		case "}":
			depth--
		case "[":
			inside++
		case "]":
			inside--
		case "+":
			if next := r.dotToken(t.end); previous.end > copied && strings.HasSuffix(previous.text, `"`) && strings.HasPrefix(next.text, `"`) {
				replace(previous.end-1, next.start+1, strings.Repeat("\\\n", strings.Count(r.text[previous.end:next.start], "\n")))
			}
		default:
			var commas []dotToken
			last, next := t, r.dotToken(t.end)
			for ; inside == 0 && next.text == "," && isDOTName(last.text) && isDOTName(r.dotToken(next.end).text); next = r.dotToken(last.end) {
				commas, last = append(commas, next), r.dotToken(next.end)
			}
			// As an end of a link, the nodes become a subgraph.
			braced := len(commas) > 0 && t.start >= copied && (previous.isArrow() || next.isArrow())
			if braced {
				replace(t.start, t.start, "{")
			}
			for _, comma := range commas {
				replace(comma.start, comma.end, " ")
			}
			if t = last; braced {
				replace(t.end, t.end, "}")
			}
		}
	}
	// The parser wants a line end after a last comment.
	replace(len(r.text), len(r.text), "\n")
	return out.String(), nil
}

func isDOTName(text string) bool {
	return text != "" && (text[0] == '"' || text[0] == '<' || inDOTWord(text[len(text)-1]))
}

func inDOTWord(c byte) bool {
	return c >= 0x80 || c == '_' || c == '.' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// dotToken returns the first token at or after an offset. Its text is "" at the end.
func (r *reader) dotToken(offset int) dotToken {
	rest := r.text[offset:]
	for {
		if rest = strings.TrimLeft(rest, " \t\n"); strings.HasPrefix(rest, "/*") {
			_, rest, _ = strings.Cut(rest[2:], "*/")
		} else if strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "#") {
			_, rest, _ = strings.Cut(rest, "\n")
		} else {
			break
		}
	}
	start, size := len(r.text)-len(rest), min(dotTokenSize(rest), len(rest))
	return dotToken{start, start + size, rest[:size]}
}

func dotTokenSize(text string) int {
	size := 1
	switch {
	case text == "":
	case strings.HasPrefix(text, "->"), strings.HasPrefix(text, "--"):
		size++
	case text[0] == '"':
		for ; size < len(text) && text[size] != '"'; size++ {
			if text[size] == '\\' {
				size++
			}
		}
		size++
	case text[0] == '<':
		for open := 1; size < len(text) && open > 0; size++ {
			open += strings.Count(text[size:size+1], "<") - strings.Count(text[size:size+1], ">")
		}
	case text[0] == '-' || inDOTWord(text[0]):
		for size < len(text) && inDOTWord(text[size]) {
			size++
		}
	}
	return size
}
