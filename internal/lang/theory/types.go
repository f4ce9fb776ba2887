package theory

// A holType is as much of a HOL type as tells a channel from a value, and a
// family from what it is a family of. The zero holType is any type.
type holType struct {
	base base
	lift lift
	list bool
	// params are the argument types, if this is the type of a function.
	params []holType
	// name is that of a type with otherBase, if it has a simple one.
	name string
}

type base uint8

const (
	anyBase base = iota
	chanBase
	valBase
	processBase
	otherBase
)

type lift uint8

const (
	anyLift lift = iota
	plain
	family
)

var (
	chanFamily = holType{base: chanBase, lift: family}
	valFamily  = holType{base: valBase, lift: family}
	plainChan  = holType{base: chanBase, lift: plain}
	plainVal   = holType{base: valBase, lift: plain}
)

// unify narrows the base and lift of t to those of u, and reports whether they agree.
func (t *holType) unify(u holType) bool {
	if t.base != anyBase && u.base != anyBase && t.base != u.base ||
		t.lift != anyLift && u.lift != anyLift && t.lift != u.lift {
		return false
	}
	t.base, t.lift = max(t.base, u.base), max(t.lift, u.lift)
	return true
}

// isName reports whether t may be the type of a channel or a value, or of a list of them.
func (t holType) isName() bool { return t.base < processBase && t.params == nil }

// isProcess reports whether a term of type t may be a process family once it
// has the given number of arguments.
func (t holType) isProcess(arity int) bool {
	if t.base == anyBase {
		return !t.list && len(t.params) <= arity
	}
	return t.base == processBase && t.lift == family && !t.list && len(t.params) == arity
}

// isPredicate reports whether t may be val ⇒ bool.
func (t holType) isPredicate() bool {
	if len(t.params) == 0 {
		return t.base == anyBase && t.lift == anyLift && !t.list
	}
	param := t.params[0]
	return len(t.params) == 1 && param.isName() && !param.list && param.unify(plainVal) &&
		(t.name == "bool" || t.base == anyBase && t.lift == anyLift && !t.list)
}

// holType parses
//
//	type = factor {"×" factor} ["⇒" type] | "[" type {"," type} "]" "⇒" type
func (p *parser) holType() holType {
	defer p.nest()()
	var params []holType
	for {
		if p.accept("[") {
			for more := true; more; more = p.accept(",") {
				params = append(params, p.holType())
			}
			if p.expect("]"); !p.accept("=>") {
				p.expect("⇒")
			}
			continue
		}
		t := p.typeFactor()
		for p.accept("×") {
			p.typeFactor()
			t = holType{base: otherBase}
		}
		if !p.accept("⇒") && !p.accept("=>") {
			t.params = append(params, t.params...)
			return t
		}
		params = append(params, t)
	}
}

// typeFactor parses
//
//	factor = (name | "_" | "(" type {"," type} ")") {name}
func (p *parser) typeFactor() holType {
	var t holType
	switch {
	case p.accept("_"):
	case p.accept("("):
		for t = p.holType(); p.accept(","); t = (holType{base: otherBase}) {
			p.holType()
		}
		p.expect(")")
	default:
		name := p.identifier("a type").text
		switch synonym, declared := p.theory.synonyms[name]; {
		case declared:
			p.theory.count(len(synonym.params), p.token.pos)
			t = synonym
		case name == "chan":
			t = plainChan
		case name == "val":
			t = plainVal
		case name == "process":
			t = holType{base: processBase, lift: plain}
		case name[0] != '\'':
			t = holType{base: otherBase, name: name}
		case p.accept("::"):
			p.identifier("a sort")
		}
	}
	for p.token.kind == identifierToken {
		switch name := p.next().text; {
		case name == "family" && t.lift != family && !t.list && t.params == nil:
			t.lift, t.name = family, ""
		case name == "list" && !t.list && t.params == nil:
			t.list, t.name = true, ""
		default:
			t = holType{base: otherBase}
		}
	}
	return t
}
