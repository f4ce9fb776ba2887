// Package isabelle writes a model as a theory for Isabelle2022 and the upstream
// formalisation of the Þ-calculus: an abbreviation for each process, and a lemma
// with a proof, or its outline, for each claim. The theories are written from the upstream
// sources and have not been run through Isabelle.
package isabelle

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"thornx/internal/base/budget"
	"thornx/internal/isabelle/calculation"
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
	// Results holds what is known of the claims, by name. It may lack any. A lemma ends in
	// oops unless its claim is proved, or the theory has a proof that needs no verdict.
	Results map[string]*verify.Result
	// A step gets whichever proof leaves fewer gaps, or else its relation and one gap. Laws
	// asks for the calculation by upstream's laws wherever there is one, and Outline
	// always for the outline of a coinduction, case by case. They exclude each other.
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
	return WriteContext(context.Background(), w, m, opts)
}

// WriteContext is like [Write], but fails with the cause of ctx once that ends. What it has written by then is no theory.
func WriteContext(ctx context.Context, w io.Writer, m *model.Model, opts Options) (err error) {
	b := budget.New(ctx)
	defer b.End(&err)
	if err := thy.CheckTheoryName(opts.Theory); err != nil {
		return err
	}
	if opts.Laws && opts.Outline {
		return errors.New("a proof is either a calculation by laws or an outline; ask for one of them")
	}
	if int(opts.Gaps) >= len(styles) {
		return fmt.Errorf("%d is no choice of gaps", opts.Gaps)
	}
	pages, err := (&file{budget: b, model: m, opts: opts, calculator: calculation.New(b), asserted: bisimilarities{}, uniformly: bisimilarities{}}).pages()
	if err != nil {
		return err
	}
	out, head := bufio.NewWriter(b.Writer(w)), &thy.Page{}
	head.Comment(0, thy.Prose("Written by thornx for Isabelle2022, and not run through it. %s", styles[opts.Gaps].note))
	head.Say(0, "", "theory "+opts.Theory,
		"  imports",
		`    "Network_Equivalences.Network_Equivalences-Communication"`,
		"begin", "",
		`no_notation funcset (infixr \<open>\<rightarrow>\<close> 60)`)
	ty := thy.NewTypist(out, styles[opts.Gaps].least)
	ty.WriteLines(head)
	for _, p := range pages {
		ty.Write(p)
	}
	ty.Write(thy.Saying("end"))
	return out.Flush()
}
