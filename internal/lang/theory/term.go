package theory

import (
	"cmp"
	"slices"

	"thornx/model"
)

// A term is a λ-term of HOL whose names are resolved. Notation has become the
// application of built-in constants. Terms are shared, through ?p and "…".
type term struct {
	kind termKind
	pos  model.Pos
	// text names a built-in constant or a hole, or spells a literal.
	text     string
	variable *variable
	constant *constant
	typ      *holType
	params   []*variable
	// parts are a function and its arguments, or the one body of a λ or of ::.
	parts []*term
	// disguised marks a built-in constant that stands for another with the same meaning: a
	// restriction with tags, a projection that a tuple of binders makes, ∀, ⟶ or ≍.
	disguised bool
	// uniform marks a relation of the transition system with uniform inputs.
	uniform bool
}

type termKind uint8

const (
	variableTerm termKind = iota
	constantTerm
	builtinTerm
	literalTerm
	applyTerm
	lambdaTerm
	typedTerm
	// holeTerm is ?p or _ in a pattern.
	holeTerm
)

// A variable is one declaration of a free, fixed or bound variable.
type variable struct {
	name string
	pos  model.Pos
	typ  holType
	// ofContext marks a parameter of a locale or a context.
	ofContext bool
	// absent is set if the name is not declared and some import was not found.
	absent absence
	// typed is set once a use has settled the variable's type, as Isabelle infers it.
	typed bool
}

// A constant is a name that a theory declares.
type constant struct {
	name string
	pos  model.Pos
	// value is what the constant stands for. If it is nil, why gives the reason.
	value *term
	why   *obstacle
	typ   holType
	// open marks a value that mentions a parameter of a locale or a context.
	open bool
	// private marks a constant that its context does not pass on by this name.
	private bool
	// hides is the earlier constant of the same name.
	hides *constant
	// equation is the fact that unfolds a definition, and empty for an abbreviation.
	equation string
	// theory is the name of the one that declares the constant outside all blocks, if any.
	theory string
}

func builtin(name string, pos model.Pos, args ...*term) *term {
	return apply(&term{kind: builtinTerm, pos: pos, text: name}, args...)
}

func apply(f *term, args ...*term) *term {
	if len(args) == 0 {
		return f
	}
	return &term{kind: applyTerm, pos: f.pos, parts: append([]*term{f}, args...)}
}

func lambda(params []*variable, body *term) *term {
	if len(params) == 0 {
		return body
	}
	return &term{kind: lambdaTerm, pos: body.pos, params: params, parts: []*term{body}}
}

func (v *variable) at(pos model.Pos) *term { return &term{kind: variableTerm, pos: pos, variable: v} }

// bare drops the type annotations around t.
func (t *term) bare() *term {
	for t.kind == typedTerm {
		t = t.parts[0]
	}
	return t
}

// spine returns the function that t applies, and its arguments.
func (t *term) spine() (head *term, args []*term) {
	for t = t.bare(); t.kind == applyTerm; t = t.parts[0].bare() {
		args = slices.Concat(t.parts[1:], args)
	}
	return t, args
}

// operands returns the arguments of t if it applies the given built-in constant.
func (t *term) operands(name string) []*term {
	if head, args := t.spine(); head.kind == builtinTerm && head.text == name {
		return args
	}
	return nil
}

// alike reports whether s and t differ only in the names of bound variables,
// and in type annotations other than those of literals.
func alike(s, t *term) bool {
	bound, compared := map[*variable]*variable{}, map[[2]*term]bool{}
	var same func(s, t *term) bool
	same = func(s, t *term) bool {
		if s == t || compared[[2]*term{s, t}] {
			return true
		}
		compared[[2]*term{s, t}] = true
		if s.bare().kind == literalTerm && (s.typ == nil || t.typ == nil || s.typ.name != t.typ.name) && s.typ != t.typ {
			return false
		}
		s, t = s.bare(), t.bare()
		if s.kind != t.kind || s.text != t.text || s.constant != t.constant ||
			cmp.Or(bound[s.variable], s.variable) != t.variable || len(s.params) != len(t.params) {
			return false
		}
		for i, v := range s.params {
			bound[v] = t.params[i]
		}
		return slices.EqualFunc(s.parts, t.parts, same)
	}
	return same(s, t)
}

// match binds the holes of a pattern, as (is …) and let do. Where Isabelle
// would have to unfold or reduce t, or to match below a binder, they stay unbound.
func match(pattern, t *term, bind func(hole string, value *term)) {
	head, args := pattern.spine()
	if head.kind == holeTerm {
		var params []*variable
		for _, arg := range args {
			if arg = arg.bare(); arg.kind != variableTerm {
				return
			}
			params = append(params, arg.variable)
		}
		bind(head.text, lambda(params, t))
		return
	}
	other, values := t.spine()
	if head.kind != other.kind || head.text != other.text || head.constant != other.constant ||
		head.variable != other.variable || head.kind == lambdaTerm {
		return
	}
	if head.text == "parallel" && len(args) > 1 && len(values) > 1 {
		n := min(len(args), len(values))
		args, values = regroup(args, n), regroup(values, n)
	}
	if len(args) == len(values) {
		for i, arg := range args {
			match(arg, values[i], bind)
		}
	}
}

// regroup makes n parallel parts of more, by joining the last ones.
func regroup(parts []*term, n int) []*term {
	if len(parts) == n {
		return parts
	}
	return append(parts[:n-1:n-1], builtin("parallel", parts[n-1].pos, parts[n-1:]...))
}
