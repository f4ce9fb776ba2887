package theory

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"thornx/model"
)

// A cursor walks through text by Isabelle symbols. It gives \<parallel> and ∥
// alike as "∥", and a symbol that it has no character for as written.
type cursor struct {
	rest string
	pos  model.Pos
}

// symbol returns the symbol at the cursor, or "" at the end, and its size in bytes.
func (c *cursor) symbol() (string, int) {
	if c.rest != "" && c.rest[0] < utf8.RuneSelf && c.rest[0] != '\\' {
		return c.rest[:1], 1
	}
	if strings.HasPrefix(c.rest, `\<`) {
		end := 2
		for end < len(c.rest) && (isASCIILetter(c.rest[end]) || strings.IndexByte("^_0123456789", c.rest[end]) >= 0) {
			end++
		}
		if end < len(c.rest) && c.rest[end] == '>' {
			if known, ok := symbols[c.rest[2:end]]; ok {
				return known, end + 1
			}
			return c.rest[:end+1], end + 1
		}
	}
	_, size := utf8.DecodeRuneInString(c.rest)
	return c.rest[:size], size
}

func (c *cursor) peek() string {
	s, _ := c.symbol()
	return s
}

func (c *cursor) next() string {
	s, size := c.symbol()
	if s == "\n" {
		c.pos.Line, c.pos.Column = c.pos.Line+1, 1
	} else {
		c.pos.Column += utf8.RuneCountInString(c.rest[:size])
	}
	c.rest = c.rest[size:]
	return s
}

// skip passes the given ASCII text, if it is next.
func (c *cursor) skip(text string) bool {
	rest, found := strings.CutPrefix(c.rest, text)
	if found {
		c.rest = rest
		c.pos.Column += len(text)
	}
	return found
}

// upTo returns a cursor over the text from c to end.
func (c *cursor) upTo(end cursor) cursor {
	return cursor{c.rest[:len(c.rest)-len(end.rest)], c.pos}
}

func (c *cursor) skipSpace() {
	for isSpace(c.peek()) {
		c.next()
	}
}

// skipBlank passes white space and comments. It reports false, and stays
// before the comment, if one is not closed.
func (c *cursor) skipBlank() bool {
	for {
		c.skipSpace()
		after, closed := *c, false
		switch s := c.peek(); {
		case strings.HasPrefix(c.rest, "(*"):
			closed = after.comment()
		case s == "―" || s == `\<^cancel>` || s == `\<^marker>` || s == `\<^latex>`:
			after.next()
			after.skipSpace()
			if after.peek() == "‹" {
				_, closed = after.cartouche()
			}
		default:
			return true
		}
		if !closed {
			return false
		}
		*c = after
	}
}

// comment passes (* … *), which nests.
func (c *cursor) comment() (closed bool) {
	for depth := 0; c.rest != ""; {
		switch {
		case c.skip("(*"):
			depth++
		case c.skip("*)"):
			if depth--; depth == 0 {
				return true
			}
		default:
			c.next()
		}
	}
	return false
}

// cartouche passes ‹…›, which nests, and returns what is inside.
func (c *cursor) cartouche() (inside cursor, closed bool) {
	c.next()
	start := *c
	for depth := 1; c.rest != ""; {
		end := *c
		switch c.next() {
		case "‹":
			depth++
		case "›":
			if depth--; depth == 0 {
				return start.upTo(end), true
			}
		}
	}
	return start, false
}

