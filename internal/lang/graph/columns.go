package graph

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// The evidence on which columns hold the ends of links is that nodes recur in both.

// How many rows and columns are weighed.
const (
	longestSample = 10_000
	widestSample  = 16
)

var firstTwo = columns{0, 1}

const nameColumns = "name them source and target in a header"

func sample(rows []row) []row { return rows[:min(len(rows), longestSample)] }

// valuesOf returns the distinct cells of a column.
func valuesOf(rows []row, column int) map[string]bool {
	values := map[string]bool{}
	for _, w := range sample(rows) {
		values[whole(w.cell(column))] = true
	}
	delete(values, "")
	return values
}

func shared(a, b map[string]bool) (count int) {
	for value := range a {
		if b[value] {
			count++
		}
	}
	return count
}

// overlap counts the values that two columns share.
func (t *table) overlap(a, b int) int { return shared(valuesOf(t.rows, a), valuesOf(t.rows, b)) }

// isNumeric reports whether a column has nothing but numbers. Lone nodes do not count.
func (t *table) isNumeric(column int) bool {
	return all(sample(t.rows), func(w row) bool { return w.isLone() || w.cell(column) == "" || isNumber(w.cell(column)) })
}

// isUnlike reports whether the names in two columns are spelt in one way, and those in a third are not.
func (t *table) isUnlike(third int, c columns) bool {
	var kinds [3]map[string]bool
	for i, column := range [...]int{c.source, c.target, third} {
		kinds[i] = map[string]bool{}
		for _, w := range sample(t.rows) {
			if name := w.cell(column); name != "" && !w.isLone() {
				kinds[i][cmp.Or(series(name), strconv.FormatBool(name == strings.ToLower(name)))] = true
			}
		}
	}
	return shared(kinds[0], kinds[1]) > 0 && shared(kinds[0], kinds[2])+shared(kinds[1], kinds[2]) == 0
}

// isCounter reports whether the first column numbers the rows.
func (t *table) isCounter() bool {
	start, err := strconv.Atoi(t.rows[0].cell(0))
	for i, w := range sample(t.rows) {
		if w.cell(0) != strconv.Itoa(start+i) {
			return false
		}
	}
	return err == nil && start <= 1
}

// couldBeLinks reports whether two columns share values, though never in one row.
func (t *table) couldBeLinks(a, b int) bool {
	return t.overlap(a, b) > 0 && all(sample(t.rows), func(w row) bool { return w.cell(a) != w.cell(b) })
}

func (t *table) width() (width int) {
	for _, w := range sample(t.rows) {
		width = max(width, len(w.cells))
	}
	return width
}

// name takes the columns that a header names, unless it leaves a doubt.
func (t *table) name(header row, names []naming) {
	t.header, t.named, t.ends = &header, true, names[0].columns
	if len(t.rows) == 0 {
		return
	}
	source, target := title(header.cell(t.ends.source)), title(header.cell(t.ends.target))
	for _, other := range names[1:min(len(names), widestSample)] {
		if !t.agree(t.ends, other.columns) {
			t.fail(header.offset, "more than one pair of columns may hold the ends of the links; %s, and no others so", nameColumns)
		}
	}
	switch {
	case t.separator == ' ' && len(header.cells) > t.width() && max(t.ends.source, t.ends.target) > 1:
		t.fail(header.offset, "this header has more words than the rows have cells, so the columns are in doubt; %s, with one word for each column", nameColumns)
	case source == "tail" && target == "head" && t.ends.target < t.ends.source:
		t.fail(header.offset, "tools differ on whether a link leads from head to tail or from tail to head; name the columns source and target")
	case source == "start" && target == "end" && t.ends != firstTwo && !t.isNumeric(0) && !t.isNumeric(1) && min(t.ends.source, t.ends.target) > 1 &&
		all(sample(t.rows), func(w row) bool { return w.cell(t.ends.source) == "" || isDigit(w.cell(t.ends.source)[0]) }):
		t.fail(header.offset, "start and end may be times here, so the columns of the links are in doubt; %s", nameColumns)
	}
	t.skipRowNames()
}

// agree reports whether the second pair of columns tells no nodes apart that the first does not,
// as labels do beside ids, or sites beside hosts.
func (t *table) agree(a, b columns) bool {
	there := map[string]string{}
	for _, w := range sample(t.rows) {
		for _, pair := range [...][2]string{{w.cell(a.source), w.cell(b.source)}, {w.cell(a.target), w.cell(b.target)}} {
			if other, ok := there[pair[0]]; ok && other != pair[1] {
				return false
			}
			there[pair[0]] = pair[1]
		}
	}
	return a.source != b.source && a.target != b.target
}

