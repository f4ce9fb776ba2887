package typed_test

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"thornx/export/isabelle"
	reader "thornx/import/isabelle"
	"thornx/import/thorn"
	"thornx/internal/testkit/modeltest"
	"thornx/model"
	"thornx/verify"
)

func TestMain(m *testing.M) { modeltest.Main(m) }

// failer is what testing.T and rapid.T share.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func read(t failer, source string) *model.Model {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte(source))
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return m
}

// export writes the theory as if every claim were proved.
func export(t failer, m *model.Model) string {
	t.Helper()
	opts := isabelle.Options{Theory: "T", Results: map[string]*verify.Result{}}
	for _, c := range m.Claims {
		opts.Results[c.Name.Text] = &verify.Result{Verdict: verify.Proved}
	}
	var b strings.Builder
	if err := isabelle.Write(&b, m, opts); err != nil {
		t.Fatalf("%v", err)
	}
	return b.String()
}

var (
	comments  = regexp.MustCompile(`(?s)\(\*.*?\*\)`)
	quotation = regexp.MustCompile(`"([^"]*)"`)
	declared  = regexp.MustCompile(`([^\s"]+(?:\s+[^\s"]+)*?)\s+::\s+(?:"([^"]*)"|(\w+))`)
	form      = regexp.MustCompile(`[=|]\s+([^\s"|]+)((?:\s+"[^"]*")*)`)
	keywords  = []string{"fun", "definition", "and", "fixes"}
)

// A reading holds the equations and statements of the typed part of a theory.
type reading struct {
	equations []*node
	shown     map[string][]*node
}

// check reads and types the datatypes, definitions and lemmas of a theory.
func check(t failer, theory string) (r reading) {
	t.Helper()
	y, general, command := &typer{constants: map[string]*node{}, aliases: map[string]*node{}}, true, ""
	for names, signature := range signatures {
		for name := range strings.FieldsSeq(names) {
			y.constants[name] = parse(signature, (*parser).typ)
		}
	}
	defer func() {
		if why := recover(); why != nil {
			t.Fatalf("%v\nin %s\nof %s", why, command, theory)
		}
	}()
	r.shown = map[string][]*node{}
	for command = range strings.SplitSeq(comments.ReplaceAllString(theory, ""), "\n\n") {
		words := strings.Fields(command)
		switch {
		case len(words) == 0:
		case words[0] == "section":
			general = !regexp.MustCompile(`Types|Functions|Typed|Claims`).MatchString(command)
		case words[0] == "type_synonym" && !general:
			y.aliases[words[1]] = parse(quotation.FindStringSubmatch(command)[1], (*parser).typ)
		case words[0] == "datatype":
			for datatype := range strings.SplitSeq(strings.TrimPrefix(strings.TrimSpace(command), "datatype"), "\nand ") {
				for _, c := range form.FindAllStringSubmatch(datatype, -1) {
					fields := quotation.ReplaceAllString(c[2], "($1) ⇒")
					y.constants[c[1]] = parse(fields+" "+strings.Fields(datatype)[0], (*parser).typ)
				}
			}
		case words[0] == "fun" || words[0] == "definition":
			head, equations, _ := strings.Cut(strings.ReplaceAll(command, "\nwhere", " where"), " where")
			if !general || !strings.Contains(head, "(infix") {
				declare(strings.ReplaceAll(head, "::embeddable", ""), y.constants)
			}
			for _, q := range quotation.FindAllStringSubmatch(equations, -1) {
				if !general {
					equation, scope := parse(q[1], (*parser).whole), map[string]*node{}
					for _, param := range equation.args[0].args {
						y.bind(param, scope, len(param.args) > 0 || strings.HasPrefix(words[1], "fits_"))
					}
					y.check(equation, scope)
					r.equations = append(r.equations, equation)
				}
			}
		case words[0] == "lemma" && strings.Contains(command, "input_set"):
			_, statement, _ := strings.Cut(command, ":\n")
			fixes, scope := regexp.MustCompile(`\n  (assumes|defines)`).Split(statement, 2), map[string]*node{}
			declare(fixes[0], scope)
			for _, q := range quotation.FindAllStringSubmatch(fixes[1], -1) {
				y.check(parse(q[1], (*parser).whole), scope)
			}
			_, shows, _ := strings.Cut(fixes[1], "\n  shows")
			shows, _, _ = strings.Cut(shows, "\nproof")
			for _, q := range quotation.FindAllStringSubmatch(shows, -1) {
				name := strings.TrimSuffix(words[1], ":")
				r.shown[name] = append(r.shown[name], parse(q[1], (*parser).whole))
			}
		}
	}
	return r
}

