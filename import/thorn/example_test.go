package thorn_test

import (
	"fmt"
	"log"
	"os"

	"thornx/import/thorn"
	"thornx/model"
)

func Example() {
	m, err := thorn.Read("hop.thorn", []byte(`
		process relay a b = new t. (a -> t | t -> b)
		claim hop: relay a b ~~ a -> b`))
	if err != nil {
		log.Fatal(err)
	}
	if err := thorn.Write(os.Stdout, m, model.Unicode); err != nil {
		log.Fatal(err)
	}
	// Output:
	// process relay a b = ν t. (a → t ∥ t → b)
	//
	// claim hop: relay a b ≈ a → b
}

func ExampleRead_errors() {
	_, err := thorn.Read("hop.thorn", []byte("process relay a b = a ->\nclaim hop: rely a b ~~ a -> b"))
	for _, e := range model.Errors(err) {
		fmt.Println(e)
	}
	// Output:
	// hop.thorn:1:25: expected a channel before the next declaration
	// hop.thorn:2:12: unknown process rely; did you mean relay?
}

func ExampleReadExpression() {
	m, err := thorn.ReadExpression("-e", "dup a | dup a ~ dup a", nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Claim("claim1").Format(model.Unicode))
	// Output: ¤+ a ∥ ¤+ a ∼ ¤+ a
}
