package term

import (
	"maps"
	"math"
	"slices"
)

// Expand writes out calls, and each ∏ over the items of its list, which ends in
// 𝟎 as [List.ForEach] has it. Upstream, the result is equal to t, not just
// bisimilar. Each of its binders is a copy of its own.
//
// Expand fails, in time O(limit), if the result has more than limit subterms,
// binders, arguments and items.
func Expand(t *Term, limit int) (expanded *Term, ok bool) {
	return (&rewriter{budget: limit, expands: true}).expand(t)
}

// ExpandInCalls is like [Expand], but keeps each call, with the expansion as its
// one part, to show where a process came from.
func ExpandInCalls(t *Term, limit int) (expanded *Term, ok bool) {
	return (&rewriter{budget: limit, expands: true, keepsCalls: true}).expand(t)
}

func (r *rewriter) expand(t *Term) (*Term, bool) {
	r.names = map[*Name]Argument{}
	if t = r.term(t); r.budget < 0 {
		return nil, false
	}
	return t, true
}

// A Substitution says what free names and process variables stand for.
type Substitution struct {
	// Names maps a name to a name, and a list variable to a name or a list.
	Names     map[*Name]Argument
	Processes map[*Name]Abstraction
}

// An Abstraction is a process with parameters.
type Abstraction struct {
	Params []*Name
	Body   *Term
}

// Apply replaces all at once. It copies each binder, so that none captures. It
// leaves the bodies of definitions alone, and writes out no ∏.
func (s Substitution) Apply(t *Term) *Term { return s.rewriter().term(t) }

func (s Substitution) rewriter() *rewriter {
	r := &rewriter{budget: math.MaxInt, names: make(map[*Name]Argument, len(s.Names)), processes: s.Processes}
	maps.Copy(r.names, s.Names)
	return r
}

// Replace puts one name for another in t.
func Replace(t *Term, from, to *Name) *Term {
	return Substitution{Names: map[*Name]Argument{from: {Name: to}}}.Apply(t)
}

// A rewriter copies a term under a substitution.
type rewriter struct {
	budget              int
	expands, keepsCalls bool
	names               map[*Name]Argument
	processes           map[*Name]Abstraction
}

func (r *rewriter) term(t *Term) *Term {
	if r.budget--; r.budget < 0 {
		return Par()
	}
	if t.Op == General && r.expands {
		return r.unroll(t)
	}
	args := r.arguments(t.Args)
	if t.Op == Call && r.expands {
		body := r.with(t.Definition.Params, slices.Clone(args), t.Definition.Body)
		if !r.keepsCalls {
			return body
		}
		return &Term{Op: Call, Definition: t.Definition, Args: args, Parts: []*Term{body}}
	}
	if p, ok := r.processes[t.A]; ok && t.Op == Variable {
		return Substitution{}.rewriter().with(p.Params, args, p.Body)
	}
	result := &Term{
		Op: t.Op, Negated: t.Negated, A: r.name(t.A), B: r.name(t.B), List: r.list(t.List),
		Definition: t.Definition, Args: args,
	}
	if len(t.Binders) > 0 {
		result.Binders, result.Parts = r.under(t)
		return result
	}
	result.Parts = slices.Grow(result.Parts, len(t.Parts))
	for _, part := range t.Parts {
		result.Parts = append(result.Parts, r.term(part))
	}
	return result
}

func (r *rewriter) unroll(t *Term) *Term {
	members, last := r.list(t.List), Par()
	parts := make([]*Term, len(members.Items), len(members.Items)+1)
	for i, item := range members.Items {
		parts[i] = r.with(t.Binders, []Argument{{Name: item}}, t.Parts[0])
	}
	if members.Rest != nil {
		last = &Term{Op: General, List: List{Rest: members.Rest}}
		last.Binders, last.Parts = r.under(t)
	}
	return Par(append(parts, last)...)
}

// under rewrites the body of t below copies of its binders.
func (r *rewriter) under(t *Term) ([]*Name, []*Term) {
	r.budget -= len(t.Binders)
	copies, args := make([]*Name, len(t.Binders)), make([]Argument, len(t.Binders))
	for i, b := range t.Binders {
		copies[i] = b.Copy()
		args[i].Name = copies[i]
	}
	return copies, []*Term{r.with(t.Binders, args, t.Parts[0])}
}

// with rewrites body with args for params. It uses args up, as the place for
// what they hide: a law may put a term inside itself, and so bind a name twice.
func (r *rewriter) with(params []*Name, args []Argument, body *Term) *Term {
	for i, p := range params {
		r.names[p], args[i] = args[i], r.argument(p)
	}
	body = r.term(body)
	for i, p := range slices.Backward(params) {
		r.names[p] = args[i]
	}
	return body
}

func (r *rewriter) argument(n *Name) Argument {
	if arg, ok := r.names[n]; ok {
		return arg
	}
	return Argument{Name: n}
}

func (r *rewriter) name(n *Name) *Name { return r.argument(n).Name }

func (r *rewriter) list(l List) List {
	rest := r.argument(l.Rest)
	result := List{Items: slices.Concat(l.Items, rest.List.Items), Rest: rest.List.Rest}
	for i, item := range l.Items {
		result.Items[i] = r.name(item)
	}
	if rest.Name != nil {
		result.Rest = rest.Name
	}
	r.budget -= len(result.Items)
	return result
}

func (r *rewriter) arguments(args []Argument) []Argument {
	r.budget -= len(args)
	result := slices.Clone(args)
	for i, arg := range args {
		if arg.Name != nil {
			result[i] = r.argument(arg.Name)
		} else {
			result[i].List = r.list(arg.List)
		}
	}
	return result
}

// Fits reports whether an expanded term is within a limit of [Expand].
func Fits(t *Term, limit int) bool { return t.spend(limit) >= 0 }

func (t *Term) spend(budget int) int {
	budget -= 1 + len(t.Binders) + len(t.List.Items) + len(t.Args)
	for _, part := range t.Parts {
		if budget < 0 {
			break
		}
		budget = part.spend(budget)
	}
	return budget
}
