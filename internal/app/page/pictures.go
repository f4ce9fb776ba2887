package page

import (
	"slices"

	"thornx/internal/figure"
	"thornx/internal/figure/story"
	"thornx/verify"
)

func (s *session) heading(side int) []figure.Line {
	return []figure.Line{figure.Notation{}.Term(s.terms[side])}
}

func (s *session) snapshots() (snapshots []figure.Snapshot) {
	for i, side := range s.line[s.current].sides {
		snapshots = append(snapshots, figure.Snapshot{Heading: s.heading(i), Start: s.starts[i], At: side.State, Cast: s.casts[i], Touched: s.touched(i)})
	}
	return snapshots
}

// touched returns the channel of a side's last move, and who made that.
func (s *session) touched(side int) []string {
	for _, turn := range slices.Backward(s.line[s.current].sides[side].turns) {
		for _, move := range slices.Backward(turn) {
			if o := s.offer(side, move); o.channel != "" {
				return slices.DeleteFunc([]string{o.channel, o.who}, func(name string) bool { return name == "" })
			}
		}
	}
	return nil
}

// folding reports whether a side has calls to fold, and whether one reads better so.
func (s *session) folding() (possible, advised bool) {
	for _, snapshot := range s.snapshots() {
		can, should := snapshot.Folding()
		possible, advised = possible || can, advised || should
	}
	return possible, advised
}

// networks draws the current position.
func (s *session) networks() *figure.Figure {
	return figure.Snapshots(s.model, s.snapshots(), s.drawing)
}

// run returns what a side has done up to a position.
func (s *session) run(at *position, side int) *story.Run {
	folding := story.WithinTurns
	if len(s.terms) == 2 && !s.result.Step.Relation.IsWeak() {
		folding = story.NoFolding
	}
	run := story.WithCast(s.casts[side], s.starts[side], folding)
	for _, turn := range at.sides[side].turns {
		run.Extend(turn...)
	}
	return run
}

// chart returns the run of a side so far. Once nothing can move, it says who waits.
func (s *session) chart(side int) figure.Chart {
	at := s.line[s.current]
	c := figure.Chart{Run: s.run(at, side)}
	if at.ending != nil && story.IsDeadlock(at.ending.Cause) || isStill(at.sides[side].State) {
		c.Waits = c.Run.Waits()
	}
	return c
}

func isStill(s *verify.State) bool {
	moves, _ := s.Transitions()
	return len(moves) == 0
}
