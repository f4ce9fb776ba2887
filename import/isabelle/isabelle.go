// Package isabelle reads the processes and bisimilarity lemmas of an Isabelle
// theory that builds on the upstream formalisation of the Þ-calculus. A lemma
// becomes a claim only if both say the same; any other is skipped, with the reason.
package isabelle

import (
	"thornx/internal/lang/theory"
	"thornx/model"
)

// Options say where [Read] looks for imported theories.
type Options struct {
	// Include lists folders that are searched, with their subfolders, for
	// theories that are not beside the one that imports them.
	Include []string
	// Opened, unless it is nil, is told each path at which an import is looked for.
	Opened func(path string)
}

// A Theory is what could be read of one .thy file.
type Theory struct {
	Name string
	// Model is valid. It holds the theory's process definitions, the imported
	// ones that are used, and a claim for each lemma that is not skipped. That
	// is the lemma's own, except where thornx wrote a chain as a calculation:
	// the model then has the chain, and the lemma relates just its ends.
	Model *model.Model
	// Lemmas lists every lemma, in the order of the file. A lemma with several
	// statements comes once for each, unless they form a chain.
	Lemmas []Lemma
	// Literals gives, for each value of the model, the number or string that it
	// encodes, as in "1 :: nat". Another theory may name the same one otherwise.
	Literals map[string]string
}

// A Lemma is a lemma, theorem, corollary or proposition, or a step in its proof.
type Lemma struct {
	// Name is unique in the theory, and valid in a .thorn file.
	Name string
	Pos  model.Pos
	// Claim is nil if the lemma is skipped. Skipped then says why.
	Claim   *model.Claim
	Skipped string
	// Caveat, unless empty, says why sides that are bisimilar in the model
	// may not be so in Isabelle.
	Caveat string
	// Sorry and Oops report whether the proof contains these commands.
	Sorry, Oops bool
	// Steps are those of the calculations (have … also have … finally) about
	// bisimilarity. Their claims are valid against the model, but not part of it.
	Steps []Lemma
}

// Read reads the theory in data, which came from the file at path, and the
// theories that it imports. An absent import is no error. Errors in a theory's
// text are of type [*model.Error].
func Read(path string, data []byte, opts Options) (*Theory, error) {
	t, err := theory.Read(path, data, theory.Options(opts))
	if err != nil {
		return nil, err
	}
	return &Theory{Name: t.Name, Model: t.Model, Lemmas: lemmas(t.Lemmas), Literals: t.Literals}, nil
}

func lemmas(read []theory.Lemma) (all []Lemma) {
	for _, l := range read {
		all = append(all, Lemma{
			Name: l.Name, Pos: l.Pos, Claim: l.Claim, Skipped: l.Skipped, Caveat: l.Caveat,
			Sorry: l.Sorry, Oops: l.Oops, Steps: lemmas(l.Steps),
		})
	}
	return all
}
