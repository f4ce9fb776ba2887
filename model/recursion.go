package model

import "slices"

// order returns the definitions with callees before callers, except within a
// recursive group, whose members stand together.
func (v *validator) order() (order []*outline) {
	for _, g := range groups(v.processes, func(i int) []int {
		targets := make([]int, len(v.processes[i].calls))
		for j, call := range v.processes[i].calls {
			targets[j] = call.target
		}
		return targets
	}) {
		if order = append(order, g.Members...); g.Recursive {
			members := make([]*Process, len(g.Members))
			for i, o := range g.Members {
				members[i], o.group = o.process, len(v.recursive)+1
			}
			v.recursive = append(v.recursive, members)
		}
		for _, o := range g.Members {
			o.reaches = v.recursiveCall(o.calls)
		}
	}
	return order
}

// recursiveCall returns a call of a recursive definition that the calls lead to, or nil.
func (v *validator) recursiveCall(calls []edge) *Name {
	for _, call := range calls {
		if callee := v.processes[call.target]; callee.group > 0 {
			return call.callee
		} else if callee.reaches != nil {
			return callee.reaches
		}
	}
	return nil
}

// strongClaims refuses ∼ and ≁ between terms that lead to a recursive definition.
func (v *validator) strongClaims(claims []*outline) {
	for _, o := range claims {
		if o.broken || o.claim.Formula != nil || len(o.claim.Relations) != len(o.terms)-1 {
			continue
		}
		for i, edge := range o.calls {
			call := v.recursiveCall(o.calls[i : i+1])
			// The relations before and after the term that has the call.
			beside := o.claim.Relations[max(0, edge.term-1):min(edge.term+1, len(o.claim.Relations))]
			if j := slices.IndexFunc(beside, func(r Relation) bool { return !r.IsWeak() }); call != nil && j >= 0 {
				v.add(o.name.Pos, "claim %s: %s is recursive, and %s would see the silent step that each call of it takes; write %[3]s~", o.name.Text, call.Text, beside[j].Format(ASCII)).
					note(call.Pos, "%s is called here", call.Text)
				break
			}
		}
	}
}
