package space

import (
	"maps"
	"slices"

	"thornx/model"
)

// Within returns the family of a step with the types that its whole chain gives it.
// It returns nil if those add no data to the step's own.
func (f *Family) Within(chain []model.Term) (*Family, error) {
	whole, err := f.model.Sorts(chain...)
	if err != nil || !whole.Data {
		return nil, err
	}
	// Of the parameters of a variable only the sorts are known, which do not tell all types apart.
	if len(f.sorts.Variables) == 0 && !slices.ContainsFunc(f.sorts.Free, func(name string) bool {
		return whole.Types[name].String() != f.sorts.Types[name].String()
	}) {
		return nil, nil
	}
	typed := new(*f)
	typed.sorts, typed.chain, typed.elsewhere, typed.schema = typedAs(f.sorts, whole), chain, slices.Concat(whole.Free, whole.Predicates), nil
	return typed, nil
}

// typedAs returns the names and variables of own, with the types that whole has for them.
func typedAs(own, whole *model.Sorts) *model.Sorts {
	typed := new(*own)
	typed.Of, typed.Types, typed.Variables = maps.Clone(own.Of), maps.Clone(own.Types), maps.Clone(own.Variables)
	for _, name := range own.Free {
		typed.Of[name], typed.Types[name] = whole.Of[name], whole.Types[name]
		typed.Data = typed.Data || whole.Of[name].Data
	}
	for name := range own.Variables {
		typed.Variables[name] = whole.Variables[name]
	}
	return typed
}
