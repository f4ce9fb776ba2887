package verify_test

import (
	"context"
	"fmt"
	"log"

	"thornx/import/thorn"
	"thornx/verify"
)

func ExampleCheck() {
	m, err := thorn.Read("hop.thorn", []byte(`
		claim weak:   new t. (a -> t | t -> b) ~~ a -> b
		claim strong: new t. (a -> t | t -> b) ~ a -> b`))
	if err != nil {
		log.Fatal(err)
	}
	for _, claim := range m.Claims {
		result, err := verify.Check(context.Background(), m, claim, verify.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(claim.Name.Text, result.Verdict)
		if w := result.Steps[0].Witness; w != nil {
			fmt.Println(w.Side, w.Trace)
		}
	}
	// Output:
	// weak proved
	// strong refuted
	// left [a ▷ v1 τ]
}
