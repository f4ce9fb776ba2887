package model

// A Name is one occurrence of a channel, value, list, process or claim name.
type Name struct {
	Text string
	Pos  Pos
}

// N returns a name with no place, for models that a program builds.
func N(text string) Name { return Name{Text: text} }

// A List is a list of names. Where Rest is not nil, it names a list that
// follows the items: a list variable, or a parameter of a definition.
type List struct {
	Items []Name
	Rest  *Name
	Pos   Pos
}

// An Argument is a [Name] or a [List]. A list that is just a name is passed as
// a Name.
type Argument interface{ argument() }

func (Name) argument() {}
func (List) argument() {}

// A Term is a process of the Þ-calculus, with its sugar kept as written. The
// terms are the pointers to the struct types of this file.
type Term interface{ term() }

// Stop is 𝟎, which does nothing.
type Stop struct{ Pos Pos }

// Send is the sender a ◁ x.
type Send struct{ Channel, Value Name }

// Receive is the receiver a ▷ x. p or, if it repeats, a ▷∞ x. p.
type Receive struct {
	Channel, Binder Name
	Repeat          bool
	Body            Term
}

// Parallel is p₁ ∥ … ∥ pₙ, grouped to the right. It has two or more parts. The
// parts are a slice so that a wide network is not a deep tree.
type Parallel struct{ Parts []Term }

// Restriction is ν a₁ … aₙ. p.
type Restriction struct {
	Binders []Name
	Body    Term
}

// GeneralParallel is ∏ x ← xs. p.
type GeneralParallel struct {
	Binder Name
	List   List
	Body   Term
}

// Condition is if x = y then p else q. Else is nil where none was written.
type Condition struct {
	Left, Right Name
	Then, Else  Term
	// Negated makes the test x ≠ y.
	Negated bool
	// Predicate, if it is not nil, makes the test "Predicate Left", of a value.
	// Right is then unused, and Negated must be false. A predicate is neither
	// declared nor interpreted, and a claim speaks of all predicates.
	Predicate *Name
}

// Distributor is a ⇒ [b₁, …, bₙ].
type Distributor struct {
	Source  Name
	Targets List
}

// Bridge is a → b or, if it goes both ways, a ↔ b.
type Bridge struct {
	Source, Target Name
	TwoWay         bool
}

// Loser is ¤? a.
type Loser struct{ Channel Name }

// Duplicator is ¤+ a.
type Duplicator struct{ Channel Name }

// Duploser is ¤* a.
type Duploser struct{ Channel Name }

// Call applies a defined process or a process variable to its arguments.
type Call struct {
	Name Name
	Args []Argument
}

func (*Stop) term()            {}
func (*Send) term()            {}
func (*Receive) term()         {}
func (*Parallel) term()        {}
func (*Restriction) term()     {}
func (*GeneralParallel) term() {}
func (*Condition) term()       {}
func (*Distributor) term()     {}
func (*Bridge) term()          {}
func (*Loser) term()           {}
func (*Duplicator) term()      {}
func (*Duploser) term()        {}
func (*Call) term()            {}

// Par composes any number of terms in parallel: none give 𝟎, and one is itself.
func Par(parts ...Term) Term {
	switch len(parts) {
	case 0:
		return &Stop{}
	case 1:
		return parts[0]
	}
	return &Parallel{Parts: parts}
}
