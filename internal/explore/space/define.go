package space

import (
	"errors"
	"fmt"
	"slices"

	"thornx/model"
)

// fits reports whether the instance speaks of the family's variables, once each.
func (f *Family) fits(in Instance) error {
	seen := map[string]bool{}
	for _, p := range in.Processes {
		v := f.model.Variable(p.Name.Text)
		if v == nil || len(v.Params) != len(p.Params) || seen[p.Name.Text] {
			return fmt.Errorf("the instance must define %s once, as a process variable and with its number of parameters", p.Name.Text)
		}
		seen[p.Name.Text] = true
	}
	for i, t := range in.Truths {
		if sort := f.sorts.Of[t.Value]; sort != (model.Sort{}) {
			return fmt.Errorf("the instance tests %s by %s, but it is no value", t.Value, t.Predicate)
		}
		same := func(s Truth) bool { return s.Predicate == t.Predicate && s.Value == t.Value }
		if !slices.Contains(f.sorts.Predicates, t.Predicate) || slices.ContainsFunc(in.Truths[:i], same) {
			return fmt.Errorf("the instance gives %s twice for one value, or it is no predicate of the terms", t.Predicate)
		}
	}
	for i, l := range in.Lists {
		if !f.sorts.Of[l.Name].List || slices.ContainsFunc(in.Lists[:i], func(k List) bool { return k.Name == l.Name }) {
			return fmt.Errorf("the instance gives %s twice, or it is no list variable of the terms", l.Name)
		}
	}
	return nil
}

// Defining returns the model in which the given definitions replace variables.
func (f *Family) Defining(processes []*model.Process) *model.Model {
	if len(processes) == 0 {
		return f.model
	}
	defined := func(v model.Variable) bool {
		return slices.ContainsFunc(processes, func(p *model.Process) bool { return p.Name.Text == v.Name.Text })
	}
	return &model.Model{
		Values: f.model.Values, Variables: slices.DeleteFunc(slices.Clone(f.model.Variables), defined),
		Processes: slices.Concat(f.model.Processes, processes),
		Types:     f.model.Types, Channels: f.model.Channels, Functions: f.model.Functions,
	}
}

// sortsUnder infers the sorts of the terms and of the names that an instance
// adds. Each variable stays beside its definition, since all its uses have one
// sort, where a definition is sorted anew at each call.
func (f *Family) sortsUnder(in Instance) (*model.Sorts, error) {
	if err := f.fits(in); err != nil || len(in.Processes) == 0 {
		return f.sorts, err
	}
	var joined []*model.Process
	var variables []model.Variable
	for _, p := range in.Processes {
		call := &model.Call{Name: model.N(UnusedName(f.model, p.Name.Text))}
		for _, param := range p.Params {
			call.Args = append(call.Args, param)
		}
		variables = append(variables, model.Variable{Name: call.Name, Params: p.Params})
		joined = append(joined, &model.Process{Name: p.Name, Params: p.Params, Body: model.Par(call, p.Body)})
	}
	m := f.Defining(joined)
	m.Variables = append(m.Variables, variables...)
	if err := m.Validate(); err != nil {
		return nil, fmt.Errorf("the instance does not fit the model: %w", err)
	}
	// A formula may take its types from another claim, of which the instance need not fit the rest.
	m.Claims = f.model.Claims
	sorts, err := m.ClaimSorts(&model.Claim{Terms: f.terms, Formula: f.property, Chain: f.chain})
	if err != nil {
		return nil, fmt.Errorf("the instance does not fit the terms: %w", err)
	}
	if len(sorts.Recursive) > len(f.sorts.Recursive) {
		return nil, errors.New("an instance cannot be recursive; repeat with ?* instead")
	}
	if len(sorts.Predicates) > len(f.sorts.Predicates) {
		return nil, errors.New("the instance tests by a predicate that the terms do not have")
	}
	return sorts, nil
}

// UnusedName returns a name like the given one that no definition or variable has.
func UnusedName(m *model.Model, name string) string {
	for name += "_instance"; m.Process(name) != nil || m.Variable(name) != nil; {
		name += "'"
	}
	return name
}
