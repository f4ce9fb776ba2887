package flat

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"thornx/internal/lang/syntax"
	"thornx/model"
)

// A definition is a process of the source, with what was made of it.
type definition struct {
	*syntax.Process
	instances []*instance
	byName    map[string]*instance
}

// An instance is a definition for one choice of its indices. A parameter that
// stands for a family has become a parameter for each member that is used.
type instance struct {
	process *model.Process // its body is nil while it is being written
	params  []*binding
	globals []model.Name
	// assumed is what a call takes the instance to be while it is being written.
	assumed *instance
}

// uses counts the names that the instance needs of a caller.
func (i *instance) uses() int {
	n := len(i.globals)
	for _, b := range i.params {
		if n += len(b.members); b.plain {
			n++
		}
	}
	return n
}

// declare finds the definitions by name, and reports the clashes that the model
// would not show, as a definition with indices is not in it under its own name.
func (w *writer) declare(m *model.Model, definitions []*definition) {
	others := map[string]model.Name{}
	for _, v := range m.Variables {
		others[v.Name.Text] = v.Name
	}
	for _, p := range m.Processes {
		others[p.Name.Text] = p.Name
	}
	for _, d := range definitions {
		if first, clash := others[d.Name.Text]; clash {
			w.report(d.Name.Pos, "process "+d.Name.Text+": the name is declared twice", note(first, "%s is also declared here"))
			continue
		}
		others[d.Name.Text], w.definitions[d.Name.Text] = d.Name, d
		seen := map[string]model.Name{}
		for _, name := range slices.Concat(d.Indices, d.Params) {
			if first, clash := seen[name.Text]; clash && name.Text != model.Wildcard {
				w.report(name.Pos, "parameter "+name.Text+": the name is declared twice", note(first, "%s is also declared here"))
			}
			seen[name.Text] = name
		}
	}
}

// instantiate returns the instance of a definition that has the given name.
func (w *writer) instantiate(d *definition, values []string, name model.Name) *instance {
	if len(values) == 0 && len(d.instances) > 0 {
		return d.instances[0]
	}
	if known := d.byName[name.Text]; known != nil {
		return known
	}
	i := &instance{process: &model.Process{Name: name, Params: d.Params}}
	if d.instances = append(d.instances, i); len(values) > 0 {
		if d.byName == nil {
			d.byName = map[string]*instance{}
		}
		d.byName[name.Text] = i
	}
	s := w.newScope()
	if !w.indexed {
		i.process.Body = s.term(d.Body)
		return i
	}
	for n, value := range values {
		s.bind(d.Indices[n], index).value = value
	}
	for _, param := range d.Params {
		i.params = append(i.params, s.bind(param, parameter))
	}
	s.assume(i, w.earlier[name.Text])
	s.spend(instanceCost + len(d.Params))
	i.process.Body, i.process.Params = s.term(d.Body), nil
	for _, b := range i.params {
		i.process.Params = b.expansion(i.process.Params, len(values) == 0 && w.keepsUnused)
	}
	for _, stem := range slices.Sorted(maps.Keys(s.globals)) {
		i.globals = append(i.globals, s.globals[stem])
	}
	return i
}

// assume starts an instance with all that it used in an earlier round, in the same order.
func (s *scope) assume(i, earlier *instance) {
	if earlier == nil {
		return
	}
	for n, old := range earlier.params {
		b := i.params[n]
		b.plain, b.members, b.used = old.plain, slices.Clone(old.members), map[*member]bool{}
		for _, m := range b.members {
			b.used[m] = true
		}
	}
	for _, family := range earlier.globals {
		s.global(family)
	}
}

