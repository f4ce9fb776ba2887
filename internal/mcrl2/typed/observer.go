package typed

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"thornx/internal/base/label"
	"thornx/internal/explore/fit"
	"thornx/internal/mcrl2/ident"
	"thornx/model"
)

// A kind is a type of channels that the observer can see.
type kind struct {
	carries *model.Type
	number  int
	// channels are the free ones. With passed, others may be met within a value.
	channels []string
	passed   bool
	// like lists the passed kinds that differ from it at most in their bounds. Its channels may stand for theirs.
	like []*kind
}

// sameType compares types that may lead back to themselves, with or without their bounds.
func (g *generator) sameType(s, t *model.Type, bounds bool, assumed map[[2]*model.Type]bool) bool {
	s, t = g.Model.Resolve(s), g.Model.Resolve(t)
	if s == t || assumed[[2]*model.Type{s, t}] {
		return true
	}
	assumed[[2]*model.Type{s, t}] = true
	return s.Kind == t.Kind && s.Name.Text == t.Name.Text && (!bounds || s.Bounded == t.Bounded && s.Min == t.Min && s.Max == t.Max) &&
		slices.EqualFunc(s.Parts, t.Parts, func(s, t *model.Type) bool { return g.sameType(s, t, bounds, assumed) })
}

func (g *generator) kindOf(channel *model.Type) *kind {
	carries := g.Model.Resolve(channel).Parts[0]
	for _, k := range g.kinds {
		if g.sameType(k.carries, carries, true, map[[2]*model.Type]bool{}) {
			return k
		}
	}
	g.kinds = append(g.kinds, &kind{carries: carries, number: len(g.kinds)})
	return g.kinds[len(g.kinds)-1]
}

// fields returns the types of the fields of a type's constructor, by its place among the forms of the sort.
func (g *generator) fields(t *model.Type, form int) []*model.Type {
	switch t = g.Model.Resolve(t); t.Kind {
	case model.NamedType:
		return g.Model.Type(t.Name.Text).Constructors[form].Fields
	case model.TupleType:
		return t.Parts
	case model.ListType:
		return []*model.Type{t.Parts[0], t}[:2*form]
	case model.ValueType, model.ChannelType, model.BoolType, model.IntType, model.VariableType:
	}
	return nil
}

// eachWithin visits the types of which a value of t is made, down to its channels.
func (g *generator) eachWithin(t *model.Type, seen map[*model.Type]bool, visit func(*model.Type)) {
	if t = g.Model.Resolve(t); seen[t] {
		return
	}
	seen[t] = true
	visit(t)
	for i := range g.sortOf(t).forms {
		for _, field := range g.fields(t, i) {
			g.eachWithin(field, seen, visit)
		}
	}
}

func (g *generator) findKinds() {
	seen := map[string]bool{}
	add := func(name string, t *model.Type) {
		switch {
		case seen[name]:
		case g.Model.Resolve(t).Kind == model.ChannelType:
			k := g.kindOf(t)
			g.channels, k.channels = append(g.channels, name), append(k.channels, name)
		default:
			g.values = append(g.values, name)
		}
		seen[name] = true
	}
	for _, name := range g.free.Free {
		if !g.free.Of[name].List {
			add(name, g.free.Types[name])
		}
	}
	for _, list := range slices.Sorted(maps.Keys(g.Lists)) {
		for _, item := range g.Lists[list] {
			add(item, g.free.Types[list].Parts[0])
		}
	}
	for _, name := range g.free.Observer {
		if g.Met(name) == 0 {
			add(name, g.free.Types[name])
		}
	}
	within := map[*model.Type]bool{}
	for i := 0; i < len(g.kinds); i++ {
		g.sortOf(g.kinds[i].carries)
		g.eachWithin(g.kinds[i].carries, within, func(t *model.Type) {
			if t.Kind == model.ChannelType {
				g.kindOf(t).passed = true
			}
		})
	}
	for _, k := range g.kinds {
		for _, other := range g.kinds {
			if other.passed && g.sameType(k.carries, other.carries, false, map[[2]*model.Type]bool{}) {
				k.like = append(k.like, other)
			}
		}
	}
}

// open reports whether channels may pass between the process and the observer.
func (g *generator) open() bool {
	return slices.ContainsFunc(g.kinds, func(k *kind) bool { return k.passed })
}

// observed lists the free channels of a kind that the observer uses, and that the process may use in the given way.
func (g *generator) observed(k *kind, how func(use) count) []string {
	return slices.DeleteFunc(slices.Clone(k.channels), func(name string) bool {
		u := g.usage.free[name]
		return !slices.Contains(g.Channels, name) || k.like == nil && len(g.Lists) == 0 && (u == nil || how(*u) == 0)
	})
}

func (g *generator) namedChannels() text {
	var known []text
	for _, k := range g.kinds {
		for _, name := range k.channels {
			for _, other := range k.like {
				if slices.Contains(g.Channels, name) {
					known = append(known, apply(g.expand("$knows"), g.freeName(name), number(int64(other.number))))
				}
			}
		}
	}
	return list(known...)
}

// leaves puts the channels of a value, each with its kind, before a list of others.
func (g *generator) leaves(t *model.Type, value, others text) text {
	s := g.sortOf(t)
	if t = g.Model.Resolve(t); t.Kind == model.ChannelType {
		return infix(longerList, prepending, apply(g.expand("$knows"), value, number(int64(g.kindOf(t).number))), others)
	} else if !g.holdsChannels(s) {
		return others
	}
	known := g.known.list()
	return apply(g.deriveFor("channels", t, []*sort{s, known}, known, func(id string, b *block) {
		g.eachForm(b, id, s, []*sort{known}, func(i int, fields, others []text) text {
			result := others[0]
			for j, field := range slices.Backward(fields) {
				result = g.leaves(g.fields(t, i)[j], field, result)
			}
			return result
		})
	}), value, others)
}

