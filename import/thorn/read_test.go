package thorn_test

import (
	"bytes"
	"strings"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/testkit/modeltest"
	"thornx/model"
)

func TestSpellings(t *testing.T) {
	context, err := thorn.Read("context", []byte("variable P x, Q, νp x process f a bs = a => bs"))
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"𝟎 ∥ 𝟬 || 0 ‖ 0":                      "0 | 0 | 0 | 0",
		"a◁x∥a◃x∥a⊲x":                         "a ! x | a ! x | a ! x",
		"a▷x.a▹y.a⊳z.0":                       "a ? x. a ? y. a ? z. 0",
		"a▷∞x.a ▹⇧∞ y. a ⊳ ∞ z. a?*w.0":       "a ?* x. a ?* y. a ?* z. a ?* w. 0",
		"¤?a|¤+a|¤*a|¤⇧?a|¤⇧+a|¤⇧*a|¤∗ a|¤⁺a": "lose a | dup a | duplose a | lose a | dup a | duplose a | duplose a | dup a",
		"a⇒[b,c]|a→b|a↔b|a<->b|a=>[]":         "a => [b, c] | a -> b | a <-> b | a <-> b | a => []",
		"∏x←[a,b|cs].x!m":                     "par x <- [a, b | cs]. x ! m",
		"par x<-xs.Q|Q":                       "par x <- xs. Q | Q",

		"νa. Q":            "new a. Q",
		"νa b.νc.Q":        "new a b. new c. Q",
		"νa νb. Q":         "new a b. Q",
		"ν νa. νa ! x":     "new νa. νa ! x",
		"νερό ! aν | νp x": "νερό ! aν | νp x",
		"a ? νx. P νx":     "a ? νx. P νx",

		"Q!~Q!~~Q~~Q~Q":  "Q !~ Q !~~ Q ~~ Q ~ Q",
		"Q<=Q!<=Q⊑Q⋢Q~Q": "Q <= Q !<= Q <= Q !<= Q ~ Q",
		"P x\u0338⊑ Q":   "P x !<= Q",
		"if x!=y then if x≠z then if valid x then Q else 0": "if x != y then if x != z then if valid x then Q else 0",
		"P x\u0338≈ Q":          "P x !~~ Q",
		"a!b~a!b":               "a ! b ~ a ! b",
		"Q∼⇩sQ ≈⇩s Q≁Q≉Q":       "Q ~ Q ~~ Q !~ Q !~~ Q",
		"Q ≈\u0338 Q \u0338∼ Q": "Q !~~ Q !~ Q",

		"l⇩0 -> l₀ | l⇩i⇩b ! x′":        "l₀ -> l₀ | lᵢ⇩b ! x'",
		"𝜈𝑎. (𝑎 ⊳ 𝑥. 𝑃 𝑥 ∥ ℎ → ﬁrst)":   "new a. (a ? x. P x | h -> first)",
		"𝐢𝐟 𝑥 = 𝑦 𝐭𝐡𝐞𝐧 𝒜 ! x":           "if x = y then 𝒜 ! x",
		"e\u0301\u00a0->\tre\u00adlay":  "é -> relay",
		"\u200ba ↔\ufe0f b # a comment": "a <-> b",
		`\<nu> a. a \<triangleright>\<^sup>\<infinity> x. l\<^sub>0 \<triangleleft> x \<sim>\<^sub>s \<zero>`: "new a. a ?* x. l₀ ! x ~ 0",

		"a ▹⇧∞ x :: val. ‖b ← bs. b ◃ □ x ‖ Q":                                    "a ?* x. par b <- bs. b ! x | Q",
		"⟨0⟩ ν b :: chan. ⟨1⟩ νc. (□ b ↔ a ∥ ¤⇧* (□ c) ∥ a ⇒ [□b])":               "new b. new c. (b <-> a | duplose c | a => [b])",
		`\<langle>0\<rangle> \<nu> t. \<Parallel>b \<leftarrow> bs. P (\<box> t)`: "new t. par b <- bs. P t",

		"sum ! init | tau -> o | div ! newer": "sum ! init | tau -> o | div ! newer",
		"(new a. Q) | ((Q) | (Q | Q))":        "new a. Q | Q | Q | Q",
		"(Q | Q) | new a. (Q | (Q | Q))":      "(Q | Q) | new a. (Q | Q | Q)",

		"if x = y then (if x = z then Q else 0)":        "if x = y then if x = z then Q else 0",
		"if x = y then (a ? z. if x = z then Q) else 0": "if x = y then a ? z. (if x = z then Q) else 0",
		"if x = y then f a [b] else f a\nbs | Q":        "if x = y then f a [b] else f a bs | Q",

		"process g a\n  progress b = 0 claim c: g a\n value b ~ 0": "g a value b ~ 0",
	} {
		m, err := thorn.ReadExpression("text", text, context)
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		got := model.Format(m.Processes[len(m.Processes)-1].Body, model.ASCII)
		if len(m.Claims) > 0 {
			got = m.Claims[0].Format(model.ASCII)
		}
		if got != want {
			t.Errorf("%s\nis read as %s\nand not as %s", text, got, want)
		}
	}
}

