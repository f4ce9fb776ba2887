package calculus

import (
	"encoding/binary"
	"errors"
	"slices"

	"thornx/internal/base/budget"
)

// A Table is what the numbers of a universe mean, as plain data. A search states its
// certificate in its own numbers, and the kernel loads their table into a universe of its own.
type Table struct {
	// Names and Forms have those that were made after the two universes were forked.
	Names []TableName
	Forms [][]TableNode
	// Shapes have stubs for forms, which hold just a number.
	Shapes []*Part
	// Molecules has the key of each: for each atom, the number of its shape and the positions of its locals, as varints.
	Molecules []string
}

// A TableName is an [Info]. That of a message has the number of its form, and its leaves.
type TableName struct {
	Text          string
	Class         Class
	Level, Number int
	Leaves        []Name
}

// A TableNode is the head of an [Expr] in a form, which lists them in prefix order.
type TableNode struct {
	Op     Op
	Number int64
	Symbol string
	Args   int
}

func (u *Universe) formList() []*Form {
	forms := make([]*Form, len(u.forms))
	for _, f := range u.forms {
		forms[f.id] = f
	}
	return forms
}

func (e *Expr) flatten(nodes []TableNode) []TableNode {
	nodes = append(nodes, TableNode{e.Op, e.Number, e.Symbol, len(e.Args)})
	for _, arg := range e.Args {
		nodes = arg.flatten(nodes)
	}
	return nodes
}

// unflatten returns the first expression of some nodes, and the nodes after it.
func unflatten(nodes []TableNode) (*Expr, []TableNode) {
	head, rest, args := nodes[0], nodes[1:], []*Expr(nil)
	for range head.Args {
		var arg *Expr
		arg, rest = unflatten(rest)
		args = append(args, arg)
	}
	return node(Expr{Op: head.Op, Number: head.Number, Symbol: head.Symbol}, args...), rest
}

func (e *Expr) clone() *Expr {
	copied, _ := unflatten(e.flatten(nil))
	return copied
}

// clone returns a copy of b that shares no memory with it, given the form to take for each
// number. It allocates a few times in all, since a claim may have millions of parts.
func (b Block) clone(form func(id uint64) *Form) Block {
	size, names := 0, 0
	b.Walk(func(p *Part) { size, names = size+1, names+len(p.Names) })
	parts, pointers, rows := make([]Part, 0, size), make([]*Part, size), make([]Name, 0, names)
	// Runs that the kernel has checked are told by the calls.
	calls := map[*Call]*Call{nil: nil}
	var call func(c *Call) *Call
	call = func(c *Call) *Call {
		if _, ok := calls[c]; !ok {
			calls[c] = &Call{c.Name, slices.Clone(c.Args), call(c.Outer)}
		}
		return calls[c]
	}
	var block func(b Block) Block
	block = func(b Block) Block {
		copied := Block{Private: slices.Clone(b.Private), Parts: pointers[:len(b.Parts):len(b.Parts)]}
		pointers = pointers[len(b.Parts):]
		for i, p := range b.Parts {
			parts, rows = append(parts, *p), append(rows, p.Names...)
			q := &parts[len(parts)-1]
			q.Names, q.Call = slices.Clip(rows[len(rows)-len(p.Names):]), call(p.Call)
			if p.Form != nil {
				q.Form = form(p.Form.id)
			}
			q.Body, q.Else, copied.Parts[i] = block(p.Body), block(p.Else), q
		}
		return copied
	}
	return block(b)
}

// Apart is like [Universe.Fork], and also copies the expressions and some blocks, so that it shares nothing with u but the model.
// It only reads u, and so does not poll its budget: two goroutines may copy one claim at once.
func (u *Universe) Apart(within *budget.Budget, blocks []Block) (*Universe, []Block) {
	f, forms := u.Fork(), u.formList()
	f.Budget = within
	for key, form := range u.forms {
		forms[form.id] = &Form{form.tree.clone(), form.id}
		f.forms[key] = forms[form.id]
	}
	for name, declared := range u.functions {
		f.functions[name] = &function{declared.body.clone(), declared.arity, slices.Clone(declared.values), declared.compares}
	}
	for i, s := range u.sorts {
		f.sorts[i] = structured{typ: s.typ, erased: s.erased, channels: slices.Clone(s.channels), narrowed: s.narrowed}
	}
	for _, n := range f.messages {
		f.names[n].message = &message{forms[u.names[n].message.form.id], slices.Clone(u.names[n].message.leaves)}
	}
	copies := make([]Block, len(blocks))
	for i, b := range blocks {
		copies[i] = b.clone(func(id uint64) *Form { return forms[id] })
	}
	return f, copies
}

