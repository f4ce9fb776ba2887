// Package golden_test compares the output for the models in models/ with the
// files in expected/. The flag -update rewrites those files.
package golden_test

import (
	"bytes"
	"flag"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"thornx/import/thorn"
	"thornx/import/yaml"
	"thornx/internal/app/bundle"
	"thornx/internal/app/load"
	"thornx/internal/app/report"
	"thornx/internal/testkit/figuretest"
	"thornx/model"
	"thornx/verify"
)

var update = flag.Bool("update", false, "rewrite the expected files, and the records of mCRL2 if it is on PATH")

// files maps slash-separated names to contents.
type files map[string][]byte

func (f files) add(name string, _ fs.FileMode, write func(io.Writer) error) error {
	var content bytes.Buffer
	err := write(&content)
	f[name] = content.Bytes()
	return err
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func forEachModel(t *testing.T, test func(t *testing.T, name string, output files)) {
	paths, err := filepath.Glob("models/*.thorn")
	if must(t, err); len(paths) == 0 {
		t.Fatal("there are no models")
	}
	for _, path := range paths {
		in, err := load.Load(load.Request{Path: filepath.ToSlash(path)})
		must(t, err)
		t.Run(in.Name, func(t *testing.T) {
			t.Parallel()
			test(t, in.Name, produce(t, in))
		})
	}
}

// produce makes all output for a model, at a depth that keeps the files small.
func produce(t *testing.T, in *load.Input) files {
	output, opts := files{}, verify.Options{Bounds: verify.Bounds{Depth: 3}}
	b := bundle.Bundle{Model: in.Model, Name: in.Name, Claims: in.Claims, Processes: in.Processes, Targets: bundle.Targets, Options: opts}
	must(t, b.Write(t.Context(), output.add))
	entries := report.Entries(in, false)
	must(t, output.add("check.txt", 0, func(w io.Writer) (err error) {
		table := report.NewTable(w, entries, false)
		for _, e := range entries {
			if e.Result, err = verify.Check(t.Context(), in.Model, e.Claim, opts); err != nil {
				return err
			}
			table.Add(e)
		}
		table.Finish(entries, true, report.Style{})
		return nil
	}))
	must(t, output.add("check.json", 0, func(w io.Writer) error { return report.WriteJSON(w, in.Model, entries, false, report.Style{}) }))
	must(t, output.add("canonical.thorn", 0, func(w io.Writer) error { return thorn.Write(w, in.Model, model.Unicode) }))
	must(t, output.add("canonical.yaml", 0, func(w io.Writer) error { return yaml.Write(w, in.Model, model.ASCII) }))
	return output
}

func readTree(t *testing.T, dir string) files {
	found := files{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			found[name], err = os.ReadFile(filepath.Join(dir, name))
		}
		return err
	}))
	return found
}

func writeTree(t *testing.T, dir string, content files) {
	must(t, os.RemoveAll(dir))
	for name, data := range content {
		path := filepath.Join(dir, name)
		must(t, os.MkdirAll(filepath.Dir(path), 0o755))
		must(t, os.WriteFile(path, data, 0o644))
	}
}

func TestOutputIsAsExpected(t *testing.T) {
	forEachModel(t, func(t *testing.T, name string, output files) {
		dir := filepath.Join("expected", name)
		if *update {
			writeTree(t, dir, output)
		}
		expected := readTree(t, dir)
		for file, got := range output {
			if d := diff.Diff(filepath.Join(dir, file), expected[file], "now", got); d != nil {
				t.Errorf("the output has changed; if that is meant, run go test ./golden -update\n%s", d)
			}
		}
		for file := range expected {
			if _, ok := output[file]; !ok {
				t.Errorf("%s is no longer written", file)
			}
		}
	})
}

func TestGraphvizReadsEveryGraph(t *testing.T) {
	figuretest.Need(t, "dot")
	forEachModel(t, func(t *testing.T, _ string, output files) {
		for file, content := range output {
			if strings.HasSuffix(file, ".dot") {
				cmd := exec.CommandContext(t.Context(), "dot", "-Tcanon", "-o", os.DevNull)
				cmd.Stdin = bytes.NewReader(content)
				if complaint, err := cmd.CombinedOutput(); err != nil || len(complaint) > 0 {
					t.Errorf("%s: %v\n%s", file, err, complaint)
				}
			}
		}
	})
}
