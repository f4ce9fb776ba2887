package yaml

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"thornx/internal/lang/syntax"
	"thornx/model"
)

// An entry is a process or claim.
type entry struct {
	key, value string
	wrapped    func() string
}

// content is a model as text, section by section.
type content struct {
	values, variables []string
	processes, claims []entry
}

// indent is that of a wrapped term.
const indent = 4

func contentOf(m *model.Model, s model.Spelling) (*content, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	c := &content{}
	for _, v := range m.Values {
		c.values = append(c.values, v.Text)
	}
	for _, v := range m.Variables {
		c.variables = append(c.variables, syntax.Head(v.Name, v.Params))
	}
	for _, p := range m.Processes {
		wrapped := func() string { return syntax.WrapTerm(p.Body, s, indent) }
		c.processes = append(c.processes, entry{syntax.Head(p.Name, p.Params), model.Format(p.Body, s), wrapped})
	}
	for _, claim := range m.Claims {
		wrapped := func() string { return syntax.WrapClaim(claim, s, indent) }
		c.claims = append(c.claims, entry{claim.Name.Text, claim.Format(s), wrapped})
	}
	return c, nil
}

// Write prints a model as YAML, with long terms as wrapped blocks. It writes
// nothing if the model is not valid.
func Write(w io.Writer, m *model.Model, s model.Spelling) error {
	c, err := contentOf(m, s)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "version:", version)
	writeList(out, "values", c.values)
	writeList(out, "variables", c.variables)
	writeMapping(out, "processes", c.processes)
	writeMapping(out, "claims", c.claims)
	return out.Flush()
}

func writeList(w io.Writer, key string, items []string) {
	switch line := key + ": [" + join(items, yamlString, ", ") + "]"; {
	case len(items) == 0:
	case syntax.Fits(line):
		fmt.Fprintln(w, line)
	default:
		fmt.Fprintf(w, "%s:\n  - %s\n", key, join(items, yamlString, "\n  - "))
	}
}

func writeMapping(w io.Writer, key string, entries []entry) {
	const longestKey = 1000 // YAML wants a ? before a key of more than 1024 characters
	if len(entries) > 0 {
		fmt.Fprintf(w, "%s:\n", key)
	}
	for _, e := range entries {
		head, value := "  "+yamlString(e.key)+": ", yamlString(e.value)
		if len(e.key) > longestKey {
			head = "  ? " + e.key + "\n  : "
		}
		if !syntax.Fits(head, value) {
			value = "|-\n" + e.wrapped()
		}
		fmt.Fprintln(w, head+value)
	}
}

// yamlString quotes what some YAML readers take for a number, a truth value or
// null. No other notation needs quotes in the places where Write puts it.
func yamlString(text string) string {
	switch strings.ToLower(text) {
	case "0", "null", "true", "false", "yes", "no", "on", "off", "y", "n":
		return quoted(text)
	}
	if strings.HasPrefix(text, "_") { // as in _1, which has passed for a number
		return quoted(text)
	}
	return text
}

// quoted needs no escapes, as notation holds no ", \ or control character.
func quoted(text string) string { return `"` + text + `"` }

func join[T any](items []T, format func(T) string, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(item)
	}
	return strings.Join(texts, separator)
}

// WriteJSON is like [Write], but prints JSON, where each term takes one line.
func WriteJSON(w io.Writer, m *model.Model, s model.Spelling) error {
	c, err := contentOf(m, s)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	list := func(key string, items []string) {
		if len(items) > 0 {
			fmt.Fprintf(out, ",\n  %q: [%s]", key, join(items, quoted, ", "))
		}
	}
	object := func(key string, entries []entry) {
		member := func(e entry) string { return "    " + quoted(e.key) + ": " + quoted(e.value) }
		if len(entries) > 0 {
			fmt.Fprintf(out, ",\n  %q: {\n%s\n  }", key, join(entries, member, ",\n"))
		}
	}
	fmt.Fprintf(out, "{\n  \"version\": %d", version)
	list("values", c.values)
	list("variables", c.variables)
	object("processes", c.processes)
	object("claims", c.claims)
	fmt.Fprintln(out, "\n}")
	return out.Flush()
}
