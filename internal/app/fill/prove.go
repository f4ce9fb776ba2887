package fill

import (
	"errors"
	"fmt"
	"slices"

	"thornx/internal/isabelle/calculation"
	"thornx/internal/isabelle/thy"
	"thornx/internal/lang/theory"
	"thornx/internal/prove/laws"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// prove tries the facts that the author names, then all, and then all that can go below ν.
func (f *filler) prove(g *theory.Gap) (*proof, error) {
	s := f.newSite(g)
	gap, err := s.newGap()
	if err != nil {
		return nil, err
	}
	named := func(l *law.Law) bool {
		return slices.ContainsFunc(g.Named, func(r theory.Reference) bool { return r.Name == l.Name })
	}
	choices := []func(*law.Law) bool{func(*law.Law) bool { return true }}
	if g.Chains {
		choices = slices.Insert(choices, 0, func(l *law.Law) bool { return l == gap.Result || named(l) })
	}
	if gap.Result != nil || slices.ContainsFunc(gap.Laws, func(l *law.Law) bool { return l.Fixed != nil }) {
		choices = append(choices, func(l *law.Law) bool { return l.Fixed == nil })
	}
	var reason error
	for _, chosen := range choices {
		p, err := s.proveBy(gap, chosen)
		if err == nil {
			return p, nil
		}
		if reason == nil || errors.Is(reason, laws.ErrNotFound) {
			reason = err
		}
	}
	if errors.Is(reason, laws.ErrNotFound) {
		reason = s.missingLaw(gap)
	}
	if goal := g.Goals[0]; errors.Is(reason, calculation.ErrNoMethod) && goal.Untyped != "" {
		reason = openType(goal)
	}
	return nil, reason
}

// proveBy writes a calculation by the chosen laws, and drops those that turn out to be false.
func (s *site) proveBy(gap calculation.Gap, chosen func(*law.Law) bool) (*proof, error) {
	gap.Avoids = func(l *law.Law) bool { return !chosen(l) || s.avoids(l) }
	if gap.Result != nil && (!chosen(gap.Result) || s.isFalse(gap.Result)) {
		gap.Result = nil
	}
	gap.Laws = slices.DeleteFunc(slices.Clone(gap.Laws), func(l *law.Law) bool { return !chosen(l) })
	for {
		p, err := s.withGeneral(func(t *thy.Theory) (*calculation.Filling, error) {
			gap.Theory = t
			return s.calculator.Fill(gap)
		})
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(p.Cited, s.isFalse); i >= 0 {
			gap.Laws = slices.DeleteFunc(gap.Laws, func(l *law.Law) bool { return l == p.Cited[i] })
			continue
		}
		for _, goal := range s.gap.Goals {
			if goal.Untyped != "" && (p.Typed || p.Quotes && goal.UntypedBinder || slices.ContainsFunc(p.Cited, s.needsTypes)) {
				return nil, openType(goal)
			}
		}
		for _, l := range p.Cited {
			if !slices.Contains(p.names, l.Name) {
				p.names = append(p.names, l.Name)
			}
		}
		return p, nil
	}
}

func openType(goal *theory.Statement) error {
	return fmt.Errorf("the proof depends on the type of %s, which Isabelle leaves open; declare it", goal.Untyped)
}

// needsTypes reports whether a law may hold only of chan and val. Upstream's operators are
// overloaded, and its switches and shortcuts leave the type of values open.
func (s *site) needsTypes(l *law.Law) bool {
	if statement := s.statements[l]; statement != nil && (l.IsFixed() || statement.Untyped != "") {
		return false
	}
	if l.Standing != law.Stated && l.Weak && l.Standing != law.Own {
		return false
	}
	return isOverloaded(l.Left) || isOverloaded(l.Right)
}

// isOverloaded reports whether t has an operator that does not settle the types of its names.
func isOverloaded(t *term.Term) bool {
	return slices.Contains([]term.Op{term.Send, term.Receive, term.Repeat, term.Restriction}, t.Op) || slices.ContainsFunc(t.Parts, isOverloaded)
}

// isFalse reports whether a fact is refuted. One that stands under assumptions is taken at its word.
func (s *site) isFalse(l *law.Law) bool {
	statement := s.statements[l]
	return statement != nil && !statement.Assumes && s.check(statement.Claim).Verdict == verify.Refuted
}

// missingLaw says why no calculation was found, and names a law that would give one.
func (s *site) missingLaw(gap calculation.Gap) error {
	goal := gap.Goals[0]
	c, err := laws.New(s.budget).Prove(goal.Left, goal.Right, goal.Weak)
	if err != nil {
		return err
	}
	for _, l := range laws.Cited(c) {
		switch {
		case !s.avoids(l):
		case l.Standing == law.Own:
			return fmt.Errorf("it needs %s, a law that upstream lacks and that thornx export states", l.Name)
		case l.Name == s.gap.Lemma:
			return errors.New("it is a basic law, and does not follow by calculation from earlier ones")
		default:
			return fmt.Errorf("it needs %s, which does not stand before this place", l.Name)
		}
	}
	return laws.ErrNotFound
}

// newGap gathers what a calculation has to know.
func (s *site) newGap() (calculation.Gap, error) {
	g := s.gap
	gap := calculation.Gap{Chains: g.Chains, Lacks: s.lacks, Citations: map[*law.Law]calculation.Citation{}}
	if !s.draft.Calculus {
		return gap, errors.New("the theory does not import Thorn_Calculus-Core_Bisimilarities, on which calculations rest")
	}
	for _, statement := range g.Goals {
		goal, err := s.newGoal(statement)
		if err != nil {
			return gap, err
		}
		gap.Goals, gap.Equations = append(gap.Goals, goal), append(gap.Equations, s.equations(statement)...)
	}
	for _, unfolding := range g.Unfolded {
		var equations []thy.Fact
		for _, r := range unfolding {
			if r.Changed || !s.isDefinition(r.Name) {
				return gap, fmt.Errorf("the goal that unfolding %s leaves is not known", r.Name)
			}
			equations = append(equations, s.equation(r.Name))
		}
		gap.Unfolded = append(gap.Unfolded, equations)
	}
	if g.Result != nil {
		if gap.Result = s.newLaw("the chained fact", g.Result); gap.Result != nil {
			gap.Equations = append(gap.Equations, s.equations(g.Result)...)
		}
	}
	gap.Alone = !slices.ContainsFunc(g.Named, func(r theory.Reference) bool { return r != theory.Reference{Name: "this"} })
	if len(g.Named) == 1 && !g.Named[0].Changed && !g.Follows {
		gap.Named = []thy.Fact{thy.Fact(theory.ASCII(g.Named[0].Name))}
	}
	for _, fact := range slices.Backward(s.facts) {
		// The table knows the laws of the libraries better, and the general lemmas add nothing.
		if fact.Library && law.Named(fact.Name) != nil || calculation.IsGeneral(fact.Name) {
			continue
		}
		if statement := s.draft.Statement(g, fact); statement != nil {
			if l := s.newLaw(fact.Name, statement); l != nil {
				gap.Laws = append(gap.Laws, l)
				gap.Citations[l] = calculation.Citation{Reference: theory.ASCII(fact.Reference), Equations: s.equations(statement)}
			}
		}
	}
	return gap, nil
}

func (s *site) newGoal(statement *theory.Statement) (calculation.Goal, error) {
	relation := statement.Claim.Relations[0]
	if relation != model.Strong && relation != model.Weak {
		return calculation.Goal{}, errors.New("a calculation proves neither a negation nor a refinement")
	}
	if statement.Inexact != "" {
		return calculation.Goal{}, errors.New(statement.Inexact)
	}
	left, right, ok := s.sides(statement)
	if !ok {
		return calculation.Goal{}, laws.ErrTooLarge
	}
	goal := calculation.Goal{Left: left, Right: right, Weak: relation.IsWeak(), Premises: statement.Premises}
	goal.Variables = func(n *term.Name) thy.Variable { return variable(statement.Names[n.Text]) }
	for _, n := range term.Free(left, right) {
		if name := statement.Names[n.Text]; name.Quantified {
			goal.Quantified = append(goal.Quantified, n)
		} else {
			s.fixed[name.Ident] = n
		}
	}
	for _, a := range statement.Abbreviations {
		goal.Abbreviations = append(goal.Abbreviations, calculation.Abbreviation{Definition: s.resolver.Definition(a.Process), Variable: variable(a.Name)})
	}
	return goal, nil
}

func (f *filler) sides(s *theory.Statement) (left, right *term.Term, ok bool) {
	left, leftFits := term.Expand(f.resolver.Term(s.Claim.Terms[0]), laws.MaxSize)
	right, rightFits := term.Expand(f.resolver.Term(s.Claim.Terms[1]), laws.MaxSize)
	return left, right, leftFits && rightFits
}

func variable(n theory.Name) thy.Variable {
	v := thy.Variable{Ident: theory.ASCII(n.Ident), Type: thy.Type(n.Type)}
	for _, p := range n.Params {
		v.Params = append(v.Params, thy.Type(p))
	}
	return v
}
