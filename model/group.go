package model

import "slices"

// A Group is a largest set of declarations that each lead to all the others, in
// the model's order. One that does not lead back to itself is a group alone.
type Group[D any] struct {
	Members   []D
	Recursive bool
}

// ProcessGroups returns the groups of all definitions, callees first, in linear
// time. The model must be valid.
func (m *Model) ProcessGroups() []Group[*Process] {
	return groups(m.Processes, func(i int) []int { return m.callees(nil, m.Processes[i].Body) })
}

// callees appends the places of the definitions that t calls.
func (m *Model) callees(list []int, t Term) []int {
	if call, ok := t.(*Call); ok {
		if i, _ := m.callee(call.Name.Text); i >= 0 {
			list = append(list, i)
		}
	}
	for _, part := range Subterms(t) {
		list = m.callees(list, part)
	}
	return list
}

// recursion returns the recursive groups that the terms reach, callees first, in
// time linear in what they reach.
func (m *Model) recursion(terms []Term) (recursive [][]*Process) {
	if len(m.Processes) == 0 {
		return nil
	}
	var (
		reached []int
		edges   [][]int
		places  = map[int]int{}
	)
	visit := func(t Term) []int {
		callees := m.callees(nil, t)
		for i, callee := range callees {
			if _, ok := places[callee]; !ok {
				places[callee], reached = len(reached), append(reached, callee)
			}
			callees[i] = places[callee]
		}
		return callees
	}
	for _, t := range terms {
		visit(t)
	}
	for len(edges) < len(reached) {
		edges = append(edges, visit(m.Processes[reached[len(edges)]].Body))
	}
	for _, g := range groups(reached, func(i int) []int { return edges[i] }) {
		if g.Recursive {
			members := make([]*Process, len(g.Members))
			for i, place := range slices.Sorted(slices.Values(g.Members)) {
				members[i] = m.Processes[place]
			}
			recursive = append(recursive, members)
		}
	}
	return recursive
}

// FunctionGroups is [Model.ProcessGroups] for functions.
func (m *Model) FunctionGroups() []Group[*Function] {
	places := indexOf(m.Functions, functionName)
	var calls func([]int, Expr) []int
	calls = func(list []int, e Expr) []int {
		if call, ok := e.(*Apply); ok {
			list = append(list, places[call.Name.Text])
		}
		for _, part := range Subexpressions(e) {
			list = calls(list, part)
		}
		return list
	}
	return groups(m.Functions, func(i int) []int { return calls(nil, m.Functions[i].Body) })
}

// TypeGroups is [Model.ProcessGroups] for declared types, aliases included.
func (m *Model) TypeGroups() []Group[*TypeDeclaration] {
	places := indexOf(m.Types, typeName)
	return groups(m.Types, func(i int) []int { return namedTypes(nil, places, m.Types[i].parts()) })
}

// parts returns the types that the declaration is written with.
func (d *TypeDeclaration) parts() (parts []*Type) {
	if d.Alias != nil {
		parts = append(parts, d.Alias)
	}
	for _, c := range d.Constructors {
		parts = append(parts, c.Fields...)
	}
	return parts
}

// namedTypes appends the places of the declarations that some written types name.
func namedTypes(list []int, places map[string]int, types []*Type) []int {
	for _, t := range types {
		if t.Kind == NamedType {
			list = append(list, places[t.Name.Text])
		}
		list = namedTypes(list, places, t.Parts)
	}
	return list
}

// groups returns the strongly connected components of a graph on the nodes, each
// after those that it leads to (Tarjan, SIAM J. Comput. 1972), in linear time. It
// keeps its own stack, as a chain of calls can be long.
func groups[D any](nodes []D, successors func(int) []int) []Group[D] {
	type frame struct {
		node, height, low int
		next              []int
		loops             bool
	}
	const unseen, done = 0, -1
	var (
		result  []Group[D]
		frames  []frame
		open    []int
		state   = make([]int, len(nodes)) // or the height at which it is open
		members = make([]D, 0, len(nodes))
	)
	enter := func(i int) {
		open = append(open, i)
		state[i] = len(open)
		frames = append(frames, frame{node: i, height: len(open), low: len(open), next: successors(i)})
	}
	for root := range nodes {
		if state[root] == unseen {
			enter(root)
		}
		for len(frames) > 0 {
			top := &frames[len(frames)-1]
			if len(top.next) > 0 {
				i := top.next[0]
				if top.next = top.next[1:]; state[i] == unseen {
					enter(i)
				} else if state[i] != done {
					top.low, top.loops = min(top.low, state[i]), true
				}
				continue
			}
			if frames = frames[:len(frames)-1]; top.low < top.height {
				frames[len(frames)-1].low = min(frames[len(frames)-1].low, top.low)
				continue
			}
			component, start := open[top.height-1:], len(members)
			slices.Sort(component)
			for _, i := range component {
				state[i], members = done, append(members, nodes[i])
			}
			open = open[:top.height-1]
			result = append(result, Group[D]{Members: slices.Clip(members[start:]), Recursive: top.loops || len(component) > 1})
		}
	}
	return result
}
