package golden_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	autout "thornx/export/aut"
	"thornx/import/aut"
	"thornx/internal/base/atomicfile"
	"thornx/internal/base/label"
	"thornx/internal/base/toolset"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
)

// A record holds, for each specification of a model, the LTS that the real tools
// made of it, reduced by strong bisimilarity. Each is filed under the name and
// hash of its specification, below the version of the tools.
func recordPath(name string) string { return filepath.Join("recorded", name+".txtar") }

func recordKey(file string, spec []byte) string {
	return fmt.Sprintf("%s %x", path.Base(file), sha256.Sum256(spec))
}

func specifications(output files) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(output)), func(file string) bool { return !strings.HasSuffix(file, ".mcrl2") })
}

func requireOurs(t *testing.T, output files, file string, theirs []byte) {
	t.Helper()
	// With data, values are spelt in two ways, and silent moves may be made at once.
	withData, equivalence := bytes.Contains(output[file], []byte("Payload")), lts.Strong
	if withData {
		equivalence = lts.Weak
	}
	parse := func(data []byte) *lts.LTS {
		l, err := aut.Read(file, bytes.NewReader(data), aut.Options{})
		must(t, err)
		for i, text := range l.Labels {
			if withData {
				l.Labels[i] = strings.Join(slices.DeleteFunc(label.Parse(text).Words(), func(word string) bool { return word == "pair" }), " ")
			}
		}
		l.Transitions = slices.DeleteFunc(l.Transitions, func(t lts.Transition) bool { return l.Labels[t.Label] == "cut" })
		return l
	}
	d, err := lts.Compare(t.Context(), parse(output["aut/"+strings.TrimSuffix(path.Base(file), ".mcrl2")+".aut"]), parse(theirs), equivalence)
	if must(t, err); d != nil {
		t.Errorf("%s: our LTS differs from that of mCRL2 by %v", file, d.Formula)
	}
}

// recorded returns the LTS that a record has for a specification, or nil.
func recorded(record *txtar.Archive, file string, spec []byte) []byte {
	if i := slices.IndexFunc(record.Files, func(f txtar.File) bool { return f.Name == recordKey(file, spec) }); i >= 0 {
		return record.Files[i].Data
	}
	return nil
}

// TestRealToolsMakeOurLTS runs the tools on each specification that this version of them has not seen.
func TestRealToolsMakeOurLTS(t *testing.T) {
	processtest.NeedMCRL2(t, "mcrl22lps", "lps2lts", "ltsconvert")
	forEachModel(t, func(t *testing.T, name string, output files) {
		dir := filepath.Join(t.TempDir(), name)
		writeTree(t, dir, output)
		run := func(tool string, args ...string) string {
			out, _, err := toolset.Run(t.Context(), dir, tool, args...)
			must(t, err)
			return out
		}
		version, _, _ := strings.Cut(run("lps2lts", "--version"), "\n")
		record := &txtar.Archive{Comment: []byte(version + "\n")}
		old, err := txtar.ParseFile(recordPath(name))
		if err != nil || !bytes.Equal(old.Comment, record.Comment) {
			old = &txtar.Archive{}
		}
		for _, file := range specifications(output) {
			if theirs := recorded(old, file, output[file]); theirs != nil {
				record.Files = append(record.Files, txtar.File{Name: recordKey(file, output[file]), Data: theirs})
				continue
			}
			run("mcrl22lps", file, "a.lps")
			run("lps2lts", "--cached", "a.lps", "a.aut")
			run("ltsconvert", "-ebisim", "a.aut", "b.aut")
			var theirs bytes.Buffer
			must(t, autout.Write(&theirs, processtest.ReadAut(t, filepath.Join(dir, "b.aut"))))
			requireOurs(t, output, file, theirs.Bytes())
			record.Files = append(record.Files, txtar.File{Name: recordKey(file, output[file]), Data: theirs.Bytes()})
		}
		if *update {
			must(t, atomicfile.Write(recordPath(name), func(w io.Writer) error {
				_, err := w.Write(txtar.Format(record))
				return err
			}))
		}
	})
}

// TestRecordsMatchOurLTS guards the specifications on machines without mCRL2.
func TestRecordsMatchOurLTS(t *testing.T) {
	forEachModel(t, func(t *testing.T, name string, output files) {
		record, err := txtar.ParseFile(recordPath(name))
		must(t, err)
		if !bytes.Contains(record.Comment, []byte("mCRL2")) {
			t.Errorf("the record names no version of mCRL2: %q", record.Comment)
		}
		for _, file := range specifications(output) {
			theirs := recorded(record, file, output[file])
			if theirs == nil {
				t.Errorf("mCRL2 has not seen %s as it is now: run go test ./golden -update with its tools on PATH", file)
				continue
			}
			requireOurs(t, output, file, theirs)
		}
	})
}
