package graph

import (
	"bytes"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"thornx/internal/lang/source"
)

// sampleBytes is how much of a file is searched for its format.
const sampleBytes = 1 << 14

// A format is a kind of graph file.
type format struct {
	name string
	// endings, divided by blanks, settle the format whatever the content is.
	endings string
	// opening matches the start of a file, after blanks and comments.
	opening string
	// read is nil for a format that is known only to be refused by its name.
	read func(*reader)
	// charset returns the encoding of a file that is not UTF-8, by its own word or the format's.
	charset func(data []byte) string
}

var formats = []format{
	{name: "GEXF", endings: ".gexf"},
	{name: "XGMML", endings: ".xgmml"},
	{"GraphML", ".graphml .xml", `<([?!]|(\w+:)?(graphml|gexf|graph|svg|html|mxfile)[\s>])`, (*reader).graphML, xmlCharset},
	{"GML", ".gml", `((creator|version)\s+("[^"]*"|\S+)\s+)*graph\s*\[`, (*reader).gml, func([]byte) string { return "latin1" }},
	{"DOT", ".dot .gv", `(strict\s+)?(di)?graph\s*("[^"]*"|[^\s{]*)\s*\{`, (*reader).dot, declaredBy(`(?i)charset"? *= *"?([\w-]+)`)},
	{name: "Matrix Market", opening: `%+ ?MatrixMarket\b`, read: (*reader).matrixMarket},
	{name: "Pajek", opening: `\*(network|vertices|arcs|edges)\b`, read: (*reader).pajek},
	{name: "a Leios topology", endings: ".yaml .yml .json", opening: `---\s*\n|%YAML|\{\s*["'\n]|\[\s*[\[{\n]|\{?["']?(nodes|links|edges)["']?:\s*[\n\[{#&]`, read: (*reader).leios},
	{name: "SIF", endings: ".sif", read: (*reader).sif},
	{name: "an adjacency list", endings: ".adjlist", read: (*reader).adjacencyList},
	{name: "DIMACS", opening: `(c([ \t].*)?\n\s*)*p +[a-z]+ +\d+ +\d+\s`},
	{name: "GDF", opening: `nodedef>`},
	{name: "graph6", endings: ".g6 .s6 .d6", opening: `>>(graph|sparse|digraph)6<<`},
	{name: "LEDA", opening: `LEDA\.GRAPH`},
	{name: "LGL", endings: ".lgl"},
	{name: "Mermaid", opening: "(```mermaid\\s+)?(graph|flowchart) +(TB|TD|BT|LR|RL)\\b"},
	{name: "PlantUML", opening: `@start[a-z]+`},
	{name: "SNDlib", opening: `\?SNDlib`},
	{name: "TGF", endings: ".tgf"},
	{name: "TOML", endings: ".toml"},
	{name: "Tulip", opening: `\(tlp\b`},
	{name: "UCINET DL", opening: `dl[\s,]+(n[rcm]?\s*=|n\s+\d|format\b)`},
	{name: "VNA", opening: `\*(node|tie) +(data|properties)`},
	{name: "Aldebaran", opening: `des *\(\s*\d+\s*,`},
}

// list is the format of what is left. Its reader wants evidence of its own.
var list = format{name: "a list of links", read: (*reader).table}

func formatOf(name string, data []byte) format {
	if i := slices.IndexFunc(formats, func(f format) bool { return hasEnding(name, f.endings) }); i >= 0 {
		return formats[i]
	}
	start := source.Salvage(data[:min(len(data), sampleBytes)])
	for _, f := range formats {
		if f.opening != "" && regexp.MustCompile(`(?i)\A(\s|[#%].*\n|//.*\n|(?s:/\*.*?\*/))*(`+f.opening+`)`).MatchString(start) {
			return f
		}
	}
	return list
}

func hasEnding(name, endings string) bool {
	return slices.Contains(strings.Fields(endings), strings.ToLower(filepath.Ext(name)))
}

// declaredBy returns a function that finds the first group of a pattern.
func declaredBy(pattern string) func([]byte) string {
	declaration := regexp.MustCompile(pattern)
	return func(data []byte) string {
		if match := declaration.FindSubmatch(data); match != nil {
			return string(match[1])
		}
		return ""
	}
}

var xmlEncoding = declaredBy(`\A\s*<\?xml[^>]*encoding\s*=\s*["']([^"'>]+)["']`)

func xmlCharset(data []byte) string {
	if bytes.HasPrefix(data, []byte("\x4c\x6f\xa7\x94")) { // <?xm in EBCDIC
		data, _ = charmap.CodePage037.NewDecoder().Bytes(data[:min(len(data), sampleBytes)]) // it takes every byte
	}
	return xmlEncoding(data)
}

// recode returns the file in an encoding that [source.Decode] takes. One that is
// valid UTF-8 stays, since editors save a file so without changing what it declares.
func (r *reader) recode(data []byte, charset func([]byte) string) []byte {
	const escape = 0x1b // ISO 2022 uses only the bytes of ASCII
	marked := !utf8.Valid(data[:min(len(data), 1)]) || bytes.HasPrefix(data, []byte("\ufeff")) || bytes.IndexByte(data, 0) >= 0
	if charset == nil || marked || len(data) > source.MaxBytes || utf8.Valid(data) && bytes.IndexByte(data, escape) < 0 {
		return data
	}
	name := charset(data)
	if name == "" || strings.HasPrefix(title(name), "utf") {
		return data
	}
	code := encodingNamed(name)
	if code == nil {
		r.failWhole("the file declares the encoding %s, which is not known; save it as UTF-8", quote(name))
		return nil
	}
	decoded, err := code.NewDecoder().Bytes(data)
	if err != nil || bytes.ContainsRune(decoded, utf8.RuneError) && code != charmap.Windows1252 {
		r.failWhole("the file declares the encoding %s, but is not in it; save it as UTF-8", quote(name))
	}
	return decoded
}

// encodingNamed knows the names of the web and of IANA, also as Python spells them.
func encodingNamed(name string) encoding.Encoding {
	for _, spelling := range []string{name, strings.ReplaceAll(name, "_", "-"), title(name)} {
		if code, err := htmlindex.Get(spelling); err == nil && code != encoding.Replacement {
			return code
		}
		if code, err := ianaindex.IANA.Encoding(spelling); err == nil && code != nil {
			return code
		}
	}
	return nil
}