// countable reports whether mCRL2 can run through the values of a finite type by itself.
func (g *generator) countable(t *model.Type) bool {
	result := true
	g.eachWithin(t, map[*model.Type]bool{}, func(t *model.Type) {
		result = result && (t.Kind != model.IntType || t.Bounded && max(-t.Min, t.Max) <= fit.LargestCounted)
	})
	return result
}

// offered returns the conditions under which the observer sends a value of a finite type.
func (g *generator) offered(t *model.Type, value text) []text {
	restricted, s := false, g.sortOf(t)
	g.eachWithin(t, map[*model.Type]bool{}, func(t *model.Type) {
		restricted = restricted || t.Bounded || g.sortOf(t) == g.value && len(g.Values) < max(len(g.value.forms), 1)
	})
	switch t = g.Model.Resolve(t); {
	case !restricted:
		return nil
	case s == g.value:
		return []text{member(value, g.freeNames(g.Values)...)}
	case s == g.integer:
		return []text{infix("<=", comparison, number(t.Min), value), infix("<=", comparison, value, number(t.Max))}
	}
	var length []*sort
	args := []text{value}
	if t.Kind == model.ListType {
		length, args = append(length, g.integer), append(args, number(t.Max))
	}
	return []text{apply(g.deriveFor("offered", t, append([]*sort{s}, length...), g.boolean, func(id string, b *block) {
		g.eachForm(b, id, s, length, func(i int, fields, room []text) text {
			if t.Kind == model.ListType && len(fields) > 0 {
				rest := apply(id, fields[1], infix("-", sum, room[0], number(1)))
				return all(slices.Concat([]text{infix(">", comparison, room[0], number(0))}, g.offered(t.Parts[0], fields[0]), []text{rest})...)
			}
			var conditions []text
			for j, field := range fields {
				conditions = append(conditions, g.offered(g.fields(t, i)[j], field)...)
			}
			return all(conditions...)
		})
	}), args...)}
}

// spell writes a value of a sort, given as a label has it. Each _ is left to hole. It fails if the sort is another.
func (g *generator) spell(t label.Tree, s *sort, hole func() text) (_ text, ok bool) {
	var f *form
	parts := t.Items
	switch {
	case t.Kind == label.Word && t.Text == model.Wildcard && hole != nil:
		return hole(), s == g.channel
	case s == g.value || s == g.channel:
		_, named := g.freeIDs[t.Text]
		if s == g.channel {
			return g.freeName(t.Text), slices.Contains(g.channels, t.Text) || !named && g.Met(t.Text) > 0
		}
		return g.freeName(t.Text), named && !slices.Contains(g.channels, t.Text) || ident.IsUnnamed(t.Text)
	case s == g.integer:
		return text{word(t.Text).Doc, sum}, t.Kind == label.Word && strings.Trim(t.Text, "-0123456789") == ""
	case s.item != nil:
		f = &form{fields: slices.Repeat([]*sort{s.item}, len(parts))}
		ok = t.Kind == label.List
	case t.Kind == label.Tuple:
		f, ok = s.forms[0], s.tuple
	default:
		head := t.Text
		if t.Kind == label.Row && len(parts) > 0 {
			head, parts = parts[0].Text, parts[1:]
		}
		i := slices.IndexFunc(s.forms, func(f *form) bool { return f.id == g.constructorIDs[head] || s == g.boolean && f.id == head })
		f, ok = s.forms[max(i, 0)], i >= 0
	}
	if !ok || len(parts) != len(f.fields) {
		return text{}, false
	}
	fields := make([]text, len(parts))
	for i, part := range parts {
		if fields[i], ok = g.spell(part, f.fields[i], hole); !ok {
			return text{}, false
		}
	}
	if s.item != nil {
		return list(fields...), true
	}
	return f.of(fields...), true
}

// action spells a label, and gives the sort of its value. It is false for what is no visible action.
func (g *generator) action(written string) (name string, channel, value text, _ *sort, ok bool) {
	t := label.Parse(written)
	if t.Kind != label.Row || len(t.Items) != 2 || len(t.Items[1].Items) != 2 {
		return "", text{}, text{}, nil, false
	}
	subject := t.Items[1].Items[0].Text
	for _, k := range g.kinds {
		if _, named := g.freeIDs[subject]; slices.Contains(k.channels, subject) || !named && k.passed {
			if value, ok := g.spell(t.Items[1].Items[1], g.sortOf(k.carries), nil); ok {
				return t.Items[0].Text, g.freeName(subject), value, g.sortOf(k.carries), true
			}
		}
	}
	return "", text{}, text{}, nil, false
}

// Label spells a label whose value is written as in a model the way that lps2lts does.
func (s *Specification) Label(written string) string {
	if name, channel, value, _, ok := s.g.action(written); ok {
		return apply(name, channel, value).line()
	}
	return written
}

// Actions returns what turns a label into an action formula for the specifications of a source.
func Actions(s *Source) (func(label string) string, error) {
	g, err := newGenerator(s)
	if err != nil {
		return nil, err
	}
	return func(written string) string {
		name, channel, value, of, ok := g.action(written)
		switch {
		case !ok:
			return written
		case of.item == nil:
			return apply(name, channel, value).line()
		}
		// The actions are overloaded, and a list alone may not tell which is meant.
		xs := g.variable("xs", nil)
		return fmt.Sprintf("(exists %s: %s . %s && val(%[1]s == %[4]s))", xs, of.name, apply(name, channel, word(xs)).line(), value.line())
	}, nil
}
