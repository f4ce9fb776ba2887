package typed

import (
	"slices"
	"strconv"
	"strings"

	"thornx/internal/isabelle/thy"
	"thornx/model"
)

// maxType bounds the text of a type, which sharing can make exponentially long.
const maxType = 4000

// A datatype is what is known of a declared type, or of another name for one.
type datatype struct {
	// problem says why it could not be declared.
	problem problem
	content
	// fits names the predicate of the values that an observer sends, once it is defined.
	fits  string
	group []*model.TypeDeclaration
}

// A content says what may stand within the values of a type.
type content struct{ channels, opaque, bounds bool }

func (c content) with(d content) content {
	return content{c.channels || d.channels, c.opaque || d.opaque, c.bounds || d.bounds}
}

// A speller writes types, and notes if one cannot be written.
type speller struct {
	*Theory
	spelt    map[*model.Type]string
	contents map[*model.Type]content
	problem  problem
}

func (t *Theory) newSpeller() *speller {
	return &speller{Theory: t, spelt: map[*model.Type]string{}, contents: map[*model.Type]content{}}
}

// spell writes a type. One that nothing settles is val.
func (s *speller) spell(t *model.Type) string {
	if spelt, met := s.spelt[t]; met {
		if spelt == "" {
			s.problem = endless
		}
		return spelt
	}
	s.spelt[t] = ""
	spelt := s.form(t)
	if len(spelt) > maxType {
		s.problem = huge
	}
	if s.problem != "" {
		delete(s.spelt, t)
		return "unit"
	}
	s.spelt[t] = spelt
	return spelt
}

func (s *speller) form(t *model.Type) string {
	if s.problem != "" {
		return ""
	}
	switch t.Kind {
	case model.ValueType, model.VariableType:
		return "val"
	case model.ChannelType:
		return s.operand(t.Parts[0]) + " channel"
	case model.BoolType:
		return "bool"
	case model.IntType:
		return "int"
	case model.TupleType:
		return s.product(t.Parts)
	case model.ListType:
		return s.operand(t.Parts[0]) + " list"
	case model.NamedType:
		d := s.datatypes[t.Name.Text]
		if d == nil { // another name, within the recursion of a datatype
			return s.operand(s.model.Resolve(t))
		}
		s.problem = d.problem
		return s.idents[request{typeKind, t.Name.Text}]
	}
	panic("isabelle: a type of no known kind")
}

// product writes the type of a tuple. That of one item is the item's.
func (s *speller) product(parts []*model.Type) string {
	switch len(parts) {
	case 0:
		return "unit"
	case 1:
		return s.spell(parts[0])
	}
	spelt := make([]string, len(parts))
	for i, part := range parts {
		spelt[i] = s.operand(part)
	}
	return strings.Join(spelt, ` \<times> `)
}

func (s *speller) operand(t *model.Type) string {
	if t.Kind == model.TupleType && len(t.Parts) > 0 {
		return "(" + s.spell(t) + ")"
	}
	return s.spell(t)
}

// content does not look into what a channel carries.
func (s *speller) content(t *model.Type) content {
	c, met := s.contents[t]
	if met {
		return c
	}
	switch t.Kind {
	case model.ValueType, model.VariableType:
		c.opaque = true
	case model.ChannelType:
		c.channels = true
	case model.NamedType:
		if d := s.datatypes[t.Name.Text]; d != nil {
			c = d.content
		} else {
			c = s.content(s.model.Resolve(t))
		}
	case model.BoolType, model.IntType, model.TupleType, model.ListType:
		c.bounds = t.Bounded
		for _, part := range t.Parts {
			c = c.with(s.content(part))
		}
	}
	s.contents[t] = c
	return c
}

// declareTypes writes all the types of the model.
func (t *Theory) declareTypes() {
	for _, g := range t.model.TypeGroups() {
		isAlias := func(d *model.TypeDeclaration) bool { return d.Alias != nil }
		if datatypes := slices.DeleteFunc(slices.Clone(g.Members), isAlias); len(datatypes) > 0 {
			t.declareDatatypes(datatypes, g.Recursive)
		}
		for _, d := range g.Members {
			if isAlias(d) {
				t.declareAlias(d)
			}
		}
	}
}

