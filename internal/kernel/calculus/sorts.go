package calculus

import (
	"slices"

	"thornx/model"
)

// A sort is a number. Those of plain names are the levels of [model.Sort]. Each other
// type has a number from firstStructured downwards, and an entry in the universe's table.
// So a name is an opaque value if its sort is 0, and else a channel.
const firstStructured = model.Recursive - 1

type structured struct {
	typ *model.Type
	// erased is the first sort that differs at most in its bounds.
	erased int
	// channels lists the sorts of the channels in a value, and narrowed says that the rest of it has bounds.
	channels []int
	narrowed bool
	// forms has the values that the observer sends, once they are asked for.
	forms    []pattern
	complete bool
	listed   bool
}

// Structured reports whether a sort is that of more than plain names, or of channels that lead to such.
func Structured(sort int) bool { return sort <= firstStructured }

func (u *Universe) entry(sort int) *structured { return &u.sorts[firstStructured-sort] }

// SortOf returns the sort of a free name or, for a list variable, of its items.
func (u *Universe) SortOf(m *model.Model, sorts *model.Sorts, name string) int {
	sort := sorts.Of[name]
	if !sort.Data {
		return sort.Level
	}
	u.model, u.data = m, true
	if sort.List {
		return u.Sort(m.Resolve(sorts.Types[name]).Parts[0])
	}
	return u.Sort(sorts.Types[name])
}

// Sort returns the sort of a type of the model whose terms were expanded.
func (u *Universe) Sort(t *model.Type) int {
	t = u.model.Resolve(t)
	if sort, ok := u.sortOfType[t]; ok {
		return sort
	}
	level, inner, seen := 0, t, map[*model.Type]bool{}
	for ; inner.Kind == model.ChannelType && !seen[inner]; level++ {
		seen[inner], inner = true, u.model.Resolve(inner.Parts[0])
	}
	if seen[inner] {
		return model.Recursive
	} else if inner.Kind == model.ValueType {
		return level
	}
	find := func(bounds bool) int {
		return firstStructured - slices.IndexFunc(u.sorts, func(s structured) bool { return u.sameType(s.typ, t, bounds, map[[2]*model.Type]bool{}) })
	}
	sort := find(true)
	if Structured(sort) {
		u.sortOfType[t] = sort
		return sort
	}
	sort, u.sorts = firstStructured-len(u.sorts), append(u.sorts, structured{typ: t})
	u.sortOfType[t], u.entry(sort).erased = sort, find(false)
	u.survey(sort, t, map[*model.Type]bool{})
	if t.Kind == model.ChannelType {
		// All that the observer can reach is numbered now, and so alike in each fork.
		u.Sort(t.Parts[0])
	}
	return sort
}

// sameType compares two types that may lead back to themselves.
func (u *Universe) sameType(a, b *model.Type, bounds bool, assumed map[[2]*model.Type]bool) bool {
	if a, b = u.model.Resolve(a), u.model.Resolve(b); assumed[[2]*model.Type{a, b}] {
		return true
	}
	assumed[[2]*model.Type{a, b}] = true
	return a.Kind == b.Kind && a.Name.Text == b.Name.Text &&
		(!bounds || a.Bounded == b.Bounded && a.Min == b.Min && a.Max == b.Max) &&
		slices.EqualFunc(a.Parts, b.Parts, func(a, b *model.Type) bool { return u.sameType(a, b, bounds, assumed) })
}

// survey notes the channels and bounds in t, which is part of a sort.
func (u *Universe) survey(sort int, t *model.Type, seen map[*model.Type]bool) {
	if t = u.model.Resolve(t); seen[t] {
		return
	}
	seen[t] = true
	if t.Kind == model.ChannelType {
		channel := u.Sort(t)
		u.entry(sort).channels = append(u.entry(sort).channels, channel)
		return
	}
	u.entry(sort).narrowed = u.entry(sort).narrowed || t.Bounded
	parts := slices.Clone(t.Parts)
	if t.Kind == model.NamedType {
		for _, c := range u.model.Type(t.Name.Text).Constructors {
			parts = append(parts, c.Fields...)
		}
	}
	for _, part := range parts {
		u.survey(sort, part, seen)
	}
}

// Carries returns the sort of what a visible channel carries.
func (u *Universe) Carries(channel Name) int { return u.Carried(u.names[channel].Level) }

// Carried returns the sort of what channels of a sort carry.
func (u *Universe) Carried(sort int) int {
	switch {
	case Structured(sort):
		return u.Sort(u.entry(sort).typ.Parts[0])
	case sort == model.Recursive:
		return sort
	}
	return sort - 1
}

// Erased returns one sort for all that differ only in their bounds. A channel may stand
// wherever one of the same erased sort may, since bounds bind only the observer.
func (u *Universe) Erased(sort int) int {
	if Structured(sort) {
		return u.entry(sort).erased
	}
	return sort
}

