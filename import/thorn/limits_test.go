package thorn_test

import (
	"fmt"
	"io"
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
			b.Run(fmt.Sprint(network.name, "/", n), func(b *testing.B) {
				data := []byte(network.text(n))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := thorn.Read("large", data); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/part")
			})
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
