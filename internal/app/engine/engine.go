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

// An MCRL2 is a [verify.RefinementEngine] and a [verify.PropertyEngine] that works in a temporary directory.
type MCRL2 struct {
	// Dir is the directory. It holds the files of every comparison so far.
	Dir string
	// Name is what the files of the next comparison are named after.
	Name string
	// Running, unless nil, hears of each tool that starts.
	Running func(tool string)

	folder string
	runs   int
}

// New finds the tools in the given folder or, if that is empty, on PATH.
func New(folder string) (*MCRL2, error) {
	e := &MCRL2{folder: folder}
	for _, name := range toolset.MCRL2Programs {
		if _, err := e.find(name); err != nil {
			return nil, err
		}
	}
	toolset.RaiseStack() // Some hundreds of summands overflow the usual one of mcrl22lps.
	// The tools run in the directory, from where a relative path to it would not lead there.
	parent, err := filepath.Abs(os.TempDir())
	if err != nil {
		return nil, err
	}
	e.Dir, err = os.MkdirTemp(parent, "thornx-")
	return e, err
}

func (e *MCRL2) find(tool string) (string, error) {
	path, err := toolset.Find(tool, e.folder)
	if err == nil {
		return path, nil
	}
	where := "on PATH"
	if e.folder != "" {
		where = "in " + e.folder
	}
	return "", fmt.Errorf("%s was not found %s: %w", tool, where, ErrNotInstalled)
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

// Satisfies implements [verify.PropertyEngine].
func (e *MCRL2) Satisfies(ctx context.Context, m *model.Model, step model.Step, bounds verify.Bounds) (holds, sure bool, err error) {
	c, err := e.specify(m, step, bounds)
	if err != nil {
		return false, false, err
	}
	system, err := e.generate(ctx, c.Left, ".lts")
	if err != nil {
		return false, false, err
	}
	names, contents := c.Left.Formulas()
	for i, name := range names {
		pbes := strings.TrimSuffix(name, ".mcf") + ".pbes"
		if err = os.WriteFile(filepath.Join(e.Dir, name), []byte(contents[i]), 0o600); err == nil {
			_, err = e.run(ctx, "lts2pbes", "--formula="+name, system, pbes)
		}
		if err == nil {
			holds, err = e.ask(ctx, "pbessolve", pbes)
		}
		if err != nil || !holds {
			// The first formula has the benefit of the doubt, and the second has not.
			return i > 0, i == 0, err
		}
	}
	return true, true, nil
}

func (e *MCRL2) specify(m *model.Model, step model.Step, bounds verify.Bounds) (*mcrl2.Comparison, error) {
	e.runs++
	// The number keeps steps and instances apart, and a name never reads as an option.
	return mcrl2.Step(m, fmt.Sprintf("%d-%.40s", e.runs, e.Name), step, bounds)
}

// related asks what the script would, cheapest question first.
func (e *MCRL2) related(ctx context.Context, m *model.Model, step model.Step, bounds verify.Bounds) (related bool, err error) {
	c, err := e.specify(m, step, bounds)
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
		first, second := q.Sides(paths[0], paths[1])
		if related, err = e.ask(ctx, "ltscompare", q.Option, first, second); err != nil || related == q.Decisive {
			break
		}
	}
	return related, err
}

func (e *MCRL2) ask(ctx context.Context, tool string, args ...string) (bool, error) {
	answer, err := e.run(ctx, tool, args...)
	if err == nil && answer != "true" && answer != "false" {
		err = fmt.Errorf("%s printed %q, not true or false; thornx needs mCRL2 202507.0 or one like it: see thornx doctor", tool, answer)
	}
	return answer == "true", err
}

// Generate has the tools make the LTS of a specification, and returns the path of its .aut file.
func (e *MCRL2) Generate(ctx context.Context, spec *mcrl2.Specification) (string, error) {
	return e.generate(ctx, spec, ".aut")
}

func (e *MCRL2) generate(ctx context.Context, spec *mcrl2.Specification, format string) (string, error) {
	file := spec.FileName()
	stem := strings.TrimSuffix(file, ".mcrl2")
	if err := atomicfile.Write(filepath.Join(e.Dir, file), spec.Write); err != nil {
		return "", err
	}
	if _, err := e.run(ctx, "mcrl22lps", file, stem+".lps"); err != nil {
		return "", err
	}
	_, err := e.run(ctx, "lps2lts", "--cached", stem+".lps", stem+format)
	return filepath.Join(e.Dir, stem+format), err
}

func (e *MCRL2) run(ctx context.Context, tool string, args ...string) (string, error) {
	path, err := e.find(tool)
	if err != nil {
		return "", err
	}
	if e.Running != nil {
		e.Running(tool)
	}
	out, _, err := toolset.Run(ctx, e.Dir, path, args...)
	if err != nil && ctx.Err() == nil {
		err = fmt.Errorf("%w\n%w", err, ErrToolFailed)
	}
	return out, err
}
