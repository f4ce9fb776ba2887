package theory

import "strings"

// What the reader knows of HOL and of the upstream libraries without reading them.

// builtins maps the constants that the reader understands to their names in terms.
var builtins = func() map[string]string {
	m := pairs(`synchronous.bisimilarity strong  synchronous.weak.bisimilarity weak
		synchronous.mixed.bisimilarity weak`)
	for name := range set(`stop send receive repeated_receive parallel new_channel guard
		tagged_new_channel general_parallel constant_family encode decode distributor loss
		duplication duploss unidirectional_bridge bidirectional_bridge
		True False Not If Let Nil Cons Pair append map rev zip concat fst snd id comp distinct`) {
		m[name] = name
	}
	return m
}()

// isLibraryConstant also covers qualified names, and the Rep_ functions of typedef.
func isLibraryConstant(name string) bool {
	return libraryConstants[name] || strings.Contains(name, ".") || strings.HasPrefix(name, "Rep_")
}

// libraryConstants are not understood, and must not be taken for variables.
// Those of HOL are the ones that could stand for a process, a name or a list.
var libraryConstants = set(`
	undefined default hd last the nth fold foldl foldr inv inv_into curry case_prod case_option
	case_list Eps The Least Greatest min max Min Max Inf Sup inf sup top bot sum prod sum_list
	prod_list shd snth the_elem fun_upd funpow tl butlast filter take drop takeWhile dropWhile
	remdups remove1 removeAll replicate rotate rotate1 sort splice set length size Some None Suc
	adapted injective suffix tail on_suffix on_tail remove move typed untyped family_curry
	family_uncurry deep_curry deep_uncurry create_channel tagged_create_channel post_receive
	Stop Send Receive Parallel NewChannel IO Communication Sending Receiving sending receiving
	sync_send sync_receive chain dual τ Δ ℳ 𝒩 ℒ 𝒰 SOME THE LEAST GREATEST ALL EX case CHR STR`)

// standardMeanings define the constants of the communication language. A
// theory that gives one of them this meaning defines the built-in constant.
var standardMeanings = map[string]string{
	"distributor":           `λa bs. a ▹⇧∞ x. ‖b ← bs. b ◃ □ x`,
	"loss":                  `λa. a ⇒ []`,
	"duplication":           `λa. a ⇒ [a, a]`,
	"duploss":               `λa. ¤⇧? a ∥ ¤⇧+ a`,
	"unidirectional_bridge": `λa b. a ⇒ [b]`,
	"bidirectional_bridge":  `λa b. a → b ∥ b → a`,
}

// definesCalculus reports whether a theory is one of those in which upstream
// declares the built-in constants.
func definesCalculus(theory string) bool {
	return strings.HasPrefix(theory, "Transition_Systems-") || calculusTheories[theory]
}

var calculusTheories = set(`Thorn_Calculus-Foundations Thorn_Calculus-Processes Thorn_Calculus-Actions
	Thorn_Calculus-Semantics-Synchronous Thorn_Calculus-Semantics-Asynchronous
	Thorn_Calculus-Core_Bisimilarities Thorn_Calculus-Derived-Channels-Synchronous`)

// isDistribution reports whether an import names a theory that knows nothing of processes.
func isDistribution(name string) bool {
	session, _, _ := strings.Cut(name, ".")
	return strings.HasPrefix(session, "HOL-") || strings.HasPrefix(name, "~~/") || distribution[session]
}

var distribution = set(`Pure HOL Main Complex_Main ZFC_in_HOL Equivalence_Reasoner`)

// isKnown reports whether the reader can do without the text of a theory.
func isKnown(theory string) bool {
	return definesCalculus(theory) || theory == "Network_Equivalences-Communication"
}

// The priorities of Isabelle's grammar. A higher one binds tighter.
const (
	typedPriority    = 3
	letPriority      = 10
	notPriority      = 40
	parallelPriority = 51
	prefixPriority   = 52
	applyPriority    = 999
)

