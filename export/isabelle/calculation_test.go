package isabelle

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"thornx/internal/isabelle/thy"
	"thornx/internal/prove/laws/law"
	"thornx/internal/testkit/isar"
	"thornx/internal/testkit/processtest"
)

const lawVariables = "variable P x, Q, R, T a b\n"

// instances has, for each law, a claim whose calculation cites it.
var instances = map[thy.Fact]string{
	"thorn_simps":                       "a <-> b | 0 | c => [a, b] ~ c => [a, b] | b -> a | a -> b",
	"private_relay":                     "new t. (a -> t | t -> b) ~~ a -> b",
	"last_private_relay":                "new t. (a => [b, t] | t => bs) ~~ a => [b | bs]",
	"shared_private_relay":              "new t. (a => [t, d] | b -> t | c -> t | t => [e, f]) ~~ a => [e, f, d] | b => [e, f] | c => [e, f]",
	"looping_private_relay":             "new t. (a -> t | t -> t | t => [b, c]) ~~ a => [b, c]",
	"private_sink":                      "new t. (a => [b, t] | duplose t) ~~ a -> b",
	"dead_receiver":                     "new t. t ? x. t ! x | a -> b ~ a -> b",
	"private_delivery":                  "new t. (t ! m | t => [a, b]) ~~ a ! m | b ! m",
	"dead_channel":                      "a -> b | new t. t => [t, b] ~ a -> b",
	"dead_channel_with_two_servers":     "new t. duplose t ~ 0",
	"dead_channel_with_three_servers":   "new t. (duplose t | t ?* x. P x) ~ 0",
	"unread_channel":                    "new t. a => [b, t, c] ~ a => [b, c]",
	"unread_packet":                     "new t. (t ! m | a ! m) ~ a ! m",
	"distributor_single_target_switch":  "a <-> b | e => [c, b, d] ~~ a <-> b | e => [c, a, d]",
	"scope_redundancy":                  "new t. Q ~ Q",
	"new_channel_scope_extension":       "new s t. T s t ~ new t. new s. T s t",
	"receive_scope_extension":           "Q | new t. a ? x. T x t ~ a ? y. (new s. T y s) | Q",
	"repeated_receive_family_expansion": "a ?* x. P x ~ a ? y. (P y | a ?* x. P x)",

	"inner_repeated_receive_redundancy":      "a ?* x. P x | b ?* y. (a ?* x. P x | Q) ~ a ?* x. P x | b ?* y. Q",
	"inner_distributor_redundancy":           "a => bs | b ?* y. (a => bs | Q) ~ a => bs | b ?* y. Q",
	"inner_loss_redundancy":                  "lose a | b ?* y. (lose a | Q) ~ lose a | b ?* y. Q",
	"inner_duploss_redundancy":               "duplose a | b ?* y. (duplose a | Q) ~ duplose a | b ?* y. Q",
	"inner_bidirectional_bridge_redundancy":  "a <-> b | c ?* y. (b <-> a | Q) ~ a <-> b | c ?* y. Q",
	"inner_duplication_redundancy":           "dup a | b ?* y. (dup a | Q) ~ b ?* y. Q | dup a",
	"inner_unidirectional_bridge_redundancy": "a -> b | b ?* y. (a -> b | Q) ~ a -> b | b ?* y. Q",

	"send_idempotency_under_duploss":            "duplose a | a ! m ~~ a ! m | dup a | a ! m | lose a",
	"loop_redundancy_under_duploss":             "Q | duplose a | a -> a ~~ duplose a | Q",
	"repeated_receive_shortcut_redundancy":      "a -> b | b ?* x. P x | a ?* x. P x ~~ a -> b | b ?* x. P x",
	"distributor_shortcut_redundancy":           "a -> b | lose b | lose a ~~ a -> b | lose b",
	"unidirectional_bridge_shortcut_redundancy": "new t. (a -> t | t -> c | a -> c) ~~ new u. (u -> c | a -> u)",
	"sidetrack_redundancy":                      "par x <- cs. lose x | a => [b | cs] | a -> b ~~ par x <- cs. lose x | a => [b | cs]",
	"distributor_split":                         "dup a | lose b | lose c | a => [b, c] ~~ dup a | lose b | lose c | a -> b | a -> c",
	"detour_squashing":                          "new t. t <-> a ~~ a -> a",
	"duploss_detour_collapse":                   "duplose a ~~ new t. (a <-> t | duplose t)",

	"send_channel_switch":                 "a <-> b | a ! m ~~ a <-> b | b ! m",
	"receive_channel_switch":              "a <-> b | a ? x. P x ~~ b <-> a | b ? x. P x",
	"repeated_receive_channel_switch":     "a <-> b | a ?* x. P x ~~ a <-> b | b ?* x. P x",
	"loss_channel_switch":                 "a <-> b | lose a ~~ a <-> b | lose b",
	"duplication_channel_switch":          "a <-> b | dup a ~~ a <-> b | dup b",
	"duploss_channel_switch":              "a <-> b | duplose a ~~ a <-> b | duplose b",
	"distributor_source_switch":           "a <-> b | a => cs ~~ a <-> b | b => cs",
	"unidirectional_bridge_source_switch": "a <-> b | a -> c ~~ a <-> b | b -> c",
	"unidirectional_bridge_target_switch": "a <-> b | c -> a ~~ a <-> b | c -> b",
	"bidirectional_bridge_source_switch":  "a <-> b | a <-> c ~~ a <-> b | c <-> b",
}

