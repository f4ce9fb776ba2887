package isabelle

import "strings"

// A fact is the name of a public theorem on upstream's master.
type fact string

const (
	structuralLaws   fact = "thorn_simps"
	serverTransition fact = "repeated_receive_transition"
	serverInversion  fact = "transition_from_repeated_receive"
	unrolling        fact = "general_parallel.simps"
)

const (
	strongRule       = "synchronous.up_to_rule"
	mixedRule        = "synchronous.mixed.up_to_rule"
	weakAsMixed      = "synchronous.weak_bisimilarity_is_mixed_bisimilarity"
	strongStepAsWeak = "synchronous.transition_in_weak_transition_rule"
	strongAsMixed    = "synchronous.bisimilarity_in_mixed_bisimilarity [THEN predicate2D]"
	strongAsWeak     = "synchronous.bisimilarity_in_weak_bisimilarity [THEN predicate2D]"
)

// theory returns the name of the theory that declares f.
func (f fact) theory() string {
	if strings.HasPrefix(string(f), "family_uncurry_after_") {
		return "Thorn_Calculus-Processes"
	}
	switch f {
	case "repeated_receive_family_expansion", unrolling, "adapted_after_parallel", "adapted_after_stop",
		"adapted_after_repeated_receive":
		return "Thorn_Calculus-Processes"
	case "parallel_commutativity", serverTransition, serverInversion, "post_receive_def", "post_receive_after_parallel",
		"post_receive_after_stop", "composition_in_universe", "suffix_adapted_mutation_in_universe", "parallel_mutation_in_universe":
		return "Thorn_Calculus-Semantics-Synchronous"
	case structuralLaws, "parallel_associativity", "parallel_left_commutativity", "parallel_left_identity", "parallel_right_identity",
		"scope_redundancy", "new_channel_scope_extension", "receive_scope_extension",
		"parallel_left_scope_extension", "parallel_right_scope_extension", "repeated_receive_nested_idempotency",
		"repeated_receive_idempotency", "inner_repeated_receive_redundancy":
		return "Thorn_Calculus-Core_Bisimilarities"
	default:
		return "Network_Equivalences-Communication"
	}
}

// cite names facts, in full where a lemma of this theory would hide them.
func (t *theory) cite(facts []fact) *doc {
	names := make([]*doc, len(facts))
	for i, f := range facts {
		names[i] = text(string(f))
		if t.facts[string(f)] {
			names[i] = text(`"` + f.theory() + "." + string(f) + `"`)
		}
	}
	return join(names, text(" and"), gap)
}
