package isabelle

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"thornx/internal/isabelle/thy"
	"thornx/model"
)

func TestStatements(t *testing.T) {
	for _, c := range []struct {
		name, source string
		want         []string
	}{
		{"boxes", "claim c: new t. (lose t | a <-> t) ~~ a ?* x. b ! x", []string{
			`fixes a b :: "chan family" shows "ν t :: chan. (¤? (□ t) ∥ a ↔ □ t) ≈ a ▹∞ x :: val. b ◃ □ x"`}},
		{"one binder to each ν", "claim c: new a b. 0 ~ 0", []string{`lemma c: shows "ν a :: chan. ν b :: chan. 𝟎 ∼ 𝟎"`}},
		{"grouping", "claim c: (dup a | dup b) | new t. dup t | dup a ~ 0", []string{
			`"(¤+ a ∥ ¤+ b) ∥ ν t :: chan. ¤+ (□ t) ∥ ¤+ a ∼ 𝟎"`}},
		{"lists", "claim c: new t. a => [t | bs] ~ par b <- []. lose b", []string{
			`bs :: "chan family list"`, `"ν t :: chan. a ⇒ (□ t # bs) ∼ ∏b :: chan family ← []. ¤? b"`}},
		{"mobility", "claim c: new t. a ! t | a ! b ~ a ? x. x ! m", []string{
			`fixes a b :: "chan family" and m :: "val family"`,
			`"ν t :: chan. a ◃ □ (encode t) ∥ a ◃ (encode ∘ b) ∼ a ▹ x :: val. □ (decode x :: chan) ◃ m"`}},
		{"a free name that only its sort makes a channel", "claim c: new t. a ! t !~ a ! b", []string{
			`fixes a b :: "chan family" assumes "distinct [a, b]" shows "¬ (`}},
		{"a received value is never decoded and encoded again",
			"process p y = y ! m | b ! y\nclaim c: a ? x. p x ~ 0", []string{
				`"p y m b ≡ (decode ∘ y :: chan family) ◃ m ∥ b ◃ y"`, `a ▹ x :: val. p (□ x) m b`}},
		{"conditions", "claim c: a ? x. if x = m then b ! n ~ a ? x. if x = n then 0 else b ! x", []string{
			`m n :: "val" assumes "distinct [a, b]" and "distinct [m, n]"`,
			`"a ▹ x :: val. (x = m) ? b ◃ □ n ∼ a ▹ x :: val. (if x = n then 𝟎 else b ◃ □ x)"`}},
		{"inequality", "claim c: a ? x. if x != m then b ! x ~ 0", []string{`a ▹ x :: val. (x ≠ m) ? b ◃ □ x`}},
		{"predicates", "process p a b = a ?* x. if valid x then b ! x else 0\nclaim c: p a b ~ if valid m then a ! m", []string{
			`p :: "chan family ⇒ chan family ⇒ (val ⇒ bool) ⇒ process family" where "p a b valid ≡ a ▹∞ x :: val. (if valid x then`,
			`valid :: "val ⇒ bool" and m :: "val"`, `"p a b valid ∼ (valid m) ? a ◃ □ m"`}},
		{"tokens of HOL", "values MOST\nprocess INFM TYPEREP = TYPEREP ! MOST", []string{`"INFM' TYPEREP' MOST' ≡`}},
		{"compared channels", "claim c: a ? x. if x = b then lose b ~ 0", []string{
			`b :: "chan" assumes "distinct [a, □ b]"`, `(x = (encode b)) ? ¤? (□ b)`}},
		{"compared members", "claim c: par b <- bs. if b = c then lose c ~ a => bs", []string{
			`bs :: "chan list"`, `∏b :: chan ← bs. (b = c) ?`, `a ⇒ (map □ bs)`}},
		{"process variables", "variable P x, T a, Q\nclaim c: P m | new t. (T t | lose t) ~ a ? x. P x | Q", []string{
			`P :: "val ⇒ process family" and m :: "val" and T :: "chan ⇒ process family"`, `Q :: "process family"`}},
		{"a variable in a definition", "variable P x\nprocess p a = a ?* x. P x\nclaim c: p b ~ 0", []string{
			`p :: "chan family ⇒ (val ⇒ process family) ⇒ process family" where "p a P ≡`, `"p b P ∼ 𝟎"`}},
		{"callees first", "process p = q | q\nprocess q = lose a", []string{`"q a ≡ ¤? a"`, `"p a ≡ q a ∥ q a"`}},
		{"no capture", "process q = a -> b\nprocess p a = new b. (q | a -> b)", []string{
			`"p a' a b ≡ ν b' :: chan. (q a b ∥ a' → □ b')"`}},
		{"polymorphism", "process p a x = a ! x\nclaim c: p a m | p b a ~ 0", []string{
			`p :: "chan family ⇒ val family ⇒ process family"`, `"p a m ∥ p b (encode ∘ a) ∼ 𝟎"`}},
		{"polymorphic lists", "process p a xs = par x <- xs. a ! x\nclaim c: p a [m] | p b cs ~ d => cs", []string{
			`"p a [m] ∥ p b (map (λv :: chan family. (encode ∘ v)) cs) ∼`}},
		{"unused parameters", "process p u v = lose a\nclaim c: p [] a ~ p m a", []string{
			`abbreviation (input) p :: "'a1 ⇒ chan family ⇒ chan family ⇒ process family"`,
			`"p ([] :: val family list) a a ∼ p m a a"`}},
		{"parameters hide constants", "process p map2 r1 log = map2 => [r1, log]", []string{`for map2 log end`}},
		{"names", "process end = 0\nclaim next: o => [o', done, l₀₁, α, é, e, ж, x_, encode] ~ end", []string{
			`abbreviation (input) end' ::`, `lemma next':`, `"o'2 ⇒ [o', done', l⇩0⇩1, α, e', e, u0436, x_', encode'] ∼ end'"`}},
		{"a chain", "claim c: a -> b | a -> b ~ a -> b ~ a => [b]", []string{
			`shows "a → b ∥ a → b ∼ a ⇒ [b]" proof - have "a → b ∥ a → b ∼ a → b"`,
			`also have "… ∼ a ⇒ [b]"`, "finally show ?thesis . qed"}},
		{"a mixed chain", "claim c: new t. a <-> t ~~ a -> a ~ a => [a]", []string{
			`shows "ν t :: chan. a ↔ □ t ≈ a ⇒ [a]"`, `also have "… ≈ a ⇒ [a]" proof (rule`, `show "a → a ∼ a ⇒ [a]"`}},
		{"a chain with a negation", "claim c: a -> b ~ a => [b] !~~ 0", []string{
			`assumes "distinct [a, b]" shows "a → b ∼ a ⇒ [b]" and "¬ (a ⇒ [b] ≈ 𝟎)" proof - show`}},
		{"a chain that only unfolds", "process p = new t. lose t\nclaim c: p ~ new u. lose u ~ 0", []string{
			`shows "p ∼ ν u :: chan. ¤? (□ u)" and "ν u :: chan. ¤? (□ u) ∼ 𝟎"`}},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := read(t, c.source)
			theory := export(t, m, Options{Results: granted(m)})
			wantInOrder(t, strings.ReplaceAll(theory, `\<^bsub>UNIV\<^esub>`, ""), c.want...)
		})
	}
}

