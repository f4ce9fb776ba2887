package verify_test

import (
	"strings"
	"testing"

	"thornx/model"
	"thornx/verify"
)

// known returns the verdict that the name of a claim announces.
func known(claim *model.Claim) verify.Verdict {
	if strings.HasPrefix(claim.Name.Text, "f_") {
		return verify.Refuted
	}
	return verify.Proved
}

func TestProtocolsAndRefinements(t *testing.T) {
	for _, file := range []string{"protocols", "refinement"} {
		m := readCase(t, file)
		for _, claim := range m.Claims {
			t.Run(claim.Name.Text, func(t *testing.T) {
				t.Parallel()
				want := known(claim)
				if claim.Name.Text == "t_no_simulation" {
					want = verify.Bounded
				}
				if r := check(t, m, claim, verify.Options{}); r.Verdict != want {
					t.Errorf("got %s (%s), want %s", r.Verdict, r.Steps[r.Decisive()].Reason, want)
				}
			})
		}
	}
}

func BenchmarkProtocols(b *testing.B) {
	m := readCase(b, "protocols")
	for _, claim := range m.Claims {
		b.Run(claim.Name.Text, func(b *testing.B) {
			for b.Loop() {
				check(b, m, claim, verify.Options{})
			}
		})
	}
}