// ChannelsIn lists the sorts of the channels that a value of a sort may be or hold.
func (u *Universe) ChannelsIn(sort int) []int {
	switch {
	case Structured(sort):
		return slices.Clip(u.entry(sort).channels)
	case sort == 0:
		return nil
	}
	return []int{sort}
}

// HoldsChannels reports whether a value of a sort may be or hold a channel.
func (u *Universe) HoldsChannels(sort int) bool {
	return sort != 0 && (!Structured(sort) || len(u.entry(sort).channels) > 0)
}

// MixesBounds reports whether a value of a sort may hold a channel in whose place the observer can send one that it
// has met with other bounds. That one is not like a new one, even if no process holds it any more.
func (u *Universe) MixesBounds(sort int) bool {
	return Structured(sort) && slices.ContainsFunc(u.ChannelsIn(sort), func(asked int) bool {
		return Structured(asked) && slices.ContainsFunc(u.sorts, func(s structured) bool {
			return s.typ.Kind == model.ChannelType && slices.ContainsFunc(u.ChannelsIn(u.Sort(s.typ.Parts[0])), func(met int) bool {
				return met != asked && u.Erased(met) == u.Erased(asked)
			})
		})
	})
}

// MayHoldUnknown reports whether a value of a sort may hold a free channel that only a variable has. The observer
// of an instance can send that. It is like a new channel, but that it has its own bounds and is none of f1, f2, ….
func (u *Universe) MayHoldUnknown(sort int) bool { return u.variables && u.HoldsChannels(sort) }

// Narrowed reports whether a process may have values of a sort that lie outside its bounds.
func (u *Universe) Narrowed(sort int) bool { return Structured(sort) && u.entry(sort).narrowed }

// along visits each node of a value with its type.
func (u *Universe) along(e *Expr, t *model.Type, visit func(*Expr, *model.Type)) {
	t = u.model.Resolve(t)
	visit(e, t)
	parts := t.Parts
	if e.Op == Constructor {
		d, i := u.model.Constructor(e.Symbol)
		parts = d.Constructors[i].Fields
	}
	for i, arg := range e.Args {
		u.along(arg, parts[min(i, len(parts)-1)], visit)
	}
}

// HasForm reports whether a message has the type of a structured sort, but for its bounds and the sorts of its leaves.
func (u *Universe) HasForm(n Name, sort int) bool { return u.hasForm(u.Value(n), u.entry(sort).typ) }

func (u *Universe) hasForm(e *Expr, t *model.Type) bool {
	switch t = u.model.Resolve(t); t.Kind {
	case model.ValueType, model.ChannelType, model.VariableType:
		return e.Op == Leaf
	case model.BoolType:
		return e.Op == Bool
	case model.IntType:
		return e.Op == Number
	case model.TupleType:
		return e.Op == Tuple && slices.EqualFunc(e.Args, t.Parts, u.hasForm)
	case model.ListType:
		return e.Op == List && slices.EqualFunc(e.Args, slices.Repeat(t.Parts, len(e.Args)), u.hasForm)
	case model.NamedType:
		return e.Op == Constructor && slices.ContainsFunc(u.model.Type(t.Name.Text).Constructors, func(c model.Constructor) bool {
			return c.Name.Text == e.Symbol && slices.EqualFunc(e.Args, c.Fields, u.hasForm)
		})
	default:
		panic(Unknown(t.Kind))
	}
}

// Inhabits reports whether a message, which has the type of a sort, lies within its bounds.
func (u *Universe) Inhabits(n Name, sort int) bool {
	return !u.Narrowed(sort) || u.Within(u.Value(n), sort)
}

// Within is [Universe.Inhabits] for a value.
func (u *Universe) Within(value *Expr, sort int) bool {
	within := true
	if u.Narrowed(sort) {
		u.along(value, u.entry(sort).typ, func(e *Expr, t *model.Type) {
			within = within && (!t.Bounded || e.Op == Number && t.Min <= e.Number && e.Number <= t.Max || e.Op == List && int64(len(e.Args)) <= t.Max)
		})
	}
	return within
}

// LeafSorts lists the sorts of the [Universe.Leaves] of a message of a sort.
func (u *Universe) LeafSorts(sort int, n Name) (sorts []int) {
	if !Structured(sort) {
		// A hidden channel has no sort to go by, and the observer never sees what it carries.
		return slices.Repeat([]int{sort}, len(u.Leaves(n)))
	}
	u.along(u.Value(n), u.entry(sort).typ, func(e *Expr, t *model.Type) {
		if e.Op == Leaf {
			sorts = append(sorts, u.Sort(t))
		}
	})
	return sorts
}
