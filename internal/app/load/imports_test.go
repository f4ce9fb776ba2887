package load

import (
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// inFolder runs the test in a new folder that holds the files of an archive.
func inFolder(t *testing.T, archive string) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := txtar.Write(txtar.Parse([]byte(archive)), "."); err != nil {
		t.Fatal(err)
	}
}

func TestOpenedFilesAreToldEvenOnFailure(t *testing.T) {
	inFolder(t, `
-- main.thorn --
import "lib/a.yaml" import "missing.thorn" import "T.thy"
-- lib/a.yaml --
graphs: {net: net.csv}
-- T.thy --
theory T imports U begin end
`)
	var opened []string
	_, err := Load(Request{Path: "main.thorn", Opened: func(path string) { opened = append(opened, strings.ReplaceAll(path, `\`, "/")) }})
	if _, ok := errors.AsType[*Failure](err); !ok {
		t.Fatalf("got %v", err)
	}
	for _, want := range []string{"main.thorn", "lib/a.yaml", "missing.thorn", "T.thy", "U.thy", "lib/net.csv"} {
		if !slices.Contains(opened, want) {
			t.Errorf("%s is not among %v", want, opened)
		}
	}
}

func TestFileCountsOnceThroughLinks(t *testing.T) {
	inFolder(t, `
-- main.thorn --
import "deep/lib/a.thorn" import "short/a.thorn" import "short/../b.thorn" import "c.thorn"
claim c: a ~ b
-- deep/lib/a.thorn --
import "../b.thorn" process a = b
-- deep/b.thorn --
process b = 0
`)
	if err := errors.Join(os.Symlink("deep/lib", "short"), os.Symlink("deep/lib/a.thorn", "c.thorn")); err != nil {
		t.Skipf("cannot make links: %v", err)
	}
	in, err := Load(Request{Path: "main.thorn"})
	if err != nil || len(in.Model.Processes) != 2 || len(in.Processes) != 0 {
		t.Errorf("got %v, %v", in, err)
	}
}

func TestSelectedClaimsAreAllThatIsWrittenOut(t *testing.T) {
	in, err := Load(Request{Path: topology, Claims: []string{"relaying_is_direct"}})
	if err != nil {
		t.Fatal(err)
	}
	if len(in.Model.Processes) != 3 || len(in.Claims) != 1 {
		t.Errorf("got %d processes and %d claims", len(in.Model.Processes), len(in.Claims))
	}
}
