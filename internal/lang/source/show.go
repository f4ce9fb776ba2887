package source

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"thornx/model"
)

const (
	maxShown   = 50  // errors
	maxLine    = 160 // characters of a line that are shown
	maxMessage = 600 // characters
)

// Show prints errors, each with its line and a caret under its place. The
// function text returns the decoded text of a file, or "" if it cannot be had.
func Show(w io.Writer, list []*model.Error, text func(file string) string) {
	files := map[string][]int{}
	texts := map[string]string{}
	line := func(pos model.Pos) (string, bool) {
		starts, ok := files[pos.File]
		if !ok && pos.Line > 0 {
			texts[pos.File] = text(pos.File)
			starts = lineStarts(texts[pos.File])
			files[pos.File] = starts
		}
		if pos.Line < 1 || pos.Line > len(starts) {
			return "", false
		}
		content, _, _ := strings.Cut(texts[pos.File][starts[pos.Line-1]:], "\n")
		return content, true
	}
	show := func(e model.Error) {
		fmt.Fprintln(w, Printable(shorten(e.Error())))
		if content, ok := line(e.Pos); ok {
			shown, caret := excerpt(content, e.Pos.Column)
			fmt.Fprintf(w, "%s\n%s\n", shown, caret)
		}
	}
	for _, e := range list[:min(len(list), maxShown)] {
		show(*e)
		for _, note := range e.Notes {
			note.Message = "note: " + note.Message
			show(note)
		}
	}
	switch {
	case len(list) >= model.MaxErrors:
		fmt.Fprintf(w, "%d or more further errors are not shown\n", len(list)-maxShown)
	case len(list) == maxShown+1:
		fmt.Fprintln(w, "1 further error is not shown")
	case len(list) > maxShown:
		fmt.Fprintf(w, "%d further errors are not shown\n", len(list)-maxShown)
	}
}

func lineStarts(text string) []int {
	if text == "" {
		return nil
	}
	starts := []int{0}
	for i := range len(text) {
		if text[i] == '\n' {
			starts = append(starts, i+1)
		}
	}
	return starts
}

// shorten cuts the middle out of a message that quotes a very long name.
func shorten(message string) string {
	runes := []rune(message)
	if len(runes) <= maxMessage {
		return message
	}
	return string(runes[:maxMessage/2]) + "…" + string(runes[len(runes)-maxMessage/2:])
}

// Printable replaces each character that could steer a terminal.
func Printable(text string) string { return strings.Map(printable, text) }

func printable(r rune) rune {
	if r != '\t' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)) {
		return unicode.ReplacementChar
	}
	return r
}

// excerpt returns the part of a line around a column, and a line with a caret
// under that column. The caret's line repeats the tabs, whatever their width.
func excerpt(line string, column int) (shown, caret string) {
	first := 1
	if column > maxLine*3/4 {
		first = column - maxLine/2
	}
	var above, below strings.Builder
	if first > 1 {
		above.WriteString("...")
		below.WriteString("   ")
	}
	at := 0
	for _, r := range line {
		if at++; at < first {
			continue
		}
		if at == first+maxLine {
			above.WriteString("...")
			break
		}
		r = printable(r)
		above.WriteRune(r)
		if at < column {
			below.WriteString(padding(r))
		}
	}
	return above.String(), below.String() + "^"
}

// padding returns blanks that a terminal draws as wide as r.
func padding(r rune) string {
	switch kind := width.LookupRune(r).Kind(); {
	case r == '\t':
		return "\t"
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) && r != '\u00ad':
		return ""
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return "  "
	}
	return " "
}
