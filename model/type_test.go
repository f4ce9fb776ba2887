package model_test

import (
	"fmt"
	"strings"
	"testing"

	"thornx/model"
)

const typed = `values m  type Colour = Red | Green  type Chain = [0..1; 3]  type Ask = Ask (channel Colour)
	channel adopt, from : Chain
	function first p = case p of ((x, _): x)
	function keep xs = case xs of ([]: []; [x | rest]: if valid x then [x | keep rest] else keep rest)
	function reverse xs = case xs of ([]: []; [x | rest]: reverse rest ++ [x])
	process both x = g ! (x, x)
	process even i o = i ? x. (o ! x | odd i o [])
	process odd i o seen = i ? x. even i o
	process fan a bs = a => bs
`

func TestTypes(t *testing.T) {
	for claim, want := range map[string]string{
		"fan a [b] | a ! m ~ 0":                            "a: channel value, b: channel value, m: value",
		"from{1} -> b ~ 0":                                 "from_1: channel Chain, b: channel [int]; data",
		"a ? xs. par x <- xs. b ! x ~ 0":                   "a: channel [value], b: channel value; data",
		"a ? xs. fan b xs ~ 0":                             "a: channel [channel value], b: channel value; data",
		"both true | g -> b ~ 0":                           "g: channel (bool, bool), b: channel (bool, bool); data",
		"a ! (a, 1) ~ 0":                                   "a: channel (…, int); data",
		"a ? (Ask r). b ! r ~ 0":                           "a: channel Ask, b: channel channel Colour; data",
		"a ! (first (1, m)) | b ! (first (Red, ())) ~ 0":   "a: channel int, m: value, b: channel Colour; data",
		"even a b | even adopt c ~~ 0":                     "a: channel value, b: channel value, adopt: channel Chain, c: channel [int]; data; recursive even odd",
		"a ? xs. b ! (keep xs) ~ 0":                        "a: channel [value], b: channel [value]; data; tests valid",
		"0 (+) 0 ~ 0":                                      "; data",
		"a ? r. r ! x |= <<a ? f1, f1 ! v1, f1 ! y>> true": "a: channel channel value, x: value, y: value, f1: channel value, v1: value",
		// The second claim lends the first its channels and types.
		"lose a |= [[a ? 1, b ! 1]] false claim d: a ? n. b ! (n + 1) !~~ lose a": "a: channel int, b: channel int; data",
	} {
		m := read(t, typed+"claim c: "+claim)
		sorts, err := m.ClaimSorts(m.Claims[0])
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, name := range append(sorts.Free, sorts.Observer...) {
			names = append(names, name+": "+sorts.Types[name].String())
		}
		got := strings.Join(names, ", ")
		if sorts.Data {
			got += "; data"
		}
		for _, group := range sorts.Recursive {
			got += "; recursive " + group[0].Name.Text + " " + group[1].Name.Text
		}
		for _, p := range sorts.Predicates {
			got += "; tests " + p
		}
		if got != want {
			t.Errorf("%s\nhas %s\nnot %s", claim, got, want)
		}
	}
}

func signature(i *model.Instance) string {
	if i.Function != nil {
		return fmt.Sprint(i.Function.Name.Text, i.Params, i.Result)
	}
	return fmt.Sprint(i.Process.Name.Text, i.Params)
}

func TestInstances(t *testing.T) {
	m := read(t, typed+`claim c: even adopt b | even adopt c | new t. (t ! Red | even t d)
		~~ a ? (x, ys). (e ! (reverse [x, 1], reverse [ys ++ [true]], reverse [2]) | fan a [])`)
	root, instances, err := m.Instances(m.Claims[0])
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, i := range instances {
		got = append(got, signature(i))
	}
	const want = `even[channel [int] channel [int]]; odd[channel [int] channel [int] [value]]; ` +
		`even[channel Colour channel Colour]; odd[channel Colour channel Colour [value]]; ` +
		`reverse[[int]] [int]; reverse[[[bool]]] [[bool]]; fan[channel (int, [bool]) [channel (int, [bool])]]`
	if text := strings.Join(got, "; "); text != want {
		t.Errorf("got  %s\nwant %s", text, want)
	}
	for _, term := range m.Claims[0].Terms {
		checkTerm(t, root, term)
	}
	for _, i := range instances {
		if i.Process != nil {
			checkTerm(t, i.Scope, i.Process.Body)
		} else if checkExpr(t, i.Scope, i.Function.Body) != i.Result {
			t.Errorf("the body of %s has another type", signature(i))
		}
	}
}

// checkTerm holds what a scope says of the parts of a term against each other.
func checkTerm(t *testing.T, s model.Scope, term model.Term) {
	t.Helper()
	var types []*model.Type
	for _, e := range model.Expressions(term) {
		types = append(types, checkExpr(t, s, e))
	}
	inner, ok := s.Enter(term), true
	switch term := term.(type) {
	case *model.Send:
		ok = types[0].Parts[0] == types[1]
	case *model.Receive:
		ok = types[0].Parts[0] == inner.Type(term.Bound())
	case *model.Call:
		for i, param := range s.Call(term).Params {
			ok = ok && param == types[i]
		}
	default:
	}
	if !ok {
		t.Errorf("%s has the types %v", model.Format(term, model.ASCII), types)
	}
	for _, sub := range model.Subterms(term) {
		checkTerm(t, inner, sub)
	}
}

func checkExpr(t *testing.T, s model.Scope, e model.Expr) *model.Type {
	t.Helper()
	own := s.Type(e)
	ok := own != nil
	if c, isCase := e.(*model.CaseExpr); isCase {
		subject := checkExpr(t, s, c.Subject)
		for _, arm := range c.Arms {
			ok = ok && checkExpr(t, s.Bind(arm.Pattern, subject), arm.Body) == own
		}
	} else {
		for i, sub := range model.Subexpressions(e) {
			part := checkExpr(t, s, sub)
			if call, isCall := e.(*model.Apply); isCall {
				ok = ok && s.Apply(call).Params[i] == part && s.Apply(call).Result == own
			}
		}
	}
	if !ok {
		t.Errorf("%s does not have the type %v", model.FormatExpr(e, model.ASCII), own)
	}
	return own
}

func TestGenericTypes(t *testing.T) {
	m := read(t, typed)
	first, err := m.GenericFunction(m.Function("first"))
	if err != nil || signature(first) != "first[(a, b)] a" {
		t.Errorf("got %s, error %v", signature(first), err)
	}
	both, err := m.GenericProcess(m.Process("both"))
	if err != nil || fmt.Sprint(signature(both), both.Scope.Type(model.N("g"))) != "both[a]channel (a, a)" {
		t.Errorf("got %s, error %v", signature(both), err)
	}
	checkTerm(t, both.Scope, both.Process.Body)
}

func TestGroups(t *testing.T) {
	m := read(t, "process top = a | leaf process a = b | leaf process b = c process c = a | b | self process self = self process leaf = 0")
	var got []string
	for _, g := range m.ProcessGroups() {
		text := fmt.Sprint(g.Recursive)
		for _, p := range g.Members {
			text += " " + p.Name.Text
		}
		got = append(got, text)
	}
	if text, want := strings.Join(got, "; "), "true self; false leaf; true a b c; false top"; text != want {
		t.Errorf("got %s, want %s", text, want)
	}
}
