// Package figuretest runs the real dot and pdflatex for tests.
package figuretest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Need skips the test if a program is not on PATH. With CI=true it fails instead.
func Need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		Lack(t, program)
	}
}

// Lack skips the test for want of something. With CI=true it fails instead.
func Lack(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s is not installed, and CI must have it", what)
	}
	t.Skipf("%s is not installed", what)
}

// Compile runs pdflatex on a document, and returns the path of the PDF. A
// missing glyph, a missing font or a box wider than its line fails the test.
func Compile(t *testing.T, document string) string {
	t.Helper()
	Need(t, "pdflatex")
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "figure.tex"), []byte(`\tracinglostchars=2 `+document), 0o644); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "figure.tex")
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("pdflatex: %v\n%s", err, output[max(0, len(output)-2000):])
	}
	for line := range strings.Lines(string(output)) {
		for _, fault := range []string{"Missing character", "Overfull", "Font Warning"} {
			if strings.Contains(line, fault) {
				t.Errorf("pdflatex: %s", line)
			}
		}
	}
	return filepath.Join(dir, "figure.pdf")
}
