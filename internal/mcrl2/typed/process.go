package typed

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"thornx/internal/base/label"
	"thornx/internal/base/pretty"
	"thornx/internal/explore/fit"
	"thornx/model"
)

// A summand is one way to move.
type summand struct {
	comment string
	// variables are declared, as in "i: Index".
	variables  []string
	conditions []text
	action     text
	// These are the new values of the parameters. Each may be missing.
	parts, met, guide text
	visible           bool
	// cut marks a summand that is there even when the observer has stopped.
	cut bool
}

// fixed returns a text with placeholders.
func (g *generator) fixed(expression string) text { return word(g.expand(expression)) }

func (g *generator) applyFixed(symbol string, args ...text) text {
	return apply(g.expand(symbol), args...)
}

// subjects returns the list of some free channels of a kind and of those that the observer has met, if there can be any.
func (g *generator) subjects(k *kind, how func(use) count) (_ text, remark string) {
	names := g.observed(k, how)
	free, remark := list(g.freeNames(names)...), strings.Join(names, ", ")
	if !k.passed {
		return free, remark
	}
	met, also := g.applyFixed("$known", number(int64(k.number)), g.fixed("@met")), "a channel for "+k.carries.String()+" that the observer has met"
	if len(names) == 0 {
		return met, also
	}
	return infix("++", concatenation, free, met), remark + " or " + also
}

// summands lists the moves, and says whether some state may lack moves in a way that a property must know of.
func (g *generator) summands() (moves []summand, cut bool) {
	for _, name := range slices.Concat(g.values, g.Values) {
		if id := g.freeName(name).line(); !slices.ContainsFunc(g.value.forms, func(f *form) bool { return f.id == id }) {
			g.value.add(id)
		}
	}
	var incomplete []text
	if g.Depth != Unbounded {
		incomplete = append(incomplete, infix("==", comparison, g.fixed("@steps"), number(0)))
	}
	if g.Cap > 0 {
		incomplete = append(incomplete, g.fixed("$full(@parts)"))
	}
	for _, k := range g.kinds {
		if channels, remark := g.subjects(k, func(u use) count { return u.receivers }); remark != "" {
			listening := g.applyFixed("$listening", g.fixed("@parts"), channels)
			inputs, complete := g.inputs(k, listening)
			if len(inputs) > 0 {
				inputs[0].comment = "Input on " + remark + "."
			}
			if moves = append(moves, inputs...); !complete {
				incomplete = append(incomplete, infix("!=", comparison, listening, list()))
			}
		}
		if channels, remark := g.subjects(k, func(u use) count { return u.senders }); remark != "" {
			moves = append(moves, g.output(k, channels, "Output on "+remark+"."))
		}
	}
	transfer := g.silent("A receiver takes a packet.", "$transfers(@parts, @parts)", "$transfer", "$at(@parts, $column(@j))")
	if g.uses["guide"] = g.Guide != nil; g.Guide != nil {
		transfer.conditions, transfer.guide = append(transfer.conditions, g.fixed("$allows(@guide, $at(@parts, $row(@j)))")), g.fixed("tail(@guide)")
	}
	moves = append(moves, transfer)
	g.writeInstances()
	if g.uses["choice"] {
		moves = append(moves, g.silent("A choice is made.", "$choices(@parts)", "$chosen", "$column(@j)"))
	}
	if cut = g.Claim.Formula != nil && len(incomplete) > 0; cut {
		moves = append(moves, summand{
			comment:    "The process may have moves here that this specification lacks.",
			conditions: []text{infix("||", disjunction, incomplete...)}, action: g.fixed("$cut"), cut: true,
		})
	}
	return moves, cut
}

