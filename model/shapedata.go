package model

import (
	"reflect"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A role is what an expression stands as.
type role uint8

const (
	computed  role = iota
	ranged         // the list of a par or choose
	patterned      // a pattern
	matched        // the value of an action
)

func (c *shapeCheck) data(e Expr, r role, nesting int) {
	c.hasData = true
	c.expr(e, r, nesting+1)
}

func (c *shapeCheck) expr(e Expr, r role, nesting int) {
	if !c.admit(e, "expression", 0, nesting) {
		return
	}
	inner, canMatch := r, true
	if r == ranged {
		inner = computed
	}
	switch e := e.(type) {
	case Name:
		if r == patterned || r == matched {
			c.binder(e)
		} else {
			c.use(e)
		}
	case *Number:
		c.number(e.Value, e.Pos)
	case *Bool:
	case *Tuple:
		if len(e.Items) == 1 {
			c.malformed("has a tuple of one item")
		}
	case *ListExpr:
		if len(e.Items) == 0 && e.Tail != nil {
			c.malformed("has a list with a tail but no item")
		}
	case *Construct:
		c.construct(e)
	case *Range:
		if canMatch = false; r != ranged {
			c.malformed("has a range outside par and choose")
		}
	case *Apply:
		if c.apply(e); c.outline.broken {
			return
		}
		canMatch = false
	case *Predicate:
		canMatch = false
		c.predicate(&e.Name)
	case *Operation:
		if canMatch = false; int(e.Operator) >= len(operators) {
			c.malformed("has the unknown " + e.Operator.Format(ASCII))
		} else if n := e.Operator.Arity(); len(e.Args) != n {
			c.broken(e.Pos, "%s takes %s but is given %d%s", e.Operator.Format(ASCII), count(n, "argument"), len(e.Args), spread(e.Operator.Format(ASCII), e.Args, n))
		}
	case *IfExpr:
		canMatch = false
	case *CaseExpr:
		canMatch = false
		c.total = append(c.total, match{at: e.Pos, patterns: checkArms(c, e.Arms, nesting)})
	default:
		c.malformed("has an expression of the foreign type " + reflect.TypeOf(e).String())
		return
	}
	if !canMatch {
		inner = computed
	}
	for _, sub := range Subexpressions(e) {
		c.expr(sub, inner, nesting+1)
	}
	if !canMatch && r == patterned && !c.outline.broken && !c.stopped {
		c.broken(e.Place(), "%s is no pattern: a pattern is made of constructors, tuples, lists, numbers, true, false, new names and _", quote(e))
	}
}

func (v *validator) number(n int64, at Pos) {
	if n > MaxNumber || n < -MaxNumber {
		v.add(at, "%d is past the limit of %s on numbers", n, thousands(MaxNumber)).tooLarge()
	}
}

// broken reports an expression that cannot be typed.
func (c *shapeCheck) broken(at Pos, format string, args ...any) entry {
	c.outline.broken = true
	return c.add(at, format, args...)
}

func (c *shapeCheck) construct(e *Construct) {
	at, ok := c.index.constructors[e.Name.Text]
	if !ok {
		c.broken(e.Name.Pos, "unknown constructor %s%s", e.Name.Text, c.meant(e.Name.Text, c.model.dataNames()))
		return
	}
	k := c.model.Types[at[0]].Constructors[at[1]]
	c.applied(e.Name, e.Args, k.Name, len(k.Fields))
}

func (c *shapeCheck) apply(e *Apply) {
	i, ok := c.index.functions[e.Name.Text]
	if ok && c.model.Functions[i] != nil {
		c.applied(e.Name, e.Args, c.model.Functions[i].Name, len(c.model.Functions[i].Params))
		return
	}
	kind, advice := "function", c.meant(e.Name.Text, c.model.dataNames())
	if isCapitalised(e.Name.Text) {
		kind = "constructor"
	} else if advice == "" {
		advice = "; declare it, as only " + strings.Join(builtins(), ", ") + " are built in"
	}
	if _, ok := c.index.processes[e.Name.Text]; ok {
		advice = "; a process is no value, so it cannot be sent, passed or tested"
	}
	c.broken(e.Name.Pos, "unknown %s %s%s", kind, e.Name.Text, advice)
}

func isCapitalised(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first)
}

