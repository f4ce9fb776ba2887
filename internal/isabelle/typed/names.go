package typed

import (
	"regexp"
	"strconv"
	"strings"

	"thornx/internal/isabelle/thy"
	"thornx/model"
)

// Reserved lists the constants that typed definitions and statements mention, beyond those
// of any theory. Nothing of the user's may hide them.
func Reserved(m *model.Model) []string {
	reserved := `False choice_among drop fst inputs_on int internal_choice length max min nat snd take
		untyped val_to_zfc_set inj`
	for _, c := range m.Claims {
		if c.Formula != nil {
			return strings.Fields(reserved + ` actions_on always deadlock_free in_sequence necessarily never
				possibly repeated satisfies visible`)
		}
	}
	return strings.Fields(reserved)
}

// reservedTypes are the types that a theory mentions.
var reservedTypes = strings.Fields(`V action bool chan channel family formula input_set int list nat path process
	relation set unit val`)

// A request is a name of the model. Equal texts of different kinds get different identifiers.
type request struct {
	kind kind
	text string
}

func (r request) String() string { return string(r.kind) + " " + r.text }

type kind string

const (
	typeKind        kind = "type"
	constructorKind kind = "constructor"
	functionKind    kind = "function"
	processKind     kind = "process"
	// The rest are the kinds of global names.
	nameKind      kind = "name"
	predicateKind kind = "predicate"
	variableKind  kind = "variable"
	inputsKind    kind = "inputs"
)

func requestOf(i *model.Instance) request {
	if i.Process != nil {
		return request{processKind, i.Process.Name.Text}
	}
	return request{functionKind, i.Function.Name.Text}
}

// names hands out identifiers. No variable anywhere is spelt like a constant of the theory.
type names struct {
	base                 *thy.Theory
	idents               map[request]string
	constants, variables map[string]bool
	typeNames, globals   map[string]bool
	// spent holds the definitions whose own identifier has gone to one of their instances.
	spent map[request]bool
}

func newNames(m *model.Model, base *thy.Theory) *names {
	n := &names{
		base: base, idents: map[request]string{}, constants: map[string]bool{}, variables: map[string]bool{},
		typeNames: map[string]bool{}, globals: map[string]bool{}, spent: map[request]bool{},
	}
	for _, ident := range Reserved(m) {
		n.constants[ident] = true
	}
	for _, ident := range reservedTypes {
		n.typeNames[ident] = true
	}
	for _, d := range m.Types {
		ident := primed(d.Name.Text, func(s string) bool { return !n.typeNames[s] && thy.Usable(s) })
		n.idents[request{typeKind, d.Name.Text}], n.typeNames[ident] = ident, true
		for _, c := range d.Constructors {
			ident := primed(c.Name.Text, n.open)
			n.idents[request{constructorKind, c.Name.Text}], n.constants[ident] = ident, true
		}
	}
	for _, f := range m.Functions {
		n.idents[request{functionKind, f.Name.Text}] = n.constant(f.Name.Text)
	}
	for _, p := range m.Processes {
		n.idents[request{processKind, p.Name.Text}] = n.constant(p.Name.Text)
	}
	return n
}

func primed(wish string, free func(string) bool) string {
	ident, _ := thy.Spell(wish)
	return thy.Primed(ident, free)
}

// open reports whether an identifier is neither taken by Isabelle nor a constant of the theory.
func (n *names) open(ident string) bool {
	return thy.Usable(ident) && !n.constants[ident] && !n.base.Abbreviations[ident]
}

// constant names something new. A type of that name would share the names of its facts.
func (n *names) constant(wish string) string {
	ident := primed(wish, func(s string) bool {
		return n.open(s) && !n.variables[s] && !n.typeNames[s] && n.base.LocalFact(s+"_def") == s+"_def"
	})
	n.constants[ident] = true
	return ident
}

// instance names one more instance of a definition.
func (n *names) instance(r request) string {
	if n.spent[r] {
		return n.constant(r.text)
	}
	n.spent[r] = true
	return n.idents[r]
}

// global names a free name, a predicate or a process variable, alike in the whole theory.
func (n *names) global(r request) string {
	if n.idents[r] == "" {
		ident := primed(r.text, func(s string) bool { return n.open(s) && !n.globals[s] })
		n.idents[r], n.globals[ident], n.variables[ident] = ident, true, true
	}
	return n.idents[r]
}

// A binding is a variable in scope, with those around it. The theory's own have no text.
type binding struct {
	text, ident string
	outer       *binding
}

// lookup returns the identifier of a bound name, or "".
func (b *binding) lookup(text string) string {
	for ; b != nil; b = b.outer {
		if b.text == text {
			return b.ident
		}
	}
	return ""
}

// hides reports whether a new variable would hide one that is still needed.
func (b *binding) hides(text, ident string) bool {
	for ; b != nil; b = b.outer {
		if b.ident == ident {
			return text == "" || b.text != text
		}
	}
	return false
}

// plural matches xs and its like, which HOL's libraries use as variables throughout.
var plural = regexp.MustCompile(`^[a-z]s$`)

// mayBeConstant is for the variables of a case, which hide no constant, unlike all others.
// A name with a prime is taken to be none, but for two that are known.
func mayBeConstant(ident string) bool {
	if strings.Contains(ident, "'") {
		return ident == "sum'" || ident == "prod'"
	}
	return thy.MayBeConstant(ident) && !plural.MatchString(ident)
}

func numbered(stem string, i int) string { return stem + strconv.Itoa(i+1) }
