package thorn_test

import (
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"thornx/import/thorn"
	"thornx/model"
)

const declarations = `values ping  variable P x, Q
type Colour = Red | Amber | Green  type Message = Ping | Data value | Ack 0..1  type Box = Box int bool
channel digit : 0..9  channel light : Colour  channel mail : Message
function next c = case c of (Red: Green; Green: Amber; Amber: Red)  function size = 3
process two x y = 0  process loop = a ? _. loop
`

// last prints the last claim or, if there is none, the last process.
func last(m *model.Model, s model.Spelling) string {
	if len(m.Claims) > 0 {
		return m.Claims[len(m.Claims)-1].Format(s)
	}
	return model.Format(m.Processes[len(m.Processes)-1].Body, s)
}

// dataSpellings gives the canonical form of each text.
var dataSpellings = map[string]string{
	"b!-1|b!(- 1)|b!(2-1)|b!(2 - -1)|b!(-(1+size))":            "b ! (-1) | b ! (-(1)) | b ! (2 - 1) | b ! (2 - -1) | b ! (-(1 + size))",
	"b ! (1+2*3-(4-5)%6)":                                      "b ! (1 + 2 * 3 - (4 - 5) % 6)",
	"digit?n. b!(n<-1 ∨ ¬n≥2 ∧ (n≤3 or n≠4))":                  "digit ? n. b ! (n < -1 or not n >= 2 and (n <= 3 or n != 4))",
	"b ! (([1]++[2])++[3]++[4|[5|[]]])":                        "b ! (([1] ++ [2]) ++ [3] ++ [4, 5])",
	"b ! (1 + if true then 2 else 3 + 4)":                      "b ! (1 + (if true then 2 else 3 + 4))",
	"b ! (max (-1) (length (take 1 (drop 2 [ping]))))":         "b ! (max (-1) (length (take 1 (drop 2 [ping]))))",
	"a ? (x, (_, Box n _)). b ! (x, n, ()) | c ?* (). 0":       "a ? (x, (_, Box n _)). b ! (x, n, ()) | c ?* (). 0",
	"a?x.Q ⊕ Q(+)Q | (Q (+) Q) (+) (Q | Q)":                    "a ? x. Q (+) Q (+) Q | (Q (+) Q) (+) (Q | Q)",
	"choose (x, y) in [(1, Red)]. P y":                         "choose (x, y) <- [(1, Red)]. P y",
	"digit ? n. par i <- 1..n if i != 2. b ! i":                "digit ? n. par i <- 1..n. if i != 2 then b ! i",
	"par i <- 0..2 if i > 0. b{i} ! (i, [j for j <- 1..i])":    "b_1 ! (1, [1]) | b_2 ! (2, [1, 2])",
	"par (c, x) <- [(b, 1)]. c ! x | a ? cs. d => (take 1 cs)": "par (c, x) <- [(b, 1)]. c ! x | a ? cs. d => (take 1 cs)",
	"a ? m. case m of ((Ack (-1), [true | _]): Q | Q; _: 0;)":  "a ? m. case m of ((Ack (-1), [true | _]): Q | Q; _: 0)",
	"a ? x. if valid x and not fresh x then Q":                 "a ? x. if valid x and not fresh x then Q",
	"if 5 % 0 = 5 then Q":                                      "if 5 % 0 = 5 then Q",
	"if 2000000000 * 2 = 4000000000 then Q":                    "if 2000000000 * 2 = 4000000000 then Q",
	"type ! 1 | channel ! function | two type channel":         "type ! 1 | channel ! function | two type channel",
	"a ? next. next ! (next Red)":                              "a ? next. next ! (next Red)",

	"a -> b ⊨ ¬⟨⟨a ▷ v1⟩⟩(⟪b ◁ v1⟫⊤ ∧ ⟦τ⟧⊥ ∨ deadlock_free)":       "a -> b |= not <<a ? v1>> (<<b ! v1>> true and [[tau]] false or deadlock_free)",
	"a -> b ⊭ [[a?_|b!_,any*|(not(a?_|b!ping))*]]always never()":   "a -> b !|= [[a ? _ | b ! _, any* | (not (a ? _ | b ! ping))*]] always never tau",
	"a ! [1] |= [[a ! [_ | _]]]false and never a![2], a!_ or true": "a ! [1] |= [[a ! [_ | _]]] false and never a ! [2], a ! _ or true",
	"a ? r. r ! 1 |= <<a ? f1, f1 ! (size - 2)>> true":             "a ? r. r ! 1 |= <<a ? f1, f1 ! (size - 2)>> true",
	"any -> tau |= <<any ? _, any, tau ! _, tau>> true":            "any -> tau |= <<any ? _, any, tau ! _, tau>> true",
}

