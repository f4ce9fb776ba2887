package bundle

import (
	"context"
	"io"
	"slices"
	"strconv"

	"thornx/export/dot"
	"thornx/export/mcrl2"
	"thornx/internal/base/budget"
	"thornx/internal/explore/space"
	"thornx/model"
	"thornx/verify"
)

// A system is one process or side in the forms that are wanted.
type system struct {
	stem, title string
	spec        *mcrl2.Specification
	window      *verify.Window
}

func (b *Bundle) windowOptions() verify.WindowOptions {
	opts := verify.DefaultWindow()
	opts.Values, opts.NoClasses = b.Options.Values, true
	if b.Options.Depth > 0 {
		opts.Depth = b.Options.Depth
	}
	return opts
}

func (b *Bundle) process(ctx context.Context, p *model.Process, stem string) error {
	term, s := b.Model.Call(p), system{stem: stem, title: p.Name.Text}
	if _, err := b.Model.Sorts(term); err != nil && len(b.Processes)+len(b.Claims) > 1 {
		// A parameter is data, for which no free name can stand. The definition is in the files of its callers.
		return nil //nolint:nilerr // See above.
	}
	err := b.begin(ctx, p.Name)
	if err == nil && b.specifies() {
		if s.spec, err = mcrl2.FitProcess(ctx, b.Model, stem, term, b.Options.Bounds); err == nil {
			err = b.report(ctx, "process "+stem, s.spec)
		}
	}
	if err == nil && b.wants("dot") {
		s.window, err = verify.ProcessWindow(ctx, b.Model, term, b.windowOptions())
	}
	if err != nil {
		return err
	}
	return b.write(ctx, s)
}

// claim writes each step. The steps of a chain are numbered, and unless one is
// negated, what the chain says of its ends goes under its own name.
func (b *Bundle) claim(ctx context.Context, c *model.Claim, stem string) (*verify.Result, error) {
	if err := b.begin(ctx, c.Name); err != nil {
		return nil, err
	}
	result, err := b.check(ctx, c)
	if err != nil {
		return nil, err
	}
	if len(result.Steps) == 1 {
		return result, b.step(ctx, c.Name, result.Steps[0], stem)
	}
	for i, step := range result.Steps {
		if err := b.step(ctx, c.Name, step, stem+"."+strconv.Itoa(i+1)); err != nil {
			return nil, err
		}
	}
	if slices.ContainsFunc(c.Relations, model.Relation.IsNegated) {
		return result, nil
	}
	// The relations are in order from the finest, and each is transitive.
	ends := verify.StepResult{Step: model.Step{Left: c.Terms[0], Relation: slices.Max(c.Relations), Right: c.Terms[len(c.Relations)], Chain: c}}
	if result.Verdict == verify.Proved {
		ends.Proof = &verify.Proof{}
	}
	return result, b.step(ctx, c.Name, ends, stem)
}

// check finds the evidence that the files rest on: a theory tells a proof, and a witness
// gives a specification its instance and bounds. Figures alone need only the instance.
func (b *Bundle) check(ctx context.Context, c *model.Claim) (*verify.Result, error) {
	needed := b.wants("isabelle") || b.specifies()
	if !needed {
		sorts, err := b.Model.ClaimSorts(c)
		if err != nil {
			return nil, err
		}
		needed = space.HasVariables(sorts) || len(sorts.Predicates) > 0
	}
	if needed {
		opts := verify.Options{Bounds: b.Options.Bounds, Brief: true, Memory: -1}
		opts.Depth = max(opts.Depth, 0)
		return verify.Check(ctx, b.Model, c, opts)
	}
	result := &verify.Result{}
	for _, step := range c.Steps() {
		result.Steps = append(result.Steps, verify.StepResult{Step: step})
	}
	return result, nil
}

// secondLook limits the check of a step that the brief one has left open. Only work ends it, so that an
// export is the same on every machine. A limit on time or memory is on the context, and fails the export.
var secondLook = verify.Options{States: 50_000, Effort: 1, Timeout: -1, Memory: -1}

// secondWork is on the clock of a budget, where it stands for about ten seconds.
var secondWork = 1 << 28

// settled looks harder at an open step whose bounds are to be chosen, since bounds
// that miss a difference would have the script agree with a false claim.
func (b *Bundle) settled(ctx context.Context, name model.Name, r verify.StepResult) (verify.StepResult, error) {
	if r.Proof != nil || r.Witness != nil || b.Options.Depth != 0 {
		return r, nil
	}
	opts := secondLook
	opts.Bounds = b.Options.Bounds
	claim := r.Step.Claim()
	claim.Name = name
	result, err := verify.Check(budget.LimitWork(ctx, secondWork), b.Model, claim, opts)
	if err != nil {
		return r, err
	}
	return result.Steps[0], nil
}

func (b *Bundle) step(ctx context.Context, claim model.Name, checked verify.StepResult, stem string) (err error) {
	left, right := system{stem: stem + ".left", title: stem + ", left side"}, system{stem: stem + ".right", title: stem + ", right side"}
	if b.specifies() {
		checked, err := b.settled(ctx, claim, checked)
		if err != nil {
			return err
		}
		c, err := mcrl2.FitStep(ctx, b.Model, stem, checked, b.Options.Bounds)
		if err != nil {
			return err
		}
		if left.spec, right.spec = c.Left, c.Right; b.wants("mcrl2") {
			b.script.Add(c)
		}
		if err := b.report(ctx, "claim "+stem, c.Left); err != nil {
			return err
		}
	}
	if window := b.windowOptions(); b.wants("dot") {
		window.Assignment = checked.Assignment
		left.window, right.window, err = verify.StepWindows(ctx, b.Model, checked.Step, window)
	}
	if err == nil {
		err = b.write(ctx, left)
	}
	if err == nil && checked.Step.Right != nil {
		err = b.write(ctx, right)
	}
	return err
}

// report passes on the notes about a specification, and records the channels that it observes.
func (b *Bundle) report(ctx context.Context, name string, spec *mcrl2.Specification) error {
	if len(b.Options.Observe) > 0 {
		for _, channel := range spec.Observed() {
			b.observed[channel] = true
		}
	}
	if b.Note == nil {
		return nil
	}
	notes, err := spec.Notes(ctx, b.wants("mcrl2"))
	for _, note := range notes {
		b.Note(name, note)
	}
	return err
}

func (b *Bundle) write(ctx context.Context, s system) (err error) {
	if b.wants("mcrl2") {
		err = b.file("mcrl2/"+s.spec.FileName(), s.spec.Write)
		names, contents := s.spec.Formulas()
		for i := 0; err == nil && i < len(names); i++ {
			err = b.file("mcrl2/"+names[i], func(w io.Writer) error {
				_, err := io.WriteString(w, contents[i])
				return err
			})
		}
	}
	if err == nil && s.window != nil {
		err = b.file("dot/"+s.stem+".dot", func(w io.Writer) error { return dot.WriteWindow(w, s.window, dot.Options{Title: s.title}) })
	}
	if err != nil || !b.wants("aut") {
		return err
	}
	silent := "tau"
	if b.SilentI {
		silent = "i"
	}
	file := "aut/" + s.stem + ".aut"
	write := s.spec.WriteAut
	if b.Respelt {
		write = s.spec.WriteRespeltAut
	}
	err = b.file(file, func(w io.Writer) error { return write(ctx, w, silent, b.Options) })
	if err == nil && b.Cut != nil {
		if how := s.spec.Cut(); how != "" {
			b.Cut(file, how)
		}
	}
	return err
}
