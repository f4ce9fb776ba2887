package typed_test

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// This file reads the terms of a theory as HOL would, by the priorities that HOL and upstream
// declare, and infers their types. It shares nothing with the writer.

// A node is a term or a type. Its head is a constant, a variable, or one of λ, ::, case and =>.
type node struct {
	head string
	args []*node
}

func n(head string, args ...*node) *node { return &node{head, args} }

func (x *node) String() string {
	if len(x.args) == 0 {
		return x.head
	}
	return fmt.Sprint(x.head, x.args)
}

var (
	symbols = strings.NewReplacer(`\<triangleright>\<^sup>\<infinity>`, "⧐", `\<triangleright>`, "▹", `\<triangleleft>`, "◃",
		`\<parallel>`, "∥", `\<Parallel>`, "∏", `\<leftarrow>`, "←", `\<lambda>`, "λ", `\<zero>`, "𝟬", `\<box>`, "□",
		`\<Rightarrow>`, "⇒", `\<times>`, "×", `\<and>`, "∧", `\<or>`, "∨", `\<not>`, "¬", `\<noteq>`, "≠", `\<le>`, "≤", `\<ge>`, "≥",
		`\<in>`, "∈", `\<union>`, "∪", `\<squnion>`, "⊔", `\<sqinter>`, "⊓", `\<top>`, "⊤", `\<bottom>`, "⊥", `\<exists>`, "∃",
		`\<forall>`, "∀", `\<equiv>`, "=", `\<longleftrightarrow>`, "⟷")
	relationSign = regexp.MustCompile(`\\<(\w+)>\\<\^bsub>\S+\\<\^esub>`)
	token        = regexp.MustCompile(`List\.set|(?:[\w']|\\<\^?\w+>)+|::|=>|\.\.|\{\}|\S`)
)

// infixes gives the priority of each sign, and those of its operands.
var infixes = map[string][3]int{
	"⟷": {25, 26, 25}, "∨": {30, 31, 30}, "∧": {35, 36, 35}, "=": {50, 50, 51}, "≠": {50, 50, 51}, "<": {50, 51, 51}, "≤": {50, 51, 51},
	">": {50, 51, 51}, "≥": {50, 51, 51}, "∈": {50, 51, 51}, "≈": {50, 51, 51}, "⊨": {50, 51, 51}, "∥": {51, 52, 51}, "◃": {52, 53, 53},
	"?": {52, 53, 52}, "▹": {52, 53, 52}, "⧐": {52, 53, 52}, "@": {65, 66, 65}, "#": {65, 66, 65}, "+": {65, 65, 66}, "-": {65, 65, 66},
	"∪": {65, 65, 66}, "⊔": {65, 65, 66}, "⊓": {70, 70, 71}, "*": {70, 70, 71}, "mod": {70, 70, 71}, "::": {3, 4, 0},
}

// A rejection is what the reader panics with.
type rejection string

func reject(format string, args ...any) { panic(rejection(fmt.Sprintf(format, args...))) }

type parser struct{ rest []string }

func parse(text string, start func(*parser) *node) *node {
	text = relationSign.ReplaceAllStringFunc(text, func(sign string) string {
		return map[bool]string{false: " ≈ ", true: " ⊨ "}[strings.Contains(sign, "Turnstile")]
	})
	p := &parser{append(token.FindAllString(symbols.Replace(text), -1), "")}
	x := start(p)
	p.expect("")
	return x
}

func (p *parser) take() (t string) {
	t, p.rest = p.rest[0], p.rest[1:]
	return t
}

func (p *parser) accept(t string) bool { return p.rest[0] == t && p.take() == t }

func (p *parser) expect(t string) {
	if !p.accept(t) {
		reject("want %q at %q", t, p.rest)
	}
}

func (p *parser) atName() bool {
	t := p.rest[0]
	return t != "" && !slices.Contains([]string{"if", "then", "else", "case", "of", "mod"}, t) &&
		(t[0] == '\\' || t[0] == '\'' || t[0] == '_' || t[0] >= 'a' && t[0] <= 'z' || t[0] >= 'A' && t[0] <= 'Z' || t[0] >= '0' && t[0] <= '9')
}

func (p *parser) typ() *node {
	t := p.product()
	if p.accept("⇒") {
		return n("⇒", t, p.typ())
	}
	return t
}

func (p *parser) product() (t *node) {
	if p.accept("(") {
		t = p.typ()
		p.expect(")")
	} else {
		t = n(p.take())
	}
	for p.atName() {
		t = n(p.take(), t)
	}
	if p.accept("×") {
		return n("×", t, p.product())
	}
	return t
}

func (p *parser) whole() *node { return p.term(0) }

