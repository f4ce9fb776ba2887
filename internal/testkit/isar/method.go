package isar

import (
	"iter"
	"slices"
)

// A goal is a proposition to prove from assumptions. It has no schematic variables.
type goal struct {
	assumptions []fact
	conclusion  *term
}

// A method yields each list of goals that it can leave, given the chained facts.
// Isabelle backtracks through these, so a failure is an empty sequence.
type method func(goals []goal, chained []fact) iter.Seq[[]goal]

// A tactic is a method on one goal.
type tactic func(g goal, chained []fact) iter.Seq[[]goal]

// An attempt is one run of the methods of a step.
type attempt struct {
	*scope
	names []string // of the basic methods
	steps int
	// reason says why the latest basic method failed. Most failures are harmless,
	// so it is worked out only on demand.
	reason func() *failure
}

// maxResolutions bounds backtracking, which a false goal can make exponential.
const maxResolutions = 100_000

func one(goals []goal) iter.Seq[[]goal] { return slices.Values([][]goal{goals}) }

func nothing(func([]goal) bool) {}

// andThen yields all that next makes of each result.
func andThen(results iter.Seq[[]goal], next func([]goal) iter.Seq[[]goal]) iter.Seq[[]goal] {
	return func(yield func([]goal) bool) {
		for goals := range results {
			for result := range next(goals) {
				if !yield(result) {
					return
				}
			}
		}
	}
}

// orElse yields the first sequence or, if that is empty, the second.
func orElse(first, second iter.Seq[[]goal]) iter.Seq[[]goal] {
	return func(yield func([]goal) bool) {
		succeeded := false
		for goals := range first {
			if succeeded = true; !yield(goals) {
				return
			}
		}
		if !succeeded {
			second(yield)
		}
	}
}

func onFirst(t tactic) method {
	return func(goals []goal, chained []fact) iter.Seq[[]goal] {
		if len(goals) == 0 {
			return nothing
		}
		return andThen(t(goals[0], chained), func(left []goal) iter.Seq[[]goal] { return one(slices.Concat(left, goals[1:])) })
	}
}

func onEach(goals []goal, t func(goal) iter.Seq[[]goal]) iter.Seq[[]goal] {
	if len(goals) == 0 {
		return one(nil)
	}
	return andThen(t(goals[0]), func(first []goal) iter.Seq[[]goal] {
		return andThen(onEach(goals[1:], t), func(rest []goal) iter.Seq[[]goal] { return one(slices.Concat(first, rest)) })
	})
}

func sequence(first, second method) method {
	return func(goals []goal, chained []fact) iter.Seq[[]goal] {
		return andThen(first(goals, chained), func(left []goal) iter.Seq[[]goal] { return second(left, chained) })
	}
}

func optional(m method) method {
	return func(goals []goal, chained []fact) iter.Seq[[]goal] { return orElse(m(goals, chained), one(goals)) }
}

func repeated(m method) method {
	return sequence(m, optional(func(goals []goal, chained []fact) iter.Seq[[]goal] { return repeated(m)(goals, chained) }))
}

// readMethods reads methods between commas.
func (a *attempt) readMethods(c *command) method {
	m := a.readMethod(c, true)
	for c.accept(",") {
		m = sequence(m, a.readMethod(c, true))
	}
	return m
}

// readMethod reads a name or a bracket, with + or ?. Only within a bracket may a
// name have arguments.
func (a *attempt) readMethod(c *command, withArguments bool) (m method) {
	switch {
	case c.accept("("):
		m = a.readMethods(c)
		c.expect(")")
	case withArguments && len(c.tokens) > 1 && !c.followedBy("+", "?"):
		return a.readBasic(c.next(), c)
	default:
		m = a.readBasic(c.next(), &command{keyword: c.keyword})
	}
	switch {
	case c.accept("+"):
		return repeated(m)
	case c.accept("?"):
		return optional(m)
	}
	return m
}

func (a *attempt) readBasic(name string, c *command) method {
	if name == "simp" && c.accept("only") && c.accept(":") {
		name = "simp only"
	}
	a.names = append(a.names, name)
	switch name {
	case "-":
		return insert
	case "use":
		facts := a.readFacts(c)
		c.expect("in")
		if c.atQuoted() {
			leave("a method in a cartouche")
		}
		m := a.readMethod(c, false)
		return func(goals []goal, _ []fact) iter.Seq[[]goal] { return m(goals, facts) }
	case "equivalence":
		var simplification []fact
		if c.accept("simplification") && c.accept(":") {
			simplification = a.readFacts(c)
		}
		return onFirst(a.equivalence(simplification))
	case "simp":
		return onFirst(a.simp)
	case "simp only":
		return onFirst(a.simplify(a.readFacts(c)))
	}
	makeTactic, known := map[string]func([]fact) tactic{"rule": a.rule, "intro": a.intro, "fact": a.fact}[name]
	if !known {
		leave("the method %s", name)
	}
	facts := a.readFacts(c)
	if len(facts) == 0 {
		leave("%s without facts", name)
	}
	return onFirst(makeTactic(facts))
}
