package english_test

import (
	"fmt"

	"thornx/internal/base/english"
)

func ExampleCount() {
	fmt.Println(english.Count(1, "state"))
	fmt.Println(english.Count(1_002_003, "state"))
	// Output:
	// 1 state
	// 1,002,003 states
}
