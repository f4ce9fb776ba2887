// Package figures holds figures as thornx draw makes them. After a change that
// is meant, look at the new ones, and keep them with
//
//	go test ./golden/figures -update
package figures

import (
	"bytes"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	// The import makes go test drop its cached result when drawing changes.
	_ "thornx/internal/app/draw"
	"thornx/internal/figure/graphviz"
	"thornx/internal/testkit/figuretest"
)

var update = flag.Bool("update", false, "rewrite the golden figures")

const paper = "../../examples/paper.thorn"

var figures = []struct{ name, args string }{
	{"anycast", paper + " --process anycast"},
	{"broadcast", paper + " --process broadcast"},
	{"numbers", paper + " --process broadcast --labels numbers --direction right"},
	{"terms", paper + " --process anycast --labels terms --ascii"},
	{"witness", "figures.thorn --claim early_choice"},
	{"related", "figures.thorn --claim hop"},
	{"reduced", "figures.thorn --claim hop --side left --reduce weak"},
	{"instance", "figures.thorn --claim shortcut"},
	{"mobile", "figures.thorn --process echo"},
	{"network", "figures.thorn --process everything --network"},
	{"diamond", "../../examples/diamond.thorn --process relaying --network"},
	{"boxes", "../../examples/diamond.thorn --process forwarding --network --boxes"},
	{"trace", "figures.thorn --claim leak"},
	{"predicate", "figures.thorn --process filter"},
	{"data", "figures.thorn --process line --network"},
	{"folded", "figures.thorn --process table --network --fold"},
	{"map", "figures.thorn --process country --network --fold"},
	{"overtaking", "figures.thorn --claim overtaking --sequence"},
	{"loss", "figures.thorn --claim loss --sequence"},
	{"duplicate", "../../examples/one-bit.thorn --sequence"},
	{"long", "../../examples/one-bit.thorn --sequence --length 5 --ascii"},
	{"deadlock", "figures.thorn --claim deadlock --sequence"},
	{"property", "figures.thorn --claim delivery"},
	{"labels", "labels.aut"},
	{"cut", "labels.aut --states 3"},
}

func build(t *testing.T) string {
	t.Helper()
	thornx := filepath.Join(t.TempDir(), "thornx")
	if runtime.GOOS == "windows" {
		thornx += ".exe"
	}
	// The cache of go test sees only the files that the test itself looks at.
	for _, dir := range []string{"cmd", "export", "import", "internal", "lts", "model", "verify"} {
		if err := filepath.WalkDir(filepath.Join("..", "..", dir), func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
	if output, err := exec.Command("go", "build", "-o", thornx, "thornx/cmd/thornx").CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, output)
	}
	return thornx
}

func TestFigures(t *testing.T) {
	thornx := build(t)
	for _, f := range figures {
		// The built-in layout keeps the version of Graphviz out of the files.
		for format, flags := range map[string]string{"dot": "", "tex": " --layout builtin", "svg": ""} {
			if format == "svg" && !strings.Contains(f.args, "--sequence") {
				continue
			}
			t.Run(f.name+"."+format, func(t *testing.T) {
				var stderr bytes.Buffer
				cmd := exec.Command(thornx, strings.Fields("draw "+f.args+flags+" --format "+format)...)
				cmd.Stderr = &stderr
				got, err := cmd.Output()
				if err != nil {
					t.Fatalf("%v\n%s", err, &stderr)
				}
				path := f.name + "." + format
				if *update {
					if err := os.WriteFile(path, got, 0o644); err != nil {
						t.Fatal(err)
					}
				}
				if changes := diff.Diff(path, read(t, path), "now", got); changes != nil {
					t.Errorf("the figure has changed; if that is meant, run the test with -update\n%s", changes)
				}
			})
		}
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestDotReadsThem(t *testing.T) {
	figuretest.Need(t, "dot")
	for _, f := range figures {
		_, warnings, err := graphviz.Run(t.Context(), read(t, f.name+".dot"), "svg")
		if err != nil || strings.Contains(warnings, "Warning:") {
			t.Errorf("%s.dot: %v %s", f.name, err, warnings)
		}
	}
}

// TestTheyFitAColumn puts all the fragments in one two-column paper.
func TestTheyFitAColumn(t *testing.T) {
	var document strings.Builder
	document.WriteString(`\documentclass[twocolumn]{article}\usepackage{tikz,amssymb}\begin{document}`)
	for _, f := range figures {
		fmt.Fprintf(&document, "\\begin{figure}\\centering\n%s\\caption{%s}\\end{figure}\n", read(t, f.name+".tex"), f.name)
	}
	figuretest.Compile(t, document.String()+`\end{document}`)
}
