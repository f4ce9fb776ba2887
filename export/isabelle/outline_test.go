package isabelle

import (
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"thornx/internal/base/pretty"
	"thornx/internal/isabelle/thy"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

const variables = "variable P x, P2 x, Q, R\n"

func outlineOf(t *testing.T, claim string, gaps Gaps) string {
	t.Helper()
	m := read(t, variables+"claim c: "+claim)
	return export(t, m, Options{Results: granted(m), Outline: true, Gaps: gaps})
}

func count(theory, command string) (n int) {
	for _, word := range commands(theory) {
		if word == command {
			n++
		}
	}
	return n
}

func TestThePapersLemmaIsProvedAsUpstreamProvesIt(t *testing.T) {
	const server, closing = "a ▹∞ x :: val. P x", "using composition_in_universe [OF suffix_adapted_mutation_in_universe " +
		"parallel_mutation_in_universe] by (intro exI conjI, use in assumption) (fastforce intro: rev_bexI)"
	theory := export(t, read(t, variables+"claim c: a ?* x. P x | a ?* x. P x ~ a ?* x. P x"), Options{})
	wantInOrder(t, theory,
		`proof (coinduction rule: synchronous.up_to_rule [where \<F> = "[∼] ⌢ ℳ"])`,
		"case (forward_simulation α S) then show ?case proof cases",
		"case (communication η μ A n X P' Q')", "then show ?thesis by (blast elim: transition_from_repeated_receive)",
		"case (parallel_left_io η A n X P') from ‹"+server+` →⦇IO η A n X⦈ P'› obtain T where "P' = T ∥ (`+server+`) « suffix n"`,
		"by (fast elim: transition_from_repeated_receive) with ‹", "by (simp only:)",
		`moreover have "(T ∥ R « suffix n) ∥ R « suffix n ∼ T ∥ (R ∥ R) « suffix n" for R`,
		"unfolding adapted_after_parallel using parallel_associativity .",
		"ultimately show ?thesis unfolding ‹α = IO η A n X› and ‹S = P' ∥ ("+server+") « suffix n› and ‹P' = T ∥", closing,
		"case (parallel_right_io η A n X Q')", "using parallel_left_commutativity .", closing,
		"case (backward_simulation α S)", `obtain n and X where "α = a ▹{n} X"`, "by (erule transition_from_repeated_receive)",
		"using repeated_receive_transition .", "by (fact synchronous_transition.parallel_left_io)", closing, "qed respectful",
	)
	wantNone(t, theory, "sorry")
}

func TestGapsOfOutlines(t *testing.T) {
	for claim, want := range map[string]thy.Standing{
		"a ?* x. P x ~ a ?* y. P y | a ?* x. P x":                                               thy.Attested,
		"a ?* x. P x | a ?* x. P x ~~ a ?* x. P x":                                              thy.Attested,
		"a ?* x. (b ! x | Q) | a ?* x. (b ! x | Q) | a ?* x. (b ! x | Q) ~ a ?* x. (b ! x | Q)": thy.Attested,
		"(a ?* x. P x | b ?* x. P2 x) | 0 | a ?* x. P x ~ b ?* x. P2 x | a ?* x. P x":           thy.Attested,
		"a -> b | a -> b ~ a -> b":                                                              thy.Inferred,
		"duplose a | a <-> b | duplose a ~ a <-> b | duplose a":                                 thy.Inferred,
		"par b <- [c, d]. a -> b ~ a -> d | a => [c]":                                           thy.Inferred,
		"a ?* x. P x | b ?* y. (a ?* x. P x | Q) ~ a ?* x. P x | b ?* y. Q":                     thy.Inferred,
		"a ? x. (P x | a ?* y. P y) ~ a ?* x. P x":                                              thy.Inferred,
		"a ! m | b ! m ~ b ! m | a ! m":                                                         thy.Inferred,
		// The method equivalence does not enter a receiver.
		"a ?* x. b ? y. (Q | R) ~ a ?* x. b ? y. (R | Q)": thy.Unknown,
		"a -> b | b -> c | a -> c ~~ a -> b | b -> c":     thy.Unknown,
	} {
		atDefault, atNone := count(outlineOf(t, claim, GapsInferred), "sorry"), count(outlineOf(t, claim, GapsNone), "sorry")
		if (atDefault == 0) != (want == thy.Attested) || (atNone == 0) != (want != thy.Unknown) {
			t.Errorf("%s has %d gaps, and %d with all methods; want the standing %d", claim, atDefault, atNone, want)
		}
		if all := outlineOf(t, claim, GapsAll); count(all, "by")+count(all, ".") > 0 {
			t.Errorf("%s keeps a method:\n%s", claim, all)
		}
	}
}

func TestOutlines(t *testing.T) {
	const open = `"[∼] ⊔ ([∼] ⌢ ℳ ⌢ [∼])"`
	for _, c := range []struct {
		name, claim string
		want        []string
	}{
		{"only the right side is rearranged", "lose a ~ lose a | lose a", []string{`"ℳ ⌢ [∼]"`}},
		{"an inferred method stands beside its gap", "lose a ~ lose a | lose a", []string{
			"sorry (* unfolding loss_def and distributor_def and general_parallel.simps by (erule transition_from_repeated_receive) *)"}},
		{"silent steps", "a -> b | b -> c | a -> c ~~ a -> b | b -> c", []string{
			"unfolding synchronous.weak_bisimilarity_is_mixed_bisimilarity",
			`synchronous.mixed.up_to_rule [where \<F> = "[∼] ⌢ ℳ ⌢ [∼]"]`,
			"The input goes to a → b, and silent steps follow through b → c.",
			`obtain U where "a → b ∥ b → c ⇒⦇a ▹{n} X⦈ U"`,
			`and "post_receive n X (λx :: val. c ◃ □ x ∥ 𝟎) ∥ (a → b ∥ b → c) « suffix n ∼ U"`}},
		{"no silent steps in a strong claim", "a -> b | b -> c | a -> c ~ a -> b | b -> c", []string{open}},
		{"packets", "a <-> b | a ! m ~~ a <-> b | b ! m", []string{
			"unfolding bidirectional_bridge_def and", "The right side catches up silently, through b → a.",
			`obtain W where "(a → b ∥ b → a) ∥ b ◃ m ⇒⦇τ⦈ W"`}},
		{"different channels can meet", "a ! m | lose b ~ lose b | a ! m", []string{
			open, "case (communication η μ A n X P' Q') (* Free channels may be equal"}},
		{"the members of a ∏ can meet", "par c <- [a]. (c ! m | c ? x. 0) ~ a ! m | a ? x. 0", []string{
			"unfolding general_parallel.simps proof", "case (parallel_left_communication P') then show ?thesis sorry"}},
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
		t.Run(c.name, func(t *testing.T) { wantInOrder(t, outlineOf(t, c.claim, GapsInferred), c.want...) })
	}
}

func TestUnfoldingAvoidsCapture(t *testing.T) {
	m := read(t, "process p a b = a ?* x. b ! x\nclaim c: p a x ~ a ?* y. x ! y")
	wantInOrder(t, export(t, m, Options{Outline: true}), "post_receive n X (λx' :: val. x ◃ □ x')")
}

// Isabelle sees decode ∘ □ x where the expansion has □ (decode x), so no fact could be quoted.
func TestNoFactIsQuotedAcrossAConversion(t *testing.T) {
	m := read(t, "process p y = y ! m | b ! y\nclaim c: a ?* x. p x | a ?* x. p x ~ a ?* x. p x")
	wantNone(t, export(t, m, Options{Outline: true}), "from ‹")
}

func TestADenialThatMayBeFalseIsAbandoned(t *testing.T) {
	m := read(t, "claim c: a -> b !~~ a -> c")
	for verdict, want := range map[verify.Verdict]string{verify.Proved: "sorry end", verify.Unknown: "oops end", verify.Bounded: "oops end"} {
		wantInOrder(t, export(t, m, resultFor(verify.StepResult{Verdict: verdict})), want)
	}
}

func provedBy(method verify.Method) verify.StepResult {
	return verify.StepResult{Verdict: verify.Proved, Method: method, Proof: &verify.Proof{}}
}

// Only a known method says what its pairs mean.
func TestPairsOfAnUnknownMethodAreNotStated(t *testing.T) {
	proved := provedBy("some new method")
	proved.Proof.Relation = []verify.Pair{{Left: &model.Loser{Channel: model.N("z")}, Right: &model.Stop{}}}
	opts := resultFor(proved)
	opts.Outline = true
	theory := export(t, read(t, "claim c: new t. (a -> t | t -> b) ~~ a -> b"), opts)
	wantInOrder(t, theory, "proved (some new method)", "coinduction rule:", "[≍] ⊔")
	wantNone(t, theory, "¤? z")
}

func TestRefinement(t *testing.T) {
	simulated, included := provedBy(verify.UpToContext), provedBy(verify.Exhaustion)
	inPart := provedBy(verify.Congruence)
	inPart.Proof.Premises = []verify.Premise{{Step: model.Step{Relation: model.Refines}, Method: verify.Exhaustion, Proof: &verify.Proof{}}}
	m := read(t, "claim c: a -> b <= a -> b | a -> c")
	wantInOrder(t, export(t, m, Options{}), "definition trace_inclusion", "[trans]", `shows "a → b ⊑ a → b ∥ a → c"`,
		"proof (coinduction rule: trace_inclusion_by_simulation) case (simulation α S)", "⇒⦇a ▹{n} X⦈")
	m = read(t, "claim c: new t. (a -> t | t -> b | t -> c) <= a -> b | a -> c")
	for _, c := range []struct {
		opts      Options
		simulates bool
	}{{resultFor(simulated), true}, {opts: Options{}}, {opts: resultFor(included)}, {opts: resultFor(inPart)}, {opts: resultFor(provedBy("some new method"))}} {
		c.opts.Outline = true
		if theory := export(t, m, c.opts); strings.Contains(theory, "coinduction") != c.simulates {
			t.Errorf("a simulation is known: %t\n%s", c.simulates, theory)
		}
	}
	wantInOrder(t, export(t, read(t, "claim c: a -> b | a -> b ~ a -> b <= a -> b | a -> c ~~ a -> c | a -> b"), Options{}),
		`shows "a → b ∥ a → b ⊑ a → c ∥ a → b"`, "proof (rule bisimilarity_in_trace_inclusion)",
		`also have "… ⊑ a → b ∥ a → c"`, "proof (rule weak_bisimilarity_in_trace_inclusion)", "finally show ?thesis .")
	wantInOrder(t, export(t, read(t, "claim c: a -> b !<= 0"), Options{}), `shows "¬ (a → b ⊑ 𝟎)"`)
	wantNone(t, export(t, read(t, "claim c: 0 ~ 0"), Options{}), "trace_inclusion")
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
		(&pretty.Printer{Out: &out, Width: 1, Strict: true}).Line(0, thy.Prose("%s", s))
		if strings.Contains(wholeSymbol.ReplaceAllString(out.String(), ""), `\`) {
			t.Errorf("%q has a part of a symbol", out.String())
		}
		if ident, _ := thy.Spell(s); strings.ContainsAny(ident, "\"*() \n") {
			t.Errorf("%q is spelt %q", s, ident)
		}
	})
}
