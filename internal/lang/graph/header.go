package graph

import (
	"regexp"
	"slices"
	"strings"
)

// longestCaption is how many lines are searched for a header.
const longestCaption = 10

// takeNamedHeader looks for titles of a source and a target among the first rows,
// and else in the comments above them. What stands above a header is a caption.
func (t *table) takeNamedHeader() {
	for i, w := range t.rows[:min(len(t.rows), longestCaption)] {
		if names := namedColumns(w); len(names) > 0 && t.isHeader(i, names[0].columns) {
			for _, caption := range t.rows[:i] {
				t.comments = append(t.comments, comment{caption.offset, t.line(caption.offset), true})
			}
			t.rows = withoutRepeats(t.rows[i+1:], w)
			t.name(w, names)
			return
		}
	}
	t.takeCommentedHeader()
}

func (t *table) takeCommentedHeader() {
	leading := slices.DeleteFunc(slices.Clone(t.comments), func(c comment) bool { return !c.leading })
	for _, c := range slices.Backward(leading[max(0, len(leading)-longestCaption):]) {
		// The mark is a title of its own in #,source,target, and none in #source,target.
		w, width := row{offset: c.offset, cells: split(strings.TrimLeft(c.text, "#%/ "), t.separator)}, len(t.rows[0].cells)
		if len(w.cells) == width+1 && w.cells[0] == "" {
			w.cells = w.cells[1:]
		}
		names := namedColumns(w)
		if len(names) == 0 && width > 2 && len(w.cells) == width && w.cells[0] == "" && t.separator != '\t' {
			t.fail(c.offset, "this seems to be a header, and it is in doubt which columns hold the ends of the links; %s", nameColumns)
		}
		if len(names) == 0 || len(w.cells) != width && len(w.cells) != width-1 && (t.separator == ' ' || w.cells[0] != "") {
			continue
		}
		// In a sentence, as in "from a to b", the words are no titles.
		if gap := names[0].target - names[0].source; t.separator != ' ' || gap == 1 || gap == -1 {
			t.name(w, names)
			return
		}
	}
}

func withoutRepeats(rows []row, header row) []row {
	isRepeat := func(w row) bool { return slices.Equal(w.cells, header.cells) }
	if !slices.ContainsFunc(rows, isRepeat) {
		return rows
	}
	return slices.DeleteFunc(slices.Clone(rows), isRepeat)
}

// isHeader reports whether a row with titles is the header, since nodes too may be
// called source and sink. Where that is in doubt, the file is refused.
func (t *table) isHeader(i int, c columns) bool {
	w, above := t.rows[i], t.rows[:i]
	below := withoutRepeats(t.rows[i+1:], w)
	source, target := w.cell(c.source), w.cell(c.target)
	weak := nodeLike[title(source)] || nodeLike[title(target)]
	plain := title(source) == "source" && title(target) == "target" || title(source) == "from" && title(target) == "to"
	apart := isApart([]string{source, target}, below, c)
	switch {
	case weak && max(c.source, c.target) < 2 && (isNumber(w.cell(2)) || !apart && !slices.Contains(endTitles, [2]string{title(w.cell(0)), title(w.cell(1))}) && !hasWordAboveNumbers(w, below)), i == 0 && !plain && t.isMatrix():
		return false
	case i > 0:
		return apart && isApart([]string{source, target}, above, c) && isCaption(above, below, c) && (!weak || len(above[0].cells) != len(w.cells) || hasWordAboveNumbers(w, below))
	case apart, hasWordAboveNumbers(w, below), min(c.source, c.target) > 0:
		return true
	}
	links := pairs(t.rows)
	completes := isSymmetric(links) && !isSymmetric(links[1:]) // the row is the one link that lacks
	switch {
	case plain && !completes && len(below) == len(t.rows)-1:
		return true
	case !plain && (completes || t.headerless || all(links, func(l [2]string) bool { return len(l[0]) == 1 && len(l[1]) <= 1 })):
	default:
		t.fail(w.offset, "this row may be a header or a link, since its titles are nodes below; %s", ifAHeader(plain && title(source) == "source"))
	}
	return false
}

// ifAHeader says how to settle whether a row is a header.
func ifAHeader(taken bool) string {
	source, target := "source", "target"
	if taken {
		source, target = "from", "to"
	}
	return "if it is a header, name the columns " + source + " and " + target + " in it, and if not, put a row with these two titles above it"
}

