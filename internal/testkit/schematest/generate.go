// Package schematest supports tests of proofs about variables. It makes random claims
// that are instances of a law or just miss being one, and holds claims against the
// reference interpreter with random processes and lists for their variables.
package schematest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// Variables declares the process variables that the random terms use.
const Variables = "variable Q, P x, S c, R x y\n"

// A Source writes random terms. Their free names are the value m, the channels a and b,
// the channel of channels k, the lists bs and xs, and the predicate valid.
type Source struct {
	*rand.Rand
	fresh int
	// closed leaves out variables and lists.
	closed bool
}

// Seeded returns a source that always makes the same choices.
func Seeded(seed int) *Source { return &Source{Rand: rand.New(rand.NewPCG(uint64(seed), 0))} }

type scope struct {
	values, channels []string
	// served, unless empty, is a channel to which terms are likely to send.
	served string
}

var top = scope{values: []string{"m"}, channels: []string{"a", "b"}}

func (in scope) value(x string) scope {
	in.values = append(slices.Clip(in.values), x)
	return in
}

func (in scope) channel(c string) scope {
	in.channels = append(slices.Clip(in.channels), c)
	return in
}

func (s *Source) binder(prefix string) string {
	s.fresh++
	return prefix + strconv.Itoa(s.fresh)
}

// pick favours the latest name, so that binders get used.
func (s *Source) pick(names []string) string { return names[min(s.IntN(len(names)+1), len(names)-1)] }

func (s *Source) oneOf(texts ...string) string { return texts[s.IntN(len(texts))] }

// rarely returns text one time in four, and else nothing.
func (s *Source) rarely(text string) string { return s.oneOf(text, "", "", "") }

// term returns a random process in parentheses.
func (s *Source) term(in scope, depth int) string {
	if depth > 0 && s.IntN(2) == 0 {
		before, inner := s.guard(in)
		return "(" + before + s.term(inner, depth-1) + ")"
	}
	x, c := s.pick(in.values), s.pick(in.channels)
	switch choice := s.IntN(10); {
	case in.served != "" && choice < 5:
		return "(" + in.served + " ! " + x + ")"
	case choice < 4 && !s.closed:
		return "(" + s.oneOf("Q", "P "+x, "P "+x, "S "+c, "R "+x+" "+s.pick(in.values)) + ")"
	case choice == 8:
		return "(" + s.oneOf("lose "+c, "k ! "+c, c+" ? _. 0") + ")"
	case choice == 9 && depth > 0:
		return "(" + s.term(in, depth-1) + " | " + s.term(in, depth-1) + ")"
	default:
		return "(" + c + " ! " + x + ")"
	}
}

// guard returns what may stand before a process, and the scope after it.
func (s *Source) guard(in scope) (string, scope) {
	x, c := s.binder("x"), s.binder("c")
	switch choice := s.IntN(12); {
	case choice < 4:
		return s.pick(in.channels) + s.oneOf(" ? ", " ? ", " ?* ") + x + ". ", in.value(x)
	case choice < 6:
		return "k" + s.oneOf(" ? ", " ? ", " ?* ") + c + ". ", in.channel(c)
	case choice < 8:
		return "new " + c + ". ", in.channel(c)
	case choice < 10 && !s.closed:
		return "par " + c + " <- bs. ", in.channel(c)
	case choice == 10 && !s.closed:
		return "par " + x + " <- xs. ", in.value(x)
	default:
		return "if " + s.test(in) + " then ", in
	}
}

func (s *Source) test(in scope) string {
	return s.oneOf(s.pick(in.values)+" = "+s.oneOf(in.values...), s.pick(in.channels)+" = "+s.oneOf(in.channels...), "valid "+s.pick(in.values))
}

// Pair returns two terms that one context makes of the sides of a law, which may lack a side condition.
func (s *Source) Pair() (left, right string) { return s.pair(top, s.IntN(3)) }

func (s *Source) pair(in scope, depth int) (left, right string) {
	if depth == 0 {
		laws := []func(scope) (string, string){s.replication, s.inlining, s.deadReceiver, s.choice, s.lock, s.lists, s.sidetrack, s.hiding, s.hiding, s.identification, s.identification}
		if left, right = laws[s.IntN(len(laws))](in); s.IntN(2) == 0 {
			left, right = right, left
		}
		return "(" + left + ")", "(" + right + ")"
	}
	before, inner := "", in
	if s.IntN(4) > 0 {
		before, inner = s.guard(in)
	}
	left, right = s.pair(inner, depth-1)
	switch s.IntN(5) {
	case 0:
		l, r := s.pair(inner, 0)
		left, right = left+" | "+l, r+" | "+right
	case 1, 2:
		common := s.term(inner, 1)
		left, right = left+" | "+common, common+" | "+right
	}
	return "(" + before + "(" + left + "))", "(" + before + "(" + right + "))"
}

// client returns a process that sends to r, and may do more with it.
func (s *Source) client(in scope, r string, depth int) string {
	if in.served = r; s.IntN(4) == 0 {
		in = in.channel(r)
	}
	return s.term(in, depth)
}

