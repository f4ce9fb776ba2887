package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/reply"
	"thornx/internal/explore/stepping"
	"thornx/internal/explore/system"
	"thornx/internal/explore/witness"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/derive"
	"thornx/internal/prove/exhaust"
	"thornx/model"
)

// A Game is a position in the bisimulation game on a step. The attacker makes a
// move on one side, and the defender must answer it on the other with the same
// action; in a weak game, with any silent moves around it. In the game on a
// refinement the attacker keeps to the left side.
//
// Where the step has a witness, thornx attacks and wins. Elsewhere it defends.
// Positions never change, and share their storage as states do.
type Game struct {
	Left, Right *State
	// Challenge is nil where thornx defends. Else it is the move to answer, which
	// its side has already made.
	Challenge *Challenge
	// Proved says that the kernel has accepted a certificate for this very pair.
	Proved bool

	attack    witness.Attack
	defenders [2]*reply.Side
}

// A Challenge is thornx's move as the attacker.
type Challenge struct {
	Side   Side
	Action Action
	// Path makes up the move, silent steps included.
	Path []Transition
	// Unanswerable says that the other side cannot follow, so that the game is over.
	Unanswerable bool
}

// ErrNoMove says that thornx finds no move in a game, within its limits.
var ErrNoMove = errors.New("no move was found")

// NewGame starts the game on a step that has been checked. A step with variables is played in one instance.
func NewGame(ctx context.Context, m *model.Model, r StepResult) (*Game, error) {
	if r.Step.Relation.IsProperty() {
		return nil, errors.New("a property has no bisimulation game")
	}
	left, right, err := StartStep(ctx, m, r.Step, StartOptions{Assignment: r.Assignment, Witness: r.Witness})
	if err != nil {
		return nil, err
	}
	if r.Witness != nil {
		return challenge(ctx, [2]*State{left, right}, r.Witness.found.Attack())
	}
	g := &Game{Left: left, Right: right, Proved: r.Proof != nil}
	g.defenders = [2]*reply.Side{reply.NewSide(ctx, left.at.Stepper.System), reply.NewSide(ctx, right.at.Stepper.System)}
	return g, ctx.Err()
}

func challenge(ctx context.Context, at [2]*State, attack witness.Attack) (*Game, error) {
	turn, next, ok := attack.Next(ctx, [2]multiset.Multiset{at[0].at.At.Tokens, at[1].at.At.Tokens})
	if !ok {
		return nil, cmp.Or(ctx.Err(), ErrNoMove)
	}
	mover := at[turn.Side]
	c := &Challenge{Side: sides[turn.Side], Action: action(mover.at.Problem.U, turn.Action), Path: mover.along(turn.Path), Unanswerable: turn.Stuck}
	at[turn.Side] = end(mover, c.Path)
	return &Game{Left: at[0], Right: at[1], Challenge: c, attack: next}, nil
}

// Answer meets the challenge by a path of the other side, and returns the position after thornx's next move.
func (g *Game) Answer(ctx context.Context, path []Transition) (*Game, error) {
	if g.Challenge == nil {
		return nil, errors.New("there is no challenge to answer")
	}
	at, side := [2]*State{g.Left, g.Right}, 1-slices.Index(sides[:], g.Challenge.Side)
	actions, wanted := []Action{}, []Action{g.Challenge.Action}
	for _, t := range path {
		if !t.leaves(at[side]) {
			return nil, errors.New("the answer is no path of the defending side")
		}
		at[side], actions = t.to, append(actions, t.Action)
	}
	if g.Left.at.Problem.Weak() {
		silent := func(a Action) bool { return a.Kind == Silent }
		actions, wanted = slices.DeleteFunc(actions, silent), slices.DeleteFunc(wanted, silent)
	}
	if !slices.Equal(actions, wanted) {
		return nil, fmt.Errorf("that is no answer to %s", g.Challenge.Action)
	}
	return challenge(ctx, at, g.attack)
}

