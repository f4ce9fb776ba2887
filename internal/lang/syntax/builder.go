// Package syntax parses and prints the notation of terms and declarations. A
// .thorn file is given to it whole, and a YAML file one string at a time. The
// result is a [File], which package flat writes out as a model.
package syntax

import (
	"fmt"

	"thornx/model"
)

// A Text is notation, and the way to find its bytes in the user's file.
type Text struct {
	Content string
	Place   func(offset int) model.Pos
}

// A Builder gathers the declarations of one file, and the errors in them.
type Builder struct {
	file   File
	tokens int
	// reserving makes keywords of the words that data needs.
	reserving bool
	// sawReserved says that one of them stood where it could only be a name.
	sawReserved bool
}

// Read returns the file that fill reads. The words that data needs are names in a
// file that can be read without them, so fill may be called a second time.
func Read(fill func(*Builder)) *File {
	plain, data := &Builder{}, &Builder{reserving: true}
	if fill(plain); plain.tokens >= maxTokens || !plain.file.Data && len(plain.file.Errors) == 0 {
		return plain.finish()
	}
	if fill(data); data.sawReserved && !data.file.Data && !plain.file.Data {
		return plain.finish()
	}
	data.file.Data = data.file.Data || plain.file.Data
	return data.finish()
}

// Report adds an error.
func (b *Builder) Report(e *model.Error) {
	if len(b.file.Errors) < model.MaxErrors {
		b.file.Errors = append(b.file.Errors, e)
	}
}

// full reports whether there is no use in reading on.
func (b *Builder) full() bool {
	return len(b.file.Errors) >= model.MaxErrors || b.tokens >= maxTokens || b.file.Data && !b.reserving
}

func (b *Builder) finish() *File {
	b.file.Abandoned = b.file.Abandoned || b.full()
	return &b.file
}

// File reads declarations.
//
//	file = { "values" values | "variable" variables | addition | data |
//	         "process" head "=" term | "claim" name ":" chain }
func (b *Builder) File(text Text) {
	b.parse(text).declarations()
}

func (p *parser) declarations() {
	for p.kind != end {
		p.declaration()
		p.resume()
	}
}

func (p *parser) declaration() {
	if p.atData() || p.reserving && (p.atWord("type") || p.atWord("channel") || p.atWord("function")) {
		p.data()
		return
	}
	if p.atAddition() {
		p.addition()
		return
	}
	keyword := p.kind
	if keyword == name {
		if meant := model.Suggest(p.text, declarationKeywords); meant != "" {
			p.Report(&model.Error{Pos: p.pos, Message: unknownKeyword(p.text, meant)})
			keyword = keywords[meant]
		}
	}
	if !keyword.beginsDeclaration() {
		if p.kind == name {
			p.file.Unsure = append(p.file.Unsure, p.text, p.peek().text)
		}
		p.expected("a declaration (process, claim, type, channel, function, values, variable, graph or import)")
		return
	}
	p.next()
	switch keyword {
	case keyValues:
		p.values()
		p.endDeclaration(`","`)
	case keyVariable:
		p.variables()
		p.endDeclaration(`","`)
	case keyProcess:
		process := p.head(func() { p.expect(equals, `a parameter or "="`) })
		body := p.term()
		if p.endDeclaration(`"|"`); !p.failed() {
			process.Body = body
		}
	default:
		claim := &Claim{Name: p.name("the claim's name")}
		p.expect(colon, `":" after the claim's name`)
		p.chain(claim)
		p.endDeclaration(`"|"`)
		p.addClaim(claim)
	}
}

// nearDeclaration reports whether an import or a graph is declared here, or a line
// starts with almost a declaration's keyword.
func (p *parser) nearDeclaration() bool {
	return p.kind == name && p.leading && model.Suggest(p.text, declarationKeywords) != "" || p.atAddition()
}

func (p *parser) endDeclaration(more string) {
	if p.kind != end && !p.kind.beginsDeclaration() && !p.nearDeclaration() {
		p.expected(more + " or the next declaration")
	}
}

func (p *parser) endText(more string) {
	if p.kind != end {
		p.expected(more + " or nothing more")
	}
}

