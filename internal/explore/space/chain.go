package space

import (
	"slices"

	"thornx/model"
)

// Within returns the family of a step with the types that its whole chain gives it.
// That is f itself if there is no chain, or it adds no data to the step's own types.
func (f *Family) Within(chain *model.Claim) (*Family, error) {
	if chain == nil {
		return f, nil
	}
	whole, err := f.model.ClaimSorts(chain)
	if err != nil || !whole.Data {
		return f, err
	}
	// Of the parameters of a variable only the sorts are known, which do not tell all types apart.
	if len(f.sorts.Variables) == 0 && !slices.ContainsFunc(f.sorts.Free, func(name string) bool {
		return whole.Types[name].String() != f.sorts.Types[name].String()
	}) {
		return f, nil
	}
	typed := new(*f)
	typed.chain, typed.elsewhere, typed.schema = chain, slices.Concat(whole.Free, whole.Predicates), nil
	typed.sorts, err = f.model.ClaimSorts(&model.Claim{Terms: f.terms, Chain: chain})
	return typed, err
}