// calculated exports a model with calculations where there are any, and with all
// methods, none of which the model of Isabelle may reject.
func calculated(t *testing.T, source string) string {
	t.Helper()
	m := read(t, source)
	theory := export(t, m, Options{Results: checked(t, m).Results, Laws: true, Gaps: GapsNone})
	for _, s := range isar.Load(t).Replay(theory) {
		outlined := strings.Contains(proofOf(theory, s.Lemma), "induction")
		if s.Outcome == isar.Rejected || !outlined && (s.Outcome == isar.Outside || s.OpenTypes) {
			t.Fatalf("line %d is %v: %s\n%s", s.Line, s.Outcome, s.Reason, legible(theory))
		}
	}
	return theory
}

// proofOf cuts a lemma out of a theory.
func proofOf(theory, name string) string {
	_, proof, _ := strings.Cut(theory, "lemma "+name+":")
	proof, _, _ = strings.Cut(proof, "\n\n")
	return proof
}

func gaps(theory string) (n int) {
	for word := range strings.FieldsSeq(comments.ReplaceAllString(theory, "")) {
		if word == "sorry" {
			n++
		}
	}
	return n
}

func TestLawsAreCited(t *testing.T) {
	for law, claim := range instances {
		t.Run(string(law), func(t *testing.T) {
			theory := calculated(t, lawVariables+"claim c: "+claim)
			wantInOrder(t, comments.ReplaceAllString(theory, ""), string(law))
			wantNone(t, proofOf(theory, "c"), "up_to_rule")
		})
	}
}

func TestFalseClaimsGetNoCalculation(t *testing.T) {
	for _, claim := range []string{
		"dup a | a => [] ~~ dup a",
		"dup a | par b <- bs. lose b | a => bs ~~ dup a | par b <- bs. lose b | par b <- bs. a -> b",
		"a -> b | b -> c | a -> c ~ a -> b | b -> c",
		"a => [b, c] | a -> b ~~ a => [b, c]",
		"a -> b | a ! m ~~ a -> b | b ! m",
		"a <-> b | a ! m | a ! m ~~ a <-> b | b ! m",
		"duplose a | a ! m ~~ duplose a",
		"a ? x. P x | a ? x. P x ~ a ? x. P x",
		"Q | Q ~ Q",
		"a ?* x. new t. b ! t ~ new t. a ?* x. b ! t",
		"lose a | b ?* y. (duplose a | Q) ~ lose a | b ?* y. Q",
		"new t. T t t ~ T t t",
		"a ? x. b ? y. P x ~ a ? x. b ? y. P y",
		"a ? x. if x = m then (Q | R) else (Q | R) ~ a ? x. if x = m then (Q | R) else (R | Q)",
	} {
		theory := export(t, read(t, lawVariables+"claim c: "+claim), Options{Laws: true})
		wantInOrder(t, proofOf(theory, "c"), "oops")
	}
}

func TestNoLemmaRestatesItsClaim(t *testing.T) {
	theory := calculated(t, "variable T t x\nclaim c: 0 ~ new t. t ! m\nclaim d: new t. t ?* x. T t x ~ 0")
	wantNone(t, theory, "unread_packet", "dead_channel")
}

func TestStandingsAreUpstreams(t *testing.T) {
	theories := upstream(t)
	for _, l := range law.Table {
		proof := proofOf(theories[thy.Fact(l.Name).Theory()]+"\n\n", l.Name)
		if proof == "" {
			proof = proofOf(theories[thy.Fact(l.Name).Theory()], l.Name+" [thorn_simps]")
		}
		if (proof == "") != (l.Standing == law.Own) || (gaps(proof) > 0) != (l.Standing == law.Sorry) {
			t.Errorf("%s has standing %d, and upstream has %q", l.Name, l.Standing, proof)
		}
	}
}

