package processtest

import (
	"os"
	"os/exec"
	"testing"

	"thornx/import/aut"
	"thornx/lts"
)

// NeedMCRL2 skips the test unless the given tools of mCRL2 are on PATH.
func NeedMCRL2(tb testing.TB, tools ...string) {
	tb.Helper()
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			tb.Skipf("skipped: %s of mCRL2 is not on PATH", tool)
		}
	}
}

// ReadAut reads an .aut file.
func ReadAut(tb testing.TB, path string) *lts.LTS {
	tb.Helper()
	file, err := os.Open(path)
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // It is only read.
	l, err := aut.Read(path, file, aut.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return l
}
