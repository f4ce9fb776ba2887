package processtest

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"reflect"
)

// Mutate returns a deep copy of a certificate with one random change.
func Mutate[C any](certificate C, random *rand.Rand) C {
	_, fields := mutant(certificate, -1)
	changed, _ := mutant(certificate, random.IntN(max(len(fields), 1)))
	return changed
}

// Copy returns a deep copy of a certificate. It panics on what is no plain data, such as a map or a function.
func Copy[C any](certificate C) C {
	same, _ := mutant(certificate, -1)
	return same
}

// Mutants yields deep copies of a certificate with one change each: a number, flag or text
// altered, an element dropped, doubled or replaced, or a part left out. Each comes with the
// field that is changed, as in "Sum.Context". Every field gets all its changes, or so many at random.
func Mutants[C any](certificate C, most int, random *rand.Rand) iter.Seq2[string, C] {
	return func(yield func(string, C) bool) {
		_, fields := mutant(certificate, -1)
		made := map[string]int{}
		for _, i := range random.Perm(len(fields)) {
			if made[fields[i]]++; made[fields[i]] > most {
				continue
			}
			if changed, _ := mutant(certificate, i); !yield(fields[i], changed) {
				return
			}
		}
	}
}

func mutant[C any](certificate C, change int) (changed C, fields []string) {
	m := mutator{chosen: change}
	m.copy(reflect.ValueOf(&changed).Elem(), reflect.ValueOf(&certificate).Elem(), "")
	return changed, m.fields
}

// A mutator copies a value, and makes the chosen one of the changes that it comes by.
type mutator struct {
	chosen int
	// fields has the field of each change.
	fields []string
}

func (m *mutator) copy(into, from reflect.Value, field string) {
	offer := func(changes ...func()) {
		for _, change := range changes {
			if m.fields = append(m.fields, field); len(m.fields)-1 == m.chosen {
				change()
			}
		}
	}
	into.Set(from)
	switch kind := from.Kind(); {
	case kind == reflect.Bool:
		offer(func() { into.SetBool(!from.Bool()) })
	case kind == reflect.String:
		offer(func() { into.SetString(from.String() + "x") })
	case from.CanInt():
		offer(func() { into.SetInt(from.Int() + 1) }, func() { into.SetInt(from.Int() - 1) }, func() { into.SetInt(20) })
		if kind == reflect.Int32 {
			offer(func() { into.SetInt(math.MaxInt32) })
		}
	case from.CanUint():
		offer(func() { into.SetUint(from.Uint() ^ 1) }, func() { into.SetUint(from.Uint() ^ 2) }, func() { into.SetUint(100) })
	case kind == reflect.Struct:
		for i := range from.NumField() {
			if into.Field(i).CanSet() {
				m.copy(into.Field(i), from.Field(i), from.Type().Name()+"."+from.Type().Field(i).Name)
			}
		}
	case kind == reflect.Pointer || kind == reflect.Interface:
		if from.IsNil() {
			return
		}
		inner := reflect.New(from.Elem().Type())
		if m.copy(inner.Elem(), from.Elem(), field); kind == reflect.Interface {
			inner = inner.Elem()
		}
		if into.Set(inner); kind == reflect.Interface {
			offer(into.SetZero)
		}
	case kind == reflect.Slice && from.Len() == 0:
		offer(func() { into.Set(reflect.MakeSlice(from.Type(), 1, 1)) })
	case kind == reflect.Slice || kind == reflect.Array:
		n := from.Len()
		if kind == reflect.Slice {
			into.Set(reflect.MakeSlice(from.Type(), n, n))
		}
		for i := range n {
			m.copy(into.Index(i), from.Index(i), field)
		}
		if n > 1 {
			offer(func() { into.Index(0).Set(from.Index(n - 1)) }, func() { into.Index(n - 1).Set(from.Index(0)) })
		}
		if kind == reflect.Slice {
			offer(func() { into.Set(into.Slice(1, n)) }, func() { into.SetLen(n - 1) }, func() { into.Set(reflect.Append(into, from.Index(0))) })
		}
	default:
		panic(fmt.Sprintf("%s is a %v, which is no plain data", field, from.Type()))
	}
	if !from.IsZero() && from.Kind() != reflect.Pointer && from.Kind() != reflect.Interface && from.Kind() != reflect.Bool {
		offer(into.SetZero)
	}
}
