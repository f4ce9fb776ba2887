// Package isabelle writes a model as a theory for Isabelle2022 and the upstream
// formalisation of the Þ-calculus: an abbreviation for each process, and a lemma
// with a proof, or its outline, for each claim. The theories are written from the upstream
// sources and have not been run through Isabelle.
package isabelle

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"

	"thornx/internal/isabelle/calculation"
	"thornx/internal/isabelle/coinduction"
	"thornx/internal/isabelle/thy"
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
	// A step gets whichever proof leaves fewer gaps, and the outline on a tie. Laws
	// asks for the calculation by upstream's laws wherever there is one, and Outline
	// always for the outline of a coinduction. They exclude each other.
	Laws, Outline bool
	Gaps          Gaps
}

// Gaps says which steps are left as sorry although a method for them is known. A
// method that fails stops the build of a theory, and a sorry does not.
type Gaps uint8

const (
	// GapsInferred writes only methods that upstream uses on goals of the same
	// shape. Any other stands in a comment beside its sorry.
	GapsInferred Gaps = iota
	// GapsNone writes all methods.
	GapsNone
	// GapsAll has them all in comments.
	GapsAll
)

// styles holds, for each [Gaps], the least standing of a method that is written, and
// what the theory says about that.
var styles = []struct {
	least thy.Standing
	note  string
}{
	GapsInferred: {thy.Attested, "A method that is only inferred stands in a comment beside its gap."},
	GapsNone:     {thy.Inferred, "Some methods are only inferred, and may fail."},
	GapsAll:      {thy.Attested + 1, "Each method stands in a comment beside its gap."},
}

// WriteRoot writes the ROOT file of a session that holds just the given theory.
func WriteRoot(w io.Writer, theory string) error {
	if err := thy.CheckTheoryName(theory); err != nil {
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

// TheoryName returns a name for a theory and its session, given the name of a
// model's file: "paper.thorn" gives "Paper_Claims". The name holds only ASCII
// letters, digits and underscores. Its ending sets it apart from keywords, from
// Isabelle's own theories and from the device names of Windows.
func TheoryName(base string) string { return thy.TheoryName(base) }

// Write writes the theory in ASCII. It writes nothing if the model is invalid.
func Write(w io.Writer, m *model.Model, opts Options) error {
	if err := thy.CheckTheoryName(opts.Theory); err != nil {
		return err
	}
	if opts.Laws && opts.Outline {
		return errors.New("a proof is either a calculation by laws or an outline; ask for one of them")
	}
	if int(opts.Gaps) >= len(styles) {
		return fmt.Errorf("%d is no choice of gaps", opts.Gaps)
	}
	claims, processes := opts.Claims, opts.Processes
	if claims == nil && processes == nil {
		claims, processes = m.Claims, m.Processes
	}
	selected := *m
	selected.Claims = claims
	if err := selected.Validate(); err != nil {
		return err
	}
	t, err := thy.NewTheory(m, claims, processes)
	if err != nil {
		return err
	}
	out, head := bufio.NewWriter(w), &thy.Page{}
	head.Comment(0, thy.Prose("Written by thornx for Isabelle2022, and not run through it. %s", styles[opts.Gaps].note))
	head.Say(0, "", "theory "+opts.Theory,
		"  imports",
		`    "Network_Equivalences.Network_Equivalences-Communication"`,
		"begin", "",
		`no_notation funcset (infixr \<open>\<rightarrow>\<close> 60)`)
	ty := thy.NewTypist(out, styles[opts.Gaps].least)
	ty.WriteLines(head)
	if slices.ContainsFunc(t.Lemmas, func(l *thy.Lemma) bool { return slices.ContainsFunc(l.Relations, model.Relation.IsRefinement) }) {
		ty.Write(coinduction.Refinement())
	}
	if len(t.Needed) > 0 {
		ty.Write(thy.Saying(`section \<open>Processes\<close>`))
	}
	for _, d := range t.Needed {
		ty.Write(t.Abbreviation(d))
	}
	if len(t.Lemmas) > 0 {
		ty.Write(thy.Saying(`section \<open>Claims\<close>`))
	}
	f := &file{opts, calculation.New()}
	for _, l := range t.Lemmas {
		p, c := &thy.Page{}, &claim{l, f, opts.Results[l.Claim.Name.Text]}
		c.write(p)
		ty.Write(p)
		if c.result != nil && c.result.Verdict == verify.Proved {
			f.calculator.Offer(l)
		}
	}
	ty.Write(thy.Saying("end"))
	return out.Flush()
}

// A file holds what the claims of one theory share.
type file struct {
	opts       Options
	calculator *calculation.Calculator
}
