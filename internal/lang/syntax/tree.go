package syntax

import "thornx/model"

// A File is the declarations of one text as they are written, with its imports,
// graphs and indices. What could not be read is missing, and among its Errors.
type File struct {
	Imports   []Path
	Graphs    []*Graph
	Values    []model.Name
	Variables []model.Variable
	Processes []*Process
	Claims    []*Claim
	Types     []*model.TypeDeclaration
	Channels  []*model.ChannelDeclaration
	Functions []*Function

	Errors []*model.Error
	// Abandoned says that a limit stopped the reading, or that an import or graph
	// is missing. Nothing can then be said of the model as a whole.
	Abandoned bool
	// Unsure holds the processes whose parameters could not be read. Nothing can
	// be said against a call of one.
	Unsure []string
	// Indexed says that a process or claim has an index, or ranges over some.
	Indexed bool
	// Data says that it is written with something that only data or a property needs.
	Data bool
	// Underscored holds the names with a _, which indexed names have to avoid.
	Underscored []string
}

// Compact reports whether f holds anything that a [model.Model] cannot.
func (f *File) Compact() bool { return f.Indexed || len(f.Imports)+len(f.Graphs) > 0 }

// A Path names a file, relative to the file that it stands in.
type Path struct {
	Text string
	Pos  model.Pos
}

// A Graph comes from its File, or else from its Family, or else from its Walks.
type Graph struct {
	Name   model.Name
	File   *Path
	Family *Family
	Walks  []Walk
	// Undirected makes every link of the File go both ways.
	Undirected bool
	// Verbatim is all of an unquoted "undirected FILE", which may be a file's own name.
	Verbatim *Path
	// Faulty says that it has a syntax error.
	Faulty bool
}

// A Family is a shape with its sizes, such as grid 3 4.
type Family struct {
	Name  model.Name
	Sizes []int
}

// A Walk is a → b ↔ c, or a lone node. TwoWay has an entry for each arrow.
type Walk struct {
	Nodes  []string
	TwoWay []bool
}

// A Process is a definition. With Indices, it is one for each choice of them.
type Process struct {
	Name            model.Name
	Indices, Params []model.Name
	Body            Term
}

// A Function computes a value.
type Function struct {
	Name   model.Name
	Params []model.Name
	Body   Expr
}

// A Claim is a chain, with one relation fewer than terms, or else a property.
type Claim struct {
	Name      model.Name
	Terms     []Term
	Relations []model.Relation
	Formula   Formula
}

// A Name is a, or l{i,j} with indices.
type Name struct {
	model.Name
	Indices []Expr
}

// A Domain is what a [Generator] ranges over. All but Range are their own spelling.
type Domain string

// The domains.
const (
	Nodes  Domain = "nodes"  // of a graph
	Links  Domain = "links"  // of a graph, as pairs
	After  Domain = "after"  // the nodes that a node has a link to
	Before Domain = "before" // the nodes that have a link to a node
	Range  Domain = ".."     // of numbers, with both ends
)

// A Generator is i ← domain. Its Args are a graph, a graph and a node, or the
// ends of a range. It skips what fails one of its Guards.
type Generator struct {
	Binders []model.Name
	Domain  Domain
	Args    []Expr
	Guards  []Expr
}

// An Arm is one alternative of a [Case].
type Arm struct {
	Pattern Expr
	Body    Term
}

// A Term is a pointer to one of the types below. All but [Loop] are as in
// package model.
type Term interface{ term() }

type (
	// Stop is 𝟎.
	Stop struct{ Pos model.Pos }
	// Send is a ◁ x.
	Send struct {
		Channel Name
		Value   Expr
	}
	// Receive is a ▷ x. p or a ▷∞ x. p.
	Receive struct {
		Channel Name
		Binder  Expr
		Repeat  bool
		Body    Term
	}
	// Parallel is p₁ ∥ … ∥ pₙ.
	Parallel struct{ Parts []Term }
	// Restriction is ν a [l{i} for i ← …]. p.
	Restriction struct {
		Binders []Expr
		Body    Term
	}
	// GeneralParallel is ∏ x ← xs. p, over a list.
	GeneralParallel struct {
		Binder, List Expr
		Body         Term
	}
	// Loop is ∏ i ← nodes g. p, over indices.
	Loop struct {
		Generator
		Body Term
	}
	// Condition is if test then p else q.
	Condition struct {
		Test       Expr
		Then, Else Term
	}
	// Case is case e of (pattern: p; …).
	Case struct {
		Pos     model.Pos
		Subject Expr
		Arms    []Arm
	}
	// Choice is p ⊕ q.
	Choice struct {
		Pos         model.Pos
		Left, Right Term
	}
	// Choose is choose x ← xs. p.
	Choose struct {
		Pos          model.Pos
		Binder, List Expr
		Body         Term
	}
	// Distributor is a ⇒ bs.
	Distributor struct {
		Source  Name
		Targets Expr
	}
	// Bridge is a → b or a ↔ b.
	Bridge struct {
		Source, Target Name
		TwoWay         bool
	}
	// Unreliable is ¤? a, ¤+ a or ¤* a.
	Unreliable struct {
		Channel           Name
		Loses, Duplicates bool
	}
	// Call is f a [b, c].
	Call struct {
		Name Name
		Args []Expr
	}
)

func (*Stop) term()            {}
func (*Send) term()            {}
func (*Receive) term()         {}
func (*Parallel) term()        {}
func (*Restriction) term()     {}
func (*GeneralParallel) term() {}
func (*Loop) term()            {}
func (*Condition) term()       {}
func (*Case) term()            {}
func (*Choice) term()          {}
func (*Choose) term()          {}
func (*Distributor) term()     {}
func (*Bridge) term()          {}
func (*Unreliable) term()      {}
func (*Call) term()            {}

// Subterms returns the terms directly within t. A missing else is nil among them.
func Subterms(t Term) []Term {
	switch t := t.(type) {
	case *Receive:
		return []Term{t.Body}
	case *Parallel:
		return t.Parts
	case *Restriction:
		return []Term{t.Body}
	case *GeneralParallel:
		return []Term{t.Body}
	case *Loop:
		return []Term{t.Body}
	case *Condition:
		return []Term{t.Then, t.Else}
	case *Case:
		return each(t.Arms, func(a Arm) Term { return a.Body })
	case *Choice:
		return []Term{t.Left, t.Right}
	case *Choose:
		return []Term{t.Body}
	case *Stop, *Send, *Distributor, *Bridge, *Unreliable, *Call:
	}
	return nil
}

// On returns the model's term for t, with the given channel.
func (t *Unreliable) On(channel model.Name) model.Term {
	switch {
	case !t.Duplicates:
		return &model.Loser{Channel: channel}
	case !t.Loses:
		return &model.Duplicator{Channel: channel}
	}
	return &model.Duploser{Channel: channel}
}
