package verify_test

import (
	"slices"
	"strings"
	"testing"

	"thornx/model"
	"thornx/verify"
)

func TestKnownAnswersWithData(t *testing.T) {
	for _, file := range []string{"data", "classics", "properties"} {
		m := readCase(t, file)
		for _, claim := range m.Claims {
			t.Run(claim.Name.Text, func(t *testing.T) {
				t.Parallel()
				if r := check(t, m, claim, verify.Options{}); r.Verdict != known(claim) {
					t.Errorf("got %s (%s), want %s", r.Verdict, r.Steps[0].Reason, known(claim))
				}
			})
		}
	}
}

const declarations = `
values m
variable P x
type Tree = Leaf | Node Tree bool Tree
channel digit : 0..9
channel big : 0..1000000
channel tree : Tree
channel pair : (value, value)
channel wide : (value, value, value, value, value, value, value)
function mirror t = case t of (Leaf: Leaf; Node l x r: Node (mirror r) x (mirror l))
function named x = x = m
function double xs = case xs of ([]: [0]; [_ | r]: double r ++ double r)
function slow xs = case xs of ([]: 0; [_ | r]: slow r + slow r)
function count xs = case xs of ([]: 0; [_ | r]: 1 + count r)
process small = digit ?* n. (if n < 10 then b ! n)
process square n = tick ? _. (b ! n | square (n * n))
process power n k = tick ? _. (b ! n | power (n * k) (k * k))
process down n = if n > 0 then down (n - 1) else b ! 0
process chain i cs = case cs of ([]: 0; [c | rest]: i -> c | chain c rest)
process gather cs = a ? c. (c ! m | par d <- cs. d ! m | gather [c | cs])
process rotate x y z = x ? v. (y ! v | rotate y z x)
`

func checkData(t *testing.T, claim string) verify.StepResult {
	t.Helper()
	m := read(t, declarations+"claim c: "+claim)
	return check(t, m, m.Claims[0], verify.Options{Brief: true}).Steps[0]
}

func TestVerdictsWithData(t *testing.T) {
	for want, claims := range map[verify.Verdict][]string{
		verify.Proved: {
			"small | duplose digit ~~ digit -> b | duplose digit",
			"a ?* n. b ! (n + n) ~~ a ?* k. b ! (k + k)",
			"pair ?* (x, y). (if good x or not (good x) then b ! (x, y)) ~~ pair -> b",
			"new z. z ? _. b ! (1000000000000 * 1000000000000) ~~ 0",
			"a ? _. b ! (-7 % 3, 7 % -3, 7 % 0, take (-1) [1], drop 5 [1]) ~~ a ? _. b ! (2, -2, 7, [], [])",
			"digit ?* n. down n ~~ digit ?* _. b ! 0",
			"chain a [b, c, d] ~~ a -> b | b -> c | c -> d",
			"new x y. (a ! (x, y, x) | x ? v. y ! v) ~~ new p q t. (a ! (p, q, p) | p ? v. t ! v | t -> q)",
			"pair ?* p. P p ~~ pair ?* (x, y). P (x, y)",
			"pair ?* (x, y). par c <- cs. c ! (x, y) ~~ pair => cs",
			"b ! 0 (+) b ! 1 ~ new c. (c ! () | c ? _. b ! 1 | c ? _. b ! 0)",
		},
		verify.Refuted: {
			// Bounds bind the observer, and no context.
			"small | digit ! 10 ~~ digit -> b | digit ! 10",
			"small | a ? _. digit ! 10 ~~ digit -> b | a ? _. digit ! 10",
			"small | a ? c. c ! 10 ~~ digit -> b | a ? c. c ! 10",
			"small | par c <- cs. c ! 10 ~~ digit -> b | par c <- cs. c ! 10",
			"small | par c <- take 1 cs. c ! 10 ~~ digit -> b | par c <- take 1 cs. c ! 10",
			"small | case cs of ([c | _]: c ! 10) ~~ digit -> b | case cs of ([c | _]: c ! 10)",
			"digit ?* n. (if n = 9 then digit ! 10 else if n < 9 then b ! n) ~~ digit ?* n. (if n = 9 then digit ! 10 else b ! n)",
			// Some leaves must be equal, distinct, named, or of different predicates.
			"pair ?* (x, y). (if x != y then b ! (x, y)) ~~ pair -> b",
			"pair ?* (x, y). b ! (x, x) ~~ pair -> b",
			"a ?* x. (if not (named x) then b ! (x, 0)) ~~ a ?* x. b ! (x, 0)",
			"pair ?* (x, y). (if good x or not (good y) then b ! (x, y)) ~~ pair -> b",
			"a ? (x, y). (x ! m | y ? v. b ! v) ~~ a ? (x, y). (if x != y then (x ! m | y ? v. b ! v))",
			"new x y. (a ! (x, y) | x ? v. b ! v) ~~ new x y. (a ! (x, y) | y ? v. b ! v)",
			"new x y. (a ! (x, y) | x ! m | y ! m) ~~ new x. (a ! (x, x) | x ! m | x ! m)",
			// A sample shows these.
			"a ?* n. (if n < 1000 then b ! n) ~~ a -> b",
			"tree ?* t. b ! (mirror t) ~~ tree -> b",
			"wide ?* (p, q, r, s, t, u, v). b ! (p, q, r, s, t, v, u) ~~ wide -> b",
			"gather [] ~~ a ?* c. c ! m",
			"rotate a b c ~~ rotate b c a",
			"pair ?* p. P p ~~ pair ?* (x, y). P (y, x)",
			"a ?* x. par c <- take 1 cs. c ! x ~~ a => cs",
		},
		verify.Bounded: {
			"small | P m ~~ digit -> b | P m",
			"big ?* n. (if n * 3 != 370368 then b ! n) ~~ big -> b",
			"a ? n. (if n * 3 != 370368 then b ! n) ~~ a ? n. b ! n",
			"a ? c. c ? n. (if n * 3 != 370368 then b ! n) ~~ a ? c. c ? n. b ! n",
			"tree ? t. b ! (mirror (mirror t)) ~~ tree ? t. b ! t",
		},
	} {
		for _, claim := range claims {
			t.Run(claim, func(t *testing.T) {
				t.Parallel()
				if r := checkData(t, claim); r.Verdict != want {
					t.Errorf("got %s (%s%s), want %s", r.Verdict, r.Method, r.Reason, want)
				}
			})
		}
	}
}

