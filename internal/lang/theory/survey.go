package theory

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"thornx/model"
)

// A survey collects, while the theories are read, the facts that they name and the
// gaps of the outermost one.
type survey struct {
	// facts are in the order in which they can first be cited.
	facts []*fact
	gaps  []*gap
	// imports holds the names of all theories that are imported, found or not.
	imports map[string]bool
	// changesSimps says that something was added to thorn_simps, outside the libraries.
	changesSimps bool
}

// A fact is a name for some statements, or one statement of such a name.
type fact struct {
	name string
	// index counts from 1 among the statements of the name, and is 0 for the only one.
	index  int
	theory *theory
	// home is the scope in which the name is known, or nil for the whole theory.
	home    *scope
	private bool
	// statement is nil if the fact is of no use for a calculation.
	statement *statement
	// wording is that of the command, if it is a lemma or a list of lemmas.
	wording string
	// definition says that it is the equation of one.
	definition bool
}

// A prefix is what a proof is given before its first method.
type prefix struct {
	// chains says that there are chained facts. Chained holds those that are the latest
	// result, and named the references to the others.
	chains, follows bool
	chained         []*statement
	named           []Reference
	// unfolded has the references of each unfolding.
	unfolded [][]Reference
	// script is the command that has changed the goal in another way, if any.
	script string
}

// A gap is a sorry with all that is known at its place.
type gap struct {
	*command
	prefix
	lemma string
	// goals is nil if they are not known.
	goals   []*statement
	scope   *scope
	assumed *assumption
	// facts counts those that stand before the gap.
	facts   int
	opening *command
}

func isSorry(keyword string) bool { return keyword == "sorry" || keyword == `\<proof>` }

// noteOpening keeps track of where a top-level item starts. A text belongs to what follows it.
func (t *theory) noteOpening(c *command) {
	switch previous := t.opening; {
	case len(t.blocks) > 0 || proofCommands[c.keyword] || neutralCommands[c.keyword] && c.keyword != "text":
		if previous != nil && previous.keyword == "text" {
			t.opening = nil
		}
	case previous != nil && (previous.keyword == "text" || t.private):
		t.opening = &command{keyword: c.keyword, before: previous.before}
	default:
		t.opening = c
	}
}

// noteGap records a sorry, which ends the given frame unless that is nil.
func (t *theory) noteGap(c *command, f *frame) {
	if t.survey == nil || len(t.reading) > 1 {
		return
	}
	g := &gap{command: c, facts: len(t.survey.facts)}
	if f != nil {
		g.lemma, g.opening = t.lemmas[len(t.lemmas)-1].name, t.proof.opening
		g.prefix, g.goals, g.scope, g.assumed = f.prefix, f.goals, f.scope, f.scope.assumed
	}
	t.count(statementTokens, c.pos)
	t.survey.gaps = append(t.survey.gaps, g)
}

// endProof lets later proofs cite the latest lemma, unless it was given up.
func (t *theory) endProof() {
	if t.proof != nil && !t.proof.oops {
		t.addFacts(t.lemmas[len(t.lemmas)-1].facts)
	}
	t.proof = nil
}

// newFacts names statements: all of them by name, and each by its own label.
func (t *theory) newFacts(home *scope, name, wording string, statements []*statement) (facts []*fact) {
	if t.survey == nil {
		return nil
	}
	names := with(nil, name)
	for _, s := range statements {
		names = with(names, s.group)
	}
	for _, n := range slices.DeleteFunc(names, func(n string) bool { return n == "" }) {
		members := slices.DeleteFunc(slices.Clone(statements), func(s *statement) bool { return n != name && s.group != n })
		if len(members) == 0 {
			members = []*statement{nil}
		}
		for i, s := range members {
			t.count(1, model.Pos{File: t.path})
			f := &fact{name: n, theory: t, home: home, private: t.private, statement: s, wording: wording}
			if len(members) > 1 {
				f.index = i + 1
			}
			facts = append(facts, f)
		}
	}
	return facts
}

func (t *theory) addFacts(facts []*fact) {
	if t.survey != nil {
		t.survey.facts = append(t.survey.facts, facts...)
	}
}

// addDefinition names the equation of a definition.
func (t *theory) addDefinition(home *scope, name string) {
	t.addFacts([]*fact{{name: name, theory: t, home: home, private: t.private, definition: true}})
}

// exportFacts passes the facts of a context that has ended on to the one around it.
func (t *theory) exportFacts(context *scope) {
	if t.survey == nil {
		return
	}
	for _, f := range slices.Backward(t.survey.facts) {
		if f.theory != t {
			break
		}
		if f.home == context && !f.private {
			f.home = t.current()
		}
	}
}

// nameAssumptions names those that s has made since an earlier one.
func (t *theory) nameAssumptions(s *scope, name string, earlier *assumption) (made []*statement) {
	for a := s.assumed; a != earlier; a = a.earlier {
		if a.statement != nil {
			made = append(made, a.statement)
		}
	}
	if slices.Reverse(made); made != nil {
		t.addFacts(t.newFacts(s, name, "", made))
	}
	return made
}

