package calculus

import (
	"fmt"
	"slices"
)

// A Kind is one of the constructs that remain when sugar is expanded.
type Kind uint8

const (
	// Sender is Names[0] ◁ Names[1] or, with a Form, sends that.
	Sender Kind = iota
	// Receiver is Names[0] ▷ Binder. Body.
	Receiver
	// Server is the repeating receiver Names[0] ▷∞ Binder. Body.
	Server
	// Test is if Names[0] = Names[1] then Body else Else. With a Symbol, it tests
	// Names[0] by that predicate.
	Test
	// Opaque is the process variable Symbol applied to Names.
	Opaque
	// Each is ∏ Binder ← Symbol. Body, over a list variable.
	Each
	// Match is case e of (pattern: Body; _: Else). It serves for all conditions on data,
	// for patterns, and to name what is computed. Its Form is the pair of e and the pattern.
	Match
	// Spread is ∏ Binder ← e. Body, for a list that is yet to be computed or received.
	Spread
)

// A Sugar is a construct that a part was written as.
type Sugar uint8

// A server stands alone, or is half of ¤* a or of a ↔ b. A test may have been
// written with ≠, and its branches swapped. A choice and a recursion each make a private
// channel, with its packets and receivers.
const (
	Alone Sugar = iota
	OfDuploser
	OfTwoWay
	OfTwoWayBack
	OfInequality
	OfChoice
	OfRecursion
)

// A Part is one component of a parallel composition. Parts are immutable.
type Part struct {
	Kind   Kind
	Sugar  Sugar
	Binder Name
	Names  []Name
	// Form, unless nil, is the expression whose holes the [Part.Payload] fills: see [Universe.Expr].
	Form       *Form
	Symbol     string
	Body, Else Block
	// Call is the innermost one that the part was written in. It has no meaning
	// for moves, and serves to tell runs by the names of the model.
	Call *Call
}

// A Call is one of a definition, with its arguments spelt as atoms.
type Call struct {
	Name  string
	Args  []string
	Outer *Call
}

// A Block is ν Private. (Parts[0] ∥ Parts[1] ∥ …).
type Block struct {
	Private []Name
	Parts   []*Part
}

// Unknown is what to panic with, in a switch that meets a construct that it does not know.
func Unknown(construct any) error { return fmt.Errorf("unknown construct %T %[1]v", construct) }

// Receives reports whether p is a receiver, repeating or not.
func (p *Part) Receives() bool { return p.Kind == Receiver || p.Kind == Server }

// Communicates reports whether p is a sender or a receiver, on the channel Names[0].
func (p *Part) Communicates() bool {
	switch p.Kind {
	case Sender, Receiver, Server:
		return true
	case Test, Opaque, Each, Match, Spread:
		return false
	default:
		panic(Unknown(p.Kind))
	}
}

// HasVariable reports whether p itself, apart from its bodies, is a process variable or uses a list variable.
func (p *Part) HasVariable() bool {
	return p.Kind == Opaque || p.Kind == Each || p.Form != nil && p.Form.tree.hasListVariable()
}

// Binds reports whether p binds its Binder in its Body.
func (p *Part) Binds() bool {
	switch p.Kind {
	case Receiver, Server, Each, Spread:
		return true
	case Match:
		return p.Form.tree.binds > 0
	case Sender, Test, Opaque:
		return false
	default:
		panic(Unknown(p.Kind))
	}
}

// Binders lists the names that p binds in its Body. Those of a pattern follow its Binder in number.
func (p *Part) Binders() (names []Name) {
	for i := range p.binders() {
		names = append(names, p.Binder+Name(i))
	}
	return names
}

func (p *Part) binders() int {
	if p.Kind == Match {
		return int(p.Form.tree.binds)
	} else if p.Binds() {
		return 1
	}
	return 0
}

// Payload lists the names of p but for its channel. Only the server of a recursion is a receiver
// with any: the arguments that are fixed in its body, by which its packets are spelt as calls.
func (p *Part) Payload() []Name {
	if p.Communicates() {
		return p.Names[1:]
	}
	return p.Names
}

// Passed lists the names that p itself passes on or looks at.
func (p *Part) Passed() []Name {
	if p.Receives() {
		return nil
	}
	return p.Payload()
}

func (b *Block) add(p *Part) { b.Parts = append(b.Parts, p) }

// Beside returns the parallel composition of two blocks whose binders are distinct.
func (b Block) Beside(other Block) Block {
	return Block{slices.Concat(b.Private, other.Private), slices.Concat(b.Parts, other.Parts)}
}

// Walk calls visit on every part of b, at any depth, outermost first.
func (b Block) Walk(visit func(*Part)) {
	for _, p := range b.Parts {
		p.Walk(visit)
	}
}

// Count returns the number of parts of b, at any depth, that pass the test.
func (b Block) Count(test func(*Part) bool) (count int) {
	b.Walk(func(p *Part) {
		if test(p) {
			count++
		}
	})
	return count
}

// Walk calls visit on p and every part inside it.
func (p *Part) Walk(visit func(*Part)) {
	visit(p)
	p.Body.Walk(visit)
	p.Else.Walk(visit)
}

// Captured lists the bound names that p uses and an enclosing binder binds.
func (u *Universe) Captured(p *Part) []Name {
	var captured []Name
	seen := map[Name]bool{}
	p.Walk(func(q *Part) {
		for _, n := range q.Names {
			if n >= 0 && u.names[n].Class == Bound && !seen[n] {
				seen[n] = true
				captured = append(captured, n)
			}
		}
		for _, n := range slices.Concat(q.Binders(), q.Body.Private, q.Else.Private) {
			seen[n] = true
		}
	})
	return captured
}

// Uses reports whether b mentions one of the names.
func (b Block) Uses(names []Name) bool {
	return b.Count(func(p *Part) bool {
		return slices.ContainsFunc(p.Names, func(n Name) bool { return slices.Contains(names, n) })
	}) > 0
}
