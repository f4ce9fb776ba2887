package fill

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"thornx/internal/app/report"
	"thornx/internal/lang/source"
)

// Count returns the number of sorrys with a status.
func (r *Result) Count(s Status) (n int) {
	for _, o := range r.Outcomes {
		if o.Status == s {
			n++
		}
	}
	return n
}

// Grounds says in one line why the sorry has its status.
func (o Outcome) Grounds() string {
	if o.Evidence == nil {
		return o.Detail
	}
	return report.Grounds(*o.Evidence)
}

// WriteTable tells of each sorry, then the witness of each false goal, and the totals.
func (r *Result) WriteTable(w io.Writer) {
	if len(r.Outcomes) == 0 {
		fmt.Fprintln(w, "The theory has no sorry.")
		return
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "LINE\tLEMMA\tSORRY\tWHY")
	for _, o := range r.Outcomes {
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\n", o.Pos.Line, source.Printable(o.Lemma), o.Status, source.Printable(o.Grounds()))
	}
	_ = table.Flush() // w remembers its own errors
	for _, o := range r.Outcomes {
		if o.Status == False {
			fmt.Fprintln(w)
			report.Explain(w, source.Printable(fmt.Sprintf("%s (line %d)", o.Lemma, o.Pos.Line)), *o.Evidence)
		}
	}
	var totals []string
	for _, s := range []Status{Filled, True, False, Undecided, NotRead} {
		if n := r.Count(s); n > 0 {
			totals = append(totals, fmt.Sprintf("%d %s", n, s))
		}
	}
	fmt.Fprintf(w, "\n%s\n", strings.Join(totals, "; "))
	if r.Added != nil {
		fmt.Fprintf(w, "General lemmas added: %s\n", strings.Join(r.Added, ", "))
	}
	if slices.ContainsFunc(r.Outcomes, func(o Outcome) bool { return o.Withheld }) {
		fmt.Fprintln(w, "A withheld proof stands in a comment beside its sorry, and --gaps none writes it.")
	}
	fmt.Fprintln(w, "Nothing was run through Isabelle. A proof is only as good as the facts that it cites, and most of upstream's rest on sorry.")
}
