package model

import "slices"

// dataWords are reserved in a model that has data or a property, and names in any other.
var dataWords = []string{"case", "of", "choose", "and", "or", "not", "true", "false"}

// typeWords are the types that need no declaration, and the words that make a channel type.
var typeWords = []string{"value", "bool", "int", "channel", "chan"}

// builtins returns the names of the built-in functions.
func builtins() (names []string) {
	for _, o := range operators {
		if o.binds == bindsApplication {
			names = append(names, o.ascii)
		}
	}
	return names
}

// dataNames returns all that can be applied in an expression.
func (m *Model) dataNames() (names []string) {
	for _, d := range m.Types {
		for _, c := range constructors(d) {
			names = append(names, c.Name.Text)
		}
	}
	for _, f := range m.Functions {
		names = append(names, functionName(f))
	}
	return append(append(names, builtins()...), "true", "false")
}

// dataDeclarations checks the types, channels and functions, given the values. It
// reports whether terms can be typed against them.
func (v *validator) dataDeclarations(names map[string]Pos) bool {
	m, before := v.model, len(v.errors)
	if v.hasData = len(m.Types)+len(m.Channels)+len(m.Functions) > 0; !v.hasData {
		return true
	}
	if slices.Contains(m.Types, nil) || slices.Contains(m.Channels, nil) || slices.Contains(m.Functions, nil) {
		v.add(Pos{}, "a type, channel or function of the model is nil")
		return false
	}
	types, constants := map[string]Pos{}, map[string]Name{}
	applicable := func(kind string, name Name, constant bool) {
		if v.declare(names, kind, name); slices.Contains(builtins(), name.Text) {
			v.add(name.Pos, "%s %s: a built-in function has that name", kind, name.Text)
		}
		if constant {
			constants[name.Text] = name
		}
	}
	for _, d := range m.Types {
		if v.declare(types, "type", d.Name); slices.Contains(typeWords, d.Name.Text) {
			v.add(d.Name.Pos, "type %s: the name is built in", d.Name.Text)
		}
		if (d.Alias == nil) == (len(d.Constructors) == 0) {
			v.add(d.Name.Pos, "type %s must either have constructors or be an alias", d.Name.Text)
		}
		for _, c := range d.Constructors {
			if applicable("constructor", c.Name, true); slices.Contains(typeWords, c.Name.Text) {
				v.add(c.Name.Pos, "%s is a type, and cannot be a constructor; write one before it", c.Name.Text)
			}
		}
		v.writtenTypes(d.Name, d.parts(), 1)
	}
	for _, d := range m.Channels {
		if len(d.Names) == 0 {
			v.add(Pos{}, "a channel declaration has no name")
			continue
		}
		for _, name := range d.Names {
			v.declare(names, "channel", name)
		}
		v.writtenTypes(d.Names[0], []*Type{d.Carries}, 1)
	}
	for _, f := range m.Functions {
		applicable("function", f.Name, len(f.Params) == 0)
	}
	if len(v.errors) == before {
		v.foundations()
	}
	v.constants = constants
	return len(v.errors) == before && before < MaxErrors
}

// writtenTypes checks the types that a declaration is written with. It trusts nothing.
func (v *validator) writtenTypes(owner Name, types []*Type, nesting int) bool {
	for _, t := range types {
		if v.written++; nesting > maxNesting || v.written > MaxTotalSize {
			v.add(owner.Pos, "the type of %s is nested more than %s deep or is too large, which is the limit", owner.Text, thousands(maxNesting)).tooLarge()
			return false
		}
		if t == nil || !t.wellFormed() {
			v.add(owner.Pos, "%s has a type that is nil or malformed", owner.Text)
			return false
		}
		v.number(t.Min, t.Pos)
		v.number(t.Max, t.Pos)
		if _, known := v.index.types[t.Name.Text]; t.Kind == NamedType && !known {
			names := slices.Clone(typeWords)
			for _, d := range v.model.Types {
				names = append(names, d.Name.Text)
			}
			advice := v.meant(t.Name.Text, names)
			if advice == "" {
				advice = "; the types are value, bool, int, ranges such as 0..9, tuples, lists, channel T and those that you declare"
			}
			v.add(t.Name.Pos, "unknown type %s%s", t.Name.Text, advice)
		}
		if t.Bounded && t.Max < t.Min {
			v.add(t.Pos, "the bounds %d..%d leave the observer nothing to send", t.Min, t.Max)
		}
		if !v.writtenTypes(owner, t.Parts, nesting+1) {
			return false
		}
	}
	return true
}

func (t *Type) wellFormed() bool {
	switch t.Kind {
	case ValueType, BoolType, NamedType:
		return len(t.Parts) == 0 && !t.Bounded
	case IntType:
		return len(t.Parts) == 0
	case ChannelType:
		return len(t.Parts) == 1 && !t.Bounded
	case ListType:
		return len(t.Parts) == 1 && t.Min == 0
	case TupleType:
		return len(t.Parts) != 1 && !t.Bounded
	case VariableType:
	}
	return false
}

// foundations reports the aliases that lead back to themselves, and the types that have no value.
func (v *validator) foundations() {
	types, before := v.model.Types, len(v.errors)
	for _, g := range groups(types, func(i int) []int {
		if types[i].Alias == nil {
			return nil
		}
		return namedTypes(nil, v.index.types, types[i].parts())
	}) {
		if name := g.Members[0].Name; g.Recursive {
			v.add(name.Pos, "type %s is another name for a type that holds %[1]s itself; give it a constructor", name.Text)
		}
	}
	if len(v.errors) > before {
		return
	}
	// A form has a value once all the types that it needs have one: Horn clauses,
	// solved in linear time (Dowling and Gallier, JLP 1984).
	type form struct{ owner, missing int }
	var (
		ready   []*form
		waiting = make([][]*form, len(types))
		needs   func(*form, []*Type)
	)
	needs = func(f *form, parts []*Type) {
		for _, t := range parts {
			if i := v.index.types[t.Name.Text]; t.Kind == NamedType {
				f.missing, waiting[i] = f.missing+1, append(waiting[i], f)
			} else if t.Kind == TupleType {
				needs(f, t.Parts)
			}
		}
	}
	for i, d := range types {
		forms := d.Constructors
		if d.Alias != nil {
			forms = []Constructor{{Fields: d.parts()}}
		}
		for _, c := range forms {
			f := &form{owner: i}
			if needs(f, c.Fields); f.missing == 0 {
				ready = append(ready, f)
			}
		}
	}
	inhabited := make([]bool, len(types))
	for ; len(ready) > 0; ready = ready[1:] {
		i := ready[0].owner
		for _, f := range waiting[i] {
			if f.missing--; f.missing == 0 {
				ready = append(ready, f)
			}
		}
		inhabited[i], waiting[i] = true, nil
	}
	if i := slices.Index(inhabited, false); i >= 0 {
		v.add(types[i].Name.Pos, "type %s has no finite value; give it a constructor that does not lead back", types[i].Name.Text)
	}
}

// functions checks the bodies of the functions, and reports whether all can be typed.
func (v *validator) functions() bool {
	ok := true
	for _, f := range v.model.Functions {
		if f == nil {
			continue
		}
		v.params(f.Params)
		c := v.newCheck("function", f.Name)
		c.data(f.Body, computed, 0)
		ok = ok && !c.outline.broken && !c.stopped
	}
	return ok
}
