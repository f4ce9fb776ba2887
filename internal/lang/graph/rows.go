package graph

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A row is a line of cells, without the empty ones at its end.
type row struct {
	offset int
	cells  []string
	quoted bool // it has a quote, so marks in it may be part of names
	// An arrow or a column may say which way its link goes.
	hasDirection bool
	direction    direction
}

func (w row) cell(column int) string {
	if column < len(w.cells) {
		return w.cells[column]
	}
	return ""
}

// A comment is a line that is no row.
type comment struct {
	offset  int
	text    string
	leading bool // it stands above the links
}

const tuple = `\((?:[^()]|\([^()]*\))*\)`

var (
	// separatorLine is how Excel is told the separator.
	separatorLine = regexp.MustCompile(`(?i)\A"?sep=([,;|\t])"?[,;\t]*\n`)
	// opaque matches quoted cells, tuples, and the attributes that NetworkX puts after a link.
	opaque = regexp.MustCompile(`"[^"]*"|\{.*\}|` + tuple)
	// heading matches a first line that gives the direction without being a comment.
	heading = regexp.MustCompile(`(?i)\A"?(an? )?(un)?directed( +(graph|network|edge ?list)\b|\s*[:=]|[",;\t]*\z)`)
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
		if trimmed := strings.TrimSpace(line); trimmed == "" || isComment(trimmed) || heading.MatchString(trimmed) {
			continue
		}
		line = opaque.ReplaceAllString(strings.Trim(line[:min(len(line), sampleBytes)], " \n"), "x")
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

// rows divides the file into rows and comments.
func (r *reader) rows(separator rune) (rows []row, comments []comment) {
	const (
		mostComments = 100_000 // that are heeded
		longestRow   = 8 << 20
	)
	offset := len(separatorLine.FindString(r.text))
	for offset < len(r.text) && !r.stopped() {
		line, _, _ := strings.Cut(r.text[offset:], "\n")
		w, size := row{offset: offset, quoted: strings.Contains(line, `"`)}, len(line)+1
		switch trimmed := strings.TrimSpace(line); {
		case isComment(trimmed), len(rows) == 0 && heading.MatchString(trimmed):
			if len(comments) < mostComments {
				comments = append(comments, comment{offset, trimmed, len(rows) == 0})
			}
		case len(line) > longestRow:
			r.fail(offset, "this row is longer than the limit of %d MiB", longestRow>>20)
		case separator == ' ' || !w.quoted:
			w.cells = split(line, separator)
		default:
			quoted := csv.NewReader(strings.NewReader(r.text[offset:]))
			quoted.Comma, quoted.TrimLeadingSpace = separator, separator != '\t'
			cells, err := quoted.Read()
			if err != nil && !errors.Is(err, io.EOF) {
				r.fail(offset, `this row has a stray quote; put the whole cell in quotes, and write a quote within it as ""`)
			}
			w.cells, size = tidyAll(cells), int(quoted.InputOffset())
		}
		if offset += size; len(w.cells) > 0 {
			rows = append(rows, w)
		}
		// Room is left for a header, a title and lone nodes.
		r.tooLarge = len(rows) > maxLinks+maxNodes
	}
	if r.stopped() {
		return nil, nil
	}
	return rows, comments
}

func tidyAll(cells []string) []string {
	for i, cell := range cells {
		cells[i] = tidy(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// blanked matches a cell of a row that blanks divide. A tuple such as (0, 1) is one.
var blanked = regexp.MustCompile(`"[^"]*"|\{.*|#.*|` + tuple + `(?:[\s\pZ]|\z)|[^\s\pZ]+`)

// split divides a line. Only where blanks divide it does it heed quotes.
func split(line string, separator rune) []string {
	switch {
	case separator != ' ':
		return tidyAll(strings.Split(line, string(separator)))
	case !strings.ContainsAny(line, `"{#(`):
		return tidyAll(strings.FieldsFunc(line, unicode.IsSpace))
	}
	cells := slices.DeleteFunc(blanked.FindAllString(line, -1), func(cell string) bool { return cell[0] == '{' || cell[0] == '#' })
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, `"`)
	}
	return tidyAll(cells)
}
