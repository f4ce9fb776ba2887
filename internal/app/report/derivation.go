package report

import (
	"fmt"
	"io"
	"strings"

	"thornx/model"
	"thornx/verify"
)

// tellPremises tells the premises of a derivation. A lone one goes on at the same
// margin, so that a long chain of rules does not drift to the right.
func tellPremises(w io.Writer, premises []verify.Premise) {
	if len(premises) == 1 && premises[0].Case == "" {
		fmt.Fprintf(w, "  It remains to show\n    %s\n", statement(premises[0]))
		tellPremise(w, premises[0], "")
		return
	}
	for i, p := range premises {
		if p.Case == "" {
			fmt.Fprintf(w, "  %d. We show\n       %s\n", i+1, statement(p))
		} else {
			fmt.Fprintf(w, "  %d. If %s, we show\n       %s\n", i+1, p.Case, statement(p))
		}
		tellPremise(w, p, "   ")
	}
}

func statement(p verify.Premise) string { return shorten(p.Step.Format(model.Unicode), 400) }

func tellPremise(w io.Writer, p verify.Premise, indent string) {
	if p.Proof == nil {
		fmt.Fprintf(w, "%s  This was checked like the others.\n", indent)
		return
	}
	var text strings.Builder
	tellProof(&text, verify.StepResult{Step: p.Step, Method: p.Method, Proof: p.Proof})
	for line := range strings.Lines(text.String()) {
		fmt.Fprint(w, indent, line)
	}
}

// tellOpenPair tells what answers for a pair whose variables are active.
func tellOpenPair(w io.Writer, number int, pair verify.Pair) {
	if pair.Lemma != nil {
		fmt.Fprintf(w, "  Pair (%d) has a proof of its own.\n", number)
		tellPremise(w, *pair.Lemma, "  ")
	}
	for _, c := range pair.Unknown {
		fmt.Fprintf(w, "  Pair (%d), any move of the %s side, whose variables are active.\n", number, c.Side)
		if len(c.Answer) > 0 {
			fmt.Fprintf(w, "    The %s side first catches up:\n", other(c.Side))
			tellMoves(w, "        ", c.Answer)
		}
		fmt.Fprintf(w, "    Then the sides %s, which answers the move.\n", closure(c.Closure))
	}
}
