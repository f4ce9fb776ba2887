package source

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Respell returns a path with its accents composed or not as the folders have them,
// since the text of a model is read with all of them composed. If a folder has
// both spellings, the bytes of the model decide.
func Respell(path, model string) string {
	done := ""
	for part := range strings.SplitAfterSeq(path, string(filepath.Separator)) {
		name := strings.TrimSuffix(part, string(filepath.Separator))
		if strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) {
			part = spelling(done, name, model) + part[len(name):]
		}
		done += part
	}
	return done
}

func spelling(folder, name, model string) string {
	entries, _ := os.ReadDir(folder + ".") // a missing file is reported when it is opened
	var alike []string
	for _, entry := range entries {
		if norm.NFC.String(entry.Name()) == norm.NFC.String(name) {
			alike = append(alike, entry.Name())
		}
	}
	if info, err := os.Stat(model); len(alike) > 1 && err == nil && info.Mode().IsRegular() {
		data, _ := ReadFile(model) // it was read a moment ago
		alike = slices.DeleteFunc(alike, func(other string) bool { return !strings.Contains(string(data), other) })
	}
	if len(alike) != 1 {
		return name
	}
	return alike[0]
}