func (p *parser) term(least int) *node {
	x, priority := p.prefix()
	for {
		sign := p.rest[0]
		op, ok := infixes[sign]
		if !ok || op[0] < least {
			break
		}
		if p.take(); priority < op[1] {
			reject("the operand %v of %s needs parentheses", x, sign)
		}
		switch priority = op[0]; sign {
		case "::":
			x = n(sign, x, p.typ())
		case "▹", "⧐":
			x = n(sign, x, p.abstraction(p.binder(), op[2]))
		default:
			x = n(sign, x, p.term(op[2]))
		}
	}
	if priority < least {
		reject("%v needs parentheses", x)
	}
	return x
}

func (p *parser) binder() *node {
	if p.accept("(") {
		return p.tuple(p.binder)
	}
	x := n(p.take())
	if p.accept("::") {
		return n("::", x, p.typ())
	}
	return x
}

func (p *parser) abstraction(binder *node, priority int) *node {
	p.expect(".")
	return n("λ", binder, p.term(priority))
}

func (p *parser) tuple(item func() *node) *node {
	x := item()
	if p.accept(",") {
		return n(",", x, p.tuple(item))
	}
	p.expect(")")
	return x
}

func (p *parser) prefix() (*node, int) {
	switch {
	case p.accept("λ"):
		return p.abstraction(p.binder(), 3), 3
	case p.accept(`\<nu>`):
		return n("ν", p.abstraction(p.binder(), 52)), 52
	case p.accept("∏"):
		binder := p.binder()
		p.expect("←")
		return n("∏", p.whole(), p.abstraction(binder, 52)), 52
	case p.accept("∀"):
		binder := p.binder()
		p.expect("∈")
		return n("∀", p.whole(), p.abstraction(binder, 10)), 10
	case p.accept("∃"):
		binder := p.binder()
		if p.atName() {
			p.rest = append([]string{".", "∃"}, p.rest...)
		}
		return n("∃", p.abstraction(binder, 10)), 10
	case p.accept("¬"):
		return n("¬", p.term(40)), 40
	case p.accept("-"):
		return n("negate", p.term(81)), 80
	case p.accept("if"):
		test := p.whole()
		p.expect("then")
		then := p.whole()
		p.expect("else")
		return n("if", test, then, p.term(10)), 10
	case p.accept("case"):
		x := n("case", p.whole())
		for p.expect("of"); len(x.args) == 1 || p.accept("|"); {
			pattern := p.whole()
			p.expect("=>")
			x.args = append(x.args, n("=>", pattern, p.whole()))
		}
		return x, 10
	}
	x, priority := p.atom(), 1000
	if x == nil {
		reject("want a term at %q", p.rest)
	}
	for arg := p.atom(); arg != nil; arg = p.atom() {
		x, priority = n(x.head, append(slices.Clip(x.args), arg)...), 999
	}
	return x, priority
}

func (p *parser) atom() *node {
	switch {
	case p.atName() || slices.Contains([]string{"𝟬", "□", "⊤", "⊥", "{}"}, p.rest[0]):
		return n(p.take())
	case p.accept("("):
		if p.accept(")") {
			return n("()")
		}
		return p.tuple(p.whole)
	case p.accept("["):
		return p.items()
	}
	return nil
}

func (p *parser) items() *node {
	if p.accept("]") {
		return n("[]")
	}
	x := p.whole()
	if p.accept("..") {
		defer p.expect("]")
		return n("..", x, p.whole())
	}
	p.accept(",")
	return n("#", x, p.items())
}

// signatures are HOL's and upstream's, with nothing to tie the types in a sender or a receiver.
var signatures = map[string]string{
	"𝟬": "'p", "◃": "'c ⇒ 'v ⇒ 'p", "▹ ⧐": "'c ⇒ ('v ⇒ 'p) ⇒ 'p", "ν": "('c ⇒ 'p) ⇒ 'p", "?": "bool ⇒ 'p ⇒ 'p",
	"∥ + - * mod min max ⊔ ⊓ ∪": "'a ⇒ 'a ⇒ 'a", "∏": "'a list ⇒ ('a ⇒ 'p) ⇒ 'p", "□": "'a ⇒ 'a family",
	"∧ ∨ ⟷": "bool ⇒ bool ⇒ bool", "¬": "bool ⇒ bool", "True False": "bool", "= ≠ < ≤ > ≥": "'a ⇒ 'a ⇒ bool", "negate": "'a ⇒ 'a",
	"if": "bool ⇒ 'a ⇒ 'a ⇒ 'a", "()": "unit", ",": "'a ⇒ 'b ⇒ 'a × 'b", "fst": "'a × 'b ⇒ 'a", "snd": "'a × 'b ⇒ 'b",
	"[]": "'a list", "#": "'a ⇒ 'a list ⇒ 'a list", "@": "'a list ⇒ 'a list ⇒ 'a list", "..": "int ⇒ int ⇒ int list",
	"length": "'a list ⇒ nat", "take drop": "nat ⇒ 'a list ⇒ 'a list", "int": "nat ⇒ int", "nat": "int ⇒ nat",
	"List.set": "'a list ⇒ 'a set", "∈": "'a ⇒ 'a set ⇒ bool", "∀": "'a set ⇒ ('a ⇒ bool) ⇒ bool", "∃": "('a ⇒ bool) ⇒ bool",
	"⊤ ⊥ {}": "'a", "UNIV": "'a set", "distinct": "'a list ⇒ bool", "untyped": "'a channel ⇒ chan", "Sending Receiving": "io_kind",
	"≈": "process family ⇒ process family ⇒ bool", "⊨": "process family ⇒ formula ⇒ bool",
}

