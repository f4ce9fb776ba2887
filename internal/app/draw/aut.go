package draw

import (
	"bufio"
	"bytes"
	"regexp"
	"strings"
)

// IsAutName reports whether a file's name is that of an .aut file, gzipped or not.
func IsAutName(path string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".aut")
}

var autHeader = regexp.MustCompile(`^[\x{FEFF}\x{FFFD}\s]*des\s*\(\s*\d`)

// StartsAsAut reports whether a stream is gzipped or has an .aut header. It
// consumes nothing.
func StartsAsAut(r *bufio.Reader) bool {
	// A stream that is short or broken is for its reader to report.
	start, _ := r.Peek(128)
	return bytes.HasPrefix(start, []byte{0x1F, 0x8B}) || autHeader.Match(bytes.ReplaceAll(start, []byte{0}, nil))
}
