package report

import (
	"fmt"
	"strings"

	"thornx/model"
	"thornx/verify"
)

// Explain tells the proof or the witness of a step of a checked entry, with its
// calculation if [Calculate] found one. A proof has all its cases, and a run all its steps.
func (e *Entry) Explain(step int) *Block {
	return e.explain(step, detail{cases: true, steps: true})
}

// A detail says how much is told.
type detail struct {
	// cases is for proofs. Without it, they show so many pairs, and premises to that depth.
	cases        bool
	pairs, depth int
	// steps cuts no run short, and terms adds the term after each move.
	steps, terms bool
}

// screenful is the number of lines that an explanation should stay within.
const screenful = 48

// tell returns the explanation of a step in as much detail as fits a screen.
func (e *Entry) tell(step int, style Style) string {
	if style.Full {
		return e.explain(step, detail{cases: true, steps: true, terms: true}).text(style.width())
	}
	b := e.explain(step, detail{cases: true})
	if e.Result.Steps[step].Witness == nil {
		for depth := 4; depth >= 0 && b.lines() > screenful; depth-- {
			b = e.explain(step, detail{pairs: 2 + depth/2, depth: depth})
			b.say("--full gives every case.")
		}
	}
	return b.text(style.width())
}

func (e *Entry) explain(step int, d detail) *Block {
	r, name := e.Result.Steps[step], e.Name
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
	if e.calculations != nil && e.calculations[step] != nil {
		d.calculation(b, e.calculations[step])
	}
	return b
}

func other(s verify.Side) verify.Side {
	if s == verify.Left {
		return verify.Right
	}
	return verify.Left
}
