package flat

import (
	"slices"

	"thornx/internal/lang/syntax"
	"thornx/model"
)

var builtins = func() map[string]model.Operator {
	byName := map[string]model.Operator{}
	for _, o := range []model.Operator{model.Not, model.Length, model.Take, model.Drop, model.Elem, model.Min, model.Max} {
		byName[o.Format(model.ASCII)] = o
	}
	return byName
}()

// A vocabulary tells what the words of expressions stand for.
type vocabulary struct {
	constructors map[string]bool
	functions    map[string]int  // the number of parameters
	truths       map[string]bool // true and false, if they are declared values
	// data makes true, false and the built-in functions mean that, and not be names.
	data bool
	// ambiguous says that one of those was taken for a name.
	ambiguous bool
}

// declareData adds the types and functions to m, the latter without bodies, and learns their words.
func (w *writer) declareData(m *model.Model) {
	m.Types, m.Functions = slices.Clone(w.Given.Types), slices.Clone(w.Given.Functions)
	types := map[string]bool{}
	for _, f := range w.Files {
		m.Types = append(m.Types, f.Types...)
		for _, d := range f.Functions {
			m.Functions = append(m.Functions, &model.Function{Name: d.Name, Params: d.Params})
		}
	}
	for _, d := range m.Types {
		types[d.Name.Text] = true
	}
	w.constructors, w.functions, w.truths = map[string]bool{}, map[string]int{}, map[string]bool{}
	for i, d := range m.Types {
		if len(d.Constructors) == 1 && len(d.Constructors[0].Fields) == 0 && i >= len(w.Given.Types) {
			switch name := d.Constructors[0].Name; {
			case name.Text == d.Name.Text:
			case types[name.Text]:
				m.Types[i] = &model.TypeDeclaration{Name: d.Name, Alias: &model.Type{Kind: model.NamedType, Name: name, Pos: name.Pos}}
			case slices.Contains([]string{"Int", "Nat", "nat", "Bool", "Value", "String", "string"}, name.Text):
				w.report(name.Pos, "unknown type "+name.Text+"; the built-in ones are value, bool and int")
			}
		}
		for _, c := range m.Types[i].Constructors {
			w.constructors[c.Name.Text] = true
		}
	}
	for _, f := range m.Functions {
		w.functions[f.Name.Text] = len(f.Params)
	}
	for _, v := range m.Values {
		if v.Text == "true" || v.Text == "false" {
			w.truths[v.Text] = true
		}
	}
}

// defineData gives the functions their bodies, and declares the channels, with the
// members of their families that were used.
func (w *writer) defineData(m *model.Model) {
	functions := m.Functions[len(w.Given.Functions):]
	m.Channels = slices.Clone(w.Given.Channels)
	for _, f := range w.Files {
		for _, d := range f.Functions {
			s := w.newScope()
			for _, param := range d.Params {
				s.bind(param, single)
			}
			w.subject = d.Name
			functions[0].Body, functions = s.expr(d.Body), functions[1:]
		}
		m.Channels = append(m.Channels, f.Channels...)
	}
	for i, d := range m.Channels {
		names := slices.Clip(d.Names)
		for _, family := range d.Names {
			for _, member := range w.free[family.Text] {
				names = append(names, model.Name{Text: member.text, Pos: family.Pos})
			}
			delete(w.free, family.Text)
		}
		m.Channels[i] = &model.ChannelDeclaration{Names: names, Carries: d.Carries}
	}
}

// isConstant reports whether a word is a constructor, a function without parameters, true or false.
func (w *writer) isConstant(word string) bool {
	if (word == "true" || word == "false") && !w.truths[word] {
		w.ambiguous = true
		return w.data
	}
	if !w.data {
		return false
	}
	params, isFunction := w.functions[word]
	return w.constructors[word] || isFunction && params == 0
}

// isName reports whether e stands for a name, as against data.
func (s *scope) isName(e syntax.Expr) bool {
	return e.IsName() && (len(e.Indices) > 0 || !s.isConstant(e.Text) && !s.isNumericIndex(e))
}

func (s *scope) isNumericIndex(e syntax.Expr) bool {
	if b := s.bound[e.Text]; b != nil && b.role == index && e.Node == nil && len(e.Indices) == 0 {
		_, ok := parseNumber(b.value)
		return ok
	}
	return false
}

// datum returns a name or, if e is more than that, an expression.
func (s *scope) datum(e syntax.Expr) (model.Name, model.Expr) {
	if s.isName(e) {
		return s.name(e.Name), nil
	}
	return model.Name{}, s.expr(e)
}

func (s *scope) expr(e syntax.Expr) model.Expr {
	if s.isName(e) {
		return s.name(e.Name)
	}
	if !s.enter() {
		return &model.Tuple{}
	}
	defer s.leave()
	if e.Node == nil {
		return s.constant(e)
	}
	switch e.Form {
	case syntax.Application:
		return s.application(e)
	case syntax.List:
		l, data := s.list(e)
		if data == nil {
			return l.Expr()
		}
		return data
	case syntax.If:
		return e.With([]model.Expr{s.test(e.Args[0]), s.expr(e.Args[1]), s.expr(e.Args[2])}, nil)
	case syntax.CaseOf:
		args := []model.Expr{s.expr(e.Args[0])}
		for arm := range slices.Chunk(e.Args[1:], 2) {
			pattern, bound := s.pattern(arm[0])
			args = append(args, pattern, s.expr(arm[1]))
			s.unbindAll(bound)
		}
		return e.With(args, nil)
	case syntax.Operation:
		if e.Operator == model.And || e.Operator == model.Or || e.Operator == model.Not {
			return e.With(each(e.Args, s.test), nil)
		}
	case syntax.Tuple, syntax.Span:
	}
	return e.With(each(e.Args, s.expr), nil)
}

