package model

import "slices"

// Subterms returns the terms directly within t, in the order written. The
// slice may be t's own.
func Subterms(t Term) []Term {
	switch t := t.(type) {
	case *Receive:
		return []Term{t.Body}
	case *Parallel:
		return t.Parts
	case *Restriction:
		return []Term{t.Body}
	case *GeneralParallel:
		return []Term{t.Body}
	case *Condition:
		if t.Else == nil {
			return []Term{t.Then}
		}
		return []Term{t.Then, t.Else}
	case *Case:
		return bodies(nil, t.Arms)
	case *Choice:
		return []Term{t.Left, t.Right}
	case *Choose:
		return []Term{t.Body}
	case *Stop, *Send, *Distributor, *Bridge, *Loser, *Duplicator, *Duploser, *Call:
	}
	return nil
}

// Expressions returns what t itself uses, outside its binders: its channels, and
// what it sends, tests, passes or ranges over.
func Expressions(t Term) []Expr {
	switch t := t.(type) {
	case *Send:
		return []Expr{t.Channel, t.Sent()}
	case *Receive:
		return []Expr{t.Channel}
	case *GeneralParallel:
		return []Expr{t.Over()}
	case *Condition:
		return []Expr{t.Test()}
	case *Case:
		return []Expr{t.Subject}
	case *Choose:
		return []Expr{t.List}
	case *Distributor:
		return []Expr{t.Source, t.Over()}
	case *Bridge:
		return []Expr{t.Source, t.Target}
	case *Loser:
		return []Expr{t.Channel}
	case *Duplicator:
		return []Expr{t.Channel}
	case *Duploser:
		return []Expr{t.Channel}
	case *Call:
		return t.Arguments()
	case *Stop, *Parallel, *Restriction, *Choice:
	}
	return nil
}

// Subexpressions returns the expressions directly within e, in the order written,
// without the patterns of a case. The slice may be e's own.
func Subexpressions(e Expr) []Expr {
	switch e := e.(type) {
	case *Tuple:
		return e.Items
	case *ListExpr:
		if e.Tail == nil {
			return e.Items
		}
		return append(slices.Clip(e.Items), e.Tail)
	case *Range:
		return []Expr{e.From, e.To}
	case *Construct:
		return e.Args
	case *Apply:
		return e.Args
	case *Predicate:
		return []Expr{e.Arg}
	case *Operation:
		return e.Args
	case *IfExpr:
		return []Expr{e.Test, e.Then, e.Else}
	case *CaseExpr:
		return bodies([]Expr{e.Subject}, e.Arms)
	case Name, *Number, *Bool:
	}
	return nil
}

func bodies[Body any](list []Body, arms []Arm[Body]) []Body {
	for _, arm := range arms {
		list = append(list, arm.Body)
	}
	return list
}

// Binders returns the names that a pattern binds, from left to right. [Wildcard] is not one.
func Binders(p Pattern) []Name { return appendBinders(nil, p) }

func appendBinders(names []Name, p Pattern) []Name {
	if name, ok := p.(Name); ok && name.Text != Wildcard {
		return append(names, name)
	}
	for _, part := range Subexpressions(p) {
		names = appendBinders(names, part)
	}
	return names
}

// Actions returns the actions that a formula names, in the order written.
func Actions(f Formula) []*Action { return appendActions(nil, f) }

func appendActions(actions []*Action, f Formula) []*Action {
	r, parts := formulaParts(f)
	actions = appendPathActions(actions, r)
	for _, part := range parts {
		actions = appendActions(actions, part)
	}
	return actions
}

func appendPathActions(actions []*Action, r Path) []*Action {
	if a, ok := r.(*Action); ok {
		return append(actions, a)
	}
	for _, part := range pathParts(r) {
		actions = appendPathActions(actions, part)
	}
	return actions
}

// formulaParts returns the path of f, if it has one, and the formulas directly within it.
func formulaParts(f Formula) (Path, []Formula) {
	switch f := f.(type) {
	case *Negation:
		return nil, []Formula{f.Body}
	case *Conjunction:
		return nil, f.Parts
	case *Disjunction:
		return nil, f.Parts
	case *Diamond:
		return f.Path, []Formula{f.Body}
	case *Box:
		return f.Path, []Formula{f.Body}
	case *Always:
		return nil, []Formula{f.Body}
	case *Never:
		return f.Path, nil
	case *Truth, *DeadlockFree:
	}
	return nil, nil
}

func pathParts(r Path) (parts []Path) {
	switch r := r.(type) {
	case *AnyAction:
		for _, a := range r.Except {
			parts = append(parts, a)
		}
	case *Sequence:
		return r.Parts
	case *Alternative:
		return r.Parts
	case *Repetition:
		return []Path{r.Body}
	case *Action:
	}
	return parts
}
