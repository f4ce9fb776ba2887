package model

import (
	"encoding/binary"
	"strconv"
)

// The limits of a valid model. A size counts terms and names, once calls and
// general parallel compositions are expanded.
const (
	// maxNesting bounds how deep a term is as written. A run of restrictions
	// counts as one level.
	maxNesting = 10_000
	// maxDepth bounds how deep a term is with its calls expanded.
	maxDepth = 500_000
	// maxSize bounds the size of a process, or of one term of a claim.
	maxSize = 10_000_000
	// MaxTotalSize bounds the sizes of all claims and uncalled processes together.
	MaxTotalSize = 50_000_000
)

// variableLength is the length at which a list variable is measured.
const variableLength = 2

// Size returns the sum of the terms' sizes, as the limits count them, without
// expanding anything. The model must be valid.
func (m *Model) Size(terms ...Term) int64 {
	s := newSizer(m, m.recursion(terms))
	var total int64
	for _, t := range terms {
		total += s.term(t, nil)
	}
	return total
}

// A sizer measures terms. The size of a call depends only on the lengths of the
// lists that it passes, so each definition is walked once for each choice of them.
type sizer struct {
	model  *Model
	index  *index // set where calls may be unknown, to spare the search for them
	known  map[instance]int64
	work   int64
	groups map[*Process]*sizedGroup
}

type instance struct{ process, lengths string }

// lengths holds the length of each list parameter in scope.
type lengths map[string]int64

// A sizedGroup is recursive definitions. A call from outside counts each of them once.
type sizedGroup struct {
	members []*Process
	begun   bool
	size    int64 // 0 until all are measured
}

func newSizer(m *Model, recursive [][]*Process) *sizer {
	s := &sizer{model: m, known: map[instance]int64{}, groups: map[*Process]*sizedGroup{}}
	for _, members := range recursive {
		g := &sizedGroup{members: members}
		for _, p := range members {
			s.groups[p] = g
		}
	}
	return s
}

func (s *sizer) group(g *sizedGroup) int64 {
	if !g.begun {
		g.begun = true
		var size int64
		for _, p := range g.members {
			size += s.term(p.Body, nil)
		}
		g.size = size
	}
	return g.size
}

// expr returns the size of e, which may be nil.
func (s *sizer) expr(e Expr) (size int64) {
	if e == nil {
		return 0
	}
	s.work++
	for _, sub := range Subexpressions(e) {
		size += s.expr(sub)
	}
	return 1 + size
}

// term returns the size of t, or maxSize+1 if it is greater than maxSize.
func (s *sizer) term(t Term, env lengths) int64 {
	if s.work++; s.work > MaxTotalSize {
		return maxSize + 1
	}
	var size int64
	switch t := t.(type) {
	case *Stop:
		size = 1
	case *Loser, *Duplicator, *Duploser:
		size = 2
	case *Send:
		size = 3 + s.expr(t.Data)
	case *Bridge:
		size = 3
	case *Choice:
		size = 1 + s.term(t.Left, env) + s.term(t.Right, env)
	case *Choose:
		size = 1 + s.expr(t.List) + env.over(List{}, t.List) + s.term(t.Body, env)
	case *Case:
		size = 1 + s.expr(t.Subject)
		for _, arm := range t.Arms {
			size += s.expr(arm.Pattern) + s.term(arm.Body, env)
		}
	case *Distributor:
		size = 2 + s.expr(t.Data) + env.over(t.Targets, t.Data)
	case *Receive:
		size = 3 + s.expr(t.Pattern) + s.term(t.Body, env)
	case *Restriction:
		size = 1 + int64(len(t.Binders)) + s.term(t.Body, env)
	case *GeneralParallel:
		size = 1 + s.expr(t.Data) + max(1, env.over(t.List, t.Data))*(1+s.term(t.Body, env))
	case *Condition:
		size = 3 + s.expr(t.Data) + s.term(t.Then, env) + s.term(t.Else, env)
	case *Parallel:
		size = 1
		for _, part := range t.Parts {
			if size += s.term(part, env); size > maxSize {
				break
			}
		}
	case *Call:
		size = s.call(t, env)
	}
	return min(size, maxSize+1)
}

func (env lengths) name(name Name) int64 {
	if n, ok := env[name.Text]; ok {
		return n
	}
	return variableLength
}

func (env lengths) list(l List) int64 {
	n := int64(len(l.Items))
	if l.Rest != nil {
		n += env.name(*l.Rest)
	}
	return min(n, maxSize+1)
}

