// Package engine has mCRL2 compare the sides of claims.
package engine

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"thornx/export/mcrl2"
	"thornx/internal/base/atomicfile"
	"thornx/internal/base/toolset"
	"thornx/internal/explore/fit"
	"thornx/model"
	"thornx/verify"
)

// These end the messages that they are wrapped in, so that a command can add its advice.
var (
	ErrNotInstalled = errors.New("install mCRL2 (https://mcrl2.org)")
	ErrToolFailed   = errors.New("mCRL2 gave no answer")
)

// An MCRL2 is a [verify.RefinementEngine] that works in a temporary directory.
type MCRL2 struct {
	// Dir is the directory. It holds the files of every comparison so far.
	Dir string
	// Name is what the files of the next comparison are named after.
	Name string
	// Running, unless nil, hears of each tool that starts.
	Running func(tool string)

	paths map[string]string
	runs  int
}

// New finds the tools in the given folder or, if that is empty, on PATH.
func New(folder string) (*MCRL2, error) {
	e := &MCRL2{paths: map[string]string{}}
	for _, name := range toolset.MCRL2Programs {
		path, err := toolset.Find(name, folder)
		if err != nil {
			where := "on PATH"
			if folder != "" {
				where = "in " + folder
			}
			return nil, fmt.Errorf("%s was not found %s: %w", name, where, ErrNotInstalled)
		}
		e.paths[name] = path
	}
	// The tools run in the directory, from where a relative path to it would not lead there.
	parent, err := filepath.Abs(os.TempDir())
	if err != nil {
		return nil, err
	}
	e.Dir, err = os.MkdirTemp(parent, "thornx-")
	return e, err
}

// Remove removes the directory.
func (e *MCRL2) Remove() error { return os.RemoveAll(e.Dir) }

// Bisimilar implements [verify.Engine].
func (e *MCRL2) Bisimilar(ctx context.Context, m *model.Model, step model.Step, bounds verify.Bounds) (bool, error) {
	return e.related(ctx, m, step, bounds)
}

// Refines implements [verify.RefinementEngine].
func (e *MCRL2) Refines(ctx context.Context, m *model.Model, step model.Step, bounds verify.Bounds) (bool, error) {
	return e.related(ctx, m, step, bounds)
}

// related asks what the script would, cheapest question first.
func (e *MCRL2) related(ctx context.Context, m *model.Model, step model.Step, bounds verify.Bounds) (related bool, err error) {
	e.runs++
	// The number keeps steps and instances apart, and a name never reads as an option.
	c, err := mcrl2.Step(m, fmt.Sprintf("%d-%.40s", e.runs, e.Name), step, bounds)
	if err != nil {
		return false, err
	}
	var paths [2]string
	for i, spec := range []*mcrl2.Specification{c.Left, c.Right} {
		if paths[i], err = e.Generate(ctx, spec); err != nil {
			return false, err
		}
	}
	for _, q := range fit.Questions(step.Relation, fit.Evidence{}) {
		if related, err = e.ask(ctx, q, paths); err != nil || related == q.Decisive {
			break
		}
	}
	return related, err
}

func (e *MCRL2) ask(ctx context.Context, q fit.Question, paths [2]string) (bool, error) {
	first, second := q.Sides(paths[0], paths[1])
	answer, err := e.run(ctx, "ltscompare", q.Option, first, second)
	if err == nil && answer != "true" && answer != "false" {
		err = fmt.Errorf("ltscompare printed %q, not true or false; thornx needs mCRL2 202507.0 or one like it: see thornx doctor", answer)
	}
	return answer == "true", err
}

// Generate has the tools make the LTS of a specification, and returns its path.
func (e *MCRL2) Generate(ctx context.Context, spec *mcrl2.Specification) (string, error) {
	file := spec.FileName()
	stem := strings.TrimSuffix(file, ".mcrl2")
	if err := atomicfile.Write(filepath.Join(e.Dir, file), spec.Write); err != nil {
		return "", err
	}
	if _, err := e.run(ctx, "mcrl22lps", file, stem+".lps"); err != nil {
		return "", err
	}
	_, err := e.run(ctx, "lps2lts", "--cached", stem+".lps", stem+".aut")
	return filepath.Join(e.Dir, stem+".aut"), err
}

func (e *MCRL2) run(ctx context.Context, tool string, args ...string) (string, error) {
	if e.Running != nil {
		e.Running(tool)
	}
	out, _, err := toolset.Run(ctx, e.Dir, e.paths[tool], args...)
	if err != nil && ctx.Err() == nil {
		err = fmt.Errorf("%w\n%w", err, ErrToolFailed)
	}
	return out, err
}
