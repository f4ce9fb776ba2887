package aut

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// decode returns the text of a file as UTF-8. The first bytes tell it how: an
// .aut file starts with an ASCII character, so there is no need to guess.
func decode(r io.Reader) (io.Reader, error) {
	r, head, err := peek(r)
	if err == nil && bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		var unzipped *gzip.Reader
		if unzipped, err = gzip.NewReader(r); err != nil {
			return nil, damaged(err)
		}
		r, head, err = peek(gzipReader{unzipped})
	}
	starts := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	utf16 := func(order unicode.Endianness) (io.Reader, error) {
		return transform.NewReader(r, unicode.UTF16(order, unicode.UseBOM).NewDecoder()), nil
	}
	switch {
	case err != nil:
		return nil, err
	case starts("\xff\xfe\x00\x00") || starts("\x00\x00\xfe\xff"):
		return nil, errors.New("it is in UTF-32; save it as UTF-8")
	case starts("\xff\xfe") || len(head) == 4 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		return utf16(unicode.LittleEndian)
	case starts("\xfe\xff") || len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0:
		return utf16(unicode.BigEndian)
	case starts("\xef\xbb\xbf"):
		_, err = io.CopyN(io.Discard, r, 3)
	}
	return r, err
}

// peek returns a reader of all of r, and up to four bytes from its start.
func peek(r io.Reader) (io.Reader, []byte, error) {
	buffered := bufio.NewReaderSize(r, 1<<15)
	head, err := buffered.Peek(4)
	if errors.Is(err, io.EOF) {
		return bytes.NewReader(head), head, nil
	}
	return buffered, head, err
}

// A gzipReader says in its errors that they come from unpacking.
type gzipReader struct{ io.Reader }

func (r gzipReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

func damaged(err error) error { return fmt.Errorf("the gzip data is damaged or cut short: %w", err) }

// splitLines ends a line at LF, CRLF or CR.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	// Looking in windows keeps the search short where one kind of end is absent.
	const window = 128
	for begin := 0; begin < len(data); begin += window {
		part := data[begin:min(begin+window, len(data))]
		feed := bytes.IndexByte(part, '\n')
		if feed >= 0 {
			part = part[:feed]
		}
		if i := bytes.IndexByte(part, '\r'); i >= 0 {
			switch end := begin + i; {
			case end+1 < len(data) && data[end+1] == '\n':
				return end + 2, data[:end], nil
			case end+1 < len(data) || atEOF:
				return end + 1, data[:end], nil
			}
			return 0, nil, nil
		}
		if feed >= 0 {
			return begin + feed + 1, data[:begin+feed], nil
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}
