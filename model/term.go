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

// Expr returns the list as an expression.
func (l List) Expr() Expr {
	if len(l.Items) == 0 && l.Rest != nil {
		return *l.Rest
	}
	e := &ListExpr{Items: make([]Expr, len(l.Items)), Pos: l.Pos}
	for i, item := range l.Items {
		e.Items[i] = item
	}
	if l.Rest != nil {
		e.Tail = *l.Rest
	}
	return e
}

// An Argument is a [Name], a [List] of names, or any other [Expr]. A list that
// is just a name is passed as a Name.
type Argument interface{ argument() }

func (Name) argument() {}
func (List) argument() {}

// A Term is a process of the Þ-calculus, with its sugar kept as written. The
// terms are the pointers to the struct types of this file.
//
// Where a term has data in place of a name or a list of names, its field Data or
// Pattern holds that, and the plain field is unused. Readers set Data and Pattern
// only where the plain field will not do. Methods such as [Send.Sent] give
// whichever of the two counts.
//
//sumtype:decl
type Term interface{ term() }

// Stop is 𝟎, which does nothing.
type Stop struct{ Pos Pos }

// Send is the sender a ◁ x.
type Send struct {
	Channel, Value Name
	Data           Expr // replaces Value
}

// Sent returns what is sent.
func (t *Send) Sent() Expr { return either(t.Data, t.Value) }

func either(data Expr, plain Name) Expr {
	if data != nil {
		return data
	}
	return plain
}

// Receive is the receiver a ▷ x. p or, if it repeats, a ▷∞ x. p.
type Receive struct {
	Channel, Binder Name
	Repeat          bool
	Body            Term
	Pattern         Pattern // replaces Binder, and fits every packet
}

// Bound returns the pattern that takes the packet.
func (t *Receive) Bound() Pattern { return either(t.Pattern, t.Binder) }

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
	Binder  Name
	List    List
	Body    Term
	Pattern Pattern // replaces Binder, and fits every item
	Data    Expr    // replaces List
}

// Bound returns the pattern that takes each item.
func (t *GeneralParallel) Bound() Pattern { return either(t.Pattern, t.Binder) }

// Over returns the list.
func (t *GeneralParallel) Over() Expr {
	if t.Data != nil {
		return t.Data
	}
	return t.List.Expr()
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
	// Data replaces Left, Right, Negated and Predicate.
	Data Expr
}

// Test returns what is tested.
func (t *Condition) Test() Expr {
	switch {
	case t.Data != nil:
		return t.Data
	case t.Predicate != nil:
		return &Predicate{Name: *t.Predicate, Arg: t.Left}
	case t.Negated:
		return &Operation{Operator: Unequal, Args: []Expr{t.Left, t.Right}, Pos: t.Left.Pos}
	}
	return &Operation{Operator: Equal, Args: []Expr{t.Left, t.Right}, Pos: t.Left.Pos}
}

// Case is case e of (pattern: p; …). It takes no step: it is the first arm that
// fits, or 𝟎 if none does.
type Case struct {
	Subject Expr
	Arms    []Arm[Term]
	Pos     Pos
}

// Choice is the internal choice p ⊕ q, which stands for
// ν c. (c ◁ () ∥ c ▷ _. p ∥ c ▷ _. q). It groups to the right.
type Choice struct {
	Left, Right Term
	Pos         Pos // of the operator
}

// Choose is choose x ← xs. p, which stands for ν c. (∏ y ← xs. c ◁ y ∥ c ▷ x. p).
type Choose struct {
	Pattern Pattern // fits every item
	List    Expr
	Body    Term
	Pos     Pos
}

// Distributor is a ⇒ [b₁, …, bₙ].
type Distributor struct {
	Source  Name
	Targets List
	Data    Expr // replaces Targets
}

// Over returns the list of targets.
func (t *Distributor) Over() Expr {
	if t.Data != nil {
		return t.Data
	}
	return t.Targets.Expr()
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

// Arguments returns the arguments, each as an expression.
func (t *Call) Arguments() []Expr {
	args := make([]Expr, len(t.Args))
	for i, arg := range t.Args {
		if l, ok := arg.(List); ok {
			args[i] = l.Expr()
		} else {
			args[i], _ = arg.(Expr)
		}
	}
	return args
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
func (*Case) term()            {}
func (*Choice) term()          {}
func (*Choose) term()          {}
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