func TestVerdictListsItsSample(t *testing.T) {
	r := checkData(t, "a ? n. b ! (n * 50) ~~ a ? n. b ! (50 * n)")
	want := []string{"-1", "0", "1", "2", "49", "50", "51"}
	if len(r.Samples) != 1 || r.Samples[0].Channel != "a" || !slices.Equal(r.Samples[0].Values, want) || r.Values != nil {
		t.Errorf("got %v and %v, want %v on a", r.Samples, r.Values, want)
	}
}

func TestSampleOfAChannelThatIsHandedOverIsListed(t *testing.T) {
	m := read(t, `channel e : int  channel k : channel 0..1
claim c: e ! 0 | k ? x. x ? n. (if n * n = 10000 then b ! m) ~~ e ! 0 | k ? x. x ? n. 0`)
	if r := check(t, m, m.Claims[0], verify.Options{Brief: true}).Steps[0]; len(r.Samples) != 1 || r.Samples[0].Channel != "e" {
		t.Errorf("got %s with the samples %v, want one on e", r.Verdict, r.Samples)
	}
}

func TestLimitsOfEvaluationAreNamed(t *testing.T) {
	ones := func(n int) string { return "[" + strings.Repeat("1, ", n-1) + "1]" }
	for claim, want := range map[string]string{
		"par x <- 0..length [1] * 90000. par y <- 0..length [1] * 90000. par z <- 0..length [1] * 90000. (if x < 0 then b ! z) ~~ 0": "500,000 parts",
		"square 100000 ~~ power 100000 100000":                      "10^18",
		"b ! (slow " + ones(30) + ") ~~ b ! 0":                      "2,000,000 steps",
		"b ! (length (double " + ones(20) + ")) ~~ b ! 0":           "100,000 items",
		"b ! (count (double " + ones(14) + ")) ~~ b ! 0":            "deeper than the limit of 10,000",
		"choose n <- 0..length " + ones(2) + " * 99999. b ! n ~~ 0": "100,000 items",
	} {
		if r := checkData(t, claim); r.Verdict != verify.Unknown || !strings.Contains(r.Reason, want) {
			t.Errorf("%s is %s (%s), want unknown for %q", claim, r.Verdict, r.Reason, want)
		}
	}
}

func TestStatesAreSpeltAsWritten(t *testing.T) {
	for _, text := range []string{
		"rotate a b c",
		"square 3",
		"pair ? (x, _). b ! (x, -1)",
		"tree ? t. case t of (Leaf: b ! 0; Node _ true r: c ! (mirror r); _: b ! 1)",
		"a ? xs. par (x, y) <- xs. if x = m and y > 0 then b ! x",
		"a ? _. (b ! 0 (+) b ! 1)",
		"a ? n. choose k <- 0..n. b ! (case k of (0: n; j: j * j))",
	} {
		m := read(t, declarations+"claim c: "+text+" ~~ 0")
		term := m.Claims[0].Terms[0]
		s, err := verify.StartProcess(t.Context(), m, term, verify.StartOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if got, want := model.Format(s.Term(), model.ASCII), model.Format(term, model.ASCII); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
