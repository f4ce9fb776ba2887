package reduce

import (
	"encoding/binary"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// Reductions chooses among the reductions that are exact for weak bisimilarity.
type Reductions struct {
	// Quotient drops, merges and inlines places.
	Quotient bool
	// Abundant and Observed give places the limits of those names.
	Abundant, Observed bool
}

// Reduce returns a net that is weakly bisimilar to n, in linear time. With
// Observed it is so only for an observer that stops after some visible actions.
func (n *Net) Reduce(with Reductions) *Net {
	q := n.Identity()
	if with.Quotient {
		q = n.Quotient()
	}
	r, _ := n.Apply(q)
	if with.Abundant {
		r.limitAbundant()
	}
	if with.Observed {
		r.limitObserved()
	}
	return r
}

// Apply returns the quotient net, and for each of its rules the one of n that
// it comes from. Silent rules that change nothing are left out.
func (n *Net) Apply(q Quotient) (quotient *Net, origins []int32) {
	r := &Net{Places: slices.Clone(n.Places), Servers: n.Servers, Private: n.Private, Image: q.Image}
	for _, p := range q.Dropped {
		r.Places[p].Fate = Dropped
	}
	for _, class := range q.Classes {
		for _, p := range class[1:] {
			r.Places[p].Fate = Merged
		}
	}
	for _, p := range q.Inlined {
		r.Places[p].Fate = Inlined
	}
	r.Start = r.Project(n.Start)
	gone := func(arc calculus.Arc) bool {
		return r.Places[arc.ID].Fate == Dropped || r.Places[arc.ID].Fate == Inlined
	}
	project := func(rule calculus.Rule) calculus.Rule {
		rule.Needs, rule.Put = slices.Clone(rule.Needs), r.Project(rule.Put)
		for k, arc := range rule.Needs {
			rule.Needs[k].ID = q.Image[arc.ID][0].ID
		}
		return rule
	}
	// Rules are large, so they are chosen first and stored once.
	seen := ruleSet{}
	for i, rule := range n.Rules {
		if !slices.ContainsFunc(rule.Needs, gone) && seen.admit(new(project(rule))) {
			origins = append(origins, int32(i))
		}
	}
	r.Rules = make([]calculus.Rule, len(origins))
	for k, i := range origins {
		r.Rules[k] = project(n.Rules[i])
	}
	return r, origins
}

// Project maps tokens of the original net to those of this one.
func (n *Net) Project(tokens multiset.Multiset) multiset.Multiset {
	if n.Image == nil {
		return tokens
	}
	return n.clamp(tokens.Map(n.Image))
}

type ruleSet map[string]bool

// admit reports whether r is new, and visible or effective.
func (s ruleSet) admit(r *calculus.Rule) bool {
	if r.Action.Direction == calculus.Silent && r.Put.Equal(r.Taken()) {
		return false
	}
	key := append(make([]byte, 0, 32), byte(r.Action.Direction), byte(len(r.Needs)))
	key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(r.Action.Channel)), uint64(r.Action.Value))
	for _, arc := range r.Needs {
		key = binary.AppendUvarint(key, uint64(arc.ID))
	}
	key = r.Put.Append(key)
	if s[string(key)] {
		return false
	}
	s[string(key)] = true
	return true
}

// Doubles reports whether r turns a token into at least two of its own kind,
// with nothing else that cannot vanish.
func Doubles(r *calculus.Rule, vanishes []bool) bool {
	return solitary(r) && r.Put.Count(r.Needs[0].ID) > 1 &&
		!slices.ContainsFunc(r.Put, func(e multiset.Entry) bool { return e.ID != r.Needs[0].ID && !vanishes[e.ID] })
}

// limitAbundant counts to 1 where a packet can vanish and double. Consumers
// leave the packet where it is, and one silent rule removes it.
func (n *Net) limitAbundant() {
	vanishes := n.Vanishing(nil)
	for i := range n.Rules {
		if r := &n.Rules[i]; Doubles(r, vanishes) && vanishes[r.Needs[0].ID] {
			n.Places[r.Needs[0].ID].Limit = Abundant
		}
	}
	n.Start = n.clamp(n.Start)
	rules, seen := n.Rules, ruleSet{}
	n.Rules = nil
	removable := make([]bool, len(n.Places))
	for _, r := range rules {
		if solitary(&r) && len(r.Put) == 0 {
			removable[r.Needs[0].ID] = true
			n.Rules = append(n.Rules, r)
			continue
		}
		for k, arc := range r.Needs {
			if n.Places[arc.ID].Limit == Abundant {
				r.Needs[k].Keep = true
				r.Put = r.Put.Filter(func(p int32) bool { return p != arc.ID })
			}
		}
		if r.Put = n.clamp(r.Put); seen.admit(&r) {
			n.Rules = append(n.Rules, r)
		}
	}
	for p, place := range n.Places {
		if place.Limit == Abundant && !removable[p] {
			n.Rules = append(n.Rules, calculus.Rule{Needs: []calculus.Arc{{ID: int32(p)}}})
		}
	}
}

// limitObserved marks the places whose silent rules touch no other place.
func (n *Net) limitObserved() {
	entangled := make([]bool, len(n.Places))
	for i := range n.Rules {
		r := &n.Rules[i]
		if r.Action.Direction != calculus.Silent || solitary(r) && r.Put.Size() == int(r.Put.Count(r.Needs[0].ID)) {
			continue
		}
		for _, arc := range r.Needs {
			entangled[arc.ID] = true
		}
	}
	for p, place := range n.Places {
		if place.Limit == Unlimited && place.Fate == Kept && !entangled[p] {
			n.Places[p].Limit = Observed
		}
	}
}