// A notation is what a delimiter in a term means.
type notation struct {
	// symbol is the usual spelling of the delimiter.
	symbol string
	// head is the constant that an infix applies, or that the delimiter stands
	// for if it is none. The parser knows the others by their symbol.
	head *term
	// An infix has a priority, and needs left and right of its operands.
	infix                 bool
	priority, left, right int
	// why is set for notation that is not read.
	why string
}

func infix(symbol, associativity string, priority int, head *term) *notation {
	n := &notation{symbol: symbol, head: head, infix: true, priority: priority, left: priority + 1, right: priority + 1}
	switch associativity {
	case "infixl":
		n.left = priority
	case "infixr":
		n.right = priority
	}
	return n
}

// standardNotation has each delimiter under all its spellings: those of
// Isabelle, and those that come of copying from its editor or from a paper.
var standardNotation = func() map[string]*notation {
	m := map[string]*notation{}
	add := func(spellings string, n *notation) {
		n.symbol = strings.Fields(spellings)[0]
		for s := range strings.FieldsSeq(spellings) {
			m[s] = n
		}
	}
	for _, op := range []struct {
		spellings, associativity string
		priority                 int
		name                     string
	}{
		{"⟹ ==>", "infixr", 1, "implies"}, {"≡ ==", "infix", 2, "eq"},
		{"⟶ -->", "infixr", 25, "implies"}, {"⟷", "infixr", 25, "eq"},
		{"∨ |", "infixr", 30, "disj"}, {"∧ &", "infixr", 35, "conj"},
		{"=", "infixl", 50, "eq"}, {"≠ ~=", "infixl", 50, "not_equal"},
		{"∼⇩s ∼ₛ", "infix", 50, "strong"}, {"≈⇩s ≈ₛ", "infix", 50, "weak"}, {"≍⇩s ≍ₛ", "infix", 50, "weak"},
		{"∥", "infixr", parallelPriority, "parallel"}, {"?", "infixr", prefixPriority, "guard"},
		{"◃ ◁ ⊲", "infix", prefixPriority, "send"}, {"⇒", "infix", prefixPriority, "distributor"},
		{"→", "infix", prefixPriority, "unidirectional_bridge"},
		{"↔", "infix", prefixPriority, "bidirectional_bridge"},
		{"▹ ▷ ⊳", "infixr", prefixPriority, "receive"},
		{"▹⇧∞ ▹∞ ▷⇧∞ ▷∞ ⊳⇧∞ ⊳∞", "infixr", prefixPriority, "repeated_receive"},
		{"∘ o", "infixl", 55, "comp"}, {"«", "infixl", 55, "adapted"},
		{"#", "infixr", 65, "Cons"}, {"@", "infixr", 65, "append"},
	} {
		add(op.spellings, infix("", op.associativity, op.priority, &term{kind: builtinTerm, text: op.name}))
	}
	for spellings, name := range map[string]string{
		"𝟬 𝟎": "stop", "□": "constant_family", "¤⇧? ¤?": "loss", "¤⇧+ ¤+": "duplication", "¤⇧* ¤*": "duploss",
	} {
		add(spellings, &notation{head: &term{kind: builtinTerm, text: name}})
	}
	for spellings := range strings.SplitSeq(
		"(/)/[/]/⟦/⟧/⟨/⟩/,/;/./::/_/←/×/=>/ν/‖ ∏/λ %/⋀ !!/∀/¬ ~/… .../if/then/else/let/in", "/") {
		add(spellings, &notation{})
	}
	for why, spellings := range map[string]string{
		"belongs to an abstract transition system; the bisimilarities of processes are ∼⇩s and ≈⇩s": "∼ ≈ ≍",
		"is about transitions, which are not read":                                                  "→⇩s⦇ ⇒⇩s⦇ →⇩a⦇ ◃⇘ ▹⇘",
	} {
		for s := range strings.FieldsSeq(spellings) {
			add(s, &notation{why: why})
		}
	}
	return m
}()
