package typed

import (
	"io"
	"slices"
	"strings"

	"thornx/internal/base/pretty"
)

const width = 100

// A text is an expression of mCRL2.
type text struct {
	*pretty.Doc
	binds precedence
}

// A precedence says how tightly an expression binds, from the weakest on.
type precedence uint8

const (
	disjunction precedence = iota
	conjunction
	comparison
	prepending
	concatenation
	sum
	remainder
	product
	atom
)

func word(id string) text { return text{pretty.Text(id), atom} }

// within puts t in parentheses unless it binds at least so tightly.
func (t text) within(binds precedence) *pretty.Doc {
	if t.binds >= binds {
		return t.Doc
	}
	return pretty.Nest(1, pretty.Text("("), t.Doc, pretty.Text(")"))
}

func bracketed(opening string, items []text, closing string) text {
	docs := make([]*pretty.Doc, len(items))
	for i, item := range items {
		if docs[i] = item.Doc; i < len(items)-1 {
			docs[i] = pretty.Cat(item.Doc, pretty.Text(","))
		}
	}
	return text{pretty.Group(pretty.Text(opening), pretty.Nest(min(len(opening), 2), pretty.Fill(docs)), pretty.Text(closing)), atom}
}

func apply(head string, args ...text) text {
	if len(args) == 0 {
		return word(head)
	}
	return bracketed(head+"(", args, ")")
}

func list(items ...text) text { return bracketed("[", items, "]") }

func conditional(test, then, otherwise text) text {
	comma := pretty.Text(",")
	return text{pretty.Group(pretty.Text("if("), pretty.Nest(3, test.Doc, comma, pretty.Space, then.Doc, comma, pretty.Space, otherwise.Doc), pretty.Text(")")), atom}
}

// infix joins operands that each bind more tightly than the operator, so that its grouping does not matter.
func infix(operator string, binds precedence, operands ...text) text {
	if len(operands) == 1 {
		return operands[0]
	}
	docs := make([]*pretty.Doc, len(operands))
	for i, operand := range operands {
		docs[i] = operand.within(binds + 1)
	}
	return text{pretty.Group(pretty.Join(docs, pretty.Space, pretty.Text(operator+" "))), binds}
}

func prefixed(operator string, operand text) text {
	return text{pretty.Cat(pretty.Text(operator), operand.within(atom)), remainder}
}

func all(conditions ...text) text {
	if len(conditions) == 0 {
		return word("true")
	}
	return infix("&&", conjunction, conditions...)
}

func member(item text, items ...text) text { return infix("in", comparison, item, list(items...)) }

// A block is some maps with their equations, under a comment.
type block struct {
	comment string
	maps    []string
	// variables gives the sort of each, and order lists them.
	variables map[string]*sort
	order     []string
	equations []*pretty.Doc
}

func (b *block) declare(id string, params []*sort, result *sort) {
	if len(params) == 0 {
		b.maps = append(b.maps, id+": "+result.name+";")
		return
	}
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.name
	}
	b.maps = append(b.maps, id+": "+strings.Join(names, " # ")+" -> "+result.name+";")
}

func (b *block) equate(left, right text, conditions ...text) {
	if len(conditions) > 0 {
		left.Doc = pretty.Cat(all(conditions...).within(atom), pretty.Text(" -> "), left.Doc)
	}
	b.equations = append(b.equations, pretty.Group(left.Doc, pretty.Text(" ="), pretty.Nest(2, pretty.Space, right.Doc), pretty.Text(";")))
}

// variablesOf returns what gives out the distinct variables of one equation of b.
func (g *generator) variablesOf(b *block) func(hint string, s *sort) text {
	used := map[string]bool{}
	return func(hint string, s *sort) text {
		id := g.variable(hint, func(id string) bool { return used[id] || b.variables[id] != nil && b.variables[id] != s })
		if used[id] = true; b.variables[id] == nil {
			b.variables[id], b.order = s, append(b.order, id)
		}
		return word(id)
	}
}

func (g *generator) newBlock(section *[]*block, comment string) *block {
	b := &block{comment: comment, variables: map[string]*sort{}}
	*section = append(*section, b)
	return b
}

func (b *block) write(w io.Writer) {
	blankLine(w)
	comment(w, "", b.comment)
	var maps, variables []*pretty.Doc
	for _, m := range b.maps {
		maps = append(maps, pretty.Words(strings.Fields(m), pretty.Gap(2, 0)))
	}
	for rest := slices.Clone(b.order); len(rest) > 0; {
		s, ids := b.variables[rest[0]], []string(nil)
		rest = slices.DeleteFunc(rest, func(id string) bool {
			if b.variables[id] == s {
				ids = append(ids, id)
			}
			return b.variables[id] == s
		})
		variables = append(variables, pretty.Words(strings.Fields(strings.Join(ids, ", ")+": "+s.name+";"), pretty.WordGap))
	}
	if section(w, "map ", maps...); len(variables) > 0 {
		section(w, "var ", pretty.Fill(variables))
	}
	section(w, "eqn ", b.equations...)
}

// section writes a keyword and then its entries, each on lines of its own.
func section(w io.Writer, keyword string, entries ...*pretty.Doc) {
	if len(entries) > 0 {
		p := pretty.Printer{Out: w, Width: width}
		p.Line(0, pretty.Text(keyword+" "), pretty.Nest(len(keyword)+1, pretty.Join(entries, pretty.Newline)))
	}
}

func blankLine(w io.Writer) { _, _ = io.WriteString(w, "\n") }

func comment(w io.Writer, indent, remark string) {
	if remark != "" {
		pretty.Wrap(w, width, indent+"% ", indent+"% ", strings.Fields(remark))
	}
}

// line returns t on one line.
func (t text) line() string {
	var b strings.Builder
	p := pretty.Printer{Out: &b, Width: 1 << 30}
	p.Line(0, t.Doc)
	return strings.TrimSuffix(b.String(), "\n")
}
