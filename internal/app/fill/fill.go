// Package fill replaces the sorrys of an Isabelle theory by calculations, and leaves
// the rest of its text as it is.
//
// For each gap in turn it checks the goal, looks for a proof from the facts that stand
// before it (prove.go, facts.go), adds the general lemmas that the theory still lacks
// (general.go), and notes the change to the text (text.go).
package fill

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"time"

	"thornx/internal/base/budget"
	"thornx/internal/isabelle/calculation"
	"thornx/internal/isabelle/thy"
	"thornx/internal/lang/theory"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// Options say where imports are, and which proofs are written.
type Options struct {
	theory.Options
	// Least is the standing that each method of a proof must have. Any other proof
	// stands in a comment beside its sorry.
	Least thy.Standing
	// Timeout limits the check of each goal, as in [verify.Options].
	Timeout time.Duration
}

// A Status is what became of a sorry.
type Status string

// Each sorry has one of these.
const (
	Filled    Status = "filled"
	True      Status = "true, not filled"
	False     Status = "false"
	Undecided Status = "undecided"
	NotRead   Status = "not read"
)

// An Outcome tells of one sorry.
type Outcome struct {
	// Pos is its place in the input.
	Pos    model.Pos
	Lemma  string
	Status Status
	// Detail says what the proof cites, or why there is none.
	Detail string
	// Withheld says that there is a proof, which [Options.Least] keeps in a comment.
	Withheld bool
	// Evidence is the result of the check, for a goal that is false or undecided.
	Evidence *verify.StepResult
}

// A Result is a theory with its gaps filled.
type Result struct {
	Text     []byte
	Outcomes []Outcome
	// Added names the general lemmas that were added.
	Added []string
}

// A filler works through the gaps of one theory.
type filler struct {
	budget     *budget.Budget
	opts       Options
	draft      *theory.Draft
	text       *text
	resolver   *term.Resolver
	calculator *calculation.Calculator
	// results holds the brief checks, and general the laws that are the same at all gaps.
	results map[*model.Claim]*verify.Result
	general map[*model.Claim]*law.Law
	// added holds the wording of each general lemma that was added, by its name.
	added  map[string]string
	result Result
}

// Theory fills the theory in data, which came from the file at path. Errors in a theory's
// text are of type [*model.Error].
func Theory(ctx context.Context, path string, data []byte, opts Options) (_ *Result, err error) {
	b := budget.New(ctx)
	defer b.End(&err)
	draft, err := theory.ReadDraft(path, data, opts.Options)
	if err != nil {
		return nil, err
	}
	text, err := newText(path, data)
	if err != nil {
		return nil, err
	}
	f := &filler{
		budget: b, opts: opts, draft: draft, text: text, resolver: term.NewResolver(draft.Model), calculator: calculation.New(b),
		results: map[*model.Claim]*verify.Result{}, general: map[*model.Claim]*law.Law{}, added: map[string]string{},
	}
	for _, g := range draft.Gaps {
		outcome := f.fill(g)
		b.Poll()
		outcome.Pos, outcome.Lemma = g.Pos, g.Lemma
		f.result.Outcomes = append(f.result.Outcomes, outcome)
	}
	f.result.Text = text.edited()
	return &f.result, nil
}

func (f *filler) fill(g *theory.Gap) Outcome {
	if p := f.proveGeneral(g); p != nil && p.standing() >= f.opts.Least {
		f.write(g, p)
		return Outcome{Status: Filled, Detail: "as a general lemma"}
	}
	if g.Goals == nil {
		return Outcome{Status: NotRead, Detail: g.Skipped}
	}
	if outcome := f.judge(g, f.check); outcome.Status == False {
		return outcome
	}
	p, err := f.prove(g)
	if err == nil && p.standing() >= f.opts.Least {
		f.write(g, p)
		return Outcome{Status: Filled, Detail: p.grounds()}
	}
	outcome := f.judge(g, f.checkFully)
	switch {
	case outcome.Status == False:
	case err == nil:
		f.withhold(g, p)
		outcome = Outcome{Status: True, Detail: "withheld: a proof " + p.grounds(), Withheld: true}
	case outcome.Status == True:
		outcome.Detail = strings.TrimSuffix(err.Error()+"; "+outcome.Detail, "; ")
	}
	return outcome
}

