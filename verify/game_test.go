package verify_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/testkit/processtest"
	"thornx/model"
	"thornx/verify"
)

func allCases(t *testing.T, visit func(t *testing.T, m *model.Model, r verify.StepResult)) {
	for _, file := range []string{"paper", "schemas", "networks", "diamond", "mobility", "wrong", "protocols", "refinement"} {
		m := readCase(t, file)
		for _, claim := range m.Claims {
			t.Run(file+"/"+claim.Name.Text, func(t *testing.T) {
				t.Parallel()
				for _, r := range check(t, m, claim, verify.Options{Brief: true}).Steps {
					visit(t, m, r)
				}
			})
		}
	}
}

var rounds = flag.Int("rounds", 4, "moves in each random play against a proved claim")

// attackAtRandom fails unless each move gets an answer that is proved.
func attackAtRandom(tb testing.TB, g *verify.Game, leftOnly bool, random *rand.Rand, rounds int) {
	for range rounds {
		moves, _ := g.Left.Transitions()
		if right, _ := g.Right.Transitions(); !leftOnly {
			moves = append(moves, right...)
		}
		// Inputs are most of the moves, and the easiest to answer.
		if inner := slices.DeleteFunc(slices.Clone(moves), func(t verify.Transition) bool { return t.Action.Kind == verify.Receiving }); len(inner) > 0 && random.IntN(4) > 0 {
			moves = inner
		}
		if len(moves) == 0 {
			return
		}
		move := moves[random.IntN(len(moves))]
		_, next, err := g.Attack(tb.Context(), move)
		if err != nil || !next.Proved {
			tb.Fatalf("no proved answer (%v) to %s, which leads to %s\nfrom %s\nand  %s", err, move.Action, spell(move.Target()), spell(g.Left), spell(g.Right))
		}
		g = next
	}
}

func spell(s *verify.State) string { return model.Format(s.Term(), model.ASCII) }

// answerAtRandom returns some answer to the challenge, by a walk that looks for its action.
func answerAtRandom(g *verify.Game, weak bool, random *rand.Rand) []verify.Transition {
	from, wanted := g.Left, g.Challenge.Action
	if g.Challenge.Side == verify.Left {
		from = g.Right
	}
	for {
		at, done := from, weak && wanted.Kind == verify.Silent
		var path []verify.Transition
		for len(path) < 40 && (!done || weak && random.IntN(3) > 0) {
			moves, _ := at.Transitions()
			moves = slices.DeleteFunc(moves, func(t verify.Transition) bool {
				return (done || t.Action != wanted) && (!weak || t.Action.Kind != verify.Silent)
			})
			if len(moves) == 0 {
				break
			}
			move := moves[random.IntN(len(moves))]
			at, path, done = move.Target(), append(path, move), done || move.Action == wanted
		}
		if done {
			return path
		}
	}
}

func TestThornxWinsEveryGame(t *testing.T) {
	allCases(t, func(t *testing.T, m *model.Model, r verify.StepResult) {
		if r.Proof == nil && r.Witness == nil {
			return
		}
		random := rand.New(rand.NewPCG(1, 2))
		g, err := verify.NewGame(t.Context(), m, r)
		if err != nil {
			t.Fatal(err)
		}
		if r.Proof != nil {
			attackAtRandom(t, g, r.Step.Relation.IsRefinement(), random, *rounds)
			return
		}
		for round := 0; !g.Challenge.Unanswerable; round++ {
			if g, err = g.Answer(t.Context(), answerAtRandom(g, r.Step.Relation.IsWeak(), random)); err != nil || round > 40 {
				t.Fatalf("no win after %d rounds: %v", round, err)
			}
		}
	})
}

