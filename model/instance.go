package model

import (
	"cmp"
	"slices"
)

// maxInstances bounds the instances of one claim, of which there can be exponentially many.
const maxInstances = 200_000

// An Instance is a definition or a function at one choice of types, for targets
// that want each thing to have one type.
//
// The types of the instances from one call of [Model.Instances] have no aliases and no
// bounds, and two finite ones are equal just if they are the same pointer.
type Instance struct {
	// One of Process and Function is set.
	Process  *Process
	Function *Function
	Params   []*Type
	Result   *Type // of a function
	// Scope is that of the body.
	Scope Scope
}

// A Scope tells the types at one place in a term or an expression. Its methods
// take the terms and expressions that stand at that place.
type Scope struct {
	*table
	names map[string]*Type
	outer *Scope
}

// A record holds the levels of the places in a scope.
type record struct {
	exprs   map[Expr]level
	empty   map[Pos]level // of each [List] without items
	entered map[Term]map[string]level
	arms    map[Pattern]map[string]level
	calls   map[*Name]use
}

// A table is a record with its types worked out.
type table struct {
	*instances
	exprs   map[Expr]*Type
	empty   map[Pos]*Type
	entered map[Term]map[string]*Type
	arms    map[Pattern]map[string]*Type
	calls   map[*Name]*Instance
}

// instances makes the instances for one choice of the globals' types.
type instances struct {
	in      *inference
	globals map[global]typed
	known   map[unitAt][]*Instance
	list    []*Instance
}

type unitAt struct {
	unit  *unit
	types *Type // the row of all heads
}

// Instances types the terms of a claim, and its formula if it has one; for a lone term,
// pass a claim with just that. It returns their scope and the instances that they
// reach, callees first except within a recursive group. A type that nothing
// settles is value. The model must be valid.
func (m *Model) Instances(claim *Claim) (Scope, []*Instance, error) {
	in := newInference(m, &report{})
	c := in.claim(claim)
	if err := JoinErrors(in.errors); err != nil {
		return Scope{}, nil, err
	}
	x := &instances{in: in, globals: c.types(in.resolver(&c.unifier)), known: map[unitAt][]*Instance{}}
	s := x.newScope()
	for _, t := range claim.Terms {
		s.term(t)
	}
	s.actions(claim.Formula)
	root := Scope{table: x.table(s, nil)}
	return root, x.list, JoinErrors(in.errors)
}

// GenericProcess returns a definition at its most general types, which may have
// the kind [VariableType]. The model must be valid.
func (m *Model) GenericProcess(p *Process) (*Instance, error) {
	in := newInference(m, &report{})
	in.prepare(p.Body)
	return in.generic(in.definition(p))
}

// GenericFunction is [Model.GenericProcess] for a function.
func (m *Model) GenericFunction(f *Function) (*Instance, error) {
	in := newInference(m, &report{})
	return in.generic(in.functions[f.Name.Text])
}

func (in *inference) generic(d *definition) (*Instance, error) {
	summary := in.summary(d.unit)
	c := in.close(summary)
	r := in.resolver(&c.unifier)
	r.generic = true
	heads := r.heads(summary, 0)
	x := &instances{in: in, globals: c.types(r), known: map[unitAt][]*Instance{}}
	return x.unit(d.unit, heads)[d.place], JoinErrors(in.errors)
}

// heads returns the types of the heads of a summary that was copied to base.
func (r *resolver) heads(s *summary, base int) [][]*Type {
	heads := make([][]*Type, len(s.heads))
	for i, head := range s.heads {
		for _, l := range head {
			heads[i] = append(heads[i], r.of(level{base + l.node, l.offset}))
		}
	}
	return heads
}

func (x *instances) newScope() *scope {
	s := x.in.newScope()
	s.given, s.record = x.globals, &record{
		exprs: map[Expr]level{}, empty: map[Pos]level{}, calls: map[*Name]use{},
		entered: map[Term]map[string]level{}, arms: map[Pattern]map[string]level{},
	}
	return s
}

