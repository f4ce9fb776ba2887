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
}

// A poll stands for about so much work that nobody has counted, and an alarm goes off at such intervals.
const (
	pollWork      = 2
	alarmInterval = 1 << 14
)

// New returns a budget that lasts as long as ctx.
func New(ctx context.Context) *Budget { return &Budget{ctx: ctx} }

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
	if b.clock += pollWork; b.clock >= b.due && b.alarm != nil {
		b.due = b.clock + alarmInterval
		b.alarm()
	}
	if b.ctx.Err() != nil {
		Stop(context.Cause(b.ctx))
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
func (b *Budget) Watch(alarm func()) { b.alarm = alarm }

// Work returns all that has been spent. It is the same on every machine.
func (b *Budget) Work() int { return b.work }

// A Share is the part of a budget that one search may use. The search counts its own
// Work, in its own unit, and so ends at the same point on every machine.
type Share struct {
	Work, Limit int
	of          *Budget
}

// Share returns a share of so much work.
func (b *Budget) Share(limit int) *Share { return &Share{Limit: limit, of: b} }

// Spent reports whether the search must end.
func (s *Share) Spent() bool { return s.Work > s.Limit || s.of.ctx.Err() != nil }

// End is like [Recover], and also lifts the limits, for results that outlive their context.
func (b *Budget) End(err *error) {
	b.ctx = context.Background()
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
