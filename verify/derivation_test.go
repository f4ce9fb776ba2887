package verify_test

import (
	"os"
	"strings"
	"testing"

	"thornx/verify"
)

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
