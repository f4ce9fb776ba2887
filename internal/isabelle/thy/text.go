package thy

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/base/pretty"
)

// Comment writes paragraphs in (* … *), which Isabelle discards unread.
func (p *Page) Comment(depth int, paragraphs ...*doc) {
	p.Line(depth, text("(*"), Nest(space, join(paragraphs, pretty.Newline)), space, text("*)"))
}

// Prose makes any text fit for a comment.
func Prose(format string, args ...any) *doc {
	var items []*doc
	for word := range strings.FieldsSeq(fmt.Sprintf(format, args...)) {
		items = append(items, inertWord(word))
	}
	return join(items, WordGap)
}

// inertWord spells a word that can neither open nor close a comment. If it is
// too long for a line, it breaks between symbols.
func inertWord(word string) *doc {
	var pieces []*doc
	var piece string
	var last rune
	for _, r := range word {
		spelt := inert(r)
		switch {
		case last == '(' && r == '*', last == '*' && r == ')':
			spelt = " " + spelt
		case last == '¤' && strings.ContainsRune("?+*", r):
			spelt = `\<^sup>` + spelt
		}
		if len(piece)+len(spelt) > shortWidth {
			pieces, piece = append(pieces, text(piece)), ""
		}
		piece, last = piece+spelt, r
	}
	return cat(append(pieces, text(piece))...)
}

// symbols spells the paper's notation so that Isabelle's editor shows it.
var symbols = map[rune]string{
	'◁': `\<triangleleft>`, '▷': `\<triangleright>`, '∞': `\<^sup>\<infinity>`, '𝟎': `\<zero>`,
	'∥': `\<parallel>`, '∏': `\<Parallel>`, '←': `\<leftarrow>`, '¤': `\<currency>`,
	'→': `\<rightarrow>`, '↔': `\<leftrightarrow>`, '⇒': `\<Rightarrow>`,
	'∼': `\<sim>`, '≈': `\<approx>`, '⊑': `\<sqsubseteq>`, '≠': `\<noteq>`, '…': `\<dots>`,
	'⟨': `\<langle>`, '⟩': `\<rangle>`, '⊤': `\<top>`, '¬': `\<not>`, '∧': `\<and>`,
}

// inert spells r in printable ASCII. It lets no backslash through, so that text
// cannot spell a symbol of its own.
func inert(r rune) string {
	sub, isSubscript := subscripts[r]
	switch {
	case symbols[r] != "":
		return symbols[r]
	case letters[r] != "":
		return `\<` + letters[r] + `>`
	case isSubscript:
		return `\<^sub>` + string(sub)
	case r < ' ' || r > '~' || r == '\\':
		return escape(r)
	default:
		return string(r)
	}
}

// Call writes a method with its arguments, in parentheses.
func Call(name string, args ...*doc) *doc {
	return group(text("("+name), Nest(space, join(args, space)), soft, text(")"))
}

// Flat returns d as text.
func Flat(d *doc) string {
	var b strings.Builder
	(&pretty.Printer{Out: &b, Width: LineWidth}).Line(0, d)
	return b.String()
}

// Attributed writes a fact with its attributes.
func Attributed(name *doc, attributes ...*doc) *doc {
	if len(attributes) == 0 {
		return name
	}
	return cat(name, Gap, text("["), join(attributes, Comma, Gap), text("]"))
}

var notation = strings.NewReplacer(
	"⊑", `\<sqsubseteq>\<^sub>s`, "≲", `\<lesssim>\<^sub>s`, "≈", `\<approx>\<^sub>s`, "∼", `\<sim>\<^sub>s`,
	"→⦇", `\<rightarrow>\<^sub>s\<lparr>`, "⇒⦇", `\<Rightarrow>\<^sub>s\<lparr>`, "⦈", `\<rparr>`, "⇒", `\<Rightarrow>`,
	"α", `\<alpha>`, "τ", `\<tau>`, "≠", `\<noteq>`, "∧", `\<and>`, "∨", `\<or>`, "∃", `\<exists>`, "∀", `\<forall>`,
	"⟷", `\<longleftrightarrow>`, "⟶", `\<longrightarrow>`, "⟹", `\<Longrightarrow>`, "⋀", `\<And>`,
	"‹", `\<open>`, "›", `\<close>`, "⌢", `\<frown>`, "ℳ", `\<M>`,
	"⇘", `\<^bsub>`, "⇙", `\<^esub>`, "Γ", `\<Gamma>`, "×", `\<times>`, "□", `\<box>`, "∈", `\<in>`, "≡", `\<equiv>`,
	"λ", `\<lambda>`, "¬", `\<not>`, "φ", `\<phi>`, "ψ", `\<psi>`,
)

// Spelt adds lines that are given in Unicode, as deep as their blanks say.
func (p *Page) Spelt(lines ...string) {
	for _, s := range lines {
		p.Line((len(s)-len(strings.TrimLeft(s, " ")))/2, Spelt(s))
	}
}

// Spelt spells text that is given in Unicode.
func Spelt(s string) *doc { return Words(notation.Replace(s), pretty.Gap(2, 0)) }

// Terminal writes "by" with an initial and a closing method.
func Terminal(initial, closing *doc) *doc {
	return group(text("by"), Nest(space, initial, space, closing))
}

// MethodList is [MethodSequence] in parentheses.
func MethodList(methods ...*doc) *doc { return Parenthesised(MethodSequence(methods)) }

// MethodSequence applies methods one after the other.
func MethodSequence(methods []*doc) *doc {
	items := slices.Clone(methods)
	for i := range items[1:] {
		items[i] = cat(items[i], Comma)
	}
	return pretty.Fill(items)
}

// Clause is "unfolding" or "using" with its facts, in upstream's layout.
func Clause(keyword string, facts ...*doc) *doc {
	lines := make([]*doc, len(facts))
	for i, f := range facts {
		lines[i] = Nest(space, group(f))
	}
	return group(text(keyword), join(lines, space, text("and")))
}

// Literal refers to a known fact by its statement.
func Literal(statement *doc) *doc {
	return group(text(`\<open>`), Nest(soft, statement), text(`\<close>`))
}

// Subscript is empty for 0.
func Subscript(n int) string {
	if n == 0 {
		return ""
	}
	var s strings.Builder
	for _, digit := range strconv.Itoa(n) {
		s.WriteString(`\<^sub>` + string(digit))
	}
	return s.String()
}
