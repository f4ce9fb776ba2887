package page

import (
	"context"
	"errors"
	"slices"

	"thornx/internal/app/draw"
	"thornx/internal/figure"
	"thornx/internal/figure/cast"
	"thornx/internal/figure/story"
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
	model   *model.Model
	// starts has the first state of each side.
	starts []*verify.State
	// casts has the components of each side, and drawing says whether and where they are folded.
	casts   []*cast.Cast
	drawing figure.NetworkOptions
}

// A position is where a session can stand. Positions never change.
type position struct {
	sides []side
	// event tells how it was reached.
	event string
	// ending, unless nil, says why this is the end of a run against a property.
	ending *story.End
	// play is nil when stepping.
	play *play
}

// A side is a state, with the moves that led to it.
type side struct {
	*verify.State
	// turns has the moves between each two positions.
	turns [][]verify.Transition
	// only, unless nil, has the moves that are offered in place of all.
	only []verify.Transition
}

var sideNames = [...]verify.Side{verify.Left, verify.Right}

// after returns the position in which one side has made some moves.
func (p *position) after(mover int, path ...verify.Transition) *position {
	next := &position{sides: slices.Clone(p.sides)}
	if len(path) > 0 {
		next.sides[mover] = side{State: path[len(path)-1].Target(), turns: append(slices.Clip(p.sides[mover].turns), path)}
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
	s, err := w.prepare(start)
	if err != nil {
		return nil, err
	}
	release, err := s.turn.take(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	first, err := s.begin(ctx, start.Play, w.options.Values)
	if err != nil {
		return nil, err
	}
	s.line = []*position{first}
	for _, start := range s.starts {
		s.casts = append(s.casts, cast.New(start.Pieces()))
	}
	_, s.drawing.Fold = s.folding()
	w.mu.Lock()
	w.sessions = append(w.sessions[max(0, len(w.sessions)+1-mostSessions):], s)
	w.mu.Unlock()
	return s.view("")
}

func (w *Workspace) prepare(start Start) (*session, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	r, c, err := w.find(start.Subject)
	if err != nil {
		return nil, err
	}
	w.serial++
	s := &session{id: w.serial, name: start.Claim + start.Process, turn: newTurn(), model: r.Model}
	s.drawing.Maps = draw.Maps(r.Graphs)
	if start.Play && (c == nil || c.Claim.Formula != nil) {
		return nil, errors.New("the game needs the two sides of a claim")
	}
	if c == nil {
		s.terms = []model.Term{r.Model.Call(r.Model.Process(start.Process))}
		return s, nil
	}
	if err := c.checkStep(start.Step); err != nil {
		return nil, err
	}
	if s.result.Step = c.Claim.Steps()[start.Step]; c.Result != nil {
		s.result, s.turn = c.Result.Steps[start.Step], c.turn
	}
	if s.terms = []model.Term{s.result.Step.Left}; c.Claim.Formula == nil {
		s.terms = append(s.terms, s.result.Step.Right)
	}
	return s, nil
}

// begin sets the first states, and returns the first position.
func (s *session) begin(ctx context.Context, playing bool, values int) (_ *position, err error) {
	opts := verify.StartOptions{Values: values, Assignment: s.result.Assignment, Witness: s.result.Witness}
	s.starts = make([]*verify.State, 2)
	var game *verify.Game
	switch {
	case playing:
		if game, err = verify.NewGame(ctx, s.model, s.result); err == nil {
			s.starts[0], s.starts[1] = game.Left, game.Right
		}
	case len(s.terms) == 2:
		s.starts[0], s.starts[1], err = verify.StartStep(ctx, s.model, s.result.Step, opts)
	default:
		s.starts[0], err = verify.StartProcess(ctx, s.model, s.terms[0], opts)
	}
	if err != nil {
		return nil, err
	}
	s.starts = s.starts[:len(s.terms)]
	first := s.outset()
	if playing {
		return first.opened(game, ""), nil
	}
	for i, start := range s.starts {
		first = first.after(i, story.Calls(start)...)
	}
	return first, nil
}

// outset returns the position before any move.
func (s *session) outset() *position {
	p := &position{}
	for _, start := range s.starts {
		p.sides = append(p.sides, side{State: start})
	}
	return p
}
