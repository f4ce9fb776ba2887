package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

func TestTheArchiveDoesTheMainJobWithNothingOnPath(t *testing.T) {
	if _, err := exec.LookPath("tar"); err != nil || runtime.GOOS == "windows" {
		t.Skip("skipped: unpacking needs a Unix system with tar")
	}
	dir := t.TempDir()
	t.Chdir("../..")
	archive, err := release(runtime.GOOS, runtime.GOARCH, dir)
	if err != nil {
		t.Fatal(err)
	}
	if out, err := exec.CommandContext(t.Context(), "tar", "-xzf", archive, "-C", dir, "--strip-components=1").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	cmd := exec.CommandContext(t.Context(), filepath.Join(dir, "thornx"), "export", "examples/paper.thorn", "-o", "out")
	cmd.Dir, cmd.Env = dir, []string{"PATH="}
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, file := range []string{"out/isabelle/ROOT", "out/mcrl2/anycast.mcrl2", "out/dot/anycast.dot", "licenses/github.com/spf13/cobra/LICENSE.txt"} {
		if _, err := os.Stat(filepath.Join(dir, file)); err != nil {
			t.Error(err)
		}
	}
}
