package thy

import (
	"fmt"
	"path"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// TheoryName makes the name of a theory from that of a file.
func TheoryName(base string) string {
	const ending, maxStem = "Claims", 48
	base = path.Base(strings.ReplaceAll(base, `\`, "/"))
	base = strings.TrimSuffix(base, path.Ext(base))
	base = strings.TrimSuffix(base, "_"+ending)
	var stem strings.Builder
	for word := range strings.FieldsFuncSeq(base, func(r rune) bool { return !isLetter(r) && !isDigit(r) }) {
		stem.WriteString(strings.ToUpper(word[:1]) + word[1:] + "_")
	}
	name := stem.String()
	if name == "" || isDigit(rune(name[0])) {
		name = "Model_" + name
	}
	return strings.TrimSuffix(name[:min(len(name), maxStem)], "_") + "_" + ending
}

// CheckTheoryName says why a name cannot be that of a theory and its session.
func CheckTheoryName(name string) error {
	valid := name != "" && isLetter(rune(name[0])) && !strings.HasSuffix(name, "_") &&
		!keywords[name] && !takenTheoryNames[name]
	for _, r := range name {
		valid = valid && (isLetter(r) || isDigit(r) || r == '_')
	}
	if !valid {
		return fmt.Errorf("%q cannot name an Isabelle theory; %s can", name, TheoryName(name))
	}
	return nil
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// escape spells a character that Isabelle has no letter for.
func escape(r rune) string { return fmt.Sprintf("u%04X", r) }

// unaccented spells a letter without its accents, or else escapes it.
func unaccented(r rune) string {
	base := strings.Map(func(r rune) rune {
		if unicode.IsMark(r) {
			return -1
		}
		return r
	}, norm.NFKD.String(string(r)))
	switch {
	case base == "" || !strings.ContainsFunc(base, func(r rune) bool { return !isLetter(r) }):
		return base
	case utf8.RuneCountInString(base) == 1 && letters[[]rune(base)[0]] != "":
		return `\<` + letters[[]rune(base)[0]] + `>`
	default:
		return escape(r)
	}
}

// Spell writes a name as an Isabelle identifier, and reports whether that is
// still the same name.
func Spell(name string) (ident string, faithful bool) {
	var b strings.Builder
	faithful = true
	for _, r := range name {
		sub, isSubscript := subscripts[r]
		inner := isDigit(r) || r == '_' || r == '\'' || isSubscript
		if inner && b.Len() == 0 {
			b.WriteByte('x')
			faithful = false
		}
		switch {
		case isSubscript:
			b.WriteString(`\<^sub>` + string(sub))
		case inner || isLetter(r):
			b.WriteRune(r)
		case letters[r] != "":
			b.WriteString(`\<` + letters[r] + `>`)
		default:
			b.WriteString(unaccented(r))
			faithful = false
		}
	}
	if b.Len() == 0 {
		return "x", false
	}
	return b.String(), faithful
}

// A nameTable hands out distinct identifiers. Requests are settled together,
// so that a name which must change never displaces one that can stay.
type nameTable struct {
	usable   func(ident string) bool
	taken    map[string]bool
	idents   map[request]string
	requests []request
}

// A request asks for an identifier. Equal texts in different roles get
// different identifiers.
type request struct {
	Role role
	text string
}

type role uint8

// The roles of names.
const (
	processRole role = iota
	variableRole
	PredicateRole
	nameRole
	// shadowRole is a bound name that would capture a global of the same text.
	shadowRole
	claimRole
)

func newNameTable(usable func(string) bool) *nameTable {
	return &nameTable{usable: usable, taken: map[string]bool{}, idents: map[request]string{}}
}

func (t *nameTable) request(r request) {
	if _, ok := t.idents[r]; !ok {
		t.idents[r] = ""
		t.requests = append(t.requests, r)
	}
}

func (t *nameTable) settle() {
	for _, r := range t.requests {
		if ident, faithful := Spell(r.text); faithful && r.Role != shadowRole && t.free(ident) {
			t.idents[r], t.taken[ident] = ident, true
		}
	}
	for _, r := range t.requests {
		if t.idents[r] == "" {
			ident, _ := Spell(r.text)
			if r.Role == shadowRole {
				ident += "'"
			}
			ident = Primed(ident, t.free)
			t.idents[r], t.taken[ident] = ident, true
		}
	}
}

func (t *nameTable) free(ident string) bool { return !t.taken[ident] && t.usable(ident) }

// Primed returns the first of ident, ident', ident'2, ident'3, … that is free.
func Primed(ident string, free func(string) bool) string {
	candidate := ident
	for n := 1; !free(candidate); n++ {
		candidate = ident + "'"
		if n > 1 {
			candidate += fmt.Sprint(n)
		}
	}
	return candidate
}

// MayBeConstant reports whether some imported theory might declare a constant
// of this name. None is a single letter with digits, subscripts or primes.
func MayBeConstant(ident string) bool {
	return strings.Trim(strings.ReplaceAll(ident[1:], `\<^sub>`, ""), "0123456789'") != ""
}
