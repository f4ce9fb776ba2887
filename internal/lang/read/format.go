package read

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"thornx/internal/lang/source"
)

// A Format is a kind of model file.
type Format string

// The formats that can be read.
const (
	Thorn  Format = "thorn"
	YAML   Format = "yaml"
	JSON   Format = "json"
	Theory Format = "thy"
	// Aut is known only so that it can be refused by name.
	Aut Format = "aut"
)

var formats = map[string]Format{"thorn": Thorn, "yaml": YAML, "yml": YAML, "json": JSON, "thy": Theory, "isabelle": Theory}

// ParseFormat returns the format of that name, in any case.
func ParseFormat(name string) (Format, error) {
	if f, ok := formats[strings.ToLower(name)]; ok {
		return f, nil
	}
	return "", fmt.Errorf("unknown format %q; the formats are thorn, yaml, json and thy", name)
}

// FormatOf returns the format that the ending of path stands for, or "".
func FormatOf(path string) Format {
	return formats[strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))]
}

// openings recognise a format by what comes first after blanks and # comments.
var openings = []struct {
	format  Format
	pattern *regexp.Regexp
}{
	{YAML, regexp.MustCompile(`\A(\{|---|%YAML|["']?[$\w]+["']? *:)`)},
	{Theory, regexp.MustCompile(`\A(\(\*|\\<|―|(theory|chapter|(sub)*section|text)\b)`)},
	{Aut, regexp.MustCompile(`\Ades *\(`)},
}

// Sniff tells the format of data from how it starts.
func Sniff(data []byte) Format {
	for text := source.Salvage(data); text != ""; {
		text = strings.TrimSpace(text)
		if strings.HasPrefix(text, "#") {
			_, text, _ = strings.Cut(text, "\n")
			continue
		}
		for _, o := range openings {
			if o.pattern.MatchString(text) {
				return o.format
			}
		}
		break
	}
	return Thorn
}
