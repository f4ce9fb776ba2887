package isabelle

import (
	"strings"
	"testing"

	"thornx/internal/isabelle/thy"
	"thornx/verify"
)

// lemmaOf returns the theory of a model with its verdicts, and its lemma c.
func lemmaOf(t *testing.T, source string, opts Options) (theory, lemma string) {
	t.Helper()
	m := read(t, source)
	opts.Results = checked(t, m).Results
	theory = export(t, m, opts)
	return theory, proofOf(theory, "c")
}

// Each claim is proved. What its lemma asserts must be true upstream.
func TestWhatIsAsserted(t *testing.T) {
	const (
		upstream, uniform, nothing = "upstream", "uniform", "nothing"
		declarations               = "values m, n\nvariable P x, Q\nprocess gate u v = a ?* x. if u = v then b ! x\n" +
			"process pass v i o = i ?* x. if x = v then o ! x\nprocess split = a ?* x. (if x = m then b ! x | if x != m then b ! x)\n"
	)
	for claim, want := range map[string]string{
		"new t. (a -> t | t ?* x. P x) ~~ a ?* x. P x": upstream,
		"new b. (a ! b | b ! m) !~~ new b. a ! b":      upstream,
		// The outcome of these conditions is the same in all environments.
		"gate m n ~ lose a":                       upstream,
		"gate m m !~ lose a":                      upstream,
		"par c <- cs. if c = a then 0 else 0 ~ 0": upstream,
		"a ?* x. if x = x then b ! x ~ a -> b":    upstream,
		"a ?* x. if x = m then P x else P x ~ a ?* x. if x = m then P m else P x": upstream,
		// These have proofs for any body.
		"split | split ~ split":                         upstream,
		"new t. (t -> b | 0) | pass m a b ~ pass m a b": upstream,

		"split ~ a -> b":                                       uniform,
		"split <= a -> b | a -> c":                             uniform,
		"pass m a b !~~ a -> b":                                uniform,
		"pass m a b | 0 ~ pass m a b <= a -> b":                uniform,
		"new t. (t ! m | t ? x. if x = m then b ! x) ~~ b ! m": uniform,
		"a ?* x. if valid x then b ! x <= a -> b":              uniform,
		"new r. a ?* x. new k. (r ! k | k ! x | r ? j. j ? y. if y = m then b ! y) ~~ pass m a b": uniform,

		"new t. if t = a then 0 else b ! m ~ b ! m":                                       nothing,
		"new t. if t != a then b ! m !~ 0":                                                nothing,
		"new t. gate t a ~ lose a":                                                        nothing,
		"new t k. (k ! t | k ? x. if x = a then 0 else b ! m) | lose a ~~ b ! m | lose a": nothing,
		"split | Q ~ a -> b | Q":                                                          nothing,
		"split | c ?* r. r ! m ~ a -> b | c ?* r. r ! m":                                  nothing,
	} {
		for _, outline := range []bool{false, true} {
			if outline && want == upstream && strings.Contains(claim, "pass") {
				continue // its proof is a calculation
			}
			theory, lemma := lemmaOf(t, declarations+"claim c: "+claim, Options{Outline: outline})
			got := upstream
			if count(lemma, "oops") > 0 {
				got = nothing
			} else if strings.Contains(lemma, "UNIV") {
				got = uniform
			}
			if got != want || !strings.Contains(lemma, "thornx: proved") || strings.Contains(theory, "interpretation uniform") != (want == uniform) {
				t.Errorf("%s asserts %s, want %s:\n%s", claim, got, want, legible(theory))
			}
		}
	}
}

func TestOpenClaimsAreNotAsserted(t *testing.T) {
	m := read(t, "claim c: new t. (a -> t | lose t | t -> b) ~~ a -> b")
	for _, opts := range []Options{{}, resultFor(verify.StepResult{Verdict: verify.Bounded}), resultFor(verify.StepResult{Verdict: verify.Unknown})} {
		wantNone(t, export(t, m, opts), "sorry")
		opts.Outline = true
		wantInOrder(t, export(t, m, opts), "coinduction", "oops end")
	}
	// A calculation needs no verdict.
	wantNone(t, export(t, read(t, "claim c: new t. (a -> t | t -> b) ~~ a -> b"), Options{}), "oops")
}