func (c *shapeCheck) applied(name Name, args []Expr, declared Name, arity int) {
	if len(args) != arity {
		advice := spread(name.Text, args, arity)
		if len(args) == 0 {
			advice = "; put it in parentheses with them"
		}
		c.broken(name.Pos, "%s takes %s but is given %d%s", name.Text, count(arity, "argument"), len(args), advice).
			note(declared.Pos, "%s is declared here", declared.Text)
	}
}

// spread advises whoever writes f(x, y) for f x y.
func spread(name string, args []Expr, arity int) string {
	if len(args) == 1 {
		if t, ok := args[0].(*Tuple); ok && t != nil && len(t.Items) == arity {
			example := name
			for _, param := range []string{"x", "y", "z", "…"}[:min(arity, 4)] {
				example += " " + param
			}
			return "; arguments follow with spaces between them, as in " + example
		}
	}
	return ""
}

// pattern checks a pattern, which must bind no name twice.
func (c *shapeCheck) pattern(p Pattern, nesting int) []Name {
	if c.data(p, patterned, nesting); c.outline.broken || c.stopped {
		return nil
	}
	binders, seen := Binders(p), map[string]Pos{}
	for _, name := range binders {
		if first, twice := seen[name.Text]; twice {
			c.add(name.Pos, "the pattern binds %s twice; to compare two parts, bind two names and test them with if", name.Text).
				note(first, "%s is also bound here", name.Text)
		}
		seen[name.Text] = name.Pos
	}
	return binders
}

// taking checks the binder of a term, or the pattern that replaces it and must always fit.
func (c *shapeCheck) taking(binder Name, p Pattern, taker string, nesting int) {
	if p == nil {
		c.binder(binder)
	} else if c.pattern(p, nesting); !c.outline.broken && !c.stopped {
		c.total = append(c.total, match{p.Place(), []Pattern{p}, taker})
	}
}

// checkArms checks the patterns of a case, and returns them.
func checkArms[Body any](c *shapeCheck, arms []Arm[Body], nesting int) (patterns []Pattern) {
	if len(arms) == 0 {
		c.malformed("has a case with no arm")
	}
	for i, arm := range arms {
		patterns = append(patterns, arm.Pattern)
		// A name that was meant as a constant would fit everything without a word.
		_, alone := arm.Pattern.(Name)
		hides := alone && i < len(arms)-1
		for _, name := range c.pattern(arm.Pattern, nesting) {
			const shortest = 3 // of the names that can be told to be misspelt
			advice := ""
			if isCapitalised(name.Text) && len(name.Text) >= shortest {
				advice = c.meant(name.Text, slices.DeleteFunc(c.model.dataNames(), func(s string) bool { return !isCapitalised(s) }))
			}
			switch {
			case advice != "" || hides && isCapitalised(name.Text):
				c.add(name.Pos, "unknown constructor %s%s", name.Text, advice)
			case hides && slices.ContainsFunc(c.model.Values, func(v Name) bool { return v.Text == name.Text }):
				c.add(name.Pos, "as a pattern, %s is a new name that fits everything; compare with the value by if, or declare a type with constructors", name.Text)
			}
		}
	}
	return patterns
}

func (c *shapeCheck) formula(f Formula, nesting int) {
	if c.hasData = true; !c.admit(f, "formula", 0, nesting) {
		return
	}
	r, parts := formulaParts(f)
	switch f.(type) {
	case *Conjunction, *Disjunction:
		if len(parts) < 2 {
			c.malformed("has a conjunction or disjunction of fewer than two parts")
		}
	case *Diamond, *Box, *Never:
		c.path(r, nesting+1)
	case *Truth, *Negation, *Always, *DeadlockFree:
	default:
		c.malformed("has a formula of the foreign type " + reflect.TypeOf(f).String())
	}
	for _, part := range parts {
		c.formula(part, nesting+1)
	}
}

func (c *shapeCheck) path(r Path, nesting int) {
	if !c.admit(r, "path", 0, nesting) {
		return
	}
	parts := pathParts(r)
	switch r := r.(type) {
	case *Action:
		c.use(r.Channel)
		c.data(r.Value, matched, nesting)
	case *Sequence:
		if len(parts) == 1 {
			c.malformed("has a sequence of one part")
		}
	case *Alternative:
		if len(parts) < 2 {
			c.malformed("has an alternative of fewer than two parts")
		}
	case *AnyAction, *Repetition:
	default:
		c.malformed("has a path of the foreign type " + reflect.TypeOf(r).String())
	}
	for _, part := range parts {
		c.path(part, nesting+1)
	}
}