func TestDataSpellings(t *testing.T) {
	context, err := thorn.Read("context", []byte(declarations))
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range dataSpellings {
		m, err := thorn.ReadExpression("text", text, context)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else {
			if got := last(m, model.ASCII); got != want {
				t.Errorf("%s\nis read as %s\nand not as %s", text, got, want)
			}
			roundTrip(t, m)
		}
	}
}

// dataErrors gives a part of the error of each text, with its notes. A ‸ marks each of their places.
var dataErrors = map[string]string{
	"process p = a ! ‸1 | a ! ‸true":                                               "true is a bool, but here it must be a number / 1 is used as a number here",
	"process p = a ! (‸1, x) | a ! ‸(‸Red, x)":                                     "a part of (Red, x) is of type Colour, but here it must be a number / Red is used as of type",
	"process p = a ? x. (‸x ! ping | b ! (‸x + 1))":                                "x is a channel of values, but here it must be a number",
	"process p = light ! ‸3":                                                       "3 is a number, but here it must be of type Colour / light is declared here",
	"process p = light ! ‸Rde":                                                     "Rde is neither bound nor declared, so it cannot be of type Colour; did you mean Red?",
	"process p = b ! (‸n + 1)":                                                     "n is neither bound nor declared, so it cannot be a number",
	"process q = g ! ‸1 process p = q | ‸g ! ‸()":                                  "g is a channel of",
	"process p = a ? x. a ! ‸[x]":                                                  "would have to be a list that holds itself",
	"process p = a ? xs. if ‸sortd (‸xs ++ ‸xs) then 0":                            "sortd is no declared function, so it is a predicate",
	"process p = b ! ‸next":                                                        "next is a function and takes 1 argument",
	"process p = b ! (‸nxet Red)":                                                  "unknown function nxet; did you mean next?",
	"process p = b ! ‸Data":                                                        "Data takes 1 argument but is given 0; put it in parentheses",
	"process p = b ! Data ‸x":                                                      "put what is sent in parentheses, as in b ! (Data …)",
	"process p n = b ! n ‸+ 1":                                                     "as in b ! (n + …)",
	"process p n = two n n ‸- 1":                                                   "put an argument with an operator in parentheses",
	"process p = Q ‸+ Q":                                                           "the calculus has no +; write p (+) q",
	"process p = a ! x ‸+ b ! y":                                                   "the calculus has no +",
	"process p = a ? x. 0 ‸+ b ? y. 0":                                             "receive on one channel",
	"process p = ‸tau. Q":                                                          "there is no silent prefix",
	"process p = ‸two(x, y)":                                                       "arguments follow with spaces between them, as in two x y",
	"process p = b ! (‸min(1, 2))":                                                 "as in min x y",
	"process p‸(x, y) = 0":                                                         "parameters are names with spaces between them",
	"function f‸(x, y) = 0":                                                        "parameters are names with spaces between them",
	"process p = a ? x. if x =‸= 1 then 0":                                         "compare with a single =",
	"process p = a ? x. if 1 < x ‸< 3 then 0":                                      "comparisons do not chain",
	"process p = a ? x. case x of (Red ‸-> 0)":                                     "an arm is written pattern: result",
	"process p = b ! (if true then 1‸)":                                            `expected "else"`,
	"process p = a ? (‸Data x). 0":                                                 "the pattern Data x does not fit Ping, but a receiver takes any packet",
	"process p = a ? ‸[x | _]. 0":                                                  "does not fit []",
	"process p = choose ‸(1, x) <- []. 0":                                          "does not fit (0, _), but choose takes any item",
	"process p = a ? (‸x, ‸x). 0":                                                  "the pattern binds x twice",
	"process p = a ? x. case x of (‸n + 1: 0)":                                     "n + 1 is no pattern",
	"process p = mail ? m. case m of (Data _: 0; ‸Pnig: 0)":                        "unknown constructor Pnig; did you mean Ping?",
	"process p = a ? m. case m of (‸ping: Q; _: 0)":                                "as a pattern, ping is a new name that fits everything",
	"process p = new ‸Red. 0":                                                      "Red is a constructor or a constant",
	"function f m = ‸case m of (Ping: 1; Ack _: 2)":                                "this case does not cover Data _",
	"function f m = ‸case m of (Ack 0: 1; Ack 1: 2; Ping: 1; Data _: 0)":           "does not cover Ack 2, and in an expression it must cover every value; a range is",
	"function f x y = ‸case (x, y) of (([], _): 1; ([_], true): 2; (_, false): 3)": "does not cover ([_, _ | _], true)",
	"function f n = if n = 0 then 1 else n * ‸f (n - 1)":                           "the call f (n - 1) may not end",
	"function f xs = case xs of ([]: 0; [x | r]: f r + ‸f [x | r])":                "the call f [x | r] may not end",
	"function f xs ys = case (xs, ys) of (([x | r], [y | s]): ‸f r [y, y | s] + f [x, x | r] s; _: 0)": "may not end: no argument gets smaller",
	"function f xs = ‸g xs function g xs = case xs of ([]: f xs; [_ | r]: g r)":                        "may not end",
	"function f xs = case xs of ([_ | r]: case [1 | xs] of (r: ‸f r); _: 0)":                           "may not end",
	"function f = ‸f":                           "the call f may not end",
	"function f x = ‸y":                         "unknown name y; a function can use only its parameters",
	"function ‸max x y = x":                     "a built-in function has that name",
	"process p = a ? x. ‸let y = x in b ! y":    "there is no let",
	"function f x = ‸let y = x in y":            "there is no let",
	"function f x = ‸(1 ‸: x)":                  "is written [x | xs]",
	"function f x = ‸head x":                    "declare it, as only length, take, drop, elem, min, max are built in",
	"type Option ‸a = None | Some a":            "a type has no parameters",
	"channel c‸{0} : int":                       "holds for the whole family",
	"channel c : int‸, d : bool":                "a declaration has one type",
	"claim c: a -> b |= [[‸true*]] false":       "in a path, write any",
	"claim c: a -> b |= true ‸=> false":         "for an implication",
	"type ‸T = Wrap T":                          "type T has no finite value",
	"type ‸T = [T]":                             "give it a constructor",
	"type T = Wrap ‸Color":                      "unknown type Color; did you mean Colour?",
	"type T = ‸Int":                             "unknown type Int",
	"type T = ‸int | bool":                      "each alternative begins with a constructor",
	"type T = ‸Red | Blue":                      "constructor Red: the name is declared twice",
	"channel c : ‸3..2":                         "leave the observer nothing to send",
	"channel c : 0..‸99999999999999999999":      "past the limit",
	"process p = b ! ‸1000000000000000001":      "past the limit",
	"process ‸p = choose n <- 0..100000000. 0":  "process p is too large",
	"process p = ‸case ! 1":                     "case is reserved in a file that uses data or properties",
	"process p = a ? ‸of. b ! 1":                "of is reserved",
	"process p ‸true = b ! 1":                   "true is reserved",
	"claim ‸c: ‸loop ~ 0":                       "loop is recursive, and ~ would see the silent step that each call of it takes; write ~~",
	"process p = ‸loop claim ‸c: 0 ~~ 0 !~ p":   "write !~~",
	"claim c: a -> b |= never ‸d ! _":           "the process has no free channel d",
	"claim c: a -> b |= never ‸digit ? 1":       "the process has no free channel digit",
	"claim c: new t. a -> t |= never ‸t ! _":    "the process has no free channel t",
	"claim c: a -> ‸b |= never b ! ‸Red":        "Red is of type Colour, but here it must be a value / the process uses b here",
	"claim c: light -> b |= never b ! ‸Blue":    "the process has no constructor or value Blue",
	"claim c: a -> b |= never b ! (‸Blue _)":    "unknown constructor Blue",
	"claim c: digit -> b |= never b ! ‸v1":      "v1 names an opaque value, but here it must be of type int",
	"claim c: digit -> b |= never b ! (‸_ + 1)": "_ can only be",
	"claim c: a -> b |= ‸<a ? _> true":          "its brackets are double",
	"claim c: a -> b |= ‸deadlockfree":          "did you mean deadlock_free?",
	"claim c: a -> b |= never a‸, b":            `expected "?" or "!" and a value, as in a ? _`,
	"claim c: 0 ~~ 0 ‸|= true":                  "a property is a claim of its own",
	"process ‸p f = f{0} ! x | a ? _. p f{1}":   "uses more members of a family at each call",
}