func (t *Theory) declareAlias(d *model.TypeDeclaration) {
	s, p := t.newSpeller(), &thy.Page{}
	p.Line(0, text("type_synonym "+t.idents[request{typeKind, d.Name.Text}]+" ="), gap, thy.QuotedType(s.spell(d.Alias)))
	if s.problem != "" {
		p = omission(d.Name.Text, s.problem)
	}
	t.datatypes[d.Name.Text], t.types = &datatype{problem: s.problem, content: s.content(d.Alias)}, append(t.types, p)
}

func (t *Theory) declareDatatypes(members []*model.TypeDeclaration, recursive bool) {
	// Each member holds whatever the others do.
	shared, s, p := &datatype{group: members}, t.newSpeller(), &thy.Page{}
	for _, d := range members {
		t.datatypes[d.Name.Text] = &datatype{}
	}
	for i, d := range members {
		forms := make([]*doc, len(d.Constructors))
		for j, c := range d.Constructors {
			fields := make([]*doc, len(c.Fields))
			for k, field := range c.Fields {
				fields[k], shared.content = thy.QuotedType(s.spell(field)), shared.with(s.content(field))
				if recursive && s.carries(field, members, false, map[*model.Type]bool{}) {
					s.problem = endless
				}
			}
			forms[j] = thy.Apply(t.idents[request{constructorKind, c.Name.Text}], fields...)
		}
		command := "datatype "
		if i > 0 {
			command = "and "
		}
		p.Line(0, group(text(command+t.idents[request{typeKind, d.Name.Text}]+" ="), nest(space, join(forms, text(" |"), space))))
	}
	shared.problem = s.problem
	for _, d := range members {
		own := *shared
		if t.datatypes[d.Name.Text] = &own; s.problem != "" {
			t.types = append(t.types, omission(d.Name.Text, s.problem))
		}
	}
	if s.problem == "" {
		t.types = append(append(t.types, p), t.embeddings(members, shared.content, recursive)...)
	}
}

// carries reports whether one of the datatypes stands below a channel within t.
func (s *speller) carries(t *model.Type, datatypes []*model.TypeDeclaration, below bool, seen map[*model.Type]bool) bool {
	if t = s.model.Resolve(t); t.Kind == model.NamedType {
		return below && slices.Contains(datatypes, s.model.Type(t.Name.Text))
	}
	if wasBelow, met := seen[t]; met && (wasBelow || !below) {
		return false
	}
	seen[t] = below
	return slices.ContainsFunc(t.Parts, func(part *model.Type) bool {
		return s.carries(part, datatypes, below || t.Kind == model.ChannelType, seen)
	})
}

// embeddings shows that upstream can encode the values of some datatypes. All can be: the sets
// that it encodes them as are closed under pairing. But only those without val and channels are countable.
func (t *Theory) embeddings(members []*model.TypeDeclaration, c content, recursive bool) (pages []*thy.Page) {
	idents := make([]string, len(members))
	for i, d := range members {
		idents[i] = t.idents[request{typeKind, d.Name.Text}]
	}
	if !c.channels && !c.opaque {
		p, standing := &thy.Page{}, thy.Attested
		if recursive {
			standing = thy.Inferred
		}
		p.Line(0, thy.Words("instance "+strings.Join(idents, " and ")+" :: countable", gap))
		p.Close(1, standing.By(text("by countable_datatype")))
		return []*thy.Page{p}
	}
	for i, d := range members {
		p := thy.Saying("instance " + idents[i] + " :: embeddable")
		if pages = append(pages, p); recursive {
			p.Comment(1, thy.Prose("A value is a finite tree, and so can be encoded by nested pairs."))
			p.Close(1, thy.Sorry)
			continue
		}
		arms := make([]*doc, len(d.Constructors))
		for j, c := range d.Constructors {
			pattern, fields := t.anyOf(c)
			arms[j] = arm(pattern, cat(text("encode ("+strconv.Itoa(j)+" :: nat,"), gap, thy.Apply("encode", tuple(fields)), text(")")))
		}
		x := t.spare("x")
		p.Say(0, "proof")
		p.State(1, "have", thy.Inferred.By(cat(text("by "), thy.Call("auto", thy.Words("simp del: encode_def", gap),
			thy.Words("simp add: inj_def val_to_zfc_set_inject inj_eq [OF encode_injectivity]", gap), text("split: "+idents[i]+".splits")))),
			cat(text(`inj (\<lambda>`+x+". val_to_zfc_set"), gap, caseOf(text(x), arms).Bare, text(")")))
		p.State(1, "then show", thy.Inferred.By(text("by blast")), thy.Words(`\<exists>f :: `+idents[i]+` \<Rightarrow> V. inj f`, gap))
		p.Say(0, "qed")
	}
	return pages
}

