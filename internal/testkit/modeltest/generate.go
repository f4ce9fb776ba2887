// Package modeltest generates and compares models, for tests.
package modeltest

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"

	"thornx/model"
)

// Options narrow what is generated. The zero Options give every construct but
// those of AllTests and Refinement.
type Options struct {
	NoMobility  bool // channels carry only values
	NoVariables bool // no process variables and no list variables
	PlainNames  bool // only ASCII names that no target reserves
	AllTests    bool // conditions also test by ≠ and by predicates
	Refinement  bool // claims also use ⊑ and ⋢
}

// A name has the same sort wherever it stands. So every term is well sorted,
// and binders often hide one another.
type sort int

const (
	value sort = iota
	channel
	channelOfChannels
	recursive
)

func (s sort) carried() sort {
	if s == recursive {
		return s
	}
	return s - 1
}

// A pool has two plain names, and then names that trouble readers or targets.
type pool []string

var (
	singles = map[sort]pool{
		value:             {"x", "m", "null", "x'", "sum", "v1", "値"},
		channel:           {"a", "b", "no", "l₀", "νa", "aν", "tau", "é", "A", "l⇩b", "_1"},
		channelOfChannels: {"c", "d", "on", "init", "claims"},
		recursive:         {"r", "s", "o", "newer"},
	}
	lists = map[sort]pool{
		value: {"xs", "ys"}, channel: {"bs", "ks"}, channelOfChannels: {"cs", "ds"}, recursive: {"rs", "ss"},
	}
	processNames  = pool{"relay", "node", "true", "νp", "div", "Relay", "réseau", "a"}
	predicates    = pool{"valid", "fresh", "not", "in", "gültig"}
	variableNames = pool{"P", "Q", "N", "P'"}
)

type param struct {
	name string
	sort sort
	list bool
}

type callee struct {
	name   string
	params []param
}

type generator struct {
	Options
	t       *rapid.T
	callees []callee
	params  []param // of the definition in hand
}

// Models generates valid models, in the form that the readers give them.
func Models(o Options) *rapid.Generator[*model.Model] {
	return rapid.Custom(func(t *rapid.T) *model.Model { return (&generator{Options: o, t: t}).model() })
}

// Terms generates terms that call nothing, and so are valid in the empty model.
func Terms(o Options) *rapid.Generator[model.Term] {
	return rapid.Custom(func(t *rapid.T) model.Term { return (&generator{Options: o, t: t}).term(4) })
}

func (g *generator) between(least, most int) int { return rapid.IntRange(least, most).Draw(g.t, "n") }

func (g *generator) maybe() bool { return rapid.Bool().Draw(g.t, "maybe") }

func (g *generator) usable(p pool) []string {
	if g.PlainNames {
		return p[:2]
	}
	return p
}

// some returns distinct names.
func (g *generator) some(p pool, most int) []string {
	names := rapid.Permutation(g.usable(p)).Draw(g.t, "names")
	return names[:g.between(0, min(most, len(names)))]
}

func (g *generator) from(p pool) model.Name {
	return model.N(rapid.SampledFrom(g.usable(p)).Draw(g.t, "name"))
}

func (g *generator) name(s sort) model.Name { return g.from(singles[s]) }

func (g *generator) binder(s sort) model.Name {
	if !g.PlainNames && g.between(0, 9) == 9 {
		return model.N(model.Wildcard)
	}
	return g.name(s)
}

func (g *generator) sort(least sort) sort {
	if g.NoMobility {
		return sort(g.between(int(least), int(channel)))
	}
	return sort(g.between(int(least), int(recursive)))
}

func (g *generator) model() *model.Model {
	m := &model.Model{}
	for _, name := range g.some(singles[value], 2) {
		m.Values = append(m.Values, model.N(name))
	}
	if !g.NoVariables {
		for _, name := range g.some(variableNames, 2) {
			params := g.parameters(false)
			m.Variables = append(m.Variables, model.Variable{Name: model.N(name), Params: namesOf(params)})
			g.callees = append(g.callees, callee{name, params})
		}
	}
	for _, name := range g.some(processNames, 3) {
		g.params = g.parameters(true)
		m.Processes = append(m.Processes, &model.Process{Name: model.N(name), Params: namesOf(g.params), Body: g.term(3)})
		g.callees = append(g.callees, callee{name, g.params})
	}
	g.params = nil
	if g.maybe() {
		slices.Reverse(m.Processes) // so that definitions use later ones
	}
	for i := range g.between(1, 3) {
		c := &model.Claim{Name: model.N(fmt.Sprint("law", i+1)), Terms: []model.Term{g.term(3)}}
		for range g.between(1, 3) {
			c.Relations = append(c.Relations, g.relation())
			c.Terms = append(c.Terms, g.term(3))
		}
		m.Claims = append(m.Claims, c)
	}
	return m
}

