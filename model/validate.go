package model

import (
	"fmt"
	"slices"
)

// Validate returns all that is wrong with the model, sorted by place, or nil.
// See [Errors]. Every other function may assume a model that has passed.
//
// It checks the form of terms and names, that declarations are unique, that
// calls find what they call and match its arity, the limits on size, and the
// types. It checks that evaluation ends with a value, and that no strong claim
// reaches a recursive definition.
func (m *Model) Validate() error {
	if m == nil {
		return JoinErrors([]*Error{{Message: "the model is nil"}})
	}
	v := &validator{model: m, index: m.reindex(), processes: make([]*outline, len(m.Processes))}
	typable := v.declarations()
	typable = v.functions() && typable
	for i, p := range m.Processes {
		if p == nil {
			v.add(Pos{}, "process %d of the model is nil", i+1)
			v.processes[i] = &outline{broken: true}
			continue
		}
		v.params(p.Params)
		v.processes[i] = v.outline("process", p.Name, nil, p.Body)
		v.processes[i].process = p
	}
	var claims []*outline
	for i, c := range m.Claims {
		if c == nil {
			v.add(Pos{}, "claim %d of the model is nil", i+1)
			continue
		}
		wellFormed := v.chain(c)
		o := v.outline("claim", c.Name, c.Formula, c.Terms...)
		o.claim, o.broken = c, o.broken || !wellFormed && c.Formula != nil
		claims = append(claims, o)
	}
	for _, word := range v.words {
		if v.hasData {
			v.add(word.Pos, "%s is reserved in a model that uses data or properties; choose another name", word.Text)
		}
	}
	outlines := v.measure(append(v.order(), claims...))
	if v.strongClaims(claims); typable {
		v.types(outlines)
	}
	return JoinErrors(v.errors)
}

type validator struct {
	report
	model     *Model
	index     *index
	processes []*outline // in the model's order
	written   int        // how many terms and names were seen
	spellings []string   // what a call may have meant
	recursive [][]*Process
	hasData   bool            // in its declarations, or as written in a term or claim
	words     []Name          // the names that data reserves
	constants map[string]Name // the constructors, and the functions without parameters
	total     []match
	guesses   int // how many spellings were compared
}

// An outline is what the later checks need of a process or claim.
type outline struct {
	kind    string
	name    Name
	process *Process
	claim   *Claim
	group   int   // of a recursive definition, counting from 1
	reaches *Name // a call of a recursive definition, if it leads to one
	terms   []Term
	calls   []edge
	depth   int  // of its terms; with calls expanded, once it is measured
	called  bool // by a process or claim that is not broken
	broken  bool // it cannot be expanded, or calls one that cannot
}

// An edge is a call of a definition.
type edge struct {
	callee *Name
	target int // in Model.Processes
	depth  int
	term   int // the place of the term that has it, in a claim
}

// declarations reports whether terms can be typed against the declarations.
func (v *validator) declarations() bool {
	values, callees, claims := map[string]Pos{}, make(map[string]Pos, len(v.processes)), map[string]Pos{}
	for _, value := range v.model.Values {
		v.declare(values, "value", value)
	}
	for _, variable := range v.model.Variables {
		v.declare(callees, "process variable", variable.Name)
		for _, param := range variable.Params {
			v.binder(param)
		}
	}
	for _, p := range v.model.Processes {
		if p != nil {
			v.declare(callees, "process", p.Name)
		}
	}
	for _, c := range v.model.Claims {
		if c != nil {
			v.declare(claims, "claim", c.Name)
		}
	}
	return v.dataDeclarations(values)
}

func (v *validator) declare(seen map[string]Pos, kind string, name Name) {
	v.use(name)
	first, repeated := seen[name.Text]
	if !repeated {
		seen[name.Text] = name.Pos
		return
	}
	v.add(name.Pos, "%s %s: the name is declared twice", kind, name.Text).
		note(first, "%s is also declared here", name.Text)
}

func (v *validator) params(params []Name) {
	seen := make(map[string]Pos, len(params))
	for _, param := range params {
		if param.Text != Wildcard {
			v.declare(seen, "parameter", param)
		}
	}
}

func (v *validator) chain(c *Claim) bool {
	if c.Formula != nil || slices.ContainsFunc(c.Relations, Relation.IsProperty) {
		ok := c.Formula != nil && len(c.Terms) == 1 && len(c.Relations) == 1 && c.Relations[0].IsProperty()
		if !ok {
			v.add(c.Name.Pos, "claim %s is a property, so it needs one term, one of |= and !|=, and a formula", c.Name.Text)
		}
		return ok
	}
	if len(c.Terms) < 2 || len(c.Relations) != len(c.Terms)-1 {
		v.add(c.Name.Pos, "claim %s has %s and %s; it needs two or more terms with a relation between each two",
			c.Name.Text, count(len(c.Terms), "term"), count(len(c.Relations), "relation"))
	}
	for _, r := range c.Relations {
		if !r.IsWeak() && r != Strong && r != NotStrong {
			v.add(c.Name.Pos, "claim %s has the unknown relation %d", c.Name.Text, r)
		}
	}
	return len(c.Relations) == len(c.Terms)-1
}

