package model

import "strconv"

// An interner keeps one copy of each finite type.
type interner struct {
	types  map[typeKey]*Type
	towers map[*Type][]*Type // of the channels around a type
	tuples map[[2]*Type]*Type
	loop   *Type
}

type typeKey struct {
	kind  TypeKind
	name  string
	parts *Type // stands for the row of parts
}

// row returns one pointer for each row of types.
func (x *interner) row(types []*Type) (row *Type) {
	if x.tuples == nil {
		x.tuples = map[[2]*Type]*Type{}
	}
	for _, t := range types {
		key := [2]*Type{row, t}
		if x.tuples[key] == nil {
			x.tuples[key] = &Type{}
		}
		row = x.tuples[key]
	}
	return row
}

func (x *interner) intern(t *Type) *Type {
	if x.types == nil {
		x.types, x.towers = map[typeKey]*Type{}, map[*Type][]*Type{}
	}
	key := typeKey{t.Kind, t.Name.Text, x.row(t.Parts)}
	if x.types[key] == nil {
		x.types[key] = t
	}
	return x.types[key]
}

// tower returns t within so many channels.
func (x *interner) tower(t *Type, height int) *Type {
	tower := x.towers[t]
	if height < len(tower) {
		return tower[height]
	}
	if tower == nil {
		tower = []*Type{t}
	}
	for len(tower) <= height {
		tower = append(tower, &Type{Kind: ChannelType, Parts: []*Type{tower[len(tower)-1]}})
	}
	x.towers[t] = tower
	return tower[height]
}

// A resolver turns the levels of a unifier that has finished into types.
type resolver struct {
	*unifier
	value  *Type
	floors map[int]*Type
	// generic makes a variable of what is still open, and not a value.
	generic   bool
	variables int
}

func (in *inference) resolver(u *unifier) *resolver {
	return &resolver{unifier: u, value: in.intern(&Type{}), floors: map[int]*Type{}}
}

func (r *resolver) of(l level) *Type {
	l, c := r.find(l)
	if c.recursive {
		if r.in.loop == nil {
			r.in.loop = &Type{Kind: ChannelType}
			r.in.loop.Parts = []*Type{r.in.loop}
		}
		return r.in.loop
	}
	return r.in.tower(r.floor(l.node, c.shape), l.offset-c.floor)
}

func (r *resolver) floor(node int, s *shape) *Type {
	if s == nil && !r.generic || s != nil && s.kind == ValueType {
		return r.value
	}
	if t := r.floors[node]; t != nil {
		return t
	}
	t := &Type{Kind: VariableType}
	if r.floors[node] = t; s == nil {
		const letters = 26
		if t.Name.Text = string(rune('a' + r.variables%letters)); r.variables >= letters {
			t.Name.Text += strconv.Itoa(r.variables / letters)
		}
		r.variables++
	} else {
		t.Kind, t.Name.Text, t.Parts = s.kind, s.name, r.all(s.parts)
	}
	r.floors[node] = r.in.intern(t)
	return r.floors[node]
}

func (r *resolver) all(levels []level) (types []*Type) {
	for _, l := range levels {
		types = append(types, r.of(l))
	}
	return types
}
