package bundle

import (
	"context"
	"io"

	"thornx/export/isabelle"
	"thornx/verify"
)

// IsabelleOptions choose how the theory is written.
type IsabelleOptions struct {
	// Each is as in [isabelle.Options].
	Laws, Outline bool
	Gaps          isabelle.Gaps
}

// theory writes the Isabelle session, given what a check found for each claim.
func (b *Bundle) theory(ctx context.Context, results map[string]*verify.Result) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	opts := isabelle.Options{
		Theory: isabelle.TheoryName(b.Name), Claims: b.Claims, Processes: b.Processes, Results: results,
		Laws: b.Isabelle.Laws, Outline: b.Isabelle.Outline, Gaps: b.Isabelle.Gaps,
	}
	if err := b.file("isabelle/ROOT", func(w io.Writer) error { return isabelle.WriteRoot(w, opts.Theory) }); err != nil {
		return err
	}
	return b.file("isabelle/"+opts.Theory+".thy", func(w io.Writer) error { return isabelle.WriteContext(ctx, w, b.Model, opts) })
}