// over returns the length of a list or of the data that replaces it, as far as it is written out.
func (env lengths) over(l List, data Expr) int64 {
	if list, ok := data.(*ListExpr); ok {
		return min(int64(len(list.Items)), maxSize+1)
	}
	if r, ok := data.(*Range); ok {
		from, low := r.From.(*Number)
		if to, high := r.To.(*Number); low && high {
			return min(max(0, to.Value-from.Value+1), maxSize+1)
		}
	}
	if data != nil {
		return variableLength
	}
	return env.list(l)
}

func (s *sizer) call(call *Call, env lengths) int64 {
	s.work += int64(len(call.Args))
	size := 1 + int64(len(call.Args))
	p, _ := s.model.target(call, s.index)
	if p == nil {
		return size
	}
	var (
		inner lengths
		key   []byte
	)
	for i, arg := range call.Args {
		var n int64
		switch arg := arg.(type) {
		case Name:
			n = env.name(arg)
		case List:
			n = env.list(arg)
			size += n
		case Expr:
			n = env.over(List{}, arg)
			size += s.expr(arg)
		}
		if n != variableLength {
			if inner == nil {
				inner = lengths{}
			}
			inner[p.Params[i].Text] = n
			key = binary.AppendVarint(binary.AppendVarint(key, int64(i)), n)
		}
	}
	if size > maxSize {
		return size
	}
	if g := s.groups[p]; g != nil {
		return size + s.group(g)
	}
	at := instance{p.Name.Text, string(key)}
	body, ok := s.known[at]
	if !ok {
		// Remembering is worth much more than a step, and must be bounded too.
		s.work += 10
		body = s.term(p.Body, inner)
		s.known[at] = body
	}
	return size + body
}

// measure marks the outlines that are too large, or that call a broken one, and
// returns them all. Callees come before their callers.
func (v *validator) measure(outlines []*outline) []*outline {
	s := newSizer(v.model, v.recursive)
	s.index = v.index
	sizes := make([]int64, len(outlines))
	for i := 0; i < len(outlines); {
		members := outlines[i : i+1]
		if g := outlines[i].group; g > 0 {
			members = outlines[i : i+len(v.recursive[g-1])]
		}
		if sizes[i] = v.measureGroup(s, members); s.work > MaxTotalSize {
			return nil
		}
		i += len(members)
	}
	var total int64
	for i, o := range outlines {
		if o.called || o.broken {
			continue
		}
		if total += sizes[i]; total > MaxTotalSize {
			v.tooLargeInAll(o)
			return nil
		}
	}
	return outlines
}

// measureGroup measures a recursive group as one, or else a lone outline.
func (v *validator) measureGroup(s *sizer, members []*outline) (size int64) {
	first := members[0]
	outside := func(yield func(edge, *outline) bool) {
		for _, o := range members {
			for _, call := range o.calls {
				if callee := v.processes[call.target]; (o.group == 0 || callee.group != o.group) && !yield(call, callee) {
					return
				}
			}
		}
	}
	for _, o := range members {
		first.broken, first.depth = first.broken || o.broken, max(first.depth, o.depth)
	}
	for call, callee := range outside {
		first.broken, first.depth = first.broken || callee.broken, max(first.depth, call.depth+callee.depth)
	}
	if !first.broken {
		size = v.measureOne(s, first)
	}
	for _, o := range members {
		o.broken, o.depth = first.broken, first.depth
	}
	for _, callee := range outside {
		callee.called = callee.called || !first.broken
	}
	return size
}

func (v *validator) measureOne(s *sizer, o *outline) (total int64) {
	if o.depth > maxDepth {
		o.broken = true
		v.add(o.name.Pos, "%s %s is nested more than %s deep once its calls are expanded, which is the limit",
			o.kind, o.name.Text, thousands(maxDepth)).tooLarge()
		return 0
	}
	for _, t := range o.terms {
		var size int64
		if o.group > 0 {
			size = s.group(s.groups[o.process])
		} else {
			size = s.term(t, nil)
		}
		switch {
		case s.work > MaxTotalSize:
			v.tooLargeInAll(o)
			return 0
		case size > maxSize:
			o.broken = true
			v.add(o.name.Pos, "%s %s is too large: it expands to more than the limit of %s terms and names",
				o.kind, o.name.Text, thousands(maxSize)).tooLarge()
			return 0
		}
		total += size
	}
	return total
}

func (v *validator) tooLargeInAll(o *outline) {
	v.add(o.name.Pos, "with %s %s the model is too large: in all it expands to more than the limit of %s terms and names; split the file",
		o.kind, o.name.Text, thousands(MaxTotalSize)).tooLarge()
}

// thousands writes 1234567 as 1,234,567.
func thousands(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
