package isabelle

import (
	"slices"
	"strings"

	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/model"
)

// This file holds the methods of outlines, each with its standing. The attested
// ones are those of upstream's proofs of repeated_receive_idempotency and
// inner_repeated_receive_redundancy, which use them on goals of the same shape.

// clause is "unfolding" or "using" with its facts, in upstream's layout.
func clause(keyword string, facts ...*doc) *doc {
	lines := make([]*doc, len(facts))
	for i, f := range facts {
		lines[i] = nest(space, group(f))
	}
	return group(text(keyword), join(lines, space, text("and")))
}

// citing is a clause of upstream's facts.
func (t *theory) citing(keyword string, facts ...fact) *doc {
	if len(facts) == 0 {
		return nil
	}
	return clause(keyword, t.cite(facts))
}

// constructNames holds the names of upstream's constants for the servers and their
// compositions. Its facts about them are named after these.
var constructNames = map[term.Op]fact{
	term.Repeat: "repeated_receive", term.Distributor: "distributor",
	term.Bridge: "unidirectional_bridge", term.TwoWay: "bidirectional_bridge",
	term.Loser: "loss", term.Duplicator: "duplication", term.Duploser: "duploss",
}

// asRepeats returns the definitions that turn the servers composed in t into ▷∞.
func asRepeats(t *term.Term) []fact {
	var definitions []fact
	for _, op := range []term.Op{term.Bridge, term.Loser, term.Duplicator} {
		if slices.ContainsFunc(t.Operands(), func(s *term.Term) bool { return s.Op == op }) {
			definitions = append(definitions, constructNames[op]+"_def")
		}
	}
	if slices.ContainsFunc(t.Operands(), func(s *term.Term) bool { return s.Op != term.Repeat }) {
		definitions = append(definitions, "distributor_def", unrolling)
	}
	return definitions
}

// onServers is a method about ▷∞, applied to the servers composed in t. Upstream
// never follows the transitions of a derived server.
func (t *theory) onServers(servers *term.Term, clauses ...*doc) method {
	if definitions := asRepeats(servers); definitions != nil {
		return inferred.by(append([]*doc{t.citing("unfolding", definitions...)}, clauses...)...)
	}
	return attested.by(clauses...)
}

// inversion applies the fact that says which transitions a server has.
func (s *simulation) inversion(servers *term.Term, format string) method {
	before, after, _ := strings.Cut(format, "%s")
	return s.onServers(servers, cat(text(before), s.cite([]fact{serverInversion}), text(after)))
}

// byEachCase gives the shape of the transition of a sender or a plain receiver.
var byEachCase = inferred.by(text("by (cases; simp)+"))

// firstStep proves the transition of one sender or receiver.
func (s *simulation) firstStep(actor *term.Term) method {
	switch actor.Op {
	case term.Send:
		return attested.by(text("using synchronous_transition.sending ."))
	case term.Receive:
		return attested.by(text("using synchronous_transition.receiving ."))
	default:
		return s.onServers(actor, cat(s.citing("using", serverTransition), text(" .")))
	}
}

// pulling proves that a residue can be pulled out of a composition, or pushed in.
func (s *simulation) pulling(path []outline.Fork, backwards bool) method {
	unfold := s.citing("unfolding", "adapted_after_parallel")
	switch {
	case len(path) > 1:
		return attested.by(unfold, s.citing("using", structuralLaws), text("by equivalence"))
	case !path[0].OnLeft:
		return attested.by(unfold, cat(s.citing("using", "parallel_left_commutativity"), text(" .")))
	case backwards:
		return attested.by(unfold, cat(s.citing("using", "parallel_associativity"), text(" [symmetric] .")))
	default:
		return attested.by(unfold, cat(s.citing("using", "parallel_associativity"), text(" .")))
	}
}

// regrouping proves that two targets are strongly bisimilar. The method equivalence
// sees neither through sugar nor below a binder, so it is offered only without these.
func (s *simulation) regrouping(r outline.Regrouping) method {
	if !r.Shallow {
		return sorry
	}
	adaptations := []fact{"post_receive_def", "adapted_after_parallel", "adapted_after_stop"}
	for _, op := range r.Merged {
		adaptations = append(adaptations, "adapted_after_"+constructNames[op])
	}
	if slices.Contains(r.Merged, term.Distributor) {
		adaptations = append(adaptations, "list.map")
	}
	return inferred.by(
		s.citing("unfolding", "post_receive_after_parallel", "post_receive_after_stop"),
		s.citing("unfolding", adaptations...), s.citing("using", structuralLaws), text("by equivalence"),
	)
}

const pickTransition = "by (intro exI conjI, use in assumption)"

// inContext finds the pair in a common context, given the rearrangements.
func (s *simulation) inContext(standing standing) method {
	universe := cat(s.cite([]fact{"composition_in_universe"}), nest(space, text("[OF "),
		s.cite([]fact{"suffix_adapted_mutation_in_universe"}), gap, s.cite([]fact{"parallel_mutation_in_universe"}), text("]")))
	return standing.by(clause("using", universe), cat(text(pickTransition), gap, text("(fastforce intro: rev_bexI)")))
}

// alike ends a case, given that the targets are strongly bisimilar.
func (s *simulation) alike() method {
	rest := text("simp")
	switch s.relation {
	case model.Weak:
		rest = words("(auto intro: "+strongAsMixed+")", wordGap)
	case model.Refines:
		rest = words("(blast intro: "+weakAsSimilar+" "+strongAsWeak+")", wordGap)
	}
	return inferred.by(cat(text(pickTransition), gap, rest))
}
