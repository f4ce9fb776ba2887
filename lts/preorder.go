package lts

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
)

// A Preorder is a sense in which one system does only what another allows.
type Preorder uint8

const (
	// TraceInclusion says that every trace of one system is a trace of the
	// other, with Tau as a label like any other.
	TraceInclusion Preorder = iota
	// WeakTraceInclusion says the same of traces with Tau left out.
	WeakTraceInclusion
	// Simulation says that each step of one system can be answered by a step of
	// the other with the same label, Tau included, and so on from their targets.
	Simulation
)

var preorderNames = []string{TraceInclusion: "trace", WeakTraceInclusion: "weak-trace", Simulation: "simulation"}

// String returns "trace", "weak-trace" or "simulation".
func (p Preorder) String() string {
	if int(p) >= len(preorderNames) {
		return fmt.Sprintf("Preorder(%d)", p)
	}
	return preorderNames[p]
}

// PreorderOptions adjust [ComparePreorder].
type PreorderOptions struct {
	// BothWays asks whether each system is included in the other: for trace
	// equivalence, weak trace equivalence or simulation equivalence.
	BothWays bool
	// MaxBytes limits what the search stores beside the two systems.
	// Zero means [DefaultMaxBytes].
	MaxBytes int64
}

const (
	// DefaultMaxBytes is the memory that [ComparePreorder] may use unless told otherwise.
	DefaultMaxBytes = 1 << 30
	// LargestMaxBytes is the most that it ever uses, since its indices have 32 bits.
	LargestMaxBytes = 7 << 30
)

// ErrMemoryLimit is wrapped by the error of a comparison that stopped without an answer.
var ErrMemoryLimit = errors.New("the comparison needs more memory than its limit")

// errBudget ends a search that was only worth a try.
var errBudget = errors.New("the budget is spent")

// ComparePreorder returns nil if a is included in b, and else a difference that
// it has evaluated on both. Its formula holds of a and not of b, or with
// BothWays perhaps the other way round. Labels are matched by their text.
//
// For the two trace inclusions, [Formula.Trace] gives a shortest trace. For
// [Simulation] the formula has only [Diamond] and [And]. It is a shortest trace
// or else of least depth, as far as a search of limited size can tell.
//
// Trace inclusion can take exponential space, and simulation quadratic space, so
// the error may be [ErrMemoryLimit]. [ErrWitnessTooLarge] means "not included".
func ComparePreorder(ctx context.Context, a, b *LTS, p Preorder, opts PreorderOptions) (*Difference, error) {
	if err := errors.Join(a.Validate(), b.Validate(), ctx.Err()); err != nil {
		return nil, err
	}
	if p > Simulation {
		return nil, fmt.Errorf("unknown preorder %d", p)
	}
	if opts.MaxBytes < 0 {
		return nil, fmt.Errorf("the limit on memory is negative: %d", opts.MaxBytes)
	}
	opts.MaxBytes = min(cmp.Or(opts.MaxBytes, DefaultMaxBytes), LargestMaxBytes)
	q := inclusion{unite(a, b), p, opts}
	d, err := q.decide(ctx)
	if d == nil || err != nil {
		return nil, err
	}
	return d.confirmed(ctx, a, b)
}

// An inclusion is a comparison under a preorder.
type inclusion struct {
	*comparison
	preorder Preorder
	PreorderOptions
}

func (q inclusion) decide(ctx context.Context) (*Difference, error) {
	// A glance at the systems as they are finds a shallow difference for a
	// fraction of what reducing them costs.
	q.graph.tidy()
	d, err := q.missingTrace(ctx, q.graph.size()/8)
	if d != nil || err == nil && q.preorder != Simulation {
		return d, nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// Reducing both together also makes one state of all that they have in
	// common, and no search goes on from there.
	e := Strong
	if q.preorder == WeakTraceInclusion {
		e = Branching
	}
	r, err := reduce(ctx, q.graph, e)
	if err != nil || r.class[q.left] == r.class[q.right] {
		return nil, err
	}
	q.shrink(r)
	if q.preorder == Simulation {
		return q.missingSimulation(ctx)
	}
	return q.traceOrSimulation(ctx)
}

// traceOrSimulation searches the traces. If that takes long, a game of
// simulation takes turns with it: a simulation settles inclusion too, and may be
// small where the antichains are huge.
func (q inclusion) traceOrSimulation(ctx context.Context) (*Difference, error) {
	const headStart, share = 16, 4
	turn, s := q.graph.size(), q.newSearch(ctx)
	if d, err := s.run(headStart * turn); !errors.Is(err, errBudget) {
		return d, err
	}
	likeness, err := q.likeness(ctx)
	if err != nil {
		return nil, err
	}
	for _, root := range q.goals() {
		g := q.newGame(ctx, likeness, root)
		refuted, err := false, errBudget
		for errors.Is(err, errBudget) {
			if d, err := s.run(s.Work + share*turn); !errors.Is(err, errBudget) {
				return d, err
			}
			g.MaxBytes = q.MaxBytes - s.bytes()
			refuted, err = g.play(g.Work + turn)
		}
		if refuted || err != nil {
			return s.run(math.MaxInt)
		}
	}
	return nil, nil
}

// goals returns the pairs of which the first must be included in the second.
func (q inclusion) goals() []goal {
	if q.BothWays {
		return []goal{{q.left, q.right}, {q.right, q.left}}
	}
	return []goal{{q.left, q.right}}
}

// mapEntryBytes is about what a map takes for two words, with its spare room.
const mapEntryBytes = 32

func (q inclusion) fits(bytes int64) bool { return bytes <= q.MaxBytes }

func (q inclusion) memoryError(progress string) error {
	limit := fmt.Sprintf("%d bytes", q.MaxBytes)
	if q.MaxBytes%(1<<20) == 0 {
		limit = fmt.Sprintf("%d MiB", q.MaxBytes>>20)
	}
	return fmt.Errorf("%w of %s; %s", ErrMemoryLimit, limit, progress)
}