// guide lists the payloads that each entry can stand for. How a value is written does not always tell its sort.
func (g *generator) guide() text {
	entries := make([]text, len(g.Guide))
	for i, written := range g.Guide {
		var payloads []text
		for _, wrapper := range g.payload.forms {
			if written == fit.AnyPayload || len(wrapper.fields) == 0 {
				continue
			}
			if value, ok := g.spell(label.Parse(written), wrapper.fields[0], nil); ok {
				payloads = append(payloads, wrapper.of(value))
			}
		}
		entries[i] = list(payloads...)
	}
	return list(entries...)
}

func (g *generator) silent(remark, table, move, second string) summand {
	return summand{
		comment: remark, variables: []string{g.expand("@j: $Entry")}, action: word("tau"),
		conditions: []text{g.applyFixed("$listed", g.fixed(table), g.fixed("@j"))},
		parts:      g.applyFixed(move, g.fixed("$at(@parts, $row(@j))"), g.fixed(second), g.fixed("@parts")),
	}
}

// meeting returns what the observer has met once it has seen a value, in the names of the state.
func (g *generator) meeting(k *kind, value text) text {
	if !g.holdsChannels(g.sortOf(k.carries)) {
		return text{}
	}
	return g.applyFixed("$meet", g.leaves(k.carries, value, list()), g.fixed("@met"))
}

func (g *generator) output(k *kind, channels text, remark string) summand {
	of, packet := g.sortOf(k.carries), g.fixed("$at(@parts, @i)")
	value := apply(g.wrapper(of).selectors[0], g.applyFixed("$payload", packet))
	s := summand{
		comment: remark, variables: []string{g.expand("@i: $Index")}, visible: true,
		conditions: []text{g.applyFixed("$marked", g.applyFixed("$leaving", g.fixed("@parts"), channels), g.fixed("@i"))},
	}
	args := []text{packet, g.fixed("@parts")}
	if met := g.meeting(k, value); met.Doc != nil {
		value, s.met, args = g.shown(of, value, met), g.applyFixed("$renumbered", number(1), met), append(args, met)
	} else if g.open() {
		args = append(args, list())
	}
	s.action, s.parts = apply("send", g.applyFixed("$channel", packet), value), g.applyFixed("$output", args...)
	return s
}

// inputs returns a sum over the type where mCRL2 can run through that, and else one over a list of values.
func (g *generator) inputs(k *kind, listening text) (moves []summand, complete bool) {
	of, receiver := g.sortOf(k.carries), g.fixed("$at(@parts, @i)")
	wrapper := g.wrapper(of)
	add := func(value text, conditions []text, variables ...string) {
		s := summand{
			variables:  append([]string{g.expand("@i: $Index")}, variables...),
			conditions: append([]text{g.applyFixed("$marked", listening, g.fixed("@i"))}, conditions...),
			action:     apply("receive", g.applyFixed("$channel", receiver), value), visible: true,
			parts: g.applyFixed("$input", receiver, wrapper.of(value), g.fixed("@parts")), met: g.meeting(k, value),
		}
		if s.met.Doc != nil {
			s.conditions = append(s.conditions, g.applyFixed("$offerable", g.leaves(k.carries, value, list()), g.fixed("@met")))
		}
		moves = append(moves, s)
	}
	values, complete := g.Sent(k.carries)
	if complete && g.countable(k.carries) {
		x, sort := g.expand("@x"), of.name
		if k.carries.Kind == model.NamedType {
			sort = g.typeIDs[k.carries.Name.Text]
		}
		add(word(x), g.offered(k.carries, word(x)), x+": "+sort)
		return moves, true
	}
	var ground []text
	for _, written := range values {
		var holes []string
		value, ok := g.spell(label.Parse(written), of, func() text {
			c := g.expand(fmt.Sprint("@c", len(holes)+1))
			holes = append(holes, c+": "+g.channel.name)
			return word(c)
		})
		if !ok {
			panic(fmt.Sprintf("typed: %s is no value of the type %v", written, k.carries))
		}
		if len(holes) == 0 {
			ground = append(ground, wrapper.of(value))
		} else {
			add(apply(wrapper.selectors[0], wrapper.of(value)), nil, holes...)
		}
	}
	if len(ground) > 0 {
		id, b := g.symbol("sent_"+of.hint), g.newBlock(&g.helpers, "The values of the type "+k.carries.String()+" that the observer sends.")
		b.declare(id, nil, g.payload.list())
		b.equate(word(id), list(ground...))
		g.uses["samples"] = true
		index := g.fixed("@y")
		add(apply(wrapper.selectors[0], g.applyFixed("$pick", word(id), index)), []text{g.applyFixed("$among", word(id), index)}, g.expand("@y: $Index"))
	}
	return moves, complete
}