func TestLemmasHideNoFact(t *testing.T) {
	theory := calculated(t, `
		claim loop_redundancy_under_duploss: duplose a | a -> a ~~ duplose a
		claim under_new: new t. (a -> t | t -> b | b -> b | duplose b) ~~ a -> b | duplose b
		claim private_relay: lose a ~ lose a`)
	wantInOrder(t, theory, `"Network_Equivalences-Communication.loop_redundancy_under_duploss"`, "lemma under_new:")
	for _, name := range []string{"under_new", "under_new'", "private_relay", "private_relay'"} {
		if n := strings.Count(theory, "lemma "+name+":"); n != 1 {
			t.Errorf("%s is stated %d times", name, n)
		}
	}
}

func TestEarlierClaimsAreCited(t *testing.T) {
	theory := calculated(t, `
		process locked a b = new l. (l ! u | a ?* x. l ? _. (b ! x | l ! u))
		claim unproved: a -> c ~~ 0
		claim lock: locked a b ~~ a -> b
		claim two: new t. (locked p t | locked t q) | r ! u ~~ r ! u | p -> q
		claim chain: c -> d ~~ locked c d ~ locked c d | 0
		claim wrong: a -> c | b ! u ~~ b ! u`)
	wantInOrder(t, theory, "lemma two_citation:", "(intro lock ", "lemma chain:", "using lock [THEN synchronous.weak.bisimilarity_symmetry_rule]")
	wantNone(t, proofOf(theory, "wrong"), "unproved")
	if n := gaps(proofOf(theory, "two")); n > 0 {
		t.Errorf("the second claim has %d gaps", n)
	}
}

func TestRearrangementsHaveMethods(t *testing.T) {
	for _, claim := range []string{
		"a -> b ~ a => [b] | a -> b",
		"b => [b, b] | duplose b ~ duplose b",
		"lose b | b => [] ~ lose b",
		"a ? x. new t. t ! x | new s. a ! s ~ new s. (a ! s | a ? x. new t. t ! x)",
		"Q | new s t u. (s -> t | t -> u | a ! s) ~ new u t. (t -> u | Q | new s. (a ! s | s -> t))",
		"new s. (a ! s | new t. (b ! t | s -> t)) ~ new t. (b ! t | new s. (a ! s | s -> t))",
	} {
		if theory := calculated(t, lawVariables+"claim c: "+claim); gaps(theory) > 0 {
			t.Errorf("%s has a gap:\n%s", claim, legible(theory))
		}
	}
}

// A sent channel is encoded by its sort, which a lemma of the calculation does not know.
func TestClaimsThatSendChannelsAreNotCited(t *testing.T) {
	theory := calculated(t, `
		claim first: k ! b | k ? x. x ! m | new t. t ! m ~ k ! b | k ? x. x ! m
		claim second: new k. (k ! b | z ! k | k ? x. x ! m | new t. t ! m) ~ new k. (z ! k | k ! b | k ? x. x ! m)`)
	_, second, _ := strings.Cut(theory, "lemma second")
	wantNone(t, second, "first")
}

func TestClaimsOnListsOfValuesAreNotCited(t *testing.T) {
	theory := calculated(t, `
		claim first: par x <- xs. 0 ~ 0
		claim second: par x <- cs. 0 | a => cs ~ a => cs`)
	wantNone(t, comments.ReplaceAllString(proofOf(theory, "second"), ""), "first")
}

// inPhases is a claim whose calculation moves a server with some body in a lemma, within
// another lemma. That d, t and the members of cs are channels shows only outside the first.
func inPhases(body string) string {
	const shared = "t ? k. 0 | t ! m | d -> e | g => cs | a -> b | b -> c | c -> h | h -> i | i ?* y. "
	return fmt.Sprintf("variable P x\nclaim c: new t. (%s | a ?* y. %s | j -> k | k -> l | l -> j) ~~ new t. (%[1]s | j <-> k | j <-> l)", shared+body, body)
}

