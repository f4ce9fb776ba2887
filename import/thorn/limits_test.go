package thorn_test

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"thornx/import/thorn"
	"thornx/model"
)

// times joins the format's text for i from 0 to n-1. The format sees i and i+1.
func times(n int, format, separator string) string {
	texts := make([]string, n)
	for i := range texts {
		texts[i] = fmt.Sprintf(format+"%.0[3]s", i, i+1, "")
	}
	return strings.Join(texts, separator)
}

// networks are the ways to write n bridges.
var networks = []struct {
	name string
	text func(n int) string
}{
	{"wide", func(n int) string {
		return "process p = new " + times(n, "c%d", " ") + ". (" + times(n, "c%d -> c%d", " | ") + ")"
	}},
	{"restrictions", func(n int) string {
		return "process p = " + times(n, "new c%d.", " ") + " (" + times(n, "c%d -> c%d", " | ") + ")"
	}},
	{"parentheses", func(n int) string {
		return "process p = " + times(n, "c%d -> c%d | (", "") + "0" + strings.Repeat(")", n)
	}},
	{"definitions", func(n int) string {
		return times(n, "process n%d = c%[1]d -> c%d\n", "") + "claim c: 0 ~ " + times(n, "n%d", " | ")
	}},
	{"chain", func(n int) string {
		return times(n, "process n%d x = x -> c%[1]d | n%d x\n", "") + fmt.Sprintf("process n%d x = 0 claim c: n0 a ~ 0", n)
	}},
}

func TestLargeNetworksAreOrdinary(t *testing.T) {
	for _, network := range networks {
		t.Run(network.name, func(t *testing.T) {
			if _, err := thorn.Read("large", []byte(network.text(100_000))); err != nil {
				t.Fatal(err)
			}
		})
	}
}

// pigeons returns a case that covers every value because n+1 pigeons do not fit into n holes.
func pigeons(n int) string {
	var arms []string
	arm := func(value string, places ...int) {
		row := slices.Repeat([]string{"_"}, n*(n+1))
		for _, place := range places {
			row[place] = value
		}
		arms = append(arms, "("+strings.Join(row, ", ")+"): 0")
	}
	for pigeon := range n + 1 {
		var holes []int
		for hole := range n {
			holes = append(holes, pigeon*n+hole)
			for other := range pigeon {
				arm("true", pigeon*n+hole, other*n+hole)
			}
		}
		arm("false", holes...)
	}
	return "function f x = case x of (" + strings.Join(arms, "; ") + ")"
}

func TestLimits(t *testing.T) {
	doubling := func(n int) string {
		return "process p0 = a ! x\n" + times(n, "process p%[2]d = p%[1]d | p%[1]d\n", "")
	}
	for name, c := range map[string]struct{ text, want string }{
		"open brackets":  {"process p = " + strings.Repeat("(", 2_000_000), "1:200013: the term is nested too deeply"},
		"deep receivers": {"process p = " + strings.Repeat("a ? x. ", 10_000) + "0", "1:9: process p is nested more than 10,000 deep"},
		"deep calls": {
			times(60, "process p%d = "+strings.Repeat("a?x.", 9000)+"p%d\n", "") + "process p60 = 0",
			"5:9: process p4 is nested more than 500,000 deep once its calls are expanded",
		},
		"doubling":       {doubling(80) + "claim c: p80 ~ 0", "22:9: process p21 is too large"},
		"nested par":     {"process p xs = " + strings.Repeat("par x <- xs. ", 12) + "0\nclaim c: p [a, b, c, d] ~ 0", "2:7: claim c is too large"},
		"growing list":   {"process p0 xs = par x <- xs. par y <- xs. 0\n" + times(3000, "process p%[2]d xs = p%[1]d [a | xs]\n", ""), "is too large"},
		"many claims":    {doubling(19) + times(1000, "claim c%d: p19 ~ 0\n", ""), "with claim c15 the model is too large"},
		"a long sum":     {"process p = a ! (1" + strings.Repeat(" + 1", 1_000_000) + ")", "nested more than 10,000 deep"},
		"deep lists":     {"process p = a ! " + strings.Repeat("[", 1_000_000), "nested more than 10,000 deep"},
		"deep types":     {"type T = " + strings.Repeat("(", 1_000_000), "nested more than 10,000 deep"},
		"deep formulas":  {"claim c: 0 |= " + strings.Repeat("not ", 1_000_000), "nested more than 10,000 deep"},
		"many stars":     {"claim c: 0 |= never any" + strings.Repeat("*", 1_000_000), "nested more than 10,000 deep"},
		"many choices":   {"process p = 0" + strings.Repeat(" (+) 0", 20_000), "nested more than 10,000 deep"},
		"doubling types": {"function f0 x = (x, x)\n" + times(80, "function f%[2]d x = f%[1]d (f%[1]d x)\n", ""), "with f14 the types grow too large"},
		"a hard case":    {pigeons(9), "takes more than the limit of 20,000,000 steps"},
		"a file too big": {strings.Repeat(" ", 32<<20+1), "big: the file is larger than the limit of 32 MiB"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := thorn.Read("big", []byte(c.text))
			if list := model.Errors(err); len(list) != 1 || !strings.Contains(list[0].Error(), c.want) {
				t.Errorf("got %.300v, want one error with %q", err, c.want)
			}
		})
	}
}

