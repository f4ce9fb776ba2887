package lts

import (
	"context"
	"math"
)

// An Outcome says whether a formula holds of the start state, and why.
type Outcome struct {
	Holds bool
	// Run leads from the start to End, along each [PathDiamond] on which the answer rests in
	// turn, and along each by as few steps as can be. It is empty if there is none such.
	Run []Transition
	End State
	// Cause is the part of the formula that is left at End, and CauseHolds its value there.
	Cause      *Formula
	CauseHolds bool
}

// Check evaluates f on l, in time linear in the size of l times that of f.
func Check(ctx context.Context, l *LTS, f *Formula) (*Outcome, error) {
	if err := l.Validate(); err != nil {
		return nil, err
	}
	e := newEvaluator(ctx, l.graph(), l.Labels)
	e.maxBytes = math.MaxInt
	q, err := e.ask(f, []State{l.Start})
	if err != nil {
		return nil, err
	}
	o := &Outcome{Holds: e.answerAt(q, l.Start), End: l.Start}
	for q != nil {
		o.Cause, o.CauseHolds = q.formula, e.answerAt(q, o.End)
		q = e.explain(q, o)
	}
	return o, nil
}

func (e *evaluator) answerAt(q *question, s State) bool {
	e.achieved.thaw(q.answer)
	return e.achieved.has[s]
}

// explain extends the run, and returns the one argument that the answer then rests on, if there is one.
func (e *evaluator) explain(q *question, o *Outcome) *question {
	switch op := q.formula.Op; {
	case op == Not:
		return q.args[0]
	case op == And && !o.CauseHolds:
		for _, arg := range q.args {
			if !e.answerAt(arg, o.End) {
				return arg
			}
		}
	case op == PathDiamond && o.CauseHolds:
		e.achieved.thaw(q.args[0].answer)
		for _, t := range e.shortestRun(q.formula.Path, o.End) {
			o.Run, o.End = append(o.Run, t), t.To
		}
		return q.args[0]
	}
	return nil
}
