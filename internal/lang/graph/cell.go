package graph

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// In a list of links a cell is all that identifies a node. So what cannot be seen
// must not tell two cells apart, and what is markup must not pass for a name.

// tidy drops invisible characters and spare blanks, and narrows wide letters.
func tidy(cell string) string {
	if !strings.ContainsFunc(cell, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return cell
	}
	visible := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, cell)
	return strings.Join(strings.Fields(width.Fold.String(visible)), " ")
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

func number(cell string) (float64, bool) {
	x, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return x, err == nil
}

func isNumber(cell string) bool {
	_, ok := number(cell)
	return ok
}

func isZero(cell string) bool {
	x, ok := number(cell)
	return ok && x == 0
}

func isBit(cell string) bool {
	x, ok := number(cell)
	return ok && (x == 0 || x == 1) || strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false")
}

func isDigits(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }

var (
	// floating matches a whole number as pandas and NumPy write it.
	floating         = regexp.MustCompile(`\A[0-9]+(\.0+|(\.[0-9]+)?[eE]\+[0-9]+)\z`)
	spreadsheetError = regexp.MustCompile(`\A#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)`)
)

// whole turns 2.0 and 2.000e+00 into 2.
func whole(cell string) string {
	const exact = 1 << 53
	if !strings.ContainsAny(cell, ".+") || !floating.MatchString(cell) {
		return cell
	}
	if x, err := strconv.ParseFloat(cell, 64); err == nil && x < exact {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return cell
}

func isComment(line string) bool {
	starts := func(mark string) bool { return strings.HasPrefix(line, mark) }
	return starts("#") && !spreadsheetError.MatchString(line) || starts("%") || starts("//") || starts("```")
}

// markup matches a cell of mere punctuation or lines, an assignment, a tag, and one that ends as a clause does.
var markup = regexp.MustCompile(`\A[[:punct:] ─-╿]+\z|\A[\w.]+ ?= ?[^=]|\A\w+: |\A</|</\w+>|[;,]\z`)

func isMarkup(cell string) bool {
	if cell == "" || title(cell) != "" && !strings.ContainsAny(cell, "()[]{}<=:;,") {
		return false
	}
	unpaired := func(pair string) bool { return strings.Count(cell, pair[:1]) != strings.Count(cell, pair[1:]) }
	return slices.ContainsFunc([]string{"()", "[]", "{}"}, unpaired) || markup.MatchString(cell)
}

// checkName refuses a cell that shows the file to be in another notation.
func (r *reader) checkName(w row, cell string) {
	if isMarkup(cell) && (!w.quoted || !strings.Contains(r.line(w.offset), `"`+cell+`"`)) {
		r.fail(w.offset, "%s does not look like a node, so the format of this file is in doubt; %s", quote(cell), ifAList)
	}
}

// line returns the start of the line at an offset.
func (r *reader) line(offset int) string {
	line, _, _ := strings.Cut(r.text[offset:min(len(r.text), offset+sampleBytes)], "\n")
	return line
}
