package space

import (
	"context"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/kernel/certificate"
	"thornx/model"
)

type sharedKey struct{}

// A store holds the families of one claim. It is for one goroutine.
type store map[stepOf]*Family

type stepOf struct {
	model *model.Model
	step  model.Step
}

// Sharing returns a context in which [SharedFamily] prepares each step once. An export
// passes it to the check, the specifications and the figures of one claim, whose
// public signatures speak of models alone. The model must not change meanwhile.
func Sharing(ctx context.Context) context.Context {
	return context.WithValue(ctx, sharedKey{}, store{})
}

// SharedFamily is [StepFamily], but for the sharing that the context of b may ask for.
func SharedFamily(b *budget.Budget, m *model.Model, step model.Step) (*Family, error) {
	families, _ := b.Context().Value(sharedKey{}).(store)
	if f := families[stepOf{m, step}]; f != nil {
		f.budget = b
		return f, nil
	}
	f, err := StepFamily(b, m, step)
	if families != nil && err == nil {
		families[stepOf{m, step}], f.shared = f, true
	}
	return f, err
}

// expandShared is expand, but returns a fork of the last expansion if that was of the same instance.
func (f *Family) expandShared(in Instance, sorts *model.Sorts) (*Problem, error) {
	if f.last == nil || !slices.Equal(f.last.Instance.Equations(), in.Equations()) {
		p, err := f.expand(in, sorts)
		if err != nil {
			return nil, err
		}
		f.last = p
	}
	f.last.U.Budget = f.budget
	return f.last.Fork(), nil
}

// Fork returns the problem in a universe of its own, in which nothing has run yet.
func (p *Problem) Fork() *Problem {
	return &Problem{
		Goal:  &certificate.Goal{U: p.U.Fork(), Blocks: p.Blocks, Relation: p.Relation},
		Claim: p.Claim, Size: p.Size, Channels: p.Channels, Values: p.Values, Instance: p.Instance, declared: p.declared, alphabet: Alphabet{},
	}
}
