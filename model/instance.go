package model

import "errors"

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
type Scope struct{}

var errNoInstances = errors.New("instances are not worked out yet")

// Instances types the terms of a claim, and its formula if it has one; for a lone term,
// pass a claim with just that. It returns their scope and the instances that they
// reach, callees first except within a recursive group. A type that nothing
// settles is value. The model must be valid.
func (m *Model) Instances(c *Claim) (Scope, []*Instance, error) { return Scope{}, nil, errNoInstances }

// GenericProcess returns a definition at its most general types, which may have
// the kind [VariableType]. The model must be valid.
func (m *Model) GenericProcess(p *Process) (*Instance, error) { return nil, errNoInstances }

// GenericFunction is [Model.GenericProcess] for a function.
func (m *Model) GenericFunction(f *Function) (*Instance, error) { return nil, errNoInstances }

// Type returns the type of an expression, or of a name that is bound or free here.
func (s Scope) Type(e Expr) *Type { panic(errNoInstances) }

// Enter returns the scope of the body of a [Receive], [Restriction], [GeneralParallel] or
// [Choose]. For any other term it returns s.
func (s Scope) Enter(t Term) Scope { panic(errNoInstances) }

// Bind returns the scope of an arm, given its pattern and the type of the subject.
func (s Scope) Bind(p Pattern, subject *Type) Scope { panic(errNoInstances) }

// Call returns the instance that is called, or nil for a process variable.
func (s Scope) Call(t *Call) *Instance { panic(errNoInstances) }

// Apply returns the instance that is applied.
func (s Scope) Apply(e *Apply) *Instance { panic(errNoInstances) }

// ClaimSorts is [Model.Sorts] for the terms of a claim and its formula, if it has one.
func (m *Model) ClaimSorts(c *Claim) (*Sorts, error) { return m.Sorts(c.Terms...) }