func TestDataErrors(t *testing.T) {
	for text, want := range dataErrors {
		_, err := thorn.Read("f", []byte(declarations+strings.ReplaceAll(text, "‸", "")))
		list := model.Errors(err)
		if len(list) != 1 {
			t.Errorf("%s\ngives %d errors: %v", text, len(list), err)
			continue
		}
		marked, said := []rune(strings.ReplaceAll(text, "‸", "")+" "), []string{}
		columns := map[int]bool{}
		for _, e := range append([]model.Error{*list[0]}, list[0].Notes...) {
			if said = append(said, e.Message); e.Pos.Line > strings.Count(declarations, "\n") {
				columns[e.Pos.Column-1] = true
			}
		}
		var got strings.Builder
		for i, r := range marked {
			if columns[i] {
				got.WriteString("‸")
			}
			got.WriteRune(r)
		}
		if message := strings.Join(said, " / "); got.String() != text+" " || !strings.Contains(message, want) {
			t.Errorf("%s\ngives\n%s\n%s\nwant %s", text, &got, message, want)
		}
	}
}

func TestFunctionsThatEnd(t *testing.T) {
	_, err := thorn.Read("f", []byte(`
		type Tree = Node int Forest  type Forest = Nil | Cons Tree Forest  type Rose = Rose [Rose]  type Nat = Zero | Succ Nat
		function tree t = case t of (Node n f: n + forest 0 f)
		function forest n f = case f of (Nil: n; Cons t rest: forest (n + tree t) rest)
		function rose r = case r of (Rose rs: 1 + roses rs)
		function roses rs = case rs of ([]: 0; [r | rest]: rose r + roses rest)
		function even xs = case xs of ([]: true; [_ | rest]: odd rest)
		function odd xs = not even xs
		function merge xs ys = case (xs, ys) of (([], _): ys; (_, []): xs;
			([x | xr], [y | yr]): if x <= y then [x | merge xr ys] else [y | merge [x | xr] yr])
		function ackermann m n = case m of (Zero: Succ n;
			Succ k: case n of (Zero: ackermann k (Succ Zero); Succ l: ackermann k (ackermann m l)))`))
	if err != nil {
		t.Error(err)
	}
}

