package typed

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/base/pretty"
	"thornx/model"
)

// A sort is one of mCRL2. All channels have one sort, since a type of channels may lead back to itself.
type sort struct {
	name string
	// hint is the name in a form that can be part of an identifier.
	hint  string
	tuple bool
	// forms are the constructors of a struct or of Bool, or the empty and the longer list.
	forms []*form
	// item is nil unless this is a sort of lists.
	item   *sort
	listed *sort
}

// A form is a constructor.
type form struct {
	id     string
	fields []*sort
	// selectors, unless nil, name the fields.
	selectors  []string
	recogniser string
}

const (
	emptyList  = "[]"
	longerList = "|>"
)

func (f *form) of(fields ...text) text {
	if f.id == longerList {
		return infix(longerList, prepending, fields...)
	}
	return apply(f.id, fields...)
}

func basic(name string, forms ...*form) *sort { return &sort{name: name, hint: name, forms: forms} }

func (s *sort) list() *sort {
	if s.listed == nil {
		s.listed = &sort{name: "List(" + s.name + ")", hint: "List_" + s.hint, item: s}
		s.listed.forms = []*form{{id: emptyList}, {id: longerList, fields: []*sort{s, s.listed}}}
	}
	return s.listed
}

func (s *sort) add(id string, fields ...*sort) *form {
	s.forms = append(s.forms, &form{id: id, fields: fields})
	return s.forms[len(s.forms)-1]
}

// reaches reports whether a value of s can hold one of a sort that is wanted.
func (s *sort) reaches(wanted func(*sort) bool) bool {
	seen := map[*sort]bool{s: true}
	for queue := []*sort{s}; len(queue) > 0; queue = queue[1:] {
		if wanted(queue[0]) {
			return true
		}
		for _, f := range queue[0].forms {
			for _, field := range f.fields {
				if !seen[field] {
					seen[field], queue = true, append(queue, field)
				}
			}
		}
	}
	return false
}

func (g *generator) holdsChannels(s *sort) bool {
	return s.reaches(func(s *sort) bool { return s == g.channel })
}

// sortOf returns the sort of a type, and declares it on first use.
func (g *generator) sortOf(t *model.Type) *sort {
	if s := g.sortsOf[t]; s != nil {
		return s
	}
	var s *sort
	switch t.Kind {
	case model.ValueType, model.VariableType:
		s = g.value
	case model.ChannelType:
		s = g.channel
	case model.BoolType:
		s = g.boolean
	case model.IntType:
		s = g.integer
	case model.ListType:
		s = g.sortOf(t.Parts[0]).list()
	case model.TupleType:
		s = g.tuple(g.sortsOfAll(t.Parts))
	case model.NamedType:
		s = g.declared(g.Model.Type(t.Name.Text))
	}
	g.sortsOf[t] = s
	return s
}

func (g *generator) sortsOfAll(types []*model.Type) []*sort {
	sorts := make([]*sort, len(types))
	for i, t := range types {
		sorts[i] = g.sortOf(t)
	}
	return sorts
}

func (g *generator) declared(d *model.TypeDeclaration) *sort {
	id := g.typeIDs[d.Name.Text]
	if s := g.named[id]; s != nil {
		return s
	}
	if d.Alias != nil {
		s := g.sortOf(d.Alias)
		if g.named[id] == nil {
			g.named[id], g.aliases = s, append(g.aliases, id)
		}
		return s
	}
	s := basic(id)
	g.named[id], g.structs = s, append(g.structs, s)
	for _, c := range d.Constructors {
		s.add(g.constructorIDs[c.Name.Text], g.sortsOfAll(c.Fields)...)
	}
	return s
}

// tuple gives each sort of tuples a constructor of its own. An overloaded one would be ambiguous on [].
func (g *generator) tuple(items []*sort) *sort {
	var names, hints []string
	for _, item := range items {
		names, hints = append(names, item.name), append(hints, item.hint)
	}
	key := "(" + strings.Join(names, ", ") + ")"
	if s := g.named[key]; s != nil {
		return s
	}
	const longestName = 30
	constructor, hint := "tuple"+strconv.Itoa(len(items)), strings.Join(hints, "_")
	if plain := []string{"unit", "", "pair", "triple"}; len(items) < len(plain) {
		constructor = plain[len(items)]
	}
	if hint == "" || len(hint) > longestName {
		hint = strings.ToUpper(constructor[:1]) + constructor[1:]
	}
	s := basic(g.sort(hint))
	s.tuple = true
	s.add(g.symbol(constructor), items...)
	g.named[key], g.structs = s, append(g.structs, s)
	return s
}

func (f *form) declaration() *pretty.Doc {
	fields := make([]text, len(f.fields))
	for i, field := range f.fields {
		if fields[i] = word(field.name); f.selectors != nil {
			fields[i] = word(f.selectors[i] + ": " + field.name)
		}
	}
	if f.recogniser == "" {
		return f.of(fields...).Doc
	}
	return pretty.Cat(f.of(fields...).Doc, pretty.Text("?"+f.recogniser))
}

func (g *generator) writeSorts(w io.Writer, remark string, aliases []string, structs ...*sort) {
	var entries []*pretty.Doc
	for _, s := range structs {
		if len(s.forms) == 0 {
			s.add(g.symbol("no_" + s.hint))
		}
		forms, gap := make([]*pretty.Doc, len(s.forms)), pretty.WordGap
		for i, f := range s.forms {
			forms[i] = f.declaration()
		}
		if slices.ContainsFunc(s.forms, func(f *form) bool { return len(f.fields) > 0 }) && s.name != g.channel.name {
			gap = pretty.Space
		}
		entries = append(entries, pretty.Group(pretty.Text(s.name+" = struct "), pretty.Nest(2, pretty.Join(forms, gap, pretty.Text("| "))), pretty.Text(";")))
	}
	for _, id := range aliases {
		entries = append(entries, pretty.Text(fmt.Sprintf("%s = %s;", id, g.named[id].name)))
	}
	comment(w, "", remark)
	section(w, "sort", entries...)
	blankLine(w)
}
