package isabelle_test

import (
	"fmt"
	"log"

	"thornx/import/isabelle"
	"thornx/model"
)

func ExampleRead() {
	theory, err := isabelle.Read("Relay.thy", []byte(`
theory Relay imports "Network_Equivalences.Network_Equivalences-Communication" begin

abbreviation relay where "relay a b \<equiv> \<nu> t. (a \<rightarrow> \<box> t \<parallel> \<box> t \<rightarrow> b)"

lemma hop: "relay a b ≈⇩s a → b" sorry

lemma swap: assumes "P ≈⇩s Q" shows "Q ≈⇩s P" sorry

end`), isabelle.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, l := range theory.Lemmas {
		if l.Claim != nil {
			fmt.Printf("%s: %s\n", l.Name, l.Claim.Format(model.ASCII))
		} else {
			fmt.Printf("%s: %s\n", l.Name, l.Skipped)
		}
	}
	// Output:
	// hop: relay a b ~~ a -> b
	// swap: it depends on an assumption, and a claim has no assumptions (line 8, column 22)
}
