package model

import (
	"fmt"
	"slices"
	"strings"
)

// Validate returns all that is wrong with the model, sorted by place, or nil.
// See [Errors]. Every other function may assume a model that has passed.
//
// It checks the form of terms and names, that declarations are unique, that
// calls find their process and match its arity, that no definition uses itself,
// the limits on size, and the sorts.
func (m *Model) Validate() error {
	if m == nil {
		return JoinErrors([]*Error{{Message: "the model is nil"}})
	}
	v := &validator{model: m, index: m.reindex(), processes: make([]*outline, len(m.Processes))}
	v.declarations()
	for i, p := range m.Processes {
		if p == nil {
			v.add(Pos{}, "process %d of the model is nil", i+1)
			v.processes[i] = &outline{broken: true}
			continue
		}
		v.params(p.Params)
		v.processes[i] = v.outline("process", p.Name, p.Params, p.Body)
	}
	var claims []*outline
	for i, c := range m.Claims {
		if c == nil {
			v.add(Pos{}, "claim %d of the model is nil", i+1)
			continue
		}
		v.chain(c)
		claims = append(claims, v.outline("claim", c.Name, nil, c.Terms...))
	}
	v.sorts(v.measure(append(v.order(), claims...)))
	return JoinErrors(v.errors)
}

type validator struct {
	report
	model     *Model
	index     *index
	processes []*outline // in the model's order
	written   int        // how many terms and names were seen
	spellings []string   // what a call may have meant
	guesses   int        // how many spellings were compared
}

// An outline is what the later checks need of a process or claim.
type outline struct {
	kind   string
	name   Name
	params []Name
	terms  []Term
	calls  []edge
	depth  int  // of its terms; with calls expanded, once it is measured
	called bool // by a process or claim that is not broken
	broken bool // it cannot be expanded, or calls one that cannot
}

// An edge is a call of a definition.
type edge struct {
	callee *Name
	target int // in Model.Processes
	depth  int
}

func (v *validator) declarations() {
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

func (v *validator) chain(c *Claim) {
	if len(c.Terms) < 2 || len(c.Relations) != len(c.Terms)-1 {
		v.add(c.Name.Pos, "claim %s has %s and %s; it needs two or more terms with a relation between each two",
			c.Name.Text, count(len(c.Terms), "term"), count(len(c.Relations), "relation"))
	}
	for _, r := range c.Relations {
		if r > NotRefines {
			v.add(c.Name.Pos, "claim %s has the unknown relation %d", c.Name.Text, r)
		}
	}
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
	for _, arg := range call.Args {
		if list, ok := arg.(List); ok {
			v.add(list.Pos, "the process variable %s takes names, not lists", call.Name.Text)
		}
	}
	return -1
}

func (v *validator) arity(call *Call, declared Name, params []Name) {
	if len(call.Args) != len(params) {
		v.add(call.Name.Pos, "%s takes %s but is given %d", declared.Text, count(len(params), "argument"), len(call.Args)).
			note(declared.Pos, "%s is declared here", declared.Text)
	}
}

// advice says what to do about an unknown process.
func (v *validator) advice(name string) string {
	const maxGuesses = 1_000_000 // keeps many errors in a large model quick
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

// order returns the definitions with callees before callers, and reports
// recursion. The search keeps its own stack, as a chain of calls can be long.
func (v *validator) order() []*outline {
	type frame struct{ process, next int }
	const unseen, done = 0, -1
	var (
		order []*outline
		stack []frame
		state = make([]int, len(v.processes)) // or the height at which it is on the stack
	)
	push := func(i int) {
		stack = append(stack, frame{process: i})
		state[i] = len(stack)
	}
	for root := range v.processes {
		if state[root] == unseen {
			push(root)
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			o := v.processes[top.process]
			if top.next == len(o.calls) {
				state[top.process] = done
				order, stack = append(order, o), stack[:len(stack)-1]
				continue
			}
			call := o.calls[top.next]
			top.next++
			switch height := state[call.target]; height {
			case unseen:
				push(call.target)
			case done:
			default:
				const shown = 6
				var cycle []string
				for _, f := range stack[height-1 : min(len(stack), height-1+shown)] {
					cycle = append(cycle, v.processes[f.process].name.Text)
				}
				if len(stack)-height >= shown {
					cycle = append(cycle, "…")
				}
				v.recursion(*call.callee, cycle)
				o.broken = true
			}
		}
	}
	return order
}

func (v *validator) recursion(callee Name, cycle []string) {
	through := ""
	if len(cycle) > 1 {
		through = " through " + strings.Join(cycle[1:], ", ")
	}
	v.add(callee.Pos, "%s uses itself%s; a definition cannot be recursive, so repeat with ?* instead", callee.Text, through)
}

// sorts checks the sorts of outlines that have callees before callers.
func (v *validator) sorts(outlines []*outline) {
	in := newInference(v.model, &v.report)
	in.index = v.index
	var roots []mention
	for _, o := range slices.DeleteFunc(outlines, func(o *outline) bool { return o.broken }) {
		s := in.summarise(o.params, o.terms...)
		if o.called {
			// Its callers have all of its constraints, so closing them covers it.
			in.summaries[o.name.Text] = s
		} else if s.callsOpen {
			roots = append(roots, mention{callee: s})
		}
	}
	v.closeEach(in, roots)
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