func (v *validator) binder(name Name) {
	v.written++
	switch word, size := ScanWord(name.Text); {
	case IsKeyword(name.Text):
		v.add(name.Pos, "%s is a keyword and cannot be a name", name.Text)
	case size == 0 || size < len(name.Text):
		v.add(name.Pos, "%q is not a name: a name is a letter or _, and then letters, digits, subscripts, _ and '", name.Text)
	case word != name.Text:
		v.add(name.Pos, "the name %+q must be spelt %+q", name.Text, word)
	case slices.Contains(dataWords, word):
		v.words = append(v.words, name)
	case v.constants[word].Text != "":
		v.add(name.Pos, "%s is a constructor or a constant, and cannot be a name as well", word).note(v.constants[word].Pos, "%s is declared here", word)
	}
}

func (v *validator) use(name Name) {
	v.binder(name)
	if name.Text == Wildcard {
		v.add(name.Pos, "_ can only be a binder or parameter that is not used; choose a name")
	}
}

// resolve checks a call against its declaration, and returns the place of the
// definition that it calls, or -1.
func (v *validator) resolve(call *Call) int {
	if i, ok := v.index.processes[call.Name.Text]; ok && v.model.Processes[i] != nil {
		v.arity(call, v.model.Processes[i].Name, v.model.Processes[i].Params)
		return i
	}
	i, ok := v.index.variables[call.Name.Text]
	if !ok {
		v.add(call.Name.Pos, "unknown process %s%s", call.Name.Text, v.advice(call.Name.Text))
		return -1
	}
	v.arity(call, v.model.Variables[i].Name, v.model.Variables[i].Params)
	return -1
}

func (v *validator) arity(call *Call, declared Name, params []Name) {
	if len(call.Args) != len(params) {
		v.add(call.Name.Pos, "%s takes %s but is given %d%s", declared.Text, count(len(params), "argument"), len(call.Args), spread(declared.Text, call.Arguments(), len(params))).
			note(declared.Pos, "%s is declared here", declared.Text)
	}
}

// advice says what to do about an unknown process.
func (v *validator) advice(name string) string {
	const maxGuesses = 1_000_000 // keeps many errors in a large model quick
	if _, ok := v.index.functions[name]; ok {
		return "; it is a function, so send its value, as in a ! (" + name + " x)"
	}
	if v.spellings == nil {
		for _, p := range v.model.Processes {
			v.spellings = append(v.spellings, processName(p))
		}
		for _, variable := range v.model.Variables {
			v.spellings = append(v.spellings, variable.Name.Text)
		}
		v.spellings = append(v.spellings, termKeywords...)
	}
	if v.guesses += len(v.spellings); v.guesses <= maxGuesses {
		if meant := Suggest(name, v.spellings); meant != "" {
			return "; did you mean " + meant + "?"
		}
	}
	return "; define it, or declare it as a variable"
}

// types checks the types of the functions, and of outlines that have callees before callers.
func (v *validator) types(outlines []*outline) {
	outlines = slices.DeleteFunc(outlines, func(o *outline) bool { return o.broken })
	in := newInference(v.model, &v.report)
	in.index, in.claims = v.index, nil
	in.group(v.recursive...)
	for _, g := range v.model.FunctionGroups() {
		if in.summary(in.functions[g.Members[0].Name.Text].unit); g.Recursive {
			v.termination(g.Members)
		}
	}
	for _, o := range outlines {
		if o.claim != nil {
			in.claims = append(in.claims, o.claim)
		}
	}
	var roots []mention
	for _, o := range outlines {
		var s *summary
		switch {
		case o.process != nil:
			s = in.summary(in.definition(o.process).unit)
		case o.claim.Formula != nil:
			in.claim(o.claim)
			continue
		default:
			s = in.terms(o.terms...)
		}
		// The callers of a definition have all of its constraints, so closing them covers it.
		if !o.called && s.callsOpen && (len(roots) == 0 || roots[len(roots)-1].callee != s) {
			roots = append(roots, mention{callee: s})
		}
	}
	v.closeEach(in, roots)
	v.matches()
}

// closeEach checks the global names of each root. If the roots agree on them, as
// is usual, then each is right, and one pass over the definitions shows it.
// Otherwise halving finds those that are wrong by themselves.
func (v *validator) closeEach(in *inference, roots []mention) {
	if in.report = &v.report; len(roots) > 1 {
		in.report = &report{}
	}
	if in.close(&summary{mentions: roots}); len(roots) > 1 && len(in.errors) > 0 {
		v.closeEach(in, roots[:len(roots)/2])
		v.closeEach(in, roots[len(roots)/2:])
	}
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
