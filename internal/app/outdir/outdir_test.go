package outdir_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"

	"thornx/internal/app/outdir"
)

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func TestAFullDiskLeavesEverythingAsItWas(t *testing.T) {
	root := t.TempDir()
	if err := outdir.Write(t.Context(), root, false, func(d *outdir.Dir) error { return d.Add("a", 0o644, text("old")) }); err != nil {
		t.Fatal(err)
	}
	err := outdir.Write(t.Context(), root, false, func(d *outdir.Dir) error {
		return errors.Join(d.Add("a", 0o644, text("new")), d.Add("sub/b", 0o644, func(io.Writer) error { return syscall.ENOSPC }))
	})
	content, _ := os.ReadFile(filepath.Join(root, "a"))
	entries, _ := os.ReadDir(root)
	if !errors.Is(err, syscall.ENOSPC) || string(content) != "old" || len(entries) != 2 {
		t.Errorf("got %v, with %q among %v", err, content, entries)
	}
}

func TestNoNameLeadsOutside(t *testing.T) {
	for _, name := range []string{"../a", "/a", "a/../../b"} {
		if outdir.Write(t.Context(), t.TempDir(), true, func(d *outdir.Dir) error { return d.Add(name, 0o644, text("")) }) == nil {
			t.Errorf("%s was written", name)
		}
	}
}

func TestStemsDifferOnEveryFileSystem(t *testing.T) {
	long := strings.Repeat("é", 150)
	want := map[string]string{
		"hop": "hop", "Hop": "Hop-2", "HOP": "HOP-3", "nul": "nul-2", "σ": "σ", "Σ": "Σ-2",
		long: long[:200], long + "x": long[:200] + "-2",
	}
	if d := cmp.Diff(want, outdir.Stems([]string{"hop", "Hop", "HOP", "nul", "σ", "Σ", long, long + "x"})); d != "" {
		t.Error(d)
	}
}