// Attack makes a move of either side, and returns thornx's answer with the position
// after it. It takes the first answer whose pair it can prove or, if there is
// none, its best guess. It fails with [ErrNoMove] if it sees no answer at all.
func (g *Game) Attack(ctx context.Context, move Transition) (answer []Transition, next *Game, err error) {
	at := [2]*State{g.Left, g.Right}
	side := slices.IndexFunc(at[:], move.leaves)
	switch {
	case g.Challenge != nil:
		return nil, nil, errors.New("thornx is the attacker in this game")
	case !slices.Contains(g.Left.at.Problem.Challengers(), side):
		return nil, nil, errors.New("that is no move for the attacker")
	}
	defender := at[1-side]
	at[side] = move.to
	plausible := false
	for _, try := range defences(g.Proved) {
		seen, tried := 0, 0
		for rules := range g.defenders[1-side].Answers(ctx, defender.at.At, move.to.at.Rule.Action, g.defenders[side], move.to.at.At.Tokens) {
			path := defender.transitions(defender.at.Fire(rules))
			at[1-side] = end(defender, path)
			position := &Game{Left: at[0], Right: at[1], defenders: g.defenders}
			if next == nil {
				answer, next = path, position
			}
			// Most answers are wrong, and that is quicker to see than a proof is to miss.
			if seen++; (seen == 1 && try.effort == prove.Quick) || !position.plainlyDiffers(ctx) {
				if position.Proved = position.prove(ctx, try.effort); position.Proved {
					return path, position, nil
				}
				if tried++; !plausible && (seen > 1 || !position.plainlyDiffers(ctx)) {
					answer, next, plausible = path, position, true
				}
			}
			if tried == try.answers || seen == answersPerProof*try.answers {
				break
			}
		}
	}
	if next == nil || ctx.Err() != nil {
		return nil, nil, cmp.Or(ctx.Err(), ErrNoMove)
	}
	return answer, next, nil
}

// A defence tries to prove the pairs of so many answers.
type defence struct {
	effort  prove.Effort
	answers int
}

const answersPerProof = 16

// defences goes on for longer from a proved pair, since some answer is then right.
func defences(proved bool) []defence {
	if !proved {
		return []defence{{prove.Quick, 3}}
	}
	return []defence{{prove.Quick, 6}, {prove.Thorough, 6}, {prove.Quick, 60}}
}

func (g *Game) prove(ctx context.Context, effort prove.Effort) (proved bool) {
	// A pair on which the search is stopped is not proved, whatever the reason.
	var stopped error
	defer budget.Recover(&stopped)
	goal := stepping.Goal(budget.New(ctx), g.Left.at, g.Right.at)
	if cert, _, _ := bySums(goal); cert != nil {
		return true
	}
	claim := certificate.NewClaim(goal)
	task := prove.Task{Goal: goal, Size: goal.Size(), Effort: effort, Provers: provers}
	cert := task.Any(ctx).Certificate
	if cert == nil {
		cert = derive.Prover{}.Prove(ctx, task).Certificate
	}
	if cert == nil && effort > prove.Quick {
		cert = exhaust.Prover{States: effort.Scale(0, briefStates)}.Prove(ctx, task).Certificate
	}
	return cert != nil && claim.Check(ctx, claim.Proof(goal.U, cert)) == nil
}

// Limits on the glance at a position.
const (
	positionDepth  = 3
	positionStates = 400
)

// plainlyDiffers looks briefly for a witness against the position.
func (g *Game) plainlyDiffers(ctx context.Context) bool {
	if len(g.Left.at.At.Met) > 0 {
		// A new observer would take the channels that this one has met for new ones.
		return false
	}
	w, _ := witness.NewSearch([]*system.System{g.Left.at.System(), g.Right.at.System()}).Deepen(ctx, positionDepth, positionStates)
	return w != nil
}
