package verify_test

import (
	"os"
	"strings"
	"testing"

	"thornx/model"
	"thornx/verify"
)

func TestEarlierClaimsAreLemmas(t *testing.T) {
	// Nothing but the lemma says which private channel of the left stands for which of the right.
	const claims = `process flood a b = a ?* x. new k l. (k ! x | k => [k, l] | lose l | l -> b)
		process source a b = a ?* x. new k. (k ! x | k => [k, b])
		claim false_lemma: flood a b ~~ lose a
		claim lemma: flood a b ~~ source a b
		claim series: new t. (flood c t | flood t d) ~~ new w. (source c w | source w d)
		claim by_false_lemma: flood c d ~~ lose c`
	m := read(t, claims)
	if r := check(t, m, m.Claims[2], verify.Options{Brief: true}).Steps[0]; r.Verdict != verify.Proved || r.Method != verify.Lemmas {
		t.Errorf("series is %s by %s", r.Verdict, r.Method)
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
