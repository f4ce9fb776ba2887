package draw

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"thornx/internal/figure"
	"thornx/internal/testkit/figuretest"
	"thornx/lts"
)

var awkward = []string{
	`say "hi"`, `back\slash\n\N\G\l\`, `<b>x</b> &amp; & &#65;`, `a_b 100% $x$ #1 ^~`, `{|} }{ -- ?` + "` !`", `[3pt]`,
	`\input{x}\end{document}`, `^^5cbye`, `it's`, `*star`,
}

var foreign = []string{"привет Ёж", "λόγος Ω", "Þórðr łódź ęß", "中文 😀 שלום", "x₁² → ∞"}

// chain draws a path with the given labels, under a title that has them too.
func chain(t *testing.T, labels []string) *figure.Figure {
	t.Helper()
	l := &lts.LTS{States: len(labels) + 1, Labels: append([]string{"tau"}, labels...)}
	for i := range labels {
		l.Transitions = append(l.Transitions, lts.Transition{From: lts.State(i), Label: lts.Label(i + 1), To: lts.State(i + 1)})
	}
	f, err := figure.Graph(t.Context(), l, figure.GraphOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, label := range labels {
		f.Entitle(label)
	}
	return f
}

func render(t *testing.T, f *figure.Figure, out Output) ([]byte, []string) {
	t.Helper()
	content, notes, err := Render(t.Context(), f, out)
	if err != nil {
		t.Fatal(err)
	}
	return content, notes
}

func TestLabelsStayTextInSVG(t *testing.T) {
	for _, layout := range []string{BuiltinLayout, DotLayout} {
		t.Run(layout, func(t *testing.T) { checkSVGLabels(t, layout) })
	}
}

func checkSVGLabels(t *testing.T, layout string) {
	if layout == DotLayout {
		figuretest.Need(t, "dot")
	}
	labels := slices.Concat(awkward, foreign)
	svg, _ := render(t, chain(t, append(labels, "nul\x00 bad\xff", strings.Repeat("long", 10_000))), Output{Format: "svg", Layout: layout})
	seen := map[string]int{}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			seen[strings.TrimSpace(string(text))]++
		}
	}
	for _, label := range append(labels, `nul\x00 bad\xFF`) {
		if seen[label] != 2 {
			t.Errorf("%q occurs %d times, want it on its edge and in the title", label, seen[label])
		}
	}
}

func TestLabelsStayTextInTeX(t *testing.T) {
	figuretest.Need(t, "pdftotext")
	tex, notes := render(t, chain(t, slices.Concat(awkward, foreign)), Output{Format: "tex", Standalone: true, Layout: BuiltinLayout})
	if len(notes) != 1 || !strings.Contains(notes[0], `"ולםש中文😀"`) {
		t.Errorf("notes = %q, want one that lists the characters with no glyph", notes)
	}
	output, err := exec.Command("pdftotext", "-raw", figuretest.Compile(t, string(tex)), "-").Output()
	if err != nil {
		t.Fatal(err)
	}
	// TeX's fonts have curly quotes, and a PDF has no spaces to speak of.
	squeeze := strings.NewReplacer(" ", "", "\n", "", "’", "'", "‘", "`").Replace
	for _, label := range append(slices.Clone(awkward), "[U+4E2D][U+6587]") {
		if !strings.Contains(squeeze(string(output)), squeeze(label)) {
			t.Errorf("the PDF lacks %q:\n%s", label, output)
		}
	}
}

func TestEveryCharacterCompiles(t *testing.T) {
	var labels []string
	for _, block := range [][2]rune{{0, 0x180}, {0x300, 0x304}, {0x386, 0x460}, {0x1E00, 0x1E20}, {0x2070, 0x209D}, {0x2190, 0x2195}} {
		for first := block[0]; first < block[1]; first += 24 {
			var label []rune
			for r := first; r < min(first+24, block[1]); r++ {
				label = append(label, r)
			}
			labels = append(labels, string(label))
		}
	}
	f := chain(t, labels)
	for _, label := range append(labels, "a ▷∞ x. ¤* x' ∥ ∏ y₁' ← _ ⟨⟨a ◁ x⟩⟩¬b") {
		f.Legend = append(f.Legend, figure.Line{{Style: figure.Math, Text: figure.Printable(label)}})
	}
	tex, _ := render(t, f, Output{Format: "tex", Standalone: true, Layout: BuiltinLayout})
	figuretest.Compile(t, string(tex))
}
