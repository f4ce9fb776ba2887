package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// TestDataFlowsOneWay holds the packages to docs/architecture.md.
func TestDataFlowsOneWay(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "thornx/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for layer, forbidden := range map[string]string{
		"model": "", "lts": "", "import/": "verify|import/|export/", "verify": "import/|export/", "export/": "import/|export/",
	} {
		seen, pattern := false, regexp.MustCompile("^thornx/("+forbidden+")")
		for line := range strings.Lines(string(out)) {
			if !strings.HasPrefix(line, "thornx/"+layer) {
				continue
			}
			seen = true
			packages := strings.Fields(line)
			for _, dependency := range packages[1:] {
				if pattern.MatchString(dependency) {
					t.Errorf("%s depends on %s", packages[0], dependency)
				}
			}
		}
		if !seen {
			t.Errorf("there is no package %s", layer)
		}
	}
}
