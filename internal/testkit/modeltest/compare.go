package modeltest

import (
	"flag"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"thornx/model"
)

// ignorePlaces makes cmp compare models and terms by what they say.
var ignorePlaces = cmp.Options{cmpopts.IgnoreTypes(model.Pos{}), cmpopts.IgnoreUnexported(model.Model{}), cmpopts.EquateEmpty()}

// Diff returns how two models differ, apart from places, or "".
func Diff(want, got *model.Model) string { return cmp.Diff(want, got, ignorePlaces) }

// Main runs a package's tests with a fixed seed for rapid, unless the command
// line gives another.
func Main(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run() // parses the command line, and so overrides the seed
}
