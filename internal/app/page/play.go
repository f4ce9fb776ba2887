package page

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"thornx/internal/figure/story"
	"thornx/verify"
)

// A play is a position of the game, with the answer that the user has begun.
type play struct {
	*verify.Game
	answer []verify.Transition
	// stuck says that thornx found no answer to the user's last move.
	stuck bool
}

// opened makes p, whose sides are still before any challenge, a position of game.
func (p *position) opened(game *verify.Game, event string) *position {
	if c := game.Challenge; c != nil {
		p = p.after(slices.Index(sideNames[:], c.Side), c.Path...)
		event = strings.TrimSpace(fmt.Sprintf("%s On the %s, thornx attacks with %s.", event, c.Side, actions(c.Path)))
	}
	p.play, p.event = &play{Game: game}, event
	return p
}

func (p *play) defender() int { return 1 - slices.Index(sideNames[:], p.Challenge.Side) }

// matched reports whether the answer so far has the action of the challenge.
func (p *play) matched(weak bool) bool {
	return (weak && p.Challenge.Action.Kind == verify.Silent) ||
		slices.ContainsFunc(p.answer, func(t verify.Transition) bool { return t.Action == p.Challenge.Action })
}

// allows reports whether the rules let the user make a move.
func (s *session) allows(p *play, mover int, move verify.Transition) bool {
	relation := s.result.Step.Relation
	switch {
	case p == nil:
		return true
	case p.stuck:
		return false
	case p.Challenge == nil:
		return !relation.IsRefinement() || sideNames[mover] == verify.Left
	case mover != p.defender() || p.Challenge.Unanswerable:
		return false
	case relation.IsWeak() && move.Action.Kind == verify.Silent:
		return true
	}
	return move.Action == p.Challenge.Action && !p.matched(relation.IsWeak())
}

func (s *session) canFinish(p *play) bool {
	return p != nil && p.Challenge != nil && !p.Challenge.Unanswerable && p.matched(s.result.Step.Relation.IsWeak())
}

// defend adds a move to the user's answer, which ends by itself if nothing more can be added.
func (s *session) defend(ctx context.Context, at *position, move verify.Transition) (*position, error) {
	mover := at.play.defender()
	next := at.after(mover, move)
	next.play = &play{Game: at.play.Game, answer: append(slices.Clip(at.play.answer), move)}
	next.event = fmt.Sprintf("You answer on the %s, %s", sideNames[mover], s.narrate(mover, move))
	if more, _ := s.moves(next, mover); len(more) > 0 || !s.canFinish(next.play) {
		return next, nil
	}
	return next.answered(ctx, next.event)
}

func (s *session) finish(ctx context.Context, at *position) (*position, error) {
	if !s.canFinish(at.play) {
		return nil, errors.New("there is no answer to end")
	}
	if len(at.play.answer) == 0 {
		return at.answered(ctx, "You stay where you are.")
	}
	return at.answered(ctx, "You end your answer.")
}

func (p *position) answered(ctx context.Context, event string) (*position, error) {
	game, err := p.play.Answer(ctx, p.play.answer)
	if err != nil {
		return nil, fmt.Errorf("thornx cannot go on from here: %w", err)
	}
	return (&position{sides: p.sides}).opened(game, event), nil
}

func (s *session) attack(ctx context.Context, p *position, mover int, move verify.Transition) (*position, error) {
	answer, game, err := p.play.Attack(ctx, move)
	next := p.after(mover, move).after(1-mover, answer...)
	next.play, next.event = &play{Game: game}, fmt.Sprintf("You attack on the %s, %s", sideNames[mover], s.narrate(mover, move))
	switch {
	case errors.Is(err, verify.ErrNoMove):
		next.play = &play{Game: p.play.Game, stuck: true}
	case err != nil:
		return nil, err
	case len(answer) == 0:
		next.event += fmt.Sprintf(" On the %s, thornx stays where it is.", sideNames[1-mover])
	default:
		next.event += fmt.Sprintf(" On the %s, thornx answers with %s.", sideNames[1-mover], actions(answer))
	}
	return next, nil
}

// prompt says whose turn it is and what they may do, and whether the game is over.
func (s *session) prompt(at *position, canMove bool) (text string, over bool) {
	p, relation := at.play, s.result.Step.Relation
	switch {
	case at.ending != nil && story.IsDeadlock(at.ending.Cause) && !canMove:
		return "That is a deadlock. " + s.standstill(at), true
	case at.ending != nil:
		return at.ending.Sentence(), true
	case p == nil && canMove:
		return "Make a move: choose one from the list, or click a channel.", false
	case p == nil:
		return s.standstill(at), false
	case p.stuck && p.Proved:
		return "The proof says that there is an answer, but thornx did not find it within its limits.", true
	case p.stuck:
		return "You win this play: thornx finds no answer. Its answers were only a best try, so that refutes nothing.", true
	case p.Challenge != nil:
		return s.defendersPrompt(p, canMove)
	case !canMove:
		return "You have no move left, so thornx wins.", true
	}
	text = "You attack: make a move on either side. "
	if relation.IsRefinement() {
		text = "You attack: make a move on the left side. "
	}
	switch {
	case p.Proved:
		return text + "This position is proved, so thornx has an answer.", false
	case s.result.Proof != nil && relation.IsRefinement():
		return text + "The claim is about traces, and this position has no proof by simulation, so the answers of thornx are only a best try.", false
	case s.result.Proof != nil:
		return text + "The start is proved but this position is not, so the answers of thornx are only a best try.", false
	}
	return text + "The claim is open, so the answers of thornx are only a best try.", false
}

// standstill says who waits on which channel when nothing can move.
func (s *session) standstill(at *position) string {
	var waits []string
	if len(at.sides) == 1 {
		for _, w := range s.run(at, 0).Waits() {
			waits = append(waits, story.Wait{Who: w.Who, Channels: w.Channels}.String())
		}
	}
	if waits == nil {
		return "Nothing can move any more."
	}
	return "Nothing can move any more: " + story.List(waits) + "."
}

func (s *session) defendersPrompt(p *play, canMove bool) (text string, over bool) {
	action, side := p.Challenge.Action, sideNames[p.defender()]
	switch {
	case p.Challenge.Unanswerable:
		return fmt.Sprintf("The %s side cannot answer %s, so thornx wins.", side, action), true
	case s.canFinish(p):
		return fmt.Sprintf("You defend: make any silent moves on the %s, and then end your answer.", side), false
	case !canMove:
		return fmt.Sprintf("From here the %s side cannot do %s. Go back, and try another way.", side, action), false
	case s.result.Step.Relation.IsWeak():
		return fmt.Sprintf("You defend: answer %s on the %s, with any silent moves before and after it.", action, side), false
	}
	return fmt.Sprintf("You defend: answer %s with one move on the %s.", action, side), false
}

// actions lists those of a path, with each run of silent moves counted.
func actions(path []verify.Transition) string {
	if len(path) == 0 {
		return "no move"
	}
	var words []string
	for len(path) > 0 {
		run := 1
		for run < len(path) && path[0].Action.Kind == verify.Silent && path[run].Action.Kind == verify.Silent {
			run++
		}
		if words = append(words, path[0].Action.String()); run > 1 {
			words[len(words)-1] += fmt.Sprint(" ×", run)
		}
		path = path[run:]
	}
	return strings.Join(words, ", ")
}
