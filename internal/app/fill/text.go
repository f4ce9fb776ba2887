package fill

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"thornx/internal/lang/theory"
	"thornx/model"
)

// A text is the bytes of a theory, with the changes to make. The reader's places are
// those of a cleaned text, and are traced back here.
type text struct {
	data []byte
	// starts has the offset of each line.
	starts  []int
	newline string
	// unicode says that the theory has characters in place of Isabelle's symbols.
	unicode bool
	edits   []edit
}

// An edit puts a text in place of data[from:to], which is empty for general lemmas.
type edit struct {
	from, to int
	text     string
	general  bool
}

var (
	lineEnd         = regexp.MustCompile("\r\r\n|\r\n|[\r\n\u0085\u2028\u2029]")
	plainLineEnd    = regexp.MustCompile("\r\n|[\r\n]")
	asciiRelation   = regexp.MustCompile(`\\<(sim|approx)>`)
	unicodeRelation = regexp.MustCompile(`[∼≈]`)
)

func newText(path string, data []byte) (*text, error) {
	if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return nil, &model.Error{Pos: model.Pos{File: path}, Message: "the file is not in UTF-8, as Isabelle needs it; convert it first"}
	}
	t := &text{data: data, newline: "\n", starts: []int{len(data) - len(bytes.TrimLeft(data, "\ufeff"))}}
	for _, end := range lineEnd.FindAllIndex(data, -1) {
		t.starts = append(t.starts, end[1])
	}
	if first := plainLineEnd.Find(data); first != nil {
		t.newline = string(first)
	}
	t.unicode = len(unicodeRelation.FindAllIndex(data, -1)) > len(asciiRelation.FindAllIndex(data, -1))
	return t, nil
}

// offset returns that of a place, whose column counts the characters of the line in NFC.
func (t *text) offset(pos model.Pos) int {
	start := t.starts[pos.Line-1]
	var characters norm.Iter
	characters.Init(norm.NFC, t.data[start:])
	for column := 1; column < pos.Column && !characters.Done(); {
		column += utf8.RuneCount(characters.Next())
	}
	return start + characters.Pos()
}

// margin returns the blanks with which the line of a place starts.
func (t *text) margin(pos model.Pos) string {
	line := t.data[t.starts[pos.Line-1]:]
	return string(line[:len(line)-len(bytes.TrimLeft(line, " \t"))])
}

func (t *text) indent(pos model.Pos) int { return len(t.margin(pos)) }

// replace indents the further lines of the new text as the first is.
func (t *text) replace(from, to model.Pos, with string) {
	t.edits = append(t.edits, edit{from: t.offset(from), to: t.offset(to), text: strings.ReplaceAll(with, "\n", "\n"+t.margin(from))})
}

const generalNote = "(* General lemmas that thornx fill has added. It has not run them through Isabelle. *)"

// insert adds a general lemma, after those that the place has got already.
func (t *text) insert(at model.Pos, lemma string) {
	offset := t.offset(at)
	i := slices.IndexFunc(t.edits, func(e edit) bool { return e.general && e.from == offset })
	if i < 0 {
		i, t.edits = len(t.edits), append(t.edits, edit{offset, offset, "\n\n" + generalNote, true})
	}
	t.edits[i].text += "\n\n" + lemma
}

func (t *text) edited() []byte {
	// General lemmas come after a comment that is added at the same place.
	slices.SortStableFunc(t.edits, func(a, b edit) int { return a.from - b.from })
	var out bytes.Buffer
	done := 0
	for _, e := range t.edits {
		if e.general && t.data[e.to] != '\r' && t.data[e.to] != '\n' {
			e.text += "\n\n"
		}
		if t.unicode {
			e.text = theory.Unicode(e.text)
		}
		out.Write(t.data[done:e.from])
		out.WriteString(strings.ReplaceAll(e.text, "\n", t.newline))
		done = e.to
	}
	out.Write(t.data[done:])
	return out.Bytes()
}
