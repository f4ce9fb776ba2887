package graph

import (
	"cmp"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var dotFiles = flag.Int("dot-files", 150, "how many random DOT files are held against gvpr")

// A dotWriter makes random files from a few names, so that they meet often.
type dotWriter struct {
	*rand.Rand
	arrow  string
	strict bool
}

func (w dotWriter) pick(words ...string) string { return words[w.IntN(len(words))] }

func (w dotWriter) keyword(word string) string {
	return w.pick(word, word, strings.ToUpper(word), strings.ToUpper(word[:1])+word[1:])
}

func (w dotWriter) several(most int, separator string, item func() string) string {
	items := make([]string, 1+w.IntN(most))
	for i := range items {
		items[i] = item()
	}
	return strings.Join(items, separator)
}

func (w dotWriter) attributes() string {
	return w.several(2, "", func() string {
		return "[" + w.several(2, w.pick(",", ";", " "), func() string {
			// In a subgraph, Graphviz lets a key break the rule of a strict graph.
			if !w.strict && w.IntN(4) == 0 {
				return "key=" + w.pick("1", "k")
			}
			return w.pick("color=red", `label=`+w.pick("X", `"Y"`, `""`, `"\N"`, `"n" + "\N"`, "<Z>"), w.pick("dir", `"dir"`)+"="+w.pick("both", "back", "forward", "none", `""`))
		}) + "]"
	})
}

func (w dotWriter) end(depth int) string {
	if depth < 3 && w.IntN(3) == 0 {
		return w.pick("", w.keyword("subgraph"), w.keyword("subgraph")+" "+w.pick("s", `"s"`, "t")) + w.pick(w.body(depth+1), w.body(depth+1), "{}")
	}
	return w.several(2, ",", func() string {
		return w.pick("a", "b", "c", "d", "é", `"a"`, "<b>", `"c" + "d"`, "\"c\\\nd\"", "1", "01", "-1.5", `"node"`, "nodes") + w.pick("", "", "", ":p", `:"p":n`)
	})
}

func (w dotWriter) body(depth int) string {
	return "{" + w.several(5-depth, w.pick(";", "\n", " /* } */ ", " // {\n", "\n# x\n"), func() string {
		switch w.IntN(8) {
		case 0, 1:
			return w.keyword(w.pick("node", "edge", "graph")) + w.attributes()
		case 2:
			return w.pick("label=G", "dir=back")
		}
		return w.several(3, w.pick("", " ")+w.arrow+" ", func() string { return w.end(depth) }) + w.pick("", w.attributes())
	}) + "}"
}

func randomDOT(seed uint64) (text string, directed bool) {
	w := dotWriter{Rand: rand.New(rand.NewPCG(seed, 0)), arrow: "--"}
	kind := "graph"
	if directed, w.strict = w.IntN(3) > 0, w.IntN(2) == 0; directed {
		kind, w.arrow = "digraph", "->"
	}
	if text = w.keyword(kind) + w.pick("", " G") + "{ a " + w.body(0)[1:]; w.strict {
		text = w.keyword("strict") + " " + text
	}
	return text, directed
}

// fromGraphviz builds the graph that gvpr finds in a file.
func fromGraphviz(t *testing.T, path string, directed bool) *Graph {
	t.Helper()
	const program = `N { printf("%s\t%s\n", name, aget($, "label")) } E { printf("%s\t%s\t%s\n", tail.name, head.name, aget($, "dir")) }`
	out, err := exec.CommandContext(t.Context(), "gvpr", "-q", program, path).Output()
	if err != nil || len(out) == 0 {
		t.Fatalf("gvpr read nothing from %s: %v", path, err)
	}
	var b Builder
	for line := range strings.Lines(string(out)) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		n := b.Node(cells[0])
		if len(cells) == 2 {
			b.labels[n] = strings.ReplaceAll(cells[1], `\N`, cells[0])
			continue
		}
		dir := cmp.Or(cells[2], map[bool]string{true: "forward", false: "none"}[directed])
		b.connect(n, b.Node(cells[1]), map[string]direction{"forward": forward, "back": backward, "both": both, "none": both}[dir])
	}
	g, err := b.Graph()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestDOTMeansWhatItDoesToGraphviz(t *testing.T) {
	if _, err := exec.LookPath("gvpr"); err != nil {
		t.Skip("skipped: gvpr, which comes with Graphviz, is not on PATH")
	}
	for seed := range *dotFiles {
		text, directed := randomDOT(uint64(seed))
		path := filepath.Join(t.TempDir(), fmt.Sprint(seed, ".dot"))
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		expect(t, path, text, links(fromGraphviz(t, path, directed)))
	}
}
