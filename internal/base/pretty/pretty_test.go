package pretty

import (
	"fmt"
	"strings"
	"testing"
)

func TestLine(t *testing.T) {
	words := func(s string, separator *Doc) *Doc { return Words(strings.Fields(s), separator) }
	block := func(s string) *Doc { return Group(Text("("), Nest(2, Soft, words(s, Space)), Soft, Text(")")) }
	for name, c := range map[string]struct {
		printer Printer
		doc     *Doc
		want    string
	}{
		"a group that fits":      {Printer{Width: 7}, block("αα ββ"), "(αα ββ)"},
		"a group that does not":  {Printer{Width: 6}, block("αα ββ"), "(\n  αα\n  ββ\n)"},
		"what follows counts":    {Printer{Width: 7}, Cat(block("aa bb"), Text(";")), "(\n  aa\n  bb\n);"},
		"gaps hang":              {Printer{Width: 5}, words("aa bb cc", Gap(2, 0)), "aa bb\n  cc"},
		"a short phrase is kept": {Printer{Width: 5}, Cat(Text("aa"), Gap(0, 5), words("bb cc", WordGap)), "aa\nbb cc"},
		"a long one is not":      {Printer{Width: 5}, Cat(Text("aa"), Gap(0, 4), words("bb cc", WordGap)), "aa bb\ncc"},
		"a newline breaks":       {Printer{Width: 80}, Cat(Text("a"), Space, words("b c", Newline)), "a\nb\nc"},
		"a margin":               {Printer{Width: 4, Margin: "% "}, words("% aa bb", WordGap), "% aa\n% bb"},
		"text overflows":         {Printer{Width: 3}, Cat(Text("aa"), Text("bb")), "aabb"},
		"unless strict":          {Printer{Width: 3, Strict: true}, Cat(Text("aa"), Text("bb")), "aa\nbb"},
		"indentation is bounded": {Printer{Width: 80}, Nest(99, words("a b", Newline)), "a\n" + strings.Repeat(" ", MaxIndent) + "b"},
		"a tall item is alone":   {Printer{Width: 6}, Fill([]*Doc{Text("a"), block("bb cc"), Text("d"), Text("e")}), "a\n(\n  bb\n  cc\n)\nd e"},
	} {
		var out strings.Builder
		c.printer.Out = &out
		if c.printer.Line(0, c.doc); out.String() != c.want+"\n" {
			t.Errorf("%s: got %q, want %q", name, &out, c.want)
		}
	}
}

func TestWrap(t *testing.T) {
	var out strings.Builder
	Wrap(&out, 10, "% key ", "%  ", strings.Fields("toolong aa bbbb c"))
	if want := "% key toolong\n%  aa bbbb\n%  c\n"; out.String() != want {
		t.Errorf("got %q, want %q", &out, want)
	}
}

func TestRows(t *testing.T) {
	rows := Rows([]string{"toolong ", "aa ", "bb ", "c", "d"}, 5, func(s string) string { return s })
	if got, want := fmt.Sprintf("%q", rows), `[["toolong "] ["aa " "bb "] ["c" "d"]]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
