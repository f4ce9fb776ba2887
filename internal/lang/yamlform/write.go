package yamlform

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strings"

	"thornx/internal/lang/syntax"
	"thornx/model"
)

// indent is that of a wrapped term.
const indent = 4

// Write prints a listing as YAML, with long terms as wrapped blocks.
func Write(w io.Writer, l *syntax.Listing) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "version:", version)
	writeList(out, "", "imports", paths(l.Imports), yamlPath)
	if len(l.Graphs) > 0 {
		fmt.Fprintln(out, "graphs:")
	}
	for _, g := range l.Graphs {
		if key := yamlString(g.Name.Text); len(g.Walks) > 0 {
			writeList(out, "  ", key, walks(g, l.Spelling), yamlPath)
		} else {
			fmt.Fprintf(out, "  %s: %s\n", key, yamlPath(graphText(g)))
		}
	}
	writeList(out, "", "values", l.Values, yamlString)
	writeList(out, "", "variables", l.Variables, yamlString)
	writeMapping(out, "types", l.Types)
	writeMapping(out, "channels", l.Channels)
	writeMapping(out, "functions", l.Functions)
	writeMapping(out, "processes", l.Processes)
	writeMapping(out, "claims", l.Claims)
	return out.Flush()
}

func paths(list []syntax.Path) (texts []string) {
	for _, path := range list {
		texts = append(texts, path.Text)
	}
	return texts
}

func walks(g *syntax.Graph, s model.Spelling) (texts []string) {
	for _, walk := range g.Walks {
		texts = append(texts, walk.Format(s))
	}
	return texts
}

// graphText returns the family or the path of a graph.
func graphText(g *syntax.Graph) string {
	switch {
	case g.File == nil:
		return g.Family.Format()
	case g.Undirected:
		return `undirected "` + g.File.Text + `"`
	case syntax.IsGraphNotation(g.File.Text):
		return "./" + g.File.Text
	}
	return g.File.Text
}

func writeList(w io.Writer, margin, key string, items []string, format func(string) string) {
	switch line := margin + key + ": [" + join(items, format, ", ") + "]"; {
	case len(items) == 0:
	case syntax.Fits(line):
		fmt.Fprintln(w, line)
	default:
		dash := "\n" + margin + "  - "
		fmt.Fprintln(w, margin+key+":"+dash+join(items, format, dash))
	}
}

func writeMapping(w io.Writer, key string, entries []syntax.Entry) {
	const longestKey = 1000 // YAML wants a ? before a key of more than 1024 characters
	if len(entries) > 0 {
		fmt.Fprintf(w, "%s:\n", key)
	}
	for _, e := range entries {
		head, value := "  "+yamlString(e.Head)+": ", yamlString(e.Line())
		if len(e.Head) > longestKey {
			head = "  ? " + e.Head + "\n  : "
		}
		if !syntax.Fits(head, value) {
			value = "|-\n" + e.Wrap(indent)
		}
		fmt.Fprintln(w, head+value)
	}
}

// yamlString quotes what some YAML readers take for a number, a truth value,
// null, a list or a mapping. No other notation needs quotes in the places where Write puts it.
func yamlString(text string) string {
	switch strings.ToLower(text) {
	case "0", "null", "true", "false", "yes", "no", "on", "off", "y", "n":
		return quoted(text)
	}
	// A name such as _1 has passed for a number.
	if _, number := syntax.Number(text); number || strings.IndexAny(text, "_[-") == 0 || strings.Contains(text, ": ") {
		return quoted(text)
	}
	return text
}

// plainPath matches a path, family or link that YAML takes as it stands.
var plainPath = regexp.MustCompile(`\A(\pL|\.+/|[0-9]+ )[\pL\pN_./<>→↔ -]*\z`)

func yamlPath(text string) string {
	if !plainPath.MatchString(text) || strings.HasSuffix(text, " ") {
		return quoted(text)
	}
	return yamlString(text)
}

// quoted returns a JSON string, which is one in YAML too.
func quoted(text string) string {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // neither a string nor a Builder can fail
	return strings.TrimSuffix(b.String(), "\n")
}

func join[T any](items []T, format func(T) string, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(item)
	}
	return strings.Join(texts, separator)
}

// WriteJSON is like [Write], but prints JSON, where each term takes one line.
func WriteJSON(w io.Writer, l *syntax.Listing) error {
	out := bufio.NewWriter(w)
	list := func(key string, items []string) {
		if len(items) > 0 {
			fmt.Fprintf(out, ",\n  %q: [%s]", key, join(items, quoted, ", "))
		}
	}
	object := func(key string, entries []syntax.Entry) {
		member := func(e syntax.Entry) string { return "    " + quoted(e.Head) + ": " + quoted(e.Line()) }
		if len(entries) > 0 {
			fmt.Fprintf(out, ",\n  %q: {\n%s\n  }", key, join(entries, member, ",\n"))
		}
	}
	fmt.Fprintf(out, "{\n  \"version\": %d", version)
	list("imports", paths(l.Imports))
	if len(l.Graphs) > 0 {
		fmt.Fprintf(out, ",\n  \"graphs\": {\n%s\n  }", join(l.Graphs, func(g *syntax.Graph) string {
			if len(g.Walks) > 0 {
				return "    " + quoted(g.Name.Text) + ": [" + join(walks(g, l.Spelling), quoted, ", ") + "]"
			}
			return "    " + quoted(g.Name.Text) + ": " + quoted(graphText(g))
		}, ",\n"))
	}
	list("values", l.Values)
	list("variables", l.Variables)
	object("types", l.Types)
	object("channels", l.Channels)
	object("functions", l.Functions)
	object("processes", l.Processes)
	object("claims", l.Claims)
	fmt.Fprintln(out, "\n}")
	return out.Flush()
}
