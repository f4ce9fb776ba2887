package typed

import (
	"slices"

	"thornx/model"
)

// mCRL2 has no polymorphic maps, so each sort gets its own.
type derivation struct {
	stem string
	sort *sort
	// of is set for a map that depends on more of a type than its sort has.
	of *model.Type
}

// derive returns the map for a sort, and on first use declares it and has its equations written.
func (g *generator) derive(stem string, s *sort, params []*sort, result *sort, equations func(id string, b *block)) string {
	return g.deriveAs(derivation{stem: stem, sort: s}, params, result, equations)
}

// deriveFor is [generator.derive] for a type.
func (g *generator) deriveFor(stem string, t *model.Type, params []*sort, result *sort, equations func(id string, b *block)) string {
	return g.deriveAs(derivation{stem, g.sortOf(t), t}, params, result, equations)
}

func (g *generator) deriveAs(key derivation, params []*sort, result *sort, equations func(id string, b *block)) string {
	if g.derived[key] == "" {
		id, b := g.symbol(key.stem+"_"+key.sort.hint), g.newBlock(&g.helpers, "")
		g.derived[key] = id
		b.declare(id, params, result)
		equations(id, b)
	}
	return g.derived[key]
}

// eachForm writes one equation for each constructor of a sort, with variables of the further sorts as arguments too.
func (g *generator) eachForm(b *block, id string, s *sort, further []*sort, right func(i int, fields, others []text) text) {
	for i, f := range s.forms {
		args := g.shapes(slices.Concat(f.fields, further))
		g.name(b, args, nil)
		fields, others := texts(args[:len(f.fields)]), texts(args[len(f.fields):])
		b.equate(apply(id, append([]text{f.of(fields...)}, others...)...), right(i, fields, others))
	}
}

func (g *generator) identity(s *sort) string {
	return g.derive("as", s, []*sort{s}, s, func(id string, b *block) {
		xs := g.variablesOf(b)(g.hintFor(s), s)
		b.equate(apply(id, xs), xs)
	})
}

// cutter returns take or drop for a sort of lists.
func (g *generator) cutter(op model.Operator, s *sort) string {
	return g.derive(op.Format(model.ASCII), s.item, []*sort{g.integer, s}, s, func(id string, b *block) {
		variable := g.variablesOf(b)
		n, x, xs := variable("n", g.integer), variable("x", s.item), variable("xs", s)
		whole, positive := s.forms[1].of(x, xs), infix(">", comparison, n, number(0))
		rest := apply(id, infix("-", sum, n, number(1)), xs)
		b.equate(apply(id, n, list()), list())
		if op == model.Take {
			b.equate(apply(id, n, whole), conditional(positive, s.forms[1].of(x, rest), list()))
		} else {
			b.equate(apply(id, n, whole), conditional(positive, rest, whole))
		}
	})
}

// held puts the channels that a value holds before a list of others.
func (g *generator) held(s *sort, value, others text) text {
	switch {
	case s == g.channel:
		return infix(longerList, prepending, value, others)
	case !g.holdsChannels(s):
		return others
	}
	channels := g.channel.list()
	return apply(g.derive("held", s, []*sort{s, channels}, channels, func(id string, b *block) {
		g.eachForm(b, id, s, []*sort{channels}, func(i int, fields, others []text) text {
			result := others[0]
			for j, field := range slices.Backward(fields) {
				result = g.held(s.forms[i].fields[j], field, result)
			}
			return result
		})
	}), value, others)
}

// shown gives each channel in a value the name by which the observer knows it.
func (g *generator) shown(s *sort, value, met text) text {
	switch {
	case s == g.channel:
		return apply(g.need("$shown"), value, met)
	case !g.holdsChannels(s):
		return value
	}
	return apply(g.derive("shown", s, []*sort{s, g.known.list()}, s, func(id string, b *block) {
		g.eachForm(b, id, s, []*sort{g.known.list()}, func(i int, fields, others []text) text {
			renamed := make([]text, len(fields))
			for j, field := range fields {
				renamed[j] = g.shown(s.forms[i].fields[j], field, others[0])
			}
			return s.forms[i].of(renamed...)
		})
	}), value, met)
}

func (g *generator) predicate(name string) string {
	id := g.predicateIDs[name]
	if key := (derivation{stem: id}); g.derived[key] == "" {
		g.derived[key] = id
		b := g.newBlock(&g.helpers, "")
		x := g.variablesOf(b)("x", g.value)
		b.declare(id, []*sort{g.value}, g.boolean)
		b.equate(apply(id, x), member(x, g.freeNames(g.Satisfying[name])...))
	}
	return id
}
