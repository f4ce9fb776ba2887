// Package syntax parses the notation of terms and declarations. The .thorn
// reader gives it a whole file, and the YAML reader one string at a time.
package syntax

import (
	"fmt"
	"slices"

	"thornx/model"
)

// A Text is notation, and the way to find its bytes in the user's file.
type Text struct {
	Content string
	Place   func(offset int) model.Pos
}

// A Builder gathers the declarations of one model, and the errors in them. The
// zero Builder is ready for use.
type Builder struct {
	model  model.Model
	errors []*model.Error
	tokens int
	calls  []*model.Call
	// unsure holds the processes whose parameters could not be read. Nothing can
	// be said against a call of one.
	unsure []string
}

// Include adds the values, variables and processes of another model.
func (b *Builder) Include(m *model.Model) {
	b.model.Values = append(b.model.Values, m.Values...)
	b.model.Variables = append(b.model.Variables, m.Variables...)
	b.model.Processes = append(b.model.Processes, m.Processes...)
}

// Report adds an error.
func (b *Builder) Report(e *model.Error) {
	if len(b.errors) < model.MaxErrors {
		b.errors = append(b.errors, e)
	}
}

func (b *Builder) full() bool { return len(b.errors) >= model.MaxErrors || b.tokens >= maxTokens }

// Finish validates what was read, and returns the model or all the errors.
func (b *Builder) Finish() (*model.Model, error) {
	if !b.full() {
		excused := map[model.Pos]bool{}
		slices.Sort(b.unsure)
		for _, call := range b.calls {
			if _, ok := slices.BinarySearch(b.unsure, call.Name.Text); ok {
				excused[call.Name.Pos] = true
			}
		}
		for _, e := range model.Errors(b.model.Validate()) {
			if !excused[e.Pos] {
				b.Report(e)
			}
		}
	}
	if len(b.errors) > 0 {
		return nil, model.JoinErrors(b.errors)
	}
	// A copy lets go of all else that the builder holds.
	m := b.model
	return &m, nil
}

// File reads declarations.
//
//	file = { "values" values | "variable" variables |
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
	keyword := p.kind
	if keyword == name {
		if meant := model.Suggest(p.text, declarationKeywords); meant != "" {
			p.Report(&model.Error{Pos: p.pos, Message: unknownKeyword(p.text, meant)})
			keyword = keywords[meant]
		}
	}
	if !keyword.beginsDeclaration() {
		if p.kind == name {
			p.unsure = append(p.unsure, p.text, scan(p.source.Content, p.end).text)
		}
		p.expected("a declaration (process, claim, values or variable)")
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
	case keyClaim:
		claim := &model.Claim{Name: p.name("the claim's name")}
		p.expect(colon, `":" after the claim's name`)
		p.chain(claim)
		p.endDeclaration(`"|"`)
		p.addClaim(claim)
	}
}

// nearDeclaration reports whether a line starts with almost a declaration's keyword.
func (p *parser) nearDeclaration() bool {
	return p.kind == name && p.leading && model.Suggest(p.text, declarationKeywords) != ""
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
			p.model.Values = append(p.model.Values, value)
		}
	}
}

// variables = head { "," head }
func (p *parser) variables() {
	for more := true; more; more = p.accept(comma) {
		v := model.Variable{Name: p.name("the name of a process variable"), Params: p.params(p.nearDeclaration)}
		if !p.failed() {
			p.model.Variables = append(p.model.Variables, v)
		}
		if p.failed() || p.kind != comma && p.kind != end && !p.kind.beginsDeclaration() && !p.nearDeclaration() {
			p.unsure = append(p.unsure, v.Name.Text)
		}
	}
}

// params reads names until stop, which may be nil, says that they have ended.
func (p *parser) params(stop func() bool) (params []model.Name) {
	for p.kind == name && (stop == nil || !stop()) {
		params = append(params, p.name("a parameter"))
	}
	if p.kind >= keyNew && !p.kind.beginsDeclaration() {
		p.name("a parameter")
	}
	return params
}

// head = name { name }
//
// It declares a process whose body is 0 for now. That fits every call, so a
// body that cannot be read causes no further errors.
func (p *parser) head(after func()) *model.Process {
	process := &model.Process{Name: p.name("the process's name"), Params: p.params(nil), Body: &model.Stop{}}
	if after(); p.failed() {
		p.unsure = append(p.unsure, process.Name.Text)
	} else {
		p.model.Processes = append(p.model.Processes, process)
	}
	return process
}

func (p *parser) addClaim(c *model.Claim) {
	if !p.failed() {
		p.model.Claims = append(p.model.Claims, c)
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
	claim := &model.Claim{Name: head.name("the claim's name")}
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
// after it. A term becomes the process "term", and a chain the claim "claim1".
func (b *Builder) Expression(text Text) {
	p := b.parse(text)
	if !p.kind.beginsDeclaration() && p.misspeltDeclaration() == "" {
		p.unnamed()
		p.resume()
	}
	p.declarations()
}

func (p *parser) unnamed() {
	claim := &model.Claim{Name: model.Name{Text: "claim1", Pos: p.pos}}
	if p.kind == name && scan(p.source.Content, p.end).kind == colon {
		claim.Name = p.name("the claim's name")
		p.next()
		p.chain(claim)
	} else {
		p.steps(claim)
	}
	if p.kind != end && !p.kind.beginsDeclaration() {
		p.expected(barOrRelation)
	}
	if p.failed() || len(claim.Relations) > 0 {
		p.addClaim(claim)
		return
	}
	name := model.Name{Text: "term", Pos: claim.Name.Pos}
	for n := 2; p.model.Process(name.Text) != nil || p.model.Variable(name.Text) != nil; n++ {
		name.Text = fmt.Sprint("term", n)
	}
	p.model.Processes = append(p.model.Processes, &model.Process{Name: name, Body: claim.Terms[0]})
}
