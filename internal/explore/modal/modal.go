// Package modal turns the formula of a property into one of package lts, for the labels of one LTS.
package modal

import (
	"fmt"
	"strings"

	"thornx/internal/base/label"
	"thornx/lts"
	"thornx/model"
)

// A Translation is a formula in which each action has given way to the labels that fit it.
type Translation struct {
	Formula *lts.Formula
	// Unmatched lists the actions that fit no label.
	Unmatched []*model.Action

	labels  []string
	trees   []label.Tree
	sources map[*lts.Formula]source
}

// A source is what a part of a translation stands for, or with negated the opposite of.
type source struct {
	formula model.Formula
	negated bool
}

// Translate matches a ! v with send(a, v) and a ? v with receive(a, v), and both with a label
// that is spelt like them. An action with no value is a quoted label, or the name of an action or gate.
// Values are compared as they are written.
func Translate(f model.Formula, labels []string) *Translation {
	t := &Translation{labels: labels, sources: map[*lts.Formula]source{}}
	if len(model.Actions(f)) > 0 {
		for _, text := range labels {
			t.trees = append(t.trees, label.Parse(text))
		}
	}
	t.Formula = t.formula(f)
	return t
}

// Cause returns the part of the formula that an outcome names, and whether it holds at the end of the run.
func (t *Translation) Cause(o *lts.Outcome) (model.Formula, bool) {
	s := t.sources[o.Cause]
	return s.formula, o.CauseHolds != s.negated
}

func not(f *lts.Formula) *lts.Formula { return &lts.Formula{Op: lts.Not, Args: []*lts.Formula{f}} }

func (t *Translation) formula(written model.Formula) *lts.Formula {
	core, negated := &lts.Formula{Op: lts.And}, false
	switch f := model.Unabbreviated(written).(type) {
	case *model.Truth:
		negated = !f.Value
	case *model.Negation:
		return not(t.formula(f.Body))
	case *model.Conjunction:
		for _, part := range f.Parts {
			core.Args = append(core.Args, t.formula(part))
		}
	case *model.Disjunction:
		for _, part := range f.Parts {
			core.Args = append(core.Args, not(t.formula(part)))
		}
		negated = true
	case *model.Diamond:
		core = &lts.Formula{Op: lts.PathDiamond, Path: t.path(f.Path), Args: []*lts.Formula{t.formula(f.Body)}}
	case *model.Box:
		core, negated = &lts.Formula{Op: lts.PathDiamond, Path: t.path(f.Path), Args: []*lts.Formula{not(t.formula(f.Body))}}, true
	case *model.Always, *model.Never, *model.DeadlockFree:
		panic(fmt.Sprintf("modal: %T is still abbreviated", f))
	}
	if t.sources[core] = (source{written, negated}); negated {
		return not(core)
	}
	return core
}

func (t *Translation) path(r model.Path) *lts.Path {
	composite := func(op lts.PathOp, parts ...model.Path) *lts.Path {
		p := &lts.Path{Op: op}
		for _, part := range parts {
			p.Args = append(p.Args, t.path(part))
		}
		return p
	}
	switch r := r.(type) {
	case *model.Action:
		return &lts.Path{Op: lts.OneOf, Labels: t.fitting(r)}
	case *model.AnyAction:
		p := &lts.Path{Op: lts.NoneOf}
		for _, a := range r.Except {
			p.Labels = append(p.Labels, t.fitting(a)...)
		}
		return p
	case *model.Sequence:
		return composite(lts.Sequence, r.Parts...)
	case *model.Alternative:
		return composite(lts.Alternative, r.Parts...)
	case *model.Repetition:
		return composite(lts.Repetition, r.Body)
	}
	panic(fmt.Sprintf("modal: unknown path %T", r))
}

func (t *Translation) fitting(a *model.Action) (labels []string) {
	fits := matcher(a)
	for i, text := range t.labels {
		if lts.Label(i) != lts.Tau && fits(t.trees[i]) {
			labels = append(labels, text)
		}
	}
	if labels == nil {
		t.Unmatched = append(t.Unmatched, a)
	}
	return labels
}

var unescape = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

func matcher(a *model.Action) func(label.Tree) bool {
	name := a.Channel.Text
	if quoted, ok := strings.CutPrefix(name, `"`); ok && a.Value == nil {
		pattern := label.Parse(unescape.Replace(strings.TrimSuffix(quoted, `"`)))
		return func(t label.Tree) bool { return t.Matches(pattern) }
	}
	if a.Value == nil {
		return func(t label.Tree) bool { return t.Named(name) }
	}
	action, sign, value := "send", "!", model.FormatExpr(a.Value, model.ASCII)
	if a.Input {
		action, sign = "receive", "?"
	}
	ours, offer := label.Parse(action+"("+name+", "+value+")"), label.Parse(name+sign+"("+value+")")
	return func(t label.Tree) bool { return t.Matches(ours) || t.Matches(offer) }
}
