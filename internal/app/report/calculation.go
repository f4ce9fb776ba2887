package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/base/pretty"
	"thornx/internal/prove/laws"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// Calculate adds to each proved bisimilarity of the entries its calculation from
// laws, in words, where there is one. It may cite the entries before it.
func Calculate(m *model.Model, entries []*Entry) {
	prover, resolver := laws.New(), term.NewResolver(m)
	for _, e := range entries {
		if e.Result == nil {
			continue
		}
		terms := make([]*term.Term, len(e.Claim.Terms))
		for i, t := range e.Claim.Terms {
			terms[i], _ = term.Expand(resolver.Term(t), laws.MaxSize)
		}
		citable := !slices.Contains(terms, nil)
		e.calculations = make([]string, len(e.Result.Steps))
		for i, r := range e.Result.Steps {
			relation := r.Step.Relation
			if r.Verdict != verify.Proved || relation.IsNegated() || relation.IsRefinement() || terms[i] == nil || terms[i+1] == nil {
				citable = false
			} else if c, err := prover.Prove(terms[i], terms[i+1], relation.IsWeak()); err == nil && len(c.Steps) > 0 {
				var text strings.Builder
				tellCalculation(&text, c)
				e.calculations[i] = text.String()
			}
		}
		if citable {
			prover.Assume(e.Name, terms[0], terms[len(terms)-1], slices.ContainsFunc(e.Claim.Relations, model.Relation.IsWeak))
		}
	}
}

// calculation returns the text that [Calculate] found for a step, if any.
func (e *Entry) calculation(step int) string {
	if e.calculations == nil {
		return ""
	}
	return e.calculations[step]
}

// A calculation is one that is being told. Its lemmas follow it, by number.
type calculation struct {
	out      io.Writer
	spelling *term.Spelling
	keys     *term.Keys
	lemmas   []*law.Law
}

func tellCalculation(w io.Writer, c *law.Calculation) {
	told := &calculation{out: w, spelling: term.NewSpelling(c.Left, c.Right), keys: term.NewKeys()}
	fmt.Fprintln(w, "  The claim also follows by calculation:")
	told.chain(c)
	for i := 0; i < len(told.lemmas); i++ {
		fmt.Fprintf(w, "  Lemma %d (%s), for all channels:\n", i+1, told.lemmas[i].Name)
		told.chain(told.lemmas[i].Proof)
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
	fmt.Fprintf(t.out, "    %s   { %s }\n", relation.Format(model.Unicode), hint)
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

// term breaks lines between parallel parts, and cuts a large network short.
func (t *calculation) term(p *term.Term) {
	const margin, width, most = "      ", 100, 2000
	parts := strings.SplitAfter(shorten(model.Format(t.spelling.Syntax(p), model.Unicode), most), "∥ ")
	for i, part := range parts {
		parts[i] = strings.TrimSpace(part)
	}
	pretty.Wrap(t.out, width, margin, margin, parts)
}
