package isabelle

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"thornx/model"
	"thornx/verify"
)

// An instance turns the terms of an outline back into those of a model, with no
// channel opened, the input v1, and some free names identified.
type instance struct {
	reporter
	names map[*name]string
}

func (in instance) name(n *name) model.Name {
	if s, ok := in.names[n]; ok {
		return model.N(s)
	}
	return model.N(n.ident)
}

func (in instance) list(l list) model.List {
	var result model.List
	for _, item := range l.items {
		result.Items = append(result.Items, in.name(item))
	}
	if l.rest != nil {
		result.Items = append(result.Items, model.N("member"))
	}
	return result
}

func (in instance) term(t *term) model.Term {
	var parts []model.Term
	if t.op == received {
		in.names[t.binder] = "v1"
		defer delete(in.names, t.binder)
		return in.term(t.parts[0])
	}
	if t.binder != nil {
		// A receiver may stand inside its own residue.
		if outer, ok := in.names[t.binder]; ok {
			delete(in.names, t.binder)
			defer func() { in.names[t.binder] = outer }()
		}
	}
	for _, part := range t.parts {
		parts = append(parts, in.term(part))
	}
	switch targets, distributes := t.targets(); {
	case distributes:
		return &model.Distributor{Source: in.name(t.a), Targets: in.list(targets)}
	case t.op == send:
		return &model.Send{Channel: in.name(t.a), Value: in.name(t.b)}
	case t.op == receive || t.op == repeat:
		return &model.Receive{Channel: in.name(t.a), Binder: in.name(t.binder), Repeat: t.op == repeat, Body: parts[0]}
	case t.op == twoWay:
		return &model.Bridge{Source: in.name(t.a), Target: in.name(t.b), TwoWay: true}
	case t.op == duploser:
		return &model.Duploser{Channel: in.name(t.a)}
	case t.op == general:
		return &model.GeneralParallel{Binder: in.name(t.binder), List: in.list(t.list), Body: parts[0]}
	case t.op == variable && len(t.args) > 0:
		return &model.Send{Channel: model.N("to_" + t.a.ident), Value: in.name(t.args[0].name)}
	case t.op == variable:
		return &model.Send{Channel: model.N(fmt.Sprintf("to_%x", t.a.ident)), Value: model.N("m")}
	case t.op == restriction || t.op == condition:
		in.Fatalf("no instance of %v", t.op)
	}
	return model.Par(parts...)
}

func (in instance) verdict(left model.Term, r model.Relation, right model.Term) verify.Verdict {
	claim := &model.Claim{Name: model.N("c"), Terms: []model.Term{left, right}, Relations: []model.Relation{r}}
	result, err := verify.Check(context.Background(), &model.Model{Claims: []*model.Claim{claim}}, claim,
		verify.Options{Brief: true, Bounds: verify.Bounds{Depth: 2}})
	if err != nil {
		in.Fatalf("%s: %v", claim.Format(model.ASCII), err)
	}
	return result.Verdict
}

func (in instance) alike(left model.Term, right *term) bool {
	return in.verdict(left, model.Strong, in.term(right)) == verify.Proved
}

func (in instance) action(m *move) verify.Action {
	if m.actor.op == send {
		return verify.Action{Kind: verify.Sending, Channel: in.name(m.actor.a).Text, Value: in.name(m.actor.b).Text}
	}
	return verify.Action{Kind: verify.Receiving, Channel: in.name(m.actor.a).Text, Value: "v1"}
}

// steps returns the transitions of a term by the checker's semantics.
func (in instance) steps(t model.Term) []verify.Move {
	w, err := verify.ProcessWindow(context.Background(), &model.Model{}, t,
		verify.WindowOptions{Depth: 1, States: 200, Inputs: -1, Values: 1})
	if err != nil {
		in.Fatalf("%v", err)
	}
	var moves []verify.Move
	for _, tr := range w.LTS.Transitions {
		if tr.From == w.LTS.Start {
			moves = append(moves, verify.Move{Action: w.Actions[tr.Label], Target: w.States[tr.To].Term})
		}
	}
	return moves
}

// reaches reports whether source does exactly these actions and is then like target.
func (in instance) reaches(source model.Term, actions []verify.Action, target *term) bool {
	if len(actions) == 0 {
		return in.alike(source, target)
	}
	return slices.ContainsFunc(in.steps(source), func(m verify.Move) bool {
		return m.Action == actions[0] && in.reaches(m.Target, actions[1:], target)
	})
}

