// Package isabelle reads the processes and bisimilarity lemmas of an Isabelle
// theory that builds on the upstream formalisation of the Þ-calculus. A lemma
// becomes a claim only if both say the same; any other is skipped, with the reason.
package isabelle

import (
	"fmt"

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
func Read(path string, data []byte, opts Options) (theory *Theory, err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case refusal:
			theory, err = nil, p.err
		default:
			panic(p)
		}
	}()
	r := newReader(opts)
	return build(r, r.read(path, data)), nil
}

// The limits beyond those on the size of a file.
const (
	// maxDepth bounds the nesting of terms, of proofs, of contexts and of imports.
	maxDepth = 2000
	// maxWords bounds the words of one command, and maxTokens the tokens of all terms.
	maxWords  = 1_000_000
	maxTokens = 5_000_000
	// statementTokens is what a statement or a declaration adds to its tokens.
	statementTokens = 25
	// Unfolding may take baseSteps steps, and stepsPerToken for each token
	// read, up to maxSteps.
	baseSteps     = 3_000_000
	stepsPerToken = 10
	maxSteps      = 25_000_000
)

// A refusal is the panic that ends the reading of a file.
type refusal struct{ err error }

func refuse(pos model.Pos, format string, args ...any) {
	panic(refusal{&model.Error{Pos: pos, Message: fmt.Sprintf(format, args...)}})
}

// An obstacle is why one statement or definition cannot be read.
type obstacle struct {
	pos    model.Pos
	reason string
}

// fail gives up on the statement at hand. The panic ends in [attempt].
func fail(pos model.Pos, format string, args ...any) {
	panic(&obstacle{pos, fmt.Sprintf(format, args...)})
}

// attempt runs f and returns the obstacle that it met, if any.
func attempt(f func()) (met *obstacle) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case *obstacle:
			met = p
		default:
			panic(p)
		}
	}()
	f()
	return nil
}

// explain words the obstacle for a lemma at the given place.
func (o *obstacle) explain(lemma model.Pos) string {
	switch {
	case o.pos == lemma || o.pos.Line == 0:
		return o.reason
	case o.pos.File == lemma.File:
		return fmt.Sprintf("%s (line %d, column %d)", o.reason, o.pos.Line, o.pos.Column)
	}
	return fmt.Sprintf("%s (%s)", o.reason, o.pos)
}
