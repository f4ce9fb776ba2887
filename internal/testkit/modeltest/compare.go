package modeltest

import (
	"flag"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"thornx/model"
)

// ignorePlaces makes cmp compare models and terms by what they say.
var ignorePlaces = cmp.Options{cmpopts.IgnoreTypes(model.Pos{}), cmpopts.IgnoreUnexported(model.Model{}), cmpopts.EquateEmpty()}

// Diff returns how two models differ, apart from places, or "".
func Diff(want, got *model.Model) string {
	if same(reflect.ValueOf(want), reflect.ValueOf(got)) {
		return ""
	}
	return cmp.Diff(want, got, ignorePlaces)
}

// same is what cmp would say, which takes a minute for a large model.
func same(a, b reflect.Value) bool {
	switch kind := a.Kind(); {
	case !a.IsValid() || !b.IsValid() || a.Type() != b.Type():
		return !a.IsValid() && !b.IsValid()
	case kind == reflect.Pointer, kind == reflect.Interface:
		return same(a.Elem(), b.Elem())
	case kind == reflect.Slice:
		equal := a.Len() == b.Len()
		for i := 0; equal && i < a.Len(); i++ {
			equal = same(a.Index(i), b.Index(i))
		}
		return equal
	case kind == reflect.Struct:
		equal := true
		for i := 0; equal && a.Type() != reflect.TypeFor[model.Pos]() && i < a.NumField(); i++ {
			equal = !a.Field(i).CanInterface() || same(a.Field(i), b.Field(i))
		}
		return equal
	}
	return a.Equal(b)
}

// Main runs a package's tests with a fixed seed for rapid, unless the command
// line gives another.
func Main(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run() // parses the command line, and so overrides the seed
}