// isApart reports whether none of the names is a node of the rows.
func isApart(names []string, rows []row, c columns) bool {
	return all(rows, func(w row) bool {
		return all(names, func(name string) bool { return name != w.cell(c.source) && name != w.cell(c.target) })
	})
}

func (w row) isLone() bool { return len(w.cells) == 1 }

func (w row) ends() []string { return w.cells[:min(len(w.cells), 2)] }

// isCaption reports whether the rows above a header have nothing to do with those below.
func isCaption(above, below []row, c columns) bool {
	return len(below) >= len(above) && all(above, func(w row) bool { return isApart(w.ends(), below, c) }) ||
		all(above, row.isLone)
}

func hasWordAboveNumbers(first row, rows []row) bool {
	for column, cell := range first.cells[:min(len(first.cells), widestSample)] {
		if cell != "" && !isNumber(cell) && len(rows) > 0 && rows[0].cell(column) != "" && all(rows, func(w row) bool { return w.cell(column) == "" || isNumber(w.cell(column)) }) {
			return true
		}
	}
	return false
}

// takeOtherHeader settles whether a first row without known titles is a header or a link.
func (t *table) takeOtherHeader() {
	first, rest := t.rows[0], t.rows[1:]
	if first.hasDirection || all(rest, row.isLone) && !slices.ContainsFunc(first.cells, isTitle) || len(rest) == 0 || t.width() == 1 {
		return
	}
	apart, worded := isApart(first.ends(), rest, firstTwo), hasWordAboveNumbers(first, rest) && !slices.ContainsFunc(first.ends(), isNumber)
	stem, paired := pairedStem(first.cell(0), first.cell(1))
	if !paired {
		stem, paired = pairedStem(first.cell(1), first.cell(0))
		paired = paired && (isEndTitle(strings.Replace(title(first.cell(0)), stem, "", 1), 1))
	}
	paired = paired && all(rest, func(w row) bool { return !strings.Contains(title(w.cell(0)), stem) })
	switch {
	case apart && (worded || paired), worded && slices.ContainsFunc(first.cells[len(first.ends()):], isTitle):
		t.header, t.rows = &first, withoutRepeats(rest, first)
	case first.cells[0] == "", apart && !t.isLink(first, rest):
		t.fail(first.offset, "this row may be a header or part of the graph, since no other row names its nodes; %s", ifAHeader(false))
	case apart && (len(rest) > 1 || series(first.cells[0]) == "") && !isNumber(first.cells[0]):
		t.noteOnce(first.offset, "this row is read as part of the graph, though no other row names its nodes; if it is a header, write source and target in it")
	}
}

var (
	digits    = regexp.MustCompile(`-?[0-9]+`)
	lowercase = regexp.MustCompile(`\A\p{Ll}\z`)
	uppercase = regexp.MustCompile(`\A\p{Lu}\z`)
)

// series returns what a name shares with the others of a series, such as n1, n2
// or a, b. A word is in none.
func series(name string) string {
	switch {
	case lowercase.MatchString(name):
		return "a"
	case uppercase.MatchString(name):
		return "A"
	case digits.MatchString(name):
		return digits.ReplaceAllString(whole(name), "0")
	}
	return ""
}

// isLink reports whether there is evidence that a first row is like the others,
// though it shares no node with them.
func (t *table) isLink(first row, rest []row) bool {
	rest = sample(rest)
	kinds := map[string]bool{}
	for _, w := range rest {
		kinds[series(w.cell(0))], kinds[series(w.cell(1))] = true, true
	}
	isAlike := func(name string) bool { return series(name) != "" && kinds[series(name)] }
	further := first.cell(2)
	switch {
	case slices.ContainsFunc(first.ends(), isAlike):
		return true
	case isNumber(further), further != "" && slices.ContainsFunc(rest, func(w row) bool { return w.cell(2) == further }):
		return !isNumber(first.cell(0)) || !isNumber(first.cell(1)) // pandas numbers columns that have no titles
	case slices.ContainsFunc(first.cells, isTitle):
		return false
	case first.isLone():
		return kinds[""] && !strings.ContainsAny(first.cells[0], " :") && !captions[title(first.cells[0])]
	}
	// Among words that are all named just once, it is no sign that these are.
	sources, targets := valuesOf(rest, 0), valuesOf(rest, 1)
	scattered := len(sources) == len(rest) && len(targets) == len(rest) && shared(sources, targets) == 0
	return t.headerless || scattered && kinds[""] && series(first.cell(0)) == ""
}
