package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestReadme runs the commands that the README shows, beside a copy of the examples.
func TestReadme(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	readme, err := os.ReadFile(filepath.Join(root, "README.md"))
	if err != nil {
		t.Fatal(err)
	}
	work := t.TempDir()
	if err := os.CopyFS(filepath.Join(work, "examples"), os.DirFS(filepath.Join(root, "examples"))); err != nil {
		t.Fatal(err)
	}
	run := func(line string) string {
		args, dir := strings.Fields(strings.Replace(line, "go run ./cmd/thornx", "thornx", 1)), work
		if args[0] == "go" {
			dir = root
		}
		cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOBIN="+filepath.Join(work, "bin"))
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Errorf("%s: %v\n%s", line, err, out)
		}
		return string(out)
	}
	blocks := regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(string(readme), -1)
	if len(blocks) < 3 {
		t.Fatalf("found only %d blocks", len(blocks))
	}
	for _, block := range blocks {
		switch kind, text := block[1], block[2]; kind {
		case "thorn":
			if example, err := os.ReadFile(filepath.Join(work, "examples", "relay.thorn")); string(example) != text {
				t.Errorf("the model is not examples/relay.thorn (%v)", err)
			}
		case "console":
			command, want, _ := strings.Cut(strings.TrimPrefix(text, "$ "), "\n")
			if got := run(command); got != want {
				t.Errorf("%s prints\n%s", command, got)
			}
		default:
			for line := range strings.Lines(text) {
				// That one is running.
				if line != "go test ./...\n" {
					run(line)
				}
			}
		}
	}
	for _, name := range []string{"paper", "diamond", "sessions", "handover"} {
		run("thornx check examples/" + name + ".thorn")
	}
}
