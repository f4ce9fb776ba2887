package syntax

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"thornx/model"
)

type kind uint8

const (
	end kind = iota
	illegal
	name
	number // or any other word that starts with a digit
	quoted
	arithmetic
	operator // any other between two expressions
	zero
	send
	receive
	repeat
	bar
	distribute
	bridge
	twoWay
	from
	equals
	differs
	dot
	dots
	comma
	colon
	semicolon
	choice
	openDiamond
	closeDiamond
	openBox
	closeBox
	truth
	openParen
	closeParen
	openBracket
	closeBracket
	openBrace
	closeBrace
	strong
	weak
	notStrong
	notWeak
	refines
	notRefines
	satisfies
	notSatisfies
	keyNew
	keyPar
	keyIf
	keyThen
	keyElse
	keyLose
	keyDup
	keyDuplose
	keyCase
	keyOf
	keyChoose
	keyAnd
	keyOr
	keyNot
	keyValues
	keyVariable
	keyProcess
	keyClaim
)

var keywords = map[string]kind{
	"new": keyNew, "ν": keyNew, "par": keyPar, "if": keyIf, "then": keyThen, "else": keyElse,
	"lose": keyLose, "dup": keyDup, "duplose": keyDuplose,
	"values": keyValues, "variable": keyVariable, "process": keyProcess, "claim": keyClaim,
}

// dataKeywords are names in a file that has neither data nor a property.
var dataKeywords = map[string]kind{"case": keyCase, "of": keyOf, "choose": keyChoose, "and": keyAnd, "or": keyOr, "not": keyNot}

var relations = map[kind]model.Relation{
	strong: model.Strong, weak: model.Weak, notStrong: model.NotStrong, notWeak: model.NotWeak,
	refines: model.Refines, notRefines: model.NotRefines, satisfies: model.Satisfies, notSatisfies: model.NotSatisfies,
}

func (k kind) beginsDeclaration() bool {
	return k == keyValues || k == keyVariable || k == keyProcess || k == keyClaim
}

type symbol struct {
	text string
	kind kind
}

// symbols lists the spellings of the operators by first byte, longest first:
// ASCII, Unicode, what a PDF viewer copies, and Isabelle's two forms.
var symbols = func() (table [256][]symbol) {
	// Each argument lists the alternatives for one piece of the symbol.
	add := func(k kind, pieces ...[]string) {
		spellings := []string{""}
		for _, alternatives := range pieces {
			var longer []string
			for _, start := range spellings {
				for _, piece := range alternatives {
					longer = append(longer, start+piece)
				}
			}
			spellings = longer
		}
		for _, text := range spellings {
			table[text[0]] = append(table[text[0]], symbol{text, k})
		}
	}
	one := strings.Fields
	var (
		triangle = one(`▷ ▹ ⊳ \<triangleright> \<rhd>`)
		currency = one(`¤ \<currency>`)
		raised   = []string{"", " ", "^", "⇧", `\<^sup>`}
		system   = []string{"", "ₛ", "⇩s", `\<^sub>s`}
		sim      = one(`∼ \<sim>`)
		approx   = one(`≈ \<approx>`)
		slash    = []string{"\u0338", "\u0338 "}
	)
	add(zero, one(`0 𝟎 𝟬 𝟘 𝟢 \<zero>`))
	add(send, one(`! ◁ ◃ ⊲ \<triangleleft> \<lhd>`))
	add(receive, append(one("?"), triangle...))
	add(repeat, one("?* ?∗"))
	add(repeat, triangle, raised, one(`∞ \<infinity>`))
	add(bar, one(`| || ∥ ‖ ∣∣ \<parallel>`))
	add(distribute, one(`=> ⇒ ⟹ \<Rightarrow>`))
	add(bridge, one(`-> −> –> → ⟶ \<rightarrow>`))
	add(twoWay, one(`<-> <−> <–> ↔ ⟷ \<leftrightarrow>`))
	add(from, one(`<- <− <– ← ⟵ \<leftarrow>`))
	add(strong, one("~"))
	add(strong, sim, system)
	add(weak, one("~~ ∼∼"))
	add(weak, approx, system)
	add(notStrong, one("!~ !∼"))
	add(notStrong, one("≁"), system)
	add(notStrong, slash, sim, system)
	add(notWeak, one("!~~ !∼∼ !≈"))
	add(notWeak, one("≉"), system)
	add(notWeak, slash, approx, system)
	add(refines, one(`<= ⊑ \<sqsubseteq>`))
	add(notRefines, one("!<= !⊑ ⋢"))
	add(notRefines, slash, one("⊑"))
	add(differs, one(`!= ≠ \<noteq>`))
	add(differs, slash, one("="))
	add(arithmetic, one("+ - * %"))
	add(operator, one("++ < > >= ≤ ≥"))
	add(choice, one(`(+) ⊕ \<oplus>`))
	add(satisfies, one(`|= ⊨ ⊧ \<Turnstile>`))
	add(notSatisfies, one("!|= !⊨ ⊭"))
	add(notSatisfies, slash, one("⊨"))
	add(openDiamond, one("<< ⟪ ⟨⟨ 《"))
	add(closeDiamond, one(">> ⟫ ⟩⟩ 》"))
	add(openBox, one("⟦"))
	add(closeBox, one("⟧"))
	add(truth, one("⊤ ⊥"))
	add(keyNot, one("¬"))
	add(keyAnd, one("∧"))
	add(keyOr, one("∨"))
	add(keyNew, one(`\<nu>`))
	add(keyPar, one(`∏ \<Prod> \<Parallel>`))
	add(keyLose, currency, raised, one("?"))
	add(keyDup, currency, raised, one("+ ⁺"))
	add(keyDuplose, currency, raised, one("* ∗ ⋆"))
	for text, k := range map[string]kind{
		"=": equals, ".": dot, ",": comma, ":": colon, ";": semicolon,
		"(": openParen, ")": closeParen, "[": openBracket, "]": closeBracket,
		"{": openBrace, "}": closeBrace, "..": dots,
	} {
		add(k, one(text))
	}
	for _, list := range table {
		slices.SortStableFunc(list, func(a, b symbol) int { return cmp.Compare(len(b.text), len(a.text)) })
	}
	return table
}()

