package calculus

import (
	"slices"

	"thornx/model"
)

// These serve the searches and the printers. No check calls them.

// Full reports whether the universe has used up its share of memory, so that a search should end.
func (u *Universe) Full() bool { return u.stored > capacity }

// Outline spells the constants of a part in order. It is a hint at which part of another universe is the same.
func (u *Universe) Outline(p *Part) (texts []string) {
	p.Walk(func(q *Part) {
		for _, n := range q.Names {
			if n >= 0 && u.names[n].Class != Bound {
				texts = append(texts, u.Text(n))
			}
		}
	})
	return texts
}

// MovesOf returns the names of rules.
func MovesOf(rules []*Rule) (moves []Move) {
	for _, r := range rules {
		moves = append(moves, r.Move)
	}
	return moves
}

// Locals lists the private channels of a, which is an atom of the given molecule.
func (a Atom) Locals(molecule int32) []Local {
	found := make([]Local, len(a.Args))
	for i, arg := range a.Args {
		found[i] = Local{molecule, arg.position()}
	}
	return found
}

// Binder returns the name with which the restriction of l was written.
func (u *Universe) Binder(l Local) Name { return u.Molecule(l.Molecule).Fresh[l.Position] }

// MostLeaves returns the greatest number of opaque values in one of the [Universe.Values] of a sort.
func (u *Universe) MostLeaves(sort int) (most int) {
	if !Structured(sort) {
		return 1 - min(len(u.ChannelsIn(sort)), 1)
	}
	for _, p := range u.listed(sort).forms {
		most = max(most, len(slices.DeleteFunc(slices.Clone(p.leaves), func(leaf int) bool { return leaf != 0 })))
	}
	return most
}

// SpellForms spells the [Universe.Values] of a structured sort, with _ for each leaf.
func (u *Universe) SpellForms(sort int) (texts []string) {
	for _, p := range u.listed(sort).forms {
		texts = append(texts, model.FormatExpr(u.Spell(p.form.tree, func(Name) model.Name { return model.N(model.Wildcard) }), model.Unicode))
	}
	return texts
}

// FitsAll reports whether a pattern is just a name or _.
func (e *Expr) FitsAll() bool { return e.Op == binding || e.Op == wildcard }

// Overflow says which limit first kept a running process from computing a value, or
// returns nil. What waits for that value stays opaque, as a variable does.
func (u *Universe) Overflow() error { return u.overflow }

// Bind returns a new name for a binder like the described one, which may be from another universe.
func (u *Universe) Bind(like Info) Name {
	like.Class = Bound
	return u.add(like)
}

// Table copies what u has interned, apart from the names and forms that it shares with an earlier fork.
func (u *Universe) Table(fork *Universe) Table {
	t := Table{Shapes: make([]*Part, len(u.shapes)), Molecules: make([]string, len(u.molecules))}
	t.Names = make([]TableName, len(u.names)-len(fork.names))
	for i, info := range u.names[len(fork.names):] {
		t.Names[i] = TableName{Text: info.Text, Class: info.Class, Level: info.Level, Number: info.Number}
		if m := info.message; m != nil {
			t.Names[i].Number, t.Names[i].Leaves = int(m.form.id), slices.Clone(m.leaves)
		}
	}
	for _, f := range u.formList()[len(fork.forms):] {
		u.Budget.Poll()
		t.Forms = append(t.Forms, f.tree.flatten(nil))
	}
	for _, s := range u.shapes {
		u.Budget.Poll()
		t.Shapes[s.ID] = Block{Parts: []*Part{s.Part}}.clone(func(id uint64) *Form { return &Form{id: id} }).Parts[0]
	}
	for key, id := range u.moleculeID {
		t.Molecules[id] = key
	}
	return t
}

// ValuesOver lists the [Universe.Values] of a sort that holds no channels, with any of the given leaves.
func (u *Universe) ValuesOver(sort int, leaves []Name) []Name {
	return u.Values(sort, func(int, []Name) []Name { return leaves })
}
