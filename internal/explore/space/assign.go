package space

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"thornx/internal/lang/flat"
	"thornx/internal/lang/syntax"
	"thornx/model"
)

// Chosen returns the typical problem for an instance that is given as a value or,
// if that is nil, by equations.
func (f *Family) Chosen(in *Instance, equations []string) (*Problem, error) {
	if in != nil {
		return f.Typical(*in)
	}
	read, err := readInstance(f.model, equations)
	if err != nil {
		return nil, err
	}
	return f.Typical(read)
}

// readInstance reads the equations that [Instance.Equations] writes, in either
// spelling. The body of a process may be any term over the model's definitions.
func readInstance(m *model.Model, equations []string) (Instance, error) {
	var in Instance
	for _, equation := range equations {
		if err := in.read(m, equation); err != nil {
			return Instance{}, fmt.Errorf("the instance %q: %w", equation, err)
		}
	}
	return in, nil
}

func (in *Instance) read(m *model.Model, equation string) error {
	head, body, ok := strings.Cut(equation, "=")
	words, body := strings.Fields(head), strings.TrimSpace(body)
	if !ok || len(words) == 0 {
		return errors.New("it is no equation such as bs = [b, c] or P x = p ! x")
	}
	if inner, isList := strings.CutPrefix(body, "["); isList {
		inner, closed := strings.CutSuffix(inner, "]")
		l := List{Name: words[0]}
		for item := range strings.SplitSeq(inner, ",") {
			if item = strings.TrimSpace(item); isName(item) {
				l.Items = append(l.Items, item)
			} else if strings.TrimSpace(inner) != "" {
				return fmt.Errorf("%q is no name", item)
			}
		}
		if !closed || len(words) > 1 {
			return errors.New("a list is written as bs = [b, c]")
		}
		in.Lists = append(in.Lists, l)
		return nil
	}
	if m.Variable(words[0]) == nil && len(words) == 2 && (body == "true" || body == "false") {
		in.Truths = append(in.Truths, Truth{words[0], strings.TrimPrefix(words[1], anyValue), body == "true"})
		return nil
	}
	if m.Variable(words[0]) == nil {
		return fmt.Errorf("%s is no process variable of the model", words[0])
	}
	// The variable is declared in the model, so its definition is read under another name.
	name := unusedName(m, words[0])
	f := syntax.Read(func(b *syntax.Builder) {
		nowhere := func(int) model.Pos { return model.Pos{} }
		b.Process(syntax.Text{Content: strings.Replace(head, words[0], name, 1), Place: nowhere}, &syntax.Text{Content: body, Place: nowhere})
	})
	read, faults := flat.Write(flat.Input{Given: m, Files: []*syntax.File{f}})
	if len(faults) > 0 {
		return model.JoinErrors(faults)
	}
	p := read.Process(name)
	in.Processes = append(in.Processes, &model.Process{Name: model.N(words[0]), Params: p.Params, Body: p.Body})
	return nil
}

func isName(text string) bool {
	_, size := model.ScanWord(text)
	return size > 0 && size == len(text) && !model.IsKeyword(text)
}

// unusedName returns a name like the given one that no definition or variable has.
func unusedName(m *model.Model, name string) string {
	for name += "_instance"; m.Process(name) != nil || m.Variable(name) != nil; {
		name += "'"
	}
	return name
}

// fits reports whether the instance speaks of the family's variables, once each.
func (f *Family) fits(in Instance) error {
	seen := map[string]bool{}
	for _, p := range in.Processes {
		v := f.model.Variable(p.Name.Text)
		if v == nil || len(v.Params) != len(p.Params) || seen[p.Name.Text] {
			return fmt.Errorf("the instance must define %s once, as a process variable and with its number of parameters", p.Name.Text)
		}
		seen[p.Name.Text] = true
	}
	for i, t := range in.Truths {
		if sort := f.sorts.Of[t.Value]; sort != (model.Sort{}) {
			return fmt.Errorf("the instance tests %s by %s, but it is no value", t.Value, t.Predicate)
		}
		same := func(s Truth) bool { return s.Predicate == t.Predicate && s.Value == t.Value }
		if !slices.Contains(f.sorts.Predicates, t.Predicate) || slices.ContainsFunc(in.Truths[:i], same) {
			return fmt.Errorf("the instance gives %s twice for one value, or it is no predicate of the terms", t.Predicate)
		}
	}
	for i, l := range in.Lists {
		if !f.sorts.Of[l.Name].List || slices.ContainsFunc(in.Lists[:i], func(k List) bool { return k.Name == l.Name }) {
			return fmt.Errorf("the instance gives %s twice, or it is no list variable of the terms", l.Name)
		}
	}
	return nil
}

// Defining returns the model in which the given definitions replace variables.
func (f *Family) Defining(processes []*model.Process) *model.Model {
	if len(processes) == 0 {
		return f.model
	}
	defined := func(v model.Variable) bool {
		return slices.ContainsFunc(processes, func(p *model.Process) bool { return p.Name.Text == v.Name.Text })
	}
	return &model.Model{
		Values: f.model.Values, Variables: slices.DeleteFunc(slices.Clone(f.model.Variables), defined),
		Processes: slices.Concat(f.model.Processes, processes),
		Types:     f.model.Types, Channels: f.model.Channels, Functions: f.model.Functions,
	}
}

// sortsUnder infers the sorts of the terms and of the names that an instance
// adds. Each variable stays beside its definition, since all its uses have one
// sort, where a definition is sorted anew at each call.
func (f *Family) sortsUnder(in Instance) (*model.Sorts, error) {
	if err := f.fits(in); err != nil || len(in.Processes) == 0 {
		return f.sorts, err
	}
	var joined []*model.Process
	var variables []model.Variable
	for _, p := range in.Processes {
		call := &model.Call{Name: model.N(unusedName(f.model, p.Name.Text))}
		for _, param := range p.Params {
			call.Args = append(call.Args, param)
		}
		variables = append(variables, model.Variable{Name: call.Name, Params: p.Params})
		joined = append(joined, &model.Process{Name: p.Name, Params: p.Params, Body: model.Par(call, p.Body)})
	}
	m := f.Defining(joined)
	m.Variables = append(m.Variables, variables...)
	if err := m.Validate(); err != nil {
		return nil, fmt.Errorf("the instance does not fit the model: %w", err)
	}
	sorts, err := m.Sorts(f.terms...)
	if err != nil {
		return nil, fmt.Errorf("the instance does not fit the terms: %w", err)
	}
	if len(sorts.Recursive) > len(f.sorts.Recursive) {
		return nil, errors.New("an instance cannot be recursive; repeat with ?* instead")
	}
	if len(sorts.Predicates) > len(f.sorts.Predicates) {
		return nil, errors.New("the instance tests by a predicate that the terms do not have")
	}
	return sorts, nil
}
