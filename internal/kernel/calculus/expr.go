package calculus

import (
	"encoding/binary"
	"slices"
)

// An Op is the outermost form of an [Expr].
type Op uint8

// A value is made of the first six alone.
const (
	Leaf        Op = iota // Name
	Number                // Number
	Bool                  // Number is 1 for true
	Constructor           // Symbol, applied to Args
	Tuple
	List

	cons         // items, and then a tail
	interval     // from..to
	operation    // Number is the [model.Operator]
	application  // of the function Symbol
	predicate    // Symbol
	conditional  // test, then, else
	selection    // a subject, and then each arm's pattern and body
	variable     // bound by a pattern or a function; Number is its de Bruijn index
	listVariable // Symbol

	binding  // a name in a pattern
	wildcard // _
)

// An Expr is a value, an expression or a pattern, with names at its leaves. It is immutable.
type Expr struct {
	Op Op
	// computed says that it is no value as it stands, and open that it waits for a name to be received.
	computed, open bool
	Name           Name
	// size counts the nodes, up to just past [maxNodes]. loose is how many variables it
	// needs from outside, and binds how many it binds as a pattern.
	size, loose, binds int32
	Number             int64
	Symbol             string
	Args               []*Expr
}

// node returns an expression with the head of like and the given arguments.
func node(like Expr, args ...*Expr) *Expr {
	e := &Expr{Op: like.Op, Number: like.Number, Symbol: like.Symbol, Args: args, size: 1}
	switch e.Op {
	case Leaf, Number, Bool, Constructor, Tuple, List, wildcard:
	case binding:
		e.binds = 1
	case variable:
		e.computed, e.loose = true, int32(e.Number)+1
	case listVariable:
		e.computed, e.open = true, true
	case cons, interval, operation, application, predicate, conditional, selection:
		e.computed = true
	default:
		panic(Unknown(e.Op))
	}
	for i, arg := range args {
		loose := arg.loose
		if e.Op != selection {
			e.binds += arg.binds
		} else if i > 0 {
			loose -= args[i-1].binds
		}
		e.size, e.loose = min(e.size+arg.size, maxNodes+1), max(e.loose, loose)
		e.computed, e.open = e.computed || arg.computed || e.size > maxNodes, e.open || arg.open
	}
	return e
}

// IsValue reports whether e has nothing left to compute or to receive.
func (e *Expr) IsValue() bool { return !e.computed && !e.open }

func (e *Expr) hasListVariable() bool {
	return e.Op == listVariable || e.computed && slices.ContainsFunc(e.Args, (*Expr).hasListVariable)
}

func (u *Universe) leaf(n Name) *Expr { return &Expr{Op: Leaf, Name: n, size: 1, open: u.Received(n)} }

func number(n int64) *Expr { return node(Expr{Op: Number, Number: n}) }

// No expression is a constant of the package, which a search could reach through its own forms.

func boolean(b bool) *Expr {
	if b {
		return node(Expr{Op: Bool, Number: 1})
	}
	return node(Expr{Op: Bool})
}

func anyName() *Expr { return node(Expr{Op: binding}) }

func ignored() *Expr { return node(Expr{Op: wildcard}) }

func tuple(items ...*Expr) *Expr { return node(Expr{Op: Tuple}, items...) }

func list(items ...*Expr) *Expr { return node(Expr{Op: List}, items...) }

// items returns the items that a list is known to start with, and the rest of it unless they are all.
func (e *Expr) items() (items []*Expr, rest *Expr) {
	if e.Op == List {
		return e.Args, nil
	}
	if last := len(e.Args) - 1; e.Op == cons {
		return e.Args[:last:last], e.Args[last]
	}
	return nil, e
}

// prepend returns [items | tail].
func prepend(items []*Expr, tail *Expr) *Expr {
	if len(items) == 0 {
		return tail
	}
	more, rest := tail.items()
	items = append(items[:len(items):len(items)], more...)
	if rest == nil {
		return list(items...)
	}
	return node(Expr{Op: cons}, append(items, rest)...)
}

// A Form is an expression whose leaves are holes, which a row of names fills from left
// to right. So all that reasons about names goes on working on rows. Equal forms are one pointer.
type Form struct {
	tree *Expr
	id   uint64
}

// Size returns the number of nodes in f, which may be nil for a plain name.
func (f *Form) Size() int {
	if f == nil {
		return 0
	}
	return int(f.tree.size)
}

// abstract returns the form of e, and appends its leaves to row.
func (u *Universe) abstract(e *Expr, row []Name) (*Form, []Name) {
	key := u.scratch.key[:0]
	var encode func(e *Expr)
	encode = func(e *Expr) {
		if key = append(key, byte(e.Op)); e.Op == Leaf {
			row = append(row, e.Name)
			return
		}
		symbol := e.Symbol
		if e.Op == variable || e.Op == binding {
			symbol = ""
		}
		key = append(binary.AppendUvarint(binary.AppendVarint(key, e.Number), uint64(len(symbol))), symbol...)
		key = binary.AppendUvarint(key, uint64(len(e.Args)))
		for _, arg := range e.Args {
			encode(arg)
		}
	}
	encode(e)
	u.scratch.key = key
	u.Budget.Spend(len(key))
	f := u.forms[string(key)]
	if f == nil {
		f = &Form{e, uint64(len(u.forms))}
		u.forms[string(key)] = f
		u.stored += nodeWeight * int(e.size)
	}
	return f, row
}

// fill returns the expression that has what the names of row stand for in the holes of f.
func (f *Form) fill(row []Name, meaning func(Name) *Expr) *Expr {
	return f.tree.mapLeaves(func(*Expr) *Expr {
		n := row[0]
		row = row[1:]
		return meaning(n)
	})
}

// mapLeaves replaces the leaves of e, from left to right.
func (e *Expr) mapLeaves(f func(*Expr) *Expr) *Expr {
	if e.Op == Leaf {
		return f(e)
	}
	if len(e.Args) == 0 && e.size > 0 {
		return e
	}
	args := make([]*Expr, len(e.Args))
	for i, arg := range e.Args {
		args[i] = arg.mapLeaves(f)
	}
	return node(*e, args...)
}

// A fitting says whether a value fits a pattern, which may depend on what is yet to be received.
type fitting uint8

const (
	fits fitting = iota
	mayFit
	misfits
)

// fit matches e against a pattern, and appends to bound what its names stand for.
func fit(pattern, e *Expr, bound []*Expr) ([]*Expr, fitting) {
	patterns, args, result := pattern.Args, e.Args, fits
	switch {
	case pattern.Op == wildcard:
		return bound, fits
	case pattern.Op == binding && !e.computed:
		return append(bound, e), fits
	case pattern.Op == cons && e.Op == List:
		heads := len(patterns) - 1
		if len(args) < heads {
			return bound, misfits
		}
		args = append(args[:heads:heads], e.drop(heads))
	case pattern.Op != e.Op || e.Op == cons:
		return bound, mayFit
	case pattern.Number != e.Number || pattern.Symbol != e.Symbol || len(patterns) != len(args):
		return bound, misfits
	}
	for i, p := range patterns {
		var part fitting
		if bound, part = fit(p, args[i], bound); part == misfits {
			return bound, misfits
		} else if part == mayFit {
			result = mayFit
		}
	}
	return bound, result
}

// drop returns a list without its first n items. For a value it takes time O(n).
func (e *Expr) drop(n int) *Expr {
	if e.computed || e.open {
		return list(e.Args[n:]...)
	}
	rest := *e
	for _, item := range e.Args[:n] {
		rest.size -= item.size
	}
	rest.Args = e.Args[n:]
	return &rest
}
