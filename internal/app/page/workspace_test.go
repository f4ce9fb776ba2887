package page

import (
	"archive/zip"
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"thornx/internal/app/load"
	"thornx/model"
	"thornx/verify"
)

func write(tb testing.TB, path, text string) {
	tb.Helper()
	// Editors save so too, and no half-written file is ever seen.
	if err := os.WriteFile(path+"~", []byte(text), 0o644); err != nil {
		tb.Fatal(err)
	}
	if err := os.Rename(path+"~", path); err != nil {
		tb.Fatal(err)
	}
}

// follow returns a workspace on a new file, and the file's path.
func follow(tb testing.TB, source string, opts verify.Options) (*Workspace, string) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "model.thorn")
	write(tb, path, source)
	w := New(load.Request{Path: path}, opts)
	go w.Follow(tb.Context())
	return w, path
}

func await(tb testing.TB, w *Workspace, what string, holds func(Overview) bool) Overview {
	tb.Helper()
	for patience := time.After(2 * time.Minute); ; {
		o, changed := w.Overview()
		if holds(o) {
			return o
		}
		select {
		case <-changed:
		case <-patience:
			tb.Fatalf("waited in vain for %s: %+v", what, o)
		}
	}
}

func awaitStatuses(tb testing.TB, w *Workspace, want ...string) Overview {
	tb.Helper()
	return await(tb, w, strings.Join(want, ", "), func(o Overview) bool {
		return o.Revision > 0 && o.Problems == "" && slices.EqualFunc(o.Claims, want, func(c ClaimRow, status string) bool { return c.Status == status })
	})
}

func awaitProblem(t *testing.T, w *Workspace, text string) Overview {
	t.Helper()
	return await(t, w, text, func(o Overview) bool { return strings.Contains(o.Problems, text) })
}

func TestFollowsTheFileAndItsImports(t *testing.T) {
	w, path := follow(t, "import \"link.thorn\"\nclaim c: link a b ~~ a -> b", verify.Options{})
	link := filepath.Join(filepath.Dir(path), "link.thorn")
	awaitProblem(t, w, "model.thorn:1:8")

	write(t, link, "process link a b = a -> b | lose a")
	first := awaitStatuses(t, w, "refuted")
	write(t, link, "process link a b = new t. (a -> t | t -> b)")
	awaitStatuses(t, w, "proved")
	if _, err := w.Start(t.Context(), Start{Subject: Subject{Revision: first.Revision, Claim: "c"}}); err == nil {
		t.Error("a session starts on a revision that is gone")
	}

	write(t, link, "process link a b =\n  a -> | b")
	if o := awaitProblem(t, w, "link.thorn:2:8"); len(o.Claims) != 1 || !strings.Contains(o.Problems, "a -> | b\n       ^") {
		t.Errorf("want the line with a caret, and the last good claims: %+v", o)
	}
	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	awaitProblem(t, w, "cannot read")
	write(t, path, "claim c: 0 ~ 0  claim d: a ! m ~ 0")
	awaitStatuses(t, w, "proved", "refuted")
}

// endless never finishes with a step that names the channel slow.
type endless struct{}

func (endless) Bisimilar(ctx context.Context, _ *model.Model, step model.Step, _ verify.Bounds) (bool, error) {
	if strings.Contains(step.Format(model.ASCII), "slow") {
		<-ctx.Done()
	}
	return false, ctx.Err()
}

func TestLongCheckBlocksNothingAndCanBeCancelled(t *testing.T) {
	w, _ := follow(t, "claim long: slow -> a ~ slow -> b  claim short: a ! m ~ 0", verify.Options{Engine: endless{}, Timeout: -1})
	long := Subject{Revision: awaitStatuses(t, w, "checking", "refuted").Revision, Claim: "long"}
	if v, err := w.Start(t.Context(), Start{Subject: long, Play: true}); err != nil || !strings.Contains(v.Prompt, "only a best try") {
		t.Errorf("a game on a claim that is being checked: %+v, %v", v, err)
	}
	if _, err := w.Cancel(t.Context(), long); err != nil {
		t.Fatal(err)
	}
	awaitStatuses(t, w, "cancelled", "refuted")
	if _, err := w.Resume(t.Context(), long); err != nil {
		t.Fatal(err)
	}
	// There is one checker, so this also shows that the cancelled check has ended.
	awaitStatuses(t, w, "checking", "refuted")
}

func TestExportHoldsTheClaimsFiles(t *testing.T) {
	w, path := follow(t, "claim hop: a -> b ~ a -> b  claim other: 0 ~ 0", verify.Options{})
	hop := Subject{Revision: awaitStatuses(t, w, "proved", "proved").Revision, Claim: "hop"}
	for target, want := range map[string][]string{
		"mcrl2":    {"mcrl2/check.sh", "mcrl2/hop.left.mcrl2", "mcrl2/hop.right.mcrl2"},
		"isabelle": {"isabelle/Model_Claims.thy", "isabelle/ROOT"},
	} {
		file, err := w.Export(t.Context(), ExportRequest{hop, target})
		if err != nil {
			t.Fatal(err)
		}
		archive, err := zip.NewReader(bytes.NewReader(file.Content), int64(len(file.Content)))
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, f := range archive.File {
			names = append(names, f.Name)
		}
		if slices.Sort(names); !slices.Equal(names, want) || file.Name != "hop-"+target+".zip" {
			t.Errorf("%s holds %q, want %q", file.Name, names, want)
		}
	}
	if entries, err := os.ReadDir(filepath.Dir(path)); err != nil || len(entries) != 1 {
		t.Errorf("beside the model there are now %v (%v)", entries, err)
	}
}
