// Package uniform defines the transition system over which a claim is stated if its
// verdict may fail for upstream's own, and tells which claims those are.
//
// Upstream, an input is any function from environments to values. It may equal m in
// some environments only, and a process that tests for m then has no one shape, and no
// transition. It may also encode a value of any type. The uniform system has upstream's
// transitions without such inputs.
package uniform

import (
	"thornx/internal/base/pretty"
	"thornx/internal/isabelle/thy"
	"thornx/model"
)

// AnyValue is the set of inputs that leaves out no value on any channel.
const AnyValue = "UNIV"

// Sign spells a relation, or the one that it denies, over the given set of inputs.
func Sign(r model.Relation, inputs string) *pretty.Doc {
	sign := `\<sim>`
	switch {
	case r.IsProperty():
		sign = `\<Turnstile>`
	case r.IsRefinement():
		sign = `\<sqsubseteq>`
	case r.IsWeak():
		sign = `\<approx>`
	}
	return pretty.Text(sign + `\<^bsub>` + inputs + `\<^esub>`)
}

// Statement relates two operands, or denies that they are related.
func Statement(left *pretty.Doc, r model.Relation, inputs string, right *pretty.Doc) *pretty.Doc {
	statement := thy.Related(left, Sign(r, inputs), right)
	if r.IsNegated() {
		return pretty.Cat(pretty.Text(`\<not> `), thy.Parenthesised(statement))
	}
	return statement
}

// Declaration starts the definition of a relation that has its set of inputs as a subscript.
func Declaration(command, name, right, sign string) []string {
	return []string{
		command + " " + name + " ::",
		`  "process family ⇒ input_set ⇒ ` + right + ` ⇒ bool"`,
		`  (‹(_ ` + sign + `⇘_⇙/ _)› [51, 0, 51] 50)`,
		"where",
	}
}

// System defines the transitions and both bisimilarities. Like the other definitions, it
// comes before the user's, which could capture its variables.
func System() *thy.Page {
	p := &thy.Page{}
	p.Spelt(`section ‹Uniform Inputs›`, "")
	p.Comment(0, thy.Prose("Upstream, an input may vary with the environment and may be of any type. A process "+
		"that inspects such an input can lose all its transitions. This system has upstream's transitions, but "+
		"each input is the same in all environments, and is one that the set Γ has for its channel."))
	p.Spelt("", `type_synonym input_set = "(chan family × val) set"`, "",
		`definition uniform_action :: "input_set ⇒ action ⇒ bool" where`,
		`  "uniform_action Γ α ⟷`,
		`    (∀A n X. α = IO Receiving A n X ⟶`,
		`      n = 0 ∧ (∃x. X = □ x ∧ (A, x) ∈ Γ))"`, "",
		`definition uniform_transition ::`,
		`  "input_set ⇒ action ⇒ process family relation"`,
		"where",
		`  "uniform_transition Γ α P Q ⟷`,
		`    uniform_action Γ α ∧ P →⦇α⦈ Q"`, "",
		`interpretation uniform:`,
		`  weak_transition_system ‹uniform_transition Γ› ‹τ› for Γ .`, "",
	)
	p.Spelt(Declaration("abbreviation", "uniform_bisimilarity", "process family", `\<sim>`)...)
	p.Spelt(`  "P \<sim>⇘Γ⇙ Q ≡`,
		`    simulation_system.bisimilarity (uniform_transition Γ) (uniform_transition Γ) P Q"`, "")
	p.Spelt(Declaration("abbreviation", "uniform_weak_bisimilarity", "process family", `\<approx>`)...)
	p.Spelt(`  "P \<approx>⇘Γ⇙ Q ≡`,
		`    simulation_system.bisimilarity`,
		`      (weak_transition_system.weak_transition (uniform_transition Γ) τ)`,
		`      (weak_transition_system.weak_transition (uniform_transition Γ) τ)`,
		`      P Q"`,
	)
	return p
}

// Refinement defines the inclusion of traces. It needs [System], and has_weak_trace.
func Refinement() *thy.Page {
	p := &thy.Page{}
	p.Spelt(Declaration("definition", "uniform_trace_inclusion", "process family", `\<sqsubseteq>`)...)
	p.Spelt(`  "P \<sqsubseteq>⇘Γ⇙ Q ⟷`,
		`    (∀αs. list_all (uniform_action Γ) αs ⟶`,
		`      has_weak_trace αs P ⟶ has_weak_trace αs Q)"`,
	)
	return p
}
