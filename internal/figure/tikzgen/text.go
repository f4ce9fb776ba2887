package tikzgen

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"thornx/internal/figure"
	"thornx/internal/figure/sheet"
)

// A typesetter turns the text of one figure into TeX.
type typesetter struct {
	// lowerDigits sets r1 as r₁. It is off if some name has real subscripts,
	// since two names might then look the same.
	lowerDigits bool
	// words holds all names of the figure.
	words   map[string]bool
	missing map[rune]bool
}

func newTypesetter(f *figure.Figure) *typesetter {
	lines := f.Foot()
	for _, p := range f.Panels {
		lines = append(lines, p.Heading...)
		for _, n := range p.Nodes {
			lines = append(lines, n.Label...)
		}
		for _, e := range p.Edges {
			lines = append(lines, e.Label...)
		}
	}
	lowered := slices.ContainsFunc(lines, func(l figure.Line) bool { return strings.ContainsAny(l.String(), subscripts) })
	t := &typesetter{lowerDigits: !lowered, words: map[string]bool{}, missing: map[rune]bool{}}
	for _, line := range lines {
		for word := range strings.FieldsFuncSeq(line.String(), func(r rune) bool { return !inName(r) }) {
			t.words[word] = true
		}
	}
	return t
}

// block returns the source of some lines.
func (t *typesetter) block(lines []figure.Line) string {
	rows := make([]string, len(lines))
	for i, line := range lines {
		rows[i] = t.line(line).tex
	}
	return strings.Join(rows, "\\\\\n    ")
}

func (t *typesetter) width(line figure.Line) float64 {
	return float64(t.line(line).width*sheet.FontSize) / 100
}

func (t *typesetter) line(line figure.Line) (row glyph) {
	for _, span := range line {
		row.add(t.span(span))
	}
	return row
}

