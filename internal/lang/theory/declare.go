package theory

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"thornx/model"
)

// define reads
//
//	["(" mode ")"] [name ["::" type] [mixfix] "where"] [label] equation ["for" variables]
//
// If the equation cannot be read, the constant is declared all the same.
func (t *theory) define(outer *scope, c *command) {
	c.group("(", ")")
	d := &constant{pos: c.pos}
	var mixfix []word
	if where := c.find("where"); where >= 0 {
		head := &command{pos: c.pos, words: c.words[:where]}
		c.words = c.words[where+1:]
		if head.atName() {
			d.pos, d.name = head.here(), head.take().name()
			d.typ = t.optionalType(head)
			mixfix, _ = head.group("(", ")")
		}
	}
	label := c.label()
	if !c.atName() {
		t.declare(outer, unread(d.name, d.pos, "has a definition that could not be read"))
		return
	}
	equation := c.take().span
	if d.name == "" {
		d.name = definedName(equation)
	}
	if definesCalculus(t.name) && builtins[d.name] != "" {
		return
	}
	standard := t.isStandard(d.name, mixfix, equation)
	t.definesConstructs = t.definesConstructs || standard
	if c.keyword == "definition" {
		d.equation = cmp.Or(label, d.name+"_def")
		t.addDefinition(outer, d.equation)
	}
	if standard {
		return
	}
	t.declare(outer, d)
	t.declareMixfix(mixfix, d.term())
	s := outer.innerHome(c.pos)
	if c.accept("for") {
		s.free = t.fixes(s, c)
	}
	d.why = attempt(func() {
		if len(c.words) > 0 {
			fail(c.here(), "it has a condition")
		}
		p := t.parser(s, equation)
		p.inPattern = true
		value := t.solve(p.whole(), s, func(head *term) bool { return head.constant == d })
		if uses(value, func(t *term) bool { return t.constant == d }) != nil {
			fail(d.pos, "it is recursive")
		}
		d.value, d.open = value, p.open
	})
	if d.why != nil {
		d.why.reason = "the definition of " + brief(d.name) + " could not be read: " + d.why.reason
		return
	}
	t.definitions = append(t.definitions, d)
}

// definedName returns the name that an equation without a declaration defines.
func definedName(c cursor) string {
	for quantified := false; c.skipBlank() && c.rest != ""; {
		var t token
		switch t, c = scanPlain(c); {
		case t.text == "⋀" || t.text == "!" || t.text == ".":
			quantified = t.text != "."
		case t.kind == identifierToken && !quantified:
			return t.text
		}
	}
	return ""
}

// solve turns the equation "f x y ≡ body" into the value λx y. body of f.
func (t *theory) solve(equation *term, s *scope, isDefined func(head *term) bool) *term {
	local := map[*variable]bool{}
	for all := equation.operands("All"); all != nil; all = equation.operands("All") {
		for _, v := range all[0].params {
			local[v] = true
		}
		equation = all[0].parts[0]
	}
	for _, v := range s.free {
		local[v] = true
	}
	sides := equation.operands("eq")
	if len(sides) != 2 {
		fail(equation.pos, "it is no equation")
	}
	head, args := sides[0].spine()
	if !isDefined(head) {
		fail(head.pos, "its left side does not start with the constant")
	}
	params := make([]*variable, len(args))
	for i, arg := range args {
		if arg.kind == holeTerm && arg.text == "_" {
			params[i] = &variable{name: model.Wildcard, pos: arg.pos}
			continue
		}
		if params[i] = arg.bare().variable; !local[params[i]] {
			fail(arg.pos, "this parameter is not a new variable")
		}
		params[i].absent = absence{}
		delete(local, params[i])
	}
	// Isabelle allows no other variable on the right.
	if extra := uses(sides[1], func(t *term) bool { return local[t.variable] }); extra != nil {
		fail(extra.pos, "%s is neither a parameter nor a known constant", brief(extra.variable.name))
	}
	return lambda(params, sides[1])
}

// uses returns the first subterm of t that is wanted, or nil.
func uses(t *term, wanted func(*term) bool) *term {
	for stack := []*term{t}; len(stack) > 0; {
		t, stack = stack[len(stack)-1], stack[:len(stack)-1]
		if wanted(t) {
			return t
		}
		for _, part := range slices.Backward(t.parts) {
			stack = append(stack, part)
		}
	}
	return nil
}

// isStandard reports whether a definition gives a constant of the communication
// language the meaning and the notation that are built in.
func (t *theory) isStandard(name string, mixfix []word, equation cursor) (same bool) {
	meaning := standardMeanings[name]
	if meaning == "" || mixfix != nil && !isStandardMixfix(mixfix, name) {
		return false
	}
	attempt(func() {
		s := t.current().innerHome(equation.pos)
		value := t.solve(t.parser(s, equation).whole(), s, func(head *term) bool { return head.text == name })
		same = alike(t.parser(s, cursor{rest: meaning}).whole(), value)
	})
	return same
}