// check holds what an outline states about the moves of one side against the
// checker, and returns the number of answers.
func (in instance) check(o *outline, challenger, other *side) (answers int) {
	source, defender := in.term(challenger.expanded), in.term(other.expanded)
	expect := func(ok bool, what string, m *move) {
		if !ok {
			in.Fatalf("false %s for %s in %s, with %v", what, format(in.term(m.actor)), o.claim.Format(model.ASCII), in.names)
		}
	}
	for _, m := range challenger.moves {
		action := []verify.Action{in.action(m)}
		expect(in.reaches(source, action, o.target(m)), "shape", m)
		if m.mirror != nil {
			answers++
			expect(in.reaches(defender, action, o.target(m.mirror)), "mirrored transition", m)
			expect(in.alike(in.term(o.target(m)), o.target(m.mirror)), "likeness of targets", m)
		}
		if m.answer == nil {
			continue
		}
		answers++
		left, right, _ := o.rearrangement(m)
		expect(in.alike(in.term(left), right), "rearrangement", m)
		silent := make([]verify.Action, len(m.answer.later))
		expect(in.reaches(defender, append(action, silent...), par(o.residue(m.actor), other.expanded)), "answer", m)
		if len(silent) == 0 {
			expect(in.reaches(defender, action, o.target(m.answer.first)), "answering transition", m)
		}
	}
	if n := len(other.catchUp); n > 0 && !in.reaches(defender, make([]verify.Action, n), challenger.expanded) {
		in.Fatalf("no catching up in %s", o.claim.Format(model.ASCII))
	}
	cases := casesFor(challenger.term.head())
	silentIsLive := cases == nil || slices.ContainsFunc(cases, func(c transitionCase) bool { return c.silent && c.impossible == "" })
	for _, step := range in.steps(source) {
		switch {
		case step.Action.Kind == verify.Silent:
			if !silentIsLive {
				in.Fatalf("a communication does arise in %s", format(source))
			}
		case challenger.complete && (step.Action.Kind == verify.Sending || step.Action.Value == "v1"):
			if !slices.ContainsFunc(challenger.moves, func(m *move) bool {
				return in.action(m) == step.Action && in.alike(step.Target, o.target(m))
			}) {
				in.Fatalf("no shape for %s of %s", step.Action, format(source))
			}
		}
	}
	return answers
}

// checkFacts checks the outline of the only claim of m, with the channel b
// standing for the given one, and returns the number of answers.
func checkFacts(t reporter, m *model.Model, b string) int {
	th, err := newTheory(m, Options{})
	if err != nil {
		t.Fatalf("%v", err)
	}
	l := th.lemmas[0]
	o, in := newOutline(l), instance{t, map[*name]string{}}
	if o.sides[0].expanded == nil {
		return 0
	}
	for _, n := range l.free {
		if n.text == "b" {
			in.names[n] = b
		}
	}
	if o.closed || l.laws(0) != nil {
		left, right := in.term(o.sides[0].expanded), in.term(o.sides[1].expanded)
		if in.verdict(left, l.claim.Relations[0], right) == verify.Refuted {
			t.Fatalf("a proof is outlined for the false %s", l.claim.Format(model.ASCII))
		}
	}
	return in.check(o, o.sides[0], o.sides[1]) + in.check(o, o.sides[1], o.sides[0])
}

func TestFactsAboutLawsAreTrue(t *testing.T) {
	answers := 0
	for _, claim := range instances {
		if !strings.Contains(claim, "new") {
			m := read(t, lawVariables+"claim c: "+claim)
			answers += checkFacts(t, m, "b") + checkFacts(t, m, "a")
		}
	}
	if answers < 200 {
		t.Errorf("only %d answers were checked", answers)
	}
}

func TestFactsAboutNearMissesAreTrue(t *testing.T) {
	channel := rapid.SampledFrom([]string{"a", "b", "c"})
	part := rapid.Custom(func(t *rapid.T) string {
		form := rapid.SampledFrom([]string{
			"1 -> 2", "1 <-> 2", "1 => [2, 3]", "lose 1", "dup 1", "duplose 1", "1 ! m", "1 ?* x. P x",
			"1 ?* x. (2 ! m | 3 ! x)", "1 ? x. 2 ! x", "par z <- [1, 2]. z -> 3", "(1 -> 2 | 0)",
		}).Draw(t, "form")
		return strings.NewReplacer("1", channel.Draw(t, "1"), "2", channel.Draw(t, "2"), "3", channel.Draw(t, "3")).Replace(form)
	})
	rapid.Check(t, func(t *rapid.T) {
		common := rapid.SliceOfN(part, 1, 2).Draw(t, "common")
		side := func() string {
			parts := slices.Concat(common, rapid.SliceOfN(part, 0, 1).Draw(t, "own"))
			return strings.Join(rapid.Permutation(parts).Draw(t, "order"), " | ")
		}
		m := read(t, lawVariables+"claim c: "+side()+rapid.SampledFrom([]string{" ~~ ", " ~ "}).Draw(t, "relation")+side())
		export(t, m, Options{})
		checkFacts(t, m, channel.Draw(t, "b"))
	})
}

// checked returns options that hold the checker's result for each claim.
func checked(t *testing.T, m *model.Model) Options {
	t.Helper()
	results := map[string]*verify.Result{}
	for _, c := range m.Claims {
		result, err := verify.Check(context.Background(), m, c, verify.Options{Brief: true})
		if err != nil {
			t.Fatal(err)
		}
		results[c.Name.Text] = result
	}
	return Options{Results: results}
}

// The checker's results shape the theory of each model with known answers.
func TestCasesWithResults(t *testing.T) {
	for file, m := range cases(t) {
		opts := checked(t, m)
		want := 0
		if file == "wrong.thorn" {
			want = len(m.Claims)
		}
		for _, opts.Laws = range []bool{false, true} {
			theory := export(t, m, opts)
			if got := strings.Count(theory, "\n  oops\n"); got != want || strings.Count(theory, "Witness:") < want {
				t.Errorf("%s has %d abandoned lemmas, want %d, each with a witness", file, got, want)
			}
		}
	}
}
