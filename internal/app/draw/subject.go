package draw

import (
	"errors"
	"fmt"
	"slices"

	"thornx/model"
	"thornx/verify"
)

// A Subject is a process, or else a claim.
type Subject struct {
	Process *model.Process
	Claim   *model.Claim
	// Step counts the steps of a chain from 1. Zero is the first step whose
	// sides differ, or else the first.
	Step int
	// Side is empty for both sides.
	Side verify.Side
}

// Choose picks what to draw among the selected items: the first claim, or else
// the last process, since helpers tend to come first.
func Choose(processes []*model.Process, claims []*model.Claim) (Subject, error) {
	switch {
	case len(claims) > 0:
		return Subject{Claim: claims[0]}, nil
	case len(processes) > 0:
		return Subject{Process: processes[len(processes)-1]}, nil
	}
	return Subject{}, errors.New("there is no process or claim to draw")
}

// Runnable returns the processes whose parameters can be free names, which data cannot.
func Runnable(m *model.Model, processes []*model.Process) []*model.Process {
	return slices.DeleteFunc(slices.Clone(processes), func(p *model.Process) bool {
		_, err := m.Sorts(m.Call(p))
		return err != nil
	})
}

// steps returns the steps that the subject leaves open.
func (s Subject) steps() ([]model.Step, error) {
	steps := s.Claim.Steps()
	switch {
	case s.Step == 0:
		return steps, nil
	case s.Step < 0 || s.Step > len(steps):
		return nil, fmt.Errorf("the claim %s has no step %d: its last is %d", s.Claim.Name.Text, s.Step, len(steps))
	}
	return steps[s.Step-1 : s.Step], nil
}

// terms returns the one or two terms of the subject, from its first open step.
func (s Subject) terms(m *model.Model) ([]model.Term, error) {
	if s.Process != nil {
		if s.Side != "" || s.Step != 0 {
			return nil, fmt.Errorf("only a claim has sides and steps, and %s is a process", s.Process.Name.Text)
		}
		return []model.Term{m.Call(s.Process)}, nil
	}
	steps, err := s.steps()
	switch {
	case err != nil:
		return nil, err
	case steps[0].Right == nil && s.Side == verify.Right:
		return nil, fmt.Errorf("the claim %s is a property, and has no right side", s.Claim.Name.Text)
	case s.Side == verify.Left || steps[0].Right == nil:
		return []model.Term{steps[0].Left}, nil
	case s.Side == verify.Right:
		return []model.Term{steps[0].Right}, nil
	}
	return []model.Term{steps[0].Left, steps[0].Right}, nil
}
