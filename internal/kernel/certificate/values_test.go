package certificate_test

import (
	"testing"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

func TestSeparableTermsKeepTheirChannels(t *testing.T) {
	for left, want := range map[string]bool{
		"new t. (a -> t | t -> b)":                true,
		"new t. (k ! a | a -> t | t -> b)":        true,
		"new t. (k ! t | t -> b)":                 false,
		"new t h. (h ! (t, 1) | h -> k | t -> b)": false,
	} {
		if g, _, _ := (nearMiss{left: left, right: "0", wrong: "0"}).prepare(t); g.Separable() != want {
			t.Errorf("Separable() of %s is not %t", left, want)
		}
	}
}

func TestMalformedFormsAreRejected(t *testing.T) {
	tuple, leaf := calculus.TableNode{Op: calculus.Tuple, Args: 1}, calculus.TableNode{Op: calculus.Leaf}
	for term, form := range map[string][]calculus.TableNode{
		"a ! m":      {tuple, leaf},
		"a ! (m, 1)": {tuple, {Op: calculus.Leaf, Args: 1}, leaf},
	} {
		g, claim, _ := nearMiss{left: term, right: term, wrong: term}.prepare(t)
		proof := claim.Proof(g.U, &certificate.Bisimulation{Start: certificate.Sum{Context: g.Start()[0]}})
		if err := claim.Check(t.Context(), proof); err != nil {
			t.Fatal(err)
		}
		if proof.Table.Forms = append(proof.Table.Forms, form); claim.Check(t.Context(), proof) == nil {
			t.Errorf("the form %v is accepted for %s", form, term)
		}
	}
}