func TestLemmasOfACalculationAgreeOnTypes(t *testing.T) {
	for _, body := range []string{"par x <- cs. f ! x", "par x <- cs. 0", "if d = e then f ! y", "if d = t then f ! m", "(f ! d | d ! m)"} {
		theory := export(t, read(t, inPhases(body)), Options{Laws: true, Gaps: GapsNone})
		wantInOrder(t, theory, "lemma c_pruning:", "lemma c_core:")
		for _, s := range isar.Load(t).Replay(theory) {
			if s.Outcome == isar.Rejected || s.Outcome == isar.Outside || s.OpenTypes {
				t.Errorf("with %s: %v", body, s)
			}
		}
	}
}

func TestUnattestedShapesAreGaps(t *testing.T) {
	for source, method := range map[string]string{
		inPhases("P d"): "(intro c_pruning",
		"claim c: par b <- bs. new t. b -> t | lose a ~ lose a | par b <- bs. new t. b -> t": "by equivalence",
	} {
		theory := export(t, read(t, source), Options{Laws: true})
		wantInOrder(t, theory, method)
		wantNone(t, comments.ReplaceAllString(theory, ""), method)
	}
}

func TestLinesAndGaps(t *testing.T) {
	all := cases(t)
	for file, most := range map[string]int{"paper.thorn": 5, "diamond.thorn": 30} {
		m := all[file]
		if n := gaps(export(t, m, Options{Results: checked(t, m).Results})); n > most {
			t.Errorf("%s has %d gaps", file, n)
		}
	}
	m := all["diamond.thorn"]
	relaying := export(t, m, Options{Claims: m.Claims[:1], Gaps: GapsNone})
	if lines := strings.Count(relaying, "\n"); lines > 800 || gaps(relaying) > 0 {
		t.Errorf("relaying has %d lines and %d gaps", lines, gaps(relaying))
	}
	wantInOrder(t, relaying, "lemma relaying_is_direct_core:", "Untangling", "lemma relaying_is_direct:", "Upstream uses sorry for distributor_split")
	_, core, _ := strings.Cut(relaying, "lemma relaying_is_direct_core:")
	wantNone(t, proofOf("lemma c:"+core, "c"), "ν")
}

func TestLargeClaimsGetNoCalculation(t *testing.T) {
	m := read(t, processtest.Relaying(200, -1))
	theory := export(t, m, Options{Laws: true, Results: granted(m)})
	wantInOrder(t, theory, "No proof by laws, as a calculation would have terms of more than 2000 parallel parts", "sorry")
}

func BenchmarkCalculation(b *testing.B) {
	for _, nodes := range []int{14, 60} {
		m := read(b, processtest.Relaying(nodes, -1))
		b.Run(fmt.Sprint(nodes, " nodes"), func(b *testing.B) {
			var theory strings.Builder
			for b.Loop() {
				theory.Reset()
				if err := Write(&theory, m, Options{Theory: "T"}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(strings.Count(theory.String(), "\n")), "lines")
		})
	}
}

// The model of one of upstream's theories has the library's facts as its claims.
func TestNoClaimIsProvedFromItselfOrALaterOne(t *testing.T) {
	m := read(t, `
		claim repeated_receive_idempotency: a ?* x. b ! x | a ?* x. b ! x ~ a ?* x. b ! x
		claim loss_idempotency: lose a | lose a ~ lose a
		claim early: duplose b | b -> b | c -> d ~~ c -> d | duplose b
		claim loop_redundancy_under_duploss: duplose a | a -> a ~~ duplose a
		claim late: duplose b | b -> b | c -> d ~~ c -> d | duplose b`)
	for _, c := range m.Claims {
		c.Name.Pos.File = "Library.thy"
	}
	theory := export(t, m, Options{Laws: true, Gaps: GapsNone})
	for _, c := range []struct{ lemma, forbidden, cited string }{
		{"repeated_receive_idempotency", "thorn_simps|_idempotency", ""},
		{"loss_idempotency", "thorn_simps|loss_idempotency", "distributor_idempotency"},
		{"early", "loop_redundancy", ""},
		{"loop_redundancy_under_duploss", "loop_redundancy", ""},
		{"late", "sorry|oops", "loop_redundancy_under_duploss|early"},
	} {
		_, proof, found := strings.Cut(theory, "\nlemma "+c.lemma+":")
		proof, _, _ = strings.Cut(proof, "\n\n")
		proof = regexp.MustCompile(`(?s)\(\*.*?\*\)`).ReplaceAllString(proof, "")
		if !found || regexp.MustCompile(c.forbidden).MatchString(proof) || !regexp.MustCompile(c.cited).MatchString(proof) {
			t.Errorf("%s is proved thus:%s", c.lemma, proof)
		}
	}
}
