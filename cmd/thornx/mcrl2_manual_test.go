package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"thornx/internal/testkit/processtest"
)

// TestMCRL2Manual runs the sessions that docs/guide/mcrl2.md shows, with the real tools.
func TestMCRL2Manual(t *testing.T) {
	processtest.NeedMCRL2(t, "mcrl22lps", "lps2lts", "ltscompare", "lps2pbes", "pbessolve")
	manual, err := os.ReadFile("../../docs/guide/mcrl2.md")
	if err != nil {
		t.Fatal(err)
	}
	work := t.TempDir()
	if err := os.CopyFS(filepath.Join(work, "examples"), os.DirFS("../../examples")); err != nil {
		t.Fatal(err)
	}
	solved := false
	for _, block := range regexp.MustCompile("(?s)```console(\n.*?)\n```").FindAllStringSubmatch(string(manual), -1) {
		for _, exchange := range strings.Split(block[1], "\n$ ")[1:] {
			command, want, _ := strings.Cut(exchange, "\n")
			cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
			cmd.Dir = work
			if out, err := cmd.CombinedOutput(); err != nil || strings.TrimSpace(string(out)) != want {
				t.Errorf("%s (%v) prints\n%s", command, err, out)
			}
			solved = solved || strings.HasPrefix(command, "pbessolve")
		}
	}
	if !solved {
		t.Error("the manual shows no run of pbessolve")
	}
}

func TestMCRL2DataManual(t *testing.T) {
	t.Parallel()
	processtest.NeedMCRL2(t, "lts2pbes", "pbessolve")
	follow(t, "docs/guide/mcrl2-data.md")
}