func declare(text string, into map[string]*node) {
	for _, d := range declared.FindAllStringSubmatch(text, -1) {
		for name := range strings.FieldsSeq(d[1]) {
			if !slices.Contains(keywords, name) {
				into[name] = parse(d[2]+d[3], (*parser).typ)
			}
		}
	}
}

// source spells a term of HOL as one of a model. Names that are bound or defined get a prefix,
// and free ones lose the primes that they were given.
func source(x *node, own map[string]bool) string {
	if slices.Contains([]string{"::", "int", "nat", "List.set", "□"}, x.head) {
		return source(x.args[0], own)
	}
	args := make([]any, len(x.args))
	inner := own
	for i, arg := range x.args {
		if i == 0 && (x.head == "λ" || x.head == "=>") {
			inner = maps.Clone(own)
			markVariables(arg, inner)
		}
		args[i] = source(arg, inner)
	}
	switch x.head {
	case ",":
		for last := x.args[1]; last.head == ","; last = last.args[1] {
			args = append(args[:len(args)-1], source(last.args[0], own), source(last.args[1], own))
		}
		return fmt.Sprintf("(%s"+strings.Repeat(", %s", len(args)-1)+")", args...)
	case "case":
		return fmt.Sprintf("(case %s of (%s"+strings.Repeat("; %s", len(args)-2)+"))", args...)
	case "∏", "choice_among":
		binder, body, _ := strings.Cut(args[1].(string), ". ")
		return fmt.Sprintf("(%s %s <- %s. %s)", map[string]string{"∏": "par", "choice_among": "choose"}[x.head], binder, args[0], body)
	}
	if format, ok := notations[x.head]; ok {
		return fmt.Sprintf(format, args...)
	}
	name := strings.TrimRight(x.head, "'")
	if own[x.head] {
		name = "h_" + x.head
	}
	if len(args) == 0 {
		return name
	}
	return fmt.Sprintf("("+name+strings.Repeat(" %s", len(args))+")", args...)
}

var notations = map[string]string{
	"λ": "%s. %s", "=>": "%s: %s", "𝟬": "0", "◃": "(%s ! %s)", "▹": "(%s ? %s)", "⧐": "(%s ?* %s)", "ν": "(new %s)", "∥": "(%s | %s)",
	"?": "(if %s then %s)", "if": "(if %s then %s else %s)", "internal_choice": "(%s (+) %s)", "True": "true", "False": "false",
	"∧": "(%s and %s)", "∨": "(%s or %s)", "¬": "(not %s)", "=": "(%s = %s)", "≠": "(%s != %s)", "<": "(%s < %s)", "≤": "(%s <= %s)",
	">": "(%s > %s)", "≥": "(%s >= %s)", "+": "(%s + %s)", "-": "(%s - %s)", "*": "(%s * %s)", "mod": "(%s %% %s)", "negate": "(-%s)",
	"@": "(%s ++ %s)", "#": "[%s | %s]", "..": "%s..%s", "∈": "(elem %s %s)",
}

func markVariables(pattern *node, own map[string]bool) {
	if c := pattern.head[0]; c >= 'a' && c <= 'z' && len(pattern.args) == 0 {
		own[pattern.head] = true
	}
	for i, part := range pattern.args {
		if i == 0 || pattern.head != "::" {
			markVariables(part, own)
		}
	}
}

