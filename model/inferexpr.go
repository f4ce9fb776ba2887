package model

// check types an expression that must have the given type.
func (s *scope) check(e Expr, wants level) { s.unify(e, s.expr(e), wants) }

// want types an expression that must be a bool or a number.
func (s *scope) want(e Expr, kind TypeKind) { s.check(e, s.shaped(e, kind)) }

func (s *scope) expr(e Expr) level {
	s.data = true
	if name, ok := e.(Name); ok {
		if name.Text == Wildcard {
			return s.fresh(class{})
		}
		return s.lookup(&name)
	}
	return s.compound(e, s.expr)
}

// arm binds the pattern of an arm.
func (s *scope) arm(p Pattern, subject level) {
	outer := len(s.hidden)
	if s.pattern(p, subject); s.record != nil {
		s.record.arms[p] = s.binders(outer)
	}
}

// pattern binds the names of a pattern that must have the given type.
func (s *scope) pattern(p Pattern, wants level) {
	var part func(Pattern) level
	part = func(p Pattern) level {
		name, ok := p.(Name)
		if !ok {
			return s.compound(p, part)
		}
		l := s.fresh(class{})
		s.bind(&name, l)
		return l
	}
	s.unify(p, part(p), wants)
}

// compound returns the type of what is not a name, given the way to type its parts.
func (s *scope) compound(e Expr, part func(Expr) level) (l level) {
	switch e := e.(type) {
	case Name:
	case *Number:
		l = s.shaped(e, IntType)
	case *Bool:
		l = s.shaped(e, BoolType)
	case *Tuple:
		parts := make([]level, len(e.Items))
		for i, item := range e.Items {
			parts[i] = part(item)
		}
		l = s.shaped(e, TupleType, parts...)
	case *ListExpr:
		item := s.fresh(class{})
		for _, x := range e.Items {
			s.unify(x, part(x), item)
		}
		if l = s.shaped(e, ListType, item); e.Tail != nil {
			s.unify(e.Tail, part(e.Tail), l)
		}
	case *Range:
		s.want(e.From, IntType)
		s.want(e.To, IntType)
		l = s.shaped(e, ListType, s.shaped(e.From, IntType))
	case *Construct:
		d, i := s.in.model.Constructor(e.Name.Text)
		for j, field := range d.Constructors[i].Fields {
			s.unify(e.Args[j], part(e.Args[j]), s.known(field, &d.Constructors[i].Name, declared))
		}
		l = s.fresh(class{shape: &shape{kind: NamedType, name: d.Name.Text, at: e}})
	case *Apply:
		use := s.instantiate(s.in.functions[e.Name.Text], &e.Name, func(head []level) {
			for i, arg := range e.Args {
				s.check(arg, head[i])
			}
			l = head[len(e.Args)]
		})
		if s.record != nil {
			s.record.calls[&e.Name] = use
		}
	case *Predicate:
		s.check(e.Arg, s.predicate(&e.Name))
		l = s.shaped(e, BoolType)
	case *Operation:
		l = s.operation(e)
	case *IfExpr:
		s.want(e.Test, BoolType)
		l = s.expr(e.Then)
		s.check(e.Else, l)
	case *CaseExpr:
		subject, outer := s.expr(e.Subject), len(s.hidden)
		l = s.fresh(class{})
		for _, arm := range e.Arms {
			s.arm(arm.Pattern, subject)
			s.check(arm.Body, l)
			s.unbind(outer)
		}
	}
	if s.record != nil {
		s.record.exprs[e] = l
	}
	return l
}

func (s *scope) operation(e *Operation) level {
	all := func(takes, gives TypeKind) level {
		for _, arg := range e.Args {
			s.want(arg, takes)
		}
		return s.shaped(e, gives)
	}
	// The last argument is a list of the given items.
	list := func(item level) level {
		last := e.Args[len(e.Args)-1]
		l := s.shaped(last, ListType, item)
		s.check(last, l)
		return l
	}
	switch e.Operator {
	case Or, And, Not:
		return all(BoolType, BoolType)
	case Less, AtMost, Greater, AtLeast:
		return all(IntType, BoolType)
	case Add, Subtract, Multiply, Modulo, Negate, Min, Max:
		return all(IntType, IntType)
	case Equal, Unequal:
		s.check(e.Args[1], s.expr(e.Args[0]))
	case Elem:
		list(s.expr(e.Args[0]))
	case Append:
		item := s.fresh(class{})
		s.items(nil, e.Args[0], item)
		return list(item)
	case Length:
		list(s.fresh(class{}))
		return s.shaped(e, IntType)
	case Take, Drop:
		s.want(e.Args[0], IntType)
		return list(s.fresh(class{}))
	}
	return s.shaped(e, BoolType)
}