// nameFacts reads lemmas, declare and hide_fact, whose facts only take or hide a name.
func (t *theory) nameFacts(s *scope, c *command) {
	wording := t.noteAttributes(c)
	switch {
	case c.keyword == "lemmas" && c.atName():
		t.addFacts(t.newFacts(s, c.take().name(), wording, nil))
	case c.keyword == "hide_fact":
		for _, w := range c.words {
			t.addFacts(t.newFacts(s, w.name(), "", nil))
		}
	}
}

// noteAttributes looks for a change to thorn_simps, and returns the wording of c.
func (t *theory) noteAttributes(c *command) string {
	if t.survey == nil || definesCalculus(t.name) {
		return ""
	}
	for i, w := range c.words {
		if w.text == "thorn_simps" && i > 0 && (c.words[i-1].text == "[" || c.words[i-1].text == ",") {
			t.survey.changesSimps = t.survey.changesSimps || !t.definesConstructs || len(t.reading) == 1
		}
	}
	return wording(c.words)
}

// wording spells words so that neither blanks nor the spelling of symbols matter.
func wording(words []word) string {
	var b strings.Builder
	for _, w := range words {
		b.WriteString(strings.Join(strings.Fields(w.span.String()), "") + " ")
	}
	return b.String()
}

// follow keeps the prefixes up to date, before a command is carried out.
func (p *proof) follow(f *frame, c command) {
	latest := func(s *statement) {
		if f.next.chains, f.next.follows = true, true; s != nil {
			f.next.chained = []*statement{s}
		}
	}
	switch c.keyword {
	case "then", "hence", "thus":
		latest(f.this)
	case "finally":
		latest(joined(append(slices.Clip(f.calculation), f.this)))
	case "with", "from":
		f.next.chains, f.next.named = true, references(&c)
		if c.keyword == "with" || slices.Contains(f.next.named, Reference{Name: "this"}) {
			latest(f.this)
		}
	case "ultimately":
		latest(f.this)
		f.next.named = []Reference{{Name: "calculation"}}
	case "using":
		f.prefix.chains, f.prefix.named = true, append(f.prefix.named, references(&c)...)
	case "unfolding":
		f.prefix.unfolded = append(f.prefix.unfolded, references(&c))
	case "apply", "supply", "defer", "prefer", "subgoal", "proof":
		f.prefix.script = cmp.Or(f.prefix.script, c.keyword)
	case "note":
		p.theory.addFacts(p.theory.newFacts(f.scope, c.namedBy("="), "", nil))
	case "obtain", "consider", "define":
		for c.words != nil {
			p.theory.addFacts(p.theory.newFacts(f.scope, c.namedBy(":"), "", nil))
		}
	}
}

// namedBy consumes the words up to a sign, and returns the one before it.
func (c *command) namedBy(sign string) (name string) {
	i := c.find(sign)
	if i < 1 {
		c.words = nil
		return ""
	}
	name, c.words = c.words[i-1].name(), c.words[i+1:]
	return name
}

// assume reads the statements of assume, and the names that case brings in.
func (p *proof) assume(f *frame, c *command) {
	t, s := p.theory, f.scope
	if c.keyword == "case" {
		for _, w := range c.words {
			if w.isName() {
				s.names[w.name()] = (&variable{name: w.name(), pos: w.span.pos}).at(w.span.pos)
				t.addFacts(t.newFacts(s, w.name(), "", nil))
			}
		}
		return
	}
	if c.find("for") < 0 && c.find("if") < 0 {
		earlier := s.assumed
		t.assumptions(s, c, `a local "`+c.keyword+`"`)
		if made := t.nameAssumptions(s, "", earlier); len(made) == 1 {
			f.this = made[0]
		}
	}
}

// joined returns the result of a calculation whose steps all state one bisimilarity, or nil.
func joined(steps []*statement) *statement {
	if slices.Contains(steps, nil) || !linked(steps) {
		return nil
	}
	first, last := steps[0], steps[len(steps)-1]
	head, _ := first.term.spine()
	if !isRelation(head.text) || slices.ContainsFunc(steps, func(s *statement) bool { return s.term.operands(head.text) == nil }) {
		return nil
	}
	return &statement{pos: first.pos, term: apply(head, first.sides()[0], last.sides()[1]), assumed: last.assumed}
}

// A Reference is the name of a fact, as using and unfolding give it.
type Reference struct {
	Name string
	// Changed says that a selection or attributes follow.
	Changed bool
}

func references(c *command) (all []Reference) {
	for len(c.words) > 0 {
		if c.accept("and") {
			continue
		}
		r := Reference{Name: c.take().name()}
		_, selects := c.group("(", ")")
		_, attributed := c.group("[", "]")
		r.Changed = selects || attributed
		all = append(all, r)
	}
	return all
}

// reference spells how the fact is cited.
func (f *fact) reference(qualified bool) string {
	name := f.name
	if qualified {
		name = f.theory.name + "." + name
	}
	if c := (cursor{rest: name}); !isLetter(c.peek()) || c.identifier() != name || isCommand(name) || minorKeywords[name] {
		name = `"` + name + `"`
	}
	if f.index > 0 {
		name += "(" + strconv.Itoa(f.index) + ")"
	}
	return name
}