func (g *generator) relation() model.Relation {
	if g.Refinement {
		return model.Relation(g.between(0, int(model.NotRefines)))
	}
	return model.Relation(g.between(0, int(model.NotWeak)))
}

func (g *generator) parameters(withLists bool) []param {
	var params []param
	for range g.between(0, 3) {
		p := param{sort: g.sort(value), list: withLists && g.maybe()}
		if p.name = g.name(p.sort).Text; p.list {
			p.name = g.from(lists[p.sort]).Text
		}
		if !slices.Contains(params, p) {
			params = append(params, p)
		}
	}
	return params
}

func namesOf(params []param) []model.Name {
	var names []model.Name
	for _, p := range params {
		names = append(names, model.N(p.name))
	}
	return names
}

func (g *generator) list(s sort) model.List {
	var l model.List
	for range g.between(0, 3) {
		l.Items = append(l.Items, g.name(s))
	}
	rest := g.from(lists[s])
	if g.maybe() && (!g.NoVariables || slices.Contains(g.params, param{rest.Text, s, true})) {
		l.Rest = &rest
	}
	return l
}

func (g *generator) term(depth int) model.Term {
	if depth == 0 {
		return g.leaf()
	}
	switch g.between(0, 6) {
	case 1:
		parts := []model.Term{g.term(depth - 1)}
		for range g.between(1, 2) {
			parts = append(parts, g.term(depth-1))
		}
		if last, ok := parts[len(parts)-1].(*model.Parallel); ok {
			parts = append(parts[:len(parts)-1], last.Parts...)
		}
		return &model.Parallel{Parts: parts}
	case 2:
		s := g.sort(channel)
		return &model.Receive{Channel: g.name(s), Binder: g.binder(s.carried()), Repeat: g.maybe(), Body: g.term(depth - 1)}
	case 3:
		t := &model.Restriction{Body: g.term(depth - 1)}
		for range g.between(1, 2) {
			t.Binders = append(t.Binders, g.binder(g.sort(channel)))
		}
		return t
	case 4:
		s := g.sort(value)
		return &model.GeneralParallel{Binder: g.binder(s), List: g.list(s), Body: g.term(depth - 1)}
	case 5:
		s := value
		if !g.NoMobility {
			s = g.sort(value)
		}
		t := &model.Condition{Left: g.name(s), Right: g.name(s), Then: g.term(depth - 1)}
		if g.AllTests && s == value && g.maybe() {
			predicate := g.from(predicates)
			t.Predicate, t.Right = &predicate, model.Name{}
		} else if g.AllTests {
			t.Negated = g.maybe()
		}
		if g.maybe() {
			t.Else = g.term(depth - 1)
		}
		return t
	}
	return g.leaf()
}

func (g *generator) leaf() model.Term {
	if len(g.callees) > 0 && g.between(0, 2) == 2 {
		return g.call()
	}
	switch s := g.sort(channel); g.between(0, 6) {
	case 1:
		return &model.Send{Channel: g.name(s), Value: g.name(s.carried())}
	case 2:
		return &model.Bridge{Source: g.name(s), Target: g.name(s), TwoWay: g.maybe()}
	case 3:
		return &model.Distributor{Source: g.name(s), Targets: g.list(s)}
	case 4:
		return &model.Loser{Channel: g.name(s)}
	case 5:
		return &model.Duplicator{Channel: g.name(s)}
	case 6:
		return &model.Duploser{Channel: g.name(s)}
	}
	return &model.Stop{}
}

func (g *generator) call() model.Term {
	c := rapid.SampledFrom(g.callees).Draw(g.t, "callee")
	call := &model.Call{Name: model.N(c.name)}
	for _, p := range c.params {
		var arg model.Argument = g.name(p.sort)
		if p.list {
			l := g.list(p.sort)
			if arg = l; len(l.Items) == 0 && l.Rest != nil {
				arg = *l.Rest
			}
		}
		call.Args = append(call.Args, arg)
	}
	return call
}