func TestGrouping(t *testing.T) {
	n, stop := model.N, &model.Stop{}
	for text, want := range map[string]model.Term{
		"new a. 0 | 0":        model.Par(&model.Restriction{Binders: []model.Name{n("a")}, Body: stop}, stop),
		"(0 | 0) | (0 | 0)":   model.Par(model.Par(stop, stop), stop, stop),
		"if x = y then 0 | 0": model.Par(&model.Condition{Left: n("x"), Right: n("y"), Then: stop}, stop),
		"if x = y then if y = x then 0 else 0": &model.Condition{
			Left: n("x"), Right: n("y"), Then: &model.Condition{Left: n("y"), Right: n("x"), Then: stop, Else: stop},
		},
	} {
		got, err := thorn.ReadExpression("text", text, nil)
		if err != nil {
			t.Fatal(err)
		}
		if diff := modeltest.Diff(&model.Model{Processes: []*model.Process{{Name: n("term"), Body: want}}}, got); diff != "" {
			t.Errorf("%s:\n%s", text, diff)
		}
	}
}

// TestOneFaultOneError also fixes the place of each error.
func TestOneFaultOneError(t *testing.T) {
	for text, want := range map[string]string{
		"process p = ν":                                       "1:14: expected a channel to restrict",
		"process p = νnew. 0":                                 "1:14: expected a channel to restrict, but new is a keyword",
		"process p = é ! x @":                                 "1:19: unexpected character '@'",
		"process p = a => [b c]":                              "1:19: unknown function b",
		"process p = a ! claim":                               "1:17: expected a value to send, but claim is a keyword",
		"process p = a ! claim c: p ~ p":                      `1:17: expected a value to send, found "claim"`,
		"process p = if x = y then a ! x els 0":               `1:33: expected "|" or the next declaration, found "els"; did you mean else?`,
		"process p = prr x <- [a]. 0":                         "1:13: unknown keyword prr; did you mean par?",
		"process p = Q b ← bs. 0":                             `1:17: unexpected "←" after a call; a general parallel`,
		"process p = a ◃ □ (encode t)":                        "1:17: unexpected character '□' (U+25A1); a box can stand only before a name",
		"process p = ν t. (□ ∥ a → t)":                        "1:19: unexpected character '□'",
		"process p = a ▹ x :: chan. 0":                        "1:22: only the type val can stand here",
		"process p = 0)":                                      `1:14: expected "|" or the next declaration, found ")"`,
		"process p = 0 // stop":                               "1:15: unexpected character '/'; a comment starts with #",
		"process p f x = if f x then 0":                       "1:20: f is a bound name or parameter, but here it must be a predicate",
		"process p = f ! m | if f x then 0":                   "1:24: f is a channel or value, but here it must be a predicate",
		"process p = if f x then q process q = lose f":        "1:16: f is a channel or value, but",
		"values f process p = if f x then 0":                  "1:25: f is a value, but",
		"variable P x process p = if P x then 0":              "1:29: P is a process variable, but",
		"process p = lose a | if f a then 0":                  "1:27: a is a channel, but here it must be a value",
		"process p a = if f a then 0 claim c: new b. p b ~ 0": "1:47: b is a channel, but here it must be a value",
		"process p = q | lose a process q = if f a then 0":    "1:",
		"process p if = 0 claim c: p a ~ p":                   "1:11: expected a parameter, but if is a keyword",
		"p a = 0\nclaim c: p a ~ 0":                           "1:1: expected a declaration",
		"variable P(x)\nclaim c: P x ~ 0":                     `1:11: expected "," or the next declaration, found "("`,
		"variable P x\nvalue m\nclaim c: P m ~ 0":             "2:1: unknown keyword value; did you mean values?",
		"variable Q\nclaim c: Q ~ Q\nProcess p = Q":           "3:1: unknown keyword Process; did you mean process?",
		"claim c: 0": `1:11: expected "|" or a relation`,
		"values m process p = m ! x claim c: p ~ p":   "1:22: m is a value, but is used as a channel",
		"process p = a ! x\x1b":                       `1:18: unexpected character '\x1b'`,
		"process p = a -> b\nprocess q = \xe9 -> b\n": "2:13: byte 0xE9 is not UTF-8",
	} {
		_, err := thorn.Read("f", []byte(text))
		if list := model.Errors(err); len(list) != 1 || !strings.HasPrefix(list[0].Error(), "f:"+want) {
			t.Errorf("%q\ngives %v\nwant f:%s", text, err, want)
		}
	}
}

// FuzzRead checks that a text either gets errors with places, or reads back.
func FuzzRead(f *testing.F) {
	for _, data := range cases(f) {
		f.Add(data)
	}
	f.Add([]byte("values m variable P x process f a bs = ∏x←[a|bs]. if x = a then νl⇩0 𝑏. P x else ¤⇧*a claim c: f a [] ≉ a▹⇧∞_.0"))
	for text := range dataSpellings {
		f.Add([]byte(text + "\n" + declarations))
	}
	for text := range dataErrors {
		f.Add([]byte(strings.ReplaceAll(text, "‸", "") + "\n" + declarations))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := thorn.ReadExpression("fuzz", string(data), nil)
		if err == nil {
			for _, c := range m.Claims {
				if _, _, err := m.Instances(c); err != nil {
					t.Error(err)
				}
			}
			// Writing declares a type where true would else be read as a name.
			var text bytes.Buffer
			if err := thorn.Write(&text, m, model.Unicode); err != nil {
				t.Fatal(err)
			}
			if bytes.Contains(text.Bytes(), []byte("type Truth = bool")) && len(m.Types) == 0 {
				m.Types = []*model.TypeDeclaration{{Name: model.N("Truth"), Alias: &model.Type{Kind: model.BoolType}}}
			}
			roundTrip(t, m)
		}
		for _, e := range model.Errors(err) {
			if e.Pos.Line < 1 || e.Pos.Column < 1 {
				t.Errorf("no place: %v", e)
			}
		}
	})
}
