package isabelle

// A term is a process whose names are resolved, so that it can be typed,
// expanded and printed without regard to scopes.
type term struct {
	op op
	// a and b are the operands that are names, in the order of the notation.
	a, b   *name
	binder *name
	list   list
	parts  []*term
	// A call has a definition, and a process variable has a as its name.
	definition *definition
	args       []argument
}

type op uint8

const (
	stop        op = iota
	send           // a ◁ b
	receive        // a ▷ binder. parts[0]
	repeat         // a ▷∞ binder. parts[0]
	parallel       // parts, grouped to the right
	restriction    // ν list.items. parts[0]
	general        // ∏ binder ← list. parts[0]
	condition      // if a = b then parts[0], else parts[1] if there is one
	distributor    // a ⇒ list
	bridge         // a → b
	twoWay         // a ↔ b
	loser          // ¤? a
	duplicator     // ¤+ a
	duploser       // ¤* a
	call           // definition args
	variable       // a args

	// These two occur only in outlines.
	adapted  // parts[0] « suffix a
	received // post_receive a b (λbinder. parts[0])
)

type list struct {
	items []*name
	rest  *name
}

// An argument is a literal list if name is nil.
type argument struct {
	name *name
	list list
}

// A scope holds the names of one definition or one claim.
type scope struct {
	// free lists the global names and process variables, by first use.
	free []*name
	// bound lists the parameters and binders.
	bound []*name
	calls []*definition
	// conditional says that a condition occurs, here or in a callee.
	conditional bool
}

// A definition becomes an abbreviation. Its params are the user's, followed by
// the free names of its scope.
type definition struct {
	scope
	text, ident string
	params      []*name
	body        *term
	powers      powers
}

// powers says which actions a term may ever start with.
type powers struct{ sends, receives bool }

func (t *term) powers() powers {
	switch t.op {
	case stop:
		return powers{}
	case send:
		return powers{sends: true}
	case variable:
		return powers{sends: true, receives: true}
	case call:
		return t.definition.powers
	case parallel, restriction, general, condition:
		var all powers
		for _, part := range t.parts {
			p := part.powers()
			all = powers{all.sends || p.sends, all.receives || p.receives}
		}
		return all
	default:
		return powers{receives: true}
	}
}

// head returns the term that Isabelle sees at the top of t, abbreviations being
// transparent. Its names may be those of a definition.
func (t *term) head() *term {
	for t.op == call {
		t = t.definition.body
	}
	return t
}

// halves returns the operands of a parallel composition, or those of the one
// that a ↔ b or ¤* a is defined as.
func (t *term) halves() (left, right *term, ok bool) {
	switch t.op {
	case parallel:
		return t.parts[0], par(t.parts[1:]...), true
	case twoWay:
		return &term{op: bridge, a: t.a, b: t.b}, &term{op: bridge, a: t.b, b: t.a}, true
	case duploser:
		return &term{op: loser, a: t.a}, &term{op: duplicator, a: t.a}, true
	default:
		return nil, nil, false
	}
}

func par(parts ...*term) *term {
	switch len(parts) {
	case 0:
		return &term{op: stop}
	case 1:
		return parts[0]
	}
	return &term{op: parallel, parts: parts}
}

// targets returns the channels to which t distributes, if it is a distributor
// or is defined as one.
func (t *term) targets() (list, bool) {
	switch t.op {
	case distributor:
		return t.list, true
	case bridge:
		return list{items: []*name{t.b}}, true
	case loser:
		return list{}, true
	case duplicator:
		return list{items: []*name{t.a, t.a}}, true
	default:
		return list{}, false
	}
}

// isServer reports whether t is one repeating receiver.
func (t *term) isServer() bool {
	_, distributes := t.targets()
	return distributes || t.op == repeat
}
