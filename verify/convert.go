package verify

import (
	"thornx/internal/explore/account"
	"thornx/internal/explore/window"
	"thornx/internal/kernel/calculus"
)

// The public types are declared in this package for good, so those of the packages below it are copied.

var sides = [2]Side{Left, Right}

func each[A, B any](items []A, convert func(A) B) (converted []B) {
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}

func action(u *calculus.Universe, a calculus.Action) Action { return actionOf(account.Spell(u, a)) }

func actionOf(a account.Action) Action { return Action{ActionKind(a.Kind), a.Channel, a.Value} }

func moveOf(m account.Move) Move { return Move{actionOf(m.Action), m.Receiver, m.Target} }

func caseOf(c account.Case) Case {
	return Case{Side(c.Side), c.Beside, moveOf(c.Challenge), each(c.Answer, moveOf), Closure(c.Closure)}
}

func pairOf(p account.Pair) Pair {
	pair := Pair{p.Left, p.Right, each(p.Cases, caseOf), each(p.Unknown, caseOf), nil, p.Periods, p.Guards}
	if p.Lemma != nil {
		lemma := premiseOf(*p.Lemma)
		pair.Lemma = &lemma
	}
	return pair
}

func premiseOf(p account.Premise) Premise {
	return Premise{p.Case, p.Step, Method(p.Method), proofOf(p.Proof)}
}

func proofOf(p *account.Proof) *Proof {
	if p == nil {
		return nil
	}
	return &Proof{p.Fixed, p.Notes, Closure(p.Start), each(p.Relation, pairOf), p.ControlStates, each(p.Premises, premiseOf)}
}

func windowOf(w *window.Window) *Window {
	states := each(w.States, func(s window.State) WindowState { return WindowState(s) })
	return &Window{w.LTS, each(w.Actions, actionOf), states, w.Fixed, w.Private, w.Instance, w.Fresh, w.Truths, w.Path, w.ClassDepth}
}
