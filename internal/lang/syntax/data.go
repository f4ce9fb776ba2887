package syntax

import (
	"slices"

	"thornx/model"
)

// atData reports whether a type, a channel or a function is declared here. Their
// words are not reserved, since no name in a term is followed as they are.
func (p *parser) atData() bool {
	if !p.reserving || p.kind != name || p.text != "type" && p.text != "channel" && p.text != "function" {
		return false
	}
	t := p.peek()
	if t.kind != name && !model.IsKeyword(t.text) || t.kind.beginsDeclaration() {
		return false
	}
	switch after := scan(p.source.Content, t.end); p.text {
	case "type":
		// A type with parameters gets its own error, as do an indexed channel and a parameter that is a pattern.
		return after.kind == equals || p.atMargin() && !t.leading && p.afterLine(t).kind == equals
	case "channel":
		if after.kind == openBrace {
			return p.atMargin() && !t.leading && p.afterNames(t).kind == colon
		}
		for after.kind == comma {
			after = scan(p.source.Content, scan(p.source.Content, after.end).end)
			if after.kind == name {
				return false
			}
		}
		return after.kind == colon
	default:
		for after.kind == name && after.text != "function" && (!after.leading || after.text != "type" && after.text != "graph") {
			after = scan(p.source.Content, after.end)
		}
		return after.kind == equals || p.atMargin() && !t.leading && (after.kind == openParen || after.kind == openBracket)
	}
}

func (p *parser) atMargin() bool { return p.start == 0 || p.source.Content[p.start-1] == '\n' }

// data = "type" name "=" definition | "channel" name { "," name } ":" type | "function" name { name } "=" expr
func (p *parser) data() {
	switch p.file.Data = true; p.here().Text {
	case "type":
		declared := p.name("the type's name")
		if p.kind == name && !p.failed() {
			p.fail(p.pos, "a type has no parameters; declare one for each use, or use a list or a tuple")
		}
		p.expect(equals, `"="`)
		p.typeDefinition(declared)
		p.endDeclaration(`"|"`)
	case "channel":
		names := p.channelNames()
		p.expect(colon, `":"`)
		p.carried(names)
		p.endDeclaration("the end of the type")
	default:
		f := p.functionHead()
		p.expect(equals, `a parameter or "="`)
		f.Body = p.expr()
		p.endDeclaration("an operator")
	}
	p.abandonIfFailed()
}

// abandonIfFailed spares the errors that each use of a missing declaration would be.
func (p *parser) abandonIfFailed() { p.file.Abandoned = p.file.Abandoned || p.failed() }

func (p *parser) channelNames() (names []model.Name) {
	for more := true; more; more = p.accept(comma) {
		names = append(names, p.name("the name of a channel"))
	}
	if p.kind == openBrace {
		p.fail(p.pos, "a declaration holds for the whole family, so leave out the index")
	}
	return names
}

func (p *parser) carried(names []model.Name) {
	p.file.Channels = append(p.file.Channels, &model.ChannelDeclaration{Names: names, Carries: p.typ()})
	if p.kind == comma {
		p.fail(p.pos, "a declaration has one type; begin another, or write a tuple as (T, U)")
	}
}

func (p *parser) functionHead() *Function {
	f := &Function{Name: p.name("the function's name"), Params: p.params(nil)}
	p.file.Functions = append(p.file.Functions, f)
	return f
}

var builtinTypes = map[string]model.TypeKind{
	"value": model.ValueType, "bool": model.BoolType, "int": model.IntType, "channel": model.ChannelType, "chan": model.ChannelType,
}

// definition = type | name { type } { "|" name { type } }
//
// A lone name is read as a constructor. Package flat knows whether it is a type.
func (p *parser) typeDefinition(declared model.Name) {
	d := &model.TypeDeclaration{Name: declared}
	p.file.Types = append(p.file.Types, d)
	if _, builtin := builtinTypes[p.text]; builtin || p.kind != name && p.kind != bar {
		if d.Alias = p.typ(); p.kind == bar {
			p.fail(d.Alias.Pos, "each alternative begins with a constructor, as in type T = Number int | Flag bool")
		}
		return
	}
	p.accept(bar)
	for more := true; more; more = p.accept(bar) {
		c := model.Constructor{Name: p.name("a constructor")}
		for p.atAtom() || p.atNegative() {
			c.Fields = append(c.Fields, p.typ())
		}
		d.Constructors = append(d.Constructors, c)
	}
}

// type = name | "channel" type | number ".." number | "(" [ type { "," type } ] ")" | "[" type [ ";" number ] "]"
func (p *parser) typ() *model.Type {
	p.nest()
	defer p.unnest()
	t := &model.Type{Pos: p.pos}
	switch kind, builtin := builtinTypes[p.text]; {
	case p.kind == name && builtin:
		if p.next(); kind == model.ChannelType {
			t.Parts = []*model.Type{p.typ()}
		}
		t.Kind = kind
	case p.accept(openParen):
		t.Kind = model.TupleType
		for more := p.kind != closeParen; more; more = p.accept(comma) {
			t.Parts = append(t.Parts, p.typ())
		}
		if !p.accept(closeParen) {
			p.unclosed(`"," or ")"`, t.Pos)
		}
		if len(t.Parts) == 1 {
			return t.Parts[0]
		}
	case p.accept(openBracket):
		t.Kind, t.Parts = model.ListType, []*model.Type{p.typ()}
		if t.Bounded = p.accept(semicolon); t.Bounded {
			t.Max = p.integer()
		}
		if !p.accept(closeBracket) {
			p.unclosed(`";" or "]"`, t.Pos)
		}
	case p.kind == number || p.kind == zero || p.atNegative():
		t.Kind, t.Bounded, t.Min = model.IntType, true, p.integer()
		p.expect(dots, `".." as in 0..9`)
		t.Max = p.integer()
	default:
		t.Kind, t.Name = model.NamedType, p.name("a type")
	}
	return t
}

// TooLarge is the error for a number past [model.MaxNumber].
const TooLarge = "this number is past the limit of 1,000,000,000,000,000,000"

func (p *parser) integer() int64 {
	if !slices.Contains([]kind{number, zero}, p.kind) && !p.atNegative() {
		p.expected("a number")
	}
	e := p.atom("a number")
	n, ok := Number(e.Text)
	if !ok {
		p.fail(e.Pos, "expected a number, found "+e.Text)
	} else if n > model.MaxNumber || n < -model.MaxNumber {
		p.fail(e.Pos, TooLarge)
	}
	return n
}

// Type reads the declaration of a type.
func (b *Builder) Type(name, definition Text) {
	b.entry(name, definition, `"|"`, func(head, p *parser) { p.typeDefinition(head.name("the type's name")) })
}

// Channels reads the declaration of what some channels carry.
func (b *Builder) Channels(names, carried Text) {
	b.entry(names, carried, "the end of the type", func(head, p *parser) { p.carried(head.channelNames()) })
}

// Function reads a function.
func (b *Builder) Function(head, body Text) {
	b.entry(head, body, "an operator", func(head, p *parser) {
		f := head.functionHead()
		f.Body = p.expr()
	})
}

func (b *Builder) entry(key, value Text, more string, read func(key, value *parser)) {
	b.file.Data = true
	k, v := b.parse(key), b.parse(value)
	read(k, v)
	k.endText("a name")
	v.endText(more)
	k.abandonIfFailed()
	v.abandonIfFailed()
}
