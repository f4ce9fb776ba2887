// Package ident spells names as identifiers of mCRL2.
package ident

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// reserved holds the keywords and built-in functions that mCRL2 202507.0 rejects
// as the name of a constructor.
var reserved = func() map[string]bool {
	words := map[string]bool{}
	for word := range strings.FieldsSeq(`
		Bag Bool FBag FSet Int List Nat Pos Real Set act allow block comm condeq condsm cons delay delta
		dist div end eqinf eqn eqninf exists false forall form glob hide in inf init lambda map mod mu nu
		pbes pres proc rename sort struct sum sup tau true val var whr yaled
		if abs ceil count exp floor head max min pick pred rhead round rtail sqrt succ tail Bag2Set Set2Bag`) {
		words[word] = true
	}
	numbers := []string{"Pos", "Nat", "Int", "Real"}
	for _, from := range numbers {
		for _, to := range numbers {
			words[from+"2"+to] = from != to
		}
	}
	return words
}()

var (
	identifier = regexp.MustCompile(`^[A-Za-z_][A-Za-z_0-9']*$`)
	// generic matches the names of unnamed values and met channels.
	generic = regexp.MustCompile(`^[vf][0-9]+$`)
)

// Valid reports whether mCRL2 takes a name as it is.
func Valid(name string) bool { return identifier.MatchString(name) && !reserved[name] }

// IsUnnamed reports whether a name has the form of one of the observer's values.
func IsUnnamed(name string) bool { return generic.MatchString(name) && name[0] == 'v' }

// Like returns a valid identifier that resembles hint, and is none of the observer's.
func Like(hint string) string {
	id := transliterate(hint)
	if reserved[id] || generic.MatchString(id) {
		id += "_"
	}
	return id
}

var greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron
	pi rho sigma sigma tau upsilon phi chi psi omega`)

// transliterate spells text as an identifier: subscripts as digits, accented
// letters bare, Greek ones by name and others by code point.
func transliterate(text string) string {
	if identifier.MatchString(text) {
		return text
	}
	var b strings.Builder
	for _, r := range norm.NFKD.String(text) {
		switch lower := unicode.ToLower(r); {
		case r == '_' || r == '\'' || r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)):
			b.WriteRune(r)
		case r < unicode.MaxASCII:
			b.WriteByte('_')
		case unicode.IsMark(r):
		case r >= 'α' && r <= 'ω':
			b.WriteString(greek[r-'α'])
		case lower >= 'α' && lower <= 'ω':
			b.WriteString(strings.ToUpper(greek[lower-'α'][:1]) + greek[lower-'α'][1:])
		default:
			fmt.Fprintf(&b, "u%04X", r)
		}
	}
	if id := b.String(); identifier.MatchString(id) {
		return id
	}
	return "x" + b.String()
}