func (s *scope) call(t *syntax.Call) model.Term {
	d := s.definitions[t.Name.Text]
	switch {
	case s.unsure[t.Name.Text]:
	case d == nil && len(t.Name.Indices) == 0:
		call := &model.Call{Name: t.Name.Name, Args: slices.Grow([]model.Argument(nil), len(t.Args))}
		for _, arg := range t.Args {
			call.Args = append(call.Args, s.argument(arg))
		}
		return call
	case d == nil:
		s.failf(t.Name.Pos, "no process %s with indices is defined; define one as in process %[1]s{i} = …", t.Name.Text)
	case len(t.Name.Indices) != len(d.Indices):
		s.mismatch(t, d, "index", "indices", len(d.Indices), len(t.Name.Indices))
	case len(t.Args) != len(d.Params):
		s.mismatch(t, d, "argument", "arguments", len(d.Params), len(t.Args))
	default:
		return s.callDefinition(t, d)
	}
	return &model.Stop{}
}

func (s *scope) mismatch(t *syntax.Call, d *definition, one, many string, want, got int) {
	if want == 1 {
		many = one
	}
	advice := ""
	if len(t.Args) == 1 && t.Args[0].Is(syntax.Tuple) && len(t.Args[0].Args) == len(d.Params) {
		advice = "; arguments follow with spaces between them, as in " + d.Name.Text + " x y"
	}
	s.fail(t.Name.Pos, func() string {
		return fmt.Sprintf("%s takes %d %s but is given %d%s", d.Name.Text, want, many, got, advice)
	}, note(d.Name, "%s is declared here"))
}

// values works out the indices of a call, and reports whether none is at fault.
func (s *scope) values(callee syntax.Name) ([]string, bool) {
	values := make([]string, len(callee.Indices))
	for i, x := range callee.Indices {
		values[i] = s.inName(x)
	}
	return values, !slices.Contains(values, "")
}

func (s *scope) callDefinition(t *syntax.Call, d *definition) model.Term {
	values, ok := s.values(t.Name)
	if !ok {
		return &model.Stop{}
	}
	name := d.Name
	if len(values) > 0 {
		name.Text = s.member(t.Name, "").text
	}
	callee := s.instantiate(d, values, name)
	if callee.process.Body == nil {
		if callee.assumed == nil {
			callee.assumed, s.recursive = cmp.Or(s.earlier[name.Text], &instance{}), append(s.recursive, callee)
		}
		callee = callee.assumed
	}
	s.inherit(t.Name.Name, callee.globals)
	call := &model.Call{Name: model.Name{Text: name.Text, Pos: t.Name.Pos}, Args: slices.Grow([]model.Argument(nil), len(t.Args))}
	for i, param := range callee.params {
		arg := t.Args[i]
		if s.spend(1); param.plain {
			call.Args = append(call.Args, s.argument(arg))
		}
		if len(param.members) > 0 && !s.isName(arg) {
			s.fail(arg.Pos, func() string {
				return "this is a list or other data, but here it must be the name of a family, which takes indices"
			}, note(param.name, "%s is a family here"))
			continue
		}
		call.Args = slices.Grow(call.Args, len(param.members))
		for _, m := range param.members {
			call.Args = append(call.Args, s.use(arg.Name.Name, s.member(arg.Name, m.indices)))
		}
	}
	return call
}

// inherit takes over the global families of a callee. No restriction around a
// call captures them, and one that seems to is a mistake.
func (s *scope) inherit(callee model.Name, globals []model.Name) {
	s.spend(len(globals))
	for _, family := range globals {
		s.global(family)
		if b := s.bound[family.Text]; b != nil && b.role == private || s.byStem[family.Text] != nil {
			s.fail(callee.Pos, func() string {
				return fmt.Sprintf("%s uses the global family %s, which the restriction around this call does not capture; pass %[2]s as an argument, or rename one of them", callee.Text, family.Text)
			}, note(family, "%s is global here"))
		}
	}
}

func (s *scope) argument(arg syntax.Expr) model.Argument {
	if !arg.Is(syntax.List) {
		return s.expr(arg)
	}
	switch l, data := s.list(arg); {
	case data != nil:
		return data
	case len(l.Items) == 0 && l.Rest != nil:
		return *l.Rest
	default:
		return l
	}
}
