// Package term holds processes as people write them, for those who reason about
// the writing: the Isabelle writer, the figures, and the search for laws.
//
// Unlike a [model.Term], a [Term] has its names resolved: two occurrences are
// the same name exactly if they are the same pointer, so no scope is needed to
// read one. Unlike a state of the kernel, it keeps its sugar, order and grouping.
//
// A [Resolver] makes terms from a model and [Syntax] goes back. [Expand] writes
// out calls and lists, [Substitution] and [Match] instantiate and recognise
// patterns, and [Keys] compares terms. Terms are never changed once made.
package term

// A Name is one channel, value, list, process variable or predicate. Its text
// is for display, and need not be unique.
type Name struct {
	Text string
	// Origin is the binder in the model of which this one is a copy, or nil.
	Origin *Name
}

// Copy returns a new name with the text and the origin of n.
func (n *Name) Copy() *Name { return &Name{Text: n.Text, Origin: n.Source()} }

// Source returns the origin of a copy, and any other name itself.
func (n *Name) Source() *Name {
	if n.Origin != nil {
		return n.Origin
	}
	return n
}

// A Term is a process. Its Op says which fields it uses.
type Term struct {
	Op Op
	// Negated makes the test of a [Condition] A ≠ B.
	Negated bool
	// A and B are the operands that are names, in the order of the notation.
	A, B       *Name
	Binders    []*Name
	List       List
	Parts      []*Term
	Definition *Definition
	Args       []Argument
}

// An Op is a construct of the calculus.
type Op uint8

// The constructs, with the fields that they use.
const (
	Stop        Op = iota
	Send           // A ◁ B
	Receive        // A ▷ Binders[0]. Parts[0]
	Repeat         // A ▷∞ Binders[0]. Parts[0]
	Parallel       // two or more Parts, grouped to the right
	Restriction    // ν Binders. Parts[0]
	General        // ∏ Binders[0] ← List. Parts[0]
	Condition      // if A = B then Parts[0], else Parts[1] if there is one
	Test           // the same with the test A B, where A is a predicate
	Distributor    // A ⇒ List
	Bridge         // A → B
	TwoWay         // A ↔ B
	Loser          // ¤? A
	Duplicator     // ¤+ A
	Duploser       // ¤* A
	Call           // Definition Args, which is Parts[0] after [ExpandInCalls]
	Variable       // A Args, where A is a process variable
)

// A List is its items, followed by the list that Rest names unless that is nil.
type List struct {
	Items []*Name
	Rest  *Name
}

// An Argument is a name or, if that is nil, a list.
type Argument struct {
	Name *Name
	List List
}

// A Definition is a named process. The other free names of its body are global.
type Definition struct {
	Name   string
	Params []*Name
	Body   *Term
}

// Par composes terms in parallel: none give 𝟎, and one is itself.
func Par(parts ...*Term) *Term {
	switch len(parts) {
	case 0:
		return &Term{Op: Stop}
	case 1:
		return parts[0]
	}
	return &Term{Op: Parallel, Parts: parts}
}

// New restricts any number of channels in body.
func New(body *Term, binders ...*Name) *Term {
	if len(binders) == 0 {
		return body
	}
	return &Term{Op: Restriction, Binders: binders, Parts: []*Term{body}}
}

// On returns a loser, a duplicator, a duploser, or a variable with no arguments.
func On(op Op, a *Name) *Term { return &Term{Op: op, A: a} }

// Link returns a sender or a bridge.
func Link(op Op, a, b *Name) *Term { return &Term{Op: op, A: a, B: b} }

// Input returns a receiver, repeating or not.
func Input(op Op, a, binder *Name, body *Term) *Term {
	return &Term{Op: op, A: a, Binders: []*Name{binder}, Parts: []*Term{body}}
}

// Peel splits off the first n binders of a restriction.
func (t *Term) Peel(n int) ([]*Name, *Term) {
	return t.Binders[:n], New(t.Parts[0], t.Binders[n:]...)
}

// IsConditional reports whether t is a [Condition] or a [Test].
func (t *Term) IsConditional() bool { return t.Op == Condition || t.Op == Test }