// Load interns a table under its own numbers, in a universe that has no shapes yet.
//
// Nothing in the table is believed. Each entry is copied, found to be a closed term, and
// filed under the key that u works out for it. So a later normal form can come to an entry
// only if it is congruent to it, and a false table can only make a certificate fail. An entry with
// too few names or nodes ends in a panic, which is a failure too.
func (u *Universe) Load(t Table) error {
	forms := u.formList()
	for _, nodes := range t.Forms {
		// A key says nothing of what is under a leaf, and without data nothing evaluates a form.
		if !u.data || slices.ContainsFunc(nodes, func(n TableNode) bool { return n.Op == Leaf && n.Args != 0 }) {
			return errors.New("a form of the table is malformed")
		}
		tree, _ := unflatten(nodes)
		f, _ := u.abstract(tree, nil)
		if forms = append(forms, f); len(u.forms) != len(forms) {
			return errors.New("a form of the table is not new")
		}
	}
	for _, info := range t.Names {
		if next := Name(len(u.names)); u.loadName(info, forms) != next || len(u.names) != int(next)+1 {
			return errors.New("a name of the table is malformed, or not new")
		}
	}
	shapes := make([]*Shape, len(t.Shapes))
	for i, p := range t.Shapes {
		if shapes[i] = u.loadShape(p, forms); shapes[i] == nil || int(shapes[i].ID) != i {
			return errors.New("a shape of the table is malformed, or not new")
		}
	}
	// A search makes many molecules that its certificate does not need, so each is loaded when it is first used.
	keys, binder := slices.Clone(t.Molecules), u.add(Info{Text: "t", Class: Bound, restricted: true})
	u.load = func(id int32) *Molecule { return loadMolecule(id, keys[id], shapes, binder) }
	u.molecules, u.moleculeID = make([]*Molecule, len(keys)), make(map[string]int32, len(keys))
	for id, key := range keys {
		u.Budget.Poll()
		if u.moleculeID[key] = int32(id); len(u.moleculeID) <= id {
			return errors.New("a molecule of the table is not new")
		}
	}
	return nil
}

const malformed = -1

func (u *Universe) loadName(info TableName, forms []*Form) Name {
	switch info.Class {
	case Free:
		// A declared value that the terms do not name.
		if _, named := u.free[info.Text]; named || !u.reserved[info.Text] {
			return malformed
		}
		n := u.FreeName(info.Text, 0)
		u.Decide(n, u.combinations[0])
		return n
	case Unnamed, Met:
		// Each generic name follows another within one round of the combinations.
		if info.Number < 0 || info.Number > (len(u.names)+1)<<MostPredicates {
			return malformed
		}
		return u.Generic(info.Number, info.Level)
	case Private, Bound:
		return u.add(Info{Text: info.Text, Class: info.Class, Level: info.Level})
	case Message:
		if slices.ContainsFunc(info.Leaves, func(n Name) bool { return u.structure(n) != nil }) {
			return malformed
		}
		return u.pack(forms[info.Number], info.Leaves)
	default:
		panic(Unknown(info.Class))
	}
}

// loadShape gives the part binders of its own, so that it is not the table that says which are restrictions.
func (u *Universe) loadShape(p *Part, forms []*Form) *Shape {
	ok, c := p != nil, &Substitution{With: map[Name]Name{}}
	if !ok {
		return nil
	}
	c.Other = func(n Name) Name {
		ok = ok && (n < 0 || u.Knows(n) && u.names[n].Class != Bound && u.names[n].Class != Message)
		return n
	}
	c.Bind = func(n Name) Name {
		if ok = ok && u.Knows(n) && u.names[n].Class == Bound; !ok {
			return n
		}
		return u.add(Info{Text: u.names[n].Text, Class: Bound, Level: u.names[n].Level})
	}
	p = c.Part(Block{Parts: []*Part{p}}.clone(func(id uint64) *Form { return forms[id] }).Parts[0])
	if !ok || !scoped(u, p, map[Name]bool{}) {
		return nil
	}
	a := u.atom(p)
	for i, arg := range a.Args {
		if arg != local(i) {
			return nil
		}
	}
	return a.Shape
}

// scoped reports whether each bound name in p stands under its binder. It marks the restrictions.
func scoped(u *Universe, p *Part, inScope map[Name]bool) bool {
	if slices.ContainsFunc(p.Names, func(n Name) bool { return n >= 0 && u.names[n].Class == Bound && !inScope[n] }) {
		return false
	}
	within := func(b Block, bound ...Name) bool {
		for _, n := range b.Private {
			u.names[n].restricted, bound = true, append(bound, n)
		}
		for _, n := range bound {
			inScope[n] = true
			defer delete(inScope, n)
		}
		return !slices.ContainsFunc(b.Parts, func(q *Part) bool { return !scoped(u, q, inScope) })
	}
	return within(p.Body, p.Binders()...) && within(p.Else)
}

// loadMolecule undoes the key that [Universe.intern] makes. It takes one atom with no private
// channel, or atoms that each have some, all distinct. Their restrictions are spelt like the binder.
func loadMolecule(id int32, key string, shapes []*Shape, binder Name) *Molecule {
	rest := []byte(key)
	next := func(limit int) int {
		x, size := binary.Uvarint(rest)
		if size <= 0 || x >= uint64(limit) {
			budget.Stop(errMolecule)
		}
		rest = rest[size:]
		return int(x)
	}
	var atoms []Atom
	holder, locals := make([]int, len(key)), 0
	for len(rest) > 0 {
		a := Atom{Shape: shapes[next(len(shapes))]}
		for range a.Shape.locals {
			i := next(len(holder))
			if holder[i] == len(atoms)+1 {
				budget.Stop(errMolecule)
			}
			a.Args, holder[i], locals = append(a.Args, local(i)), len(atoms)+1, max(locals, i+1)
		}
		atoms = append(atoms, a)
	}
	if len(atoms) == 0 || len(atoms) > 1 && slices.ContainsFunc(atoms, func(a Atom) bool { return len(a.Args) == 0 }) {
		budget.Stop(errMolecule)
	}
	return newMolecule(id, atoms, slices.Repeat([]Name{binder}, locals))
}

var errMolecule = errors.New("a molecule of the table is malformed")
