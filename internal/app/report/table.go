package report

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"thornx/internal/base/pretty"
	"thornx/verify"
)

// A Table prints a row for each entry as its verdict comes in.
type Table struct {
	// Columns, unless 0, is the width of the terminal, at which grounds go on in the next line.
	Columns int

	out    io.Writer
	width  int
	colour bool
	lemmas bool
}

// NewTable prints the heading of a table for the entries.
func NewTable(out io.Writer, entries []*Entry, colour bool) *Table {
	t := &Table{out: out, width: len("CLAIM"), colour: colour}
	for _, e := range entries {
		t.lemmas = t.lemmas || e.Lemma
		t.width = max(t.width, min(utf8.RuneCountInString(e.Name), 48))
		if len(e.Steps) > 0 || e.Claim != nil && len(e.Claim.Relations) > 1 {
			t.width = max(t.width, len("  step 10"))
		}
	}
	t.row("CLAIM", "VERDICT", "PROOF", "GROUNDS")
	return t
}

var colours = map[verify.Verdict]string{verify.Proved: "32", verify.Refuted: "1;31", verify.Bounded: "36", verify.Unknown: "33"}

func (t *Table) row(name string, verdict verify.Verdict, proof, grounds string) {
	cell := fmt.Sprintf("%-7s", verdict)
	if code, ok := colours[verdict]; ok && t.colour {
		cell = "\x1b[" + code + "m" + cell + "\x1b[0m"
	}
	if t.lemmas {
		cell += fmt.Sprintf("  %-5s", proof)
	}
	margin := t.width + len("  verdict  ")
	if t.lemmas {
		margin += len("  proof")
	}
	if room := t.Columns - margin; room >= narrowest {
		var lines strings.Builder
		pretty.Wrap(&lines, room, "", "", plainWords(grounds))
		grounds = strings.ReplaceAll(strings.TrimSuffix(lines.String(), "\n"), "\n", "\n"+strings.Repeat(" ", margin))
	}
	fmt.Fprintf(t.out, "%-*s  %s  %s\n", t.width, name, cell, grounds)
}

// Add prints the rows of an entry that has been checked.
func (t *Table) Add(e *Entry) {
	t.add(e.Name, e, "")
	for i, step := range e.Steps {
		t.add(fmt.Sprintf("  step %d", i+1), step, fmt.Sprintf("line %d: ", step.Pos.Line))
	}
}

func (t *Table) add(name string, e *Entry, where string) {
	proof := ""
	if e.Sorry {
		proof = "sorry"
	}
	switch {
	case e.Result == nil:
		t.row(name, Skipped, proof, e.Pos.String()+": "+e.Reason)
	case len(e.Result.Steps) == 1:
		t.row(name, e.Verdict(), proof, where+Grounds(e.Result.Steps[0]))
	default:
		text := fmt.Sprintf("all %d steps", len(e.Result.Steps))
		if e.Verdict() != verify.Proved {
			text = fmt.Sprintf("at step %d of %d", e.Result.Decisive()+1, len(e.Result.Steps))
		}
		t.row(name, e.Verdict(), proof, where+text)
		for i, r := range e.Result.Steps {
			if len(e.Steps) == 0 {
				t.row(fmt.Sprintf("  step %d", i+1), r.Verdict, "", Grounds(r))
			}
		}
	}
	for _, note := range e.Notes() {
		t.row("", "", "", "note: "+note)
	}
	if caveat := e.caveat(); caveat != "" {
		t.row("", "", "", "caveat: "+caveat)
	}
}

// Finish tells why each refuted entry is false or, to explain, the evidence for
// every entry. It ends with the totals, if there are several entries.
func (t *Table) Finish(entries []*Entry, explain bool, style Style) {
	for _, e := range Flatten(entries) {
		if e.Result == nil {
			continue
		}
		for i, r := range e.Result.Steps {
			if r.Verdict != verify.Refuted && (!explain || r.Verdict != verify.Proved) || r.Witness == nil && !explain {
				continue
			}
			fmt.Fprint(t.out, "\n", e.tell(i, style))
		}
	}
	var totals []string
	for _, v := range []verify.Verdict{verify.Proved, verify.Refuted, verify.Bounded, verify.Unknown, Skipped} {
		count := 0
		for _, e := range entries {
			if e.Verdict() == v {
				count++
			}
		}
		if count > 0 {
			totals = append(totals, fmt.Sprintf("%d %s", count, v))
		}
	}
	if len(entries) > 1 {
		fmt.Fprintf(t.out, "\n%s\n", strings.Join(totals, ", "))
	}
}
