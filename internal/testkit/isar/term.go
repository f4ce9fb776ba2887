package isar

import (
	"cmp"
	"hash/maphash"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// A term is one of the simply typed λ-calculus, in βη-normal form and with de
// Bruijn indices. Types are terms too, with no type of their own, so one unifier
// serves both.
type term struct {
	kind     kind
	name     string
	index    int   // of a bound variable, or what tells schematic ones of one name apart
	fun, arg *term // an abstraction has its body in arg
	typ      *term

	hash  uint64
	size  int
	loose int  // one more than the highest index that is not bound within
	open  bool // there is a schematic variable, perhaps in a type
}

type kind uint8

const (
	constant kind = iota
	free
	schematic
	bound
	abstraction
	application
)

var seed = maphash.MakeSeed()

func combine(a, b uint64) uint64 {
	high, low := bits.Mul64(a^0x9e3779b97f4a7c15, b^0xd1342543de82ef95)
	return (high ^ low) + a
}

func leaf(k kind, name string, index int, typ *term) *term {
	t := &term{kind: k, name: name, index: index, typ: typ, size: 1, open: k == schematic}
	t.hash = combine(maphash.String(seed, name), uint64(index)<<3|uint64(k))
	if typ != nil {
		t.hash, t.open = combine(t.hash, typ.hash), t.open || typ.open
	}
	if k == bound {
		t.loose = index + 1
	}
	return t
}

func apply(f *term, args ...*term) *term {
	for _, x := range args {
		if f.kind == abstraction {
			f = f.arg.instantiate(x)
			continue
		}
		t := &term{
			kind: application, fun: f, arg: x, hash: combine(f.hash, x.hash),
			size: f.size + x.size, loose: max(f.loose, x.loose), open: f.open || x.open,
		}
		if f.typ != nil {
			t.typ = f.typ.arg
		}
		f = t
	}
	return f
}

func lambda(domain, body *term) *term {
	if body.kind == application && body.arg.kind == bound && body.arg.index == 0 && !body.fun.mentions(0) {
		return body.fun.shift(-1)
	}
	return &term{
		kind: abstraction, arg: body, typ: arrow(domain, body.typ), hash: combine(^body.hash, domain.hash),
		size: 1 + body.size, loose: max(body.loose-1, 0), open: body.open || domain.open,
	}
}

var functionType = leaf(constant, "fun", 0, nil)

func typeNamed(name string, args ...*term) *term { return apply(leaf(constant, name, 0, nil), args...) }

func arrow(domain, result *term) *term { return apply(functionType, domain, result) }

// domain returns the type of the argument of a function.
func (t *term) domain() *term { return t.typ.fun.arg }

// is compares by 64-bit hashes, which is sure enough for a test.
func (t *term) is(u *term) bool { return t.hash == u.hash }

func (t *term) head() *term {
	for t.kind == application {
		t = t.fun
	}
	return t
}

func (t *term) args() (args []*term) {
	for ; t.kind == application; t = t.fun {
		args = append(args, t.arg)
	}
	slices.Reverse(args)
	return args
}

// isBinary reports whether t is one of some constants with two arguments.
func (t *term) isBinary(names ...string) bool {
	return t.kind == application && t.fun.kind == application && t.fun.fun.kind == constant && slices.Contains(names, t.fun.fun.name)
}

func (t *term) sides() (left, right *term) { return t.fun.arg, t.arg }

// replace rebuilds t. The function gets each subterm and type with the number of
// binders above it, and returns nil to have its parts replaced instead.
func (t *term) replace(depth int, f func(t *term, depth int) *term) *term {
	if u := f(t, depth); u != nil {
		return u
	}
	switch {
	case t.kind == application:
		if fun, arg := t.fun.replace(depth, f), t.arg.replace(depth, f); fun != t.fun || arg != t.arg {
			return apply(fun, arg)
		}
	case t.kind == abstraction:
		return lambda(t.domain().replace(depth, f), t.arg.replace(depth+1, f))
	case t.typ != nil:
		return leaf(t.kind, t.name, t.index, t.typ.replace(depth, f))
	}
	return t
}

// replaceLoose replaces the variables that are bound outside t. The function gets
// their index as seen from there.
func (t *term) replaceLoose(f func(v *term, outer, depth int) *term) *term {
	return t.replace(0, func(u *term, depth int) *term {
		switch {
		case u.loose <= depth:
			return u
		case u.kind == bound:
			return f(u, u.index-depth, depth)
		}
		return nil
	})
}

func (t *term) shift(by int) *term {
	if by == 0 {
		return t
	}
	return t.replaceLoose(func(v *term, _, _ int) *term { return leaf(bound, "", v.index+by, v.typ) })
}

// instantiate puts x for the variable of the binder just outside t.
func (t *term) instantiate(x *term) *term {
	return t.replaceLoose(func(v *term, outer, depth int) *term {
		if outer == 0 {
			return x.shift(depth)
		}
		return leaf(bound, "", v.index-1, v.typ)
	})
}

// abstract returns λv. t, for a free or schematic v.
func (t *term) abstract(v *term) *term {
	return lambda(v.typ, t.replace(0, func(u *term, depth int) *term {
		if u.is(v) {
			return leaf(bound, "", depth, v.typ)
		}
		if u.size == 1 {
			return u
		}
		return nil
	}))
}

func (t *term) mentions(index int) bool {
	switch {
	case t.loose <= index:
		return false
	case t.kind == bound:
		return t.index == index
	case t.kind == abstraction:
		return t.arg.mentions(index + 1)
	}
	return t.fun.mentions(index) || t.arg.mentions(index)
}

// has reports whether some subterm passes a test. It does not look into types.
func (t *term) has(test func(*term) bool) bool {
	return test(t) || t.fun != nil && t.fun.has(test) || t.arg != nil && t.arg.has(test)
}

// compareTerms is the order by which the simplifier applies permutative rules:
// by size, then by the head's name, then by the arguments from the left.
func compareTerms(t, u *term) int {
	if t.is(u) {
		return 0
	}
	if t.kind == abstraction && u.kind == abstraction {
		return compareTerms(t.arg, u.arg)
	}
	if t.size != u.size {
		return cmp.Compare(t.size, u.size)
	}
	a, b, as, bs := t.head(), u.head(), t.args(), u.args()
	if c := cmp.Or(cmp.Compare(a.index, b.index), cmp.Compare(a.name, b.name), cmp.Compare(a.kind, b.kind), cmp.Compare(len(as), len(bs))); c != 0 {
		return c
	}
	return slices.CompareFunc(as, bs, compareTerms)
}

// String writes t for a message, with infix notation and full brackets.
func (t *term) String() string {
	switch t.kind {
	case constant, free:
	case schematic:
		return "?" + t.name
	case bound:
		return "#" + strconv.Itoa(t.index)
	case abstraction:
		return "(λ. " + t.arg.String() + ")"
	case application:
		if t.isBinary(class) {
			return t.fun.arg.String()
		}
		if t.fun.name == representative {
			return t.arg.String()
		}
		parts := []string{t.head().String()}
		for _, arg := range t.args() {
			parts = append(parts, arg.String())
		}
		for symbol, op := range infixes {
			if t.isBinary(op.constant) {
				parts[0], parts[1] = parts[1], symbol
			}
		}
		return "(" + strings.Join(parts, " ") + ")"
	}
	return t.name
}
