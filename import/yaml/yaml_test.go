package yaml_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"thornx/import/thorn"
	"thornx/import/yaml"
	"thornx/internal/testkit/modeltest"
	"thornx/model"
)

func TestMain(m *testing.M) { modeltest.Main(m) }

// readsBack returns how m differs after it is written and read, or "".
func readsBack(m *model.Model, s model.Spelling) string {
	for name, write := range map[string]func(io.Writer, *model.Model, model.Spelling) error{"m.yaml": yaml.Write, "m.json": yaml.WriteJSON} {
		var text bytes.Buffer
		if err := write(&text, m, s); err != nil {
			return err.Error()
		}
		got, err := yaml.Read(name, text.Bytes())
		if err != nil {
			return fmt.Sprintf("%s\n%v", &text, err)
		}
		if diff := modeltest.Diff(m, got); diff != "" {
			return text.String() + diff
		}
	}
	return ""
}

func TestRandomModelsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := modeltest.Models(modeltest.Options{AllTests: true, Refinement: true}).Draw(t, "model")
		if diff := readsBack(m, rapid.SampledFrom([]model.Spelling{model.Unicode, model.ASCII}).Draw(t, "spelling")); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestForms(t *testing.T) {
	long := strings.Repeat("x", 2000)
	for text, same := range map[string]string{
		"values: [no, null, on, y]\nprocesses:\n  true: 0\n  null: true\n  off a: null":  "values no, null, on, y process true = 0 process null = true process off a = null",
		"version: '1'\nvalues: m, n\nvariables:\n  - P x\nclaims:\nprocesses: ~":         "values m, n variable P x",
		"%YAML 1.2\n---\nprocesses:\n\tp:\ta ! x\n\tq:\u00a0p\n...\n---\n":               "process p = a ! x process q = p",
		"processes:\n\u00a0\u00a0p: &t a ? x. 0 # same\n\u00a0\u00a0q: *t":               "process p = a ? x. 0 process q = a ? x. 0",
		"processes:\n  p: |\n    0 # first\n    | 0\n  q: !!str 0\n    | 0":              "process p = 0 | 0 process q = 0 | 0",
		"{processes: {p: 'a => [b, c'']'},}":                                             "process p = a => [b, c']",
		"{\n\t\"$schema\": \"a\\/b\",\n\t\"processes\"\n\t: {\"p\":\"\\ud835\\udfce\"}}": "process p = 0",
		"types: {T: A | B 0..1, U: '[T; 2]', V: -1..1}\nchannels:\n  a, b: (U, V)\nfunctions:\n  n: -1\n  yes: true\n  f x: 'case x of (A: [n]; _: [])'\nclaims:\n  c: a -> b |= [[a ? _]] false": "type T = A | B 0..1 type U = [T; 2] type V = -1..1 channel a, b : (U, V) function n = -1 function yes = true function f x = case x of (A: [n]; _: []) claim c: a -> b |= [[a ? _]] false",
		`{"processes": {"p ` + long + `": 0}}`: "process p " + long + " = 0",
	} {
		want, err := thorn.Read("m.thorn", []byte(same))
		if err != nil {
			t.Fatal(err)
		}
		got, err := yaml.Read("m.yaml", []byte(text))
		if err != nil {
			t.Errorf("%s\n%v", text, err)
		} else if diff := modeltest.Diff(want, got) + readsBack(got, model.ASCII); diff != "" {
			t.Errorf("%s\n%s", text, diff)
		}
	}
}