// spare names a variable of the theory's own, where none of the user's is in scope.
func (t *Theory) spare(wish string) string {
	ident := primed(wish, func(s string) bool { return t.open(s) && !t.globals[s] })
	t.variables[ident] = true
	return ident
}

// anyOf applies a constructor to variables.
func (t *Theory) anyOf(c model.Constructor) (pattern *doc, fields []*doc) {
	for i := range c.Fields {
		fields = append(fields, text(t.spare(numbered("x", i))))
	}
	return thy.Apply(t.idents[request{constructorKind, c.Name.Text}], fields...), fields
}

// conditions says when an observer may send x, which is an atom of type t.
func (s *speller) conditions(t *model.Type, x *doc, depth int) (all []*doc) {
	if t = s.model.Resolve(t); !s.content(t).bounds {
		return nil
	}
	number := func(n int64) *doc { return numeral(n).Bare }
	switch t.Kind {
	case model.IntType:
		return []*doc{thy.Infix(number(t.Min), `\<le>`, x), thy.Infix(x, `\<le>`, number(t.Max))}
	case model.ListType:
		if t.Bounded {
			all = append(all, thy.Infix(thy.Apply("length", x), `\<le>`, number(t.Max)))
		}
		item := s.spare(numbered("y", depth))
		if each := s.conditions(t.Parts[0], text(item), depth+1); each != nil {
			all = append(all, cat(text(`(\<forall>`+item+` \<in> `), thy.Apply("List.set", x), text("."), gap, conjunction(each), text(")")))
		}
	case model.TupleType:
		// To HOL, a longer tuple is a pair that holds a shorter one.
		for i, part := range t.Parts {
			item := x
			if i < len(t.Parts)-1 {
				item, x = cat(text("(fst "), x, text(")")), cat(text("(snd "), x, text(")"))
			}
			all = append(all, s.conditions(part, item, depth)...)
		}
	case model.NamedType:
		all = append(all, thy.Apply(s.fits(t.Name.Text), x))
	case model.ValueType, model.ChannelType, model.BoolType, model.VariableType:
	}
	return all
}

// fits names the predicate that tells the values of a datatype which an observer sends.
func (s *speller) fits(name string) string {
	d := s.datatypes[name]
	if d.fits != "" {
		return d.fits
	}
	var heads, equations []*doc
	for _, member := range d.group {
		s.datatypes[member.Name.Text].fits = s.constant("fits_" + member.Name.Text)
	}
	for _, member := range d.group {
		ident := s.datatypes[member.Name.Text].fits
		heads = append(heads, declaration(ident, s.idents[request{typeKind, member.Name.Text}], "bool"))
		for _, c := range member.Constructors {
			pattern, fields := s.anyOf(c)
			var all []*doc
			for i, field := range c.Fields {
				all = append(all, s.conditions(field, fields[i], 0)...)
			}
			if len(fields) > 0 {
				pattern = cat(text("("), pattern, text(")"))
			}
			equations = append(equations, cat(text(`"`), thy.Apply(ident, pattern), text(` \<longleftrightarrow>`), gap, conjunction(all), text(`"`)))
		}
	}
	s.types = append(s.types, specification("fun", heads, equations))
	return d.fits
}

func conjunction(parts []*doc) *doc {
	if len(parts) == 0 {
		return text("True")
	}
	return join(parts, text(` \<and>`), gap)
}
