package verify_test

import (
	"os"
	"strings"
	"testing"

	"thornx/model"
	"thornx/verify"
)

func TestEarlierClaimsAreLemmas(t *testing.T) {
	// The link changes what it carries, so no guess at a bridge can stand in for the lemma.
	const claims = `values m
		process resend a b = a ?* x. new k l. (k ! m | k => [k, l] | lose l | l ? y. b ! y)
		claim false_lemma: resend a b ~~ lose a
		claim lemma: resend a b ~~ a ?* x. b ! m
		claim twice: new t. (resend c t | resend t d) ~~ c ?* x. d ! m
		claim by_false_lemma: new t. (resend c t | t -> d) ~~ lose c`
	m := read(t, claims)
	if r := check(t, m, m.Claims[2], verify.Options{Brief: true}).Steps[0]; r.Verdict != verify.Proved || r.Method != verify.Lemmas {
		t.Errorf("twice is %s by %s", r.Verdict, r.Method)
	}
	if r := check(t, m, m.Claims[3], verify.Options{Brief: true}); r.Verdict != verify.Refuted {
		t.Errorf("what follows from a false lemma is %s", r.Verdict)
	}
}

// Where no unnamed value is valid, the receivers differ only for m, which the common part holds.
func TestCommonPartMayHoldTheOnlyValidValue(t *testing.T) {
	for _, receiver := range []string{"a ? x. ", "e ? z. a ? x. "} {
		m := read(t, "claim c: a ! m | "+receiver+"(if valid x then b ! x) | (if valid m then 0 else c ! m) !~ a ! m | "+receiver+"0")
		if r := check(t, m, m.Claims[0], verify.Options{}); r.Verdict != verify.Proved {
			t.Errorf("%s is %s", m.Claims[0].Format(model.ASCII), r.Verdict)
		}
	}
}

// BenchmarkDerivations checks each true claim about common parts, servers, variables and lists.
func BenchmarkDerivations(b *testing.B) {
	text, err := os.ReadFile("../internal/prove/derive/testdata/claims.thorn")
	if err != nil {
		b.Fatal(err)
	}
	m := read(b, string(text))
	for _, claim := range m.Claims {
		if strings.HasPrefix(claim.Name.Text, "t_") {
			b.Run(claim.Name.Text, func(b *testing.B) {
				for b.Loop() {
					if r := check(b, m, claim, verify.Options{}); r.Verdict != verify.Proved {
						b.Fatal(r.Verdict)
					}
				}
			})
		}
	}
}
