package flat

import (
	"strings"

	"thornx/internal/lang/syntax"
	"thornx/model"
)

const (
	// maxSize bounds the terms, names and rounds of loops of a model with indices.
	maxSize = 25_000_000
	// maxDepth bounds its nesting, through calls. The parser allows less.
	maxDepth = 250_000
	// An instance of a definition counts as much as so many names do, and so do
	// that many bytes of a name.
	instanceCost = 20
	bytesPerName = 128
)

// A budget is what has been used of the limits.
type budget struct {
	size, depth int
	tooDeep     bool
	subject     model.Name // the process or claim at hand
	culprit     model.Name // the subject with which a limit was passed
}

func (b *budget) exhausted() bool { return b.size > maxSize || b.tooDeep }

func (b *budget) spend(size int) {
	if !b.exhausted() {
		b.size, b.culprit = b.size+min(size, maxSize+1), b.subject
	}
}

// enter accounts for a term, and reports whether the limits allow it.
func (b *budget) enter() bool {
	b.spend(1)
	if b.tooDeep = b.tooDeep || b.depth == maxDepth; b.exhausted() {
		return false
	}
	b.depth++
	return true
}

func (b *budget) leave() { b.depth-- }

func (w *writer) checkBudget() {
	message := " the model is too large: written out, it has more than the limit of 25,000,000 terms, names and rounds of loops"
	if w.tooDeep {
		message = " calls are nested more than 250,000 deep, which is the limit; does a process with indices call itself without end? A number that grows as the process runs is a parameter, not an index"
	}
	if w.exhausted() {
		w.errors = append(w.errors, &model.Error{Pos: w.culprit.Pos, Message: "with " + w.culprit.Text + message, TooLarge: true})
	}
}

// A counter spends the budget without building anything. It leaves out the
// members that calls pass, so writing watches the budget too.
type counter struct {
	*scope
	seen map[string]bool // instances
}

// measure reports an error if the model is sure to pass a limit.
func (w *writer) measure(definitions []*definition, claims []*syntax.Claim) {
	c := counter{&scope{writer: w, silent: true}, map[string]bool{}}
	for _, d := range definitions {
		if w.subject = d.Name; len(d.Indices) == 0 {
			c.instance(d, nil)
		}
	}
	for _, claim := range claims {
		w.subject = claim.Name
		c.count(claim.Terms...)
	}
	w.checkBudget()
	w.budget = budget{}
}

func (c counter) instance(d *definition, values []string) {
	key := d.Name.Text + "," + strings.Join(values, ",")
	if c.seen[key] {
		return
	}
	c.seen[key], c.scope = true, &scope{writer: c.writer, silent: true}
	for i, value := range values {
		c.bind(d.Indices[i], index).value = value
	}
	for _, param := range d.Params {
		c.bind(param, parameter)
	}
	c.spend(instanceCost + len(key)/bytesPerName)
	c.count(d.Body)
}

func (c counter) count(terms ...syntax.Term) {
	for _, t := range terms {
		if t != nil && c.enter() {
			c.inside(t)
			c.leave()
		}
	}
}

func (c counter) inside(t syntax.Term) {
	switch t := t.(type) {
	case *syntax.Stop:
	case *syntax.Bridge:
		c.spend(2)
	case *syntax.Send:
		c.spend(2)
		c.length(t.Value)
	case *syntax.Unreliable:
		c.spend(1)
	case *syntax.Receive:
		c.spend(1)
		c.under(t.Binder, t.Body)
	case *syntax.Parallel, *syntax.Choice:
		c.count(syntax.Subterms(t)...)
	case *syntax.Restriction:
		c.arguments(t.Binders)
		c.count(t.Body)
	case *syntax.GeneralParallel:
		c.length(t.List)
		c.under(t.Binder, t.Body)
	case *syntax.Choose:
		c.length(t.List)
		c.under(t.Binder, t.Body)
	case *syntax.Loop:
		if c.isUnrolled(t.Generator) {
			c.loop([]syntax.Generator{t.Generator}, func() { c.count(t.Body) })
		} else {
			c.under(syntax.Expr{Name: syntax.Name{Name: t.Binders[0]}}, t.Body)
		}
	case *syntax.Condition:
		switch holds, decided := c.decide(t.Test); {
		case !decided:
			c.count(t.Then, t.Else)
		case holds:
			c.count(t.Then)
		default:
			c.count(t.Else)
		}
	case *syntax.Case:
		if body, decided := c.arm(t); decided {
			c.count(body)
			return
		}
		for _, arm := range t.Arms {
			c.under(arm.Pattern, arm.Body)
		}
	case *syntax.Distributor:
		c.spend(1)
		c.length(t.Targets)
	case *syntax.Call:
		c.arguments(t.Args)
		if d := c.definitions[t.Name.Text]; d != nil && len(d.Indices) == len(t.Name.Indices) {
			if values, ok := c.values(t.Name); ok {
				c.instance(d, values)
			}
		}
	}
}

func (c counter) under(pattern syntax.Expr, body syntax.Term) {
	bound := c.bindAll(nil, pattern)
	c.count(body)
	c.unbindAll(bound)
}

func (c counter) arguments(args []syntax.Expr) {
	c.spend(len(args))
	for _, arg := range args {
		c.length(arg)
	}
}

func (c counter) length(e syntax.Expr) {
	for l := &e; l != nil && l.Is(syntax.List); l = l.Tail {
		c.spend(1)
		if last := len(l.For) - 1; last >= 0 && len(l.For[last].Guards) == 0 {
			// Each item is a round and a name.
			c.loop(l.For[:last], func() { c.spend(1 + 2*min(c.domain(l.For[last]).size, maxSize)) })
		} else {
			c.loop(l.For, func() { c.spend(len(l.Args)) })
		}
	}
}