type token struct {
	kind       kind
	text       string // for a word, in its canonical spelling
	start, end int
	leading    bool // it is the first on its line
}

// scan returns the first token of text at or after offset.
func scan(text string, offset int) token {
	t := token{leading: offset == 0}
	for offset < len(text) {
		r, size := utf8.DecodeRuneInString(text[offset:])
		if r == '#' {
			if size = strings.IndexByte(text[offset:], '\n'); size < 0 {
				size = len(text) - offset
			}
		} else if !isBlank(r) {
			break
		}
		t.leading = t.leading || r == '\n'
		offset += size
	}
	t.kind, t.text, t.end = classify(text[offset:])
	t.start, t.end = offset, offset+t.end
	return t
}

// isBlank reports whether r is white space or cannot be seen.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r >= '\u00ad' &&
		(r == '\u00ad' || '\u200b' <= r && r <= '\u200f' || r == '\u2060' || r == '\ufeff' || '\ufe00' <= r && r <= '\ufe0f')
}

func classify(text string) (k kind, spelling string, size int) {
	if text == "" {
		return end, "", 0
	}
	if word, size := model.ScanWord(text); size > 0 {
		if k, ok := keywords[word]; ok {
			return k, word, size
		}
		return name, word, size
	}
	if word, size := boxedName(text); size > 0 {
		return name, word, size
	}
	if size := taggedNu(text); size > 0 {
		return keyNew, "ν", size
	}
	if '0' <= text[0] && text[0] <= '9' && (text[0] != '0' || len(text) > 1 && text[1] < utf8.RuneSelf) {
		const longest = 200
		if word, size := model.ScanWord("_" + text[:min(len(text), longest)]); word != "_0" {
			return number, word[1:], size - 1
		}
	}
	if text[0] == '"' {
		if size = 1 + strings.IndexAny(text[1:], "\"\n"); size == 0 {
			size = len(text)
		} else if text[size] == '"' {
			size++
		}
		return quoted, text[:size], size
	}
	for _, s := range symbols[text[0]] {
		if strings.HasPrefix(text, s.text) {
			return s.kind, s.text, len(s.text)
		}
	}
	_, size = utf8.DecodeRuneInString(text)
	return illegal, text[:size], size
}
