package graph

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const ifAList = "if it is a list of links, put a header above it that names the columns source and target"

// A table is a file that may be a list of links, with a row for each. Its header
// names the columns, or else its cells must show that the first two are meant.
// What stays in doubt is refused.
type table struct {
	*reader
	separator rune
	rows      []row
	comments  []comment
	header    *row
	named     bool // the header has known titles for the ends
	ends      columns
	// headerless says that the file is from a tool that writes links and no header.
	headerless bool
}

func (r *reader) table() {
	t := &table{reader: r, separator: separatorOf(r.text), ends: firstTwo}
	t.rows, t.comments = r.rows(t.separator)
	t.dropRules()
	t.headerless = hasEnding(r.name, ".edgelist .edges .ncol") || len(t.comments) > 0 && konect.MatchString(t.comments[0].text) ||
		len(t.rows) > 0 && t.separator == ' ' && strings.HasSuffix(t.line(t.rows[0].offset), "}")
	unlessNamed := func(step func()) func() {
		return func() {
			if !t.named {
				step()
			}
		}
	}
	for _, step := range []func(){
		t.takeNamedHeader, t.followArrows,
		unlessNamed(t.refuseLookalikes), unlessNamed(t.checkNames), unlessNamed(t.takeOtherHeader), t.checkWidths, unlessNamed(t.checkColumns),
		t.addLinks, t.checkNodes, t.checkComments, t.noteNearNames,
	} {
		if len(t.rows) > 0 && !t.stopped() {
			step()
		}
	}
}

var konect = regexp.MustCompile(`\A% ?(a?sym|bip) `)

// rule matches a line of a table's frame, as Markdown and SQL shells draw it.
var rule = regexp.MustCompile(`\A[-=+:| \t]*(---|===|-\|-|-:|:-)[-=+:| \t]*\z`)

func (t *table) dropRules() {
	t.rows = slices.DeleteFunc(t.rows, func(w row) bool {
		return strings.Trim(w.cells[len(w.cells)-1], "-=+: ") == "" && rule.MatchString(t.line(w.offset))
	})
}

func (t *table) checkNames() {
	targets := valuesOf(t.rows, 1)
	if slices.ContainsFunc(sample(t.rows), func(w row) bool {
		return !w.isLone() && targets[w.cells[0]] && isMarkup(w.cells[0]) && title(w.cells[0]) != ""
	}) {
		return // What links both enter and leave is a node, so this file has such names.
	}
	for i, w := range t.rows {
		// The first row may be a header, whose titles are free.
		if i > 0 || len(t.rows) == 1 || !hasWordAboveNumbers(w, t.rows[1:]) {
			t.checkName(w, w.cell(0))
			t.checkName(w, w.cell(1))
		}
	}
}

// checkWidths refuses a row in which a blank may be part of a name.
func (t *table) checkWidths() {
	if t.separator != ' ' {
		return
	}
	last := max(t.ends.source, t.ends.target)
	if t.header != nil && t.overlap(t.ends.source, t.ends.target) > 0 && all(t.rows, func(w row) bool { return len(w.cells) == len(t.rows[0].cells) }) {
		return // A column has no title.
	}
	for _, w := range t.rows {
		surplus := len(w.cells) > last+1 && !isNumber(w.cells[last+1])
		if t.header != nil && len(t.header.cells) > last+1 {
			surplus = surplus && len(w.cells) > len(t.header.cells) && isNumber(w.cells[len(w.cells)-1])
		}
		if surplus {
			t.fail(w.offset, "this row has more than two names, as in SIF or an adjacency list, so its columns are in doubt; write one link to a row, and quote names that hold blanks, or name each column in a header with source and target")
			return
		}
	}
}

func (t *table) addLinks() {
	t.columns = fmt.Sprintf("from column %d to column %d (no header)", t.ends.source+1, t.ends.target+1)
	if h := t.header; h != nil && len(h.cells) > 1 {
		t.columns = fmt.Sprintf("from column %d (%s) to column %d (%s)", t.ends.source+1, quote(h.cell(t.ends.source)), t.ends.target+1, quote(h.cell(t.ends.target)))
		for column, name := range h.cells[:min(len(h.cells), 4*widestSample)] {
			t.heedColumn(column, title(name))
		}
	} else if t.rows[0].hasDirection {
		t.columns = "as the arrows go"
	}
	declared, implied := declarationIn(t.withoutHeadings()), false
	for _, w := range t.rows {
		source, target := whole(w.cell(t.ends.source)), whole(w.cell(t.ends.target))
		switch {
		case t.stopped(), source == "" && target == "":
		case isSpreadsheetError(source) || isSpreadsheetError(target):
			t.fail(w.offset, "this row has an error of a spreadsheet where a node belongs")
		case source == "":
			t.fail(w.offset, "this link has no source")
		case target == "":
			if t.Node(source); len(w.cells) > max(t.ends.source, t.ends.target)+1 {
				t.noteOnce(w.offset, "this row has no target, so it is read as a lone node")
			}
		case w.hasDirection:
			t.connect(t.Node(source), t.Node(target), w.direction)
		default:
			t.connect(t.Node(source), t.Node(target), declared.direction)
			if implied = true; t.header == nil && len(w.cells) > 2 && len(w.cells) != len(t.rows[0].cells) && len(t.rows[0].cells) > 1 {
				t.noteOnce(w.offset, "each row is read as one link, and its further cells are ignored")
			}
		}
	}
	if implied {
		t.checkDirection(declared)
	}
}

