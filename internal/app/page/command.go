package page

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"thornx/internal/figure/story"
	"thornx/verify"
)

// An Action is what the user does in a session.
type Action string

// The actions. All but Look, Go and Fold discard the positions after the current one.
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
	// Fold folds the calls of the networks, or unfolds them.
	Fold Action = "fold"
	// Send sends Value on the channel Filter of Side. If several receivers can take it, they are then offered alone.
	Send Action = "send"
)

// A Command is an action in a session.
type Command struct {
	Session int    `json:"session"`
	Action  Action `json:"action"`
	Side    int    `json:"side"`
	Index   int    `json:"index"`
	// Filter narrows the moves shown to a channel or, failing that, to those with this text.
	Filter string `json:"filter"`
	Value  string `json:"value"`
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
	case Fold:
		s.drawing.Fold = !s.drawing.Fold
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
	case Send:
		return s.send(ctx, c)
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
	return s.advance(next)
}

func (s *session) advance(next *position) (*View, error) {
	s.current++
	s.line = append(s.line[:s.current], next)
	return s.view("")
}

func (s *session) send(ctx context.Context, c Command) (*View, error) {
	at := s.line[s.current]
	moves, err := s.sendings(at, c.Side, c.Filter, c.Value)
	if err != nil {
		return nil, err
	}
	if len(moves) != 1 {
		choice := *at
		choice.sides = slices.Clone(at.sides)
		choice.sides[c.Side].only = moves
		choice.event = fmt.Sprintf("Several can take %s from %s: choose one.", c.Value, c.Filter)
		return s.advance(&choice)
	}
	next, err := s.move(ctx, at, c.Side, moves[0])
	if err != nil {
		return nil, err
	}
	return s.advance(next)
}

func (s *session) move(ctx context.Context, at *position, mover int, move verify.Transition) (*position, error) {
	switch {
	case at.play == nil:
		next := at.after(mover, append([]verify.Transition{move}, story.Calls(move.Target())...)...)
		if next.event = s.narrate(mover, move); len(at.sides) > 1 {
			next.event = fmt.Sprintf("On the %s, %s", sideNames[mover], next.event)
		}
		return next, nil
	case at.play.Challenge != nil:
		return s.defend(ctx, at, move)
	}
	return s.attack(ctx, at, mover, move)
}

func (s *session) canReplay() bool { return s.result.Witness != nil && s.line[0].play == nil }

func (s *session) replay() error {
	if !s.canReplay() {
		return errors.New("there is no witness to replay")
	}
	w, at := s.result.Witness, s.outset()
	turns, err := w.Replay(s.starts[0], append(slices.Clip(s.starts), nil)[1])
	if err != nil {
		return err
	}
	line := s.line[:1:1]
	play := func(mover int, prefix string, path []verify.Transition) {
		for _, move := range path {
			event := at.event
			// A recursive call goes with the move before it.
			if at = at.after(mover, move); move.Effect().Packet.Role != verify.Recurring {
				at.event, line = prefix+s.narrate(mover, move), append(line, at)
			} else if len(line) > 1 {
				at.event, line[len(line)-1] = event, at
			}
		}
	}
	for i, paths := range turns {
		if len(s.terms) == 1 {
			play(0, "", paths[0])
			continue
		}
		leader := slices.Index(sideNames[:], w.Story[i].Side)
		play(leader, fmt.Sprintf("The %s side leads, ", sideNames[leader]), paths[0])
		play(1-leader, fmt.Sprintf("The %s side follows, ", sideNames[1-leader]), paths[1])
		if w.Story[i].Stuck && len(line) > 1 {
			at.event += fmt.Sprintf(" The %s side cannot follow.", sideNames[1-leader])
		}
	}
	for mover, side := range at.sides {
		play(mover, "", story.Calls(side.State))
	}
	if len(s.terms) == 1 {
		end := &story.End{Cause: w.Fails}
		if story.IsDeadlock(end.Cause) {
			path, still := story.Settling(at.sides[0].State)
			play(0, "", path)
			end.Restless = !still
		}
		last := *line[len(line)-1]
		last.ending, line[len(line)-1] = end, &last
	}
	s.line, s.current = line, min(1, len(line)-1)
	return nil
}