// A typer infers the types of one command.
type typer struct {
	// constants holds the signatures in force, and aliases the type synonyms.
	constants, aliases map[string]*node
	solved             map[string]*node
	count              int
	// uses lists each constant that was met, with its type there.
	uses []*node
}

func (y *typer) fresh() *node {
	y.count++
	return n(fmt.Sprint("?", y.count))
}

func (y *typer) resolved(t *node, variables map[string]*node) *node {
	switch {
	case t.head[0] == '\'':
		if variables[t.head] == nil {
			variables[t.head] = y.fresh()
		}
		return variables[t.head]
	case y.solved[t.head] != nil:
		return y.resolved(y.solved[t.head], variables)
	case y.aliases[t.head] != nil:
		return y.resolved(y.aliases[t.head], variables)
	}
	result := n(t.head)
	for _, arg := range t.args {
		result.args = append(result.args, y.resolved(arg, variables))
	}
	return result
}

func (y *typer) unify(s, t *node) {
	switch s, t = y.resolved(s, nil), y.resolved(t, nil); {
	case s.head == t.head:
		for i := range s.args {
			y.unify(s.args[i], t.args[i])
		}
	case s.head[0] == '?':
		y.solved[s.head] = t
	case t.head[0] == '?':
		y.solved[t.head] = s
	default:
		reject("%v clashes with %v", s, t)
	}
}

func (y *typer) infer(x *node, scope map[string]*node) *node {
	t, args := scope[x.head], x.args
	switch {
	case x.head == "::":
		y.unify(y.infer(args[0], scope), args[1])
		return args[1]
	case x.head == "λ" || x.head == "=>":
		inner := maps.Clone(scope)
		y.bind(args[0], inner, x.head == "=>")
		return n("⇒", y.infer(args[0], inner), y.infer(args[1], inner))
	case x.head == "case":
		t = n("⇒", y.infer(args[0], scope), y.fresh())
		for _, arm := range args[1:] {
			y.unify(t, y.infer(arm, scope))
		}
		return t.args[1]
	case t != nil:
	case x.head == "_" || x.head[0] >= '0' && x.head[0] <= '9':
		t = y.fresh()
		y.uses = append(y.uses, n(x.head, t))
	case y.constants[x.head] != nil:
		t = y.resolved(y.constants[x.head], map[string]*node{})
		y.uses = append(y.uses, n(x.head, t))
	default:
		reject("%s is not declared", x.head)
	}
	for _, arg := range args {
		result := y.fresh()
		y.unify(t, n("⇒", y.infer(arg, scope), result))
		t = result
	}
	return t
}

// bind declares the variables of a pattern. In a case, a constant stays one.
func (y *typer) bind(pattern *node, scope map[string]*node, inCase bool) {
	switch isConstant := y.constants[pattern.head] != nil; {
	case pattern.head == "::":
		y.bind(pattern.args[0], scope, inCase)
	case inCase && pattern.head[0] >= '0' && pattern.head[0] <= '9':
		reject("%s is no constructor", pattern.head)
	case pattern.head == "," || inCase && isConstant:
		for _, part := range pattern.args {
			y.bind(part, scope, inCase)
		}
	case pattern.head != "_":
		scope[pattern.head] = y.fresh()
	}
}

// check rejects a proposition that leaves a type open, or that uses a construct at types for
// which upstream does not define it.
func (y *typer) check(proposition *node, scope map[string]*node) {
	y.solved, y.uses = map[string]*node{}, nil
	y.unify(y.infer(proposition, scope), n("bool"))
	instances := map[string]string{
		"◃": "'a channel ⇒ 'a ⇒ process", "▹": "'a channel ⇒ ('a ⇒ process) ⇒ process", "⧐": "'a channel ⇒ ('a ⇒ process) ⇒ process",
		"ν": "('a channel ⇒ process) ⇒ process", "𝟬": "process", "∥": "process ⇒ process ⇒ process",
	}
	for _, use := range y.uses {
		if t := y.resolved(use.args[0], nil); strings.Contains(t.String(), "?") {
			reject("the type of %s is open: %v", use.head, t)
		}
	}
	for _, use := range y.uses {
		if instance := instances[use.head]; instance != "" {
			y.unify(use.args[0], y.resolved(parse(instance, (*parser).typ), map[string]*node{}))
		}
	}
}