func (g *generator) writeActions(w io.Writer, cut bool) {
	var declarations []*pretty.Doc
	seen := map[*sort]bool{}
	for _, k := range g.kinds {
		if of := g.sortOf(k.carries); !seen[of] {
			seen[of], declarations = true, append(declarations, pretty.Text("send, receive: "+g.channel.name+" # "+of.name+";"))
		}
	}
	if cut {
		declarations = append(declarations, pretty.Text(g.expand("$cut;")))
	}
	section(w, "act ", declarations...)
}

func (s *Specification) summand(move summand) *pretty.Doc {
	g := s.g
	var changes []text
	assign := func(parameter string, value text) {
		if value.Doc != nil {
			changes = append(changes, text{pretty.Cat(pretty.Text(g.expand(parameter)+" = "), value.Doc), disjunction})
		}
	}
	steps, counts := g.fixed("@steps"), g.Depth != Unbounded && !move.cut && (move.visible || !g.Weak)
	if counts {
		move.parts = conditional(infix(">", comparison, steps, number(1)), move.parts, list())
	}
	assign("@parts", move.parts)
	assign("@guide", move.guide)
	if assign("@met", move.met); counts {
		assign("@steps", apply("Int2Nat", infix("-", sum, steps, number(1))))
	}
	var guards []text
	if g.Cap > 0 && s.Cut && !move.cut {
		guards = append(guards, prefixed("!", g.fixed("$full(@parts)")))
	}
	head := all(append(guards, move.conditions...)...).within(atom)
	if len(move.variables) > 0 {
		head = pretty.Group(pretty.Text("sum "+strings.Join(move.variables, ", ")+" ."), pretty.Space, head)
	}
	return pretty.Group(pretty.Nest(2, head, pretty.Text(" ->"), pretty.Space, move.action.Doc, pretty.Text(" ."), pretty.Space, bracketed(s.name+"(", changes, ")").Doc))
}

func (s *Specification) writeProcess(w io.Writer) {
	g := s.g
	parameters, initial := []string{g.expand("@parts: $Process")}, []text{g.applyFixed("$compose", s.start, list())}
	if g.open() {
		parameters, initial = append(parameters, g.expand("@met: List($Known)")), append(initial, list())
	}
	if g.Guide != nil {
		parameters, initial = append(parameters, g.expand("@guide: List(List($Payload))")), append(initial, g.guide())
	}
	if g.Depth != Unbounded {
		parameters, initial = append(parameters, g.expand("@steps: Nat")), append(initial, number(int64(g.Depth)))
	}
	if g.Depth != Unbounded {
		comment(w, "", "With its last step the observer takes all parts away, so that everything stops.")
	}
	fmt.Fprintf(w, "proc %s(%s) =\n", s.name, strings.Join(parameters, ", "))
	p := pretty.Printer{Out: w, Width: width}
	for i, move := range s.summands {
		sign, end := "+ ", ""
		if i == 0 {
			sign = "  "
		}
		if i == len(s.summands)-1 {
			end = ";"
		}
		comment(w, "       ", move.comment)
		p.Line(len("proc "), pretty.Text(sign), pretty.Nest(len(sign), s.summand(move)), pretty.Text(end))
	}
	blankLine(w)
	section(w, "init", pretty.Cat(apply(s.name, initial...).Doc, pretty.Text(";")))
}