// beyond matches the functions that no model can spell: one takes a predicate, and one has a partial case.
var beyond = regexp.MustCompile(`isM|mix`)

// Each side of a claim, read back as HOL groups and binds it, must behave as the side itself.
func TestTermsMeanWhatTheModelSays(t *testing.T) {
	for _, file := range []string{"../../../testdata/cases/data.thorn", "testdata/awkward.thorn", "testdata/operators.thorn"} {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		m, own := read(t, string(text)), map[string]bool{}
		r, back := check(t, export(t, m)), string(text)+"\n"
		for _, e := range r.equations {
			own[e.args[0].head] = true
		}
		for _, e := range r.equations {
			name, inner := strings.TrimRight(e.args[0].head, "'0123456789"), maps.Clone(own)
			if strings.HasPrefix(name, "fits_") || beyond.MatchString(name) {
				continue
			}
			markVariables(e.args[0], inner)
			kind := map[bool]string{true: "function", false: "process"}[m.Function(name) != nil]
			back += fmt.Sprintf("%s %s = %s\n", kind, strings.Trim(source(e.args[0], inner), "()"), source(e.args[1], inner))
		}
		for _, c := range m.Claims {
			if shown := r.shown[c.Name.Text]; shown != nil && !beyond.MatchString(shown[0].String()) {
				for i, side := range shown[0].args {
					back += fmt.Sprintf("claim back_%s_%d: %s ~~ %s\n", c.Name.Text, i, model.Format(c.Terms[i], model.ASCII), source(side, own))
				}
			}
		}
		again, proved := read(t, back), 0
		for _, c := range again.Claims[len(m.Claims):] {
			result, err := verify.Check(t.Context(), again, c, verify.Options{Brief: true, Effort: 1, States: 300, Bounds: verify.Bounds{Depth: 3}})
			if err != nil || result.Verdict == verify.Refuted {
				t.Errorf("%s: %v", c.Format(model.ASCII), err)
			} else if result.Verdict == verify.Proved {
				proved++
			}
		}
		if all := len(again.Claims) - len(m.Claims); proved < all*2/3 || all == 0 {
			t.Errorf("%s: only %d of %d sides are proved to come back", file, proved, all)
		}
	}
}

func TestCasesAreWellTyped(t *testing.T) {
	for _, name := range []string{"classics", "properties"} {
		text, err := os.ReadFile("../../../testdata/cases/" + name + ".thorn")
		if err != nil {
			t.Fatal(err)
		}
		m := read(t, string(text))
		theory := export(t, m)
		if r := check(t, theory); len(r.shown) != len(m.Claims) || strings.Contains(theory, "oops") {
			t.Errorf("%s has %d lemmas for %d claims, or does not assert them all", name, len(r.shown), len(m.Claims))
		}
		back, err := reader.Read("T.thy", []byte(theory), reader.Options{})
		if err != nil || len(back.Lemmas) != len(m.Claims) || len(back.Model.Claims) > 0 {
			t.Errorf("%s is not skipped lemma by lemma: %v", name, err)
		}
	}
}

// As the subjects of properties, random terms bring awkward names, and binders that hide others.
func TestRandomTermsAreWellTyped(t *testing.T) {
	stated := 0
	rapid.Check(t, func(t *rapid.T) {
		m := modeltest.Models(modeltest.Options{AllTests: true}).Draw(t, "model")
		for _, c := range m.Claims {
			c.Terms, c.Relations, c.Formula = c.Terms[:1], []model.Relation{model.Satisfies}, &model.DeadlockFree{}
		}
		if m.Validate() == nil { // a model with a property has more reserved words
			stated += len(check(t, export(t, m)).shown)
		}
	})
	if stated < 30 {
		t.Errorf("only %d claims were stated", stated)
	}
}

