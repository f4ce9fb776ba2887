package graph

import (
	"slices"
	"strconv"
	"strings"
)

// Other formats are rows of cells too. They are told from a list of links by their shape.

// refuseLookalikes is for a list whose header, if it has one, does not name the columns.
func (t *table) refuseLookalikes() {
	first := t.rows[0]
	switch {
	case t.isMatrix():
		t.fail(first.offset, "this seems to be an adjacency matrix; write a row for each link, under the header source,target")
	case t.separator == ' ' && slices.ContainsFunc(sample(t.rows), func(w row) bool { return len(w.cells) == 1 && strings.HasSuffix(t.line(w.offset), "}") }):
		t.fail(first.offset, "%s", foreign("a multiline adjacency list"))
	case t.isTGF():
		t.fail(first.offset, "%s", foreign("TGF"))
	case !t.headerless && t.startsWithCounts():
		t.fail(first.offset, "this row may be a header that counts the nodes and links, as in Matrix Market or METIS; if so, replace it by one that names the columns source and target, and if not, put such a header above it")
	case t.isAdjacencyList():
		t.fail(first.offset, "this seems to be an adjacency list; if each row has a node and all the nodes after it, let the file's name end in .adjlist; %s", ifAList)
	}
}

// isMatrix allows for titles above the columns, and for names before the rows.
func (t *table) isMatrix() bool {
	titles, body := t.rows[0].cells, t.rows[1:]
	n := len(body)
	if n < 2 {
		return false
	}
	if corner := len(titles) - n; (corner == 0 || corner == 1 && (n > 2 || !isNumber(titles[0]))) &&
		slices.EqualFunc(titles[corner:], body, func(name string, w row) bool { return name == w.cells[0] }) &&
		(titles[0] == "" || all(body, func(w row) bool { return len(w.cells) == n+1 && (isNumber(w.cells[1]) || len(w.cells[1]) < 2) })) {
		return true
	}
	// Titles such as a, b, c are nodes, whatever the numbers below them are.
	if n > 2 && slices.EqualFunc(titles[:len(titles)-1], titles[1:], follows) && !isNumber(titles[0]) && len(namedColumns(t.rows[0])) == 0 &&
		all(body, func(w row) bool { return len(w.cells) == n && len(titles) == n && all(w.cells, isNumber) }) {
		return true
	}
	// The last title is a node's name or number, and not that of a weight.
	last := titles[len(titles)-1]
	titled := !isNumber(last) && !measures[title(last)] || len(titles) == n && titles[0] <= "1" && slices.IsSorted(titles[:min(n, 9)]) && (last == strconv.Itoa(n) || last == strconv.Itoa(n-1))
	return isSquare(t.rows, 0) || isSquare(t.rows, 1) || titled && (isSquare(body, 0) || isSquare(body, 1))
}

// isSquare reports whether the rows, after so many names, are bits or a square of
// weights that has no diagonal.
func isSquare(rows []row, names int) bool {
	width := len(rows[0].cells) - names
	if len(rows) < 3 || width < 3 || names > 0 && isNumber(rows[0].cells[0]) && width != len(rows) {
		return false
	}
	bits, hollow := true, width == len(rows)
	for i, w := range rows {
		if len(w.cells) != names+width {
			return false
		}
		cells := w.cells[names:]
		bits = bits && all(cells, isBit)
		if hollow = hollow && (isZero(cells[i]) || strings.Trim(cells[i], "-") == "") && all(cells, func(cell string) bool { return isNumber(cell) || strings.Trim(cell, "-") == "" }); !bits && !hollow {
			return false
		}
	}
	return true
}

// isTGF reports whether a lone # parts rows of nodes and their labels from links between them.
func (t *table) isTGF() bool {
	i := slices.IndexFunc(t.comments, func(c comment) bool { return c.text == "#" && !c.leading })
	if i < 0 {
		return false
	}
	n := slices.IndexFunc(t.rows, func(w row) bool { return w.offset > t.comments[i].offset })
	if n < 0 {
		return false
	}
	ids, labels := valuesOf(t.rows[:n], 0), valuesOf(t.rows[:n], 1)
	return len(ids) == n && len(labels) > 0 && (shared(ids, labels) == 0 || all(t.rows[:n], func(w row) bool { return w.cell(0) == w.cell(1) })) &&
		all(t.rows[n:], func(w row) bool { return ids[w.cell(0)] && ids[w.cell(1)] })
}

