package page

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"thornx/internal/figure"
	"thornx/model"
	"thornx/verify"
)

// mostSessions are kept, of which the least recently used goes first.
const mostSessions = 16

// A turn is a lock that can be waited for until a context ends.
type turn chan struct{}

func newTurn() turn { return make(turn, 1) }

func (t turn) take(ctx context.Context) (release func(), err error) {
	select {
	case t <- struct{}{}:
		return func() { <-t }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// A session is a line of positions, with one of them on show.
type session struct {
	id   int
	name string
	turn turn
	// terms holds the process, or the two sides, as they are written.
	terms []model.Term
	// result is that of the step. It has no verdict if the step is not checked yet.
	result  verify.StepResult
	line    []*position
	current int
	layouts layouts
}

// A position is where a session can stand. Positions never change.
type position struct {
	sides []side
	// event tells how it was reached.
	event string
	// play is nil when stepping.
	play *play
}

// A side is a state, and the channel of the move that led to it.
type side struct {
	*verify.State
	touched string
}

var sideNames = [...]verify.Side{verify.Left, verify.Right}

// after returns the position in which one side has made some moves.
func (p *position) after(mover int, path ...verify.Transition) *position {
	next := &position{sides: slices.Clone(p.sides)}
	for _, move := range path {
		next.sides[mover] = side{move.Target(), move.Packet().Channel.Text}
	}
	return next
}

// A Start asks for a session.
type Start struct {
	Subject
	// Step is an index into the claim's steps.
	Step int  `json:"step"`
	Play bool `json:"play"`
}

// Start opens a session.
func (w *Workspace) Start(ctx context.Context, start Start) (*View, error) {
	s, m, err := w.prepare(start)
	if err != nil {
		return nil, err
	}
	release, err := s.turn.take(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	first, err := s.begin(ctx, m, start.Play, w.options.Values)
	if err != nil {
		return nil, err
	}
	s.line = []*position{first}
	w.mu.Lock()
	w.sessions = append(w.sessions[max(0, len(w.sessions)+1-mostSessions):], s)
	w.mu.Unlock()
	return s.view("")
}

func (w *Workspace) prepare(start Start) (*session, *model.Model, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	r, c, err := w.find(start.Subject)
	if err != nil {
		return nil, nil, err
	}
	w.serial++
	s := &session{id: w.serial, name: start.Claim + start.Process, turn: newTurn()}
	switch {
	case c == nil && start.Play:
		return nil, nil, errors.New("the game needs the two sides of a claim")
	case c == nil:
		s.terms = []model.Term{r.Model.Call(r.Model.Process(start.Process))}
		return s, r.Model, nil
	case start.Step < 0 || start.Step >= len(c.statements):
		return nil, nil, fmt.Errorf("the claim %s has no step %d", c.Name, start.Step+1)
	case c.Result != nil:
		s.result, s.turn = c.Result.Steps[start.Step], c.turn
	default:
		s.result.Step = c.Claim.Steps()[start.Step]
	}
	s.terms = []model.Term{s.result.Step.Left, s.result.Step.Right}
	return s, r.Model, nil
}

func (s *session) begin(ctx context.Context, m *model.Model, playing bool, values int) (*position, error) {
	opts := verify.StartOptions{Values: values, Assignment: s.result.Assignment, Witness: s.result.Witness}
	switch {
	case playing:
		game, err := verify.NewGame(ctx, m, s.result)
		if err != nil {
			return nil, err
		}
		return (&position{sides: []side{{State: game.Left}, {State: game.Right}}}).opened(game, ""), nil
	case len(s.terms) == 1:
		state, err := verify.StartProcess(ctx, m, s.terms[0], opts)
		return &position{sides: []side{{State: state}}}, err
	}
	left, right, err := verify.StartStep(ctx, m, s.result.Step, opts)
	return &position{sides: []side{{State: left}, {State: right}}}, err
}

// figure draws the current position.
func (s *session) figure() (*figure.Figure, error) {
	var snapshots []figure.Snapshot
	for i, side := range s.line[s.current].sides {
		heading := []figure.Line{figure.Notation{}.Term(s.terms[i])}
		snapshots = append(snapshots, figure.Snapshot{Heading: heading, Term: side.Term(), Touched: side.touched})
	}
	return figure.Snapshots(snapshots, figure.Notation{})
}