// TestWordsOfDataAreNamesWithoutIt reads files in which nothing needs data.
func TestWordsOfDataAreNamesWithoutIt(t *testing.T) {
	for _, text := range []string{
		"values true, type, channel process function x = case ! true claim and: function or ~ choose ? of. of -> not",
		"process case x of = 0 process choose = case type function graph g = {and -> new} claim c: choose ~ par i <- nodes g. if i = (new) then c{i,and} ! false",
		"claim c: a ? x. if not x then if length x then if x = true then b ! false ~ 0",
		"claim c: if (valid) x then if 0 = 1 then if 1 + new = 2 then 0 ~ 0",
		"process p function = 0 claim c: 0 ~ p function graph g = ring 3",
		"claim c: par i <- 0..1. if i + 1 = 2 then a => [true | [for for j <- 0..i]] ~ 0",
	} {
		m, err := thorn.Read("f", []byte(text))
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		if sorts, err := m.ClaimSorts(m.Claims[0]); err != nil || sorts.Data {
			t.Errorf("%s has data, or the error %v", text, err)
		}
		roundTrip(t, m)
	}
}

// TestTruthIsDataBesideOtherData has no construct but true and false that the plain notation lacks.
func TestTruthIsDataBesideOtherData(t *testing.T) {
	for _, text := range []string{
		"process p x = a ? _. if not x then (b ! true | p true) claim c: p false ~~ 0",
		"claim c: b ! true ~ 0 claim d: par i <- 0..1. b ! i ~ 0",
		"claim c: b ! (true) ~ 0",
		"claim c: b ! true ~ 0 claim d: a ? xs. par x <- xs. b ! x ~ 0",
	} {
		m, err := thorn.Read("f", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		// The first claim must keep its meaning when it is written without the others.
		m.Claims = m.Claims[:1]
		var written strings.Builder
		if err := thorn.Write(&written, m, model.ASCII); err != nil {
			t.Fatal(err)
		}
		if m, err = thorn.Read("written", []byte(written.String())); err != nil {
			t.Fatal(err)
		}
		if sorts, err := m.ClaimSorts(m.Claims[0]); err != nil || sorts.Types["b"].String() != "channel bool" {
			t.Errorf("%s: b is a %v; error %v", text, sorts.Types["b"], err)
		}
	}
}

func TestRecursionThroughIndices(t *testing.T) {
	for text, want := range map[string]string{
		"process s{i} f u = f{i} ? _. s{(i+1)%3} f u claim c: new f. s{1} f x ~~ 0":      "new f_1 f_2 f_0. s_1 f_1 f_2 f_0 ~~ 0",
		"process p f u = q f u process q f u = f{0} ? _. p f u claim c: p g x ~~ 0":      "p g_0 x ~~ 0",
		"process p f g = f{0} ? _. p g f claim c: p a b ~~ 0":                            "p a_0 b_0 ~~ 0",
		"process s{n} = if n > 0 and n < 9 then s{n-1} else b ! n claim c: s{2} ~ b ! 0": "s_2 ~ b ! 0",
		"process s{n} = case n of (0: 0; _: b ! n | s{n-1}) claim c: s{2} ~ 0":           "s_2 ~ 0",
	} {
		m, err := thorn.Read("f", []byte(text))
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := last(m, model.ASCII); got != want {
			t.Errorf("%s\ngives %s, want %s", text, got, want)
		}
	}
}

// randomExpr returns an expression of a type, with parentheses around every part.
func randomExpr(t *rapid.T, typ string, depth int) string {
	forms := map[string][]string{
		"I": {"1", "-2", "size", "I + I", "I - I", "I * I", "I % I", "- I", "length L", "min I I", "if B then I else I", "case L of ([]: I; [_ | _]: I)"},
		"B": {"true", "false", "true", "B or B", "B and B", "not B", "I < I", "I <= I", "B = B", "L != L", "elem I L", "Box I B = Box I B", "if B then B else B"},
		"L": {"[]", "[3]", "[-1]", "[I, I]", "[I | L]", "L ++ L", "take I L", "if B then L else L"},
	}[typ]
	if depth == 0 {
		forms = forms[:3]
	}
	return "(" + hole.ReplaceAllStringFunc(rapid.SampledFrom(forms).Draw(t, "form"), func(typ string) string { return randomExpr(t, typ, depth-1) }) + ")"
}

var hole = regexp.MustCompile(`\b[IBL]\b`)

func TestRandomExpressionsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := hole.ReplaceAllStringFunc("process p = if B then a ! I (+) choose n <- I..I. two I L | par x <- L. case B of (true: Q | Q; _: Q)",
			func(typ string) string { return randomExpr(t, typ, 3) })
		m, err := thorn.Read("f", []byte(declarations+text))
		if list := model.Errors(err); len(list) > 0 {
			t.Fatal(text, err)
		}
		roundTrip(t, m)
	})
}
