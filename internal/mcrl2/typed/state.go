package typed

import (
	_ "embed"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"
	"text/template"

	"thornx/internal/base/pretty"
	"thornx/model"
)

//go:embed state.tmpl
var stateText string

var stateTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("state").Option("missingkey=zero").Parse(stateText))
})

// completeSorts adds the constructors that are known only once every term is written.
func (g *generator) completeSorts() {
	g.uses["forward"] = g.uses["distributor"] || g.uses["bridge"] || g.uses["loser"] || g.uses["duplicator"]
	if g.uses["forward"] {
		g.body.add(g.expand("$forward"), g.channel.list())
	}
	g.uses["duploser"] = g.Fuel > 0 && (g.uses["loser"] || g.uses["distributor"]) && (g.uses["duplicator"] || g.uses["distributor"])
	for _, s := range []*sort{g.body, g.payload} {
		if len(s.forms) == 0 {
			s.add(g.symbol("no_" + s.hint))
		}
	}
	part := func(id, recogniser, selectors string, fields ...*sort) {
		f := g.part.add(g.expand(id), fields...)
		f.recogniser, f.selectors = g.expand(recogniser), strings.Fields(g.expand(selectors))
	}
	part("$packet", "$is_packet", "$channel $payload", g.channel, g.payload)
	part("$receiver", "", "$channel $body", g.channel, g.body)
	part("$server", "$is_server", "$channel $body", g.channel, g.body)
	part("$choice", "$is_choice", "$options", g.body.list())
}

func (g *generator) writeChannels(w io.Writer) {
	channels, remark := basic(g.channel.name), ""
	for _, name := range g.channels {
		channels.add(g.freeIDs[name])
	}
	for _, c := range g.constants {
		channels.add(c.id)
		remark = "Private channels are named after their restriction."
	}
	sorts := []*sort{channels}
	if g.open() || g.uses["f"] {
		channels.add(g.expand("$f"), basic("Pos"))
	}
	if len(g.made) > 0 {
		sites := basic(g.expand("$Restriction"))
		for _, c := range g.made {
			sites.add(c.id)
		}
		f := channels.add(g.expand("$made"), sites, g.natural.list())
		f.recogniser, f.selectors = g.expand("$is_made"), strings.Fields(g.expand("$restriction $origin"))
		sorts, remark = append(sorts, sites), "Private channels are named after their restriction and, if that is run more than once, the place where it was."
	}
	if g.open() {
		sorts = append(sorts, basic(g.known.name, &form{id: g.expand("$knows"), fields: []*sort{g.channel, g.natural}}))
	}
	g.writeSorts(w, remark, nil, sorts...)
}

// privateIf returns the condition that a channel is one of some private ones, and whether there are any.
func (g *generator) privateIf(constant, made func(use) bool) (_ text, some bool) {
	among := func(item text, channels []private, wanted func(use) bool) text {
		var ids []text
		for _, c := range channels {
			if wanted(c.use) {
				ids, some = append(ids, word(c.id)), true
			}
		}
		if len(ids) == 0 {
			return word("false")
		}
		return member(item, ids...)
	}
	c := word(g.expand("@c"))
	condition := among(c, g.constants, constant)
	if len(g.made) > 0 {
		condition = conditional(apply(g.expand("$is_made"), c), among(apply(g.expand("$restriction"), c), g.made, made), condition)
	}
	return condition, some
}

// fixedEquation lays out one within the template.
func (g *generator) fixedEquation(left string, right text) string {
	var b strings.Builder
	p := pretty.Printer{Out: &b, Width: width}
	p.Line(len("eqn  "), pretty.Text(g.expand(left)+" ="), pretty.Nest(2, pretty.Space, right.Doc), pretty.Text(";"))
	return strings.TrimSpace(b.String())
}

// state returns the maps that work on states, and tells the reductions among them.
func (g *generator) state() (_ string, reductions []string, err error) {
	fill, compose := map[string]string{}, "$merge(@ps, @qs)"
	set := func(flag string, on bool) bool {
		if on {
			fill[flag] = "yes"
		}
		return on
	}
	for flag, on := range g.uses {
		set(flag, on)
	}
	if set("mobile", g.usage.mobile) {
		fill["Place"], fill["Unused"] = ", @place", ", $unused(@ps)"
		fill["HeldByParts"] = g.held(g.process, word("@ps"), list()).line()
	}
	if served, some := g.privateIf(use.served, use.served); set("settles", g.Fuel > 0 && (some || g.uses["deferred"])) {
		fill["Fuel"] = strconv.Itoa(g.Fuel)
		fill["Served"], compose = g.fixedEquation("$served(@c)", served), "$settled("+fill["Fuel"]+", "+compose+")"
		reductions = append(reductions, "Silent moves that nothing competes with are made at once. (exact)")
	}
	if fleeting, some := g.privateIf(use.litters, func(u use) bool { return g.usage.mobile || u.litters() }); set("collects", some) {
		fill["Fleeting"], compose = g.fixedEquation("$fleeting(@c)", fleeting), "$collected("+compose+")"
		fill["HeldByPart"] = g.held(g.part, word("@q"), list()).line()
	}
	if g.uses["duploser"] {
		compose = "$thinned(" + compose + ")"
		reductions = append(reductions, "Equal packets beside a loser and a duplicator are counted to 1, and consumers leave them in place. (exact)")
	}
	if g.Cap > 0 {
		fill["Cap"], compose = strconv.Itoa(g.Cap), "$capped("+compose+")"
	}
	if set("open", g.open()) {
		fill["Named"] = g.fixedEquation("$named", g.namedChannels())
		fill["Free"] = g.fixedEquation("$is_free(@c)", member(word(g.expand("@c")), g.freeNames(g.channels)...))
		fill["ShownParts"] = g.shown(g.process, word("$used($packet(@c, @d), @ps)"), word("@ms")).line()
	}
	fill["Compose"] = compose
	var text strings.Builder
	if err := stateTemplate().Execute(&text, fill); err != nil {
		return "", nil, err
	}
	if g.uses["deferred"] || slices.ContainsFunc(g.free.Recursive, func(group []*model.Process) bool { return g.usage.runs[group[0]] > 0 }) {
		reductions = append(reductions, "A recursive call that follows a move takes no step of its own. (exact)")
	}
	return g.expand(text.String()), reductions, nil
}
