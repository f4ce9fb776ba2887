package certificate

import (
	"context"

	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
)

// An Exhaustion says that a goal is finite, and holds. All is left to [game.Board.Exhaust],
// so the certificate has just a limit on the work, which can only make the check fail.
type Exhaustion struct{ Work int }

func (c *Exhaustion) check(_ context.Context, g *Goal) error {
	_, err := c.Sizes(g)
	return err
}

// Sizes makes the check, and describes what it found.
func (c *Exhaustion) Sizes(g *Goal) (game.Sizes, error) { return g.Exhaust(g.Board(nil), c.Work) }

// Exhaust is [game.Board.Exhaust] on a board of g. It tests the hypothesis under which the observer may forget values.
func (g *Goal) Exhaust(b game.Board, work int) (game.Sizes, error) {
	return b.Exhaust(g.Relation == Simulation, g.Separable(), work)
}

// Board returns a board for the games on g. Those give a verdict if g came
// from [Claim.Goal], and no search sees more of it than the board.
func (g *Goal) Board(rows [][]reduced.Rows) game.Board {
	return game.NewBoard(g.U, g.Blocks, g.Weak(), rows)
}