func TestGamesRefuseMovesAgainstTheRules(t *testing.T) {
	m := read(t, "claim refuted: a -> b ~~ a -> c  claim refines: a -> b <= a -> b")
	game := func(claim int) *verify.Game {
		g, err := verify.NewGame(t.Context(), m, check(t, m, m.Claims[claim], verify.Options{}).Steps[0])
		if err != nil {
			t.Fatal(err)
		}
		return g
	}
	g := game(0)
	own, _ := g.Challenge.Path[0].Target().Transitions()
	for name, path := range map[string][]verify.Transition{"none": nil, "empty": {{}}, "the attacker's": own[:1]} {
		if _, err := g.Answer(t.Context(), path); err == nil {
			t.Errorf("the answer %q is accepted", name)
		}
	}
	g = game(1)
	right, _ := g.Right.Transitions()
	if _, _, err := g.Attack(t.Context(), right[0]); err == nil {
		t.Error("the right side of a refinement may attack")
	}
}

func TestReplayFollowsTheStory(t *testing.T) {
	m := readCase(t, "wrong")
	for _, claim := range m.Claims {
		r := check(t, m, claim, verify.Options{}).Steps[0]
		left, right, err := verify.StartStep(t.Context(), m, r.Step, verify.StartOptions{Witness: r.Witness})
		if err != nil {
			t.Fatal(err)
		}
		turns, err := r.Witness.Replay(left, right)
		if err != nil || len(turns) != len(r.Witness.Story) {
			t.Fatalf("%s: %d turns, %v", claim.Name.Text, len(turns), err)
		}
		for i, turn := range r.Witness.Story {
			for k, move := range turn.Path {
				if got, want := spell(turns[i][0][k].Target()), model.Format(move.Target, model.ASCII); got != want {
					t.Errorf("%s: got %s, want %s", claim.Name.Text, got, want)
				}
			}
		}
	}
}

func ExampleStartProcess() {
	m, _ := thorn.ReadExpression("example", "new c. (a ! c | c ! m | c -> b)", nil)
	state, _ := verify.StartProcess(context.Background(), m, m.Processes[0].Body, verify.StartOptions{})
	moves, _ := state.Transitions()
	for _, move := range moves {
		fmt.Printf("%s, with %s: %s\n", move.Action, model.Format(move.Packet(), model.Unicode), model.Format(move.Target().Term(), model.Unicode))
	}
	// Output:
	// τ, with c ◁ m: b ◁ m ∥ ν c. (a ◁ c ∥ c → b)
	// a ◁ f1, with a ◁ f1: f1 ◁ m ∥ f1 → b
}

// BenchmarkAnswer plays on relaying over 50 nodes. An operation is ten moves.
func BenchmarkAnswer(b *testing.B) {
	m := read(b, processtest.Relaying(50, -1))
	g, err := verify.NewGame(b.Context(), m, check(b, m, m.Claims[0], verify.Options{}).Steps[0])
	if err != nil {
		b.Fatal(err)
	}
	for random := rand.New(rand.NewPCG(1, 2)); b.Loop(); {
		attackAtRandom(b, g, false, random, 10)
	}
}

func TestDefenceDeliversManyPacketsAtOnce(t *testing.T) {
	m := read(t, processtest.Relaying(30, -1))
	g, err := verify.NewGame(t.Context(), m, check(t, m, m.Claims[0], verify.Options{}).Steps[0])
	if err != nil {
		t.Fatal(err)
	}
	// The medium copies its packet for each delivery but the last, after which the left must have lost its own.
	for _, receiver := range []string{"s0 -> air", "dup air", "air -> r9", "dup air", "air -> r17", "dup air", "air -> r25", "dup air", "air -> r3", "air -> r28"} {
		moves, _ := g.Right.Transitions()
		i := slices.IndexFunc(moves, func(t verify.Transition) bool {
			return t.Receiver() != nil && model.Format(t.Receiver(), model.ASCII) == receiver && (t.Action.Kind == verify.Silent || receiver == "s0 -> air")
		})
		if _, g, err = g.Attack(t.Context(), moves[i]); err != nil || !g.Proved {
			t.Fatalf("no proved answer to %s: %v", receiver, err)
		}
	}
}
