package coinduction

import (
	"slices"
	"strings"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/model"
)

// This file holds the methods of outlines, each with its standing. The attested
// ones are those of upstream's proofs of repeated_receive_idempotency and
// inner_repeated_receive_redundancy, which use them on goals of the same shape.

// onServers is a method about ▷∞, applied to the servers composed in t. Upstream
// never follows the transitions of a derived server.
func (t *sketch) onServers(servers *term.Term, clauses ...*doc) thy.Method {
	if definitions := thy.AsRepeats(servers); definitions != nil {
		return thy.Inferred.By(append([]*doc{t.Citing("unfolding", definitions...)}, clauses...)...)
	}
	return thy.Attested.By(clauses...)
}

// inversion applies the fact that says which transitions a server has.
func (s *simulation) inversion(servers *term.Term, format string) thy.Method {
	before, after, _ := strings.Cut(format, "%s")
	return s.onServers(servers, cat(text(before), s.Cite([]thy.Fact{thy.ServerInversion}), text(after)))
}

// byEachCase gives the shape of the transition of a sender or a plain receiver.
var byEachCase = thy.Inferred.By(text("by (cases; simp)+"))

// firstStep proves the transition of one sender or receiver.
func (s *simulation) firstStep(actor *term.Term) thy.Method {
	switch actor.Op {
	case term.Send:
		return thy.Attested.By(text("using synchronous_transition.sending ."))
	case term.Receive:
		return thy.Attested.By(text("using synchronous_transition.receiving ."))
	default:
		return s.onServers(actor, cat(s.Citing("using", thy.ServerTransition), text(" .")))
	}
}

// pulling proves that a residue can be pulled out of a composition, or pushed in.
func (s *simulation) pulling(path []outline.Fork, backwards bool) thy.Method {
	unfold := s.Citing("unfolding", "adapted_after_parallel")
	switch {
	case len(path) > 1:
		return thy.Attested.By(unfold, s.Citing("using", thy.StructuralLaws), text("by equivalence"))
	case !path[0].OnLeft:
		return thy.Attested.By(unfold, cat(s.Citing("using", "parallel_left_commutativity"), text(" .")))
	case backwards:
		return thy.Attested.By(unfold, cat(s.Citing("using", "parallel_associativity"), text(" [symmetric] .")))
	default:
		return thy.Attested.By(unfold, cat(s.Citing("using", "parallel_associativity"), text(" .")))
	}
}

// regrouping proves that two targets are strongly bisimilar. The method equivalence
// sees neither through sugar nor below a binder, so it is offered only without these.
func (s *simulation) regrouping(r outline.Regrouping) thy.Method {
	if !r.Shallow {
		return thy.Sorry
	}
	adaptations := []thy.Fact{"post_receive_def", "adapted_after_parallel", "adapted_after_stop"}
	for _, op := range r.Merged {
		adaptations = append(adaptations, "adapted_after_"+thy.ConstructNames[op])
	}
	if slices.Contains(r.Merged, term.Distributor) {
		adaptations = append(adaptations, "list.map")
	}
	return thy.Inferred.By(
		s.Citing("unfolding", "post_receive_after_parallel", "post_receive_after_stop"),
		s.Citing("unfolding", adaptations...), s.Citing("using", thy.StructuralLaws), text("by equivalence"),
	)
}

const pickTransition = "by (intro exI conjI, use in assumption)"

// inContext finds the pair in a common context, given the rearrangements.
func (s *simulation) inContext(standing thy.Standing) thy.Method {
	universe := cat(s.Cite([]thy.Fact{"composition_in_universe"}), nest(space, text("[OF "),
		s.Cite([]thy.Fact{"suffix_adapted_mutation_in_universe"}), gap, s.Cite([]thy.Fact{"parallel_mutation_in_universe"}), text("]")))
	return standing.By(thy.Clause("using", universe), cat(text(pickTransition), gap, text("(fastforce intro: rev_bexI)")))
}

// alike ends a case, given that the targets are strongly bisimilar.
func (s *simulation) alike() thy.Method {
	var rest *doc
	switch s.relation {
	case model.Weak:
		rest = words("(auto intro: "+thy.StrongAsMixed+")", wordGap)
	case model.Refines:
		rest = words("(blast intro: "+thy.WeakAsSimilar+" "+thy.StrongAsWeak+")", wordGap)
	default:
		rest = text("simp")
	}
	return thy.Inferred.By(cat(text(pickTransition), gap, rest))
}
