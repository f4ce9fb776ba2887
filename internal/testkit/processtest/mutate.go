package processtest

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
)

// Mutate returns a deep copy of a certificate with one random change: a number or
// a flag altered, or an element or entry dropped, doubled or moved. Pointers
// into the universe, such as rules, are kept or swapped, never copied.
func Mutate[C any](certificate C, random *rand.Rand) C {
	m := mutator{random: random}
	mutant := reflect.New(reflect.TypeFor[C]()).Elem()
	m.copy(mutant, reflect.ValueOf(&certificate).Elem())
	if len(m.changes) > 0 {
		m.changes[random.IntN(len(m.changes))]()
	}
	for _, store := range m.stores {
		store()
	}
	return mutant.Interface().(C)
}

type mutator struct {
	random  *rand.Rand
	changes []func()
	// stores put copies into maps and interfaces, which cannot be changed in place.
	stores []func()
}

func (m *mutator) offer(change func()) { m.changes = append(m.changes, change) }

func (m *mutator) copy(into, from reflect.Value) {
	into.Set(from)
	switch from.Kind() {
	case reflect.Bool:
		m.offer(func() { into.SetBool(!from.Bool()) })
	case reflect.Int, reflect.Int32:
		m.offer(func() { into.SetInt(from.Int() + int64(2*m.random.IntN(2)-1)) })
	case reflect.Uint8, reflect.Uint32:
		m.offer(func() { into.SetUint(from.Uint() ^ 1<<m.random.IntN(2)) })
	case reflect.Struct:
		for i := range from.NumField() {
			if into.Field(i).CanSet() {
				m.copy(into.Field(i), from.Field(i))
			}
		}
	case reflect.Pointer:
		if !from.IsNil() && strings.HasSuffix(from.Type().Elem().PkgPath(), "/certificate") {
			into.Set(reflect.New(from.Type().Elem()))
			m.copy(into.Elem(), from.Elem())
		}
	case reflect.Interface:
		if !from.IsNil() {
			m.store(from.Elem(), into.Set)
		}
	case reflect.Map:
		m.copyMap(into, from)
	case reflect.Slice, reflect.Array:
		m.copyElements(into, from)
	}
}

func (m *mutator) store(from reflect.Value, set func(reflect.Value)) {
	v := reflect.New(from.Type()).Elem()
	m.copy(v, from)
	m.stores = append(m.stores, func() { set(v) })
}

func (m *mutator) copyMap(into, from reflect.Value) {
	into.Set(reflect.MakeMap(from.Type()))
	keys := from.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	for _, key := range keys {
		dropped := false
		m.offer(func() { dropped = true })
		m.store(from.MapIndex(key), func(v reflect.Value) {
			if !dropped {
				into.SetMapIndex(key, v)
			}
		})
	}
}

func (m *mutator) copyElements(into, from reflect.Value) {
	n := from.Len()
	if n == 0 {
		return
	}
	if from.Kind() == reflect.Slice {
		into.Set(reflect.MakeSlice(from.Type(), n, n))
		m.offer(func() { into.Set(into.Slice(1, n)) })
		m.offer(func() { into.SetLen(n - 1) })
		m.offer(func() { into.Set(reflect.Append(into, from.Index(m.random.IntN(n)))) })
	}
	for i := range n {
		m.copy(into.Index(i), from.Index(i))
	}
	m.offer(func() { into.Index(m.random.IntN(n)).Set(from.Index(m.random.IntN(n))) })
}
