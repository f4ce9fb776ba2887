package model

import (
	"regexp"
	"slices"
)

// observerName matches the names that witnesses give to what the observer makes up or is told.
var observerName = regexp.MustCompile(`\A[vf][1-9][0-9]*\z`)

// lastValue is the last of them that a formula may name.
const lastValue = "v9999"

// claim returns the types of all that is free in a claim.
func (in *inference) claim(claim *Claim) *closure {
	in.prepare(claim.Terms...)
	outer := in.report
	before := len(outer.errors)
	c := in.close(in.terms(claim.Terms...))
	if claim.Chain != nil && claim.Formula == nil {
		return in.within(c, claim.Chain)
	} else if claim.Formula == nil || len(outer.errors) > before {
		return c
	}
	defer func() { in.report = outer }()
	own := &report{}
	in.report = own
	if in.formula(c, claim.Formula); len(own.errors) == 0 {
		return c
	}
	for _, other := range in.comparisons(claim.Terms[0]) {
		in.report = &report{}
		in.prepare(other.Terms...)
		c := in.close(in.terms(other.Terms...))
		if in.formula(c, claim.Formula); len(in.errors) == 0 {
			return c
		}
	}
	outer.errors = append(outer.errors, own.errors[:min(len(own.errors), MaxErrors-len(outer.errors))]...)
	return c
}

// within gives what is free in a part of a chain the types that it has in the whole.
// Without data there is no need, as values and channels are alike to one who only passes them on.
func (in *inference) within(part *closure, chain *Claim) *closure {
	recursive := in.recursive
	in.prepare(chain.Terms...)
	in.recursive = recursive
	c := in.close(in.terms(chain.Terms...))
	if !c.data {
		return part
	}
	c.free, c.predicates, c.variables = part.free, part.predicates, part.variables
	c.data = part.data || slices.ContainsFunc(c.free, func(name string) bool { return c.sort(c.globals[global{name: name}].level).Data })
	return c
}

// comparisons returns the claims that relate t to another term.
func (in *inference) comparisons(t Term) []*Claim {
	if in.compared == nil {
		in.compared = map[string][]*Claim{}
		for _, c := range in.claims {
			for i := 0; c.Formula == nil && i < len(c.Terms); i++ {
				text := Format(c.Terms[i], ASCII)
				in.compared[text] = append(in.compared[text], c)
			}
		}
	}
	const tried = 100 // keeps many errors in a large model quick
	list := in.compared[Format(t, ASCII)]
	return list[:min(len(list), tried)]
}

// formula holds a formula against the types of a process, which it cannot change, and
// adds the values and the observer's names that only it has.
func (in *inference) formula(c *closure, f Formula) {
	s := in.newScope()
	s.given = c.types(in.resolver(&c.unifier))
	s.actions(f)
	s.finish()
	types := in.resolver(&s.unifier)
	for _, m := range s.mentions {
		if m.callee != nil {
			c.add(m.callee)
			continue
		}
		b, name := s.globals[m.global], m.global.name
		if own, known := c.globals[m.global]; known {
			if c.sort(own.level).List {
				in.add(b.at.Pos, "%s is a list variable, which a formula cannot name", name)
			}
			continue
		}
		_, isValue := in.values[name]
		observed := !isValue && !m.global.predicate && observerName.MatchString(name)
		switch t := types.of(b.level); {
		case m.global.predicate:
			in.add(b.at.Pos, "the process tests by no predicate %s", name)
		case observed && len(name) > len(lastValue):
			in.add(b.at.Pos, "%s is past the limit: the observer's own names go up to %c%s", name, name[0], lastValue[1:])
		case observed && name[0] == 'f' && t.Kind != ChannelType:
			in.add(b.at.Pos, "%s names a fresh channel, but here it must be of type %s", name, t)
		case observed && name[0] == 'v' && t.Kind != ValueType:
			in.add(b.at.Pos, "%s names an opaque value, but here it must be of type %s", name, t)
		case observed:
			c.observer = append(c.observer, name)
			c.globals[m.global] = &binding{c.known(t, b.at, used), b.at}
		case t.Kind == ChannelType:
			in.add(b.at.Pos, "the process has no free channel %s%s", name, in.meant(name, c.free))
		case t.Kind != ValueType || !isValue && isCapitalised(name):
			in.add(b.at.Pos, "the process has no constructor or value %s%s", name, in.meant(name, slices.Concat(in.model.dataNames(), c.free)))
		default:
			c.mention(m.global, binding{c.known(t, b.at, used), b.at})
		}
	}
}

func (s *scope) actions(f Formula) {
	for _, a := range Actions(f) {
		s.check(a.Value, s.carried(&a.Channel))
	}
}

func (r *report) meant(name string, candidates []string) string {
	const affordable = 20 // errors
	if len(r.errors) <= affordable {
		if meant := Suggest(name, candidates); meant != "" {
			return "; did you mean " + meant + "?"
		}
	}
	return ""
}

// types returns the type of each global.
func (c *closure) types(r *resolver) map[global]typed {
	types := make(map[global]typed, len(c.globals))
	// In this order, type variables get the same names each time.
	for _, g := range c.order() {
		types[g] = typed{c.globals[g].at, r.of(c.globals[g].level)}
	}
	return types
}

func (c *closure) order() (order []global) {
	for _, name := range slices.Concat(c.free, c.observer) {
		order = append(order, global{name: name})
	}
	for _, v := range c.variables {
		for i := range v.Params {
			order = append(order, global{name: v.Name.Text, param: i + 1})
		}
	}
	return order
}