func TestNoFactQuotesATestThatCasesDecides(t *testing.T) {
	const gate = "values m\nprocess gate u v = a ?* x. if u = v then b ! x else if u != v then c ! x\n"
	for _, claim := range []string{"gate m m | gate m m ~ gate m m", "new t. (d ? _. t ! m | t ? _. e ? _. (new k. k ! m | gate m m)) ~~ d ? _. e ? _. (0 | gate m m)"} {
		_, lemma := lemmaOf(t, gate+"claim c: "+claim, Options{Outline: true})
		wantInOrder(t, lemma, "if True then", "(¬ True) ?")
		wantInOrder(t, lemma, "unfolding eqTrueI [OF refl]")
		wantNone(t, lemma, "m = m", "m ≠ m")
	}
}

func TestProofsFollowTheRuleThatIsNeeded(t *testing.T) {
	const choice = "variable S c, T c\nprocess lock a b = new l. (l ! u | a ?* x. l ? _. (b ! x | l ! u))\n"
	for claim, c := range map[string]struct {
		want []string
		// gaps counts those outside the general laws.
		gaps int
	}{
		"par b <- bs. 0 ~ 0": {[]string{"proof (induction bs) case Nil", "case (Cons v bs)", "Cons.IH"}, 0},
		"par b <- bs. (S b | T b) ~ par b <- bs. S b | par b <- bs. T b":            {[]string{"proof (induction bs)"}, 0},
		"par b <- bs. new t. (a -> t | t -> b) ~~ par b <- bs. a -> b":              {[]string{"lemma c_item", "general_parallel_is_compatible"}, 0},
		"par b <- bs. lock a b ~~ par b <- bs. a -> b":                              {[]string{"general_parallel_is_compatible"}, 1},
		"new t. (a => [b, t] | t => bs) ~~ a => [b | bs]":                           {[]string{"using last_private_relay"}, 0},
		"c ? y. new t. (y ! m | 0) | 0 <= c ? y. y ! m":                             {[]string{"by (rule bisimilarity_in_trace_inclusion)"}, 1},
		"par b <- bs. new t. (a -> t | t -> b) <= par b <- bs. a -> b":              {[]string{"general_parallel_is_compatible", "in_trace_inclusion"}, 0},
		"a ?* x. par b <- bs. new t. (t ! x | t -> b) ~~ a => bs":                   {[]string{"lemma c_body_item", "using c_body and"}, 1},
		"par c <- cs. par b <- bs. b -> c ~ par b <- bs. par c <- cs. (b -> c | 0)": {[]string{"proof (induction"}, 1},
		"a -> b <= a -> b | 0":               {[]string{"by (rule bisimilarity_in_trace_inclusion)"}, 0},
		"new t. (a -> t | t -> b) <= a -> b": {[]string{"by (rule weak_bisimilarity_in_trace_inclusion)"}, 0},
		"a ?* x. new k l. (k ! x | k => [k, l] | lose l | l ? y. b ! y) ~~ a -> b":                           {[]string{"lemma c_premise", "lemma c_body", "quasi_compatible"}, 1},
		"duplose a | par b <- bs. lose b | a => bs ~~ duplose a | par b <- bs. lose b | par b <- bs. a -> b": {[]string{"proof (induction bs)"}, 1},
	} {
		theory, _ := lemmaOf(t, choice+"claim c: "+claim, Options{Gaps: GapsNone})
		wantInOrder(t, theory, c.want...)
		own := 0
		for lemma := range strings.SplitSeq(theory, "\nlemma ") {
			if strings.HasPrefix(lemma, "c:") || strings.HasPrefix(lemma, "c_") {
				own += gaps(lemma)
				wantNone(t, lemma, "coinduction")
			}
		}
		if own != c.gaps {
			t.Errorf("%s has %d gaps, want %d:\n%s", claim, own, c.gaps, legible(theory))
		}
	}
}

