package report

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"thornx/internal/base/budget"
	"thornx/internal/base/english"
	"thornx/internal/figure/story"
	"thornx/internal/prove/laws"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// Calculate adds to each proved bisimilarity of entries[from:] its calculation from
// laws, where there is one. It may cite the entries before it. It gives
// up on an entry when the context that limit returns for it ends.
func Calculate(m *model.Model, entries []*Entry, from int, limit func(*Entry) (context.Context, context.CancelFunc)) {
	prover, resolver := laws.New(budget.New(context.Background())), term.NewResolver(m)
	for n, e := range entries {
		if e.Result != nil && slices.ContainsFunc(e.Result.Steps, calculable) {
			ctx, cancel := limit(e)
			prover.Budget = budget.New(ctx)
			// The verdict and its proof stand without a calculation.
			_ = e.calculate(m, prover, resolver, n >= from)
			cancel()
		}
	}
}

func calculable(r verify.StepResult) bool {
	relation := r.Step.Relation
	return r.Verdict == verify.Proved && !relation.IsNegated() && !relation.IsRefinement() && !relation.IsProperty()
}

// calculate lets later entries cite e and, if they are wanted, looks for its own calculations.
func (e *Entry) calculate(m *model.Model, prover *laws.Prover, resolver *term.Resolver, wanted bool) (err error) {
	defer prover.Budget.End(&err)
	// The laws speak of names alone.
	if sorts, err := m.Sorts(e.Claim.Terms...); err != nil || sorts.Data || len(sorts.Recursive) > 0 {
		return err
	}
	terms := make([]*term.Term, len(e.Claim.Terms))
	for i, t := range e.Claim.Terms {
		prover.Budget.Poll()
		terms[i], _ = term.Expand(resolver.Term(t), laws.MaxSize)
	}
	e.calculations = make([]*law.Calculation, len(e.Result.Steps))
	citable := !slices.Contains(terms, nil)
	for i, r := range e.Result.Steps {
		if !calculable(r) || terms[i] == nil || terms[i+1] == nil {
			citable = false
		} else if !wanted {
			continue
		} else if c, err := prover.Prove(terms[i], terms[i+1], r.Step.Relation.IsWeak()); err == nil && len(c.Steps) > 0 {
			e.calculations[i] = c
		}
	}
	if citable {
		prover.Assume(e.Name, terms[0], terms[len(terms)-1], slices.ContainsFunc(e.Claim.Relations, model.Relation.IsWeak))
	}
	return nil
}

// A calculation is one that is being told. Its lemmas follow it, by number.
type calculation struct {
	out      *Block
	spelling *term.Spelling
	keys     *term.Keys
	lemmas   []*law.Law
}

func (d detail) calculation(b *Block, c *law.Calculation) {
	b = b.add(Calculation, "", "The calculation")
	told := &calculation{spelling: term.NewSpelling(c.Left, c.Right), keys: term.NewKeys()}
	told.out = b.say("The claim also follows by calculation:")
	told.chain(c)
	for i := 0; i < len(told.lemmas); i++ {
		told.out = b.add(Case, "", fmt.Sprintf("Lemma %d (%s), for all channels:", i+1, told.lemmas[i].Name))
		told.chain(told.lemmas[i].Proof)
	}
	if !d.uncut && b.lines() > screenful*3/2 {
		var used []string
		for _, s := range c.Steps {
			for _, u := range s.Uses {
				if !slices.Contains(used, u.Law.Name) {
					used = append(used, u.Law.Name)
				}
			}
		}
		b.Blocks = nil
		b.say("The claim also follows by a calculation of %s, from %s; --full gives it.", english.Count(len(c.Steps), "step"), story.List(used))
	}
}

func (t *calculation) chain(c *law.Calculation) {
	for _, s := range c.Steps {
		// A private channel keeps its spelling in the lemmas, where it is free.
		for _, n := range s.Private {
			t.spelling.Name(n)
		}
	}
	at := c.Left
	t.term(at)
	rearrange := func(to *term.Term) {
		if t.keys.Literal(at) != t.keys.Literal(to) {
			t.link(false, "rearranging", to)
		}
	}
	for _, s := range c.Steps {
		rearrange(s.From())
		at = s.To()
		t.link(slices.ContainsFunc(s.Uses, func(u law.Use) bool { return u.Law.Weak }), t.hint(s), at)
	}
	rearrange(c.Right)
}

func (t *calculation) link(weak bool, hint string, to *term.Term) {
	relation := model.Strong
	if weak {
		relation = model.Weak
	}
	t.out.add(Prose, relation.Format(model.Unicode)+"   ", "{ "+hint+" }")
	t.term(to)
}

// hint names the laws of a step, and says how often and which way each is used.
func (t *calculation) hint(s law.Step) string {
	var names []string
	places := map[string]int{}
	for _, u := range s.Uses {
		name := u.Law.Name
		switch {
		case u.Law.Proof != nil:
			t.lemmas = append(t.lemmas, u.Law)
			name = fmt.Sprintf("lemma %d", len(t.lemmas))
		case u.Law.Standing == law.Earlier:
			name = "claim " + name
		}
		if u.Reversed {
			name += ", right to left"
		}
		if places[name]++; places[name] == 1 {
			names = append(names, name)
		}
	}
	for i, name := range names {
		if places[name] > 1 {
			names[i] += ", at " + english.Count(places[name], "place")
		}
	}
	return strings.Join(names, "; ")
}

// term cuts a large network short.
func (t *calculation) term(p *term.Term) {
	t.out.add(Term, "  ", shorten(model.Format(t.spelling.Syntax(p), model.Unicode), 2000))
}