// TestPlacesInScalars expects each error at the word "here".
func TestPlacesInScalars(t *testing.T) {
	for _, text := range []string{
		"processes:\n  é a: a → é ∥ here",
		"processes:\n  p:\n    a -> b\n\n      | here",
		"processes:\n  p: 'a'' -> b''''\n    | here'",
		"processes:\n  p: \"a \\u2192 b\\t|\\n\\x61 ! \\U0001d465 \\\n    \\ |\\_here\"",
		"processes:\n  p: |2- # header | x\n      a -> b # comment\n\n    | here\n",
		"processes:\n  p: >+\n\n    a -> b\n      | 0\n    | here\n\n",
		"processes:\n  p: &anchor !!str # comment\n    \"0 | here\"",
		"processes:\r\n\tp: 𝟎\t| here\r\n",
		"processes: {é: 0, q: \"é | here\"}",
		"processes:\n  ? p a\n    here here\n  : 0",
		`{"processes": {"p": "\ud835\udfce \u2225\n\\<zero> | here"}}`,
	} {
		before := text[:strings.LastIndex(text, "here")]
		want := model.Pos{File: "m", Line: strings.Count(before, "\n") + 1, Column: len([]rune(before[strings.LastIndex(before, "\n")+1:])) + 1}
		_, err := yaml.Read("m", []byte(text))
		if list := model.Errors(err); len(list) != 1 || list[0].Pos != want {
			t.Errorf("%s\ngives %v, want one error at %v", text, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	const start = "version: 1\nprocesses:\n  q: 0\n"
	bomb := "values:\n- &a0 [x, x]\n"
	for i := range 80 {
		bomb += fmt.Sprintf("- &a%d [*a%d, *a%[2]d]\n", i+1, i)
	}
	for _, c := range []struct{ name, text, place, message string }{
		{"m", "novel: 1\nversion: 2", "2:10", "get a newer thornx"},
		{"m", "version: one", "1:10", "must be 1"},
		{"m", "proceses: {p: 0}\nclaims: {c: p ~ p}", "1:1", "did you mean processes?"},
		{"m", "- a", "1:1", "expected a mapping"},
		{"m", "values: [m]\n---\nvalues: [n]", "2:1", "a second YAML document"},
		{"m", "functions:\n  f x: case x of (true: 1; _: 0)", "2:3", "quote it"},
		{"m", "channels:\n  a: [value; 3]", "2:6", "quote it"},
		{"m", "values: [m\a]", "1:11", "U+0007"},
		{"m", start + "  p: a -> b # hop\n    | b -> c\n", "5:5", "quote it"},
		{"m", start + "  p: | a -> b\n  r: 0", "4:3", "quote it"},
		{"m", start + "\tp: 0\n", "4:2", "both tabs and spaces"},
		{"m", "```yaml\n" + start + "```\n", "1:1", "Markdown fence"},
		{"m", start + "  p: a: b\n  r: 0", "4:3", "quote it"},
		{"m", start + "  p: 'a' ! m\n  r: 0", "4:3", "quote it"},
		{"m", start + "  p: *a\n  r: 0", "4:3", "quote it"},
		{"m", start + "  p: \"a -> b # hop\n    | b -> c\"", "4:14", "would cut a term short"},
		{"m", start + "  p: \"\\<zero>\"", "4:3", "with ' instead"},
		{"m", "processes: {p: a => [b, c]}", "1:1", "quote it"},
		{"m", "processes: {p: a ? x. 0}", "1:1", "quote it"},
		{"m", "processes: {p: lose a, b}", "1:24", "quote it"},
		{"m", "claims:\n  c: !~ 0", "2:6", "quote the whole term"},
		{"m", "values: " + strings.Repeat("[", 20_000), "1:1", "past the limit"},
		{"m", bomb, "2:3", "read as a list"},
		{"m", start + "  p: &t 0" + strings.Repeat(" ", 1<<20) + "| 0\n" + strings.Repeat("  r: *t\n", 40), "4:9", "with its aliases expanded"},
		{"m.JSON", "{\"values\": [\"m\",\n]}", "2:1", "remove the comma"},
		{"m.json", "{“values”: []}", "1:2", "curly quote"},
		{"m.json", "{\"values\": [\n", "1:13", "ends too early"},
		{"m.json", `{"values": [], "values": []}`, "1:16", "is repeated"},
	} {
		_, err := yaml.Read(c.name, []byte(c.text))
		list := model.Errors(err)
		if len(list) == 0 || list[0].Pos.String() != c.name+":"+c.place || !strings.Contains(list[0].Message, c.message) {
			t.Errorf("%.200s\ngives %.300v\nwant %s: … %s", c.text, err, c.place, c.message)
		}
	}
}

// FuzzRead checks that a text either gets errors with places, or reads back.
func FuzzRead(f *testing.F) {
	f.Add("version: 1\nvalues: [m, 'n''']\nvariables:\n- P x\nprocesses:\n  ? p a\n  : &t !!str \"a \\u25c1 \\\n   m\"\n  q: *t\nclaims:\n  c: >-\n    p a\n    ~ P m # end\n")
	f.Add("types:\n  T: A | B 0..1\nchannels:\n  a, b: '[T; 2]'\nfunctions:\n  f x: 'case x of (A: [-1]; _: [])'\nclaims:\n  c: a -> b |= [[a ? _]] false\n")
	f.Add(`{"processes": {"p": 0, "q a": "\ud835\udfce | p"}, "claims": {"c": "p ~ q a"}}`)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := yaml.Read("fuzz", []byte(text))
		if err == nil {
			if diff := readsBack(m, model.Unicode); diff != "" {
				t.Error(diff)
			}
		}
		for _, e := range model.Errors(err) {
			if e.Pos.Line < 1 || e.Pos.Column < 1 {
				t.Errorf("no place: %v", e)
			}
		}
	})
}
