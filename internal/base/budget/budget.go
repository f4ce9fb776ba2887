// Package budget limits the work, time and memory of a computation.
//
// Time and memory end a context: see [Limit]. A [Budget] watches that context and
// counts work. Code that is too deep to return an error stops by a panic of a private
// type, which the function that made the budget turns back into an error:
//
//	b := budget.New(ctx)
//	defer b.End(&err)
package budget

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime/debug"
)

// ErrOverflow says that a count has outgrown its type.
var ErrOverflow = errors.New("a count of packets or receivers is too large to work with")

// A Budget is for one goroutine.
type Budget struct {
	ctx  context.Context
	work int
	// clock also counts the polls. Unless alarm is nil, it is called whenever that has gone on by an interval.
	clock, due int
	alarm      func()
	// limit, unless 0, is that of [LimitWork].
	limit int
}

// A poll stands for about so much work that nobody has counted, and an alarm goes off at such intervals.
const (
	pollWork      = 2
	alarmInterval = 1 << 14
)

// New returns a budget that lasts as long as ctx.
func New(ctx context.Context) *Budget {
	limit, _ := ctx.Value(workKey{}).(int)
	return &Budget{ctx: ctx, limit: limit}
}

// Context returns the context that b watches.
func (b *Budget) Context() context.Context { return b.ctx }

// Err says why b is used up, or is nil.
func (b *Budget) Err() error {
	if b.ctx.Err() == nil {
		return nil
	}
	return context.Cause(b.ctx)
}

// Poll stops the computation if b is used up. It takes a few nanoseconds.
func (b *Budget) Poll() {
	if b.clock += pollWork; b.clock >= b.due {
		b.ring()
	}
	if b.ctx.Err() != nil {
		Stop(context.Cause(b.ctx))
	}
}

func (b *Budget) ring() {
	if b.due = b.clock + alarmInterval; b.limit > 0 {
		if b.due = min(b.due, b.limit+1); b.clock > b.limit {
			Stop(ErrWork)
		}
	}
	if b.alarm != nil {
		b.alarm()
	}
}

// Spend counts work, and polls. Copying one token is one unit.
func (b *Budget) Spend(work int) {
	b.work, b.clock = b.work+work, b.clock+work
	b.Poll()
}

// Pass puts work on the clock alone, where a search's own limit does not count it.
func (b *Budget) Pass(work int) { b.clock += work }

// Clock estimates the time that has been spent, in units of work. It is the same on every machine.
func (b *Budget) Clock() int { return b.clock }

// Watch has alarm called now and then as the clock goes on, about once in a millisecond.
func (b *Budget) Watch(alarm func()) { b.alarm, b.due = alarm, 0 }

// Work returns all that has been spent. It is the same on every machine.
func (b *Budget) Work() int { return b.work }

// Writer returns a writer that polls b before it passes anything on to w, which makes a printer stop.
func (b *Budget) Writer(w io.Writer) io.Writer { return writer{b, w} }

type writer struct {
	of *Budget
	to io.Writer
}

func (w writer) Write(p []byte) (int, error) {
	w.of.Poll()
	return w.to.Write(p)
}

// A Share is the part of a budget that one search may use. The search counts its own
// Work, in its own unit, and so ends at the same point on every machine.
type Share struct {
	Work, Limit int
	of          *Budget
}

// Share returns a share of so much work.
func (b *Budget) Share(limit int) *Share { return &Share{Limit: limit, of: b} }

// Context returns the context of the whole budget.
func (s *Share) Context() context.Context { return s.of.ctx }

// Spent reports whether the search must end.
func (s *Share) Spent() bool { return s.Work > s.Limit || s.of.ctx.Err() != nil }

// Take counts work, and reports whether the search may go on.
func (s *Share) Take(work int) bool {
	s.Work += work
	return !s.Spent()
}

// Meter returns a share with no limit, for code that returns errors and does not stop by a panic.
func Meter(ctx context.Context) Share { return Share{Limit: math.MaxInt, of: New(ctx)} }

// Spend counts work, and returns the error of the context.
func (s *Share) Spend(work int) error {
	s.Work += work
	return s.of.ctx.Err()
}

// End is like [Recover], and also lifts the limits, for results that outlive their context.
func (b *Budget) End(err *error) {
	b.ctx, b.limit = context.Background(), 0
	if r := recover(); r != nil {
		*err = asError(r)
	}
}

type stop struct{ error }

// Stop ends the computation with an error, up to the nearest [Recover].
func Stop(err error) { panic(stop{err}) }

// Recover must be deferred. It sets *err to the reason for a stop, or to a [*Fault] for any other panic.
func Recover(err *error) {
	if r := recover(); r != nil {
		*err = asError(r)
	}
}

func asError(r any) error {
	if s, ok := r.(stop); ok {
		return s.error
	}
	return &Fault{Err: fmt.Errorf("%v", r), Stack: debug.Stack()}
}

// A Fault is an error in this program.
type Fault struct {
	Err   error
	Stack []byte
}

func (f *Fault) Error() string { return "internal error: " + f.Err.Error() }

func (f *Fault) Unwrap() error { return f.Err }