func (s *Source) replication(in scope) (left, right string) {
	r, x := s.binder("r"), s.binder("x")
	body := s.term(in.value(x), 1)
	if s.IntN(4) == 0 {
		body = "(a ? _. " + s.client(in.value(x), r, 0) + " | " + body + ")"
	}
	server := r + s.oneOf(" ?* ", " ?* ", " ?* ", " ? ") + x + ". " + body
	p, q := s.client(in, r, 1), s.client(in, r, 1)
	return fmt.Sprintf("new %s. (%s | %s | %s)", r, p, q, server), fmt.Sprintf("new %s. (%s | %s) | new %[1]s. (%[4]s | %[3]s)", r, p, server, q)
}

func (s *Source) inlining(in scope) (left, right string) {
	r, x := s.binder("r"), s.binder("y")
	client, body := s.client(in, r, 2), s.term(in.value(x+"'"), 1)
	right = client
	for before, after, found := strings.Cut(right, "("+r+" ! "); found; before, after, found = strings.Cut(right, "("+r+" ! ") {
		value, rest, _ := strings.Cut(after, ")")
		right = before + strings.ReplaceAll(body, x+"'", value) + rest
	}
	return fmt.Sprintf("new %s. (%s | %[1]s ?* %[3]s'. %s%s)", r, client, x, body, s.rarely(" | lose "+r)), "new " + r + ". " + right
}

func (s *Source) deadReceiver(in scope) (left, right string) {
	d, e := s.binder("d"), s.binder("e")
	rest := s.term(in, 1)
	if s.IntN(3) == 0 {
		rest = s.term(in.channel(d), 1)
	}
	return fmt.Sprintf("new %s %s. (%s | %[1]s ? _. %[2]s ! m | %[2]s ?* _. (%[1]s ! m | %[4]s))", d, e, rest, s.term(in, 0)), "new " + d + ". " + rest
}

func (s *Source) choice(in scope) (left, right string) {
	c := s.binder("c")
	right = s.term(in, 1)
	delayed := fmt.Sprintf("new %s'. (%[1]s' ! m | %[1]s' ? _. %s)", c, right)
	other := s.oneOf(right, delayed, delayed, c+" ! m", s.term(in, 0))
	return fmt.Sprintf("new %s. (%[1]s ! m | %[1]s ? _. %s | %[1]s ? _. %[3]s%s)", c, right, other, s.rarely(" | "+c+" ! m")), right
}

func (s *Source) lock(in scope) (left, right string) {
	l, x := s.binder("l"), s.binder("x")
	receiver, body := s.pick(in.channels)+" ?* "+x+". ", s.term(in.value(x), 0)
	release := s.oneOf(l+" ! m", l+" ! m", l+" ! m", "0")
	return fmt.Sprintf("new %s. (%[1]s ! m | %s%[1]s ? _. (%[3]s | %s))", l, receiver, body, release), receiver + body
}

func (s *Source) lists(in scope) (left, right string) {
	c := s.binder("c")
	each, p, q := "par "+c+" <- bs. ", s.term(in.channel(c), 1), s.term(in.channel(c), 1)
	switch s.IntN(4) {
	case 0:
		server := "(" + s.pick(in.channel(c).channels) + s.oneOf(" ?* _. ", " ?* _. ", " ? _. ") + p + ")"
		return each + server + " | " + each + server, each + server
	case 1:
		outside := s.oneOf("0", "lose a", s.term(in, 0))
		return each + "(" + p + " | " + outside + ")" + s.rarely(" | lose a"), each + p + " | " + outside
	default:
		return each + "(" + p + " | " + q + ")", each + p + " | " + each + q
	}
}

func (s *Source) sidetrack(in scope) (left, right string) {
	x, c := s.binder("x"), s.binder("c")
	receiver, body := s.pick(in.channels)+" ?* "+x+". ", s.term(in.value(x), 0)
	helper := s.oneOf("lose "+c, "lose "+c, "lose "+c, c+" ? _. 0", c+" ?* _. b ! m", "lose a", c+" ?* y. if y = m then b ! m")
	right = fmt.Sprintf("par %s <- bs. %s | %s(%s | par %[1]s <- bs. %[1]s ! %[5]s)", c, helper, receiver, body, x)
	return right + " | " + receiver + body, right
}

// hiding puts a law behind a private channel that a variable holds, or behind another on one side.
func (s *Source) hiding(in scope) (left, right string) {
	c, d := s.binder("c"), s.binder("d")
	left, right = []func(scope) (string, string){s.choice, s.inlining, s.deadReceiver}[s.IntN(3)](in)
	common := fmt.Sprintf("new %s %s. (S %[1]s | %[1]s ! m | %[2]s ? _. a ! m | %[3]s | ", c, d, s.term(in.channel(d), 0))
	return common + c + " ? _. (" + left + "))", common + s.oneOf(c, c, c, d) + " ? _. (" + right + "))"
}

// identification is true only where a test has one outcome for all that its names may be.
func (s *Source) identification(in scope) (left, right string) {
	p, q := s.term(in, 0), s.term(in, 0)
	if s.IntN(3) == 0 {
		c, d := s.pick(in.channels), s.oneOf(in.channels...)
		return fmt.Sprintf("%s ! m | %s ? _. %s", c, d, p), fmt.Sprintf("%s ! m | if %[1]s = %s then 0 else %[2]s ? _. %s", c, d, p)
	}
	return "if " + s.test(in) + " then " + p + " else " + s.oneOf(p, q, q), s.oneOf(p, q)
}
