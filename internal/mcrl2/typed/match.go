package typed

import (
	"fmt"
	"slices"
	"strconv"

	"thornx/model"
)

// A shape is what is known of an argument in one equation: nothing, or its constructor and
// the shapes of the fields. Of a number it may be known what it is, or what it is not.
type shape struct {
	sort   *sort
	form   *form
	fields []*shape
	equals *int64
	others []int64
	// hint names a shape that no pattern does, and variable is its text once the equation is written.
	hint     string
	variable text
}

func (s *shape) text() text {
	if s.form == nil {
		return s.variable
	}
	fields := make([]text, len(s.fields))
	for i, field := range s.fields {
		fields[i] = field.text()
	}
	return s.form.of(fields...)
}

// A binding gives a bound name its shape, and leads to the bindings around it.
type binding struct {
	name  string
	shape *shape
	outer *binding
}

func (b *binding) find(name string) *shape {
	for ; b != nil; b = b.outer {
		if b.name == name {
			return b.shape
		}
	}
	return nil
}

// A doubt is a shape that must be split before it is known whether a pattern fits.
type doubt struct {
	shape  *shape
	number int64
}

// fit matches a pattern. It returns the bindings if it fits, and a doubt if that depends on more than is known.
func (g *generator) fit(p model.Pattern, s *shape, bound *binding) (_ *binding, _ *doubt, fits bool) {
	switch p := p.(type) {
	case model.Name:
		if p.Text != model.Wildcard {
			bound = &binding{p.Text, s, bound}
		}
		return bound, nil, true
	case *model.Number:
		if s.equals != nil {
			return bound, nil, *s.equals == p.Value
		}
		return bound, &doubt{s, p.Value}, !slices.Contains(s.others, p.Value)
	default:
	}
	if s.form == nil {
		return bound, &doubt{shape: s}, true
	}
	f, parts := g.takeApart(p, s.sort)
	if f != s.form {
		return nil, nil, false
	}
	var first *doubt
	for i, part := range parts {
		var d *doubt
		if bound, d, fits = g.fit(part, s.fields[i], bound); !fits {
			return nil, nil, false
		} else if first == nil {
			first = d
		}
	}
	return bound, first, true
}

// takeApart returns the outermost constructor of a pattern, and its fields.
func (g *generator) takeApart(p model.Pattern, s *sort) (*form, []model.Pattern) {
	switch p := p.(type) {
	case *model.Bool:
		return s.forms[slices.IndexFunc(s.forms, func(f *form) bool { return f.id == strconv.FormatBool(p.Value) })], nil
	case *model.Tuple:
		return s.forms[0], p.Items
	case *model.Construct:
		_, i := g.Model.Constructor(p.Name.Text)
		return s.forms[i], p.Args
	case *model.ListExpr:
		if len(p.Items) == 0 {
			return s.forms[0], nil
		}
		if len(p.Items) == 1 && p.Tail != nil {
			return s.forms[1], []model.Pattern{p.Items[0], p.Tail}
		}
		return s.forms[1], []model.Pattern{p.Items[0], &model.ListExpr{Items: p.Items[1:], Tail: p.Tail}}
	case model.Name, *model.Number, *model.Apply, *model.CaseExpr, *model.IfExpr, *model.Operation, *model.Predicate, *model.Range:
	}
	panic(fmt.Sprintf("typed: %T has no constructor", p))
}

// split refines a shape in all ways that it takes to know the first pattern that fits, and visits each,
// with -1 if none does. mCRL2 tries equations in any order, so they must not overlap. This is the
// decision tree of Augustsson, "Compiling pattern matching" (1985).
func (g *generator) split(patterns []model.Pattern, subject *shape, outer *binding, visit func(arm int, bound *binding)) {
	for i, p := range patterns {
		bound, d, fits := g.fit(p, subject, outer)
		switch {
		case !fits:
			continue
		case d == nil:
			visit(i, bound)
		case d.shape.sort == g.integer:
			s, others := d.shape, d.shape.others
			s.equals = &d.number
			g.split(patterns, subject, outer, visit)
			s.equals, s.others = nil, append(slices.Clip(others), d.number)
			g.split(patterns, subject, outer, visit)
			s.others = others
		default:
			for _, f := range d.shape.sort.forms {
				d.shape.form, d.shape.fields = f, g.shapes(f.fields)
				g.split(patterns, subject, outer, visit)
			}
			d.shape.form, d.shape.fields = nil, nil
		}
		return
	}
	visit(-1, outer)
}

func (g *generator) shapes(sorts []*sort) []*shape {
	shapes := make([]*shape, len(sorts))
	for i, s := range sorts {
		shapes[i] = &shape{sort: s, hint: g.hintFor(s)}
	}
	return shapes
}

// hintFor returns the customary name for a variable of a sort.
func (g *generator) hintFor(s *sort) string {
	switch {
	case s.item != nil:
		return g.hintFor(s.item) + "s"
	case s == g.integer:
		return "n"
	case s == g.channel:
		return "c"
	}
	return "x"
}

// name gives a variable to each open shape among the arguments of an equation, by the name that is
// bound to it if there is one. It returns the conditions on those that are numbers.
func (g *generator) name(b *block, args []*shape, bound *binding) (conditions []text) {
	variable, named := g.variablesOf(b), map[*shape]bool{}
	var open []*shape
	var collect func(shapes []*shape)
	collect = func(shapes []*shape) {
		for _, s := range shapes {
			if collect(s.fields); s.form == nil {
				open, named[s] = append(open, s), false
			}
		}
	}
	collect(args)
	hints := map[*shape]string{}
	for ; bound != nil; bound = bound.outer {
		if hints[bound.shape] == "" {
			hints[bound.shape] = bound.name
		}
	}
	for _, s := range open {
		if hints[s] != "" {
			s.variable, named[s] = variable(hints[s], s.sort), true
		}
	}
	for _, s := range open {
		if !named[s] {
			s.variable = variable(s.hint, s.sort)
		}
		if s.equals != nil {
			conditions = append(conditions, infix("==", comparison, s.variable, number(*s.equals)))
			continue
		}
		for _, n := range s.others {
			conditions = append(conditions, infix("!=", comparison, s.variable, number(n)))
		}
	}
	return conditions
}
