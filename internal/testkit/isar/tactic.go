package isar

import (
	"iter"
	"slices"
)

// This file holds the basic methods.

func (g goal) assuming(facts []fact) goal {
	return goal{slices.Concat(g.assumptions, facts), g.conclusion}
}

// isAssumed reports whether the end of a proof closes the goal by itself.
func (g goal) isAssumed() bool {
	return slices.ContainsFunc(g.assumptions, func(f fact) bool { return len(f.premises) == 0 && f.conclusion.is(g.conclusion) })
}

// insert is the method -.
func insert(goals []goal, chained []fact) iter.Seq[[]goal] {
	return onEach(goals, func(g goal) iter.Seq[[]goal] { return one([]goal{g.assuming(chained)}) })
}

func (a *attempt) fail(name string, g goal) iter.Seq[[]goal] {
	return func(func([]goal) bool) {
		a.reason = func() *failure { return rejection("%s does not apply to %s", name, excerpt(g.conclusion)) }
	}
}

// resolve yields the premises of each rule whose conclusion fits the goal.
func (a *attempt) resolve(g goal, rules []fact) iter.Seq[[]goal] {
	return func(yield func([]goal) bool) {
		for _, r := range rules {
			if a.steps++; a.steps > maxResolutions {
				reject("backtracking does not end")
			}
			u := newUnifier()
			if !u.solve(r.conclusion, g.conclusion) {
				continue
			}
			var left []goal
			for _, p := range r.premises {
				requireAtomic(p)
				if p = u.substitute(p); p.open {
					leave("a schematic variable in a goal")
				}
				left = append(left, goal{g.assumptions, p})
			}
			if !yield(left) {
				return
			}
		}
	}
}

// this is the method of the proof ".": it applies each chained fact in turn.
func (a *attempt) this(goals []goal, chained []fact) iter.Seq[[]goal] {
	results := one(goals)
	for _, f := range chained {
		results = andThen(results, func(left []goal) iter.Seq[[]goal] { return onFirst(a.rule([]fact{f}))(left, nil) })
	}
	return results
}

// rule gives the chained facts to the first premises of a rule, and applies it.
func (a *attempt) rule(rules []fact) tactic {
	return func(g goal, chained []fact) iter.Seq[[]goal] {
		var fitting []fact
		for _, r := range rules {
			if r, fits := r.dischargeAll(chained); fits {
				fitting = append(fitting, r)
			}
		}
		return orElse(a.resolve(g, fitting), a.fail("rule", g))
	}
}

// intro applies rules to the goal and to all new goals, for as long as one fits.
func (a *attempt) intro(rules []fact) tactic {
	var exhaust func(g goal) iter.Seq[[]goal]
	exhaust = func(g goal) iter.Seq[[]goal] {
		return andThen(a.resolve(g, rules), func(left []goal) iter.Seq[[]goal] {
			return onEach(left, func(g goal) iter.Seq[[]goal] { return orElse(exhaust(g), one([]goal{g})) })
		})
	}
	return func(g goal, chained []fact) iter.Seq[[]goal] {
		return orElse(exhaust(g.assuming(chained)), a.fail("intro", g))
	}
}

// fact closes a goal that is an instance of a fact, with the goal's assumptions
// and the chained facts as exactly its premises.
func (a *attempt) fact(facts []fact) tactic {
	return func(g goal, chained []fact) iter.Seq[[]goal] {
		given := g.assuming(chained).assumptions
		var fitting []fact
		for _, f := range facts {
			if len(f.premises) != len(given) {
				continue
			}
			if f, fits := f.dischargeAll(given); fits && len(f.premises) == 0 {
				fitting = append(fitting, f)
			}
		}
		return orElse(a.resolve(g, fitting), a.fail("fact", g))
	}
}

// simplify is simp only. It must change the goal, and closes it if reflexivity of
// equality is all that is left.
func (a *attempt) simplify(with []fact) tactic {
	rules := equations(with)
	return func(g goal, chained []fact) iter.Seq[[]goal] {
		if len(g.assuming(chained).assumptions) > 0 {
			leave("simp only with assumptions")
		}
		s := newSimplifier(rules)
		s.skipsBranches = true
		switch t := s.rewrite(g.conclusion); {
		case isReflexivity(t):
			return one(nil)
		case t.is(g.conclusion):
			return a.fail("simp only", g)
		default:
			return one([]goal{{conclusion: t}})
		}
	}
}

// asSimp is the name under which a definition stands if it is declared [simp].
func asSimp(name string) string { return name + " [simp]" }

// simpRules are the few default rules that say what ∇, ⋆ and □ mean.
var simpRules = []string{
	"comp_apply", "stream.sel",
	asSimp("constant_family_def"), asSimp("family_curry_def"), asSimp("family_uncurry_def"), asSimp("create_channel_def"),
}

// simp has only some of Isabelle's rules, so it can close a goal but not fail.
func (a *attempt) simp(g goal, chained []fact) iter.Seq[[]goal] {
	var rules []fact
	for _, name := range simpRules {
		rules = append(rules, a.lookUp(name)...)
	}
	s := newSimplifier(equations(rules))
	s.skipsBranches = true
	simplified := goal{conclusion: s.rewrite(g.conclusion)}
	for _, f := range g.assuming(chained).assumptions {
		simplified.assumptions = append(simplified.assumptions, f.change(s.rewrite))
	}
	if !simplified.isAssumed() && !isReflexivity(simplified.conclusion) {
		leave("simp with all its rules")
	}
	return one(nil)
}

func isReflexivity(t *term) bool { return t.isBinary(equal) && t.fun.arg.is(t.arg) }

func (a *attempt) equivalence(simplification []fact) tactic {
	return func(g goal, chained []fact) iter.Seq[[]goal] {
		if why := equivalence(g.conclusion, g.assuming(chained).assumptions, simplification); why != nil {
			a.reason = func() *failure { return why }
			return nothing
		}
		return one(nil)
	}
}
