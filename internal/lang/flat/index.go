package flat

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/lang/graph"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

// The value of an index is a string: the name of a node or of a graph, or a
// number in decimal. So node 3 of a ring is the number 3, and two graphs share
// the nodes whose names they share. After an error, the value is "".

// maxNumber keeps sums and products of two numbers within 64 bits.
const maxNumber = 1_000_000_000

func parseNumber(value string) (int64, bool) {
	digits := strings.TrimPrefix(value, "-")
	if digits == "" || digits[0] > '9' || digits[0] == '0' && value != "0" {
		return 0, false
	}
	n, err := strconv.ParseInt(value, 10, 64)
	return n, err == nil
}

// value works an index out.
func (s *scope) value(x syntax.Expr) string {
	if x.Node != nil {
		return s.arithmetic(x)
	}
	b := s.bound[x.Text]
	switch {
	case b != nil && b.role == index && len(x.Indices) == 0:
		return b.value
	case b != nil && b.role == parameter && len(x.Indices) == 0:
		s.failf(x.Pos, "%s is a parameter, but here it must be an index; declare it in braces, as in process node{%[1]s}", x)
	case b != nil || len(x.Indices) > 0:
		s.failf(x.Pos, "%s is a name, but here it must be an index: a node or a number that is known before anything runs; to pick a member by a number, write par j <- 0..3. if j = %[1]s then c{j} ! x", x)
	case s.isLiteral(x.Text):
		return x.Text
	default:
		s.fail(x.Pos, func() string {
			return fmt.Sprintf("%s is not an index in scope, nor a node of a graph%s", x.Text, s.suggest(x.Text, slices.Sorted(maps.Keys(s.Graphs))...))
		})
	}
	return ""
}

func (s *scope) isLiteral(word string) bool {
	if _, ok := parseNumber(word); ok || s.Graphs[word] != nil {
		return true
	}
	for _, g := range s.Graphs {
		if _, ok := g.Find(word); ok {
			return true
		}
	}
	return false
}

// suggest offers a node of the graphs that is spelt much like word.
func (s *scope) suggest(word string, graphs ...string) string {
	const affordable = 10 // errors for which a large graph is searched
	for _, name := range graphs {
		if _, number := parseNumber(word); !number && len(s.errors) < affordable {
			if meant := model.Suggest(word, s.Graphs[name].Names); meant != "" {
				return "; did you mean " + meant + "?"
			}
		}
	}
	return ""
}

// inName works out an index that becomes part of a name.
func (s *scope) inName(x syntax.Expr) string {
	value := s.value(x)
	if strings.HasPrefix(value, "-") {
		s.failf(x.Pos, "the index %s is %s, and a name cannot hold a negative number", x, value)
		return ""
	}
	return value
}

func (s *scope) number(x syntax.Expr) (int64, bool) {
	value := s.value(x)
	n, ok := parseNumber(value)
	switch {
	case value == "":
	case !ok:
		s.failf(x.Pos, "%s is not a number", value)
	case n > maxNumber || n < -maxNumber:
		s.failf(x.Pos, "%s is past the limit of 1,000,000,000 on numbers", value)
		return 0, false
	}
	return n, ok
}

func (s *scope) arithmetic(x syntax.Expr) string {
	if s.spend(1); !x.IsArithmetic() {
		s.failf(x.Pos, "%s is no index: a node or a number that is known before anything runs", x)
		return ""
	}
	a, left := s.number(x.Args[0])
	b, right := s.number(x.Args[1])
	switch {
	case !left || !right:
		return ""
	case x.Text == "+":
		a += b
	case x.Text == "-":
		a -= b
	case x.Text == "*":
		a *= b
	case b <= 0:
		s.failf(x.Pos, "%s takes the remainder by %d, which must be positive", x, b)
		return ""
	default:
		a = (a%b + b) % b
	}
	return strconv.FormatInt(a, 10)
}

// graph returns the graph that an index names, with its name, or nil after an error.
func (s *scope) graph(x syntax.Expr) (*graph.Graph, string) {
	name := x.Text
	if b := s.bound[name]; b != nil && b.role == index {
		name = b.value
	}
	g := s.Graphs[name]
	if g == nil && name != "" {
		s.fail(x.Pos, func() string {
			if meant := model.Suggest(name, slices.Sorted(maps.Keys(s.Graphs))); meant != "" {
				return fmt.Sprintf("unknown graph %s; did you mean %s?", name, meant)
			}
			return fmt.Sprintf("unknown graph %s; declare it, as in graph %[1]s = ring 4", name)
		})
	}
	return g, name
}

// A domain is what a generator ranges over.
type domain struct {
	size int
	each func(yield func(first, second string) bool)
}

func (s *scope) domain(gen syntax.Generator) domain {
	var none domain
	if gen.Domain == syntax.Range {
		low, hasLow := s.number(gen.Args[0])
		high, hasHigh := s.number(gen.Args[1])
		if !hasLow || !hasHigh || high < low {
			return none
		}
		return indexed(int(high-low+1), func(i int) string { return strconv.FormatInt(low+int64(i), 10) })
	}
	g, name := s.graph(gen.Args[0])
	switch {
	case g == nil:
		return none
	case gen.Domain == syntax.Nodes:
		return indexed(len(g.Names), func(i int) string { return g.Names[i] })
	case gen.Domain == syntax.Links:
		return domain{g.Links, func(yield func(string, string) bool) {
			for from, targets := range g.After {
				for _, to := range targets {
					if !yield(g.Names[from], g.Names[to]) {
						return
					}
				}
			}
		}}
	}
	value := s.value(gen.Args[1])
	node, ok := g.Find(value)
	if !ok {
		if value != "" {
			s.fail(gen.Args[1].Pos, func() string {
				return fmt.Sprintf("the graph %s has no node %s%s", name, value, s.suggest(value, name))
			})
		}
		return none
	}
	others := g.After[node]
	if gen.Domain == syntax.Before {
		others = g.Before[node]
	}
	return indexed(len(others), func(i int) string { return g.Names[others[i]] })
}

func indexed(size int, item func(int) string) domain {
	return domain{size, func(yield func(string, string) bool) {
		for i := range size {
			if !yield(item(i), "") {
				return
			}
		}
	}}
}

// guard reports whether the guard of a generator holds.
func (s *scope) guard(e syntax.Expr) bool {
	holds, decided := s.decide(e)
	if left, right, ok := e.Comparison(); ok && !decided {
		return (s.value(left) == s.value(right)) == (e.Operator == model.Equal)
	}
	if !decided {
		s.failf(e.Pos, "the guard %s must compare indices, which are known before anything runs; test anything else with if … then in the body", e)
	}
	return holds && decided
}

// loop runs body for each choice of the generators' indices.
func (s *scope) loop(generators []syntax.Generator, body func()) {
	if len(generators) == 0 {
		body()
		return
	}
	gen := generators[0]
	d := s.domain(gen)
	if s.spend(1 + d.size); d.size == 0 {
		return
	}
	first := s.bind(gen.Binders[0], index)
	defer s.unbind(first)
	second := &binding{}
	if len(gen.Binders) > 1 {
		second = s.bind(gen.Binders[1], index)
		defer s.unbind(second)
	}
	for first.value, second.value = range d.each {
		if s.exhausted() {
			return
		}
		if !slices.ContainsFunc(gen.Guards, func(t syntax.Expr) bool { return !s.guard(t) }) {
			s.loop(generators[1:], body)
		}
	}
}