func isStandardMixfix(mixfix []word, name string) bool {
	delimiter, n := simpleMixfix(mixfix, nil)
	known := standardNotation[delimiter]
	return n != nil && known != nil && known.head != nil && known.head.text == name &&
		n.left == known.left && n.right == known.right
}

// declareUnread declares the constants of a command such as fun, consts or datatype.
func (t *theory) declareUnread(s *scope, c *command) {
	isType := strings.HasSuffix(c.keyword, "datatype") || c.keyword == "typedef" || c.keyword == "record"
	if c.keyword == "consts" || c.keyword == "axiomatization" || isType {
		s = nil
	}
	var previous word
	for len(c.words) > 0 && !c.at("where") && !c.at("for") && !c.at("is") {
		if inside, found := c.group("(", ")"); found {
			if len(inside) > 1 && inside[1].text == ":" {
				t.declare(nil, unread(inside[0].name(), c.pos, "is a selector of a datatype, which is not read"))
			} else {
				t.declareMixfix(inside, nil)
			}
			continue
		}
		w := c.take()
		declares := c.at("::") || !isType && previous.text != "::" ||
			isType && !w.quoted() && (previous.text == "=" || previous.text == "|" || previous.text == ":")
		if declares && w.isName() && (!definesCalculus(t.name) || builtins[w.name()] == "") {
			t.declare(s, unread(w.name(), w.span.pos, "is declared by "+c.keyword+", which is not read"))
		}
		previous = w
	}
}

// declareSynonym reads name "=" type. A synonym of a block is not read, but still hides.
func (t *theory) declareSynonym(s *scope, c *command) {
	if !c.atName() {
		return
	}
	if name := c.take().name(); c.accept("=") && c.atName() {
		typ := holType{base: otherBase}
		if s == nil {
			typ = t.holType(c.take().span)
		}
		t.count(statementTokens, c.pos)
		t.synonyms[name] = typ
	}
}

// notation reads the commands notation, write and syntax.
func (t *theory) notation(s *scope, c *command) {
	var head *term
	for len(c.words) > 0 {
		if inside, found := c.group("(", ")"); found {
			t.declareMixfix(inside, head)
			continue
		}
		head = nil
		name := c.take().name()
		switch found := t.lookup(s, name); {
		case c.keyword == "syntax":
		case found != nil && found.constant != nil:
			head = found
		case found == nil && builtins[name] != "" && !strings.HasSuffix(name, "receive"):
			head = builtin(builtins[name], c.pos)
		}
	}
}

// declareMixfix adds the notation of a constant. Only an infix or a single
// delimiter is read, and only if head is not nil. The delimiters of any other
// notation are kept from being misread.
func (t *theory) declareMixfix(mixfix []word, head *term) {
	if definesCalculus(t.name) || head != nil && head.kind == builtinTerm && isStandardMixfix(mixfix, head.text) {
		return
	}
	// Notation is kept beyond the end of its block, where the constant may mean something else.
	local := len(t.blocks) > 0 && head != nil && head.constant != nil
	if delimiter, n := simpleMixfix(mixfix, head); n != nil && head != nil && !local {
		t.grammar.declare(delimiter, n)
		return
	}
	for _, w := range mixfix {
		if !w.quoted() {
			continue
		}
		for _, delimiter := range delimiters(w.name()) {
			if strings.Trim(delimiter, "()[].,;") != "" {
				t.grammar.declare(delimiter, &notation{why: "is notation that is not read"})
			}
		}
	}
}

// simpleMixfix reads infix[lr] ‹delimiter› priority, or ‹delimiter› alone.
func simpleMixfix(mixfix []word, head *term) (string, *notation) {
	isInfix := len(mixfix) == 3 && strings.HasPrefix(mixfix[0].text, "infix")
	if !isInfix && len(mixfix) != 1 {
		return "", nil
	}
	template := mixfix[len(mixfix)/2]
	all := delimiters(template.name())
	if !template.quoted() || len(all) != 1 || strings.Contains(strings.ReplaceAll(template.name(), "'_", ""), "_") {
		return "", nil
	}
	if !isInfix {
		return all[0], &notation{symbol: all[0], head: head}
	}
	priority, err := strconv.Atoi(mixfix[2].text)
	if err != nil || priority >= applyPriority {
		return "", nil
	}
	return all[0], infix(all[0], mixfix[0].text, priority, head)
}

// delimiters returns the literal parts of a mixfix template.
func delimiters(template string) []string {
	var b strings.Builder
	for c := (cursor{rest: template}); c.rest != ""; {
		switch s := c.next(); s {
		case "'":
			b.WriteString(c.next())
		case "(":
			for isDigit(c.peek()) {
				c.next()
			}
			b.WriteByte(' ')
		case "_", ")", "/":
			b.WriteByte(' ')
		default:
			b.WriteString(s)
		}
	}
	return strings.Fields(b.String())
}
