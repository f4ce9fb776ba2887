package isabelle

import (
	"strings"
	"testing"
)

const lawVariables = "variable P x, Q, R, T a b\n"

// instances has an instance of every law that can be cited.
var instances = map[fact]string{
	"thorn_simps":                       "a <-> b | 0 | c => [a, b] ~ c => [b, a] | b -> a | a -> b",
	"parallel_commutativity":            "Q | R ~ R | Q",
	"parallel_associativity":            "(Q | R) | Q ~ Q | R | Q",
	"parallel_left_identity":            "Q ~ 0 | Q",
	"parallel_right_identity":           "Q | 0 ~~ Q",
	"scope_redundancy":                  "new t. Q ~ Q",
	"new_channel_scope_extension":       "new s t. T s t ~ new t. new s. T s t",
	"receive_scope_extension":           "Q | new t. a ? x. T x t ~ a ? y. (new s. T y s) | Q",
	"repeated_receive_family_expansion": "a ?* x. P x ~ a ? y. (P y | a ?* x. P x)",

	"repeated_receive_idempotency":      "a ?* x. P x | a ?* y. P y ~ a ?* z. P z",
	"distributor_idempotency":           "a => bs | a => bs ~ a => bs",
	"loss_idempotency":                  "lose a | lose a ~ lose a",
	"duplication_idempotency":           "dup a | dup a ~ dup a",
	"duploss_idempotency":               "duplose a | duplose a ~ duplose a",
	"unidirectional_bridge_idempotency": "a -> b | a -> b ~ a -> b",
	"bidirectional_bridge_idempotency":  "a <-> b | a <-> b ~ a <-> b",

	"inner_repeated_receive_redundancy":      "a ?* x. P x | b ?* y. (a ?* x. P x | Q) ~ a ?* x. P x | b ?* y. Q",
	"inner_distributor_redundancy":           "a => bs | b ?* y. (a => bs | Q) ~ a => bs | b ?* y. Q",
	"inner_loss_redundancy":                  "lose a | b ?* y. (Q | lose a) ~ lose a | b ?* y. Q",
	"inner_duploss_redundancy":               "duplose a | b ?* y. (duplose a | Q) ~ duplose a | b ?* y. Q",
	"inner_bidirectional_bridge_redundancy":  "a <-> b | c ?* y. (b <-> a | Q) ~ a <-> b | c ?* y. Q",
	"inner_duplication_redundancy":           "dup a | b ?* y. dup a ~ dup a | lose b",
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
	"distributor_target_switch":           "a <-> b | c <-> d | e => [a, c] ~~ a <-> b | c <-> d | e => [b, d]",
	"unidirectional_bridge_source_switch": "a <-> b | a -> c ~~ a <-> b | b -> c",
	"unidirectional_bridge_target_switch": "a <-> b | c -> a ~~ a <-> b | c -> b",
	"bidirectional_bridge_source_switch":  "a <-> b | a <-> c ~~ a <-> b | c <-> b",
}

func TestLawsAreNamed(t *testing.T) {
	for law, claim := range instances {
		m := read(t, lawVariables+"claim c: "+claim)
		short := export(t, m, Options{Laws: true})
		wantInOrder(t, short, "Follows from "+string(law), "sorry end")
		wantNone(t, short, "up_to_rule")
	}
}

func TestNoLawIsNamedWrongly(t *testing.T) {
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
		wantInOrder(t, theory, "up_to_rule")
		wantNone(t, theory, "Follows from")
	}
}

func TestNormalFormNamesOnlyUpstreamLaws(t *testing.T) {
	for claim, follows := range map[string]bool{
		"new s t. (a ! s | b ! t) ~ (new t. b ! t) | new s. a ! s":      true,
		"a ? x. new t. (b ! t | c ! x) ~ a ? x. (c ! x | new t. b ! t)": true,
		"new t. t ! m ~ 0":                false,
		"a -> b | new t. t -> b ~ a -> b": false,
	} {
		m := read(t, "claim c: "+claim)
		theory := export(t, m, Options{Results: checked(t, m).Results, Laws: true})
		wantInOrder(t, theory, "proved (normal form)")
		if strings.Contains(theory, "Follows from thorn_simps") != follows {
			t.Errorf("%s follows from thorn_simps: %t, but the theory is\n%s", claim, follows, theory)
		}
	}
}

func TestLemmaDoesNotHideALaw(t *testing.T) {
	theory := export(t, read(t, "claim loss_idempotency: lose a | lose a ~ lose a"), Options{Laws: true})
	wantInOrder(t, theory, "lemma loss_idempotency:", `"Network_Equivalences-Communication.loss_idempotency"`)
}
