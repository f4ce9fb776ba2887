package flat_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"thornx/internal/lang/read"
	"thornx/internal/lang/syntax"
	"thornx/internal/lang/yamlform"
	"thornx/internal/testkit/modeltest"
	"thornx/model"
)

const graphs = "graph g = {A -> B <-> C, A -> B, C -> C, Lone} graph h = ring 3\n"

// writtenOut pairs declarations with the processes that they give.
var writtenOut = [][2]string{
	{"process p = par i j <- links g. s{i} -> r{j}", "p = s_A -> r_B | s_B -> r_C | s_C -> r_B | s_C -> r_C"},
	{"process p = a => [r{j} for j <- before g B] | b => [r{j} for j <- after g Lone]", "p = a => [r_A, r_C] | b => []"},
	{"process p = a => [b | [c{i,j} for i in 0..1 for j <- 0..1 if i != j | [d | es]]]", "p = a => [b, c_0_1, c_1_0, d | es]"},
	{"process p = par i <- nodes h. c{i} -> c{(i-1)%3*2}", "p = c_0 -> c_4 | c_1 -> c_0 | c_2 -> c_2"},
	{"process p = par i <- 1..0. dup a", "p = 0"},
	{"process p = par i <- 0..3 if i != 1. if i%2 = 0 then dup c{i} else lose c{i}", "p = dup c_0 | dup c_2 | lose c_3"},
	{"process p = par i <- nodes g. if i = Lone then a ? x. if x = v{i} then if ok{i} x then 0", "p = a ? x. if x = v_Lone then if ok_Lone x then 0"},
	{"process p = par i <- 1..2. a ? i. if i = y then 0", "p = a ? i. if i = y then 0 | a ? i. if i = y then 0"},

	{"process p = new [l{i,j} for i j <- links g] t. l{A,B} -> t", "p = new l_A_B l_B_C l_C_B l_C_C t. l_A_B -> t"},
	{"process p = new [c{i} for i <- 1..1]. par i <- 1..2. c{i-1} -> c{i}", "p = new c_1. (c_0 -> c_1 | c_1 -> c_2)"},
	{"process p = new [c{i} for i <- 1..0]. dup a", "p = dup a"},
	{"process p = νl{1}. new l. (l{2} -> l | new l{3}. l{3} -> l{1})", "p = new l_1. new l l_2 l_1. (l_2 -> l | new l_3. l_3 -> l_1)"},

	{"process f{i} l x = l{i} -> l{i+1} process p = new k. (f{1} k y | f{1} m{A} y)", "f_1 l_1 l_2 = l_1 -> l_2; p = new k_1 k_2. (f_1 k_1 k_2 | f_1 m_A_1 m_A_2)"},
	{"process p = q k process q l = f l process f m = dup m{0}", "p = q k_0; q l_0 = f l_0; f m_0 = dup m_0"},
	{"process f{n} = if n != 0 then (dup c{n} | f{n-1}) process p = f{1}", "f_1 = dup c_1 | f_0; f_0 = 0; p = f_1"},
	{"process f{net} = par j <- after net (2-1). dup c{j} process p = f{h}", "f_h = dup c_0 | dup c_2; p = f_h"},

	{"process p = s{1} -> s_1 | s{1} -> s_1'", "p = s_1'2 -> s_1 | s_1'2 -> s_1'"},
	{"graph k = {1_2, 2'} process p = s{1,2} -> s{1_2} | t{1_2} -> t{1,2} | u{2'} -> u_2 | dup u{2}", "p = s_1_2 -> s_1_2' | t_1_2 -> t_1_2' | u_2' -> u_2 | dup u_2'2"},
	{"graph k = {a_b -> c, a -> b_c} process p = par i j <- links k. dup l{i,j}", "p = dup l_a_b_c | dup l_a_b_c'"},
	{"graph k = {new -> 10_0, 007} process p = s{new} -> s{10_0} | s{10,0} -> s{007}", "p = s_new -> s_10_0 | s_10_0' -> s_007"},
	{"process p = par i <- 100000..100001. if (i+1)*2 != 0 then par j <- after h (i%3) if (j+1)*2 = 2. a_long_name_for_a_channel{i} -> another_long_name_for_a_channel{j} | 0",
		"p = (a_long_name_for_a_channel_100000 -> another_long_name_for_a_channel_0 | a_long_name_for_a_channel_100001 -> another_long_name_for_a_channel_0) | 0"},
}

func TestWritingOut(t *testing.T) {
	for _, c := range writtenOut {
		m, err := read.Model("m", []byte(graphs+c[0]), read.Thorn)
		if err != nil {
			t.Errorf("%s: %v", c[0], err)
			continue
		}
		listing, _ := syntax.ListModel(m, model.ASCII)
		var got []string
		for _, e := range listing.Processes {
			got = append(got, e.Head+" = "+e.Line())
		}
		if strings.Join(got, "; ") != c[1] {
			t.Errorf("%s\ngives %s\nwant  %s", c[0], strings.Join(got, "; "), c[1])
		}
		readsBack(t, graphs+c[0])
	}
}

