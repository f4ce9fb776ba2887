// Package theory reads the text of an Isabelle theory: its lemmas as the claims of a
// model, which package import/isabelle publishes and documents, and its gaps with
// their goals and the facts in scope (draft.go).
package theory

import (
	"fmt"

	"thornx/model"
)

// Options say where to look for imported theories.
type Options struct {
	Include []string
	Opened  func(path string)
}

// A Theory is what could be read of one .thy file.
type Theory struct {
	Name     string
	Model    *model.Model
	Lemmas   []Lemma
	Literals map[string]string
}

// A Lemma is a lemma or a step in its proof. It has no Claim if it is Skipped.
type Lemma struct {
	Name            string
	Pos             model.Pos
	Claim           *model.Claim
	Skipped, Caveat string
	Sorry, Oops     bool
	Steps           []Lemma
}

// Read reads the theory in data, which came from the file at path, and the
// theories that it imports. An absent import is no error. Errors in a theory's
// text are of type [*model.Error].
func Read(path string, data []byte, opts Options) (*Theory, error) {
	return unlessRefused(func() *Theory {
		r := newReader(opts)
		return build(r, r.read(path, data))
	})
}

func unlessRefused[T any](read func() *T) (result *T, err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case refusal:
			result, err = nil, p.err
		default:
			panic(p)
		}
	}()
	return read(), nil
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
