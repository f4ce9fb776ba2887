package theory

import (
	"slices"
	"strconv"
	"strings"

	"thornx/model"
)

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
