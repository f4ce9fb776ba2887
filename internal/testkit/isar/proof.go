package isar

import (
	"cmp"
	"slices"
)

// A replay walks through the commands of a theory.
type replay struct {
	commands      []*command
	steps         []Step
	theory, lemma string
	// statementsOnly passes over the methods, for a library.
	statementsOnly bool
	abandoned      bool // the lemma ends in oops
}

func (r *replay) next() *command {
	if len(r.commands) == 0 {
		return &command{}
	}
	c := r.commands[0]
	r.commands = r.commands[1:]
	return c
}

func (r *replay) note(c *command, inCases bool, f *failure) {
	if f != nil {
		r.steps = append(r.steps, Step{Lemma: r.lemma, Line: c.line, InCases: inCases, Outcome: f.outcome, Reason: f.reason})
	}
}

// prove reads the proof of a statement.
func (r *replay) prove(o obligation) {
	for {
		c := r.next()
		switch o.script = append(o.script, c); c.keyword {
		case "using", "unfolding":
		case "apply", "subgoal":
			if o.trouble = (&failure{Outside, "a script with apply"}); c.keyword == "subgoal" {
				r.prove(obligation{scope: o.scope, trouble: o.trouble, inCases: true})
			}
		case "proof":
			r.block(&o, c)
			return
		default:
			r.conclude(o, c)
			return
		}
	}
}

func (r *replay) conclude(o obligation, c *command) {
	if r.abandoned = c.keyword == "oops"; r.statementsOnly {
		return
	}
	step := Step{Lemma: r.lemma, Line: c.line, InCases: o.inCases, OpenTypes: slices.ContainsFunc(o.conclusions, hasOpenTypes)}
	step.retry = func(change func(*obligation)) Outcome {
		changed := o
		change(&changed)
		if _, f := changed.run(); f != nil {
			return f.outcome
		}
		return Closed
	}
	var f *failure
	step.Methods, f = o.run()
	switch isGap := c.keyword == "sorry" || r.abandoned; {
	case isGap && (f == nil || f.outcome == Outside):
		step.Outcome = Gap
	case f != nil && o.inCases && step.OpenTypes:
		step.Outcome, step.Reason = Outside, "a variable of a case, whose type is not known"
	case f != nil:
		step.Outcome, step.Reason = f.outcome, f.reason
	}
	r.steps = append(r.steps, step)
}

// A block is the text between proof and qed.
type block struct {
	*scope
	// pending holds the goals still to show, unless inCases.
	pending     []goal
	inCases     bool
	this        *factList
	chained     factList
	calculation *factList
	// fixed holds the variables of fix.
	fixed []string
}

var unknownFacts = &factList{trouble: &failure{Outside, "facts of a case or an assumption"}}

func (r *replay) block(o *obligation, opening *command) {
	b := &block{scope: o.inner(), this: unknownFacts, inCases: true}
	if opening.accept("-") && !r.statementsOnly {
		f := try(func() {
			goals, chained := o.withoutUnknownFacts().prepare()
			for _, g := range goals {
				b.pending = append(b.pending, g.assuming(chained))
			}
		})
		r.note(opening, o.inCases, f)
		b.inCases = f != nil
	} else if o.trouble != nil && o.trouble.outcome == Rejected {
		r.note(opening, o.inCases, o.trouble)
	}
	for !r.abandoned {
		c := r.next()
		inCases := b.inCases || o.inCases
		switch c.keyword {
		case "qed", "":
			if !b.inCases && len(b.pending) > 0 && len(c.tokens) == 0 || c.keyword == "" {
				r.note(c, inCases, rejection("the proof ends before its goal is shown"))
			}
			return
		case "hence", "thus":
			b.chained, c.keyword = *b.this, map[string]string{"hence": "have", "thus": "show"}[c.keyword]
			r.claim(b, c, inCases)
		case "have", "show", "obtain":
			r.claim(b, c, inCases)
		case "next":
			b.scope, b.calculation, b.fixed = o.inner(), nil, nil
		default:
			r.note(c, inCases, try(func() { b.do(c) }))
		}
	}
}