// readsBack checks that a text means the same in every format, compact and written out.
func readsBack(t *testing.T, text string) {
	t.Helper()
	var r read.Reader
	f := r.File("m", []byte(text), read.Thorn)
	want, err := r.WriteOut()
	if err != nil {
		return
	}
	expanded, _ := syntax.ListModel(want.Model, model.ASCII)
	for _, listing := range []*syntax.Listing{f.List(want.Model, model.ASCII), f.List(want.Model, model.Unicode), expanded} {
		for format, write := range map[read.Format]func(io.Writer, *syntax.Listing) error{read.Thorn: syntax.Write, read.YAML: yamlform.Write, read.JSON: yamlform.WriteJSON} {
			var out bytes.Buffer
			if err := write(&out, listing); err != nil {
				t.Fatal(err)
			}
			got, err := read.Model("m."+string(format), out.Bytes(), format)
			if err != nil {
				t.Fatalf("%v\n%s", err, &out)
			}
			if diff := modeltest.Diff(want.Model, got); diff != "" {
				t.Fatalf("%s\nreads back differently:\n%s", &out, diff)
			}
		}
	}
}

func TestOneFaultOneError(t *testing.T) {
	for text, want := range map[string]string{
		"process p = par i <- nodes g. dup c{i+1}":                                    "37: A is not a number (where i is A)",
		"process p = par i <- nodes g. par j <- after h i. 0":                         "48: the graph h has no node A (where i is A)",
		"process p = dup c{Lome}":                                                     "19: Lome is not an index in scope, nor a node of a graph; did you mean Lone?",
		"process p = par i <- nodes net. 0":                                           "28: unknown graph net",
		"process p = par i <- 0..1. dup c{i-1}":                                       "35: the index i-1 is -1, and a name cannot hold a negative number (where i is 0)",
		"process p = dup c{1%0}":                                                      "20: 1%0 takes the remainder by 0",
		"process p = dup c{99999*99999*99999}":                                        "24: 9999800001 is past the limit",
		"process p = a ? x. dup c{x}":                                                 "26: x is a name, but here it must be an index",
		"process p = a ? x. dup x{1}":                                                 "24: x takes no indices",
		"process p = new [l{i,j} for i j <- links g]. par i j <- links g. dup l{j,i}": "70: l{B,A} would be public",
		"process p = new l. (dup l{0} | q) process q = f{0} process f{i} = dup l{i}":  "32: q uses the global family l",
		"process p = new [a | bs]. 0":                                                 "22: a restriction cannot bind the list bs",
		"values m process p = par i <- nodes g. (s{i} ! m | s{i} ? x. dup x)":         "66: x is a value",
		"process p = par i <- nodes g. (dup s{i} | a => s{i})":                        "48: s_A is a channel, but here it must be a list",

		"process f{i} = 0 process p = f":                           "30: f takes 1 index but is given 0",
		"process f{i} = 0 process p = f{1} a":                      "30: f takes 0 arguments but is given 1",
		"process f i = dup c{i}":                                   "21: i is a parameter, but here it must be an index",
		"process p = f{1}":                                         "13: no process f with indices is defined",
		"process f{i} = 0 process f = 0":                           "26: process f: the name is declared twice",
		"process f{i} i = 0":                                       "14: parameter i: the name is declared twice",
		"process f l = dup l{0} process p = f [a]":                 "38: this is a list or other data, but here it must be the name of a family",
		"process f{i} = f{i+1} process p = f{0}":                   "31: with p calls are nested more than 250,000 deep",
		"process p = par i <- 1..1000000000. 0":                    "9: with p the model is too large",
		"process p = a => [b for i <- 1..99999 for j <- 1..99999]": "9: with p the model is too large",

		"graph g = ring 2":                         "7: graph g: the name is declared twice",
		"graph k = complete 1000000":               "11: the graph is too large",
		"graph k = net.gml":                        "11: put the name of the file in double quotes",
		"graph k = {a - b}":                        "14: unexpected character '-'",
		"import lib.thorn":                         `1: expected import "FILE"`,
		`import "lib.thorn`:                        "8: the quote is not closed",
		"process p = par i <- links g. 0":          "17: a link has two ends",
		"process p = par i <- node g. 0":           "22: expected nodes G, links G",
		"process p = a => [b, c{i} for i <- 1..2]": "27: for repeats a single name",

		"process p = a ! ⟨x, y⟩": "17: a channel carries one value",
		"process p = a ! x, y":   "18: a channel carries one value",
		"process p = a ? x y. 0": "19: a channel carries one value",
	} {
		_, err := read.Model("m", []byte(graphs+text), read.Thorn)
		if list := model.Errors(err); len(list) != 1 || !strings.HasPrefix(list[0].Error(), "m:2:"+want) {
			t.Errorf("%s\ngives %v\nwant m:2:%s", text, err, want)
		}
	}
}

func TestUnreservedWordsAreNames(t *testing.T) {
	const template = `values W variable P W, Q W W2
		process f W x = par W <- xs. P W | par y <- Ws. 0
		process W W W2 = par y <- W. y => [W2, y | W] | if W2 = W2 then f W2
		W2
		claim W: f W W ~ Q W
		W | f
		W x claim c: new W. W ! x ~ par in <- ys. 0`
	for word := range strings.FieldsSeq("graph import for in nodes links after before ring line star grid complete valid") {
		text := strings.ReplaceAll(template, "W", word)
		m, err := read.Model("m", []byte(text), read.Thorn)
		if err != nil {
			t.Fatalf("%s: %v", word, err)
		}
		want := strings.ReplaceAll("f W W ~ Q W W | f W x", "W", word)
		if got := m.Claims[0].Format(model.ASCII); got != want || len(m.Processes) != 2 {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// FuzzWritingOut checks that a text is refused, or reads back from every form.
func FuzzWritingOut(f *testing.F) {
	for _, c := range writtenOut {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, `"`) {
			t.Skip("it would open files")
		}
		readsBack(t, graphs+text)
	})
}
