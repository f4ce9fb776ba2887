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
// must not tell two cells apart, and where a slip would change the graph, a note says so.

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

func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return err == nil
}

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

// noteDoubts points out rows of a list without a header that may mean something else.
func (r *reader) noteDoubts(rows []row) {
	if first := rows[0]; len(rows) > 2 && !isNumber(first.cell(0)) && standsApart(first, rows[1:]) {
		r.note(first.offset, "this row is read as part of the graph, though no other row names its nodes; if it is a header, write source and target in it")
	}
	if i := slices.IndexFunc(rows, func(w row) bool { return len(w.cells) > 2 && len(w.cells) != len(rows[0].cells) }); i >= 0 && len(rows[0].cells) > 1 {
		r.note(rows[i].offset, "each row is read as one link, and its further cells are ignored")
	}
}

// noteLookalikes points out the first two nodes that differ only in case or punctuation.
func (r *reader) noteLookalikes(rows []row) {
	seen := map[string]string{}
	for _, id := range r.ids {
		if strings.ContainsFunc(id, unicode.IsDigit) || len(id) < 2 {
			continue // 1.11 is not 11.1, nor a A
		}
		key := title(id)
		if other, alike := seen[key]; alike {
			i := slices.IndexFunc(rows, func(w row) bool { return slices.Contains(w.cells, id) })
			r.note(rows[i].offset, "%s and %s are read as two nodes; if they are one, spell them alike", quote(other), quote(id))
			return
		}
		seen[key] = id
	}
}
