package thy

import "strings"

// Usable reports whether an identifier may name a variable or a constant.
func Usable(ident string) bool { return usable(ident) && !tokens[ident] && !constants[ident] }

func usableForFacts(ident string) bool {
	return usable(ident) && !specialFacts[ident] && !refinementFacts[ident]
}

func usable(ident string) bool { return !isKeyword(ident) && !strings.HasSuffix(ident, "_") }

func isKeyword(ident string) bool {
	for _, family := range []string{"print_", "ML_", "SML_", "code_", "quickcheck_"} {
		if strings.HasPrefix(ident, family) {
			return true
		}
	}
	return keywords[ident]
}

// keywords are those of the outer syntax of Pure, HOL, Eisbach and BNF_Corec.
var keywords = wordSet(`
	ML ROOTS_file abbreviation abbrevs adhoc_overloading alias also and apply apply_end assume
	assumes attach attribute_setup axiomatization back begin bibtex_file binder bnf bundle by case
	chapter checking class class_deps class_instance class_relation codatatype coinduction_upto
	coinductive coinductive_set compile_generated_files conclusion consider constant constrains
	consts context copy_bnf corec corecursive corollary datatype datatype_compat datatypes
	declaration declare declares default_sort defer define defines definition done end experiment
	export_classpath export_code export_files export_generated_files export_prefix external_file
	external_files extract extract_type file file_prefix finally find_consts find_theorems
	find_unused_assms fix fixes for free_constructors friend_of_corec from full_prf fun fun_cases
	function functions functor generate_file global_interpretation guess have help hence hide_class
	hide_const hide_fact hide_type if imports in include includes including inductive
	inductive_cases inductive_set inductive_simps infix infixl infixr instance instantiation
	interpret interpretation is judgment keywords lemma lemmas let lift_bnf lift_definition
	lifting_forget lifting_update local_setup locale locale_deps method method_setup methods
	module_name monos moreover morphisms named_theorems next nitpick nitpick_params no_notation
	no_syntax no_translations no_type_notation nonterminal notation note notepad notes nunchaku
	nunchaku_params obtain obtains old_rep_datatype oops open opening oracle output overloaded
	overloading paragraph parametric parse_ast_translation parse_translation partial_function
	pervasive prefer premises presume prf primcorec primcorecursive primrec private proof prop
	proposition qed qualified quickcheck quotient_definition quotient_type realizability realizers
	record rewrites scala_build_generated_files schematic_goal section setup setup_lifting show
	shows simproc_setup sledgehammer sledgehammer_params smt_status solve_direct sorry
	specification structure subclass subgoal sublocale subparagraph subsection subsubsection supply
	syntax syntax_declaration term termination text text_raw then theorem theory thm thm_deps
	thm_oracles thus thy_deps translations try try0 txt typ type_alias type_class type_constructor
	type_notation type_synonym typed_print_translation typedecl typedef ultimately unbundle
	unchecked unfolding unused_thms uses using value values welcome when where with write
`)

// tokens look like identifiers but are notation inside terms: in the upstream
// libraries, in Complex_Main, or in what ZFC_in_HOL takes from HOL's library.
var tokens = wordSet(`
	\<nu> \<tau> \<Delta> \<M> \<N> \<L> \<U> \<Pi> \<Sigma> \<epsilon>
	ALL AND ARG_MAX ARG_MIN CARD CHR CONST DERIV EX FDERIV GCD GREATEST INF INFM INT Int LCM LEAST
	LENGTH LIM MAX MIN MOST NOT O OFCLASS OO OOO OR Osum PI PIE PROD PROP SIGMA SOME SORT_CONSTRAINT
	STR SUM SUP TERM THE TYPE TYPEREP UN Un XCONST XOR
	at choose differentiable div dvd else gchoose has_derivative has_field_derivative
	has_real_derivative has_vector_derivative initial_segment_of mod o of powi powr respects
	respects2 sums within
`)

// constants are those that a generated theory mentions, and so must not hide.
var constants = wordSet(`
	IO Receiving Sending decode distinct encode funcset has_weak_trace map post_receive suffix thesis
	trace_inclusion weak_similarity True UNIV shd uniform_action uniform_bisimilarity uniform_trace_inclusion
	uniform_transition uniform_weak_bisimilarity
`)

// specialFacts are bound by Isar itself, or cited from HOL.
var specialFacts = wordSet(`assms calculation allI conjE conjI disjE disjI1 eqTrueI exE exI nothing predicate2D refl
	rev_bexI that this`)

// takenTheoryNames are illegal, or name a session or an obvious import.
var takenTheoryNames = wordSet(`
	Complex_Main Draft Equivalence_Reasoner HOL List Main Network_Equivalences Pure README ROOT Set
	Stream Thorn_Calculus Transition_Systems ZFC_in_HOL bib description directories document_files
	document_theories global index options session sessions theories
`)

// letters names the symbols that may stand in an identifier. λ is not one.
var letters = byRune("αβγδεζηθικμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵", strings.Fields(`
	alpha beta gamma delta epsilon zeta eta theta iota kappa mu nu xi pi rho sigma tau upsilon phi
	chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega
	A B C D E F G H I J K L M N O P Q R S T U V W X Y Z
`))

var subscripts = byRune("₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", []rune("0123456789aehijklmnoprstuvx"))

func byRune[T any](keys string, values []T) map[rune]T {
	m := map[rune]T{}
	for i, r := range []rune(keys) {
		m[r] = values[i]
	}
	return m
}

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// Upstream has no refinement, so a theory defines it from upstream's weak
// transitions and simulations, with the rules that a user needs to build on it.

// The rules about refinement, which a theory states itself.
const (
	SimulationRule     = "trace_inclusion_by_simulation"
	WeakAsSimilar      = "weak_bisimilarity_in_weak_similarity"
	WeakAsRefinement   = "weak_bisimilarity_in_trace_inclusion"
	StrongAsRefinement = "bisimilarity_in_trace_inclusion"
)

// refinementFacts are the names that [refinement] declares.
var refinementFacts = wordSet(`uniform_action_def uniform_transition_def uniform_trace_inclusion_def
	trace_inclusion_def weak_similarity_def trace_inclusion_transitivity_rule
	weak_similarity_in_trace_inclusion ` + SimulationRule + " " + WeakAsSimilar + " " + WeakAsRefinement + " " + StrongAsRefinement)
