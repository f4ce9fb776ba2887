package verify_test

import (
	"fmt"
	"strings"
	"testing"

	"thornx/internal/testkit/processtest"
	"thornx/verify"
)

func TestOnlyAProofUpToSumsPassesTheLimitOnSize(t *testing.T) {
	// The padding has a size of about two million, and no parts.
	const padding = "process over xs = par a <- xs. par b <- xs. par c <- xs. par d <- xs. par e <- xs. par f <- xs. 0\n" +
		"process padding = over [m, m, m, m, m, m, m, m, m, m]\nclaim c: padding | "
	for claim, proved := range map[string]bool{
		"new t. (a -> t | t -> b) ~~ a -> b":                        true,
		"new t. (a -> t | t ?* x. if valid x then b ! x) <= a -> b": true,
		"new t. (a -> t | lose t | t -> b) ~~ a -> b":               false,
		"new t. (a -> t | t -> b) !~~ a -> b":                       false,
		"a ?* x. if valid m then b ! x ~~ a -> b":                   false,
		"new l. (l ! m | a ?* x. l ? _. (b ! x | l ! m)) ~~ a -> b": false,
	} {
		m := read(t, padding+claim)
		r, err := verify.Check(t.Context(), m, m.Claims[0], verify.Options{})
		if proved && (err != nil || r.Verdict != verify.Proved) || !proved && (err == nil || !strings.Contains(err.Error(), "limit for checking")) {
			t.Errorf("%s: got %v, %v", claim, r, err)
		}
	}
}

// BenchmarkLargeRelaying includes reading the model. Run it under GNU time for the memory.
func BenchmarkLargeRelaying(b *testing.B) {
	for _, nodes := range []int{30_000, 100_000} {
		b.Run(fmt.Sprint(nodes), func(b *testing.B) {
			text := processtest.Relaying(nodes, -1)
			for b.Loop() {
				m := read(b, text)
				if got := check(b, m, m.Claims[0], verify.Options{}).Verdict; got != verify.Proved {
					b.Fatal(got)
				}
			}
		})
	}
}
