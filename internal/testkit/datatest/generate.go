package datatest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

const prelude = `values m
type Note = Ping | Data value | Ack 0..1
channel a, b : value
channel bit, digit : 0..1
channel flag : bool
channel pair : (value, value)
channel mail : Note
channel batch : [value; 2]
channel ask : (channel value, channel value)
function reverse xs = case xs of ([]: []; [x | rest]: reverse rest ++ [x])
function first xs = case xs of ([]: m; [x | _]: x)
`

// A kind is one of the types of the prelude.
type kind int

const (
	opaque kind = iota
	number
	boolean
	pair
	note
	batch
	request
	// A channel of opaque values is data too.
	channel
)

var freeChannels = [channel][]string{{"a", "b"}, {"bit", "digit"}, {"flag"}, {"pair"}, {"mail"}, {"batch"}, {"ask"}}

// The forms of expressions, in which a digit after $ stands for one of that kind.
var forms = [channel + 1][]string{
	opaque:  {"m", "(first $5)", "(if $2 then $0 else $0)", "(case $3 of ((p, _): p))", "(case $4 of (Data p: p; _: $0))"},
	number:  {"0", "1", "2", "($1 + $1)", "($1 - 1)", "(($1 * 3) % 2)", "(length $5)", "(max $1 (-$1))", "($1 % $1)"},
	boolean: {"true", "($0 = $0)", "($0 != $0)", "($1 < $1)", "($1 >= $1)", "(elem $0 $5)", "($3 = $3)", "($4 = $4)", "($2 and not $2)", "($2 or $2)", "($7 = $7)"},
	pair:    {"(m, m)", "($0, $0)", "($0, $0)", "(case $3 of ((p, q): (q, p)))"},
	note:    {"Ping", "(Data $0)", "(Ack $1)"},
	batch:   {"[m]", "[$0, $0]", "[$0 | $5]", "(reverse $5)", "(take $1 $5)", "(drop $1 $5)", "($5 ++ $5)"},
	request: {"(a, b)", "($7, $7)", "($7, $7)"},
	channel: {"a", "b"},
}

// disguises leave an expression @ as it is, or else only those values that the observer sends, or most.
var disguises = [channel + 1][]string{
	opaque:  {"(first [@])", "(if @ = m then m else @)"},
	number:  {"(@ + 0)", "(min @ 1)", "(@ % 2)", "(@ * @)"},
	boolean: {"(not (not @))", "(@ = true)"},
	pair:    {"(case @ of ((p, q): (p, q)))", "(case @ of ((p, q): if p = q then (q, p) else (p, q)))", "(case @ of ((p, q): (p, if p = q then m else q)))"},
	note:    {"(case @ of (Ack p: Ack (p % 2); p: p))"},
	batch:   {"(reverse (reverse @))", "(take 2 @)", "(reverse @)"},
	request: {"(case @ of ((p, q): (q, p)))"},
	channel: {"@"},
}

// detours leave a term @ as it is, up to weak bisimilarity, but for the last.
var detours = []string{"(@ (+) @)", "(new z. (z ! () | z ? _. @))", "(choose _ <- 0..1. @)", "(par _ <- [0]. @)", "(@ (+) 0)"}

// NearMiss returns a model with one claim in the given relation. Its right side is
// its left with a few changes, each of which may or may not make a difference.
func NearMiss(seed int, relation string) string {
	text := prelude
	var sides [2]string
	for side := range sides {
		g := &generator{choices: rand.New(rand.NewPCG(uint64(seed), 0)), name: "loop" + strconv.Itoa(side)}
		if side == 1 {
			g.changes = rand.New(rand.NewPCG(uint64(seed), 1))
		}
		// Few kinds make it likely that the parts talk to one another.
		g.kinds = []kind{kind(g.choices.IntN(int(channel))), kind(g.choices.IntN(int(channel)))}
		top := scope{channels: freeChannels}
		top.values[channel] = freeChannels[opaque]
		body := top.with(g.kinds[0], "state").with(channel, "out")
		text += fmt.Sprintf("process %s state out = %s\n", g.name, g.receive(body, 2, "?"))
		g.outside = true
		sides[side] = "(" + g.restrict(top, 3) + ")"
	}
	return text + "claim c: " + sides[0] + " " + relation + " " + sides[1] + "\n"
}

type generator struct {
	// Both sides make the same choices, and only the right has changes.
	choices, changes *rand.Rand
	kinds            []kind
	name             string
	outside          bool
	fresh            int
}

type scope struct {
	values   [channel + 1][]string
	channels [channel][]string
}

