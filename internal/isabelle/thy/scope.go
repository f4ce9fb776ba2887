package thy

import (
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/term"
)

// A scope holds the names of one abbreviation or one lemma. A global name is an
// argument of the one and fixed by the other, so each types it for itself.
type scope struct {
	Names map[*term.Name]*Name
	// Free lists the global names and process variables, by first use.
	Free []*Name
	// idents serves [scope.fixes].
	idents map[string]bool
	// bound lists the parameters and binders.
	bound []*Name
	calls []*definition
	// Conditional says that a condition occurs, here or in a callee.
	Conditional bool
	// General says the same of ∏.
	General bool
}

// fixes reports whether a free name has that identifier.
func (s *scope) fixes(ident string) bool {
	if s.idents == nil {
		s.idents = make(map[string]bool, len(s.Free))
		for _, n := range s.Free {
			s.idents[n.Ident] = true
		}
	}
	return s.idents[ident]
}

// Converts reports whether a name is encoded or decoded after being passed on, here
// or in a callee. Writing out calls and lists may then give an equal term that is
// not the same one, such as □ (decode x) for decode ∘ □ x.
func (s *scope) Converts() bool { return s.convertsBeside(map[*definition]bool{}) }

func (s *scope) convertsBeside(seen map[*definition]bool) bool {
	return slices.ContainsFunc(slices.Concat(s.Free, s.bound), (*Name).converted) ||
		slices.ContainsFunc(s.calls, func(d *definition) bool {
			known := seen[d]
			seen[d] = true
			return !known && d.convertsBeside(seen)
		})
}

func (n *Name) converted() bool {
	return slices.ContainsFunc(n.to, func(f flow) bool {
		to := f.other
		if to.Uses == 0 || to.Role == variableRole {
			return false
		}
		otherUse := asChannel
		if to.Typ.Channel {
			otherUse = AsData
		}
		return to.Typ.Channel != n.Typ.Channel || to.Typ.Plain != n.Typ.Plain && (n.Typ.List || to.Uses&otherUse != 0)
	})
}

// A definition becomes an abbreviation. Its params are the user's, followed by
// the free names of its scope.
type definition struct {
	scope
	source *term.Definition
	ident  string
	params []*Name
}

// A survey records how each name is used and where it is passed, which is what
// [inferTypes] needs.
type survey struct {
	// Budget is polled by all that works on the theory.
	Budget      *budget.Budget
	definitions map[*term.Definition]*definition
	// order lists the definitions, callees first.
	order []*definition
	// binders holds the binders of all scopes.
	binders map[*term.Name]*Name
	// shared holds the parameters of the process variables that definitions
	// use. They must have one type throughout the theory.
	shared map[*term.Name][]*Name
	all    []*Name
	// extra counts the arguments that pass global names on.
	extra int
}

// maxExtra stops a tower of definitions, each with global names of its own, from
// filling the memory: its arguments grow with the square of its height.
const maxExtra = 500_000

func newSurvey(b *budget.Budget) *survey {
	return &survey{
		Budget:      b,
		definitions: map[*term.Definition]*definition{},
		binders:     map[*term.Name]*Name{}, shared: map[*term.Name][]*Name{},
	}
}

// A visitor surveys the terms of one scope.
type visitor struct {
	*survey
	*scope
	inherited map[string]bool
	inLemma   bool
}

func (s *survey) visitor(into *scope) *visitor {
	into.Names = map[*term.Name]*Name{}
	return &visitor{survey: s, scope: into, inherited: map[string]bool{}}
}

func (s *survey) define(source *term.Definition) *definition {
	if d := s.definitions[source]; d != nil {
		return d
	}
	d := &definition{source: source}
	v := s.visitor(&d.scope)
	params := v.bind(source.Params)
	v.visit(source.Body)
	v.avoidCapture()
	d.params = slices.Concat(params, d.Free)
	s.definitions[source] = d
	s.order = append(s.order, d)
	return d
}

// statement surveys the terms of a lemma.
func (s *survey) statement(into *scope, terms []*term.Term) {
	v := s.visitor(into)
	v.inLemma = true
	for _, t := range terms {
		v.visit(t)
	}
	v.avoidCapture()
}

