// Package isar replays the proofs of a theory from its text, in a model of the
// few methods of Isabelle that calculations use. It is not Isabelle: a step that
// it closes is one that Isabelle should close, if the model is right.
//
// It shares no code with the theory writer or reader, so that their mistakes do
// not cancel out. It reads terms with their priorities and types (parse.go,
// infer.go), follows the structure of a proof (proof.go), and models:
//
//   - ".", fact, rule and intro, by unification of higher-order patterns, with
//     the attributes OF, THEN, where, unfolded and symmetric (tactic.go, fact.go);
//   - unfolding and simp only, by ordered rewriting (rewrite.go), and simp as
//     far as unfolding ∇, ⋆ and □ closes a goal;
//   - the method equivalence of the upstream libraries (equivalence.go).
//
// Any other method, and any term with other notation, puts a step [Outside].
// The statement of such a step still serves later ones.
package isar

import "fmt"

// An Outcome is what the model makes of a step.
type Outcome uint8

const (
	// Closed says that the step's method proves it.
	Closed Outcome = iota
	// Gap says that the step ends in sorry or oops.
	Gap
	// Rejected says that Isabelle should stop at the step.
	Rejected
	// Outside says that the model cannot tell.
	Outside
)

func (o Outcome) String() string { return [...]string{"closed", "gap", "rejected", "outside"}[o] }

// A Step is the end of one proof, such as a by or a sorry, or a fault elsewhere.
type Step struct {
	Lemma string
	Line  int
	// Methods lists the basic methods that the model read, "." included.
	Methods []string
	// InCases says that the step lies within a proof by cases or by coinduction,
	// whose goals the model does not know.
	InCases bool
	Outcome Outcome
	// OpenTypes says that the statement leaves a type undetermined. In upstream's
	// overloaded notation it may then speak of undefined constants.
	OpenTypes bool
	// Reason explains Rejected and Outside.
	Reason string

	// retry runs the step again on a changed obligation, for calibration.
	retry func(change func(*obligation)) Outcome
}

func (s Step) String() string {
	return fmt.Sprintf("line %d, in %s: %v %v: %s", s.Line, s.Lemma, s.Outcome, s.Methods, s.Reason)
}

// A failure ends the work on a step. It travels by panic, since it can arise at
// any depth of a parser or of a lazy sequence of goals.
type failure struct {
	outcome Outcome
	reason  string
}

func rejection(format string, args ...any) *failure {
	return &failure{Rejected, fmt.Sprintf(format, args...)}
}

func reject(format string, args ...any) { panic(rejection(format, args...)) }

// leave names something that the model does not cover.
func leave(format string, args ...any) { panic(&failure{Outside, fmt.Sprintf(format, args...)}) }

func try(work func()) (f *failure) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *failure:
			f = r
		default:
			panic(r)
		}
	}()
	work()
	return nil
}
