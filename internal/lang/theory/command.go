package theory

import (
	"iter"
	"slices"
	"strings"
	"unicode"

	"thornx/model"
)

// A word is a token of the outer syntax. If it is quoted, its text is empty.
type word struct {
	text string
	// span is the word, or what stands between its quotes.
	span cursor
}

func (w word) quoted() bool { return w.text == "" }

// name returns the word as a name, which may be quoted.
func (w word) name() string {
	if w.quoted() {
		return w.span.String()
	}
	return w.text
}

// isName reports whether the word can stand for a name, a type or a term.
func (w word) isName() bool {
	return w.quoted() || !minorKeywords[w.text] &&
		(isLetter(w.text) || isDigit(w.text) || strings.ContainsAny(w.text[:1], "?'_") || w.text == "…")
}

// A command is a keyword and the words up to the next one. Its methods consume
// the words from the left.
type command struct {
	keyword string
	pos     model.Pos
	words   []word
	// before stands after the last word of the previous command, and after behind the keyword.
	before, after cursor
}

// commands splits a theory into commands. Words before the first keyword come
// as a command without one.
func commands(c cursor) iter.Seq[*command] {
	return func(yield func(*command) bool) {
		var current *command
		for {
			before := c
			w, ok := nextWord(&c)
			if !ok || isCommand(w.text) {
				if current != nil && !yield(current) || !ok {
					return
				}
				current = &command{keyword: w.text, pos: w.span.pos, before: before, after: c}
				continue
			}
			if current == nil {
				current = &command{pos: w.span.pos}
			}
			if len(current.words) == maxWords {
				refuse(current.pos, "this command has more than %d words", maxWords)
			}
			current.words = append(current.words, w)
		}
	}
}

func nextWord(c *cursor) (word, bool) {
	if !c.skipBlank() {
		refuse(c.pos, "this comment is never closed")
	}
	start := *c
	var text string
	switch s := c.peek(); {
	case s == "":
		return word{}, false
	case s == `"` || s == "`" || s == "‹":
		enclosed := c.quotation
		if s == "‹" {
			enclosed = c.cartouche
		}
		inside, closed := enclosed()
		if !closed {
			refuse(start.pos, "this %s is never closed", s)
		}
		return word{span: inside}, true
	case s == "“" || s == "”":
		refuse(c.pos, `Isabelle does not take %s as a quotation mark; write "`, s)
	case unicode.In(firstRune(s), unicode.Cc, unicode.Cf):
		refuse(c.pos, "the invisible character %U has no place in a theory; remove it", firstRune(s))
	case isLetter(s) || isDigit(s) || s == "'" || s == "_":
		text = c.identifier()
	case c.skip("?"):
		text = "?"
		if isLetter(c.peek()) {
			text += c.identifier()
		}
	case c.skip("::"), c.skip("..."), c.skip(".."):
		text = start.upTo(*c).rest
	default:
		text = c.next()
	}
	return word{text, start.upTo(*c)}, true
}

// at reports whether the words ahead are the given ones.
func (c *command) at(texts ...string) bool {
	return len(c.words) >= len(texts) &&
		slices.EqualFunc(c.words[:len(texts)], texts, func(w word, text string) bool { return w.text == text })
}

func (c *command) accept(texts ...string) bool {
	found := c.at(texts...)
	if found {
		c.words = c.words[len(texts):]
	}
	return found
}

func (c *command) atName() bool { return len(c.words) > 0 && c.words[0].isName() }

// take consumes a word, of which there must be one.
func (c *command) take() word {
	w := c.words[0]
	c.words = c.words[1:]
	return w
}

// here is the place of the next word, or else of the command.
func (c *command) here() model.Pos {
	if len(c.words) > 0 {
		return c.words[0].span.pos
	}
	return c.pos
}

// group consumes a bracketed group, if one is next, and returns its inside.
func (c *command) group(open, shut string) (inside []word, found bool) {
	if !c.at(open) {
		return nil, false
	}
	depth := 0
	for i, w := range c.words {
		switch w.text {
		case open:
			depth++
		case shut:
			if depth--; depth == 0 {
				inside, c.words = c.words[1:i], c.words[i+1:]
				return inside, true
			}
		}
	}
	inside, c.words = c.words[1:], nil
	return inside, true
}

// label consumes "name [attributes]:", if that is next, and returns the name.
func (c *command) label() string {
	ahead, name := *c, ""
	if ahead.atName() {
		name = ahead.take().name()
	}
	ahead.group("[", "]")
	if !ahead.accept(":") {
		return ""
	}
	*c = ahead
	return name
}

// find returns the index of the first word with the given text, or -1.
func (c *command) find(text string) int {
	return slices.IndexFunc(c.words, func(w word) bool { return w.text == text })
}

func isCommand(text string) bool {
	return theoryCommands[text] || constantCommands[text] || lemmaCommands[text] ||
		proofCommands[text] || neutralCommands[text]
}

// The keywords of Pure, HOL and Eisbach, by what they mean for the reader.
var (
	lemmaCommands = set(`lemma theorem corollary proposition schematic_goal`)

	// constantCommands declare constants that are never read.
	constantCommands = set(`axiomatization codatatype coinductive coinductive_set consts corec
		corecursive datatype fun function inductive inductive_set lift_definition partial_function
		primcorec primcorecursive primrec quotient_definition record typedef alias`)

	theoryCommands = set(`theory end context locale class experiment notepad bundle open_bundle
		unbundle private qualified abbreviation definition notation no_notation syntax no_syntax
		translations no_translations type_notation no_type_notation type_synonym typedecl
		nonterminal hide_const hide_fact hide_type hide_class lemmas declare named_theorems
		interpretation global_interpretation sublocale subclass instance instantiation overloading
		adhoc_overloading no_adhoc_overloading termination specification quotient_type
		setup_lifting lifting_forget lifting_update inductive_cases inductive_simps fun_cases
		friend_of_corec free_constructors datatype_compat default_sort method method_setup
		attribute_setup simproc_setup setup local_setup declaration ML ML_file oracle
		print_translation parse_translation typed_print_translation print_ast_translation
		parse_ast_translation export_code code_printing code_datatype code_pred
		nitpick_params quickcheck_params sledgehammer_params`)

	proofCommands = set(`proof qed by . .. done sorry \<proof> oops next { } have show hence thus
		also finally moreover ultimately then from with note using unfolding including include
		fix assume presume case obtain guess consider define let write interpret apply apply_end
		supply subgoal defer prefer back`)

	// neutralCommands may stand anywhere, and change nothing.
	neutralCommands = set(`chapter section subsection subsubsection paragraph subparagraph text txt
		text_raw thm term typ prop value find_theorems find_consts nitpick quickcheck sledgehammer
		nunchaku try try0 solve_direct print_theorems print_statement print_cases print_facts print_state
		thm_oracles thm_deps unused_thms ML_val ML_prf ML_command`)

	minorKeywords = set(`and assumes begin binder constrains defines fixes for if imports in
		includes infix infixl infixr is keywords abbrevs notes obtains shows structure when where`)
)