func (s scope) with(k kind, name string) scope {
	if s.values[k] = append(slices.Clip(s.values[k]), name); k == channel {
		s.channels[opaque] = append(slices.Clip(s.channels[opaque]), name)
	}
	return s
}

func (g *generator) binder() string {
	g.fresh++
	return "x" + strconv.Itoa(g.fresh)
}

// pick prefers the latest name, so that binders get used.
func (g *generator) pick(names []string) string {
	name := names[min(g.choices.IntN(len(names)+1), len(names)-1)]
	if g.changes != nil && g.changes.IntN(8) == 0 {
		return names[g.changes.IntN(len(names))]
	}
	return name
}

func (g *generator) change(text string, odds int, ways []string) string {
	if g.changes == nil || g.changes.IntN(odds) > 0 {
		return text
	}
	return strings.ReplaceAll(ways[g.changes.IntN(len(ways))], "@", text)
}

func (g *generator) expr(s scope, k kind, depth int) string {
	if len(s.values[k]) > 0 && (depth == 0 || g.choices.IntN(3) > 0) {
		return g.change(g.pick(s.values[k]), 2, disguises[k])
	}
	form := forms[k][g.choices.IntN(len(forms[k]))]
	if depth == 0 {
		form = forms[k][0]
	}
	pieces := strings.Split(form, "$")
	for i, piece := range pieces[1:] {
		pieces[i+1] = g.expr(s, kind(piece[0]-'0'), depth-1) + piece[1:]
	}
	return strings.Join(pieces, "")
}

func (g *generator) kind() kind { return g.kinds[g.choices.IntN(len(g.kinds))] }

func (g *generator) restrict(s scope, depth int) string {
	k, name := g.kind(), g.binder()
	if k == opaque || k == request {
		s = s.with(channel, name)
	} else {
		s.channels[k] = append(slices.Clip(s.channels[k]), name)
	}
	return "new " + name + ". (" + g.receive(s, depth-1, g.prefix()) + " | " + g.term(s, depth-1) + ")"
}

func (g *generator) prefix() string { return [...]string{"?", "?", "?*"}[g.choices.IntN(3)] }

func (g *generator) receive(s scope, depth int, prefix string) string {
	k, x := g.kind(), g.binder()
	on := g.pick(s.channels[k])
	if part := map[kind]kind{pair: opaque, request: channel}; (k == pair || k == request) && g.choices.IntN(3) > 0 {
		y := g.binder()
		return fmt.Sprintf("%s %s (%s, %s). %s", on, prefix, x, y, g.term(s.with(part[k], x).with(part[k], y), depth))
	}
	return fmt.Sprintf("%s %s %s. %s", on, prefix, x, g.term(s.with(k, x), depth))
}

func (g *generator) term(s scope, depth int) string {
	return g.change("("+g.plain(s, depth)+")", 8, detours)
}

func (g *generator) plain(s scope, depth int) string {
	choice, x := g.choices.IntN(14), g.binder()
	if depth <= 0 {
		choice %= 4
	}
	switch k := g.kind(); choice {
	case 0, 1:
		return g.pick(s.channels[k]) + " ! " + g.expr(s, k, 2)
	case 2:
		return g.pick(s.channels[opaque]) + " ! " + g.expr(s, opaque, 1)
	case 3:
		if g.outside && g.choices.IntN(2) == 0 {
			return g.pick(s.channels[k]) + " -> " + g.pick(s.channels[k])
		}
		return g.name + " " + g.expr(s, g.kinds[0], 1) + " " + g.pick(s.values[channel])
	case 4, 5:
		return g.receive(s, depth-1, g.prefix())
	case 6, 7:
		return g.term(s, depth-1) + " | " + g.term(s, depth-1)
	case 8, 9:
		return "if " + g.expr(s, boolean, 2) + " then " + g.term(s, depth-1) + " else " + g.term(s, depth-1)
	case 10:
		y := g.binder()
		return fmt.Sprintf("case %s of (Data %s: %s; Ack %s: %s)", g.expr(s, note, 1), x, g.term(s.with(opaque, x), depth-1), y, g.term(s.with(number, y), depth-1))
	case 11:
		return fmt.Sprintf("%s %s <- %s. %s", [...]string{"par", "choose"}[g.choices.IntN(2)], x, g.expr(s, batch, 1), g.term(s.with(opaque, x), depth-1))
	case 12:
		return g.term(s, depth-1) + " (+) " + g.term(s, depth-1)
	}
	return g.restrict(s, depth)
}