// values = name { "," name }
func (p *parser) values() {
	for more := true; more; more = p.accept(comma) {
		if value := p.name("the name of a value"); !p.failed() {
			p.file.Values = append(p.file.Values, value)
		}
	}
}

// variables = head { "," head }
func (p *parser) variables() {
	for more := true; more; more = p.accept(comma) {
		v := model.Variable{Name: p.name("the name of a process variable"), Params: p.params(p.nearDeclaration)}
		if !p.failed() {
			p.file.Variables = append(p.file.Variables, v)
		}
		if p.failed() || p.kind != comma && p.kind != end && !p.kind.beginsDeclaration() && !p.nearDeclaration() {
			p.file.Unsure = append(p.file.Unsure, v.Name.Text)
		}
	}
}

// params reads names until stop, which may be nil, says that they have ended.
func (p *parser) params(stop func() bool) (params []model.Name) {
	for p.kind == name && (stop == nil || !stop()) {
		params = append(params, p.name("a parameter"))
	}
	if p.atKeyword() && !p.kind.beginsDeclaration() {
		p.name("a parameter")
	}
	return params
}

// head = name [ "{" name { "," name } "}" ] { name }
//
// It declares a process whose body is 0 for now. That fits every call, so a
// body that cannot be read causes no further errors.
func (p *parser) head(after func()) *Process {
	process := &Process{Name: p.name("the process's name"), Body: &Stop{}}
	p.braces(func() { process.Indices = append(process.Indices, p.name("the name of an index")) })
	process.Params = p.params(nil)
	if after(); p.failed() {
		p.file.Unsure = append(p.file.Unsure, process.Name.Text)
	} else {
		p.file.Processes = append(p.file.Processes, process)
	}
	return process
}

func (p *parser) addClaim(c *Claim) {
	if !p.failed() {
		p.file.Claims = append(p.file.Claims, c)
	}
}

// Values reads the names of values.
func (b *Builder) Values(text Text) {
	p := b.parse(text)
	p.values()
	p.endText(`","`)
}

// Variables reads process variables with their parameters.
func (b *Builder) Variables(text Text) {
	p := b.parse(text)
	p.variables()
	p.endText(`","`)
}

// Process reads a definition. Without a body, which the caller has reported, it
// is only declared.
func (b *Builder) Process(head Text, body *Text) {
	p := b.parse(head)
	process := p.head(func() { p.endText("a parameter") })
	if body == nil {
		return
	}
	p = b.parse(*body)
	t := p.term()
	if p.endText(`"|"`); !p.failed() {
		process.Body = t
	}
}

// Claim reads a claim.
func (b *Builder) Claim(name, chain Text) {
	head := b.parse(name)
	claim := &Claim{Name: head.name("the claim's name")}
	if head.kind != end {
		head.expected("a single name for the claim")
	}
	p := b.parse(chain)
	p.chain(claim)
	if p.endText(`"|"`); !head.failed() {
		p.addClaim(claim)
	}
}

// Expression reads declarations, or a term or chain that may have declarations
// after it. A term becomes the process "term", with a number if that name is
// taken, and a chain the claim "claim1".
func (b *Builder) Expression(text Text, taken func(name string) bool) {
	p := b.parse(text)
	if !p.kind.beginsDeclaration() && p.misspeltDeclaration() == "" && !p.atAddition() {
		p.unnamed(taken)
		p.resume()
	}
	p.declarations()
}

func (p *parser) unnamed(taken func(string) bool) {
	claim := &Claim{Name: model.Name{Text: "claim1", Pos: p.pos}}
	if p.kind == name && p.peek().kind == colon {
		claim.Name = p.name("the claim's name")
		p.next()
		p.chain(claim)
	} else {
		p.steps(claim)
	}
	if p.kind != end && !p.kind.beginsDeclaration() && !p.atAddition() {
		p.expected(barOrRelation)
	}
	if p.failed() || len(claim.Relations) > 0 {
		p.addClaim(claim)
		return
	}
	name := model.Name{Text: "term", Pos: claim.Name.Pos}
	for n := 2; taken(name.Text); n++ {
		name.Text = fmt.Sprint("term", n)
	}
	p.file.Processes = append(p.file.Processes, &Process{Name: name, Body: claim.Terms[0]})
}
