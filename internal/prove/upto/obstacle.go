package upto

import (
	"thornx/internal/explore/quote"
	"thornx/internal/prove"
	"thornx/model"
)

// cause follows the likeliest answers from a move that failed to the last move
// that failed on the way. It returns nil if there is no such move.
func cause(o *obligation) (found *obligation) {
	for seen := map[*obligation]bool{}; o != nil && !seen[o]; o = o.first.unanswered {
		if seen[o] = true; o.challenge != nil {
			found = o
		}
		if o.first == nil {
			break
		}
	}
	return found
}

// originOf returns the move of the claimed pair from which the pairs grew that led to n, or nil.
func originOf(n *node) (found *obligation) {
	for ; n != nil; n = n.origin.owner {
		if n.origin.challenge != nil {
			found = n.origin
		}
	}
	return found
}

func (s *search) obstacle(o *obligation) *prove.Obstacle {
	if o == nil {
		return nil
	}
	q := quote.New(s.u, nil)
	return &prove.Obstacle{Pair: [2]model.Term{q.Process(o.owner.pair[0]), q.Process(o.owner.pair[1])}, Side: o.side, Action: o.challenge.Action}
}
