package graph

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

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
		case spreadsheetError.MatchString(source) || spreadsheetError.MatchString(target):
			return r.errorAt(w.offset, "this row has an error of a spreadsheet where a node belongs")
		case source == "" && target == "":
		case source == "":
			return r.errorAt(w.offset, "this link has no source")
		case target == "":
			if r.Node(whole(source)); len(w.cells) > max(h.source, h.target)+1 && len(r.notes) == 0 {
				r.note(w.offset, "this row has no target, so it is read as the lone node %s", quote(source))
			}
		default:
			r.Link(r.Node(whole(source)), r.Node(whole(target)), twoWay)
		}
	}
	if !h.found {
		r.noteDoubts(rows)
	}
	r.noteLookalikes(rows)
	return nil
}

// arrows says of each arrow between two names whether it goes both ways.
var arrows = map[string]bool{"->": false, "→": false, "<->": true, "↔": true, "--": true}

var (
	// separatorLine is how Excel is told the separator.
	separatorLine = regexp.MustCompile(`(?i)\A"?sep=([,;|\t])"?[,;\t]*\n`)
	// opaque matches quoted cells, and the attributes that networkx puts after a link.
	opaque = regexp.MustCompile(`"[^"]*"|\{.*\}`)
)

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
			cells[i] = tidy(cell)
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
