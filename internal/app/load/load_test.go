package load

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"thornx/internal/lang/read"
	"thornx/internal/testkit/modeltest"
)

func fromText(text string) (*Input, error) {
	return Load(Request{Path: "-", Stdin: strings.NewReader(text)})
}

func TestSniff(t *testing.T) {
	for text, want := range map[string]Format{
		"":                            Thorn,
		"# version: 1\nvalues m":      Thorn,
		"claim c: 0 ~ 0":              Thorn,
		"\ufeff# note\r\nvalues: [m]": YAML,
		"\xff\xfe{\x00}\x00":          YAML,
		"---\n":                       YAML,
		"(* note *) theory T":         Theory,
		`section \<open>T\<close>`:    Theory,
		"des (0,0,1)":                 read.Aut,
	} {
		if got := read.Sniff([]byte(text)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestEndlessInputIsRefused(t *testing.T) {
	_, err := Load(Request{Path: "-", Stdin: endless{}})
	if err == nil || !strings.Contains(err.Error(), "larger than the limit") {
		t.Errorf("got %v", err)
	}
}

func TestCheckProcessSizes(t *testing.T) {
	for length, fits := range map[int]bool{1000: true, 10_000: false} {
		text := strings.Builder{}
		for i := range length {
			fmt.Fprintf(&text, "process p%d = a -> b | p%d\n", i, i+1)
		}
		in, err := fromText(fmt.Sprintf("%sprocess p%d = 0", &text, length))
		if err != nil {
			t.Fatal(err)
		}
		if err := in.CheckProcessSizes(); (err == nil) != fits {
			t.Errorf("a chain of %d: %v", length, err)
		}
	}
}

func TestBothFormsInTheManualAgree(t *testing.T) {
	data, err := os.ReadFile("../../../docs/guide/language.md")
	if err != nil {
		t.Fatal(err)
	}
	example := func(language string) *Input {
		_, rest, _ := strings.Cut(string(data), "```"+language+"\n")
		text, _, _ := strings.Cut(rest, "```")
		in, err := fromText(text)
		if err != nil {
			t.Fatal(err)
		}
		return in
	}
	if diff := modeltest.Diff(example("thorn").Model, example("yaml").Model); diff != "" {
		t.Errorf("the two forms of the example differ:\n%s", diff)
	}
}