func each[A, B any](items []A, f func(A) B) []B {
	results := make([]B, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// constant returns a word that is not a name.
func (s *scope) constant(e syntax.Expr) model.Expr {
	word := e.Text
	switch {
	case s.isNumericIndex(e):
		word = s.bound[word].value
	case s.constructors[word]:
		return &model.Construct{Name: e.Name.Name}
	case word == "true", word == "false":
		return &model.Bool{Value: word == "true", Pos: e.Pos}
	case e.IsName():
		return &model.Apply{Name: e.Name.Name}
	}
	n, ok := syntax.Number(word)
	if !ok {
		s.failf(e.Pos, "%s is no number, and not a name either: a name starts with a letter, so write v%[1]s", word)
	} else if n > model.MaxNumber || n < -model.MaxNumber {
		s.failf(e.Pos, syntax.TooLarge)
	}
	return &model.Number{Value: n, Pos: e.Pos}
}

// isPredicate reports whether e, which is tested, applies what is not declared to one argument.
func (s *scope) isPredicate(e syntax.Expr) bool {
	if !e.Is(syntax.Application) || len(e.Args) > 1 {
		return false
	}
	_, isFunction := s.functions[e.Text]
	_, isBuiltin := builtins[e.Text]
	s.ambiguous = s.ambiguous || isBuiltin
	return len(e.Indices) > 0 || !isFunction && !s.constructors[e.Text] && (!isBuiltin || !s.data)
}

// test returns an expression that stands where a predicate can.
func (s *scope) test(e syntax.Expr) model.Expr {
	if s.isPredicate(e) {
		return &model.Predicate{Name: s.name(e.Name), Arg: s.expr(e.Args[0])}
	}
	return s.expr(e)
}

func (s *scope) application(e syntax.Expr) model.Expr {
	args := each(e.Args, s.expr)
	_, isFunction := s.functions[e.Text]
	switch operator, isBuiltin := builtins[e.Text]; {
	case len(e.Indices) > 0:
		s.failf(e.Pos, "%s has indices, so it cannot be applied: only a predicate and a process take both", e.Name)
	case s.constructors[e.Text]:
		return &model.Construct{Name: e.Name.Name, Args: args}
	case isBuiltin && !isFunction:
		return &model.Operation{Operator: operator, Args: args, Pos: e.Pos}
	}
	return e.With(args, nil)
}

// pattern returns a pattern, with its names in scope until [scope.unbindAll].
func (s *scope) pattern(e syntax.Expr) (p model.Pattern, bound []*binding) {
	if s.indexed {
		bound = s.bindAll(nil, e)
	}
	return s.expr(e), bound
}

// bindAll brings the names of a pattern into scope, and appends their bindings.
func (s *scope) bindAll(bound []*binding, e syntax.Expr) []*binding {
	switch {
	case e.Node != nil:
		for _, arg := range e.Args {
			bound = s.bindAll(bound, arg)
		}
		if e.Tail != nil {
			bound = s.bindAll(bound, *e.Tail)
		}
	case len(e.Indices) > 0:
		s.failf(e.Pos, "a name in a pattern is a new one, and takes no index")
	case e.IsName() && !s.isConstant(e.Text):
		bound = append(bound, s.bind(e.Name.Name, single))
	}
	return bound
}

func (s *scope) unbindAll(bound []*binding) {
	for _, b := range slices.Backward(bound) {
		s.unbind(b)
	}
}

// list returns a list of names or, if e is more than that, an expression.
func (s *scope) list(e syntax.Expr) (l model.List, data model.Expr) {
	l.Pos = e.Pos
	if e.Is(syntax.List) {
		l.Items = slices.Grow(l.Items, len(e.Args))
	}
	var more []model.Expr // the items from the first on that is no name
	rest := s.items(e, func(item syntax.Expr, _ []syntax.Generator) {
		if more == nil && s.isName(item) {
			l.Items = append(l.Items, s.name(item.Name))
		} else {
			more = append(more, s.expr(item))
		}
	})
	var tail model.Expr
	switch {
	case rest == nil:
	case more == nil && s.isName(*rest):
		l.Rest = new(s.name(rest.Name))
	default:
		tail = s.expr(*rest)
	}
	switch {
	case more == nil && tail == nil:
		return l, nil
	case len(l.Items)+len(more) == 0:
		return model.List{}, tail
	}
	items := append(each(l.Items, func(n model.Name) model.Expr { return n }), more...)
	return model.List{}, &model.ListExpr{Items: items, Tail: tail, Pos: l.Pos}
}

// items visits each item of a list with its indices in scope, and returns what
// follows the items, if anything does.
func (s *scope) items(e syntax.Expr, visit func(item syntax.Expr, generators []syntax.Generator)) *syntax.Expr {
	l := &e
	for ; l != nil && l.Is(syntax.List); l = l.Tail {
		s.spend(1)
		for _, item := range l.Args {
			s.loop(l.For, func() { visit(item, l.For) })
		}
	}
	return l
}

func (s *scope) action(a syntax.Action) *model.Action {
	return &model.Action{Channel: s.name(a.Channel), Input: a.Input, Value: s.expr(*a.Value)}
}
