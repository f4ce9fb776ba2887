package graph

import (
	"slices"
	"strings"
	"unicode"
)

// A header says which columns of a list hold the ends of a link.
type header struct {
	found          bool
	source, target int
	titles         []string // as [title] gives them
}

// isTwoWay reports whether the row's type, a column of Gephi, is undirected.
func (h header) isTwoWay(w row) bool {
	column := slices.Index(h.titles, "type")
	return column >= 0 && (strings.EqualFold(w.cell(column), "undirected") || strings.EqualFold(w.cell(column), "mutual"))
}

// What columns are called, the most telling titles first.
var (
	sourceTitles = strings.Fields("source src from origin sender tail start parent head u von quelle de origen origine")
	targetTitles = strings.Fields("target dst dest destination to tgt receiver recipient head end child tail sink v nach ziel à vers destino cible")
	// titleFillers are dropped from titles, as in FromNodeId.
	titleFillers = strings.NewReplacer("node", "", "vertex", "", "router", "", "host", "", "city", "", "site", "", "name", "", "label", "", "id", "")
)

func title(cell string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// header finds the header among the first rows, and returns the rows after it.
// What stands above a header is the table's caption.
func (r *reader) header(rows []row) (header, []row) {
	const longestCaption = 10
	for i, w := range rows[:min(len(rows), longestCaption)] {
		h, ok := headerOf(w)
		ends := row{cells: []string{w.cell(h.source), w.cell(h.target)}}
		// Nodes may be called start and end, or u and v. A repeated header is dropped.
		rest := slices.DeleteFunc(slices.Clone(rows[i+1:]), func(other row) bool { return slices.Equal(other.cells, w.cells) })
		if ok && isApart(ends, rest, h) && isApart(ends, rows[:i], h) && (i == 0 || isCaption(rows[:i], rest, h)) {
			return h, rest
		}
	}
	h := header{target: 1}
	if h.found = len(rows) > 1 && standsApart(rows[0], rows[1:]) && differsInKind(rows[0], rows[1:]); h.found {
		return h, rows[1:]
	}
	return h, rows
}

// headerOf reports whether a row has titles for a source and a target.
func headerOf(w row) (header, bool) {
	h := header{found: true}
	for _, cell := range w.cells {
		h.titles = append(h.titles, title(cell))
	}
	find := func(wanted []string, taken ...int) (int, bool) {
		for _, want := range wanted {
			for column, have := range h.titles {
				if (have == want || titleFillers.Replace(have) == want) && !slices.Contains(taken, column) {
					return column, true
				}
			}
		}
		return 0, false
	}
	var hasSource, hasTarget bool
	h.source, hasSource = find(sourceTitles)
	h.target, hasTarget = find(targetTitles, h.source)
	return h, hasSource && hasTarget
}

// isApart reports whether no row names one of the two first cells of w as a node.
func isApart(w row, rows []row, h header) bool {
	return !slices.ContainsFunc(rows, func(other row) bool {
		return slices.ContainsFunc(w.cells[:min(len(w.cells), 2)], func(cell string) bool {
			return cell == other.cell(h.source) || cell == other.cell(h.target)
		})
	})
}

func standsApart(w row, rows []row) bool { return isApart(w, rows, header{target: 1}) }

// isCaption reports whether the rows above a header have nothing to do with those below.
func isCaption(above, below []row, h header) bool {
	return len(below) >= len(above) && !slices.ContainsFunc(above, func(w row) bool { return !isApart(w, below, h) }) ||
		!slices.ContainsFunc(above, func(w row) bool { return len(w.cells) > 1 })
}

// differsInKind reports whether the first row has words above numbers, or is
// like "Router A, Router B" above names that are not.
func differsInKind(first row, rows []row) bool {
	all := func(holds func(row) bool) bool {
		return !slices.ContainsFunc(rows, func(w row) bool { return !holds(w) })
	}
	for column, cell := range first.cells {
		if cell != "" && !isNumber(cell) && rows[0].cell(column) != "" && all(func(w row) bool { return w.cell(column) == "" || isNumber(w.cell(column)) }) {
			return true
		}
	}
	for _, endings := range [][2]string{{"1", "2"}, {"a", "b"}, {"a", "z"}} {
		if stem, ok := strings.CutSuffix(title(first.cell(0)), endings[0]); ok && len(stem) > 1 && title(first.cell(1)) == stem+endings[1] {
			return all(func(w row) bool { return !strings.HasPrefix(title(w.cell(0)), stem) })
		}
	}
	return false
}
