package graph

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"thornx/model"
)

// A row is a line of a list of links, without the empty cells at its end.
type row struct {
	offset int
	cells  []string
}

func (w row) cell(column int) string {
	if column < len(w.cells) {
		return w.cells[column]
	}
	return ""
}

// table reads a list of directed links. A row with one node adds a lone node.
func (r *reader) table() *model.Error {
	separator := separatorOf(r.text)
	rows, e := r.rows(separator)
	if e != nil || len(rows) == 0 {
		return e
	}
	if isMatrix(rows) {
		return r.errorAt(rows[0].offset, "this seems to be an adjacency matrix; write a row for each link, with its source and its target")
	}
	h, rows := r.header(rows)
	for _, w := range rows {
		source, target, twoWay := w.cell(h.source), w.cell(h.target), h.isTwoWay(w)
		if arrow, ok := arrows[target]; ok && !h.found && len(w.cells) > 2 {
			target, twoWay = w.cells[2], arrow
			w.cells = w.cells[1:]
		}
		switch {
		case separator == ' ' && !h.found && len(w.cells) > 2 && !isNumber(w.cells[2]):
			return r.errorAt(w.offset, "this row has more than two names; write one link to a row, and quote names that hold blanks or put commas between them")
		case source == "" && target == "":
		case source == "":
			return r.errorAt(w.offset, "this link has no source")
		case target == "":
			r.Node(whole(source))
		default:
			r.Link(r.Node(whole(source)), r.Node(whole(target)), twoWay)
		}
	}
	if !h.found {
		r.noteDoubts(rows)
	}
	return nil
}

// arrows says of each arrow between two names whether it goes both ways.
var arrows = map[string]bool{"->": false, "→": false, "<->": true, "↔": true, "--": true}

func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return err == nil
}

// whole undoes what pandas does to a column of numbers with a gap in it.
func whole(cell string) string {
	if digits, ok := strings.CutSuffix(cell, ".0"); ok && digits != "" && strings.Trim(digits, "0123456789") == "" {
		return digits
	}
	return cell
}

var (
	// separatorLine is how Excel is told the separator.
	separatorLine = regexp.MustCompile(`(?i)\A"?sep=([,;|\t])"?[,;\t]*\n`)
	// opaque matches quoted cells, and the attributes that networkx puts after a link.
	opaque = regexp.MustCompile(`"[^"]*"|\{.*\}`)
)

func isComment(line string) bool {
	return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "%") || strings.HasPrefix(line, "//")
}

// separatorOf returns the character that most of the first lines have. A blank
// is taken only if at most half of the lines with a blank have another.
func separatorOf(text string) rune {
	const sample = 200
	if match := separatorLine.FindStringSubmatch(text); match != nil {
		return rune(match[1][0])
	}
	counts, lines := map[rune]int{}, 0
	for line := range strings.Lines(text) {
		if trimmed := strings.TrimSpace(line); trimmed == "" || isComment(trimmed) {
			continue
		}
		line = opaque.ReplaceAllString(strings.Trim(line, " \n"), "x")
		for _, r := range "\t;,| " {
			if strings.ContainsRune(line, r) {
				counts[r]++
			}
		}
		if lines++; lines == sample {
			break
		}
	}
	best := '\t'
	for _, r := range ";,|" {
		if counts[r] > counts[best] {
			best = r
		}
	}
	if 2*counts[best] < counts[' '] || counts[best] == 0 {
		return ' '
	}
	return best
}

// blanked matches a cell of a row that blanks divide.
var blanked = regexp.MustCompile(`"[^"]*"|\{.*|#.*|[^\s\pZ]+`)

func (r *reader) rows(separator rune) ([]row, *model.Error) {
	var rows []row
	add := func(offset int, cells []string) {
		for i, cell := range cells {
			cells[i] = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) > 0 {
			rows = append(rows, row{offset, cells})
		}
		// Room is left for a header, a title and lone nodes.
		r.tooLarge = len(rows) > maxLinks+maxNodes
	}
	offset := len(separatorLine.FindString(r.text))
	for offset < len(r.text) && !r.tooLarge {
		line, _, _ := strings.Cut(r.text[offset:], "\n")
		size := len(line) + 1
		switch {
		case isComment(strings.TrimSpace(line)):
		case separator == ' ':
			add(offset, splitAtBlanks(line))
		case !strings.Contains(line, `"`):
			add(offset, strings.Split(line, string(separator)))
		default:
			quoted := csv.NewReader(strings.NewReader(r.text[offset:]))
			quoted.Comma, quoted.TrimLeadingSpace = separator, separator != '\t'
			cells, err := quoted.Read()
			if err != nil && !errors.Is(err, io.EOF) {
				return nil, r.errorAt(offset, `this row has a stray quote; put the whole cell in quotes, and write a quote within it as ""`)
			}
			size = int(quoted.InputOffset())
			add(offset, cells)
		}
		offset += size
	}
	return rows, nil
}

func splitAtBlanks(line string) []string {
	if !strings.ContainsAny(line, `"{#`) {
		return strings.Fields(line)
	}
	cells := slices.DeleteFunc(blanked.FindAllString(line, -1), func(cell string) bool { return cell[0] == '{' || cell[0] == '#' })
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, `"`)
	}
	return cells
}

// isMatrix reports whether the first row names the other rows, or all is a square of 0 and 1.
func isMatrix(rows []row) bool {
	first := rows[0].cells
	if len(first) != len(rows) || len(rows) < 3 {
		return false
	}
	named, bits := true, true
	for i, w := range rows {
		named = named && len(w.cells) == len(first) && (i == 0 || w.cells[0] == first[i] && isNumber(w.cells[1]))
		bits = bits && len(w.cells) == len(first) && !slices.ContainsFunc(w.cells, func(cell string) bool { return whole(cell) != "0" && whole(cell) != "1" })
	}
	return named && (first[0] == "" || !isNumber(first[0])) || bits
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
