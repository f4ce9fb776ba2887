package source

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"thornx/model"
)

func TestDecodeGivesTheCleanText(t *testing.T) {
	const want = "process é =\n  a → b ∥ 𝟎\n"
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":             unicode.UTF8,
		"UTF-8 with a mark": unicode.UTF8BOM,
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE, no mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE, no mark": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":          utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE":          utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			data, err := e.NewEncoder().String(strings.NewReplacer("\n", lineEnd, "é", "e\u0301").Replace(want))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Decode("f", []byte(data)); got != want {
				t.Errorf("%s, %q: got %q, %v", name, lineEnd, got, err)
			}
		}
	}
}

func TestDecodeNamesTheCause(t *testing.T) {
	for data, want := range map[string]string{
		"a\r\né caf\xe9":                      "f:2:6: byte 0xE9 is not UTF-8: the file seems to be in a legacy code page",
		"\xff\xfea\x00b":                      "f:1:2: the file is in UTF-16, but is damaged",
		"\xff\xfea\x00\x00\xd8b\x00":          "f:1:2: the file is in UTF-16, but is damaged",
		"process p = 0 | 0\x00":               "f:1:18: a NUL byte",
		"PK\x03\x04":                          "f:1:1: this is a compressed file",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR": "f:1:1: this is not a text file",
		"%PDF-1.5":                            "f:1:1: this is a PDF",
	} {
		if _, err := Decode("f", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestCursorGoesBothWays(t *testing.T) {
	const text = "aé\n\n→bc\nd"
	for from := range text {
		for to := range text {
			c := NewCursor("f", text)
			c.At(from)
			want := NewCursor("f", text).At(to)
			if moved := *c; moved.At(to) != want || c.Seek(want.Line, want.Column) != to {
				t.Errorf("from %d to %d: lost the place %v", from, to, want)
			}
		}
	}
}

func TestCaret(t *testing.T) {
	long := strings.Repeat("a", 1000)
	for _, c := range []struct {
		line         string
		column       int
		shown, caret string
	}{
		{"\ta\tb", 4, "\ta\tb", "\t \t^"},
		{"値 ! x", 3, "値 ! x", "   ^"},
		{"q\u0303 ! x", 4, "q\u0303 ! x", "  ^"},
		{"ab", 3, "ab", "  ^"},
		{"\x1b[2J\u202ex", 6, "\ufffd[2J\ufffdx", "     ^"},
		{long + "X" + long, 1001, "..." + long[:80] + "X" + long[:79] + "...", strings.Repeat(" ", 83) + "^"},
	} {
		if shown, caret := excerpt(c.line, c.column); shown != c.shown || caret != c.caret {
			t.Errorf("got\n%s\n%s\nwant\n%s\n%s", shown, caret, c.shown, c.caret)
		}
	}
}

func TestShowIsBounded(t *testing.T) {
	var list []*model.Error
	for range 60 {
		list = append(list, &model.Error{Pos: model.Pos{File: "f", Line: 1, Column: 1}, Message: "\a" + strings.Repeat("long", 1000)})
	}
	var out strings.Builder
	Show(&out, list, func(string) string { return "line" })
	got := out.String()
	if len(got) > 50*700 || strings.Contains(got, "\a") || !strings.HasSuffix(got, "\nline\n^\n10 further errors are not shown\n") {
		t.Errorf("got %d bytes that end in %q", len(got), got[len(got)-80:])
	}
}
