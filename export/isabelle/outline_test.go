package isabelle

import (
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"thornx/internal/base/pretty"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

func TestOutlines(t *testing.T) {
	const open = `"[∼] ⊔ ([∼] ⌢ ℳ ⌢ [∼])"`
	for _, c := range []struct {
		name, claim string
		want        []string
	}{
		{"the paper's formal proof", "a ?* x. P x | a ?* x. P x ~ a ?* x. P x", []string{
			`proof (coinduction rule: synchronous.up_to_rule [where \<F> = "[∼] ⌢ ℳ"])`,
			"case (forward_simulation α S) then show ?case proof cases",
			"case (communication η μ A n X P' Q') (* Cannot arise: neither operand can send. *)",
			`case (parallel_left_io η A n X P') then obtain T where "P' = T ∥ (a ▹∞ x :: val. P x) « suffix n"`,
			`have "a ▹∞ x :: val. P x →⦇IO η A n X⦈ T ∥ (a ▹∞ x :: val. P x) « suffix n"`,
			`moreover have "(T ∥ R « suffix n) ∥ R « suffix n ∼ T ∥ (R ∥ R) « suffix n" for R`,
			"ultimately show ?thesis", "case (parallel_left_communication P') (* Cannot arise",
			`moreover have "R « suffix n ∥ (T ∥ R « suffix n) ∼ T ∥ (R ∥ R) « suffix n" for R`,
			"case (parallel_right_communication Q') (* Cannot arise",
			`case (backward_simulation α S) then obtain n and X where "α = a ▹{n} X"`,
			`and "S = post_receive n X P ∥ (a ▹∞ x :: val. P x) « suffix n"`,
			`→⦇a ▹{n} X⦈ (post_receive n X P ∥ (a ▹∞ x :: val. P x) « suffix n) ∥ (a ▹∞ x :: val. P x) « suffix n"`,
			"ultimately show ?case sorry qed respectful"}},
		{"only the right side is rearranged", "lose a ~ lose a | lose a", []string{`"ℳ ⌢ [∼]"`}},
		{"silent steps", "a -> b | b -> c | a -> c ~~ a -> b | b -> c", []string{
			"unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity",
			`synchronous.mixed.up_to_rule [where \<F> = "[∼] ⌢ ℳ ⌢ [∼]"]`,
			"The input goes to a → b, and silent steps follow through b → c.",
			`obtain U where "a → b ∥ b → c ⇒⦇a ▹{n} X⦈ U"`,
			`and "U ∼ post_receive n X (λx :: val. c ◃ □ x ∥ 𝟎) ∥ (a → b ∥ b → c) « suffix n"`}},
		{"no silent steps in a strong claim", "a -> b | b -> c | a -> c ~ a -> b | b -> c", []string{open}},
		{"packets", "a <-> b | a ! m ~~ a <-> b | b ! m", []string{
			`"[≍] ⊔ ([∼] ⌢ ℳ ⌢ [∼])"`, "The right side catches up silently, through b → a.",
			"Free channels may be equal", `"α = a ◃{0} m" and "S = a ↔ b ∥ 𝟎"`}},
		{"different channels can meet", "a ! m | lose b ~ lose b | a ! m", []string{
			open, "case (communication η μ A n X P' Q') (* Free channels may be equal"}},
		{"unfolding", "a ? x. (P x | a ?* y. P y) ~ a ?* x. P x", []string{open,
			`case (receiving n X) have "a ▹∞ x :: val. P x →⦇a ▹{n} X⦈ post_receive n X P ∥`,
			`moreover have "S ∼ post_receive n X P ∥ (a ▹∞ x :: val. P x) « suffix n"`}},
		{"a variable can do anything", "Q | lose a ~ lose a | Q", []string{
			"case (communication η μ A n X P' Q') then show ?thesis sorry",
			"case (parallel_left_communication P') then show ?thesis sorry"}},
		{"restriction, receiver", "new t. a -> t ~ a ? x. 0", []string{
			"case (scope_opening i n X A) (* Cannot arise", `case (new_channel_io η A n X \<Q>) then show`,
			`case (new_channel_communication \<Q>) (* Cannot arise`, "proof cases case (receiving n X)"}},
		{"no split where nothing is pruned", "Q ~ par b <- bs. lose b", []string{
			"case (forward_simulation α S) then show ?case sorry next",
			"case (backward_simulation α S) then show ?case sorry qed"}},
		{"the user's names come first", "S -> n | X -> x ~ X -> x | S -> n", []string{
			"case (forward_simulation α S')", "case (parallel_left_io η A n' X' P')", "« suffix n'"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			wantInOrder(t, export(t, read(t, lawVariables+"claim c: "+c.claim), Options{}), c.want...)
		})
	}
}

func TestUnfoldingAvoidsCapture(t *testing.T) {
	m := read(t, "process p a b = a ?* x. b ! x\nclaim c: p a x ~ a ?* y. x ! y")
	wantInOrder(t, export(t, m, Options{}), "post_receive n X (λx' :: val. x ◃ □ x')")
}

func resultFor(steps ...verify.StepResult) Options {
	return Options{Results: map[string]*verify.Result{"c": {Verdict: steps[len(steps)-1].Verdict, Steps: steps}}}
}

func TestRefutedClaims(t *testing.T) {
	trace := verify.StepResult{Verdict: verify.Refuted, Instance: verify.Instance{"bs = []"}, Witness: &verify.Witness{
		Side: verify.Left, Trace: []verify.Action{{Kind: verify.Receiving, Channel: "a", Value: "v1"}, {}},
	}}
	theory := export(t, read(t, "claim c: a => bs ~ 0"), resultFor(trace))
	wantInOrder(t, theory, "Instance: bs = [].", "only the left side has the trace a ▹ v1, τ.", "*) oops end")
	wantNone(t, theory, "proof")

	// A formula of 2^60 nodes, were it a tree.
	f := &lts.Formula{}
	for range 60 {
		f = &lts.Formula{Op: lts.Diamond, Label: "tau", Args: []*lts.Formula{{Args: []*lts.Formula{f, f}}}}
	}
	formula := verify.StepResult{Verdict: verify.Refuted, Witness: &verify.Witness{Side: verify.Right, Formula: f}}
	theory = export(t, read(t, "claim c: lose a ~ a => [] ~ 0"), resultFor(verify.StepResult{Verdict: verify.Proved}, formula))
	wantInOrder(t, theory, "step 2 is refuted", "only the right side satisfies a long formula", "oops")
	wantNone(t, theory, "proof", "sorry end")
}

func TestWitnessIsInThePapersNotation(t *testing.T) {
	m := read(t, "claim c: new t. (t ! m | t ? x. b₁ ! x | t ? x. 0) | duplose α ~~ b₁ ! m | duplose α")
	theory := export(t, m, checked(t, m))
	wantInOrder(t, theory, `side satisfies \<langle>\<langle>τ\<rangle>\<rangle>¬`, "b⇩1 ◃ m", "reaching ¤* α;", "oops")
	wantNone(t, theory, "send(", "tau", "u2081")
}

func TestRelationInAComment(t *testing.T) {
	m := read(t, "claim c: new t. (a -> t | t -> b) ~~ a -> b")
	packet := func(channel string) model.Term { return &model.Send{Channel: model.N(channel), Value: model.N("v1")} }
	theory := export(t, m, resultFor(verify.StepResult{
		Verdict: verify.Proved, Method: verify.UpToSums,
		Proof: &verify.Proof{Relation: []verify.Pair{{Left: packet("t"), Right: packet("b")}}},
	}))
	wantInOrder(t, theory, "proved (up to sums)", "Pair 1: (t ◃ v1, b ◃ v1)", "[≍] ⊔")
}

// Whatever a name or a reason holds, the theory has the same commands.
func TestTextStaysText(t *testing.T) {
	pieces := []string{"(*", "*)", "(", "*", ")", `"`, `\<open>`, "‹", "\n", "\r", " oops ", "∞", "τ", "\x00", "\xff", "@{x}", "¤", "¤*", strings.Repeat("(", 59)}
	wholeSymbol := regexp.MustCompile(`\\<\^?[a-zA-Z]+>`)
	write := func(t *rapid.T, s string) []string {
		return commands(export(t, read(t, "claim c: lose a ~ 0"), resultFor(verify.StepResult{
			Verdict: verify.Unknown, Reason: s, Instance: verify.Instance{s},
		})))
	}
	rapid.Check(t, func(t *rapid.T) {
		s := strings.Join(rapid.SliceOf(rapid.SampledFrom(pieces)).Draw(t, "text"), "")
		if got, want := strings.Join(write(t, s), " "), strings.Join(write(t, "x"), " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		var out strings.Builder
		(&pretty.Printer{Out: &out, Width: 1, Strict: true}).Line(0, inertWord(s))
		if strings.Contains(wholeSymbol.ReplaceAllString(out.String(), ""), `\`) {
			t.Errorf("%q has a part of a symbol", out.String())
		}
		if ident, _ := spell(s); strings.ContainsAny(ident, "\"*() \n") {
			t.Errorf("%q is spelt %q", s, ident)
		}
	})
}
