package game_test

import (
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/solve"
	"thornx/internal/explore/space"
	"thornx/internal/explore/symmetry"
	"thornx/internal/kernel/certificate"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
	"thornx/model"
)

// work is enough for any small game that is finite.
const work = 4 * solve.FirstWork

// A table has the last claim of a model on a board, with no older method in the way.
type table struct {
	game.Board
	t     *testing.T
	text  string
	model *model.Model
	step  model.Step
	goal  *certificate.Goal
}

func lay(t *testing.T, text string) *table {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	step := m.Claims[len(m.Claims)-1].Steps()[0]
	family, err := space.StepFamily(nil, m, step)
	if err != nil {
		t.Fatal(err)
	}
	// A predicate holds of each named value.
	p, err := family.Typical(space.Instance{})
	if family.HasVariables() {
		p, err = family.Schema(), nil
	}
	if err != nil {
		t.Fatal(err)
	}
	goal := certificate.NewClaim(p.Goal).Goal(t.Context())
	var rows [][]reduced.Rows
	for _, b := range goal.Blocks {
		rows = append(rows, symmetry.Find(goal.U, b))
	}
	return &table{goal.Board(rows), t, text, m, step, goal}
}

// relationArenas returns those in which a win proves the step.
func (b *table) relationArenas() map[string]game.Arena {
	if b.step.Relation.IsRefinement() {
		return map[string]game.Arena{"simulation": b.Simulation(), "cancelling": b.Inclusion(true), "traces": b.Inclusion(false)}
	}
	return map[string]game.Arena{"bisimulation": b.Bisimulation()}
}

func (b *table) formulaArena(holds bool) game.Arena {
	b.t.Helper()
	a, err := b.Formula(0, b.step.Formula, holds)
	if err != nil {
		b.t.Fatalf("%s: %v", b.text, err)
	}
	return a
}

// wins runs a search, which must claim no win that the kernel rejects.
func (b *table) wins(s *solve.Solver) bool {
	b.t.Helper()
	if s.Solve(work) != solve.Won {
		return false
	}
	if _, err := s.Arena.Check(s.Strategy()); err != nil {
		b.t.Fatalf("%s: %v", b.text, err)
	}
	return true
}

// formulaSolvers returns searches with no covers, and with each kind of them.
func (b *table) formulaSolvers(a game.Arena) []*solve.Solver {
	solvers := []*solve.Solver{solve.New(a), solve.New(a), solve.New(a)}
	solvers[1].Wideners = []solve.Widener{&solve.Acceleration{System: b.System(0)}}
	solvers[2].Wideners = []solve.Widener{&solve.Saturation{System: b.System(0)}, &solve.Acceleration{System: b.System(0)}}
	for _, s := range solvers {
		s.Guess = func(game.Node) bool { return false }
	}
	return solvers
}

// shows reports whether some search shows that the formula holds, or that it does not.
func (b *table) shows(holds bool) bool {
	b.t.Helper()
	return b.winner(holds) != nil
}

func (b *table) winner(holds bool) *solve.Solver {
	b.t.Helper()
	a := b.formulaArena(holds)
	for _, s := range b.formulaSolvers(a) {
		if b.wins(s) {
			return s
		}
	}
	if p := solve.NewPortfolio(a, b.System(0), nil); p.Solve(work) == solve.Won && b.wins(p.Winner) {
		return p.Winner
	}
	return nil
}

// proofs lists the ways in which the relation is proved.
func (b *table) proofs() (ways []string) {
	b.t.Helper()
	for way, a := range b.relationArenas() {
		if b.wins(solve.New(a)) {
			ways = append(ways, way)
		}
	}
	if _, err := b.goal.Exhaust(b.Board, work); err == nil {
		ways = append(ways, "exhaustion")
	}
	return ways
}
