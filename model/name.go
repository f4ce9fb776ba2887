package model

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Wildcard is a binder or parameter that is never used.
const Wildcard = "_"

// termKeywords are the keywords that can begin a term.
var termKeywords = []string{"new", "par", "if", "lose", "dup", "duplose"}

// IsKeyword reports whether the language reserves the word.
func IsKeyword(word string) bool {
	switch word {
	case "values", "variable", "process", "claim", "then", "else", "ν":
		return true
	}
	return slices.Contains(termKeywords, word)
}

// ScanWord reads the name or keyword at the start of text, and returns its
// canonical spelling and how many bytes it took, 0 if there is none.
//
// A word is a letter or _, and then letters, digits, accents, subscripts, _ and
// '. The canonical spelling is in NFC, has plain letters for the italic ones
// and the ligatures of typeset text, ' for ′ and ’, and l₀ for Isabelle's l⇩0.
func ScanWord(text string) (word string, size int) {
	for size < len(text) && text[size] < utf8.RuneSelf && inWord(rune(text[size]), size == 0) {
		size++
	}
	if size == len(text) || text[size] < utf8.RuneSelf && text[size] != '\\' {
		return text[:size], size
	}
	spelling := []byte(text[:size])
	for size < len(text) {
		piece, n := wordPiece(text[size:], size == 0)
		if n == 0 {
			break
		}
		spelling = append(spelling, piece...)
		size += n
	}
	return norm.NFC.String(string(spelling)), size
}

func inWord(r rune, first bool) bool {
	if r == '_' || unicode.IsLetter(r) {
		return true
	}
	// PDF viewers copy ≉ as a stroke and then ≈. A name before it must not take
	// the stroke for an accent, which would turn the claim round.
	return !first && r != '\u0338' && (r == '\'' || unicode.IsDigit(r) || '₀' <= r && r <= '₉' || unicode.In(r, unicode.Mn, unicode.Mc))
}

// wordPiece reads one character of a word, with its subscript mark if it has one.
func wordPiece(text string, first bool) (piece string, size int) {
	for _, mark := range []string{"⇩", `\<^sub>`} {
		if rest, ok := strings.CutPrefix(text, mark); ok && !first {
			r, n := utf8.DecodeRuneInString(rest)
			if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
				return "", 0
			}
			return subscript(plain(r)), len(mark) + n
		}
	}
	r, size := utf8.DecodeRuneInString(text)
	// Soft hyphens, joiners and variation selectors cannot be seen, so they
	// must neither split a name nor tell two names apart.
	if r == '\u00ad' || '\u200b' <= r && r <= '\u200f' || r == '\u2060' || unicode.Is(unicode.Variation_Selector, r) {
		if first {
			return "", 0
		}
		return "", size
	}
	piece = plain(r)
	if lead, _ := utf8.DecodeRuneInString(piece); !inWord(lead, first) {
		return "", 0
	}
	return piece, size
}

// plain undoes typesetting. Script, Fraktur and double-struck letters stay,
// since authors use them to tell names apart.
func plain(r rune) string {
	switch {
	case r == '′', r == '’':
		return "'"
	case r == '″':
		return "''"
	case r == 'ℎ', r == 'µ', 'ﬀ' <= r && r <= 'ﬆ', '𝐀' <= r && r <= '𝒛', '𝖠' <= r && r <= '𝟿':
		return norm.NFKC.String(string(r))
	}
	return string(r)
}

// subscript lowers a character, or marks it as Isabelle does if Unicode has no
// low form of it.
func subscript(character string) string {
	const high, low = "0123456789aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
	if i := strings.IndexByte(high, character[0]); i >= 0 {
		return string([]rune(low)[i]) + character[1:]
	}
	return "⇩" + character
}

// Suggest returns the candidate that word is most likely a misspelling of, or
// "" if none is close.
func Suggest(word string, candidates []string) string {
	const longest = 64 // the distance takes quadratic time
	typed := []rune(strings.ToLower(word))
	best, least := "", min((len(typed)+1)/3, 3)+1
	if len(typed) > longest {
		return ""
	}
	for _, candidate := range candidates {
		if gap := utf8.RuneCountInString(candidate) - len(typed); gap >= least || -gap >= least {
			continue
		}
		if d := distance(typed, []rune(strings.ToLower(candidate))); d < least {
			best, least = candidate, d
		}
	}
	return best
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b (Damerau, CACM 1964), in time O(|a|·|b|).
func distance(a, b []rune) int {
	rows := make([]int, 3*(len(b)+1))
	older, old, row := rows[:len(b)+1], rows[len(b)+1:2*len(b)+2], rows[2*len(b)+2:]
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
