// Package source turns the bytes of a file into clean text, finds places in it,
// and shows errors in their lines.
package source

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"thornx/model"
)

// MaxBytes is the size of the largest file that is read.
const MaxBytes = 32 << 20

// ReadAll reads no more of r than [Decode] needs to take it or refuse it.
func ReadAll(r io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(r, MaxBytes+1)) }

// ReadFile is [ReadAll] for the file at path.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := ReadAll(file)
	return data, cmp.Or(err, file.Close())
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

// Decode returns the text of a file in UTF-8, UTF-16 or UTF-32. The text has no
// byte-order mark, ends its lines with \n, and is in NFC. Places refer to this
// text. An error is a *model.Error.
func Decode(name string, data []byte) (string, error) {
	if len(data) > MaxBytes {
		return "", &model.Error{Pos: model.Pos{File: name}, Message: fmt.Sprintf("the file is larger than the limit of %d MiB", MaxBytes>>20)}
	}
	text, problem := transcode(data)
	if i := strings.IndexByte(text, 0); i >= 0 {
		text, problem = text[:i], "a NUL byte: this is not a text file"
	}
	if text = clean(text); problem != "" {
		return "", &model.Error{Pos: NewCursor(name, text).At(len(text)), Message: problem}
	}
	return text, nil
}

func clean(text string) string {
	// Some DOS tools end a file with Ctrl-Z.
	text = strings.TrimSuffix(strings.TrimLeft(text, "\ufeff"), "\x1a")
	return norm.NFC.String(lineEnds.Replace(text))
}

// Salvage is like [Decode], but returns what it can of a faulty file, so that
// the error can be shown in its line.
func Salvage(data []byte) string {
	text, problem := transcode(data)
	if rest, ok := strings.CutPrefix(string(data), text); ok && problem != "" && text != "" {
		text += strings.ToValidUTF8(rest, "\ufffd")
	}
	return clean(text)
}

// transcode returns data as UTF-8 or, with a problem, the text before it.
func transcode(data []byte) (text, problem string) {
	has := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case has("\xff\xfe\x00\x00"):
		return fromUTF32(data, binary.LittleEndian)
	case has("\x00\x00\xfe\xff"):
		return fromUTF32(data, binary.BigEndian)
	case has("\xff\xfe"):
		return fromUTF16(data, binary.LittleEndian)
	case has("\xfe\xff"):
		return fromUTF16(data, binary.BigEndian)
	case has("\x1f\x8b"), has("PK\x03\x04"):
		return "", "this is a compressed file or an archive; unpack it, or save the model as plain text"
	case has("%PDF-"), has(`{\rtf`):
		return "", "this is a PDF or RTF document; save the model as plain text"
	}
	// Without a mark, UTF-16 shows in the zero halves of its ASCII characters.
	var zeros [2]int
	sample := data[:min(len(data), 1024)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(sample) / 8; {
	case zeros[1] > enough && zeros[1] > 4*zeros[0]:
		return fromUTF16(data, binary.LittleEndian)
	case zeros[0] > enough && zeros[0] > 4*zeros[1]:
		return fromUTF16(data, binary.BigEndian)
	case zeros[0]+zeros[1] > 0 && !utf8.Valid(data):
		// No code page has NUL bytes in its text.
		return "", "this is not a text file"
	}
	return fromUTF8(data)
}

func fromUTF8(data []byte) (text, problem string) {
	if utf8.Valid(data) {
		return string(data), ""
	}
	end := 0
	for {
		r, size := utf8.DecodeRune(data[end:])
		if r == utf8.RuneError && size == 1 {
			break
		}
		end += size
	}
	return string(data[:end]), fmt.Sprintf(
		"byte 0x%02X is not UTF-8: the file seems to be in a legacy code page (in Windows-1252 this is %q); save it as UTF-8",
		data[end], charmap.Windows1252.DecodeByte(data[end]))
}

func fromUTF16(data []byte, order binary.ByteOrder) (text, problem string) {
	var b strings.Builder
	for len(data) >= 2 {
		r, size := rune(order.Uint16(data)), 2
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			if r, size = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))), 4; r == utf8.RuneError {
				break
			}
		}
		b.WriteRune(r)
		data = data[size:]
	}
	return b.String(), damaged("UTF-16", data)
}

func fromUTF32(data []byte, order binary.ByteOrder) (text, problem string) {
	var b strings.Builder
	for ; len(data) >= 4 && utf8.ValidRune(rune(order.Uint32(data))); data = data[4:] {
		b.WriteRune(rune(order.Uint32(data)))
	}
	return b.String(), damaged("UTF-32", data)
}

func damaged(encoding string, rest []byte) string {
	if len(rest) == 0 {
		return ""
	}
	return "the file is in " + encoding + ", but is damaged or cut short here; save it again as UTF-8"
}
