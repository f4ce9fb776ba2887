package model

import "slices"

// A Sort is a view of a name's [Type] that counts channels. Level 0 is a value,
// level n a channel that carries level n-1, and [Recursive] a channel that carries
// its own sort. With List, the name stands for a list of such names.
type Sort struct {
	Level int
	List  bool
	// Data says that what stands at level 0 is not an opaque value, but other data.
	Data bool
}

// Recursive is the level of a channel that carries channels of its own sort.
const Recursive = -1

// Sorts holds the sorts and types of what is free in some terms.
type Sorts struct {
	// Free lists the free names by first use, through calls. List variables and
	// the declared values that are used are among them.
	Free []string
	// Of gives the sort of each name in Free and Observer.
	Of map[string]Sort
	// Variables gives the parameters' sorts of each process variable that is used.
	Variables map[string][]Sort
	// Predicates lists the predicates by first use, through calls. None is in Free.
	Predicates []string
	// Types gives the type of each name in Free and Observer. What a declared channel
	// carries is as its declaration has it, with bounds and aliases. Other types are
	// inferred, and have neither.
	Types map[string]*Type
	// Observer lists the names that only the formula of a property has: the observer's
	// unnamed values v1, v2, … and the fresh channels f1, f2, ….
	Observer []string
	// Data says that the terms, with all that they call, use more than names and
	// lists of names that are known beforehand, or have a [Case], [Choice] or [Choose].
	Data bool
	// Recursive lists the groups of definitions that the terms reach and that lead
	// back to themselves, callees first.
	Recursive [][]*Process
}

// Sorts infers the types of terms that share one scope, such as the terms of a
// claim. Each name gets the simplest type that its uses allow, and a definition
// is typed anew at each call. The model must be valid.
//
// The time is about linear in the terms and the definitions that they reach, as
// written.
func (m *Model) Sorts(terms ...Term) (*Sorts, error) { return m.ClaimSorts(&Claim{Terms: terms}) }

// ClaimSorts is [Model.Sorts] for the terms of a claim and its formula, if it has one.
// A part of a chain has the types of the whole.
//
// A formula takes its channels and their types from the process. If it does not fit
// them, it may take them from a claim of the model that compares the same process
// with another, as a witness of that claim does.
func (m *Model) ClaimSorts(claim *Claim) (*Sorts, error) {
	in := newInference(m, &report{})
	c := in.claim(claim)
	if err := JoinErrors(in.errors); err != nil {
		return nil, err
	}
	names := slices.Concat(c.free, c.observer)
	sorts := &Sorts{
		Free: c.free, Observer: c.observer, Predicates: c.predicates, Data: c.data, Recursive: in.recursive,
		Of: make(map[string]Sort, len(names)), Types: make(map[string]*Type, len(names)), Variables: map[string][]Sort{},
	}
	types := in.resolver(&c.unifier)
	for _, name := range names {
		l := c.globals[global{name: name}].level
		if sorts.Of[name], sorts.Types[name] = c.sort(l), types.of(l); in.channels[name].channel != nil {
			sorts.Types[name] = in.channels[name].channel
		}
	}
	for _, v := range c.variables {
		params := make([]Sort, len(v.Params))
		for i := range params {
			params[i] = c.sort(c.globals[global{name: v.Name.Text, param: i + 1}].level)
		}
		sorts.Variables[v.Name.Text] = params
	}
	return sorts, nil
}
