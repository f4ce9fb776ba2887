package isar

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// symbols spells Isabelle's symbols as its editor shows them, so that the tables
// here and the file library.thy can be read.
var symbols = strings.NewReplacer(
	`\<open>`, "‹", `\<close>`, "›", `\<comment>`, "―", `\<^sub>`, "⇩", `\<^sup>`, "⇧", `\<dots>`, "…",
	`\<zero>`, "𝟬", `\<triangleleft>`, "◃", `\<triangleright>`, "▹", `\<infinity>`, "∞", `\<parallel>`, "∥",
	`\<nu>`, "ν", `\<Parallel>`, "‖", `\<leftarrow>`, "←", `\<box>`, "□", `\<guillemotleft>`, "«",
	`\<Rightarrow>`, "⇒", `\<rightarrow>`, "→", `\<leftrightarrow>`, "↔", `\<currency>`, "¤",
	`\<sim>`, "∼", `\<approx>`, "≈", `\<nabla>`, "∇", `\<Delta>`, "Δ", `\<star>`, "⋆", `\<langle>`, "⟨", `\<rangle>`, "⟩",
	`\<lambda>`, "λ", `\<And>`, "⋀", `\<Longrightarrow>`, "⟹", `\<equiv>`, "≡", `\<noteq>`, "≠",
	`\<le>`, "≤", `\<not>`, "¬", `\<and>`, "∧", `\<or>`, "∨", `\<circ>`, "∘", `\<times>`, "×",
	`\<A>`, "𝒜", `\<E>`, "ℰ", `\<P>`, "𝒫", `\<Q>`, "𝒬", `\<R>`, "ℛ", `\<X>`, "𝒳",
)

const (
	letter = `[A-Za-z𝒜ℰ𝒫𝒬ℛ𝒳ν]|\\<(?:[A-Za-z]|AA|BB|[Aa]lpha|beta|[Gg]amma|delta|epsilon|zeta|eta|[Tt]heta|iota|kappa|Lambda|mu|[Xx]i|[Pp]i|rho|[Ss]igma|tau|[Uu]psilon|[Pp]hi|chi|[Pp]si|[Oo]mega)>`
	name   = `(?:` + letter + `)(?:⇩?(?:` + letter + `|[0-9_']))*`
)

// word matches a name, which may be qualified, schematic or that of a type
// variable, or a number.
var word = regexp.MustCompile(`^(?:[?']?` + name + `(?:\.` + name + `)*|[0-9]+)`)

// The constants that methods know.
const (
	strong      = "strong_bisimilarity"
	weak        = "weak_bisimilarity"
	equal       = "eq"
	definedAs   = "Pure.eq"
	implies     = "Pure.imp"
	forAll      = "Pure.all"
	conditional = "If"
)

// An infix has its priority, and the least that its operands may have.
type infix struct {
	constant              string
	priority, left, right int
}

func nonAssociative(constant string, p int) infix   { return infix{constant, p, p + 1, p + 1} }
func leftAssociative(constant string, p int) infix  { return infix{constant, p, p, p + 1} }
func rightAssociative(constant string, p int) infix { return infix{constant, p, p + 1, p} }

const (
	processPriority = 52
	maxPriority     = 1000
)

var infixes = map[string]infix{
	"⟹": rightAssociative(implies, 1), "≡": nonAssociative(definedAs, 2),
	"∨": rightAssociative("disj", 30), "∧": rightAssociative("conj", 35),
	"=": leftAssociative(equal, 50), "≠": leftAssociative("not_equal", 50),
	"≤": nonAssociative("less_eq", 50), "<": nonAssociative("less", 50),
	"∼⇩s": nonAssociative(strong, 50), "≈⇩s": nonAssociative(weak, 50),
	"∥": rightAssociative("parallel", 51), "?": rightAssociative("guard", processPriority),
	"◃": nonAssociative("send", processPriority), "⇒": nonAssociative("distributor", processPriority),
	"→": nonAssociative("unidirectional_bridge", processPriority), "↔": nonAssociative("bidirectional_bridge", processPriority),
	"«": leftAssociative("adapted", 55), "∘": leftAssociative("comp", 55),
	"#": rightAssociative("Cons", 65), "##": rightAssociative("SCons", 65), "@": rightAssociative("append", 65),
}

var receives = map[string]string{"▹": "receive", "▹⇧∞": "repeated_receive"}

var atoms = map[string]string{
	"𝟬": "stop", "□": "constant_family", "∇": "family_uncurry", "Δ": "family_curry", "⋆": "create_channel",
	"¤⇧?": "loss", "¤⇧+": "duplication", "¤⇧*": "duploss",
}

// punctuation holds the other delimiters, and words that are none of the user's.
var punctuation = strings.Fields(`( ) [ ] , . :: _ … ν ‖ ← ⟨ ⟩ λ ⋀ ¬ × if then else SOME`)

// isNotated reports whether some notation stands for the constant of a name.
func isNotated(name string) bool {
	constants := strings.Fields("new_channel tagged_new_channel general_parallel Nil Pair If Not Eps")
	constants = slices.AppendSeq(slices.AppendSeq(constants, maps.Values(atoms)), maps.Values(receives))
	for _, op := range infixes {
		constants = append(constants, op.constant)
	}
	return slices.Contains(constants, name)
}
