package theory

import (
	"regexp"

	"thornx/model"
)

// A scope is a locale, a context, a statement or a block of a proof.
type scope struct {
	parent *scope
	depth  int
	// names holds the fixed variables and the local constants.
	names map[string]*term
	// abbreviations holds ?p and "…". One that could not be read is nil.
	abbreviations map[string]*term
	// assumed is the latest assumption in force.
	assumed *assumption
	// home is where a name that nothing declares becomes a free variable.
	home *scope
	// free lists the variables that arose in that way.
	free []*variable
}

// An assumption is a premise of the statements in its scope.
type assumption struct {
	pos model.Pos
	// what tells the user where the assumption comes from.
	what string
	// term is nil if the assumption was not read.
	term    *term
	earlier *assumption
	// statement is the assumption as a fact, if it is one.
	statement *statement
}

// inner returns a scope within s, which is nil at the top of a theory.
func (s *scope) inner(pos model.Pos) *scope {
	inner := &scope{parent: s, names: map[string]*term{}, abbreviations: map[string]*term{}}
	if s != nil {
		inner.depth, inner.assumed, inner.home = s.depth+1, s.assumed, s.home
	}
	if inner.depth > maxDepth {
		refuse(pos, "blocks are nested more than %d deep", maxDepth)
	}
	return inner
}

// innerHome returns a scope within s that keeps its free variables to itself.
func (s *scope) innerHome(pos model.Pos) *scope {
	inner := s.inner(pos)
	inner.home = inner
	return inner
}

func (s *scope) assume(pos model.Pos, what string, t *term) {
	s.assumed = &assumption{pos: pos, what: what, term: t, earlier: s.assumed}
}

func (s *scope) abbreviation(name string) *term {
	for ; s != nil; s = s.parent {
		if t, ok := s.abbreviations[name]; ok {
			return t
		}
	}
	return nil
}

// lookup returns the fixed variable or the declared constant of a name, or nil.
func (t *theory) lookup(s *scope, name string) *term {
	for ; s != nil; s = s.parent {
		if found := s.names[name]; found != nil {
			return found
		}
	}
	if c := t.constants[name]; c != nil {
		return c.term()
	}
	return nil
}

func (c *constant) term() *term { return &term{kind: constantTerm, pos: c.pos, constant: c} }

// unread returns a constant that no claim can use.
func unread(name string, pos model.Pos, reason string) *constant {
	return &constant{name: name, pos: pos, why: &obstacle{pos, brief(name) + " " + reason}}
}

func (t *theory) resolve(s *scope, name string, pos model.Pos) *term {
	switch found := t.lookup(s, name); {
	case found != nil:
		return found
	case builtins[name] != "":
		return builtin(builtins[name], pos)
	case isLibraryConstant(name):
		return unread(name, pos, "is a constant of a library, and is not read").term()
	case name[0] == '\'':
		fail(pos, "expected a term, found the type variable %s", brief(name))
	}
	v := &variable{name: name, pos: pos, absent: t.absent}
	t.notice(name)
	s.home.names[name] = v.at(pos)
	s.home.free = append(s.home.free, v)
	return s.home.names[name]
}

// An absence names imports that were not found, and that may declare any constant.
type absence struct {
	// own is one that should have been beside the file, and library one of another session.
	own, library string
}

// letterLike matches names such as a, P', Bs and l⇩0⇩1, which are variables by custom.
var letterLike = regexp.MustCompile(`^\pLs?([0-9']|⇩.)*$`)

// checkDeclared fails if v may really be a constant of an absent import. A
// letter is taken for a variable, unless it is a process or a list, where the
// difference is great, and the absent theory is the user's own.
func (v *variable) checkDeclared(pos model.Pos, isName bool) {
	theory := v.absent.own
	if theory == "" {
		theory = v.absent.library
	}
	if theory != "" && (!isName && v.absent.own != "" || !letterLike.MatchString(v.name)) {
		fail(pos, "%s may be a constant of the theory %s, which was not found; give its folder with -I, or list %[1]s under fixes",
			brief(v.name), brief(theory))
	}
}