func TestStatements(t *testing.T) {
	const declarations = "values m\nvariable Q\ntype Message = Ping | Data value | Ack 0..1\ntype Colour = Red | Green\n" +
		"channel mail : Message\nchannel batch : [0..4; 3]\nchannel unit : ()\n"
	for claim, want := range map[string][]string{
		"mail -> b ~~ mail -> b | 0": {`datatype Message = Ping | Data "val" | Ack "int"`, "instance Message :: embeddable",
			"instance Colour :: countable by countable_datatype", "fits_Message (Ack x1) ⟷ 0 ≤ x1 ∧ x1 ≤ 1",
			`assumes "distinct [untyped mail, untyped b]"`, "inputs_on mail (λx. fits_Message x)", "sorry end"},
		"batch ? xs. b ! xs ~ 0": {"inputs_on batch ( λx. length x ≤ 3 ∧ (∀y1 ∈ List.set x. 0 ≤ y1 ∧ y1 ≤ 4)"},
		// Only its type makes this true.
		"unit ? x. unit ? y. b ! x ~ unit ? x. unit ? y. b ! y": {`fixes unit b :: "unit channel"`, `\<^bsub>`},
		// HOL rejects an arm that is never reached, and takes a name that it knows for a constant.
		"mail ? x. case x of (Ping: 0; id: b ! id; Ack _: b ! Ping) ~ 0": {"case x of Ping => 𝟬 | id' => b ◃ id')"},
		"mail ? x. case x of (Ping: 0; Data _: 0; Ack _: 0) ~ 0":         {"Ack _ => 𝟬)"},
		"mail ? x. case x of (Ping: b ! m) ~ 0":                          {"Ping => b ◃ m | _ => 𝟬)"},
		"mail -> b |= [[not (mail ? Ping | b ! (Ack _)), (b ! (Data m))*]] false": {
			"necessarily (", "- ( actions_on Receiving mail (λx. x = Ping) ∪ actions_on Sending b (λx. ∃y1. x = Ack y1)",
			"repeated (visible (actions_on Sending b (λx. x = Data m)))", "⊥"},
		"a -> b !|= <<a ? v1, b ! v2>> true":                             {`v1 v2 :: "val"`, `"distinct [v1, v2]"`, "¬ ("},
		"new t. (t ! (a, 1) | t ? (c, _). if elem c [a] then a ! m) ~ 0": {"it compares channels", "oops end"},
		"a ?* (x, r). r ! x ~ 0":                                         {"channels pass between", "oops end"},
		"a ! 1 | Q ~ 0":                                                  {"process variable", "oops end"},
		"a ! 1 | par b <- bs. lose b ~ 0":                                {"list of channels", "oops end"},
		"new t. t ! (t, 1) ~ 0":                                          {"The claim c is left out"},
	} {
		theory := export(t, read(t, declarations+"claim c: "+claim))
		check(t, theory)
		tight := strings.NewReplacer("( ", "(", " )", ")")
		rest := tight.Replace(symbols.Replace(strings.Join(strings.Fields(theory), " ")))
		for _, phrase := range want {
			var found bool
			if _, rest, found = strings.Cut(rest, tight.Replace(phrase)); !found {
				t.Errorf("%s: missing or out of order: %s\n%s", claim, phrase, theory)
				break
			}
		}
	}
}

// The reader of these tests must be able to fail.
func TestFaultsAreRejected(t *testing.T) {
	theory := export(t, read(t, "channel n : 0..3\nclaim c: n ? i. (b ! 1 | d ! (i * (i + 1))) ~ 0"))
	for from, to := range map[string]string{"(1 :: int)": "1", "i :: int": "i :: bool", `b \<triangleleft> (1 :: int)`: `b \<triangleleft> True`, "i * ": "j * "} {
		var failed rejections
		if check(&failed, strings.Replace(theory, from, to, 1)); failed == 0 {
			t.Errorf("%s for %s is accepted", to, from)
		}
	}
}

type rejections int

func (*rejections) Helper()                 {}
func (r *rejections) Fatalf(string, ...any) { *r++ }