// avoidCapture renames the bound names that a callee uses as globals, since
// those become arguments.
func (v *visitor) avoidCapture() {
	for _, n := range v.bound {
		if v.inherited[n.text] {
			n.Role = shadowRole
		}
	}
}

func (s *survey) newName(source *term.Name, r role) *Name {
	s.Budget.Poll()
	n := &Name{source: source, request: request{r, source.Text}}
	s.all = append(s.all, n)
	return n
}

func (v *visitor) bind(binders []*term.Name) []*Name {
	bound := make([]*Name, len(binders))
	for i, b := range binders {
		bound[i] = v.newName(b, nameRole)
		v.Names[b], v.binders[b] = bound[i], bound[i]
	}
	v.bound = append(v.bound, bound...)
	return bound
}

func (v *visitor) name(source *term.Name, r role) *Name {
	n := v.Names[source]
	if n == nil {
		n = v.newName(source, r)
		v.Names[source] = n
		v.Free = append(v.Free, n)
	}
	return n
}

func (v *visitor) use(source *term.Name, how usage) *Name {
	n := v.name(source, nameRole)
	n.Uses |= how
	return n
}

func (v *visitor) list(l term.List, how usage) List {
	var result List
	for _, item := range l.Items {
		result.items = append(result.items, v.use(item, how))
	}
	if l.Rest != nil {
		result.rest = v.use(l.Rest, how|asList)
	}
	return result
}

func (v *visitor) visit(t *term.Term) {
	switch t.Op {
	case term.Send:
		v.use(t.A, asChannel)
		v.use(t.B, AsData)
	case term.Receive, term.Repeat:
		v.use(t.A, asChannel)
		v.bind(t.Binders)[0].declare(plainValue)
	case term.Restriction:
		for _, b := range v.bind(t.Binders) {
			b.declare(plainChannel)
		}
	case term.General:
		v.General = true
		members := v.list(t.List, 0)
		binder := v.bind(t.Binders)[0]
		members.passMembers(binder)
		if len(members.items) == 0 {
			binder.memberOf = members.rest
		}
	case term.Condition:
		v.Conditional = true
		v.use(t.A, AsData|unboxed)
		v.use(t.B, AsData|unboxed)
	case term.Test:
		v.Conditional = true
		v.name(t.A, PredicateRole)
		v.use(t.B, AsData|unboxed)
	case term.Distributor:
		v.use(t.A, asChannel)
		v.list(t.List, asChannel)
	case term.Call:
		v.call(t)
	case term.Variable:
		v.pass(t.Args, v.variable(t.A, len(t.Args)).Params)
	default:
		t.EachName(func(n *term.Name) { v.use(n, asChannel) })
	}
	for _, part := range t.Parts {
		v.visit(part)
	}
}

func (v *visitor) call(t *term.Term) {
	d := v.define(t.Definition)
	v.calls = append(v.calls, d)
	v.Conditional, v.General = v.Conditional || d.Conditional, v.General || d.General
	v.pass(t.Args, d.params)
	if v.extra += len(d.Free); v.extra > maxExtra {
		return
	}
	for _, param := range d.Free {
		if param.Role == variableRole {
			v.variable(param.source, len(param.Params))
		} else {
			v.inherited[param.text] = true
			v.name(param.source, param.Role).pass(param, true)
		}
	}
}

func (v *visitor) variable(source *term.Name, arity int) *Name {
	n := v.name(source, variableRole)
	if n.Params == nil {
		n.Params = v.shared[source]
	}
	for len(n.Params) < arity {
		param := v.newName(source, variableRole)
		param.Uses = AsData | unboxed
		n.Params = append(n.Params, param)
	}
	if !v.inLemma {
		v.shared[source] = n.Params
	}
	return n
}

func (v *visitor) pass(args []term.Argument, params []*Name) {
	for i, arg := range args {
		if arg.Name != nil {
			v.use(arg.Name, 0).pass(params[i], true)
		} else {
			v.list(arg.List, 0).passMembers(params[i])
			params[i].holds |= lists
		}
	}
}