func (g *glyph) add(more glyph) {
	// A letter must not run into a control word.
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if stem := strings.TrimRight(g.tex, letters); stem != g.tex && strings.HasSuffix(stem, `\`) && strings.IndexAny(more.tex, letters) == 0 {
		g.tex += " "
	}
	g.tex += more.tex
	g.width += more.width
}

func (t *typesetter) span(s figure.Span) glyph {
	switch s.Style {
	case figure.Math:
		return t.math(s.Text)
	case figure.Literal:
		return t.literal(s.Text)
	case figure.Tag:
		return glyph{`\textsf{[` + s.Text + `]}\ `, 72*len(s.Text) + 92}
	default:
		return t.text(s.Text)
	}
}

func (t *typesetter) text(text string) glyph {
	var g glyph
	for _, r := range text {
		g.add(t.character(r))
	}
	g.tex = strings.ReplaceAll(g.tex, "  ", `\enspace `)
	return g
}

// literal sets text in a typewriter font, character for character.
func (t *typesetter) literal(text string) glyph {
	g := glyph{tex: `\texttt{`}
	for _, r := range text {
		switch {
		case r == ' ':
			g.add(glyph{`\ `, typewriterWidth})
		case r >= utf8.RuneSelf:
			g.add(t.character(r))
		case unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(".()[]/+=*", r):
			g.add(glyph{string(r), typewriterWidth})
		default:
			// By number, since TeX reserves some punctuation and joins other.
			g.add(glyph{fmt.Sprintf(`\char%d{}`, r), typewriterWidth})
		}
	}
	g.tex += "}"
	return g
}

func inName(r rune) bool {
	return unicode.In(r, unicode.L, unicode.N, unicode.M) || r == '_' || r == '\''
}

// math sets the notation of the calculus as the paper does.
func (t *typesetter) math(text string) glyph {
	g := glyph{tex: "$"}
	runes := []rune(text)
	// A space matters only after an operand and before another.
	afterOperand := false
	for i := 0; i < len(runes); i++ {
		r := runes[i]
		spaced := afterOperand && runes[i-1] == ' '
		if spaced && (inName(r) || r == '[' || r == '(') {
			g.add(glyph{`\;`, 28})
		}
		switch {
		case r == ' ':
			if i > 0 && i+1 < len(runes) {
				g.tex += " "
			} else {
				g.add(glyph{`\ `, 33})
			}
			continue
		case inName(r):
			end := i
			for end < len(runes) && inName(runes[end]) {
				end++
			}
			word := string(runes[i:end])
			g.add(t.name(word))
			i, afterOperand = end-1, word != "ν"
			continue
		case strings.ContainsRune("?+*", r) && i > 0 && runes[i-1] == '¤':
			g.add(glyph{"^{" + string(r) + "}", 68})
			afterOperand = true
			continue
		case r == '*' && i > 0 && runes[i-1] != ' ':
			g.add(glyph{"{}^{*}", 46})
		case r == '.' && (i+1 < len(runes) && runes[i+1] == '.' || i > 0 && runes[i-1] == '.'):
			g.add(glyph{".", 28})
		case r == '.':
			g.add(glyph{`.\:`, 52})
		default:
			g.add(t.sign(r))
		}
		afterOperand = strings.ContainsRune("])⟫⟧", r)
	}
	g.tex += "$"
	return g
}

func (t *typesetter) sign(r rune) glyph {
	if g, ok := signs[r]; ok {
		return g
	}
	g := t.character(r)
	return glyph{`\mbox{` + g.tex + "}", g.width}
}

// indexed matches the names that s{Boston} and l{0,1} get, but not two_words.
var indexed = regexp.MustCompile(`^(\pL+)_([A-Z0-9][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*)('*)$`)

// name sets a word in italics, with its indices or last digits lowered and its primes raised.
func (t *typesetter) name(word string) glyph {
	switch word {
	case "𝟎", "𝟬":
		return glyph{`\mathbf{0}`, 60}
	case "if", "then", "else", "case", "of", "choose":
		return glyph{`\mathbf{` + word + "}", 56 * len(word)}
	}
	// Neither r1 nor r₁ may be there to be mistaken for r_1.
	if m := indexed.FindStringSubmatch(word); m != nil && t.lowerDigits && !t.words[m[1]+m[2]+m[3]] {
		g, indices := t.stem(m[1]), strings.ReplaceAll(m[2], "_", ",")
		g.add(glyph{`_{\mathrm{` + indices + "}}" + m[3], t.text(indices).width*4/5 + 6 + 30*len(m[3])})
		return g
	}
	unprimed := strings.TrimRight(word, "'")
	stem := strings.TrimRight(unprimed, subscripts)
	if t.lowerDigits {
		stem = strings.TrimRight(unprimed, "0123456789")
	}
	if stem == "" || (strings.HasSuffix(stem, "_") && stem != unprimed) {
		stem, unprimed = word, word
	}
	g := t.stem(stem)
	if index := unprimed[len(stem):]; index != "" {
		digits := strings.Map(func(r rune) rune { return []rune(plain(r))[0] }, index)
		g.add(glyph{"_{" + digits + "}", 42*len(digits) + 6})
	}
	if primes := word[len(unprimed):]; primes != "" {
		g.add(glyph{primes, 30 * len(primes)})
	}
	return g
}

func (t *typesetter) stem(stem string) glyph {
	first, size := utf8.DecodeRuneInString(stem)
	if size == len(stem) {
		if g, ok := greekLetter(first); ok {
			return g
		}
		if size == 1 && first != '_' && first != '\'' {
			return glyph{stem, letterWidth(first) + 3}
		}
	}
	if strings.Trim(stem, "0123456789") == "" {
		return glyph{stem, 52 * len(stem)}
	}
	g := t.text(stem)
	if g.tex == stem {
		return glyph{`\mathit{` + stem + "}", g.width + 6}
	}
	return glyph{`\mbox{\itshape ` + strings.ReplaceAll(g.tex, "{'}", "$'$") + `\/}`, g.width + 6}
}
