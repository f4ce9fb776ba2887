// Package isabelle writes a model as a theory for Isabelle2022 and the upstream
// formalisation of the Þ-calculus: an abbreviation for each process, and a lemma
// with a proof outline for each claim. The theories are written from the upstream
// sources and have not been run through Isabelle.
package isabelle

import (
	"bufio"
	"fmt"
	"io"

	"thornx/model"
	"thornx/verify"
)

// Options select what [Write] writes.
type Options struct {
	// Theory is the name of the theory, as [TheoryName] gives it. The file must
	// have this name too, with the ending .thy.
	Theory string
	// Claims and Processes are the selection, to which the definitions that it
	// needs are added. If both are nil, the whole model is selected.
	Claims    []*model.Claim
	Processes []*model.Process
	// Results holds what is known of the claims, by name. It may lack any.
	Results map[string]*verify.Result
	// Laws asks for the short proof by upstream's laws where there is one.
	Laws bool
}

// WriteRoot writes the ROOT file of a session that holds just the given theory.
func WriteRoot(w io.Writer, theory string) error {
	if err := checkTheoryName(theory); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, `(* Written by thornx. The imported theories use sorry too, hence quick_and_dirty. *)

session %[1]s = HOL +
  options [quick_and_dirty]
  sessions
    Network_Equivalences
  theories
    %[1]s
`, theory)
	return err
}

// Write writes the theory in ASCII. It writes nothing if the model is invalid.
func Write(w io.Writer, m *model.Model, opts Options) error {
	if err := checkTheoryName(opts.Theory); err != nil {
		return err
	}
	t, err := newTheory(m, opts)
	if err != nil {
		return err
	}
	out, head := bufio.NewWriter(w), &page{}
	head.comment(0, prose("Written by thornx for Isabelle2022, and not run through it. "+
		"Each sorry is a gap to fill."))
	head.say(0, "", "theory "+opts.Theory,
		"  imports",
		`    "Network_Equivalences.Network_Equivalences-Communication"`,
		"begin", "",
		`no_notation funcset (infixr \<open>\<rightarrow>\<close> 60)`)
	ty := newTypist(out, attested)
	ty.writeLines(head)
	if len(t.needed) > 0 {
		ty.write(saying(`section \<open>Processes\<close>`))
	}
	for _, d := range t.needed {
		ty.write(t.abbreviation(d))
	}
	if len(t.lemmas) > 0 {
		ty.write(saying(`section \<open>Claims\<close>`))
	}
	for _, l := range t.lemmas {
		p := &page{}
		l.write(p)
		ty.write(p)
	}
	ty.write(saying("end"))
	return out.Flush()
}

func saying(lines ...string) *page {
	p := &page{}
	p.say(0, lines...)
	return p
}
