package model

// A Formula is a property of a process. The formulas are pointers to [Truth],
// [Negation], [Conjunction], [Disjunction], [Diamond], [Box], [Always], [Never]
// and [DeadlockFree].
//
//sumtype:decl
type Formula interface{ formula() }

// Truth is true or false.
type Truth struct{ Value bool }

// Negation is ¬f.
type Negation struct{ Body Formula }

// Conjunction is f₁ ∧ … ∧ fₙ, with two or more parts.
type Conjunction struct{ Parts []Formula }

// Disjunction is f₁ ∨ … ∨ fₙ, with two or more parts.
type Disjunction struct{ Parts []Formula }

// Diamond is ⟪R⟫ f: some run, with any silent moves before, within and after,
// matches the path and ends where f holds.
type Diamond struct {
	Path Path
	Body Formula
}

// Box is ⟦R⟧ f: every such run ends where f holds.
type Box struct {
	Path Path
	Body Formula
}

// Always stands for ⟦any*⟧ f.
type Always struct{ Body Formula }

// Never stands for ⟦any*, R⟧ false.
type Never struct{ Path Path }

// DeadlockFree stands for ⟦any*⟧ ⟪any⟫ true.
type DeadlockFree struct{}

// Unabbreviated returns the [Box] that f stands for if it is an [Always], a [Never]
// or a [DeadlockFree], and else f. It does not look into f.
func Unabbreviated(f Formula) Formula {
	anything := &Repetition{Body: &AnyAction{}}
	switch f := f.(type) {
	case *Always:
		return &Box{Path: anything, Body: f.Body}
	case *Never:
		return &Box{Path: &Sequence{Parts: []Path{anything, f.Path}}, Body: &Truth{}}
	case *DeadlockFree:
		return &Box{Path: anything, Body: &Diamond{Path: &AnyAction{}, Body: &Truth{Value: true}}}
	case *Truth, *Negation, *Conjunction, *Disjunction, *Diamond, *Box:
	}
	return f
}

// A Path is a regular expression over visible actions. The paths are pointers to
// [Action], [AnyAction], [Sequence], [Alternative] and [Repetition].
//
//sumtype:decl
type Path interface{ path() }

// Action is the output a ◁ x of the process or, with Input, its input a ▷ x.
//
// A name in Value binds nothing: it is free in the process, a declared value, or
// among [Sorts.Observer]. [Wildcard] fits anything. It stands only where a pattern
// could have it, and a part of Value without it may be any expression. In a formula
// over the labels of a transition system, Value is nil if Channel is the whole label.
type Action struct {
	Channel Name
	Input   bool
	Value   Expr
}

// AnyAction is one visible action that fits none of Except. It is written any,
// not a, or not (a | b).
type AnyAction struct{ Except []*Action }

// Sequence is R₁, …, Rₙ, with two or more parts. With none it is τ, which matches the
// runs that have no visible action.
type Sequence struct{ Parts []Path }

// Alternative is R₁ | … | Rₙ, with two or more parts.
type Alternative struct{ Parts []Path }

// Repetition is R*.
type Repetition struct{ Body Path }

func (*Truth) formula()        {}
func (*Negation) formula()     {}
func (*Conjunction) formula()  {}
func (*Disjunction) formula()  {}
func (*Diamond) formula()      {}
func (*Box) formula()          {}
func (*Always) formula()       {}
func (*Never) formula()        {}
func (*DeadlockFree) formula() {}

func (*Action) path()      {}
func (*AnyAction) path()   {}
func (*Sequence) path()    {}
func (*Alternative) path() {}
func (*Repetition) path()  {}
