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
	s := newSizer(m)
	var total int64
	for _, t := range terms {
		total += s.term(t, nil)
	}
	return total
}

// A sizer measures terms. The size of a call depends only on the lengths of the
// lists that it passes, so each definition is walked once for each choice of them.
type sizer struct {
	model *Model
	index *index // set where calls may be unknown, to spare the search for them
	known map[instance]int64
	work  int64
}

type instance struct{ process, lengths string }

// lengths holds the length of each list parameter in scope.
type lengths map[string]int64

func newSizer(m *Model) *sizer { return &sizer{model: m, known: map[instance]int64{}} }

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
	case *Send, *Bridge:
		size = 3
	case *Distributor:
		size = 2 + env.list(t.Targets)
	case *Receive:
		size = 3 + s.term(t.Body, env)
	case *Restriction:
		size = 1 + int64(len(t.Binders)) + s.term(t.Body, env)
	case *GeneralParallel:
		size = 1 + max(1, env.list(t.List))*(1+s.term(t.Body, env))
	case *Condition:
		size = 3 + s.term(t.Then, env) + s.term(t.Else, env)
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
	s := newSizer(v.model)
	s.index = v.index
	sizes := make([]int64, len(outlines))
	for i, o := range outlines {
		for _, call := range o.calls {
			callee := v.processes[call.target]
			o.broken = o.broken || callee.broken
			o.depth = max(o.depth, call.depth+callee.depth)
		}
		if !o.broken {
			sizes[i] = v.measureOne(s, o)
		}
		if s.work > MaxTotalSize {
			return nil
		}
		for _, call := range o.calls {
			v.processes[call.target].called = v.processes[call.target].called || !o.broken
		}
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

func (v *validator) measureOne(s *sizer, o *outline) (total int64) {
	if o.depth > maxDepth {
		o.broken = true
		v.add(o.name.Pos, "%s %s is nested more than %s deep once its calls are expanded, which is the limit",
			o.kind, o.name.Text, thousands(maxDepth)).tooLarge()
		return 0
	}
	for _, t := range o.terms {
		size := s.term(t, nil)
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
func thousands(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
