package verify

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"thornx/internal/base/budget"
	"thornx/internal/explore/space"
)

// handicap returns the work by which the games must beat the other searches, whose evidence is the
// plainer. It grows with the terms, as the cost of setting up a board does. With data the games fit better, so it is less.
func handicap(p *space.Problem) int {
	if p.U.HasData() {
		return 1_000_000 + 1000*p.Size
	}
	return 3_000_000 + 1000*p.Size
}

// weighed returns the clock of those other searches, in units that take about as long as those of the games.
// By their profiles, what they count as work is quicker than that, and their polls and passes stand for more.
func weighed(b *budget.Budget) int { return b.Work()/3 + 3*(b.Clock()-b.Work()) }

// waitPerWork makes the games wait until the handicap is nearly used up. They cannot win sooner, and most claims never need them.
const waitPerWork = 20 * time.Nanosecond

// race runs stages of e, and a stage of the player, on a core each. The two share nothing that
// changes. Where both would settle the step, the one counts that takes less work. So the result
// does not depend on the machine, and the other is ended as soon as it has taken more.
func (e *comparison) race(stages []stage, player *comparison, play stage) (finding, error) {
	whole, shared, handicap := e.checker, e.problem.U.Budget, handicap(e.problem)
	own, games := newLane(whole), newLane(whole)
	e.checker, player.checker, player.overtaken = own.checker, games.checker, games.watch
	b := budget.New(own.ctx)
	b.Watch(func() { own.watch(weighed(b)) })
	e.problem.U.Budget = b
	over := make(chan struct{})
	playGames := func() {
		defer close(over)
		if games.limit.Load() <= 0 {
			return
		}
		if games.run(play); player.laid != nil {
			games.clock = player.laid.problem.U.Budget.Clock()
		}
		if games.decided() {
			own.limit.Store(int64(games.clock + handicap))
		}
	}
	later := time.AfterFunc(time.Duration(handicap)*waitPerWork, playGames)
	own.run(stages...)
	if own.clock = weighed(b); own.decided() {
		games.limit.Store(int64(own.clock - handicap))
	}
	if later.Stop() {
		playGames()
	}
	<-over
	e.checker, player.checker, e.problem.U.Budget = whole, whole, shared
	e.release()
	player.release()
	winner := own
	if games.decided() && (!own.decided() || games.clock+handicap < own.clock) {
		winner = games
	}
	for _, l := range [...]*lane{own, games} {
		if l.cancel(); *l.mishap != nil && (l == winner || !winner.decided()) {
			whole.survives(*l.mishap)
		}
	}
	// A step may have many races, and a limit on work is for all of them. A lane that lost was stopped at no fixed point.
	if shared.Pass(winner.clock); !winner.decided() {
		shared.Pass(games.clock)
	}
	return winner.finding, winner.err
}

// A lane is one of the two in a race, with a checker of its own.
type lane struct {
	*checker
	cancel context.CancelFunc
	// limit is the clock past which it can no longer win.
	limit atomic.Int64

	finding
	err   error
	clock int
}

func newLane(whole *checker) *lane {
	l := &lane{checker: new(*whole)}
	l.ctx, l.cancel = context.WithCancel(whole.ctx)
	l.mishap = new(error)
	l.limit.Store(math.MaxInt64)
	return l
}

func (l *lane) watch(clock int) {
	if int64(clock) > l.limit.Load() {
		l.cancel()
	}
}

func (l *lane) run(stages ...stage) { l.finding, l.err = l.firstOf(stages...) }

func (l *lane) decided() bool { return l.settled() || l.err != nil }
