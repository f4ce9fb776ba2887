package calculus

import "slices"

// A Kind is one of the constructs that remain when sugar is expanded.
type Kind uint8

const (
	// Sender is Names[0] ◁ Names[1].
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
)

// A Sugar is a construct that a part was written as.
type Sugar uint8

// A server stands alone, or is half of ¤* a or of a ↔ b. A test may have been
// written with ≠, and its branches swapped.
const (
	Alone Sugar = iota
	OfDuploser
	OfTwoWay
	OfTwoWayBack
	OfInequality
)

// A Part is one component of a parallel composition. Parts are immutable.
type Part struct {
	Kind       Kind
	Sugar      Sugar
	Binder     Name
	Names      []Name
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

// Receives reports whether p is a receiver, repeating or not.
func (p *Part) Receives() bool { return p.Kind == Receiver || p.Kind == Server }

func (p *Part) binds() bool { return p.Receives() || p.Kind == Each }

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

// rename applies f to every use of a name. Each binder is a name of its own,
// and only closed names are ever substituted, so nothing can be captured.
func (p *Part) rename(f func(Name) Name) *Part {
	q := *p
	q.Names = make([]Name, len(p.Names))
	for i, n := range p.Names {
		q.Names[i] = f(n)
	}
	q.Body, q.Else = p.Body.rename(f), p.Else.rename(f)
	return &q
}

func (b Block) rename(f func(Name) Name) Block {
	if len(b.Parts) == 0 {
		return Block{}
	}
	parts := make([]*Part, len(b.Parts))
	for i, p := range b.Parts {
		parts[i] = p.rename(f)
	}
	return Block{Private: b.Private, Parts: parts}
}

func lookup(with map[Name]Name, n Name) Name {
	if m, ok := with[n]; ok {
		return m
	}
	return n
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
		if q.binds() {
			seen[q.Binder] = true
		}
		for _, n := range slices.Concat(q.Body.Private, q.Else.Private) {
			seen[n] = true
		}
	})
	return captured
}

// Hoist moves all restrictions of b to the top, by scope extension, and gives
// their channels distinct names. It fails if one stands where it can be
// entered twice, since each entry makes a new channel.
func (u *Universe) Hoist(b Block) (hoisted Block, ok bool) {
	h := hoister{u: u, names: u.newNamer(nil), with: map[Name]Name{}, ok: true}
	hoisted = h.block(b, false)
	hoisted.Private = h.private
	return hoisted, h.ok
}

type hoister struct {
	u       *Universe
	names   *namer
	with    map[Name]Name
	private []Name
	ok      bool
}

func (h *hoister) block(b Block, repeated bool) Block {
	for _, n := range b.Private {
		h.ok = h.ok && !repeated
		h.with[n] = h.u.add(Info{Text: h.names.take(h.u.Text(n)), Class: Private})
		h.private = append(h.private, h.with[n])
	}
	var result Block
	for _, p := range b.Parts {
		q := *p
		q.Names = make([]Name, len(p.Names))
		for i, n := range p.Names {
			q.Names[i] = lookup(h.with, n)
		}
		q.Body = h.block(p.Body, repeated || p.Kind == Server || p.Kind == Each)
		q.Else = h.block(p.Else, repeated)
		result.Parts = append(result.Parts, &q)
	}
	return result
}