// quotation passes "…" or `…`, and returns what is inside.
func (c *cursor) quotation() (inside cursor, closed bool) {
	quote := c.next()
	start := *c
	for c.rest != "" {
		end := *c
		if !c.skip(`\`+quote) && !c.skip(`\\`) && c.next() == quote {
			return start.upTo(end), true
		}
	}
	return start, false
}

// identifier passes a name, with its qualifiers, or a numeral. Subscripts come
// back in one spelling, ⇩ and a character.
func (c *cursor) identifier() string {
	var b strings.Builder
	for {
		after := *c
		s := after.next()
		switch {
		case isLetter(s) || isDigit(s) || s == "_" || s == "'":
		case s == "⇩" && (isLetter(after.peek()) || isDigit(after.peek())):
		case s == "." && isLetter(after.peek()):
		case len(s) > 1 && unsubscripted[s] != "":
			s = "⇩" + unsubscripted[s]
		default:
			return b.String()
		}
		b.WriteString(s)
		*c = after
	}
}

// String returns the text that is left, with symbols as characters.
func (c cursor) String() string {
	var b strings.Builder
	for c.rest != "" {
		b.WriteString(c.next())
	}
	return b.String()
}

func firstRune(s string) rune {
	r, _ := utf8.DecodeRuneInString(s)
	return r
}

func isASCIILetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }
func isDigit(s string) bool     { return s != "" && '0' <= s[0] && s[0] <= '9' }

func isLetter(s string) bool {
	if len(s) == 1 {
		return isASCIILetter(s[0])
	}
	r := firstRune(s)
	return r != 'λ' && unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r)
}

func isSpace(s string) bool {
	r := firstRune(s)
	return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff'
}

// symbols gives the characters that Isabelle's editor shows for \<name>.
var symbols = func() map[string]string {
	m := pairs(`
		parallel ∥  Parallel ‖  Prod ∏  triangleleft ◃  triangleright ▹  lhd ⊲  rhd ⊳  zero 𝟬  box □
		rightarrow →  leftarrow ←  leftrightarrow ↔  Rightarrow ⇒  currency ¤  infinity ∞
		sqsubseteq ⊑  lesssim ≲
		sim ∼  approx ≈  asymp ≍  equiv ≡  noteq ≠  le ≤  ge ≥  in ∈  not ¬  and ∧  or ∨  And ⋀
		forall ∀  exists ∃  longrightarrow ⟶  Longrightarrow ⟹  longleftrightarrow ⟷  circ ∘
		lbrakk ⟦  rbrakk ⟧  langle ⟨  rangle ⟩  lparr ⦇  rparr ⦈  open ‹  close ›  comment ―  dots …
		guillemotleft «  star ⋆  nabla ∇  times ×  ^sub ⇩  ^sup ⇧  ^bsub ⇘  ^esub ⇙  ^bsup ⇗  ^esup ⇖
		alpha α  beta β  gamma γ  delta δ  epsilon ε  zeta ζ  eta η  theta θ  iota ι  kappa κ
		lambda λ  mu μ  nu ν  xi ξ  pi π  rho ρ  sigma σ  tau τ  upsilon υ  phi φ  chi χ  psi ψ
		omega ω  Gamma Γ  Delta Δ  Theta Θ  Lambda Λ  Xi Ξ  Pi Π  Sigma Σ  Upsilon Υ  Phi Φ  Psi Ψ
		Omega Ω`)
	script, fraktur := []rune("𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵"), []rune("𝔄𝔅ℭ𝔇𝔈𝔉𝔊ℌℑ𝔍𝔎𝔏𝔐𝔑𝔒𝔓𝔔ℜ𝔖𝔗𝔘𝔙𝔚𝔛𝔜ℨ")
	for i := range rune(26) {
		upper, lower := string('A'+i), string('a'+i)
		m[upper], m[upper+upper] = string(script[i]), string(fraktur[i])
		m[lower], m[lower+lower] = string('𝖺'+i), string('𝔞'+i)
	}
	return m
}()

// subscripted gives the subscripts that Unicode has, and unsubscripted the reverse.
var subscripted = pairs(`0 ₀ 1 ₁ 2 ₂ 3 ₃ 4 ₄ 5 ₅ 6 ₆ 7 ₇ 8 ₈ 9 ₉
	a ₐ e ₑ h ₕ i ᵢ j ⱼ k ₖ l ₗ m ₘ n ₙ o ₒ p ₚ r ᵣ s ₛ t ₜ u ᵤ v ᵥ x ₓ`)

var unsubscripted = func() map[string]string {
	m := map[string]string{}
	for plain, low := range subscripted {
		m[low] = plain
	}
	return m
}()

// pairs reads a table whose words are keys and values in turn.
func pairs(table string) map[string]string {
	m, fields := map[string]string{}, strings.Fields(table)
	for i := 0; i < len(fields); i += 2 {
		m[fields[i]] = fields[i+1]
	}
	return m
}

func set(words string) map[string]bool {
	m := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		m[word] = true
	}
	return m
}

// pastBlanks passes those of the present line.
func (c cursor) pastBlanks() cursor {
	c.skip(c.rest[:len(c.rest)-len(strings.TrimLeft(c.rest, " \t"))])
	return c
}

// pastComments passes the comments that start on the present line, and the blanks that end it.
func (c cursor) pastComments() cursor {
	for {
		next := c.pastBlanks()
		switch {
		case strings.HasPrefix(next.rest, "\n"):
			return next
		case !strings.HasPrefix(next.rest, "(*") || !next.comment():
			return c
		}
		c = next
	}
}

// Unicode spells the symbols of a text as characters, as far as the reader knows them.
func Unicode(text string) string { return cursor{rest: text}.String() }

// ASCII undoes [Unicode].
func ASCII(text string) string { return asciiSymbols.Replace(text) }

var asciiSymbols = func() *strings.Replacer {
	var table []string
	for name, character := range symbols {
		table = append(table, character, `\<`+name+`>`)
	}
	return strings.NewReplacer(table...)
}()
