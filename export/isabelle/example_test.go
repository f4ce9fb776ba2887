package isabelle_test

import (
	"log"
	"os"

	"thornx/export/isabelle"
	"thornx/import/thorn"
)

func ExampleWrite() {
	m, err := thorn.Read("loop.thorn", []byte("claim loop: duplose a | a -> a ~~ duplose a"))
	if err != nil {
		log.Fatal(err)
	}
	opts := isabelle.Options{Theory: isabelle.TheoryName("loop.thorn"), Laws: true}
	if err := isabelle.Write(os.Stdout, m, opts); err != nil {
		log.Fatal(err)
	}
	// Output:
	// (*
	//   Written by thornx for Isabelle2022, and not run through it. A method that is only inferred stands
	//   in a comment beside its gap.
	// *)
	//
	// theory Loop_Claims
	//   imports
	//     "Network_Equivalences.Network_Equivalences-Communication"
	// begin
	//
	// no_notation funcset (infixr \<open>\<rightarrow>\<close> 60)
	//
	// section \<open>Claims\<close>
	//
	// lemma loop:
	//   fixes a :: "chan family"
	//   shows "
	//     \<currency>\<^sup>* a \<parallel> a \<rightarrow> a
	//     \<approx>\<^sub>s
	//     \<currency>\<^sup>* a"
	//   (* Upstream uses sorry for loop_redundancy_under_duploss. *)
	//   using loop_redundancy_under_duploss .
	//
	// end
}

func ExampleWriteRoot() {
	if err := isabelle.WriteRoot(os.Stdout, isabelle.TheoryName("loop.thorn")); err != nil {
		log.Fatal(err)
	}
	// Output:
	// (* Written by thornx. The imported theories use sorry too, hence quick_and_dirty. *)
	//
	// session Loop_Claims = HOL +
	//   options [quick_and_dirty]
	//   sessions
	//     Network_Equivalences
	//   theories
	//     Loop_Claims
}
