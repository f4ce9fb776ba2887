// Package bundle lays out the files that an export of a model consists of.
package bundle

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"

	"thornx/export/aut"
	"thornx/export/dot"
	"thornx/export/mcrl2"
	"thornx/internal/app/outdir"
	"thornx/internal/explore/space"
	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

// Targets lists the targets. All but the last are the default.
var Targets = []string{"mcrl2", "isabelle", "dot", "aut"}

// A Sink takes a file by its slash-separated name.
type Sink func(name string, mode fs.FileMode, write func(io.Writer) error) error

// A Bundle is a selection from a model, to be written for some targets.
type Bundle struct {
	Model     *model.Model
	Name      string
	Claims    []*model.Claim
	Processes []*model.Process
	Targets   []string
	Options   verify.Options
	// Isabelle chooses how the theory is written.
	Isabelle IsabelleOptions
	// Working, unless nil, hears of each claim and process as its turn comes.
	Working func(name string)

	sink        Sink
	comparisons []*mcrl2.Comparison
}

func (b *Bundle) wants(target string) bool { return slices.Contains(b.Targets, target) }

func (b *Bundle) file(name string, write func(io.Writer) error) error {
	return b.sink(name, 0o644, write)
}

func (b *Bundle) begin(ctx context.Context, name model.Name) error {
	if b.Working != nil {
		b.Working(name.Text)
	}
	return ctx.Err()
}

// Write gives all files to the sink.
func (b *Bundle) Write(ctx context.Context, sink Sink) error {
	b.sink, b.comparisons = sink, nil
	var names []string
	for _, p := range b.Model.Processes {
		names = append(names, p.Name.Text)
	}
	stems := outdir.Stems(names)
	for _, p := range b.Processes {
		if err := b.process(ctx, p, stems[p.Name.Text]); err != nil {
			return fmt.Errorf("process %s: %w", p.Name.Text, err)
		}
	}
	stems, results := outdir.ClaimStems(b.Model), map[string]*verify.Result{}
	for _, c := range b.Claims {
		result, err := b.claim(ctx, c, stems[c.Name.Text])
		if err != nil {
			return fmt.Errorf("claim %s: %w", c.Name.Text, err)
		}
		results[c.Name.Text] = result
	}
	if len(b.comparisons) > 0 {
		if err := sink("mcrl2/check.sh", 0o755, func(w io.Writer) error { return mcrl2.WriteScript(w, b.comparisons) }); err != nil {
			return err
		}
	}
	if !b.wants("isabelle") {
		return nil
	}
	return b.theory(ctx, results)
}

// A system is one process or side in every form that is wanted.
type system struct {
	stem, title string
	spec        *mcrl2.Specification
	lts         *lts.LTS
	window      *verify.Window
}

func (b *Bundle) windowOptions() verify.WindowOptions {
	opts := verify.DefaultWindow()
	opts.Values, opts.NoClasses = b.Options.Values, true
	if b.Options.Depth != 0 {
		opts.Depth = b.Options.Depth
	}
	return opts
}

func (b *Bundle) process(ctx context.Context, p *model.Process, stem string) error {
	term, s := b.Model.Call(p), system{stem: stem, title: p.Name.Text}
	err := b.begin(ctx, p.Name)
	if err == nil && (b.wants("mcrl2") || b.wants("aut")) {
		s.spec, err = mcrl2.Process(b.Model, stem, term, b.Options.Bounds)
	}
	if err == nil && b.wants("aut") {
		s.lts, err = verify.ProcessLTS(ctx, b.Model, term, b.Options)
	}
	if err == nil && b.wants("dot") {
		s.window, err = verify.ProcessWindow(ctx, b.Model, term, b.windowOptions())
	}
	if err != nil {
		return err
	}
	return b.write(s)
}

// claim writes each step. The steps of a chain are numbered, and unless one is
// negated, what the chain says of its ends goes under its own name.
func (b *Bundle) claim(ctx context.Context, c *model.Claim, stem string) (*verify.Result, error) {
	if err := b.begin(ctx, c.Name); err != nil {
		return nil, err
	}
	ctx = space.Sharing(ctx)
	sorts, err := b.Model.Sorts(c.Terms...)
	if err != nil {
		return nil, err
	}
	// An outline tells what a check finds, and a refuted claim is exported as the instance that fails.
	var result *verify.Result
	if b.wants("isabelle") || space.HasVariables(sorts) {
		if result, err = verify.Check(ctx, b.Model, c, verify.Options{Bounds: b.Options.Bounds, Brief: true}); err != nil {
			return nil, err
		}
	}
	for i, step := range c.Steps() {
		var instance verify.Instance
		if result != nil {
			instance = result.Steps[i].Instance
		}
		if len(c.Relations) == 1 {
			return result, b.step(ctx, step, stem, instance)
		}
		if err := b.step(ctx, step, stem+"."+strconv.Itoa(i+1), instance); err != nil {
			return nil, err
		}
	}
	if slices.ContainsFunc(c.Relations, model.Relation.IsNegated) {
		return result, nil
	}
	return result, b.step(ctx, model.Step{Left: c.Terms[0], Relation: slices.Max(c.Relations), Right: c.Terms[len(c.Relations)]}, stem, nil)
}

func (b *Bundle) step(ctx context.Context, step model.Step, stem string, instance verify.Instance) (err error) {
	left, right := system{stem: stem + ".left", title: stem + ", left side"}, system{stem: stem + ".right", title: stem + ", right side"}
	opts := b.Options
	opts.Instance = instance
	if b.wants("mcrl2") || b.wants("aut") {
		c, err := mcrl2.Step(b.Model, stem, step, opts.Bounds)
		if err != nil {
			return err
		}
		if left.spec, right.spec = c.Left, c.Right; b.wants("mcrl2") {
			b.comparisons = append(b.comparisons, c)
		}
	}
	if b.wants("aut") {
		left.lts, right.lts, err = verify.StepLTS(ctx, b.Model, step, opts)
	}
	if window := b.windowOptions(); err == nil && b.wants("dot") {
		window.Instance = instance
		left.window, right.window, err = verify.StepWindows(ctx, b.Model, step, window)
	}
	if err == nil {
		err = b.write(left)
	}
	if err == nil {
		err = b.write(right)
	}
	return err
}

func (b *Bundle) write(s system) (err error) {
	if b.wants("mcrl2") {
		err = b.file("mcrl2/"+s.spec.FileName(), s.spec.Write)
	}
	if err == nil && s.window != nil {
		err = b.file("dot/"+s.stem+".dot", func(w io.Writer) error { return dot.WriteWindow(w, s.window, dot.Options{Title: s.title}) })
	}
	if err == nil && s.lts != nil {
		// With mCRL2's spelling, the file compares with the one that its tools make.
		for i, label := range s.lts.Labels {
			s.lts.Labels[i] = s.spec.Label(label)
		}
		err = b.file("aut/"+s.stem+".aut", func(w io.Writer) error { return aut.Write(w, s.lts) })
	}
	return err
}
