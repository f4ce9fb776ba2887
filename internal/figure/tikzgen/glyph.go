package tikzgen

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A glyph is TeX source with its width in hundredths of an em. The widths are
// those of Computer Modern, rounded up: they only have to keep labels apart.
type glyph struct {
	tex   string
	width int
}

// signs holds what is set in mathematics. Widths include the space around.
var signs = map[rune]glyph{
	'◁': {`\lhd`, 125}, '▷': {`\rhd`, 125}, '∥': {`\parallel`, 108}, '∞': {`^{\infty}`, 88},
	'→': {`\rightarrow`, 160}, '↔': {`\leftrightarrow`, 160}, '⇒': {`\Rightarrow`, 160}, '←': {`\leftarrow`, 160},
	'∼': {`\sim`, 136}, '≈': {`\approx`, 136}, '≁': {`\nsim`, 136}, '≉': {`\not\approx`, 136},
	'≠': {`\neq`, 136}, '⊑': {`\sqsubseteq`, 136}, '⋢': {`\not\sqsubseteq`, 136},
	'∏': {`\prod`, 115}, '□': {`\square`, 80}, '×': {`{\times}`, 80}, '¤': {`\thornxcurrency`, 70},
	'⊤': {`\top`, 80}, '⊥': {`\bot`, 80}, '∨': {`\vee`, 115},
	'¬': {`\neg`, 69}, '∧': {`\wedge`, 115}, '…': {`\ldots`, 135}, '⟨': {`\langle`, 40}, '⟩': {`\rangle`, 40},
	'=': {`=`, 136}, '|': {`\mid`, 86}, '(': {`(`, 40}, ')': {`)`, 40}, '[': {`[`, 29}, ']': {`]`, 29}, ',': {`,`, 46},
	'+': {`+`, 125}, '-': {`-`, 125}, '*': {`*`, 96}, '%': {`\bmod`, 250}, '<': {`<`, 136}, '>': {`>`, 136}, '≤': {`\leq`, 136}, '≥': {`\geq`, 136},
	'⟪': {`\langle\!\langle`, 62}, '⟫': {`\rangle\!\rangle`, 62}, '⟦': {`[\![`, 42}, '⟧': {`]\!]`, 42},
	'⊕': {`\oplus`, 125}, '⊨': {`\models`, 146}, '⊭': {`\not\models`, 146}, '•': {`\bullet`, 52}, ':': {`\colon`, 72}, ';': {`;`, 46},
}

// greek holds the letters from α to ω, and then from Α to Ω.
var greek = [2][]string{
	strings.Fields(`\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi
		o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega`),
	strings.Fields(`\mathrm{A} \mathrm{B} \Gamma \Delta \mathrm{E} \mathrm{Z} \mathrm{H} \Theta \mathrm{I} \mathrm{K}
		\Lambda \mathrm{M} \mathrm{N} \Xi \mathrm{O} \Pi \mathrm{P} \Sigma \Sigma \mathrm{T} \Upsilon \Phi \mathrm{X} \Psi \Omega`),
}

func greekLetter(r rune) (glyph, bool) {
	switch {
	case 'α' <= r && r <= 'ω':
		return glyph{greek[0][r-'α'], 58}, true
	case 'Α' <= r && r <= 'Ω':
		return glyph{greek[1][r-'Α'], 78}, true
	}
	return glyph{}, false
}

// cyrillic lists the letters of the AMS font wncyr10 by their slots. That font
// comes with every TeX installation, while the T2A encoding does not.
var cyrillic = []rune("ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя" + "   Ѣ       ѣ                    " +
	" АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ   ЬЪ" + " абцдефгхијклмнопчрстувщшыз   ьъ")

// latin holds the letters that do not decompose into a base and an accent.
var latin = map[rune]string{
	'ß': `\ss`, 'æ': `\ae`, 'Æ': `\AE`, 'œ': `\oe`, 'Œ': `\OE`, 'ø': `\o`, 'Ø': `\O`, 'ł': `\l`, 'Ł': `\L`, 'ı': `\i`,
	'þ': `\UseTextSymbol{T1}{\th}`, 'Þ': `\UseTextSymbol{T1}{\TH}`, 'ð': `\UseTextSymbol{T1}{\dh}`, 'Ð': `\UseTextSymbol{T1}{\DH}`,
	'đ': `\UseTextSymbol{T1}{\dj}`, 'Đ': `\UseTextSymbol{T1}{\DJ}`, '–': `\textendash`, '—': `\textemdash`,
}

