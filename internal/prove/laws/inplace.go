package laws

import (
	"maps"
	"math"
	"slices"

	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// inPlace finds laws that turn one side into the other as they are written: the two
// have the same ∥ and ν down to instances of laws, and to parts that are equal.
func (p *Prover) inPlace(left, right *term.Term, weak bool) *law.Calculation {
	step := law.Step{Phase: rewriting}
	// descend returns s with the instances replaced, which is t up to bound names.
	var descend func(s, t *term.Term) *term.Term
	descend = func(s, t *term.Term) *term.Term {
		if p.keys.Literal(s) == p.keys.Literal(t) {
			step.Rest = append(step.Rest, s)
			return s
		}
		if u, ok := p.instanceOf(s, t, weak); ok {
			step.Uses = append(step.Uses, u)
			return t
		}
		switch {
		case s.Op == term.Parallel && t.Op == term.Parallel:
			s1, s2, _ := s.Halves()
			t1, t2, _ := t.Halves()
			if first := descend(s1, t1); first != nil {
				if second := descend(s2, t2); second != nil {
					return term.Par(first, second)
				}
			}
		case s.Op == term.Restriction && t.Op == term.Restriction:
			a, sBody := s.Peel(1)
			b, tBody := t.Peel(1)
			step.Private = append(step.Private, a...)
			if body := descend(sBody, renaming{b[0]: a[0]}.term(tBody)); body != nil {
				return term.New(body, a...)
			}
		}
		return nil
	}
	reached := descend(left, right)
	if reached == nil || step.Uses == nil {
		return nil
	}
	return &law.Calculation{Weak: weak, Left: left, Right: reached, Steps: []law.Step{step}, InPlace: true}
}

// instanceOf finds a law of which the claim is an instance as it is written.
func (p *Prover) instanceOf(left, right *term.Term, weak bool) (law.Use, bool) {
	for _, l := range slices.Concat(law.Table, p.earlier) {
		if !p.mayCite(l, weak) || l.Standing == law.Own || l.Standing == law.Earlier && l.IsFixed() {
			continue
		}
		if u, ok := p.instance(l, left, right); ok {
			return u, true
		}
		if u, ok := p.instance(l, right, left); ok {
			return u.Reverse(), true
		}
	}
	return law.Use{}, false
}

// instance returns the use of l that leads from one term to the other.
func (p *Prover) instance(l *law.Law, from, to *term.Term) (law.Use, bool) {
	both, pattern := term.Par(from, to), term.Par(l.Left, l.Right)
	switch {
	case l.Left.Op != from.Op && (l.Left.Op != term.Variable || !p.thorough):
		return law.Use{}, false
	case l.IsFixed():
		return law.Use{Law: l, From: from, To: to}, p.keys.Literal(pattern) == p.keys.Literal(both)
	}
	if with, ok := term.Match(pattern, both); ok {
		_, err := l.At(with)
		return law.Use{Law: l, With: with, From: from, To: to}, err == nil
	}
	// The terms have written out each ∏ of the law, whose other parts then tell the list.
	anything := map[*term.Name]bool{}
	skeleton := withoutProducts(pattern, anything)
	if !p.thorough || len(anything) == 0 {
		return law.Use{}, false
	}
	with, ok := term.Match(skeleton, both)
	if !ok {
		return law.Use{}, false
	}
	maps.DeleteFunc(with.Processes, func(n *term.Name, _ term.Abstraction) bool { return anything[n] })
	u, err := l.At(with)
	if err != nil {
		return u, false
	}
	private, _ := law.Prenex(both)
	unrolled, _ := term.Expand(term.Par(u.From, u.To), math.MaxInt)
	return u, private == nil && p.keys.Literal(unrolled) == p.keys.Literal(both)
}

// withoutProducts puts a new process variable in place of each ∏ that stands below only ∥.
func withoutProducts(t *term.Term, variables map[*term.Name]bool) *term.Term {
	if t.Op == term.General {
		v := &term.Name{}
		variables[v] = true
		return term.On(term.Variable, v)
	}
	if t.Op != term.Parallel {
		return t
	}
	return term.Par(mapped(t.Parts, func(part *term.Term) *term.Term { return withoutProducts(part, variables) })...)
}
