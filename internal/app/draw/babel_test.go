package draw

import (
	"flag"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"thornx/internal/figure"
	"thornx/internal/testkit/figuretest"
)

var languages = flag.String("languages", "spanish", "the languages of babel to set a fragment in, with commas between")

// punctuated is a fragment with every kind of arrow, text and formula.
func punctuated(t *testing.T) []byte {
	t.Helper()
	f := chain(t, awkward)
	f.Panels[0].Edges[1].Tips = figure.AtBoth
	f.Legend = []figure.Line{{{Style: figure.Math, Text: "a ▷∞ x'. if x = y then ¤? a ∥ ¤* b ∥ c ⇒ [d, e1] else if x ≠ y then 𝟎"}}}
	tex, _ := render(t, f, Output{Format: "tex", Layout: BuiltinLayout})
	return tex
}

func TestFragmentIgnoresActiveCharacters(t *testing.T) {
	var activate strings.Builder
	for _, sign := range `!"'()*+,-./:;<=>?[]^|` + "`" {
		fmt.Fprintf(&activate, `\catcode%d 13 `, sign)
	}
	// The active characters have no meaning, so any use of one is an error.
	figuretest.Compile(t, fmt.Sprintf(`\documentclass{article}\usepackage{tikz,amssymb}\begin{document}\noindent{%s
%s\ifnum\catcode62 \string=13 \else\categoriesLeaked\fi}\end{document}`, &activate, punctuated(t)))
}

func TestFragmentCompilesUnderBabel(t *testing.T) {
	figuretest.Need(t, "kpsewhich")
	for language := range strings.SplitSeq(*languages, ",") {
		t.Run(language, func(t *testing.T) {
			if exec.CommandContext(t.Context(), "kpsewhich", language+".ldf").Run() != nil {
				figuretest.Lack(t, language+".ldf")
			}
			figuretest.Compile(t, fmt.Sprintf(`\documentclass{article}\usepackage[%s]{babel}\usepackage{tikz,amssymb}\begin{document}\noindent
%s\end{document}`, language, punctuated(t)))
		})
	}
}
