package aut_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"log"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	writer "thornx/export/aut"
	"thornx/import/aut"
	"thornx/lts"
)

func ExampleRead() {
	text := "des (0, 2, 2)\n(0, \"send(a, v)\", 1)\n(1, i, 0)\n"
	l, err := aut.Read("example.aut", strings.NewReader(text), aut.Options{Tau: []string{"i"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q %v\n", l.Labels, l.Transitions)
	// Output: ["tau" "send(a, v)"] [{0 1 1} {1 0 0}]
}

const clean = "des (1,3,4)\n(1,\"café(a, [v])\",0)\n(0,\"tau\",1)\n(3,\"a|b\",3)\n"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func zip(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(io.WriteString(w, text))
	must(0, w.Close())
	return out.String()
}

func utf16(order unicode.Endianness, bom unicode.BOMPolicy, text string) string {
	return must(unicode.UTF16(order, bom).NewEncoder().String(text))
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	want := &lts.LTS{
		Start: 1, States: 4, Labels: []string{"tau", "café(a, [v])", "a|b"},
		Transitions: []lts.Transition{{From: 1, Label: 1, To: 0}, {From: 0, Label: 0, To: 1}, {From: 3, Label: 2, To: 3}},
	}
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	for name, text := range map[string]string{
		"clean":             clean,
		"BOM":               "\uFEFF" + clean,
		"UTF-16LE":          utf16(unicode.LittleEndian, unicode.UseBOM, replace("\n", "\r\n")),
		"UTF-16BE":          utf16(unicode.BigEndian, unicode.UseBOM, clean),
		"UTF-16LE, no BOM":  utf16(unicode.LittleEndian, unicode.IgnoreBOM, clean),
		"UTF-16BE, no BOM":  utf16(unicode.BigEndian, unicode.IgnoreBOM, clean),
		"CRLF":              replace("\n", "\r\n"),
		"CR":                replace("\n", "\r"),
		"no last line end":  strings.TrimSpace(clean),
		"blank lines":       "\n" + replace("\n", "\n \t\n"),
		"padding":           replace("4)", "4)"+strings.Repeat(" ", 300), "(1,", " ( 1\t, ", `",`, "\" ,\u00a0"),
		"no-break space":    replace(" ", "\u00a0"),
		"decomposed accent": replace("é", "e\u0301"),
		"bare labels":       replace(`"tau"`, " tau ", `"a|b"`, "a | b"),
		"upper-case header": replace("des", "DES"),
		"multi-action":      replace("a|b", "b | a"),
		"gzip":              zip(clean),
		"gzip in two parts": zip(clean[:20]) + zip(clean[20:]),
		"gzipped UTF-16":    zip(utf16(unicode.LittleEndian, unicode.UseBOM, clean)),
	} {
		for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			got, err := aut.Read("f.aut", r, aut.Options{})
			if diff := cmp.Diff(want, got); err != nil || diff != "" {
				t.Errorf("%s: %v\n%s", name, err, diff)
			}
		}
	}
}

func TestLabels(t *testing.T) {
	for _, c := range []struct{ label, tau, want string }{
		{"i", "", "i"},
		{"i", "i", "tau"},
		{"in", "i", "in"},
		{"c(1, 2)", "b,c", "tau"},
		{"c(1, 2)", "c(1, 2)", "tau"},
		{"c(1, 3)", "c(1, 2)", "c(1, 3)"},
		{"d|c(1)|b", "c", "b|d"},
		{"b|a", "a|b", "tau"},
		{"tau|a", "", "a"},
		{"b(y | x)|a({2|1})", "", "a({2|1})|b(y | x)"},
		{"y || x", "", "y || x"},
		{"GET !1 !TRUE", "GET", "tau"},
		{"GETS !1", "GET", "GETS !1"},
		{"G ?X", "G", "tau"},
		{"G?X:Nat", "G", "tau"},
		{"G 1", "G", "tau"},
		{"G\t(1)", "G", "tau"},
		{"G1", "G", "G1"},
		{"my gate !1", "my gate", "tau"},
		{"G !1 !2", "G !1", "G !1 !2"},
		{"tau rising", "", "tau rising"},
		{`LOG !"ready"`, "", `LOG !"ready"`},
		{`LOG !"a", 1)" !"`, "", `LOG !"a", 1)" !"`},
		{`LOG !"a,b"`, `x, LOG !"a,b"`, "tau"},
		{`z("|(")|a`, "", `a|z("|(")`},
		{"push !x |> rest", "", "push !x |> rest"},
		{"push !x |> rest", "push", "tau"},
		{"push !x | rest", "rest", "push !x | rest"},
		{"x |-> a", "", "x |-> a"},
		{"2|1", "", "2|1"},
		{"", "", ""},
	} {
		l := must(aut.Read("f.aut", strings.NewReader(header+`(0,"`+c.label+`",0)`), aut.Options{Tau: []string{c.tau}}))
		if got := l.Labels[l.Transitions[0].Label]; got != c.want {
			t.Errorf("%q with tau %q: got %q, want %q", c.label, c.tau, got, c.want)
		}
	}
}

func TestBlanksInBareLabelsDoNotCount(t *testing.T) {
	for _, c := range []struct{ label, tau, want string }{
		{"SAY !1", "", "SAY!1"},
		{"SAY\t!\u00a01", "", "SAY!1"},
		{"f(1, 2)", "", "f(1,2)"},
		{"t a u", "", "tau"},
		{"z z | a", "", "a|zz"},
		{`LOG !"all set" !1`, "", `LOG!"all set"!1`},
		{"SAY!1", "SAY !1", "tau"},
		{"SAY !1", "SAY!1", "tau"},
		{"G 1", "G", "tau"},
		{"d | c(1, 2)", "c(1, 2)", "d"},
	} {
		l := must(aut.Read("f.aut", strings.NewReader(header+"(0, "+c.label+", 0)"), aut.Options{Tau: []string{c.tau}}))
		if got := l.Labels[l.Transitions[0].Label]; got != c.want {
			t.Errorf("%q with tau %q: got %q, want %q", c.label, c.tau, got, c.want)
		}
	}
	l := must(aut.Read("f.aut", strings.NewReader("des (0,3,1)\n(0,\"a b\",0)\n(0,a b,0)\n(0,\"ab\",0)"), aut.Options{}))
	if got := fmt.Sprint(l.Transitions); got != "[{0 1 0} {0 2 0} {0 2 0}]" {
		t.Errorf("one spelling, quoted and bare: got %s", got)
	}
}

func TestNotes(t *testing.T) {
	for _, c := range []struct {
		label, tau string
		want       aut.Notes
	}{
		{"G !1", "g, G, H", aut.Notes{Unmatched: []string{"g", "H"}}},
		{"G !1", "G, G !1, G", aut.Notes{}},
		{"a|b", "a, b|a, tau", aut.Notes{}},
		{"tau", "i", aut.Notes{Unmatched: []string{"i"}, HasTau: true}},
	} {
		_, got, err := aut.ReadWithNotes("f.aut", strings.NewReader(header+`(0,"`+c.label+`",0)`), aut.Options{Tau: []string{c.tau}})
		if diff := cmp.Diff(c.want, got); err != nil || diff != "" {
			t.Errorf("%q with tau %q: %v\n%s", c.label, c.tau, err, diff)
		}
	}
}

const header = "des (0,1,2)\n"

var faults = map[string]string{
	"":                                `f.aut:1:1: the file is empty`,
	"digraph {}":                      `f.aut:1:1: expected the header`,
	"des (0,1)":                       `f.aut:1:9: expected ",", found ")"`,
	"des (0,0,0)":                     `f.aut:1:6: there is no state 0`,
	"des (0,0,1000000000000)":         `f.aut:1:10: the header promises 1000000000000 states, but the limit is 50000000`,
	"des (0,18446744073709551617,1)":  `f.aut:1:8: the header promises 18446744073709551617 transitions, but the limit`,
	"des (0,100000000,1)":             `f.aut:1:8: the header promises 100000000 transitions, but the file ends after 0`,
	"des (0 1/2 1,0,2)":               `f.aut:1:6: this is a probabilistic state`,
	header + "(0,a,1 1/2 0)":          `f.aut:2:6: this is a probabilistic state`,
	header + "(0,a,1)\r\n\r\n(1,a,0)": `f.aut:4:1: the header promises 1 transition, but there are more`,
	header + `(0,"é",2)`:              `f.aut:2:8: there is no state 2`,
	header + "(4294967296,a,1)":       `f.aut:2:2: there is no state 4294967296`,
	header + "(-1,a,1)":               `f.aut:2:2: expected a state, found "-"`,
	header + `(0,"a,1)`:               `f.aut:2:4: the label has no closing quotation mark`,
	header + `(0,“a”,1)`:              `f.aut:2:4: a label is either bare or`,
	header + `(0,a",1)`:               `f.aut:2:5: a label is either bare or`,
	header + "(0,,1)":                 `f.aut:2:4: expected a label`,
	header + `(0,"a",1`:               `f.aut:2:9: expected ")", found the end of the line`,
	header + `(0,"a",1) x`:            `f.aut:2:11: expected the end of the line`,
	header + "(0,\"caf\xe9\",1)":      `f.aut:2:4: the file is not UTF-8 or UTF-16 text; if it is in a legacy code page`,
	header + "(0,\"\x1b[2J\",1)":      `f.aut:2:4: the label holds a control character`,
	"\xff\xfe\x00\x00d\x00\x00\x00":   `cannot read f.aut: it is in UTF-32`,
	"\x1f\x8b":                        `cannot read f.aut: the gzip data is damaged or cut short`,
	zip(clean)[:45]:                   `cannot read f.aut: the gzip data is damaged or cut short`,
	zip(clean)[:len(zip(clean))-2]:    `cannot read f.aut: the gzip data is damaged or cut short`,
}

func TestFaults(t *testing.T) {
	for text, want := range faults {
		if _, err := aut.Read("f.aut", strings.NewReader(text), aut.Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestGzipBombsAreRefused(t *testing.T) {
	for filler, want := range map[string]string{
		" ":         "f.aut:2:1: the line is longer than the limit of 1 MiB",
		"\x00":      "f.aut:2:1: the line is longer than the limit of 1 MiB",
		"\n":        "white space takes up more than the limit of 16 MiB",
		"(0,a,1)\n": "f.aut:3:1: the header promises 1 transition, but there are more",
	} {
		bomb := io.MultiReader(strings.NewReader(zip(header)), &endless{text: zip(strings.Repeat(filler, 1<<16))})
		if _, err := aut.Read("f.aut", bomb, aut.Options{}); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", filler, err, want)
		}
	}
}

func TestPaddingIsLimitedButLongLabelsAreNot(t *testing.T) {
	read := func(line string) error {
		_, err := aut.Read("f.aut", strings.NewReader("des (0,40,1)\n"+strings.Repeat(line, 40)), aut.Options{})
		return err
	}
	if err := read("(0," + strings.Repeat(" ", 1<<19) + "a,0)\n"); err == nil || !strings.Contains(err.Error(), "white space") {
		t.Errorf("padding: got %v", err)
	}
	if err := read("(0," + strings.Repeat("a", 1<<19) + ",0)\n"); err != nil {
		t.Errorf("long labels: got %v", err)
	}
}

// FuzzRead checks that whatever is accepted can be written and read back.
func FuzzRead(f *testing.F) {
	f.Add(clean)
	f.Add(zip(clean))
	f.Add(header + `(0,"LOG !"a, b" |> x",1)`)
	f.Add(utf16(unicode.BigEndian, unicode.UseBOM, clean))
	f.Add(header + "(0, c|b(x|y)|i(1)|tau ,1)")
	for text := range faults {
		if !strings.Contains(text, ",100000000,") { // slow, as it reserves memory
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		opts := aut.Options{Tau: []string{"i"}}
		l, err := aut.Read("f.aut", strings.NewReader(text), opts)
		if err != nil {
			return
		}
		var out bytes.Buffer
		if err := writer.WriteWith(&out, l, writer.Options{InnerQuotes: true}); err != nil {
			t.Fatal(err)
		}
		again, err := aut.Read("f.aut", &out, opts)
		if diff := cmp.Diff(l, again); err != nil || diff != "" {
			t.Fatalf("%v\n%s", err, diff)
		}
	})
}
