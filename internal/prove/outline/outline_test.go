package outline_test

import (
	"cmp"
	"context"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"thornx/import/thorn"
	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/internal/testkit/modeltest"
	"thornx/internal/testkit/processtest"
	"thornx/model"
	"thornx/verify"
)

func TestMain(m *testing.M) { modeltest.Main(m) }

// A judge holds what was found against the reference interpreter and the checker,
// with some free channels identified.
type judge struct {
	reporter
	renamed map[string]string
	input   *term.Name
}

// reporter is what testing.T and rapid.T share.
type reporter interface {
	Fatalf(format string, args ...any)
}

func (j judge) syntax(t *term.Term) model.Term {
	s := term.Substitution{Names: map[*term.Name]term.Argument{}}
	for _, n := range term.Free(t) {
		if text, ok := j.renamed[n.Text]; ok {
			s.Names[n] = term.Argument{Name: &term.Name{Text: text}}
		}
	}
	return term.Syntax(s.Apply(t))
}

func (j judge) verdict(left model.Term, r model.Relation, right model.Term) verify.Verdict {
	claim := &model.Claim{Name: model.N("c"), Terms: []model.Term{left, right}, Relations: []model.Relation{r}}
	result, err := verify.Check(context.Background(), &model.Model{Claims: []*model.Claim{claim}}, claim,
		verify.Options{Brief: true, Bounds: verify.Bounds{Depth: 2}})
	if err != nil {
		j.Fatalf("%s: %v", claim.Format(model.ASCII), err)
	}
	return result.Verdict
}

func (j judge) action(m *outline.Move) string {
	channel := cmp.Or(j.renamed[m.Actor.A.Text], m.Actor.A.Text)
	if m.Actor.Op == term.Send {
		return channel + "!" + m.Actor.B.Text
	}
	return channel + "?" + j.input.Text
}

// reaches reports whether source does exactly these actions and is then like target.
func (j judge) reaches(source model.Term, actions []string, target *term.Term) bool {
	if len(actions) == 0 {
		return j.verdict(source, model.Strong, j.syntax(target)) == verify.Proved
	}
	return slices.ContainsFunc(processtest.Steps(source, j.input.Text), func(s processtest.Step) bool {
		return s.Action == actions[0] && j.reaches(s.Target, actions[1:], target)
	})
}

// complete checks that a tree misses no transition, at any of its nodes.
func (j judge) complete(tree *outline.Tree) {
	var visible []string
	talks := false
	for _, step := range processtest.Steps(j.syntax(tree.Term), j.input.Text) {
		if step.Action == processtest.Silent {
			talks = true
		} else {
			visible = append(visible, step.Action)
		}
	}
	var listed []string
	for _, m := range tree.Moves() {
		listed = append(listed, j.action(m))
	}
	if talks && !tree.Talks() || !slices.Equal(slices.Sorted(slices.Values(listed)), slices.Sorted(slices.Values(visible))) {
		j.Fatalf("%s does %v, and talks: %t, but %v are listed", model.Format(j.syntax(tree.Term), model.ASCII), visible, talks, listed)
	}
	if tree.Left != nil {
		j.complete(tree.Left)
		j.complete(tree.Right)
	}
}

// check counts the answers to the challenger's moves by their kind.
func (j judge) check(challenger, other outline.Side, kinds map[outline.Kind]int) {
	j.complete(challenger.Tree)
	source, defender := j.syntax(challenger.Term), j.syntax(other.Term)
	silent := func(steps []*term.Term) []string { return slices.Repeat([]string{processtest.Silent}, len(steps)) }
	for _, m := range challenger.Moves() {
		action, goal := []string{j.action(m)}, m.Target(j.input)
		if !j.reaches(source, action, goal) {
			j.Fatalf("wrong target for %s", action)
		}
		if m.Answer == nil {
			continue
		}
		if kinds[m.Answer.Kind]++; m.Answer.Kind != outline.Mirror {
			goal = term.Par(outline.Residue(m.Actor, j.input), other.Term)
		}
		if !j.reaches(defender, append(action, silent(m.Answer.Later)...), goal) {
			j.Fatalf("wrong answer of kind %d to %s", m.Answer.Kind, action)
		}
	}
	if other.CatchUp != nil && !j.reaches(defender, silent(other.CatchUp), challenger.Term) {
		j.Fatalf("no catching up")
	}
}

func (j judge) claim(text string, kinds map[outline.Kind]int) {
	m, err := thorn.Read("test", []byte("claim c: "+text))
	if err != nil {
		j.Fatalf("%v", err)
	}
	r, c := term.NewResolver(m), m.Claims[0]
	left, _ := term.Expand(r.Term(c.Terms[0]), outline.MaxSize)
	right, _ := term.Expand(r.Term(c.Terms[1]), outline.MaxSize)
	sides, ok := outline.Find(left, right, c.Relations[0].IsWeak())
	if !ok {
		j.Fatalf("%s is too large", text)
	}
	j.check(sides[0], sides[1], kinds)
	j.check(sides[1], sides[0], kinds)
	if sides[0].Closed() && sides[1].Closed() && j.verdict(j.syntax(left), c.Relations[0], j.syntax(right)) == verify.Refuted {
		j.Fatalf("the false %s is closed", text)
	}
}

var identifications = []map[string]string{nil, {"b": "a"}, {"c": "b"}, {"b": "a", "c": "a"}}

func TestEachKindOfAnswerIsTrue(t *testing.T) {
	for want, claim := range map[outline.Kind]string{
		outline.Twin:    "a <-> b | a <-> b ~ a <-> b",
		outline.Respelt: "a -> b ~ a => [b]",
		outline.Alike:   "a -> b | c ?* y. (a -> b | b ! y) ~ a -> b | c -> b",
		outline.Delayed: "a -> b | b -> c | a -> c ~~ a -> b | b -> c",
		outline.Mirror:  "par z <- [a]. (z ! m | z ? y. 0) ~ a ! m | a ? y. 0",
	} {
		kinds := map[outline.Kind]int{}
		for _, renamed := range identifications {
			judge{t, renamed, &term.Name{Text: "v"}}.claim(claim, kinds)
		}
		if kinds[want] == 0 {
			t.Errorf("%s has the answers %v, but none of kind %d", claim, kinds, want)
		}
	}
}

func TestMovesAreCompleteAndAnswersTrue(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		j := judge{t, rapid.SampledFrom(identifications).Draw(t, "identified"), &term.Name{Text: "v"}}
		j.claim(processtest.Rearranged(t), map[outline.Kind]int{})
	})
}
