package thy

import (
	"slices"
	"strings"

	"thornx/internal/term"
)

// A Fact is the name of a public theorem on upstream's master.
type Fact string

// Facts that several kinds of proof cite.
const (
	StructuralLaws   Fact = "thorn_simps"
	ServerTransition Fact = "repeated_receive_transition"
	ServerInversion  Fact = "transition_from_repeated_receive"
	Unrolling        Fact = "general_parallel.simps"
	// PrivateIsDistinct tells the innermost private channel from all others.
	PrivateIsDistinct Fact = "chan_family_distinctness"
	// ReflexiveTests rewrites x = x to True, as the method cases does.
	ReflexiveTests Fact = "eqTrueI [OF refl]"
)

// The rules of coinduction, and those that lead from one relation to another.
const (
	StrongRule       = "synchronous.up_to_rule"
	MixedRule        = "synchronous.mixed.up_to_rule"
	WeakAsMixed      = "synchronous.weak_bisimilarity_is_mixed_bisimilarity"
	StrongStepAsWeak = "synchronous.transition_in_weak_transition_rule"
	StrongAsMixed    = "synchronous.bisimilarity_in_mixed_bisimilarity [THEN predicate2D]"
	StrongAsWeak     = "synchronous.bisimilarity_in_weak_bisimilarity [THEN predicate2D]"
)

// Theory returns the name of the theory that declares f.
func (f Fact) Theory() string {
	if strings.HasPrefix(string(f), "family_uncurry_after_") {
		return "Thorn_Calculus-Processes"
	}
	switch f {
	case PrivateIsDistinct:
		return "Thorn_Calculus-Foundations"
	case "repeated_receive_family_expansion", Unrolling, "adapted_after_parallel", "adapted_after_stop",
		"adapted_after_repeated_receive":
		return "Thorn_Calculus-Processes"
	case "parallel_commutativity", ServerTransition, ServerInversion, "post_receive_def", "post_receive_after_parallel",
		"post_receive_after_stop", "composition_in_universe", "suffix_adapted_mutation_in_universe", "parallel_mutation_in_universe":
		return "Thorn_Calculus-Semantics-Synchronous"
	case StructuralLaws, "parallel_associativity", "parallel_left_commutativity", "parallel_left_identity", "parallel_right_identity",
		"scope_redundancy", "new_channel_scope_extension", "receive_scope_extension",
		"parallel_left_scope_extension", "parallel_right_scope_extension", "repeated_receive_nested_idempotency",
		"repeated_receive_idempotency", "inner_repeated_receive_redundancy":
		return "Thorn_Calculus-Core_Bisimilarities"
	default:
		return "Network_Equivalences-Communication"
	}
}

// Cite names facts, in full where a lemma of this theory would hide them.
func (t *Theory) Cite(facts []Fact) *doc {
	names := make([]*doc, len(facts))
	for i, f := range facts {
		names[i] = text(string(f))
		if t.facts[string(f)] {
			names[i] = text(`"` + f.Theory() + "." + string(f) + `"`)
		}
	}
	return join(names, text(" and"), Gap)
}

// Rule names a fact that upstream has for both bisimilarities.
func Rule(weak bool, name string) string {
	if weak {
		return "synchronous.weak." + name
	}
	return "synchronous." + name
}

// Names for [Rule].
const (
	Reflexivity    = "bisimilarity_reflexivity_rule"
	Symmetry       = "bisimilarity_symmetry_rule"
	Transitivity   = "bisimilarity_transitivity_rule"
	Congruence     = "parallel_is_compatible_with_bisimilarity"
	LeftCongruence = "parallel_is_left_compatible_with_bisimilarity"
)

// Citing is a clause of upstream's facts.
func (t *Theory) Citing(keyword string, facts ...Fact) *doc {
	if len(facts) == 0 {
		return nil
	}
	return Clause(keyword, t.Cite(facts))
}

// ConstructNames holds the names of upstream's constants for the servers and their
// compositions. Its facts about them are named after these.
var ConstructNames = map[term.Op]Fact{
	term.Repeat: "repeated_receive", term.Distributor: "distributor",
	term.Bridge: "unidirectional_bridge", term.TwoWay: "bidirectional_bridge",
	term.Loser: "loss", term.Duplicator: "duplication", term.Duploser: "duploss",
}

// AsRepeats returns the definitions that turn the servers composed in t into ▷∞.
func AsRepeats(t *term.Term) []Fact {
	var definitions []Fact
	for _, op := range []term.Op{term.Bridge, term.Loser, term.Duplicator} {
		if slices.ContainsFunc(t.Operands(), func(s *term.Term) bool { return s.Op == op }) {
			definitions = append(definitions, ConstructNames[op]+"_def")
		}
	}
	if slices.ContainsFunc(t.Operands(), func(s *term.Term) bool { return s.Op != term.Repeat }) {
		definitions = append(definitions, "distributor_def", Unrolling)
	}
	return definitions
}
