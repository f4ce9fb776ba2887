package processtest

import (
	"slices"
	"strings"

	"pgregory.net/rapid"

	"thornx/model"
)

// A Step is one transition by the reference interpreter.
type Step struct {
	// Action is "a!m", "a?m" or Silent.
	Action string
	Target model.Term
}

// Silent is the action of a communication.
const Silent = "tau"

// Steps lists the transitions of a term without calls, ∏ and variables, in which
// each receiver takes the given value.
func Steps(t model.Term, input string) []Step {
	in := &interpreter{}
	var steps []Step
	for _, c := range in.commitments(in.rename(t, map[string]string{}, true)) {
		action := map[byte]string{'!': c.channel + "!" + c.value, '?': c.channel + "?" + input, 't': Silent}[c.kind]
		steps = append(steps, Step{action, c.next(input)})
	}
	return steps
}

// Rearranged draws the text of a claim whose sides share most of their parts, in
// any order. Its channels are a, b and c, it sends m, and it has no restriction.
func Rearranged(t *rapid.T) string {
	channel := rapid.SampledFrom([]string{"a", "b", "c"})
	part := rapid.Custom(func(t *rapid.T) string {
		form := rapid.SampledFrom([]string{
			"1 -> 2", "1 <-> 2", "1 => [2, 3]", "1 => [2]", "lose 1", "dup 1", "duplose 1", "1 ! m", "1 ?* y. 2 ! y",
			"1 ?* y. (2 ! m | 3 ! y)", "1 ?* y. (2 -> 3 | 3 ! y)", "1 ? y. 2 ! y", "1 ? y. (2 ! y | 1 ?* w. 2 ! w)",
			"par z <- [1, 2]. z -> 3", "par z <- [1]. (z ! m | 2 ? y. 0)", "(1 -> 2 | 0)",
		}).Draw(t, "form")
		return strings.NewReplacer("1", channel.Draw(t, "1"), "2", channel.Draw(t, "2"), "3", channel.Draw(t, "3")).Replace(form)
	})
	common := rapid.SliceOfN(part, 1, 2).Draw(t, "common")
	side := func() string {
		own := rapid.SliceOfN(rapid.OneOf(part, rapid.SampledFrom(common)), 0, 1).Draw(t, "own")
		return strings.Join(rapid.Permutation(slices.Concat(common, own)).Draw(t, "order"), " | ")
	}
	return side() + rapid.SampledFrom([]string{" ~~ ", " ~ "}).Draw(t, "relation") + side()
}