func isSpreadsheetError(cell string) bool {
	return strings.HasPrefix(cell, "#") && spreadsheetError.MatchString(cell)
}

func (t *table) isNode(name string) bool {
	_, ok := t.byID[name]
	return ok
}

// checkNodes refuses what the nodes, once they are all known, show to be misread.
func (t *table) checkNodes() {
	sources := make([]bool, len(t.ids))
	weights := t.header == nil && t.isNumeric(1)
	for _, l := range t.links {
		sources[l[0]] = true
	}
	for _, w := range t.rows {
		source, target := w.cell(t.ends.source), w.cell(t.ends.target)
		switch {
		case t.stopped():
			return
		case source == "":
		case t.header != nil && len(t.header.cells) > 1 && len(w.cells) > len(t.header.cells) && slices.ContainsFunc(w.cells[len(t.header.cells):], func(cell string) bool { return t.isNode(cell) && !isNumber(cell) }):
			t.fail(w.offset, "this row has more nodes than the header has columns, as in an adjacency list; write one link to a row")
		case target != "" && !sources[t.byID[whole(target)]] && t.holdsNodes(target):
			t.fail(w.offset, "%s seems to be several nodes, as in an adjacency list; write one link to a row, and comments on lines of their own", quote(target))
		case t.named:
		case target == "" && !sources[t.byID[whole(source)]] && (t.holdsNodes(source) || len(t.links) == 0 && strings.ContainsAny(source, "-:>/(=~") || !w.quoted && strings.ContainsAny(source, ",;|")):
			t.fail(w.offset, "%s may be one node or a link, so the columns are in doubt; divide the source from the target by a comma in every row", quote(source))
		case weights && strings.Contains(target, ".") && isNumber(target) && whole(target) == target && !isNumber(source):
			t.fail(w.offset, "%s seems to be a weight and no node, so the columns are in doubt; %s", quote(target), ifAList)
		}
	}
}

// holdsNodes reports whether a cell is a list of other nodes, or one with a comment after it.
func (t *table) holdsNodes(cell string) bool {
	if !strings.ContainsAny(cell, " ,;|") {
		return false
	}
	name, _, commented := strings.Cut(cell, " # ")
	parts := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(" ,;|[]'", r) })
	return commented && t.isNode(name) || len(parts) > 1 && (all(parts, t.isNode) || !strings.Contains(cell, " ") && slices.ContainsFunc(parts, t.isNode))
}

// checkComments refuses a list whose comments are part of the graph.
func (t *table) checkComments() {
	for _, c := range t.comments {
		first, _, several := strings.Cut(c.text, string(t.separator))
		switch {
		case strings.HasPrefix(c.text, "% bip") && t.overlap(0, 1) > 0:
			t.fail(c.offset, "this is a bipartite graph of KONECT, whose columns number different nodes alike; give each node a name of its own")
		case len(t.links) == 0 && !c.leading && t.isNode(strings.TrimLeft(c.text, "# ")):
			t.fail(c.offset, "%s", foreign("LGL"))
		case several && len(first) > 1 && t.isNode(first) && isComment(c.text):
			t.fail(c.offset, "this row may be a comment or a link, since %s is a node; if it is a link, put that name in quotes", quote(first))
		}
	}
}

// noteNearNames points out the first two nodes that differ only in case or punctuation.
func (t *table) noteNearNames() {
	seen := map[string]string{}
	for _, id := range t.ids {
		if strings.ContainsFunc(id, unicode.IsDigit) || len(id) < 2 {
			continue // 1.11 is not 11.1, nor a A
		}
		key := title(id)
		if other, alike := seen[key]; alike {
			i := slices.IndexFunc(t.rows, func(w row) bool { return slices.Contains(w.cells, id) })
			t.noteOnce(t.rows[i].offset, quote(other)+" and "+quote(id)+" are read as two nodes; if they are one, spell them alike")
			return
		}
		seen[key] = id
	}
}