// claim handles a statement within a block, and its proof.
func (r *replay) claim(b *block, c *command, inCases bool) {
	if c.keyword == "obtain" {
		b.forget(c)
		c.tokens = []token{{text: "obtains"}}
	}
	s := b.inner()
	st := s.readStatement(c)
	if c.keyword == "show" && !b.inCases && st.trouble == nil {
		for _, t := range st.conclusions {
			i := slices.IndexFunc(b.pending, func(g goal) bool { return b.fits(t, g) })
			if i < 0 {
				st.trouble = rejection("show fits no goal")
				break
			}
			b.pending = slices.Delete(b.pending, i, i+1)
		}
	} else if c.keyword == "show" {
		b.pending = nil
	}
	r.prove(obligation{scope: s, conclusions: st.conclusions, chained: b.chained, trouble: st.trouble, inCases: inCases})
	b.chained, b.bindings["…"] = factList{}, nil
	for name, t := range s.bindings {
		if name != "?thesis" && name != "…" {
			b.bindings[name] = t
		}
	}
	if n := len(st.conclusions); n > 0 && st.conclusions[n-1].kind == application {
		b.bindings["…"] = st.conclusions[n-1].arg
	}
	b.this = st.export(b.scope, "", func(name string) bool { return slices.Contains(st.local, name) })
	b.facts["this"] = b.this
}

// forget makes the names in a command new variables and unknown facts.
func (b *block) forget(c *command) {
	for _, t := range c.tokens {
		if t.text == "where" {
			break
		}
		if !t.quoted && word.MatchString(t.text) {
			b.variables[t.text], b.facts[t.text] = nil, unknownFacts
		}
	}
}

// do carries out a command that needs no proof.
func (b *block) do(c *command) {
	switch c.keyword {
	case "then":
		b.chained = *b.this
	case "from", "with":
		b.chained = factList{}
		b.chained.trouble = try(func() { b.chained.facts = b.readFactGroups(c) })
		if c.keyword == "with" {
			b.chained = join(&b.chained, b.this)
		}
	case "moreover", "ultimately":
		all := join(cmp.Or(b.calculation, &factList{}), b.this)
		if b.calculation = &all; c.keyword == "ultimately" {
			b.chained, b.calculation = all, nil
		}
	case "also", "finally":
		b.calculate(c.keyword == "finally")
	default:
		if !b.inCases && b.extend(c.copy()) {
			return
		}
		b.forget(c)
		b.this, b.facts["this"] = unknownFacts, unknownFacts
		b.inCases = b.inCases || c.keyword != "let" && c.keyword != "note"
		if c.keyword == "let" {
			b.bindings[c.next()] = nil
		}
	}
}

// extend carries out let, fix and assume where the goals are known, and reports whether it could.
func (b *block) extend(c *command) (done bool) {
	f := try(func() {
		switch c.keyword {
		case "let":
			pattern := c.next()
			c.expect("=")
			in := b.inference()
			b.bind(pattern, in.build(in.read(c.next(), in.unknown())))
			done = len(c.tokens) == 0
		case "fix":
			b.fixed = append(b.fixed, b.fix(c)...)
			done = true
		case "assume":
			done = b.assume(c)
		}
	})
	return done && f == nil
}

// assume accepts only what is a premise of the first goal.
func (b *block) assume(c *command) bool {
	st := b.inner().readStatement(c)
	for _, t := range st.conclusions {
		if len(b.pending) == 0 || !(goal{b.pending[0].assumptions, t}).isAssumed() {
			return false
		}
	}
	b.this = st.export(b.scope, "", func(string) bool { return false })
	b.facts["this"] = b.this
	return st.trouble == nil
}

// fits reports whether showing t, for all values of the fixed variables, proves a goal.
func (b *block) fits(t *term, g goal) bool {
	return g.conclusion.is(t) || b.fixed != nil &&
		matches(generalize(t, func(name string) bool { return slices.Contains(b.fixed, name) }), g.conclusion)
}

func join(first, second *factList) factList {
	return factList{slices.Concat(first.facts, second.facts), cmp.Or(first.trouble, second.trouble)}
}
