// Package bundle lays out the files that an export of a model consists of.
package bundle

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"thornx/export/mcrl2"
	"thornx/internal/app/outdir"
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
	// SilentI spells the silent label of .aut files as CADP does.
	SilentI bool
	// Respelt spells the data in their labels as mCRL2 does.
	Respelt bool
	// Working, unless nil, hears of each claim and process as its turn comes.
	Working func(name string)

	// Note, unless nil, hears where the bounds of a specification are not the usual ones, or too large.
	Note func(name, text string)
	// Cut, unless nil, hears of each .aut file that lacks moves of its process, once it is written, and why.
	Cut func(file, how string)

	sink   Sink
	script *mcrl2.Script
	// observed has the channels that some observer uses.
	observed map[string]bool
}

func (b *Bundle) wants(target string) bool { return slices.Contains(b.Targets, target) }

// specifies reports whether a target needs a specification. An LTS is that of one.
func (b *Bundle) specifies() bool { return b.wants("mcrl2") || b.wants("aut") }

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
	b.sink, b.script, b.observed = sink, &mcrl2.Script{}, map[string]bool{}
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
		if b.wants("isabelle") {
			results[c.Name.Text] = result
		}
	}
	for _, name := range b.Options.Observe {
		if b.specifies() && !b.observed[name] {
			return fmt.Errorf("%s cannot be observed, since it is no free channel of what is exported", name)
		}
	}
	if b.wants("mcrl2") && len(b.Claims) > 0 {
		if err := sink("mcrl2/check.sh", 0o755, b.script.Write); err != nil {
			return err
		}
	}
	if !b.wants("isabelle") {
		return nil
	}
	return b.theory(ctx, results)
}
