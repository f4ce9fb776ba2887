package calculation

import (
	"errors"
	"slices"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/laws"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// A Gap is a sorry in a theory that exists. What precedes it stays, so its proof has
// to start from the facts and the unfolding that the author has given.
type Gap struct {
	Theory *thy.Theory
	Goals  []Goal
	// Equations turn the goals as they are written into the expanded terms.
	Equations []thy.Fact
	// Unfolded has the equations of each of the author's unfoldings. All are definitions.
	Unfolded [][]thy.Fact
	// Chains says that the proof is given facts. Named lists them, if it has them all by plain names.
	Chains bool
	Named  []thy.Fact
	// Result, unless nil, is a chained fact that has no name, with its Equations among the gap's.
	// Alone says that there is no other.
	Result *law.Law
	Alone  bool

	// Laws are what a calculation may cite beside the table, with their Citations.
	Laws      []*law.Law
	Citations map[*law.Law]Citation
	// Lacks tells the facts of the libraries that may not be cited, and Avoids more laws of the table.
	Lacks  func(thy.Fact) bool
	Avoids func(*law.Law) bool
}

// A Goal is one bisimilarity between expanded terms.
type Goal struct {
	Left, Right *term.Term
	Weak        bool
	Variables   func(*term.Name) thy.Variable
	// Quantified lists the names that ⋀ binds, and Premises says that there is a ⟹.
	Quantified    []*term.Name
	Premises      bool
	Abbreviations []Abbreviation
}

// An Abbreviation is one that a proof may use.
type Abbreviation struct {
	*term.Definition
	thy.Variable
}

// A Filling is the proof for a gap.
type Filling struct {
	thy.Page
	// Cited lists the laws that it applies.
	Cited []*law.Law
	// Quotes says that it states terms, with types on their binders. Typed says that it
	// passes below ν or states a lemma, and so holds only of chan and val.
	Quotes, Typed bool
}

// ErrNoMethod says that a calculation has a step that no known method closes.
var ErrNoMethod = errors.New("no known method reaches below a receiver, or takes a condition, a list variable or a sent channel below ν")

// forGap returns a calculator that shares no general lemma with earlier proofs.
func (c *Calculator) forGap(lacks func(thy.Fact) bool) *Calculator {
	return &Calculator{prover: c.prover, claims: map[*law.Law]Citation{}, support: map[string]*support{standing: {}}, lacks: lacks}
}

// Fill returns a proof that can stand in place of the sorry. Its helpers are general lemmas.
func (c *Calculator) Fill(g Gap) (*Filling, error) {
	c = c.forGap(g.Lacks)
	for l, citation := range g.Citations {
		c.claims[l] = citation
	}
	if g.Result != nil {
		g.Laws = append(slices.Clip(g.Laws), g.Result)
	}
	c.prover = c.prover.Citing(g.Laws)
	c.prover.Lacks = g.Avoids
	f := &filler{Calculator: c, Gap: g, Filling: &Filling{Quotes: true}}
	for _, op := range derivedConstructs {
		if slices.Contains(slices.Concat(g.Unfolded...), thy.ConstructNames[op]+"_def") {
			f.constructs = append(f.constructs, op)
		}
	}
	if err := f.write(); err != nil {
		return nil, err
	}
	if c.obstacle == nil && f.Tally()[thy.Unknown] > 0 {
		return nil, ErrNoMethod
	}
	f.Typed = f.Typed || f.Tally()[thy.Inferred] > 0
	return f.Filling, c.obstacle
}

// A filler writes the proof for one gap.
type filler struct {
	*Calculator
	Gap
	*Filling
	// constructs are those that the author has unfolded.
	constructs []term.Op
}

// A solution is a goal as it stands after all unfolding, with its calculation laid out.
type solution struct {
	*writer
	Goal
	// chain leads from ?p to ?q.
	chain chain
	// given says that it cites the chained result.
	given bool
}

func (f *filler) solve(g Goal) (*solution, error) {
	g.Left, g.Right = f.standing(g.Left), f.standing(g.Right)
	found, err := f.prover.Prove(g.Left, g.Right, g.Weak)
	if err != nil {
		return nil, err
	}
	f.abbreviations, f.groups = nil, nil
	for _, a := range slices.Backward(g.Abbreviations) {
		f.abbreviate(f.Theory, a.Definition, a.Variable)
	}
	f.abbreviated(term.Par(found.Left, found.Right), func(t *term.Term) { f.groups = append(f.groups, t) })
	cited := laws.Cited(found)
	s := &solution{Goal: g, given: slices.Contains(cited, f.Result)}
	s.writer = f.newWriter(f.Theory.Goal(g.Left, g.Right, thy.Bisimilarity(g.Weak), g.Variables), g.Weak, &f.Page)
	s.local, f.Cited = &thy.Page{}, append(f.Cited, cited...)
	if s.given {
		f.claims[f.Result] = Citation{Reference: f.Theory.NewFact("given")}
	}
	s.chain = s.writer.chain(found, leftSide, rightSide)
	return s, nil
}

// standing returns an expanded term as it stands after the author's unfolding.
func (f *filler) standing(t *term.Term) *term.Term {
	if f.constructs == nil {
		return t
	}
	return unfolded(t, f.constructs...)
}

// remaining returns the equations that lead from the goal as the author leaves it to [filler.standing].
func (f *filler) remaining() []thy.Fact {
	done, needed := slices.Concat(f.Unfolded...), slices.Clone(f.Equations)
	if slices.Contains(f.constructs, term.Distributor) {
		needed = append(needed, thy.Unrolling)
	}
	left := distinct(slices.DeleteFunc(needed, func(e thy.Fact) bool { return slices.Contains(done, e) }))
	// One equation may uncover work for another, unless it only drops tags.
	if len(f.Unfolded) > 1 || slices.ContainsFunc(left, func(e thy.Fact) bool { return e != "tagged_new_channel_def" }) {
		return distinct(slices.Concat(done, left))
	}
	return left
}

func distinct(facts []thy.Fact) (set []thy.Fact) {
	for _, f := range facts {
		if !slices.Contains(set, f) {
			set = append(set, f)
		}
	}
	return set
}

func (f *filler) write() error {
	if g := f.Goals[0]; len(f.Goals) > 1 || g.Quantified != nil || g.Premises {
		return f.writeGoals(nil)
	}
	s, err := f.solve(f.Goals[0])
	if err != nil {
		return err
	}
	if s.given && f.Alone && s.same(s.Left, f.standing(f.Result.Left)) && s.same(s.Right, f.standing(f.Result.Right)) && s.Weak == f.Result.Weak {
		f.Close(0, thy.Attested.By(s.unfolding(f.remaining()...), text(".")))
		f.Quotes = false
		return nil
	}
	ch, equations := s.chain, f.remaining()
	if ch.isLone() && s.local.Lines == nil && !s.given {
		f.Quotes = false
		if m, ok := f.continuing(s.before(equations, ch.links[0].method)); ok {
			f.Close(0, m)
			return nil
		}
	}
	if f.Unfolded != nil || s.given && equations != nil {
		return f.writeGoals(s)
	}
	f.Say(0, "proof -")
	f.prepare(s)
	if ch.isLone() {
		f.Say(1, "show ?thesis")
		f.Close(2, s.before(equations, ch.links[0].method))
	} else {
		if ch.first == leftSide {
			ch.first = s.Doc(s.Left)
		}
		if last := &ch.links[len(ch.links)-1]; last.to == rightSide {
			last.to = s.Doc(s.Right)
		}
		ch.unfolds = distinct(append(equations, ch.unfolds...))
		s.writeLinks(ch, &f.Page)
	}
	f.Say(0, "qed")
	return nil
}

// before puts an unfolding before a method.
func (w *writer) before(equations []thy.Fact, m thy.Method) thy.Method {
	return m.Standing.By(append([]*doc{w.unfolding(equations...)}, m.Clauses...)...)
}

// continuing returns a method as it goes on from the author's facts, if it uses just those.
func (f *filler) continuing(m thy.Method) (thy.Method, bool) {
	if !f.Chains {
		return m, true
	}
	if len(f.Named) != 1 || f.Unfolded != nil || len(m.Clauses) == 0 {
		return m, false
	}
	switch using := "using " + string(f.Named[0]); thy.Flat(m.Clauses[0]) {
	case using:
		return m.Standing.By(m.Clauses[1:]...), true
	case using + " .":
		return m.Standing.By(text(".")), true
	}
	return m, false
}

// prepare writes the local facts of a solution. The method - has made the chained result a premise.
func (f *filler) prepare(s *solution) {
	if r := f.Result; s.given {
		if f.constructs != nil {
			f.fail("the unfolding changes the chained fact")
		}
		f.Line(1, text("assume "+f.claims[r].Reference+": "), thy.Quoted(thy.Related(s.Doc(r.Left), thy.Sign(thy.Bisimilarity(r.Weak)), s.Doc(r.Right))))
	}
	f.Typed = f.Typed || s.local.Lines != nil || s.Quantified != nil
	f.Include(0, s.local)
}

// writeGoals states each goal again, where ?thesis is not what is left to show. The first may be solved.
func (f *filler) writeGoals(s *solution) (err error) {
	f.Quotes = true
	for i, g := range f.Goals {
		if s == nil || i > 0 {
			if s, err = f.solve(g); err != nil {
				return err
			}
		}
		if i > 0 {
			f.Say(0, "next")
		} else {
			if unfolding := s.unfolding(f.remaining()...); unfolding != nil {
				f.Line(0, unfolding)
			}
			f.Say(0, "proof -")
		}
		if g.Quantified != nil {
			quantified := *s.lemma
			quantified.Free = nil
			for _, n := range g.Quantified {
				quantified.Free = append(quantified.Free, s.lemma.Names[n])
			}
			writeVariables(&f.Page, 1, "fix ", &quantified)
		}
		ch, proof := s.chain, &thy.Page{}
		f.prepare(s)
		s.state(proof, 0, "show ", s.Left, s.Right, ch)
		s.write(ch, proof)
		f.Include(1, proof)
	}
	f.Say(0, "qed")
	return nil
}
