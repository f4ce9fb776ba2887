// Package space turns terms into finite state spaces, by putting them beside an
// observer that stops after some actions, and explores those spaces.
package space

import (
	"fmt"
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/net"
	"thornx/model"
)

// A Problem is one term, or the two sides of a step, expanded in one universe.
type Problem struct {
	U      *calculus.Universe
	Blocks []calculus.Block
	// Size is the number of parts in the blocks.
	Size int
	// Weak says that silent moves are not observed.
	Weak bool
	// Channels and Values are the free names of the terms.
	Channels, Values []calculus.Name
	// Equations spell out the instance of the variables, if any.
	Equations []string

	declared []model.Name
}

// A Family is one or two terms with their sorts. Each instance is a problem.
type Family struct {
	model *model.Model
	terms []model.Term
	sorts *model.Sorts
	weak  bool
	// schema is an expansion that nobody has used yet, if there is one.
	schema *Problem
}

// NewFamily returns the family of terms that are valid in m.
func NewFamily(m *model.Model, weak bool, terms ...model.Term) (*Family, error) {
	sorts, err := m.Sorts(terms...)
	if err != nil {
		return nil, err
	}
	f := &Family{model: m, terms: terms, sorts: sorts, weak: weak}
	for _, t := range terms {
		if size := m.Size(t); size > maxSize {
			return nil, fmt.Errorf("a term expands to a size of %d, and the limit for checking, exporting and drawing is %d", size, maxSize)
		}
	}
	f.schema = f.Problem(Instance{opaque: true})
	for _, b := range f.schema.Blocks {
		if weight(b, -shallow) > maxWeight {
			return nil, fmt.Errorf("receivers are nested too deeply: with each part counted once for every receiver around it past the fourth, there are more than %d, which is the limit", maxWeight)
		}
	}
	return f, nil
}

// maxSize keeps the work on a term within about 2 GiB. A bridge has size 3.
const maxSize = 1_000_000

// maxWeight bounds the work of running through a term once, since each move of
// a receiver copies what it starts. The outer few receivers cost no more than the term's size.
const (
	maxWeight = 500_000
	shallow   = 4
)

func weight(b calculus.Block, depth int) (sum int) {
	for _, p := range b.Parts {
		inner := depth
		if p.Receives() {
			inner++
		}
		sum += max(depth, 0) + weight(p.Body, inner) + weight(p.Else, inner)
	}
	return sum
}

// StepFamily returns the family of the two sides of a step.
func StepFamily(m *model.Model, step model.Step) (*Family, error) {
	return NewFamily(m, step.Relation.IsWeak(), step.Left, step.Right)
}

// Schema returns the problem in which variables stay opaque.
func (f *Family) Schema() *Problem { return f.Problem(Instance{opaque: true}) }

// Problem expands the terms under an instance, in a universe of their own.
func (f *Family) Problem(instance Instance) *Problem {
	if p := f.schema; p != nil && (instance.opaque || !f.HasVariables()) {
		f.schema = nil
		return p
	}
	reserved := slices.Clone(f.sorts.Free)
	for _, v := range f.model.Values {
		reserved = append(reserved, v.Text)
	}
	p := &Problem{U: calculus.NewUniverse(reserved), Weak: f.weak, declared: f.model.Values}
	for _, text := range f.sorts.Free {
		if sort := f.sorts.Of[text]; !sort.List {
			p.know(text, sort.Level)
		}
	}
	meanings := f.instantiate(p, instance)
	for _, t := range f.terms {
		b := p.U.Expand(f.model, f.sorts, meanings, t)
		b.Walk(func(*calculus.Part) { p.Size++ })
		p.Blocks = append(p.Blocks, b)
	}
	return p
}

func (p *Problem) know(text string, level int) calculus.Name {
	n := p.U.FreeName(text, level)
	if level == 0 {
		p.Values = append(p.Values, n)
	} else {
		p.Channels = append(p.Channels, n)
	}
	return n
}

// Nets grounds all terms, or returns nil if one of them has no net.
func (p *Problem) Nets(values []calculus.Name) []*net.Net {
	var nets []*net.Net
	for _, b := range p.Blocks {
		n := net.Ground(p.U, b, values)
		if n == nil {
			return nil
		}
		nets = append(nets, n)
	}
	return nets
}

// Systems returns the terms beside a common observer, with no reductions or caps.
func (p *Problem) Systems(values []calculus.Name, depth int) []*System {
	o := Observer{Depth: depth, Weak: p.Weak, Values: values, Channels: p.Channels}
	nets := p.Nets(values)
	systems := make([]*System, len(p.Blocks))
	for i, b := range p.Blocks {
		if nets != nil {
			systems[i] = &System{U: p.U, Observer: o, Net: nets[i], Start: nets[i].Start}
		} else {
			systems[i] = &System{U: p.U, Observer: o, Start: p.U.Process(b)}
		}
	}
	return systems
}
