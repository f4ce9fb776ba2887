package model

import (
	"slices"
	"strconv"
)

// maxCoverSteps bounds the search for a value that no pattern fits, which can take
// exponential time. It holds for all patterns of a model together.
const maxCoverSteps = 20_000_000

// A cover finds values that no pattern fits (Maranget, "Warnings for pattern
// matching", JFP 2007). It needs no types: one constructor tells all the others.
type cover struct {
	model *Model
	steps int
}

// A row is a list of patterns. Rows share their tails.
type row struct {
	first Pattern
	rest  *row
}

func prepend(patterns []Pattern, rest *row) *row {
	for _, p := range slices.Backward(patterns) {
		rest = &row{p, rest}
	}
	return rest
}

// A head is the outermost form of a pattern. A list is [] or one item before a list.
type head struct {
	name  string
	arity int
}

var (
	emptyList  = head{"[]", 0}
	longerList = head{"[|]", 2}
	anything   = Pattern(N(Wildcard))
)

// split takes a pattern apart. A name has no head.
func split(p Pattern) (h head, parts []Pattern, ok bool) {
	switch p := p.(type) {
	case *Number:
		return head{name: strconv.FormatInt(p.Value, 10)}, nil, true
	case *Bool:
		return head{name: strconv.FormatBool(p.Value)}, nil, true
	case *Tuple:
		return head{"()", len(p.Items)}, p.Items, true
	case *Construct:
		return head{p.Name.Text, len(p.Args)}, p.Args, true
	case *ListExpr:
		if len(p.Items) == 0 {
			return emptyList, nil, true
		}
		if len(p.Items) == 1 && p.Tail != nil {
			return longerList, []Pattern{p.Items[0], p.Tail}, true
		}
		return longerList, []Pattern{p.Items[0], &ListExpr{Items: p.Items[1:], Tail: p.Tail}}, true
	case Name, *Range, *Apply, *Predicate, *Operation, *IfExpr, *CaseExpr:
	}
	return head{}, nil, false
}

// uncovered returns a value that none of the patterns fits, with _ for any part, or nil.
func (c *cover) uncovered(patterns ...Pattern) Pattern {
	rows := make([]*row, len(patterns))
	for i, p := range patterns {
		rows[i] = &row{first: p}
	}
	if missed, ok := c.missed(rows, 1); ok {
		return missed.first
	}
	return nil
}

func (c *cover) missed(rows []*row, width int) (*row, bool) {
	if len(rows) == 0 {
		return prepend(wildcards(width), nil), true
	}
	const depthCost = 20 // so that the stack stays small
	if c.steps += len(rows) + depthCost; width == 0 || c.steps > maxCoverSteps {
		return nil, false
	}
	var (
		sample Pattern
		open   []*row // the rest of each row that begins with a name
		byHead = map[head][]*row{}
	)
	for _, r := range rows {
		if h, parts, ok := split(r.first); ok {
			sample, byHead[h] = r.first, append(byHead[h], prepend(parts, r.rest))
		} else {
			open = append(open, r.rest)
		}
	}
	forms := c.forms(sample, byHead)
	c.steps += len(forms)
	if i := slices.IndexFunc(forms, func(form Pattern) bool { h, _, _ := split(form); return byHead[h] == nil }); i >= 0 {
		rest, ok := c.missed(open, width-1)
		return &row{forms[i], rest}, ok
	}
	for _, form := range forms {
		h, parts, _ := split(form)
		fitting := byHead[h]
		for _, rest := range open {
			fitting, c.steps = append(fitting, prepend(parts, rest)), c.steps+h.arity
		}
		if rest, ok := c.missed(fitting, width-1+h.arity); ok {
			for i := range parts {
				parts[i], rest = rest.first, rest.rest
			}
			if h == longerList {
				form = consed(parts[0], parts[1])
			}
			return &row{form, rest}, true
		}
	}
	return nil, false
}

func wildcards(n int) []Pattern { return slices.Repeat([]Pattern{anything}, n) }

func consed(first, rest Pattern) Pattern {
	const longest = 100 // to copy; more would take quadratic time
	if list, ok := rest.(*ListExpr); ok && len(list.Items) < longest {
		return &ListExpr{Items: append([]Expr{first}, list.Items...), Tail: list.Tail}
	}
	return &ListExpr{Items: []Expr{first}, Tail: rest}
}

// forms returns new patterns for all the heads of sample's type. Where these are
// without end, it returns one that is not taken.
func (c *cover) forms(sample Pattern, taken map[head][]*row) (forms []Pattern) {
	switch p := sample.(type) {
	case *Number:
		n := int64(0)
		for taken[head{name: strconv.FormatInt(n, 10)}] != nil {
			n++
		}
		return []Pattern{&Number{Value: n}}
	case *Bool:
		return []Pattern{&Bool{}, &Bool{Value: true}}
	case *Tuple:
		return []Pattern{&Tuple{Items: wildcards(len(p.Items))}}
	case *ListExpr:
		return []Pattern{&ListExpr{}, consed(anything, anything)}
	case *Construct:
		d, _ := c.model.Constructor(p.Name.Text)
		for _, k := range d.Constructors {
			forms = append(forms, &Construct{Name: k.Name, Args: wildcards(len(k.Fields))})
		}
		return forms
	case Name, *Range, *Apply, *Predicate, *Operation, *IfExpr, *CaseExpr:
	}
	return []Pattern{anything}
}

// A match is patterns that must fit every value between them.
type match struct {
	at       Pos
	patterns []Pattern
	// taker is the construct that has the one pattern, or "" for the arms of a case.
	taker string
}

func (v *validator) matches() {
	c := cover{model: v.model}
	for _, m := range v.total {
		missed := c.uncovered(m.patterns...)
		switch {
		case c.steps > maxCoverSteps:
			v.add(m.at, "with these patterns, telling whether they cover every value takes more than the limit of %s steps; split the case", thousands(maxCoverSteps)).tooLarge()
			return
		case missed == nil:
		case m.taker == "":
			advice := ""
			if hasNumber(missed) {
				advice = "; a range is a type of all numbers"
			}
			v.add(m.at, "this case does not cover %s, and in an expression it must cover every value%s", quote(missed), advice)
		default:
			v.add(m.at, "the pattern %s does not fit %s, but %s; bind a name, and take it apart with case", quote(m.patterns[0]), quote(missed), m.taker)
		}
	}
}

func hasNumber(e Expr) bool {
	_, ok := e.(*Number)
	return ok || slices.ContainsFunc(Subexpressions(e), hasNumber)
}
