package model

import "reflect"

// A shapeCheck walks the terms of one process or claim. It trusts nothing: a
// program can build terms that are nil, cyclic, or shared so often that a full
// walk would not end.
type shapeCheck struct {
	*validator
	outline *outline
	stopped bool
}

func (v *validator) outline(kind string, name Name, params []Name, terms ...Term) *outline {
	o := &outline{kind: kind, name: name, params: params, terms: terms}
	c := shapeCheck{validator: v, outline: o, stopped: v.written > MaxTotalSize}
	for _, t := range terms {
		c.term(t, 1, 1)
	}
	o.broken = o.broken || c.stopped
	return o
}

// malformed reports a term that later checks cannot walk.
func (c *shapeCheck) malformed(what string) entry {
	c.outline.broken = true
	return c.add(c.outline.name.Pos, "%s %s %s", c.outline.kind, c.outline.name.Text, what)
}

// term checks t, which is depth terms deep, or nesting deep if a run of
// restrictions counts as one.
func (c *shapeCheck) term(t Term, depth, nesting int) {
	if !c.admit(t, depth, nesting) {
		return
	}
	switch t := t.(type) {
	case *Stop:
	case *Send:
		c.uses(t.Channel, t.Value)
	case *Receive:
		c.use(t.Channel)
		c.binder(t.Binder)
		c.term(t.Body, depth+1, nesting+1)
	case *Parallel:
		if len(t.Parts) < 2 {
			c.malformed("has a parallel composition of fewer than two parts; build it with Par")
		}
		for _, part := range t.Parts {
			c.term(part, depth+1, nesting+1)
		}
	case *Restriction:
		if len(t.Binders) == 0 {
			c.malformed("has a restriction with no binder")
		}
		for _, binder := range t.Binders {
			c.binder(binder)
		}
		if _, run := t.Body.(*Restriction); !run {
			nesting++
		}
		c.term(t.Body, depth+1, nesting)
	case *GeneralParallel:
		c.binder(t.Binder)
		c.list(t.List)
		c.term(t.Body, depth+1, nesting+1)
	case *Condition:
		c.test(t)
		c.term(t.Then, depth+1, nesting+1)
		if t.Else != nil {
			c.term(t.Else, depth+1, nesting+1)
		}
	case *Distributor:
		c.use(t.Source)
		c.list(t.Targets)
	case *Bridge:
		c.uses(t.Source, t.Target)
	case *Loser:
		c.use(t.Channel)
	case *Duplicator:
		c.use(t.Channel)
	case *Duploser:
		c.use(t.Channel)
	case *Call:
		c.call(t, depth)
	default:
		c.malformed("has a term of the foreign type " + reflect.TypeOf(t).String())
	}
}

// admit reports whether the walk may look into t.
func (c *shapeCheck) admit(t Term, depth, nesting int) bool {
	c.written++
	c.outline.depth = max(c.outline.depth, depth)
	switch value := reflect.ValueOf(t); {
	case c.stopped:
	case nesting > maxNesting:
		c.stopped = true
		c.malformed("is nested more than " + thousands(maxNesting) + " deep, which is the limit").tooLarge()
	case depth > maxDepth:
		c.stopped = true
		c.malformed("is nested more than " + thousands(maxDepth) + " deep, which is the limit").tooLarge()
	case c.written > MaxTotalSize:
		c.stopped = true
		c.malformed("takes the model past the limit of " + thousands(MaxTotalSize) + " terms and names").tooLarge()
	case t == nil || value.Kind() == reflect.Pointer && value.IsNil():
		c.malformed("has a nil term")
	default:
		return true
	}
	return false
}

func (c *shapeCheck) test(t *Condition) {
	if t.Predicate == nil {
		c.uses(t.Left, t.Right)
		return
	}
	c.uses(*t.Predicate, t.Left)
	if t.Negated {
		c.malformed("negates the predicate " + t.Predicate.Text + "; swap the branches instead")
	}
	if i, ok := c.index.processes[t.Predicate.Text]; ok && c.model.Processes[i] != nil {
		c.notPredicate(t.Predicate, "a process", c.model.Processes[i].Name.Pos)
	} else if i, ok := c.index.variables[t.Predicate.Text]; ok {
		c.notPredicate(t.Predicate, "a process variable", c.model.Variables[i].Name.Pos)
	}
}

func (c *shapeCheck) uses(names ...Name) {
	for _, name := range names {
		c.use(name)
	}
}

func (c *shapeCheck) list(l List) {
	c.uses(l.Items...)
	if l.Rest != nil {
		c.use(*l.Rest)
	}
}

func (c *shapeCheck) call(call *Call, depth int) {
	c.written++
	for _, arg := range call.Args {
		switch arg := arg.(type) {
		case Name:
			c.use(arg)
		case List:
			c.list(arg)
		default:
			c.malformed("passes " + call.Name.Text + " an argument that is neither a Name nor a List")
		}
	}
	if target := c.resolve(call); target >= 0 {
		c.outline.calls = append(c.outline.calls, edge{callee: &call.Name, target: target, depth: depth})
	}
}
