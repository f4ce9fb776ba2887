package verify

import (
	"slices"
	"strconv"

	"thornx/internal/base/budget"
	"thornx/internal/explore/space"
	"thornx/internal/prove/derive"
	"thornx/model"
)

// The most earlier steps that are offered as lemmas, and the largest size of their terms.
const (
	mostLemmas  = 200
	lemmaLength = 10_000
)

func claimsBefore(m *model.Model, claim *model.Claim) []*model.Claim {
	if i := slices.IndexFunc(m.Claims, func(c *model.Claim) bool { return c == claim || c.Name.Text == claim.Name.Text }); i >= 0 {
		return m.Claims[:i]
	}
	return m.Claims
}

// lemmas lists the latest positive steps that stand in m before a step of claim.
// They need not be true: an instance counts only with a proof of its own.
func lemmas(b *budget.Budget, m *model.Model, claim *model.Claim, position int) (found []derive.Lemma) {
	earlier := claimsBefore(m, claim)
	var texts [][2]string
	uses := map[string]int{}
	for _, c := range slices.Backward(append(slices.Clip(earlier), claim)) {
		steps := c.Steps()
		for i, step := range slices.Backward(steps) {
			if len(found) == mostLemmas {
				break
			}
			if c == claim && i >= position || step.Relation.IsNegated() || step.Relation.IsProperty() || m.Size(step.Left)+m.Size(step.Right) > lemmaLength {
				continue
			}
			name := c.Name.Text
			if len(steps) > 1 {
				name += "." + strconv.Itoa(i+1)
			}
			step.Chain = nil // At its own types it has the most instances.
			if family, err := space.StepFamily(b, m, step); err == nil {
				found = append(found, derive.Lemma{Name: name, Goal: family.Schema().Goal})
				left, right := model.Format(step.Left, model.ASCII), model.Format(step.Right, model.ASCII)
				texts, uses[left], uses[right] = append(texts, [2]string{left, right}), uses[left]+1, uses[right]+1
			}
		}
	}
	for i, text := range texts {
		found[i].Linked = [2]bool{uses[text[0]] > 1, uses[text[1]] > 1}
	}
	slices.Reverse(found)
	return found
}
