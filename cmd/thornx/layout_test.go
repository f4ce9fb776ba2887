package main

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// layers lists the folders of the module, lowest first, as docs/internals/architecture.md
// shows them. A package may import those of its own layer and of earlier ones.
var layers = []string{
	"model", "lts", "internal/base", "internal/lang", "import", "internal/term", "internal/kernel",
	"internal/explore", "internal/prove", "verify", "internal/isabelle", "internal/mcrl2", "internal/figure", "export", "internal/app", "cmd", "tools",
	"internal/testkit", "golden",
}

// only narrows what some layers may import, beyond their order.
var only = map[string][]string{
	"model":           {},
	"lts":             {"internal/base"},
	"internal/base":   {"internal/base"},
	"import":          {"model", "lts", "internal/base", "internal/lang"},
	"internal/term":   {"model", "internal/base", "internal/term"},
	"internal/kernel": {"model", "lts", "internal/base", "internal/term", "internal/kernel"},
}

func layerOf(pkg string) int {
	return slices.IndexFunc(layers, func(layer string) bool { return strings.HasPrefix(pkg+"/", "thornx/"+layer+"/") })
}

func mayImport(from, to int) bool {
	if allowed, narrowed := only[layers[from]]; narrowed {
		return slices.Contains(allowed, layers[to])
	}
	return to < from || to == from && layers[from] != "export"
}

func TestDataFlowsOneWay(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "thornx/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for line := range strings.Lines(string(out)) {
		packages := strings.Fields(line)
		from := layerOf(packages[0])
		if from < 0 {
			t.Errorf("%s is in no layer", packages[0])
			continue
		}
		for _, imported := range packages[1:] {
			if to := layerOf(imported); to >= 0 {
				if checked++; !mayImport(from, to) {
					t.Errorf("%s imports %s", packages[0], imported)
				}
			}
		}
	}
	if checked == 0 {
		t.Error("go list showed no imports within the module")
	}
}

func TestArchitectureNamesEveryPackage(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "thornx/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	page := manual(t)["docs/internals/architecture.md"]
	_, table, _ := strings.Cut(page, "## Layers")
	for _, pkg := range strings.Fields(string(out)) {
		layer, name, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(pkg, "thornx/"), "internal/"), "/")
		// The golden files have tests alone.
		if layer == "golden" {
			continue
		}
		row := regexp.MustCompile("(?m)^\\|[^|]*`" + layer + "`.*").FindString(table)
		if row == "" || name != "" && !strings.Contains(row, "`"+name+"`") {
			t.Errorf("the table of layers lacks %s", pkg)
		}
	}
}
