package report

import (
	"fmt"
	"io"
	"strings"

	"thornx/model"
	"thornx/verify"
)

// Explain writes the proof or the witness of a step, or else why it is open.
func Explain(w io.Writer, name string, r verify.StepResult) {
	e := &Entry{Name: name, Result: &verify.Result{Verdict: r.Verdict, Steps: []verify.StepResult{r}}}
	fmt.Fprint(w, e.tell(0, Style{}))
}

// Explain tells the proof or the witness of a step of a checked entry, with its
// calculation if [Calculate] found one. A proof has all its cases, and a run all its steps.
func (e *Entry) Explain(step int) *Block {
	d := detail{cases: true, uncut: true}
	return e.withCalculation(e.explain(step, d), step, d)
}

// A detail says how much is told.
type detail struct {
	// cases is for proofs. Without it, they show so many pairs, and premises to that depth.
	cases        bool
	pairs, depth int
	// uncut cuts no run or calculation short, and terms adds the term after each move.
	uncut, terms bool
	model        *model.Model
}

// screenful is the number of lines that a proof should stay within. Its calculation may have half as many again.
const screenful = 40

// tell returns the explanation of a step in as much detail as fits a screen or two.
func (e *Entry) tell(step int, style Style) string {
	d := detail{cases: true, uncut: style.Full, terms: style.Full}
	b := e.explain(step, d)
	for depth := 4; depth >= 0 && !style.Full && e.Result.Steps[step].Witness == nil && b.lines() > screenful; depth-- {
		b = e.explain(step, detail{pairs: 2 + depth/2, depth: depth})
		b.say("--full gives every case.")
	}
	return e.withCalculation(b, step, d).text(style.width())
}

func (e *Entry) withCalculation(b *Block, step int, d detail) *Block {
	if e.calculations != nil && e.calculations[step] != nil {
		d.calculation(b, e.calculations[step])
	}
	return b
}

func (e *Entry) explain(step int, d detail) *Block {
	r, name := e.Result.Steps[step], e.Name
	d.model = e.model
	if len(e.Result.Steps) > 1 {
		name += fmt.Sprintf(", step %d", step+1)
	}
	b := &Block{Kind: Term, Text: name + ": " + shorten(r.Step.Format(model.Unicode), 400)}
	if r.Verdict == verify.Proved && len(r.Instances) > 1 {
		b.say("There are %d cases, as the predicates may hold of the values. Each was checked, and this is the first.", len(r.Instances))
	}
	if len(r.Instance) > 0 {
		b.say("Take the instance %s.", strings.Join(r.Instance, " and "))
	}
	switch {
	case r.Witness != nil && r.Step.Relation.IsProperty():
		d.counterexample(b, r)
	case r.Witness != nil:
		d.witness(b, r)
	case r.Proof != nil:
		d.proof(b, r)
	default:
		b.say("%s", Grounds(r))
	}
	return b
}

func other(s verify.Side) verify.Side {
	if s == verify.Left {
		return verify.Right
	}
	return verify.Left
}