// startsWithCounts reports whether the first row has the number of nodes, and
// perhaps that of the links, of the rows below.
func (t *table) startsWithCounts() bool {
	first, rest := t.rows[0], t.rows[1:]
	if len(rest) == 0 || first.hasDirection || len(first.cells) > 3 || !all(first.cells, isDigits) {
		return false
	}
	nodes, _ := strconv.Atoi(first.cells[0]) // one out of range is taken as the largest
	links, count := first.cells[len(first.cells)-1], strconv.Itoa(len(rest))
	highest := 0
	for _, w := range rest {
		for _, end := range w.ends() {
			n, _ := strconv.Atoi(end) // a word is no higher than any count
			highest = max(highest, n)
		}
	}
	names := valuesOf(rest, 0)
	for name := range valuesOf(rest, 1) {
		names[name] = true
	}
	switch len(first.cells) {
	case 1:
		if rest[0].isLone() { // the number of links, or the next of the nodes
			return len(rest) > 1 && !rest[1].isLone() && rest[0].cells[0] == strconv.Itoa(len(rest)-1)
		}
		return !rest[len(rest)-1].isLone() && (nodes == len(names) || links == count)
	case 2:
		// In a list that is the same both ways, the row has its reverse.
		if slices.ContainsFunc(rest, func(w row) bool {
			return len(w.cells) == 2 && w.cells[0] == first.cells[1] && w.cells[1] == first.cells[0]
		}) && isSymmetric(pairs(t.rows)) {
			return false
		}
		cells := 0
		for _, w := range rest {
			cells += len(w.cells)
		}
		return links == count && (nodes == len(names) && nodes >= highest && len(rest) > 1 || nodes > max(highest, len(names)) && len(rest) > 3) || nodes == len(rest) && nodes == highest && links == strconv.Itoa(cells/2) // METIS lists each link twice
	}
	return links == count && first.cells[0] == first.cells[1] && nodes >= highest
}

func pairs(rows []row) [][2]string {
	links := make([][2]string, len(rows))
	for i, w := range rows {
		links[i] = [2]string{w.cell(0), w.cell(1)}
	}
	return links
}

// isAdjacencyList reports whether each source has one row, whose further cells are nodes too.
func (t *table) isAdjacencyList() bool {
	rows := sample(t.rows)
	isKey := func(cell string) bool { return strings.HasSuffix(cell, ":") && !strings.HasSuffix(cell, "::") }
	if last := rows[len(rows)-1]; isKey(last.cell(0)) && !isKey(last.cell(1)) {
		return true
	}
	sources, targets := valuesOf(rows, 0), valuesOf(rows, 1)
	if t.headerless || len(sources) < len(rows) || t.width() < 3 {
		return false
	}
	var further, nodes int
	widths := map[int]bool{}
	for _, w := range rows {
		if w.isLone() && !targets[w.cells[0]] && !isNumber(w.cells[0]) {
			continue
		}
		widths[len(w.cells)] = true
		if distinct := slices.Compact(slices.Sorted(slices.Values(w.cells))); len(distinct) < len(w.cells) {
			return false
		}
		for _, cell := range w.cells[len(w.ends()):] {
			if further++; sources[cell] || len(widths) > 1 && targets[cell] {
				nodes++
			} else if isDigits(cell) != isDigits(w.cells[0]) {
				return false
			}
		}
	}
	if nodes == further && len(widths) == 1 && t.width() == 3 && t.isNumeric(2) {
		// Small weights are numbers of nodes too. But in such an adjacency list each node has a row,
		// and the rows are sorted or each node is named equally often.
		named, sorted := map[string]int{}, true
		for _, w := range rows {
			named[w.cell(1)]++
			named[w.cell(2)]++
			a, _ := number(w.cell(1))
			b, _ := number(w.cell(2))
			sorted = sorted && a <= b
		}
		t.noteOnce(rows[0].offset, "the third column is read as weights; if this is an adjacency list, let the file's name end in .adjlist")
		return shared(targets, sources) == len(targets) && (sorted || all(rows, func(w row) bool { return named[w.cells[0]] == 2 }))
	}
	return nodes == further || len(widths) > 1 && (nodes > 0 || t.width() > 3 && t.isNumeric(0))
}
