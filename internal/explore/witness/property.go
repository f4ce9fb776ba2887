package witness

import (
	"thornx/internal/kernel/calculus"
	"thornx/lts"
	"thornx/model"
)

// Property writes a formula whose labels stand for the given actions as one of the model. For a
// strong witness, a board reads each modality as one move.
func Property(spell func(calculus.Action) *model.Action, f *lts.Formula, actions map[string]calculus.Action) model.Formula {
	done := map[*lts.Formula]model.Formula{}
	var write func(f *lts.Formula) model.Formula
	write = func(f *lts.Formula) (written model.Formula) {
		if done[f] != nil {
			return done[f]
		}
		var parts []model.Formula
		for _, arg := range f.Args {
			parts = append(parts, write(arg))
		}
		switch a := actions[f.Label]; {
		case f.Op == lts.Not:
			written = &model.Negation{Body: parts[0]}
		case f.Op == lts.And && len(parts) == 0:
			written = &model.Truth{Value: true}
		case f.Op == lts.And && len(parts) == 1:
			written = parts[0]
		case f.Op == lts.And:
			written = &model.Conjunction{Parts: parts}
		case f.Op != lts.Diamond && f.Op != lts.WeakDiamond:
			panic(calculus.Unknown(f.Op))
		case a.Direction == calculus.Silent:
			written = &model.Diamond{Path: &model.Sequence{}, Body: parts[0]}
		default:
			written = &model.Diamond{Path: spell(a), Body: parts[0]}
		}
		done[f] = written
		return written
	}
	return write(f)
}

// Unnamed returns how many unnamed values of each combination of predicates an observer needs for a formula.
func Unnamed(u *calculus.Universe, f *lts.Formula, actions map[string]calculus.Action) (count int) {
	labels := labelsOf(f)
	for label, a := range actions {
		for _, n := range u.Leaves(a.Value) {
			if info := u.Info(n); labels[label] && a.Direction != calculus.Silent && info.Class == calculus.Unnamed {
				count = max(count, info.Number/len(u.Combinations())+1)
			}
		}
	}
	return count
}

// labelsOf returns the labels of a formula, whose parts may be shared.
func labelsOf(f *lts.Formula) map[string]bool {
	labels, seen := map[string]bool{}, map[*lts.Formula]bool{}
	for queue := []*lts.Formula{f}; len(queue) > 0; queue = queue[1:] {
		if g := queue[0]; !seen[g] {
			seen[g], labels[g.Label], queue = true, true, append(queue, g.Args...)
		}
	}
	return labels
}
