package theory

import (
	"slices"
	"strings"
)

// This file recognises what thornx's own theories hold beyond upstream's notions.

// calculationNote is the comment with which thornx starts a calculation of its
// own making. Any other calculation in an export is a chain of the model.
const calculationNote = "(* By calculation. *)"

// noteOrigin looks at the comments by which thornx marks its theories.
func (t *theory) noteOrigin(input cursor) {
	start := input.rest[:min(len(input.rest), 64)]
	if t.generated = strings.HasPrefix(strings.Join(strings.Fields(start), " "), "(* Written by thornx"); !t.generated {
		return
	}
	number := input.pos.Line
	for line := range strings.Lines(input.rest) {
		if strings.TrimSpace(line) == calculationNote {
			t.calculations = append(t.calculations, number)
		}
		number++
	}
}

// isChain reports whether the outermost calculation of a lemma may be a chain of the model.
func (t *theory) isChain(l *lemma) bool {
	if !t.generated || len(l.goals) != 1 || len(l.proof.outermost) == 0 {
		return false
	}
	next, _ := slices.BinarySearch(t.calculations, l.pos.Line)
	return next == len(t.calculations) || t.calculations[next] > l.proof.outermost[0].pos.Line
}

// These define refinement. They are read only word for word, but for blanks.
const (
	traceDefinition = `has_weak_trace :: action list ⇒ process family ⇒ bool where
		has_weak_trace [] P ⟷ True |
		has_weak_trace (α # αs) P ⟷ α ≠ τ ∧ (∃Q. P ⇒⇩s⦇α⦈ Q ∧ has_weak_trace αs Q)`
	inclusionDefinition = `trace_inclusion :: process family ⇒ process family ⇒ bool (infix ⊑⇩s 50) where
		P ⊑⇩s Q ⟷ (∀αs. has_weak_trace αs P ⟶ has_weak_trace αs Q)`
)

// says reports whether the words of a command are the given text.
func (c *command) says(text string) bool {
	if name, _, _ := strings.Cut(text, " "); !c.at(name) {
		return false
	}
	var own strings.Builder
	for _, w := range c.words {
		own.WriteString(w.span.String())
	}
	return strings.Join(strings.Fields(own.String()), "") == strings.Join(strings.Fields(text), "")
}

// readRefinement gives ⊑⇩s its meaning, and reports whether c is its definition.
func (t *theory) readRefinement(c *command) bool {
	switch {
	case len(t.blocks) > 0:
	case c.keyword == "primrec" && c.says(traceDefinition):
		t.definesTraces = true
	case c.keyword == "definition" && t.definesTraces && c.says(inclusionDefinition):
		t.declare(nil, unread("trace_inclusion", c.pos, "is read only as ⊑⇩s"))
		t.grammar.declare(refinementSign.symbol, refinementSign)
		return true
	}
	return false
}

var refinementSign = infix("⊑⇩s", "infix", 50, &term{kind: builtinTerm, text: "refines"})

// uniformDefinitions are those of the transition system with uniform inputs, and of its
// relations. Where every value is an input, those mean what a model's relations do.
var uniformDefinitions = []struct{ keyword, text, sign, relation string }{
	{"definition", `uniform_action :: input_set ⇒ action ⇒ bool where
		uniform_action Γ α ⟷ (∀A n X. α = IO Receiving A n X ⟶ n = 0 ∧ (∃x. X = □ x ∧ (A, x) ∈ Γ))`, "", ""},
	{"definition", `uniform_transition :: input_set ⇒ action ⇒ process family relation where
		uniform_transition Γ α P Q ⟷ uniform_action Γ α ∧ P →⇩s⦇α⦈ Q`, "", ""},
	{"abbreviation", `uniform_bisimilarity` + uniformType + `((_ ∼⇘_⇙/ _) [51, 0, 51] 50) where
		P ∼⇘Γ⇙ Q ≡ simulation_system.bisimilarity (uniform_transition Γ) (uniform_transition Γ) P Q`, "∼", "strong"},
	{"abbreviation", `uniform_weak_bisimilarity` + uniformType + `((_ ≈⇘_⇙/ _) [51, 0, 51] 50) where
		P ≈⇘Γ⇙ Q ≡ simulation_system.bisimilarity
		(weak_transition_system.weak_transition (uniform_transition Γ) τ)
		(weak_transition_system.weak_transition (uniform_transition Γ) τ) P Q`, "≈", "weak"},
	{"definition", `uniform_trace_inclusion` + uniformType + `((_ ⊑⇘_⇙/ _) [51, 0, 51] 50) where
		P ⊑⇘Γ⇙ Q ⟷ (∀αs. list_all (uniform_action Γ) αs ⟶ has_weak_trace αs P ⟶ has_weak_trace αs Q)`, "⊑", "refines"},
}

const uniformType = ` :: process family ⇒ input_set ⇒ process family ⇒ bool `

// readUniform reports whether c is the next of the [uniformDefinitions].
func (t *theory) readUniform(c *command) bool {
	if len(t.blocks) > 0 || t.uniform == len(uniformDefinitions) {
		return false
	}
	d := uniformDefinitions[t.uniform]
	if c.keyword != d.keyword || !c.says(d.text) || d.relation == "refines" && !t.definesTraces {
		return false
	}
	t.uniform++
	name, _, _ := strings.Cut(d.text, " ")
	t.declare(nil, unread(name, c.pos, "is about transitions, which are not read"))
	if d.sign != "" {
		sign := infix(d.sign+"⇘UNIV⇙", "infix", 50, &term{kind: builtinTerm, text: d.relation, uniform: true})
		t.grammar.declare(sign.symbol, sign)
	}
	return true
}