func TestErrorsAreBounded(t *testing.T) {
	for _, format := range []string{"process p%d = a !\n", "process p%d = missing%d\n"} {
		_, err := thorn.Read("wrong", []byte(times(5000, format, "")))
		if got := len(model.Errors(err)); got != model.MaxErrors {
			t.Errorf("%q gives %d errors, want %d", format, got, model.MaxErrors)
		}
	}
}

func TestDeepTermsPrintInLinearSpace(t *testing.T) {
	const depth = 4000
	m, err := thorn.Read("deep", []byte("process p = "+strings.Repeat("a ? x. (b ! x | ", depth)+"0"+strings.Repeat(")", depth)))
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := thorn.Write(&out, m, model.ASCII); err != nil || out.Len() > 200*depth {
		t.Errorf("wrote %d bytes, error %v", out.Len(), err)
	}
}

// BenchmarkRead shows linear reading as an ns/part that stays level.
func BenchmarkRead(b *testing.B) {
	for _, network := range networks {
		for _, n := range []int{1000, 10_000, 100_000} {
			benchmarkRead(b, network.name, n, network.text(n))
		}
	}
}

func benchmarkRead(b *testing.B, name string, n int, text string) {
	b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
		data := []byte(text)
		b.ReportAllocs()
		for b.Loop() {
			if _, err := thorn.Read("large", data); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/part")
	})
}

// protocols are the ways to write n parts with data.
var protocols = map[string]func(n int) string{
	"copies": func(n int) string {
		return times(n, `type M%[1]d = Put%[1]d int [value] | Get%[1]d  channel in%[1]d : M%[1]d
			function sum%[1]d xs = case xs of ([]: 0; [(k, _) | rest]: k + sum%[1]d rest)
			process store%[1]d o xs = in%[1]d ? m. case m of (Put%[1]d k v: store%[1]d o [(k, v) | xs]; Get%[1]d: o ! (sum%[1]d xs) | store%[1]d o xs)
			claim c%[1]d: store%[1]d out [] |= never out ! 1`, "\n")
	},
	"functions": func(n int) string {
		return "function f0 x = x\n" + times(n, "function f%[2]d p = case p of ((x, y): f%[1]d (y, x))\n", "") + fmt.Sprintf("process p = a ! (f%d (1, 2))", n)
	},
	"states": func(n int) string {
		return times(n, "process s%d k = a ? x. (s%d (k + x) | s0 k | s%[2]d x)\n", "") + fmt.Sprintf("process s%d k = b ! k claim c: s0 0 ~~ 0", n)
	},
	"arms": func(n int) string {
		return "type T = " + times(n, "C%d int", " | ") + "\nfunction f x = case x of (" + times(n, "C%d k: k + %d", "; ") + ")"
	},
	"list": func(n int) string { return "process p = a ! [" + times(n, "(%d, [x%d])", ", ") + "]" },
}

func TestLargeProtocolsAreOrdinary(t *testing.T) {
	for name, text := range protocols {
		if _, err := thorn.Read("large", []byte(text(10_000))); err != nil {
			t.Errorf("%s: %.300v", name, err)
		}
	}
}

// BenchmarkReadData shows linear reading and typing as an ns/part that stays level.
func BenchmarkReadData(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(protocols)) {
		for _, n := range []int{10, 100, 1000, 10_000} {
			benchmarkRead(b, name, n, protocols[name](n))
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	m, err := thorn.Read("large", []byte(networks[0].text(100_000)))
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if err := thorn.Write(io.Discard, m, model.Unicode); err != nil {
			b.Fatal(err)
		}
	}
}
