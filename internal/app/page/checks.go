package page

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"thornx/internal/app/draw"
	"thornx/internal/app/load"
	"thornx/internal/app/report"
	"thornx/model"
	"thornx/verify"
)

// patience is how long a check may keep others waiting. After that it starts
// again, once they are done.
const patience = time.Second

// A revision is one state of the files that loaded.
type revision struct {
	*load.Input
	number int
	claims []*claim
	// runnable names the processes that need no data for their parameters.
	runnable []string
	// end stops its checks.
	end context.CancelFunc
}

// A progress is the stage that the check of a claim has reached.
type progress string

const (
	waiting   progress = "waiting"
	checking  progress = "checking"
	cancelled progress = "cancelled"
	failed    progress = "failed"
	done      progress = "done"
)

type claim struct {
	*report.Entry
	// statements holds each step in the paper's notation.
	statements []string
	progress   progress
	slow       bool
	cancel     context.CancelFunc
	grounds    []string
	// turn is shared by the claim's sessions, since their states share the storage of its witness.
	turn turn
}

func newRevision(number int, in *load.Input) *revision {
	r := &revision{Input: in, number: number}
	for _, p := range draw.Runnable(in.Model, in.Processes) {
		r.runnable = append(r.runnable, p.Name.Text)
	}
	for _, e := range report.Entries(in, false) {
		c := &claim{Entry: e, progress: done, turn: newTurn()}
		if e.Claim != nil {
			c.progress = waiting
			for _, step := range e.Claim.Steps() {
				c.statements = append(c.statements, excerpt(step.Format(model.Unicode)))
			}
		}
		r.claims = append(r.claims, c)
	}
	return r
}

// checkAll checks each claim that is waiting, or comes to wait, one at a time.
func (w *Workspace) checkAll(ctx context.Context, r *revision) {
	for ctx.Err() == nil {
		w.mu.Lock()
		changed := w.changed
		queue := slices.DeleteFunc(slices.Clone(r.claims), func(c *claim) bool { return c.progress != waiting })
		w.mu.Unlock()
		if len(queue) == 0 {
			select {
			case <-changed:
			case <-ctx.Done():
			}
			continue
		}
		next := queue[max(0, slices.IndexFunc(queue, func(c *claim) bool { return !c.slow }))]
		w.check(ctx, r, next, !next.slow && len(queue) > 1)
	}
}

func (w *Workspace) check(ctx context.Context, r *revision, c *claim, hurried bool) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	if hurried {
		defer time.AfterFunc(patience, cancel).Stop()
	}
	w.update(func() {
		if c.cancel = cancel; c.progress == waiting {
			c.progress = checking
		} else {
			cancel()
		}
	})
	result, err := verify.Check(ctx, r.Model, c.Claim, w.options)
	interrupted := ctx.Err() != nil
	var grounds []string
	if err == nil && !interrupted {
		for _, step := range result.Steps {
			grounds = append(grounds, report.Grounds(step))
		}
	}
	w.update(func() {
		switch {
		case c.progress != checking:
		case interrupted:
			c.progress, c.slow = waiting, true
		case err != nil:
			c.progress, c.Reason = failed, err.Error()
		default:
			c.progress, c.Result, c.grounds = done, result, grounds
		}
	})
}

func (c *claim) checkStep(step int) error {
	if step < 0 || step >= len(c.statements) {
		return fmt.Errorf("the claim %s has no step %d", c.Name, step+1)
	}
	return nil
}

// A Subject names a claim or a process as an [Overview] lists it.
type Subject struct {
	Revision int `json:"revision"`
	// One of Claim and Process is empty.
	Claim   string `json:"claim"`
	Process string `json:"process"`
}

var errStale = errors.New("the model has changed")

// find returns the claim that s names, or nil if it names a process. It needs the lock.
func (w *Workspace) find(s Subject) (*revision, *claim, error) {
	r := w.current
	if r == nil || r.number != s.Revision {
		return nil, nil, errStale
	}
	if i := slices.IndexFunc(r.claims, func(c *claim) bool { return c.Name == s.Claim && c.Claim != nil }); i >= 0 {
		return r, r.claims[i], nil
	}
	if s.Claim != "" || r.Model.Process(s.Process) == nil {
		return nil, nil, fmt.Errorf("there is no claim or process %q", s.Claim+s.Process)
	}
	return r, nil, nil
}

// Cancel stops the check of a claim, or takes it off the queue.
func (w *Workspace) Cancel(_ context.Context, s Subject) (Overview, error) {
	return w.steer(s, func(c *claim) {
		if c.progress == checking {
			c.cancel()
		}
		if c.progress == checking || c.progress == waiting {
			c.progress = cancelled
		}
	})
}

// Resume puts a cancelled claim back in the queue.
func (w *Workspace) Resume(_ context.Context, s Subject) (Overview, error) {
	return w.steer(s, func(c *claim) {
		if c.progress == cancelled {
			c.progress = waiting
		}
	})
}

func (w *Workspace) steer(s Subject, change func(*claim)) (o Overview, err error) {
	w.update(func() {
		var c *claim
		if _, c, err = w.find(s); c != nil {
			change(c)
		}
	})
	o, _ = w.Overview()
	return o, err
}