func TestARefinementCitesItsBisimilarity(t *testing.T) {
	const lock = "process lock = new l. (l ! u | a ?* x. l ? _. (b ! x | l ! u))\n"
	_, lemma := lemmaOf(t, lock+"claim same: lock ~~ a -> b\nclaim c: a -> b <= lock", Options{})
	wantInOrder(t, lemma, "using same [symmetric] by (rule weak_bisimilarity_in_trace_inclusion)")
	_, lemma = lemmaOf(t, "process both = a ?* x. (if x = m then b ! x | if x != m then b ! x)\nclaim same: both ~ a -> b\nclaim c: both <= a -> b", Options{})
	wantInOrder(t, lemma, "⊑{UNIV}", "using same sorry")
}

func TestOwnLaws(t *testing.T) {
	for _, name := range []thy.Fact{"dead_channel", "dead_channel_with_two_servers", "dead_channel_with_three_servers", "dead_receiver", "unread_packet"} {
		theory, _ := lemmaOf(t, lawVariables+"claim c: "+instances[name], Options{Laws: true, Gaps: GapsNone})
		law := proofOf(theory, string(name))
		wantInOrder(t, law, "case scope_opening", "case new_channel_io", "case new_channel_communication", "qed respectful")
		wantNone(t, law, "sorry")
	}
	// Each pair must hold, with a packet pending and with some items in each list.
	lists := strings.NewReplacer("(Bs @ ", "[e, ", "(Es @ ", "[f, ", " # Cs)", ", g]", " # Fs)", "]", " # [])", "]",
		"Ds @ Cs)", "d, h, g]", "Ds @ Fs)", "d, h]", "@ Ds)", "d, h]", "Ds)", "[d, h])", "Cs)", "g]", "Ds", "[d, h]", "Ys", "[m]", "← Bs", "← [d, h]", "⇒ Bs", "⇒ [d, h]")
	for _, name := range []thy.Fact{"private_relay", "shared_private_relay", "looping_private_relay", "private_sink", "unread_channel",
		"private_delivery", "distributor_single_target_switch"} {
		theory, _ := lemmaOf(t, lawVariables+"claim c: "+instances[name], Options{Laws: true})
		pairs := member.FindAllStringSubmatch(legible(proofOf(theory, string(name))), -1)
		if len(pairs) != 2 || !strings.Contains(pairs[1][1], "← Ys") {
			t.Fatalf("%s has no pending packets:\n%s", name, legible(theory))
		}
		if claim := lists.Replace(asNotation(pairs[1][1] + " ~~ " + pairs[1][2])); verdict(t, claim) != verify.Proved {
			t.Errorf("%s: %s is not proved", name, claim)
		}
	}
}

func TestHardClaimsGetOneGap(t *testing.T) {
	const source = "claim c: new l. (l ! u | a ?* x. l ? _. (b ! x | l ! u)) ~~ a -> b"
	_, brief := lemmaOf(t, source, Options{})
	_, full := lemmaOf(t, source, Options{Outline: true})
	wantInOrder(t, brief, `using synchronous.mixed.up_to_rule [where K = "λP Q.`, "Xs1", "sorry")
	if gaps(brief) != 1 || gaps(full) < 10 {
		t.Errorf("%d gaps, and %d in the outline", gaps(brief), gaps(full))
	}
}

func TestProperties(t *testing.T) {
	const link = "process link = new t. (a -> t | lose t | t -> b)\nclaim other: link ~~ a ?* x. (b ! x | d ! 1)\nclaim c: link "
	for property, want := range map[string][]string{
		"|= deadlock_free":                    {"deadlock_free", "thornx: proved", "sorry"},
		"!|= deadlock_free":                   {"refuted, as the formula holds", "oops"},
		"|= never b ! _":                      {"Witness: the formula is broken after a ▹ v1, b ◃ v1.", "oops"},
		"!|= always [[a ? _]] <<b ! _>> true": {"¬ (", "Witness: after a ▹ v1", "<<b ! _>> true may not hold.", "sorry"},
		// The formula has a channel of the process that this one is compared with.
		"|= never d ! 1": {`d :: "int channel"`, "inputs_on d", "sorry"},
	} {
		_, lemma := lemmaOf(t, link+property, Options{})
		wantInOrder(t, lemma, want...)
		wantNone(t, lemma, "side")
	}
}
