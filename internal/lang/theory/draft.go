package theory

import (
	"fmt"
	"slices"
	"strings"

	"thornx/model"
)

// A Draft is a theory with gaps. Its identifiers are spelt with Unicode symbols.
type Draft struct {
	// Model has the processes of the statements, whose claims are valid against it.
	Model *model.Model
	Gaps  []*Gap
	// Calculus says that the theory can cite what thorn-calculus proves, and Communication
	// that it imports upstream's theory of that name, whose text was not read.
	Calculus, Communication bool
	// ChangesSimps says that thorn_simps may hold more or less than the libraries put there.
	ChangesSimps bool
	// Declared holds the names of all facts, wherever they stand.
	Declared map[string]bool

	builder    *builder
	theory     *theory
	statements map[*statement]*entry
}

// A Gap is one sorry.
type Gap struct {
	// Pos is its place and End that of what follows it. Comment is the comment that follows
	// on the same line, if any, and CommentEnd the place after that.
	Pos, End, CommentEnd model.Pos
	Comment              string
	// Lemma is the name of the lemma in whose proof it stands, and Before a place at the
	// top level of the theory, after all that precedes that lemma.
	Lemma  string
	Before model.Pos
	// Wording is that of the lemma if the gap is its whole proof; see [Declaration].
	Wording string
	// Goals is nil if one of them cannot be read, and Skipped then says why.
	Goals   []*Statement
	Skipped string
	// Chains says that the proof is given facts: those that it has Named, and perhaps
	// the latest result, if it Follows one. Result is that, if it can be cited.
	Chains, Follows bool
	Named           []Reference
	Result          *Statement
	// Unfolded has the equations of each unfolding before the gap.
	Unfolded [][]Reference

	*gap
}

// ReadDraft is like [Read], but returns the gaps of the theory.
func ReadDraft(path string, data []byte, opts Options) (*Draft, error) {
	return unlessRefused(func() *Draft {
		r := newReader(opts)
		r.survey = &survey{imports: map[string]bool{}}
		return newDraft(newBuilder(r), r.read(path, data))
	})
}

func newDraft(b *builder, t *theory) *Draft {
	const communication, core = "Network_Equivalences-Communication", "Thorn_Calculus-Core_Bisimilarities"
	s := t.survey
	d := &Draft{
		ChangesSimps: s.changesSimps, Declared: map[string]bool{},
		builder: b, theory: t, statements: map[*statement]*entry{},
	}
	d.Communication = s.imports[communication] || t.absent != absence{}
	d.Calculus = !definesCalculus(t.name) && (d.Communication || s.imports[core])
	b.defineAll(t)
	var candidates []*entry
	read := func(statements ...*statement) {
		for _, st := range statements {
			if st != nil && d.statements[st] == nil {
				r, met := b.readAs(true, []*statement{st})
				d.statements[st] = b.entry(fmt.Sprint("statement_", len(d.statements)), st.pos, r, met)
				candidates = d.statements[st].appendRead(candidates)
			}
		}
	}
	// A variable has the type that any statement of its lemma gives it.
	for _, l := range t.lemmas {
		if l.proof.sorry {
			read(l.goals...)
		}
	}
	for _, f := range s.facts {
		d.Declared[f.name] = true
		d.Communication = d.Communication && !f.theory.definesConstructs
		read(f.statement)
	}
	for _, g := range s.gaps {
		read(slices.Concat(g.goals, g.chained)...)
	}
	d.Model = b.admit(t, nil, candidates)
	d.Model.Claims = nil
	wordings := map[*statement]string{}
	for _, l := range t.lemmas {
		if len(l.facts) > 0 {
			wordings[l.goals[0]] = l.facts[0].wording
		}
	}
	for _, g := range s.gaps {
		d.Gaps = append(d.Gaps, d.newGap(g, wordings))
	}
	return d
}

func (d *Draft) newGap(g *gap, wordings map[*statement]string) *Gap {
	result := &Gap{gap: g, Pos: g.pos, End: g.after.pos, Lemma: g.lemma, Chains: g.chains, Follows: g.follows, Named: g.named, Unfolded: g.unfolded}
	if start := g.after.pastBlanks(); strings.HasPrefix(start.rest, "(*") {
		end := start
		end.comment()
		result.Comment, result.CommentEnd = start.upTo(end).rest, end.pos
	}
	switch {
	case g.scope == nil:
		result.Skipped = "it is not in the proof of a lemma"
	case g.script != "":
		result.Skipped = fmt.Sprintf("the goal that %q leaves is not known", g.script)
	case g.goals == nil:
		result.Skipped = "its goal is not that of a lemma, a have or a show"
	default:
		result.Before = g.opening.before.pastComments().pos
		if !g.chains && g.unfolded == nil {
			result.Wording = wordings[g.goals[0]]
		}
		d.readGoals(result)
	}
	return result
}

func (d *Draft) readGoals(g *Gap) {
	for _, goal := range g.goals {
		if e := d.statements[goal]; e.met != nil {
			if g.Goals, g.Skipped = nil, e.met.explain(g.Pos); !goal.mentions() && !e.found && goal.term != nil {
				g.Skipped = "it states no bisimilarity"
			}
			return
		}
		g.Goals = append(g.Goals, d.view(g.gap, d.statements[goal]))
	}
	if len(g.chained) == 1 {
		g.Result = d.citable(g.gap, g.chained[0])
	}
}

// Declaration returns the name that the first lemma or list of lemmas in a text declares,
// and its wording. Two commands with the same wording differ only in their proofs, their
// blanks and the spelling of their symbols.
func Declaration(text string) (name, words string) {
	for c := range commands(cursor{rest: text}) {
		if (lemmaCommands[c.keyword] || c.keyword == "lemmas") && c.atName() {
			return c.words[0].name(), wording(c.words)
		}
	}
	return "", ""
}
