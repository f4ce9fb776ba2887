package kernel_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// TestNoCheckCallsWhatServesTheSearches builds the kernel without its files inspect.go, which a reader may therefore skip.
func TestNoCheckCallsWhatServesTheSearches(t *testing.T) {
	files, _ := filepath.Glob("*/inspect.go")
	if len(files) == 0 {
		t.Fatal("there are no such files")
	}
	removed := map[string]string{}
	for _, file := range files {
		removed[file] = ""
	}
	overlay := filepath.Join(t.TempDir(), "overlay.json")
	text, err := json.Marshal(map[string]map[string]string{"Replace": removed})
	if err == nil {
		err = os.WriteFile(overlay, text, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-overlay", overlay, "./...").CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, out)
	}
}
