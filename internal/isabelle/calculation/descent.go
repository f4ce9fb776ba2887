package calculation

import (
	"slices"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// Upstream's equivalence cannot enter ν. A script does so by rules, one channel at
// a time: it brings the channel's ν to the top of both sides, passes below it, and
// pushes the ∇ that this leaves down to the names.

const (
	associativity     thy.Fact = "parallel_associativity"
	commutativity     thy.Fact = "parallel_commutativity"
	leftCommutativity thy.Fact = "parallel_left_commutativity"
	leftScope         thy.Fact = "parallel_left_scope_extension"
	rightScope        thy.Fact = "parallel_right_scope_extension"
)

// A move rewrites the top of one side of a goal.
type move struct {
	side int
	law  thy.Fact
	// pull stands in place of a law. It brings that binder of a run of ν to its
	// front, at the top or else in the left operand.
	pull   int
	inLeft bool
}

// apply returns what the move makes of t, or nil if its rule fails there.
func (m move) apply(t *term.Term) *term.Term {
	if m.law == "" && !m.inLeft {
		binders, body := run(t)
		if len(binders) < m.pull {
			return nil
		}
		return term.New(body, slices.Concat(binders[m.pull-1:m.pull], binders[:m.pull-1], binders[m.pull:])...)
	}
	left, right, ok := t.Halves()
	switch {
	case !ok:
	case m.inLeft:
		if left = (move{pull: m.pull}).apply(left); left != nil {
			return term.Par(left, right)
		}
	case m.law == commutativity:
		return term.Par(right, left)
	case m.law == associativity:
		if first, second, ok := left.Halves(); ok {
			return term.Par(first, second, right)
		}
	case m.law == leftCommutativity:
		if first, second, ok := right.Halves(); ok {
			return term.Par(first, left, second)
		}
	case m.law == leftScope && left.Op == term.Restriction:
		binder, body := left.Peel(1)
		return term.New(term.Par(body, right), binder...)
	case m.law == rightScope && right.Op == term.Restriction:
		binder, body := right.Peel(1)
		return term.New(term.Par(left, body), binder...)
	}
	return nil
}

// A goal holds the two sides of a bisimilarity.
type goal [2]*term.Term

// descend makes the moves and passes below the ν that both sides then start with.
func (g goal) descend(moves []move) (goal, bool) {
	for _, m := range moves {
		if g[m.side] = m.apply(g[m.side]); g[m.side] == nil {
			return g, false
		}
	}
	for i, t := range g {
		if t.Op != term.Restriction {
			return g, false
		}
		_, g[i] = t.Peel(1)
	}
	return g, true
}

// A descent is the moves before one passage below ν, with the goal that it leaves.
type descent struct {
	moves []move
	goal  goal
}

// pushes reports whether some rule pushes ∇ into a side.
func (d descent) pushes() bool {
	return slices.ContainsFunc(d.goal[:], func(t *term.Term) bool { return t.Op != term.Variable && !t.IsConditional() })
}

// newScript returns the descents that pass below some channels of both sides. It takes
// first the channel that has the fewest before it in its runs.
func newScript(g goal, private []*term.Name) (script []descent, ok bool) {
	for range private {
		var best *term.Name
		left, right := ranks(g[0]), ranks(g[1])
		channels, _ := law.Prenex(g[0])
		for _, c := range channels {
			if slices.Contains(private, c) && left[c] > 0 && right[c] > 0 && (best == nil || left[c]+right[c] < left[best]+right[best]) {
				best = c
			}
		}
		if best == nil {
			return nil, false
		}
		moves := append(hoist(g[0], 0, best), hoist(g[1], 1, best)...)
		g, _ = g.descend(moves)
		script = append(script, descent{moves, g})
	}
	return script, true
}

// ranks numbers, from 1, the binders of each run of ν that stands below only ∥.
func ranks(t *term.Term) map[*term.Name]int {
	rank := map[*term.Name]int{}
	for _, operand := range t.Operands() {
		binders, _ := run(operand)
		for i, b := range binders {
			rank[b] = i + 1
		}
	}
	return rank
}

// run splits off all the ν with which t starts.
func run(t *term.Term) (binders []*term.Name, body *term.Term) {
	for ; t.Op == term.Restriction; t = t.Parts[0] {
		binders = append(binders, t.Binders...)
	}
	return binders, t
}

// hoist returns the moves that bring the ν of a channel with a rank to the top of t.
func hoist(t *term.Term, side int, channel *term.Name) (moves []move) {
	holds := func(t *term.Term) bool { return ranks(t)[channel] > 0 }
	for t.Op != term.Restriction || t.Binders[0] != channel {
		m, rank := move{side: side}, ranks(t)[channel]
		switch left, right, _ := t.Halves(); {
		case t.Op == term.Restriction:
			m.pull = rank
		case holds(left) && left.Op == term.Parallel:
			m.law = associativity
		case holds(left) && rank > 1:
			m.pull, m.inLeft = rank, true
		case holds(left):
			m.law = leftScope
		case right.Op == term.Restriction && rank == 1:
			m.law = rightScope
		case right.Op == term.Parallel && holds(right.Parts[0]):
			m.law = leftCommutativity
		default:
			m.law = commutativity
		}
		t, moves = m.apply(t), append(moves, m)
	}
	return moves
}

// scopeRearrangement closes a rearrangement of scopes between unrolled terms.
func (w *writer) scopeRearrangement(s, t *term.Term, rolled bool) thy.Method {
	private, sBody := law.Prenex(s)
	_, tBody := law.Prenex(t)
	sBody, tBody = unfolded(sBody, derivedConstructs...), unfolded(tBody, derivedConstructs...)
	if !w.sortsAlike(sBody, tBody) {
		return thy.Sorry // equivalence does not enter receivers
	}
	_, facts := w.parallelLaws(sBody, tBody)
	closing := []*doc{text("(use")}
	for _, f := range facts {
		closing = append(closing, w.fact(f))
	}
	return w.scopeMethod(goal{s, t}, private, rolled, join(append(closing, text("in equivalence)")), gap))
}

// scopeMethod passes below some channels of both sides, and closes what is left.
func (w *writer) scopeMethod(g goal, private []*term.Name, rolled bool, closing *doc) thy.Method {
	script, _ := newScript(g, private)
	var rows []*doc
	var whole *doc
	for len(script) > 0 {
		d, times := script[0], 1
		for times < len(script) && script[times].pushes() == d.pushes() && slices.Equal(script[times].moves, d.moves) {
			times++
		}
		// A repetition goes on while it can, so it must come to an end by itself.
		if _, goesOn := script[times-1].goal.descend(d.moves); times > 1 && !goesOn {
			whole = cat(thy.MethodList(w.descent(d)...), text("+"))
			rows, script = append(rows, whole), script[times:]
		} else {
			rows, script = append(rows, thy.MethodSequence(w.descent(d))), script[1:]
		}
	}
	if whole == nil || len(rows) > 1 {
		whole = thy.Parenthesised(join(rows, thy.Comma, space))
	}
	var unfolding *doc
	if rolled {
		unfolding = w.unfolding(thy.Unrolling)
	}
	return thy.Inferred.By(unfolding, thy.Terminal(whole, closing))
}

func (w *writer) descent(d descent) (methods []*doc) {
	for _, m := range d.moves {
		var by *doc
		switch {
		case m.law != "":
			by = w.fact(m.law)
		case m.inLeft:
			by = thy.Attributed(text(thy.Rule(false, thy.LeftCongruence)), thy.Apply("OF", w.pull(m.pull)))
		default:
			by = w.pull(m.pull)
		}
		methods = append(methods, thy.Attributed(text("rule "+w.rewriting(m.side)), thy.Apply("OF", by)))
	}
	methods = append(methods, text("rule "+w.underNew(w.weak)))
	if d.pushes() {
		methods = append(methods, text("simp only: "+w.uncurrying()))
	}
	return methods
}
