// Package space holds the space of problems that a claim stands for. A [Family] is some terms
// with their variables, and a [Problem] is one [Instance] of it, expanded to blocks.
//
// Package verify has aliases of [Instance], [List] and [Truth], so the released API fixes their import path.
package space

import (
	"fmt"
	"regexp"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/model"
)

// A Problem is one term, or the two sides of a step, expanded in one universe.
type Problem struct {
	*certificate.Goal
	// Size is the number of parts in the blocks.
	Size int
	// Channels and Values are the free names of the terms.
	Channels, Values []calculus.Name
	// Instance is empty if there are no variables, or they stay opaque.
	Instance Instance

	declared []model.Name
}

// A Family is one or two terms with their sorts. Each instance is a problem.
type Family struct {
	budget   *budget.Budget
	model    *model.Model
	terms    []model.Term
	sorts    *model.Sorts
	relation certificate.Relation
	property model.Formula
	// chain, unless nil, has the terms that settle the types, with those of the family among them.
	// No instance may make up one of its names, which elsewhere lists.
	chain     *model.Claim
	elsewhere []string
	// truths hold in each of its problems.
	truths []Truth
	// schema is an expansion that nobody has used yet, if there is one.
	schema *Problem
}

// NewFamily returns the family of terms that are valid in m. All work on its
// problems is within the budget, unless that is nil.
func NewFamily(b *budget.Budget, m *model.Model, weak bool, terms ...model.Term) (*Family, error) {
	relation := certificate.Strong
	if weak {
		relation = certificate.Weak
	}
	return newFamily(b, m, relation, maxSize, nil, terms...)
}

func newFamily(b *budget.Budget, m *model.Model, relation certificate.Relation, limit int64, property model.Formula, terms ...model.Term) (*Family, error) {
	for _, t := range terms {
		if size := m.Size(t); size > limit {
			return nil, &SizeError{size}
		}
	}
	claim := &model.Claim{Terms: terms, Relations: []model.Relation{model.Satisfies}, Formula: property}
	sorts, err := m.Sorts(terms...)
	if property != nil {
		sorts, err = m.ClaimSorts(claim)
	}
	if err != nil {
		return nil, err
	}
	if len(sorts.Predicates) > calculus.MostPredicates {
		return nil, fmt.Errorf("the terms test by %d predicates, and the limit is %d", len(sorts.Predicates), calculus.MostPredicates)
	}
	f := &Family{budget: b, model: m, terms: terms, sorts: sorts, relation: relation, property: property}
	f.schema = f.Schema()
	for _, b := range f.schema.Blocks {
		if weight(b, -shallow) > maxWeight {
			return nil, fmt.Errorf("receivers are nested too deeply: with each part counted once for every receiver around it past the fourth, there are more than %d, which is the limit", maxWeight)
		}
	}
	return f, nil
}

// The sizes of terms that keep the work within about 2 GiB: any work, and a proof
// up to sums. A bridge has size 3.
const (
	maxSize   = 1_000_000
	largeSize = 3_000_000
)

// A SizeError says that a term is too large to work on.
type SizeError struct{ size int64 }

func (e *SizeError) Error() string {
	return fmt.Sprintf("a term expands to a size of %d, and the limit for checking, exporting and drawing is %d; "+
		"only a claim between networks that is proved up to sums may reach %d", e.size, maxSize, largeSize)
}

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

// StepFamily returns the family of the two sides of a step, or of the one process of a property.
func StepFamily(b *budget.Budget, m *model.Model, step model.Step) (*Family, error) {
	return stepFamily(b, m, step, maxSize)
}

// LargeFamily is [StepFamily] for work that copies nothing of the terms, which may then be larger.
func LargeFamily(b *budget.Budget, m *model.Model, step model.Step) (*Family, error) {
	return stepFamily(b, m, step, largeSize)
}

func stepFamily(b *budget.Budget, m *model.Model, step model.Step, limit int64) (*Family, error) {
	relation := certificate.Strong
	if step.Relation.IsRefinement() {
		relation = certificate.Simulation
	} else if step.Relation.IsWeak() {
		relation = certificate.Weak
	}
	if step.Relation.IsProperty() {
		return newFamily(b, m, certificate.Weak, limit, step.Formula, step.Left)
	}
	f, err := newFamily(b, m, relation, limit, nil, step.Claim().Terms...)
	if err != nil {
		return nil, err
	}
	return f.Within(step.Chain)
}

// Budget returns the budget that the family was given.
func (f *Family) Budget() *budget.Budget { return f.budget }

// Model returns the model in which the terms are valid.
func (f *Family) Model() *model.Model { return f.model }

// HasData reports whether the terms use more than names.
func (f *Family) HasData() bool { return f.sorts.Data }

var generic = regexp.MustCompile(`^[vf]\d+$`)