var accents = map[rune]string{
	0x300: "\\`", 0x301: `\'`, 0x302: `\^`, 0x303: `\~`, 0x304: `\=`, 0x306: `\u`, 0x307: `\.`, 0x308: `\"`,
	0x30A: `\r`, 0x30B: `\H`, 0x30C: `\v`, 0x323: `\d`, 0x327: `\c`, 0x328: `\UseTextAccent{T1}{\k}`,
}

// mathAccents go on Greek letters.
var mathAccents = map[rune]string{0x300: `\grave`, 0x301: `\acute`, 0x308: `\ddot`}

const (
	subscripts      = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
	superscripts    = "⁰¹²³⁴⁵⁶⁷⁸⁹"
	typewriterWidth = 53
)

// plain returns the digit or letter of a subscript or superscript.
func plain(r rune) string { return norm.NFKC.String(string(r)) }

// letterWidth is the width of an ASCII letter or digit in a roman or italic font.
func letterWidth(r rune) int {
	switch {
	case strings.ContainsRune("ijl.,:;!'() ", r):
		return 33
	case strings.ContainsRune("ftI-", r):
		return 40
	case strings.ContainsRune("cersz", r):
		return 46
	case strings.ContainsRune("mwMW", r):
		return 90
	case unicode.IsUpper(r):
		return 77
	}
	return 54
}

// character returns r for use in text. It never fails: what pdflatex has no
// glyph for is shown as its code point, and noted in t.missing.
func (t *typesetter) character(r rune) glyph {
	if r < utf8.RuneSelf {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" .,:;()/+=", r) {
			return glyph{string(r), letterWidth(r)}
		}
		if strings.ContainsRune("-'![]", r) {
			// Braces stop ligatures, and a bracket being read as an option.
			return glyph{"{" + string(r) + "}", letterWidth(r)}
		}
		// A typewriter font has each ASCII character in its own slot.
		return glyph{fmt.Sprintf(`\texttt{\char%d}`, r), typewriterWidth}
	}
	if g, ok := nonASCII(r); ok {
		return g
	}
	t.missing[r] = true
	return glyph{fmt.Sprintf(`\thornxglyph{%04X}{%c}`, r, r), 390}
}

func nonASCII(r rune) (glyph, bool) {
	if g, ok := greekLetter(r); ok {
		return glyph{"$" + g.tex + "$", g.width}, true
	}
	if g, ok := signs[r]; ok {
		return glyph{"${" + strings.TrimPrefix(g.tex, "^") + "}$", 100}, true
	}
	if tex, ok := latin[r]; ok {
		return glyph{`\textrm{` + tex + "}", 75}, true
	}
	for slot, letter := range cyrillic {
		if letter == r {
			return glyph{fmt.Sprintf(`\thornxcyrillic{%d}`, slot), 64}, true
		}
	}
	switch {
	case unicode.IsSpace(r):
		return glyph{`\ `, typewriterWidth}, true
	case strings.ContainsRune(subscripts, r):
		return glyph{"$_{" + plain(r) + "}$", 48}, true
	case strings.ContainsRune(superscripts, r):
		return glyph{"$^{" + plain(r) + "}$", 48}, true
	}
	return accented(r)
}

// accented builds a Latin or Greek letter from its base and its accents.
func accented(r rune) (glyph, bool) {
	parts := []rune(norm.NFD.String(string(r)))
	g, isGreek := greekLetter(parts[0])
	table, format := mathAccents, "$%s$"
	if !isGreek {
		if parts[0] >= utf8.RuneSelf || !unicode.IsLetter(parts[0]) || len(parts) != 2 {
			return glyph{}, false
		}
		g, table, format = glyph{string(parts[0]), max(letterWidth(parts[0]), typewriterWidth)}, accents, "%s"
		if parts[1] == 0x307 || parts[1] == 0x30B {
			// The typewriter font lacks these two accents.
			format = `\textrm{%s}`
		}
	}
	for _, mark := range parts[1:] {
		accent, ok := table[mark]
		if !ok {
			return glyph{}, false
		}
		g.tex = accent + "{" + g.tex + "}"
	}
	g.tex = fmt.Sprintf(format, g.tex)
	return g, true
}