// unit returns the instances of a unit's members at the given types.
func (x *instances) unit(u *unit, heads [][]*Type) []*Instance {
	key := unitAt{u, x.in.row(slices.Concat(heads...))}
	if known := x.known[key]; known != nil {
		return known
	}
	members := make([]*Instance, len(u.members))
	s := x.newScope()
	s.unit(u)
	for i, d := range u.members {
		params := d.params()
		members[i] = &Instance{Process: d.process, Function: d.function, Params: heads[i][:len(params)], Scope: Scope{names: map[string]*Type{}}}
		for j, t := range heads[i] {
			if s.unify(d.name(), s.heads[i][j], s.known(t, d.name(), used)); j < len(params) {
				members[i].Scope.names[params[j].Text] = t
			} else {
				members[i].Result = t
			}
		}
	}
	t := x.table(s, members)
	for _, member := range members {
		member.Scope.table = t
	}
	x.known[key], x.list = members, append(x.list, members...)
	return members
}

// table works out the record of a scope, in which the given members were typed.
func (x *instances) table(s *scope, members []*Instance) *table {
	r := x.in.resolver(&s.unifier)
	binders := func(levels map[string]level) map[string]*Type { return mapValues(levels, r.of) }
	t := &table{
		instances: x, exprs: mapValues(s.record.exprs, r.of), empty: mapValues(s.record.empty, r.of),
		entered: mapValues(s.record.entered, binders), arms: mapValues(s.record.arms, binders), calls: map[*Name]*Instance{},
	}
	var calls []*Name
	for call := range s.record.calls {
		calls = append(calls, call)
	}
	slices.SortFunc(calls, func(a, b *Name) int {
		u, v := s.record.calls[a], s.record.calls[b]
		return cmp.Or(u.base-v.base, cmp.Compare(a.Text, b.Text))
	})
	for _, call := range calls {
		switch u := s.record.calls[call]; {
		case u.unit == s.current:
			t.calls[call] = members[u.place]
		case len(x.in.errors) > 0:
		case len(x.list) > maxInstances:
			x.in.add(call.Pos, "with %s, definitions are used at more types than the limit of %s", call.Text, thousands(maxInstances)).tooLarge()
		default:
			t.calls[call] = x.unit(u.unit, r.heads(u.summary, u.base))[u.place]
		}
	}
	return t
}

func mapValues[K comparable, A, B any](m map[K]A, f func(A) B) map[K]B {
	result := make(map[K]B, len(m))
	for k, v := range m {
		result[k] = f(v)
	}
	return result
}

// Type returns the type of an expression, or of a name that is bound or free here.
func (s Scope) Type(e Expr) *Type {
	if name, ok := e.(Name); ok {
		for at := &s; at != nil; at = at.outer {
			if t := at.names[name.Text]; t != nil {
				return t
			}
		}
		return s.globals[global{name: name.Text}].typ
	}
	if t := s.exprs[e]; t != nil {
		return t
	}
	// The rest is what List.Expr and Condition.Test make.
	list, ok := e.(*ListExpr)
	switch {
	case !ok:
		return s.in.intern(&Type{Kind: BoolType})
	case len(list.Items) == 0:
		return s.empty[list.Pos]
	}
	return s.in.intern(&Type{Kind: ListType, Parts: []*Type{s.Type(list.Items[0])}})
}

// Enter returns the scope of the body of a [Receive], [Restriction], [GeneralParallel] or
// [Choose]. For any other term it returns s.
func (s Scope) Enter(t Term) Scope { return s.with(s.entered[t]) }

// Bind returns the scope of an arm, given its pattern and the type of the subject.
func (s Scope) Bind(p Pattern, subject *Type) Scope {
	if name, ok := p.(Name); ok {
		return s.with(map[string]*Type{name.Text: subject})
	}
	return s.with(s.arms[p])
}

func (s Scope) with(names map[string]*Type) Scope {
	if len(names) == 0 {
		return s
	}
	return Scope{table: s.table, names: names, outer: &s}
}

// Call returns the instance that is called, or nil for a process variable.
func (s Scope) Call(t *Call) *Instance { return s.calls[&t.Name] }

// Apply returns the instance that is applied.
func (s Scope) Apply(e *Apply) *Instance { return s.calls[&e.Name] }
