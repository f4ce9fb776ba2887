package theory

import (
	"slices"

	"thornx/model"
)

// A reading is statements as a claim, before both are known to say the same.
type reading struct {
	*translator
	claim *model.Claim
	// groups gives, for each name, the sets of pairwise distinct names that hold it.
	groups map[*name][]int
	count  int
	// found is set once a bisimilarity is reached, perhaps through an abbreviation.
	found bool
	// lenient reads a statement that has assumptions as if it had none, and then sets assumes.
	lenient, assumes bool
	// quantified holds the variables of ⋀, and premises says that there is a ⟹.
	quantified []*variable
	premises   bool
	// uniform says that the relation is over uniform inputs.
	uniform bool
}

// read translates one statement, or several that are linked.
func (b *builder) read(statements ...*statement) (*reading, *obstacle) {
	return b.readAs(false, statements)
}

func (b *builder) readAs(lenient bool, statements []*statement) (*reading, *obstacle) {
	var r *reading
	_, met := b.translate(statements[0].pos, func(t *translator) {
		r = &reading{translator: t, claim: &model.Claim{}, groups: map[*name][]int{}, lenient: lenient}
		for i, s := range statements {
			if s.obstacle != nil {
				panic(s.obstacle)
			}
			step := r.proposition(closure{term: s.term}, s.assumed)
			if i == 0 {
				r.claim.Terms = []model.Term{step.Left}
			}
			r.claim.Terms, r.claim.Relations = append(r.claim.Terms, step.Right), append(r.claim.Relations, step.Relation)
		}
	})
	return r, met
}

// proposition reads [⋀x.] [premises ⟹] [¬] p ∼ q.
func (r *reading) proposition(c closure, assumed *assumption) model.Step {
	var premises []closure
	negated := false
	for c = r.reduce(c); !isRelation(c.text) || !c.is(c.text, 2); c = r.reduce(c) {
		switch last := len(c.args) - 1; {
		case c.is("Not", 1):
			c, negated = c.args[0], !negated
		case c.is("All", 1) && !negated:
			if c.disguised {
				r.own.depart("∀")
			}
			c = r.generalise(r.reduce(c.args[0]))
		case c.is("implies", max(len(c.args), 2)) && !negated:
			if c.disguised {
				r.own.depart("⟶")
			}
			c, premises = c.args[last], append(premises, c.args[:last]...)
		case c.is("conj", len(c.args)):
			fail(c.pos, `a conjunction is not read; state its parts separately, with "and"`)
		case c.is("eq", 2):
			fail(c.pos, "this is an equation, not a bisimilarity")
		default:
			fail(c.pos, "this is not of the form p ∼⇩s q or p ≈⇩s q, nor the negation of that")
		}
	}
	if c.disguised {
		r.own.depart("≍")
	}
	if r.uniform = c.uniform; r.uniform {
		r.own.depart("a relation of the system with uniform inputs")
	}
	r.found, r.premises = true, premises != nil
	// An assumption is the better reason, so plain cases are found before the sides are read.
	for a := assumed; a != nil && !r.lenient; a = a.earlier {
		if r.spend(1, r.place); a.term == nil || a.term.operands("All") != nil {
			failAssumption(a.pos, a.what)
		}
	}
	step := model.Step{Left: r.process(c.args[0]), Relation: relations[c.text][negated], Right: r.process(c.args[1])}
	for a := assumed; a != nil; a = a.earlier {
		r.assume(closure{term: a.term}, a.pos, a.what)
	}
	for _, premise := range premises {
		r.assume(premise, premise.pos, "a premise")
	}
	return step
}

// relations gives the relation of each built-in constant, negated or not.
var relations = map[string]map[bool]model.Relation{
	"strong":  {false: model.Strong, true: model.NotStrong},
	"weak":    {false: model.Weak, true: model.NotWeak},
	"refines": {false: model.Refines, true: model.NotRefines},
}

func isRelation(constant string) bool { return relations[constant] != nil }

// generalise applies the body of a quantifier to new free variables.
func (r *reading) generalise(f closure) closure {
	args := make([]closure, len(f.params))
	for i, v := range f.params {
		args[i].term = (&variable{name: v.name, pos: v.pos, typ: v.typ}).at(model.Pos{})
		r.quantified = append(r.quantified, args[i].variable)
	}
	return f.applied(args...)
}

