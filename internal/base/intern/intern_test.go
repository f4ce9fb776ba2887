package intern_test

import (
	"strconv"
	"testing"

	"thornx/internal/base/intern"
)

func TestKeysKeepTheirNumbers(t *testing.T) {
	var table intern.Table
	key := func(i int) []byte { return []byte(strconv.Itoa(i))[min(i, 1)^1:] } // The first key is empty.
	for round, wantAdded := range []bool{true, false} {
		for i := range 1000 {
			if _, found := table.Find(key(i)); found == wantAdded {
				t.Fatalf("round %d: key %d found: %t", round, i, found)
			}
			if number, added := table.Add(key(i)); int(number) != i || added != wantAdded || string(table.Key(number)) != string(key(i)) {
				t.Fatalf("round %d: key %d got number %d, added: %t", round, i, number, added)
			}
		}
	}
}