func TestSelection(t *testing.T) {
	m := read(t, "process p = q\nprocess q = 0\nprocess r = 0\nclaim c: p ~ 0\nclaim d: r ~ 0")
	theory := export(t, m, Options{Claims: m.Claims[:1]})
	wantInOrder(t, theory, `"q ≡`, `"p ≡`, "lemma c:")
	wantNone(t, theory, `"r ≡`, "lemma d")
	theory = export(t, m, Options{Processes: m.Processes[2:]})
	wantInOrder(t, theory, `"r ≡`)
	wantNone(t, theory, `"q ≡`, "lemma")
}

func TestRefusals(t *testing.T) {
	var tower strings.Builder
	for i := range 1010 {
		fmt.Fprintf(&tower, "process p%d = lose a%[1]d | p%d\n", i, i+1)
	}
	loop := &model.Process{Name: model.N("p"), Body: &model.Call{Name: model.N("p")}}
	for _, c := range []struct {
		model *model.Model
		opts  Options
		want  string
	}{
		{&model.Model{}, Options{Theory: "a b"}, "cannot name"},
		{&model.Model{}, Options{Theory: "Main"}, "Main_Claims"},
		{&model.Model{}, Options{Theory: "T", Processes: []*model.Process{loop}}, "no process p"},
		{&model.Model{Processes: []*model.Process{loop, loop}}, Options{Theory: "T"}, "p"},
		{read(t, tower.String()+"process p1010 = 0"), Options{Theory: "T"}, "less deeply"},
	} {
		var out bytes.Buffer
		if err := Write(&out, c.model, c.opts); err == nil || !strings.Contains(err.Error(), c.want) || out.Len() > 0 {
			t.Errorf("got %v after %d bytes, want an error with %q", err, out.Len(), c.want)
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteErrors(t *testing.T) {
	for _, err := range []error{Write(fullDisk{}, &model.Model{}, Options{Theory: "T"}), WriteRoot(fullDisk{}, "T")} {
		if !errors.Is(err, errFull) {
			t.Errorf("got %v", err)
		}
	}
}

func TestTheoryName(t *testing.T) {
	for file, want := range map[string]string{
		"paper.thorn": "Paper_Claims", "../x/my net.v2.YAML": "My_Net_V2_Claims", `C:\x\Main.thy`: "Main_Claims",
		"": "Model_Claims", "-": "Model_Claims", "网络.thorn": "Model_Claims", "3.json": "Model_3_Claims",
		"Paper_Claims.thy": "Paper_Claims", "a\n*)_": "A_Claims",
		strings.Repeat("a", 300): "A" + strings.Repeat("a", 47) + "_Claims",
	} {
		if got := TheoryName(file); got != want || thy.CheckTheoryName(got) != nil {
			t.Errorf("TheoryName(%q) = %q, want %q", file, got, want)
		}
	}
}

func TestLinesStayShort(t *testing.T) {
	const depth = 2000
	deep := strings.Repeat("a ? x. (b ! x | ", depth) + "0" + strings.Repeat(")", depth)
	theory := export(t, read(t, "claim deep: "+deep+" ~ 0"), Options{})
	if len(theory) > 400*depth {
		t.Errorf("%d bytes for depth %d", len(theory), depth)
	}
	long := strings.Repeat("n", 70)
	export(t, read(t, fmt.Sprintf("process %sp %[1]s = new %[1]st. %[1]s -> %[1]st\nclaim %[1]s: %[1]sp a ~ %[1]s => []", long)), Options{})
	for _, m := range cases(t) {
		export(t, m, Options{})
	}
}
