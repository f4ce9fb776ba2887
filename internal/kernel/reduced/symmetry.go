package reduced

import (
	"cmp"
	"encoding/binary"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// Rows claims that the private channels of like components are interchangeable. Each
// row has the binders of one component, in one order (Ip and Dill's scalarsets, FMSD 9, 1996).
type Rows [][]calculus.Name

type symmetry struct {
	groups []Rows
	places map[calculus.Name]place
	// first maps each channel of a row to that of the first row.
	first map[calculus.Name]calculus.Name
	// blanks stand for the generic names of a token.
	blanks []calculus.Name
}

type place struct{ group, row int }

// interchange keeps the groups for which exchanging the first row with any other leaves
// the start as it is. These exchanges generate all permutations of the rows. Renaming
// private channels changes no process, and the permanent servers are then still the same.
func (s *system) interchange(groups []Rows) {
	y := &s.symmetry
	y.places, y.first = map[calculus.Name]place{}, map[calculus.Name]calculus.Name{}
	for _, binders := range groups {
		rows, seen, sound := make(Rows, len(binders)), map[calculus.Name]bool{}, len(binders) > 1
		for i, row := range binders {
			for _, binder := range row {
				n, hidden := s.uses.hidden[binder]
				_, taken := y.places[n]
				sound, seen[n], rows[i] = sound && hidden && !taken && !seen[n] && len(row) == len(binders[0]), true, append(rows[i], n)
			}
		}
		for i := 1; i < len(rows) && sound; i++ {
			swap := map[calculus.Name]calculus.Name{}
			for k, n := range rows[i] {
				swap[n], swap[rows[0][k]] = rows[0][k], n
			}
			sound = len(rows[i]) == len(rows[0]) && s.u.Rename(s.start, swap).Equal(s.start)
		}
		for i := 0; i < len(rows) && sound; i++ {
			for k, n := range rows[i] {
				y.places[n], y.first[n] = place{len(y.groups), i}, rows[0][k]
			}
		}
		if sound {
			y.groups = append(y.groups, rows)
		}
	}
}

// Canonical returns a state with its rows in order. Most states that differ only in that order come out equal.
func (s *system) Canonical(state State) State {
	y := &s.symmetry
	if len(y.groups) == 0 {
		return state
	}
	marks := make([][]uint64, len(y.groups))
	for g, rows := range y.groups {
		marks[g] = make([]uint64, len(rows))
	}
	for _, e := range s.AppendMarking(nil, state) {
		for _, n := range s.u.Molecule(e.ID).Constants {
			if at, ok := y.places[n]; ok {
				marks[at.group][at.row] += s.mark(e, 0)
			}
		}
	}
	with := map[calculus.Name]calculus.Name{}
	for g, rows := range y.groups {
		order := make([]int, len(rows))
		for i := range order {
			order[i] = i
		}
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(marks[g][i], marks[g][j]) })
		for to, from := range order {
			for k := 0; k < len(rows[from]) && from != to; k++ {
				with[rows[from][k]] = rows[to][k]
			}
		}
	}
	return s.Rename(state, with)
}

// mark hashes a token, whatever its rows and generic names. Hashes only choose an order.
func (s *system) mark(e Token, position int) uint64 {
	t, y := s.tokens[e.ID], &s.symmetry
	if t.skeleton < 0 {
		with := map[calculus.Name]calculus.Name{}
		for _, n := range s.u.Molecule(t.id).Constants {
			if first, ok := y.first[n]; ok {
				with[n] = first
			}
		}
		for i, n := range t.generic {
			if i == len(y.blanks) {
				y.blanks = append(y.blanks, s.u.PrivateFor([]calculus.Name{n})[n])
			}
			with[n] = y.blanks[i]
		}
		t.skeleton = 0
		for _, e := range s.u.Rename(multiset.Of(t.id), with) {
			t.skeleton = e.ID
		}
	}
	return calculus.Mix(calculus.Mix(uint64(t.skeleton), uint64(e.Count)), uint64(position))
}

// Generic calls visit for each unnamed value and met channel in each token of a state,
// with a hash of that place which does not depend on such names.
func (s *system) Generic(state State, visit func(n calculus.Name, place uint64)) {
	if !s.generic {
		return
	}
	for _, e := range s.AppendMarking(make([]Token, 0, 32), state) {
		s.u.Budget.Spend(len(s.tokens[e.ID].generic))
		for i, n := range s.tokens[e.ID].generic {
			visit(n, s.mark(e, i))
		}
	}
}

// Rename returns a state with some names replaced, none of which a permanent receiver holds alone.
func (s *system) Rename(state State, with map[calculus.Name]calculus.Name) State {
	if len(with) == 0 {
		return state
	}
	marking := s.AppendMarking(make([]Token, 0, 32), state)
	s.u.Budget.Spend(4 * len(marking))
	for i, e := range marking {
		key, changed := binary.AppendUvarint(s.key[:0], uint64(e.ID)), false
		for _, n := range s.u.Molecule(e.ID).Constants {
			image, ok := with[n]
			if !ok {
				image = n
			}
			key, changed = binary.AppendUvarint(key, uint64(image)), changed || image != n
		}
		if s.key = key; !changed {
			continue
		}
		id, ok := s.renamed[string(key)]
		if !ok {
			// Dead atoms that the molecule still had may go, and it may then fall apart.
			image := s.u.Rename(multiset.Of(e.ID), with)
			if image.Size() == 1 {
				id = s.token(image[0].ID).id
				s.renamed[string(key)] = id
			} else {
				for _, f := range s.counted(image) {
					marking = plus(marking, nil, []Token{{ID: f.ID, Count: e.Count, More: e.More}}, f.Count)
				}
				marking[i] = Token{ID: e.ID}
				continue
			}
		}
		marking[i].ID = id
	}
	return s.intern(s.normalise(sum(marking)))
}