// assume accepts the one kind of assumption that every claim makes anyway: that
// different free names are distinct.
func (r *reading) assume(c closure, pos model.Pos, what string) {
	r.assuming = true
	defer func() { r.assuming = false }()
	defer func(d distance) { r.own = d }(r.own)
	r.assumes = c.term == nil || attempt(func() { r.distinctness(c) }) != nil || r.assumes
	if r.assumes && !r.lenient {
		failAssumption(pos, what)
	}
}

func failAssumption(pos model.Pos, what string) {
	fail(pos, "it depends on %s, and a claim has no assumptions", what)
}

func (r *reading) distinctness(c closure) {
	defer r.nest(c.pos)()
	var members []closure
	switch c = r.reduce(c); {
	case c.is("conj", len(c.args)):
		for _, part := range c.args {
			r.distinctness(part)
		}
		return
	case c.is("distinct", 1):
		members = r.items(c.args[0])
	case c.is("not_equal", 2):
		members = c.args
	case c.is("Not", 1) && r.reduce(c.args[0]).is("eq", 2):
		members = r.reduce(c.args[0]).args
	default:
		mismatch(c, "distinctness")
	}
	r.count++
	for _, member := range members {
		n, _ := r.name(member, expectation{shape: single})
		groups := r.groups[n]
		if len(groups) > 0 && groups[len(groups)-1] == r.count {
			fail(member.pos, "the assumption is false")
		}
		r.groups[n] = append(groups, r.count)
	}
}

// checkDistinct fails if the statement is also about free names that are equal,
// which the claim is not, and if that can matter.
//
// Identifying names that no condition can tell apart keeps processes bisimilar:
// each move of the result comes from a move of the original, or from an output
// and an input in a row. A condition sees the names that it compares and, if it
// tests an input, all that are sent. A negation is kept by no identification.
func (r *reading) checkDistinct(m *model.Model) {
	negated := r.isNegated()
	var channels, values []*name
	for _, n := range r.free {
		if n.shape == list || n.shape == process || n.shape == predicate || !negated && n.uses&compared == 0 && (r.tests&testsInput == 0 || n.uses&sent == 0) {
			continue
		}
		if n.typ.base != valBase {
			channels = append(channels, n)
		}
		if n.typ.base != chanBase {
			values = append(values, n)
		}
	}
	r.checkAmong(channels)
	r.checkAmong(values)
	if len(values) > 0 && len(channels)+len(values) > 1 {
		r.checkValues(m, channels, values)
	}
}

// checkValues fails if a value is decoded or can meet an encoded channel, since
// it may then stand for any channel. That shows in its sort, once the model
// knows the channels to be channels.
func (r *reading) checkValues(m *model.Model, channels, values []*name) {
	terms := slices.Clone(r.claim.Terms)
	for _, n := range channels {
		if n.typ.base == chanBase {
			terms = append(terms, &model.Loser{Channel: model.N(n.text)})
		}
	}
	sorts, err := m.Sorts(terms...)
	for _, n := range values {
		if err != nil || n.typ.base == valBase && sorts.Of[n.text].Level != 0 {
			fail(model.Pos{}, "Isabelle lets the value %s encode any channel, and that can make a difference here", brief(n.text))
		}
	}
}

func (r *reading) isNegated() bool {
	return slices.ContainsFunc(r.claim.Relations, model.Relation.IsNegated)
}

func (r *reading) checkAmong(names []*name) {
	sizes := map[int]int{}
	for _, n := range names {
		for _, group := range r.groups[n] {
			if sizes[group]++; sizes[group] == len(names) {
				return
			}
		}
	}
	for i, n := range names {
		for _, earlier := range names[:i] {
			r.checkPair(earlier, n)
		}
	}
}

func (r *reading) checkPair(a, b *name) {
	r.spend(1, r.place)
	// encode is injective on each type.
	if a.origin == literal && b.origin == literal && a.typ.name == b.typ.name {
		return
	}
	for _, group := range r.groups[a] {
		if _, shared := slices.BinarySearch(r.groups[b], group); shared {
			return
		}
	}
	why := "a condition could tell"
	if r.isNegated() {
		why = "that can make a negation false"
	}
	fail(model.Pos{}, `Isabelle lets %s and %s be equal, and %s; add assumes "%[1]s ≠ %[2]s"`, brief(a.text), brief(b.text), why)
}
