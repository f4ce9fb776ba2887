package model

import "slices"

// An index says where each declaration stood when it was built. A program may
// change a model at any time, so every entry is checked before it is believed.
type index struct {
	processes, variables, claims, types, functions map[string]int
	// These give the declaration, and the place within it.
	constructors, channels map[string][2]int
}

func (m *Model) index() *index {
	if x, ok := m.places.Load().(*index); ok {
		return x
	}
	return m.reindex()
}

func (m *Model) reindex() *index {
	x := &index{
		processes:    indexOf(m.Processes, processName),
		variables:    indexOf(m.Variables, variableName),
		claims:       indexOf(m.Claims, claimName),
		types:        indexOf(m.Types, typeName),
		functions:    indexOf(m.Functions, functionName),
		constructors: indexWithin(m.Types, constructors, constructorName),
		channels:     indexWithin(m.Channels, channelNames, nameText),
	}
	m.places.Store(x)
	return x
}

func indexOf[D any](list []D, name func(D) string) map[string]int {
	places := make(map[string]int, len(list))
	for i, d := range slices.Backward(list) {
		places[name(d)] = i
	}
	return places
}

func indexWithin[D, M any](list []D, members func(D) []M, name func(M) string) map[string][2]int {
	places := map[string][2]int{}
	for i, d := range slices.Backward(list) {
		for j, member := range slices.Backward(members(d)) {
			places[name(member)] = [2]int{i, j}
		}
	}
	return places
}

func constructors(d *TypeDeclaration) []Constructor {
	if d == nil {
		return nil
	}
	return d.Constructors
}

func channelNames(d *ChannelDeclaration) []Name {
	if d == nil {
		return nil
	}
	return d.Names
}

func typeName(d *TypeDeclaration) string {
	if d == nil {
		return ""
	}
	return d.Name.Text
}

func functionName(f *Function) string {
	if f == nil {
		return ""
	}
	return f.Name.Text
}

func nameText(n Name) string { return n.Text }

func constructorName(c Constructor) string { return c.Name.Text }

func variableName(v Variable) string { return v.Name.Text }

func processName(p *Process) string {
	if p == nil {
		return ""
	}
	return p.Name.Text
}

func claimName(c *Claim) string {
	if c == nil {
		return ""
	}
	return c.Name.Text
}

// indexed returns the place of a declaration if its entry is right, or else -1.
func indexed[D any](places map[string]int, list []D, name func(D) string, want string) int {
	if i, ok := places[want]; ok && i < len(list) && name(list[i]) == want {
		return i
	}
	return -1
}

// search finds a declaration that the index lacks.
func search[D any](m *Model, list []D, name func(D) string, want string) int {
	i := slices.IndexFunc(list, func(d D) bool { return name(d) == want })
	if i >= 0 {
		m.reindex()
	}
	return i
}

// callee returns the place of name among the processes or among the variables,
// which share their names. The other place is -1.
func (m *Model) callee(name string) (process, variable int) {
	x := m.index()
	process = indexed(x.processes, m.Processes, processName, name)
	variable = indexed(x.variables, m.Variables, variableName, name)
	if process < 0 && variable < 0 {
		return search(m, m.Processes, processName, name), search(m, m.Variables, variableName, name)
	}
	return process, variable
}

// Process returns the definition of that name in constant time, or nil.
func (m *Model) Process(name string) *Process {
	if i, _ := m.callee(name); i >= 0 {
		return m.Processes[i]
	}
	return nil
}

// Variable returns the process variable of that name in constant time, or nil.
func (m *Model) Variable(name string) *Variable {
	if _, i := m.callee(name); i >= 0 {
		return &m.Variables[i]
	}
	return nil
}

// Claim returns the claim of that name in constant time, or nil.
func (m *Model) Claim(name string) *Claim {
	return find(m, m.index().claims, m.Claims, claimName, name)
}

// Type returns the declared type of that name in constant time, or nil.
func (m *Model) Type(name string) *TypeDeclaration {
	return find(m, m.index().types, m.Types, typeName, name)
}

// Function returns the function of that name in constant time, or nil.
func (m *Model) Function(name string) *Function {
	return find(m, m.index().functions, m.Functions, functionName, name)
}

// Constructor returns the datatype that has a constructor of that name and its
// place among the Constructors, in constant time, or nil.
func (m *Model) Constructor(name string) (*TypeDeclaration, int) {
	at, ok := m.index().constructors[name]
	if ok && at[0] < len(m.Types) {
		if list := constructors(m.Types[at[0]]); at[1] < len(list) && list[at[1]].Name.Text == name {
			return m.Types[at[0]], at[1]
		}
	}
	for _, d := range m.Types {
		if i := search(m, constructors(d), constructorName, name); i >= 0 {
			return d, i
		}
	}
	return nil, 0
}

func find[D any](m *Model, places map[string]int, list []*D, name func(*D) string, want string) *D {
	i := indexed(places, list, name, want)
	if i < 0 {
		i = search(m, list, name, want)
	}
	if i < 0 {
		return nil
	}
	return list[i]
}

// Call returns p applied to its own parameters. A parameter gets primes where
// it would otherwise be taken for a declared name, or for a global name that p
// reaches. The model must be valid.
func (m *Model) Call(p *Process) Term {
	call := &Call{Name: p.Name}
	if len(p.Params) == 0 {
		return call
	}
	global := map[string]bool{Wildcard: true}
	for _, v := range m.Values {
		global[v.Text] = true
	}
	in := newInference(m, &report{})
	for name := range in.channels {
		global[name] = true
	}
	for name := range in.functions {
		global[name] = true
	}
	in.prepare(p.Body)
	reached := in.close(in.summary(in.definition(p).unit))
	for _, name := range slices.Concat(reached.free, reached.predicates) {
		global[name] = true
	}
	taken := make(map[string]bool, len(p.Params))
	for _, param := range p.Params {
		taken[param.Text] = true
	}
	for _, param := range p.Params {
		if global[param.Text] {
			for global[param.Text] || taken[param.Text] {
				param.Text += "'"
			}
			taken[param.Text] = true
		}
		call.Args = append(call.Args, param)
	}
	return call
}

// target returns the definition or variable that a call applies, or neither if
// the call is wrong. A caller that has a fresh index passes it, so that unknown
// names cost no search.
func (m *Model) target(call *Call, fresh *index) (*Process, *Variable) {
	var process, variable int
	if fresh == nil {
		process, variable = m.callee(call.Name.Text)
	} else {
		process = indexed(fresh.processes, m.Processes, processName, call.Name.Text)
		variable = indexed(fresh.variables, m.Variables, variableName, call.Name.Text)
	}
	switch {
	case process >= 0:
		if p := m.Processes[process]; p != nil && len(p.Params) == len(call.Args) {
			return p, nil
		}
	case variable >= 0:
		if v := &m.Variables[variable]; len(v.Params) == len(call.Args) {
			return nil, v
		}
	}
	return nil, nil
}
