package page

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"thornx/verify"
)

// An Action is what the user does in a session.
type Action string

// The actions. All but Look and Go discard the positions after the current one.
const (
	// Look changes nothing but the filter.
	Look Action = "look"
	// Go goes to the position Index.
	Go Action = "go"
	// Make makes the move Index of Side.
	Make Action = "make"
	// Touch makes the move of Side on the channel Filter if there is just one, and else lists them.
	Touch Action = "touch"
	// Finish ends the user's answer in a weak game.
	Finish Action = "finish"
	// Replay lays out the witness as the positions after the first, and goes to its first move.
	Replay Action = "replay"
)

// A Command is an action in a session.
type Command struct {
	Session int    `json:"session"`
	Action  Action `json:"action"`
	Side    int    `json:"side"`
	Index   int    `json:"index"`
	// Filter narrows the moves shown to a channel or, failing that, to those with this text.
	Filter string `json:"filter"`
}

// enter waits for the turn of a session.
func (w *Workspace) enter(ctx context.Context, id int) (s *session, release func(), err error) {
	w.mu.Lock()
	if i := slices.IndexFunc(w.sessions, func(s *session) bool { return s.id == id }); i >= 0 {
		s = w.sessions[i]
		w.sessions = append(slices.Delete(w.sessions, i, i+1), s)
	}
	w.mu.Unlock()
	if s == nil {
		return nil, nil, errors.New("this run has ended; choose the claim or process again")
	}
	release, err = s.turn.take(ctx)
	return s, release, err
}

// Do carries out a command, and returns what is then on show.
func (w *Workspace) Do(ctx context.Context, c Command) (*View, error) {
	s, release, err := w.enter(ctx, c.Session)
	if err != nil {
		return nil, err
	}
	defer release()
	if c.Side < 0 || c.Side >= len(s.terms) {
		return nil, errors.New("there is no such side")
	}
	at := s.line[s.current]
	var next *position
	switch c.Action {
	case Look:
		return s.view(c.Filter)
	case Go:
		s.current = min(max(c.Index, 0), len(s.line)-1)
		return s.view("")
	case Replay:
		if err := s.replay(); err != nil {
			return nil, err
		}
		return s.view("")
	case Finish:
		next, err = s.finish(ctx, at)
	case Touch:
		moves, _ := s.moves(at, c.Side)
		if moves = onChannel(moves, c.Filter); len(moves) != 1 {
			return s.view(c.Filter)
		}
		next, err = s.move(ctx, at, c.Side, moves[0].Transition)
	case Make:
		moves, _ := s.moves(at, c.Side)
		if c.Index < 0 || c.Index >= len(moves) {
			return nil, errors.New("there is no such move")
		}
		next, err = s.move(ctx, at, c.Side, moves[c.Index].Transition)
	default:
		err = fmt.Errorf("there is no action %q", c.Action)
	}
	if err != nil {
		return nil, err
	}
	s.current++
	s.line = append(s.line[:s.current], next)
	return s.view("")
}

func (s *session) move(ctx context.Context, at *position, mover int, move verify.Transition) (*position, error) {
	switch {
	case at.play == nil:
		next := at.after(mover, move)
		if next.event = narrate(move); len(at.sides) > 1 {
			next.event = fmt.Sprintf("On the %s, %s", sideNames[mover], next.event)
		}
		return next, nil
	case at.play.Challenge != nil:
		return s.defend(ctx, at, move)
	}
	return at.attack(ctx, mover, move)
}

func (s *session) canReplay() bool { return s.result.Witness != nil && s.line[0].play == nil }

func (s *session) replay() error {
	if !s.canReplay() {
		return errors.New("there is no witness to replay")
	}
	line := s.line[:1:1]
	turns, err := s.result.Witness.Replay(line[0].sides[0].State, line[0].sides[1].State)
	if err != nil {
		return err
	}
	for i, paths := range turns {
		turn := s.result.Witness.Story[i]
		leader := slices.Index(sideNames[:], turn.Side)
		for k, verb := range []string{"leads", "follows"} {
			mover := (leader + k) % 2
			for _, move := range paths[k] {
				next := line[len(line)-1].after(mover, move)
				next.event = fmt.Sprintf("The %s side %s, %s", sideNames[mover], verb, narrate(move))
				line = append(line, next)
			}
		}
		if turn.Stuck && len(line) > 1 {
			line[len(line)-1].event += fmt.Sprintf(" The %s side cannot follow.", sideNames[1-leader])
		}
	}
	s.line, s.current = line, min(1, len(line)-1)
	return nil
}