// TypedLike reports whether each free name of f that g has too is of the same type there, and g has all its channels.
// The names v1, f1, … of a property must mean the same in both, and the observer of g must have no more channels to send.
func (f *Family) TypedLike(g *Family) bool {
	if len(f.sorts.Observer) > 0 && slices.ContainsFunc(slices.Concat(f.sorts.Free, g.sorts.Free), generic.MatchString) {
		return false
	}
	u := calculus.NewUniverse(f.budget, nil)
	trades := func(name string) bool {
		return isChannel(f.sorts.Of[name]) && u.HoldsChannels(u.Carried(u.SortOf(f.model, f.sorts, name)))
	}
	further := func(name string) bool { return isChannel(g.sorts.Of[name]) && f.sorts.Types[name] == nil }
	// A further channel is like a new one, but that it has its own bounds and is none of f1, ….
	if (len(f.sorts.Observer) > 0 || len(f.model.Channels) > 0 || g.sorts.Data) && slices.ContainsFunc(g.sorts.Free, further) && slices.ContainsFunc(f.sorts.Free, trades) {
		return false
	}
	return !slices.ContainsFunc(f.sorts.Free, func(name string) bool {
		own, its := f.sorts.Types[name], g.sorts.Types[name]
		if its == nil {
			return f.sorts.Of[name] != model.Sort{}
		}
		return f.sorts.Of[name] != g.sorts.Of[name] || own.String() != its.String()
	})
}

// Schema returns the problem in which variables stay opaque.
func (f *Family) Schema() *Problem {
	if p := f.schema; p != nil {
		f.schema = nil
		return p
	}
	p, _ := f.expand(Instance{}, f.sorts)
	return p
}

// Problem expands the terms under an instance, in a universe of their own. It
// fails if the instance does not fit them.
func (f *Family) Problem(in Instance) (*Problem, error) {
	if len(in.Processes)+len(in.Lists)+len(in.Truths) == 0 {
		return f.Schema(), nil
	}
	sorts, err := f.sortsUnder(in)
	if err != nil {
		return nil, err
	}
	return f.expand(in, sorts)
}

func (f *Family) expand(in Instance, sorts *model.Sorts) (*Problem, error) {
	reserved := slices.Clone(sorts.Free)
	for _, v := range f.model.Values {
		reserved = append(reserved, v.Text)
	}
	in.Truths = slices.Concat(f.truths, in.Truths)
	goal := &certificate.Goal{U: calculus.NewUniverse(f.budget, reserved), Relation: f.relation}
	p := &Problem{Goal: goal, Instance: in, declared: f.model.Values}
	// The terms' own names come first, so that they have one order in all instances.
	for _, text := range f.sorts.Free {
		if sort := sorts.Of[text]; !sort.List {
			p.know(text, p.U.SortOf(f.model, sorts, text))
		}
	}
	for _, text := range sorts.Free {
		if _, own := f.sorts.Of[text]; !own && !sorts.Of[text].List {
			p.know(text, p.U.SortOf(f.model, sorts, text))
		}
	}
	lists, err := p.lists(f.model, sorts)
	if err != nil {
		return nil, err
	}
	p.interpret(sorts.Predicates)
	m := f.Defining(in.Processes)
	for _, t := range f.terms {
		p.Blocks = append(p.Blocks, p.U.Expand(m, sorts, lists, t))
	}
	p.Size = goal.Size()
	return p, nil
}

func (p *Problem) lists(m *model.Model, sorts *model.Sorts) (map[string][]calculus.Name, error) {
	lists := map[string][]calculus.Name{}
	for _, l := range p.Instance.Lists {
		level, items := p.U.SortOf(m, sorts, l.Name), []calculus.Name{}
		for _, text := range l.Items {
			n := p.U.FreeName(text, level)
			declared := slices.ContainsFunc(p.declared, func(v model.Name) bool { return v.Text == text })
			if p.U.Erased(p.U.Info(n).Level) != p.U.Erased(level) || sorts.Of[text].List || declared && level != 0 {
				return nil, fmt.Errorf("the instance puts %s into %s, whose items have another sort", text, l.Name)
			}
			if !slices.Contains(p.Values, n) && !slices.Contains(p.Channels, n) {
				p.know(text, level)
			}
			items = append(items, n)
		}
		lists[l.Name] = items
	}
	return lists, nil
}

func (p *Problem) know(text string, level int) {
	n := p.U.FreeName(text, level)
	if level == 0 {
		p.Values = append(p.Values, n)
	} else {
		p.Channels = append(p.Channels, n)
	}
}

// Fork returns the problem in a universe of its own, in which nothing has run yet.
func (p *Problem) Fork() *Problem {
	return p.On(&certificate.Goal{U: p.U.Fork(), Blocks: p.Blocks, Relation: p.Relation})
}

// On returns the problem for a goal that is a copy of its own.
func (p *Problem) On(goal *certificate.Goal) *Problem {
	return &Problem{Goal: goal, Size: p.Size, Channels: p.Channels, Values: p.Values, Instance: p.Instance, declared: p.declared}
}
