package figure

import (
	"regexp"
	"strings"

	"thornx/model"
	"thornx/verify"
)

// A Notation writes terms and actions in one of the two spellings.
type Notation struct{ ASCII bool }

func (n Notation) spelling() model.Spelling {
	if n.ASCII {
		return model.ASCII
	}
	return model.Unicode
}

func (n Notation) symbol(unicode, ascii string) Span {
	if n.ASCII {
		return Span{Literal, Printable(ascii)}
	}
	return Span{Math, Printable(unicode)}
}

func (n Notation) math(text string) Span { return n.symbol(text, text) }

// Term returns a term, cut short if it is too long for a heading.
func (n Notation) Term(t model.Term) Line { return shorten(Line{n.term(t)}) }

func (n Notation) term(t model.Term) Span { return n.math(model.Format(t, n.spelling())) }

func (n Notation) action(a verify.Action) Span {
	switch a.Kind {
	case verify.Sending:
		return n.symbol(a.String(), a.Channel+" ! "+a.Atom())
	case verify.Receiving:
		return n.symbol(a.String(), a.Channel+" ? "+a.Atom())
	default:
		return n.symbol(a.String(), "tau")
	}
}

const namePattern = `([\pL_][\pL\pN\pM_']*)`

var (
	exportedAction = regexp.MustCompile(`^(send|receive)\(` + namePattern + `, ?(.+)\)$`)
	// formulaLike matches labels that mathematics shows character for character.
	formulaLike = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*(\([A-Za-z0-9_(),\[\]]*(, [A-Za-z0-9_(),\[\]]+)*\))?$`)
)

// label returns a label of an .aut file. Those that thornx writes go back into
// the paper's notation.
func (n Notation) label(text string) Span {
	if text == (verify.Action{}).Label() {
		return n.action(verify.Action{})
	}
	if m := exportedAction.FindStringSubmatch(text); m != nil {
		kind := verify.Sending
		if m[1] == "receive" {
			kind = verify.Receiving
		}
		return n.action(verify.Action{Kind: kind, Channel: m[2], Value: m[3]})
	}
	if formulaLike.MatchString(text) {
		return n.symbol(text, text)
	}
	return Span{Literal, Printable(text)}
}

// hole stands for a state's label within the network around it.
func (n Notation) hole() Span { return n.symbol("□", "_") }

var asciiSigns = strings.NewReplacer("◁", "!", "▷∞", "?*", "▷", "?", "∥", "|", "→", "->", "↔", "<->", "⇒", "=>", "←", "<-",
	"¤?", "lose", "¤+", "dup", "¤*", "duplose", "𝟎", "0", "ν ", "new ", "∏", "par", "≠", "!=", "⊕", "(+)", "…", "...")

// respell turns a short text in the paper's notation into the chosen one.
func (n Notation) respell(text string) string {
	if n.ASCII {
		return asciiSigns.Replace(text)
	}
	return text
}
