package model

import (
	"reflect"
	"slices"
)

// A shapeCheck walks the terms of one process or claim. It trusts nothing: a
// program can build terms that are nil, cyclic, or shared so often that a full
// walk would not end.
type shapeCheck struct {
	*validator
	outline *outline
	stopped bool
	place   int // of the term at hand
}

func (v *validator) newCheck(kind string, name Name) *shapeCheck {
	return &shapeCheck{validator: v, outline: &outline{kind: kind, name: name}, stopped: v.written > MaxTotalSize}
}

func (v *validator) outline(kind string, name Name, f Formula, terms ...Term) *outline {
	c := v.newCheck(kind, name)
	matches := len(v.total)
	for i, t := range terms {
		c.place = i
		c.term(t, 1, 1)
	}
	if f != nil {
		c.formula(f, 1)
	}
	o := c.outline
	if o.terms, o.broken = terms, o.broken || c.stopped; o.broken {
		v.total = v.total[:matches]
	}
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
	if !c.admit(t, "term", depth, nesting) {
		return
	}
	switch t := t.(type) {
	case *Stop:
	case *Send:
		if c.use(t.Channel); t.Data != nil {
			c.data(t.Data, computed, nesting)
		} else {
			c.use(t.Value)
		}
	case *Receive:
		c.use(t.Channel)
		c.taking(t.Binder, t.Pattern, "a receiver takes any packet", nesting)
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
		c.taking(t.Binder, t.Pattern, "par takes every item", nesting)
		c.list(t.List, t.Data, ranged, nesting)
		c.term(t.Body, depth+1, nesting+1)
	case *Condition:
		c.test(t, nesting)
		c.term(t.Then, depth+1, nesting+1)
		if t.Else != nil {
			c.term(t.Else, depth+1, nesting+1)
		}
	case *Case:
		c.data(t.Subject, computed, nesting)
		checkArms(c, t.Arms, nesting)
		for _, arm := range t.Arms {
			c.term(arm.Body, depth+1, nesting+1)
		}
	case *Choice:
		c.hasData = true
		c.term(t.Left, depth+1, nesting+1)
		c.term(t.Right, depth+1, nesting+1)
	case *Choose:
		if t.Pattern == nil {
			c.malformed("has a nil expression")
			return
		}
		c.taking(Name{}, t.Pattern, "choose takes any item", nesting)
		c.data(t.List, ranged, nesting)
		c.term(t.Body, depth+1, nesting+1)
	case *Distributor:
		c.use(t.Source)
		c.list(t.Targets, t.Data, computed, nesting)
	case *Bridge:
		c.uses(t.Source, t.Target)
	case *Loser:
		c.use(t.Channel)
	case *Duplicator:
		c.use(t.Channel)
	case *Duploser:
		c.use(t.Channel)
	case *Call:
		c.call(t, depth, nesting)
	default:
		c.malformed("has a term of the foreign type " + reflect.TypeOf(t).String())
	}
}

// admit reports whether the walk may look into t, which is a term, an expression, a formula or a path.
func (c *shapeCheck) admit(t any, kind string, depth, nesting int) bool {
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
		c.malformed("has a nil " + kind)
	default:
		return true
	}
	return false
}

func (c *shapeCheck) test(t *Condition, nesting int) {
	switch {
	case t.Data != nil:
		c.data(t.Data, computed, nesting)
	case t.Predicate == nil:
		c.uses(t.Left, t.Right)
	default:
		c.predicate(t.Predicate)
		if c.use(t.Left); t.Negated {
			c.malformed("negates the predicate " + t.Predicate.Text + "; swap the branches instead")
		}
	}
}

func (c *shapeCheck) predicate(name *Name) {
	if c.use(*name); slices.Contains(builtins(), name.Text) {
		c.words = append(c.words, *name)
	}
	if i, ok := c.index.processes[name.Text]; ok && c.model.Processes[i] != nil {
		c.notPredicate(name, "a process", c.model.Processes[i].Name.Pos)
	} else if i, ok := c.index.variables[name.Text]; ok {
		c.notPredicate(name, "a process variable", c.model.Variables[i].Name.Pos)
	} else if i, ok := c.index.functions[name.Text]; ok && c.model.Functions[i] != nil {
		c.notPredicate(name, "a function", c.model.Functions[i].Name.Pos)
	}
}

func (c *shapeCheck) uses(names ...Name) {
	for _, name := range names {
		c.use(name)
	}
}

func (c *shapeCheck) list(l List, data Expr, r role, nesting int) {
	if data != nil {
		c.data(data, r, nesting)
		return
	}
	c.uses(l.Items...)
	if l.Rest != nil {
		c.use(*l.Rest)
	}
}

func (c *shapeCheck) call(call *Call, depth, nesting int) {
	c.written++
	for _, arg := range call.Args {
		switch arg := arg.(type) {
		case Name:
			c.use(arg)
		case List:
			c.list(arg, nil, computed, nesting)
		default:
			if e, ok := arg.(Expr); ok && reflect.TypeOf(e) != reflect.TypeFor[*Name]() {
				c.data(e, computed, nesting)
			} else {
				c.malformed("passes " + call.Name.Text + " an argument that is neither a Name nor a List nor another Expr")
			}
		}
	}
	if target := c.resolve(call); target >= 0 {
		c.outline.calls = append(c.outline.calls, edge{callee: &call.Name, target: target, depth: depth, term: c.place})
	}
}