// judge gives the worst verdict on the goals of a gap.
func (f *filler) judge(g *theory.Gap, check func(*model.Claim) *verify.Result) Outcome {
	outcome := Outcome{Status: True}
	for _, goal := range g.Goals {
		switch r := check(goal.Claim); {
		case r.Verdict == verify.Proved && goal.Caveat == "":
		case r.Verdict == verify.Proved:
			outcome = Outcome{Status: Undecided, Detail: "true of concrete values, but " + goal.Caveat}
		case goal.Assumes:
			outcome = Outcome{Status: NotRead, Detail: "it may depend on the assumptions in force, and a claim has none"}
		case r.Verdict == verify.Refuted && goal.Caveat != "" && goal.Claim.Relations[0].IsNegated():
			outcome = Outcome{Status: Undecided, Detail: "false of concrete values, but " + goal.Caveat}
		case r.Verdict == verify.Refuted:
			return Outcome{Status: False, Evidence: &r.Steps[0]}
		default:
			outcome = Outcome{Status: Undecided, Evidence: &r.Steps[0]}
		}
	}
	return outcome
}

// check is brief, so that what is filled does not depend on the machine's speed.
func (f *filler) check(c *model.Claim) *verify.Result {
	if f.results[c] == nil {
		f.results[c] = f.verify(c, verify.Options{Brief: true})
	}
	return f.results[c]
}

func (f *filler) checkFully(c *model.Claim) *verify.Result {
	if r := f.check(c); r.Verdict == verify.Proved || r.Verdict == verify.Refuted {
		return r
	}
	return f.verify(c, verify.Options{Timeout: f.opts.Timeout})
}

// verify takes a failed check for an open one, since the other gaps can still be filled.
func (f *filler) verify(c *model.Claim, opts verify.Options) *verify.Result {
	r, err := verify.Check(f.budget.Context(), f.draft.Model, c, opts)
	if err != nil {
		return &verify.Result{Verdict: verify.Unknown, Steps: []verify.StepResult{{Verdict: verify.Unknown, Reason: err.Error()}}}
	}
	return r
}

// mark starts the comment that holds a withheld proof. A later run replaces that comment with its sorry.
const mark = "(* thornx fill:"

// method matches a comment in which an export or the author has a method already.
var method = regexp.MustCompile(`^\(\*\s+(by|using|unfolding)\s`)

func end(g *theory.Gap) model.Pos {
	if strings.HasPrefix(g.Comment, mark) {
		return g.CommentEnd
	}
	return g.End
}

func (f *filler) write(g *theory.Gap, p *proof) {
	for _, h := range p.general {
		name, wording := declaration(h)
		f.added[name], f.result.Added = wording, append(f.result.Added, name)
		f.text.insert(g.Before, typed(&h.Page, 0))
	}
	f.text.replace(g.Pos, end(g), typed(&p.Page, f.text.indent(g.Pos)))
}

func (f *filler) withhold(g *theory.Gap, p *proof) {
	if method.MatchString(g.Comment) {
		return
	}
	comment := typed(&p.Page, f.text.indent(g.Pos)+2)
	if strings.Contains(comment, "\n") {
		comment = strings.ReplaceAll("\n"+comment, "\n", "\n  ") + "\n*)"
	} else {
		comment = " " + comment + " *)"
	}
	f.text.replace(g.End, end(g), " "+mark+comment)
}

// typed lays a page out, with all its methods, for lines that are indented so far.
func typed(p *thy.Page, indent int) string {
	var b strings.Builder
	typist := thy.NewTypist(&b, thy.Inferred)
	typist.Width = max(thy.LineWidth-indent, thy.LineWidth/2)
	typist.WriteLines(p)
	return strings.TrimSuffix(b.String(), "\n")
}

// A proof is a filling with the general lemmas that have to be added for it, in order.
type proof struct {
	*calculation.Filling
	general []*thy.Helper
	// names has those of the laws that it cites.
	names []string
}

// standing is the least among the methods.
func (p *proof) standing() thy.Standing {
	inferred := func(h *thy.Helper) bool { return h.Tally()[thy.Inferred] > 0 }
	if p.Tally()[thy.Inferred] > 0 || slices.ContainsFunc(p.general, inferred) {
		return thy.Inferred
	}
	return thy.Attested
}

func (p *proof) grounds() string {
	if p.names == nil {
		return "by rearranging"
	}
	return "by " + strings.Join(p.names, ", ")
}