// skipRowNames deals with a first column that has no title, as R and pandas write it.
func (t *table) skipRowNames() {
	rows := sample(t.rows)
	if !all(rows, func(w row) bool { return len(w.cells) == len(t.header.cells)+1 }) || len(valuesOf(rows, 0)) < len(rows) {
		return
	}
	// R quotes the names of rows even where it quotes no other number.
	byR := t.header.quoted && t.text[rows[0].offset] == '"' && !strings.Contains(t.line(rows[0].offset)[1:], string(t.separator)+`"`+rows[0].cells[1]+`"`)
	switch {
	case t.isNumeric(0) && (byR || !t.isNumeric(t.ends.source+1) && !t.isNumeric(t.ends.target+1)):
		t.header.cells = slices.Insert(t.header.cells, 0, "")
		t.ends = columns{t.ends.source + 1, t.ends.target + 1}
	case t.isUnlike(t.ends.target+1, t.ends):
	case t.couldBeLinks(t.ends.source+1, t.ends.target+1) && (t.isCounter() || t.overlap(t.ends.source, t.ends.target) == 0),
		len(rows) > 1 && t.overlap(t.ends.source, t.ends.target) == 0 && (t.isCounter() || !t.isNumeric(t.ends.target+1)) && len(valuesOf(rows, t.ends.target+1)) == len(rows):
		t.fail(t.header.offset, "the rows have one cell more than this header, so the columns are in doubt; name each column in it, also one that numbers the rows")
	}
}

// checkColumns refuses a list without known titles if other columns than the
// first two may hold the links.
func (t *table) checkColumns() {
	doubt := false
	if h := t.header; h != nil && len(h.cells) > 1 {
		if _, paired := pairedStem(h.cells[0], h.cells[1]); (paired || follows(h.cells[0], h.cells[1]) && !follows(h.cells[1], h.cell(2))) && !t.hasOtherPair() {
			return
		}
		if _, reversed := pairedStem(h.cells[1], h.cells[0]); reversed && !t.hasOtherPair() {
			t.ends = columns{1, 0}
			return
		}
		first, second := title(h.cells[0]), title(h.cells[1])
		// A table of nodes has a row for each, with numbers that describe it.
		describes := !t.isNumeric(0) && t.isNumeric(1) && len(valuesOf(t.rows, 0)) == len(sample(t.rows))
		doubt = describes || first == "" || measures[first] || measures[second] || isEndTitle(first, 1) || isEndTitle(second, 0) ||
			rowKeys[first] && (len(h.cells) > 2 && t.isNumeric(0) || t.overlap(0, 1) == 0) || t.overlap(0, 1) == 0 && t.hasOtherPair()
	}
	for column := 2; column < min(t.width(), widestSample) && !doubt; column++ {
		doubt = t.isRival(column)
	}
	if at := t.rows[0]; doubt {
		if t.header != nil {
			at = *t.header
		}
		t.fail(at.offset, "it is in doubt which columns hold the ends of the links; %s", nameColumns)
	}
}

// follows reports whether short titles are like i and j, or n1 and n2.
func follows(a, b string) bool {
	last := len(a) - 1
	return (last == 0 || last == 1) && len(b) == len(a) && a[:last] == b[:last] && a[last]+1 == b[last]
}

// hasOtherPair reports whether titles after the first belong together as those of ends do.
// Ports are of the nodes before them.
func (t *table) hasOtherPair() bool {
	titles := t.header.cells[:min(len(t.header.cells), widestSample)]
	for i := 1; i < len(titles); i++ {
		for _, other := range titles[i+1:] {
			if stem, paired := pairedStem(titles[i], other); paired && stem != "port" && !measures[stem] {
				return true
			}
		}
	}
	return false
}

// isRival reports whether a further column may as well hold an end of the links.
func (t *table) isRival(column int) bool {
	own := t.overlap(0, 1)
	switch {
	case t.header != nil && measures[title(t.header.cell(column))], !t.isNumeric(column) && t.isUnlike(column, firstTwo):
		return false
	case !t.isNumeric(column):
		values, targets := valuesOf(t.rows, column), valuesOf(t.rows, 1)
		return max(t.overlap(0, column), t.overlap(1, column)) >= max(own, 1) ||
			own == 0 && (t.isNumeric(0) != t.isNumeric(1) || !t.isNumeric(0) && (t.header != nil || len(values) > len(targets)))
	case column > 2 || t.headerless || !t.isNumeric(1) || !t.couldBeLinks(1, 2):
		return false
	case t.header != nil:
		return t.overlap(1, 2) > max(own, 1) || t.isCounter() && (t.overlap(1, 2) >= own || len(valuesOf(t.rows, 1)) < len(sample(t.rows)))
	}
	// Numbers after a link are its weights, unless the first column seems to be a count or a time.
	return len(t.rows) > 2 && (own == 0 && t.overlap(1, 2) > 1 || t.isCounter() && 2*own < len(sample(t.rows)) && t.overlap(1, 2) > own)
}
