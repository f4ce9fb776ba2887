package account

import (
	"fmt"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/quote"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
	"thornx/model"
)

// ExhaustionProof tells of finite sides.
func ExhaustionProof(sizes game.Sizes) *Proof {
	if sizes.Classes == 0 {
		return &Proof{Notes: []string{"The sides are finite. After each trace of the left, some state of the right is left that has followed it."}}
	}
	return &Proof{Notes: []string{fmt.Sprintf(
		"The sides are finite, with %d and %d states. They fall into %d classes of bisimilar states, and the two sides start in the same one.",
		sizes.Left, sizes.Right, sizes.Classes)}}
}

// typicalPairs is how many pairs of a game are spelt out, and pairWidth how many characters of each side.
const (
	typicalPairs = 3
	pairWidth    = 160
)

// GameProof tells of a strategy that the kernel has accepted for two sides.
func GameProof(u *calculus.Universe, a game.Arena, s game.Strategy, pairs int, traces bool) *Proof {
	idea := fmt.Sprintf("Each move is answered within a relation of %s.", english.Count(pairs, "pair"))
	if traces {
		idea = fmt.Sprintf("The right side follows each trace of the left, within a relation of %s of a state and a set of states.", english.Count(pairs, "pair"))
	}
	proof := &Proof{Notes: []string{idea + " Packets that wait to leave both sides are set aside, and a pair stands for each that has other values." + reductions(a)}}
	if traces {
		return proof
	}
	// The pairs are those after the first few visible actions of one play.
	seen := map[game.Node]bool{}
	for n, shown := game.Root, 0; shown < typicalPairs && n != game.Won && !seen[n]; {
		seen[n] = true
		proof.Notes = append(proof.Notes, fmt.Sprintf("One pair, without the receivers that are always there: %s and %s.",
			spellState(u, a.System(0), a.State(n, 0)), spellState(u, a.System(1), a.State(n, 1))))
		if shown++; a.Degree(n) == 0 {
			break
		}
		for n = a.Successor(n, 0); !a.Universal(n); {
			n = a.Successor(n, int(s.Choices[n]))
		}
	}
	return proof
}

func reductions(a game.Arena) (text string) {
	if a.Weak() {
		text = " Silent moves that nothing competes with are made at once."
	}
	if a.Symmetric() {
		text += " Components that differ only in their private names are counted, and not told apart."
	}
	return text
}

func spellState(u *calculus.Universe, s reduced.System, state reduced.State) string {
	var parts []string
	start, hidden := s.Process()
	var private []calculus.Name
	for _, n := range hidden {
		private = append(private, n)
	}
	q := quote.New(u, private)
	q.Process(start)
	for _, e := range s.AppendMarking(nil, state) {
		text := model.Format(q.Process(multiset.Of(e.ID)), model.Unicode)
		if e.Count == reduced.Omega || s.Abundant(e.ID) {
			text = "any number of " + text
		} else if e.Count > 1 {
			text = fmt.Sprintf("%d of %s", e.Count, text)
		}
		parts = append(parts, text)
	}
	if parts == nil {
		parts = []string{model.Format(&model.Stop{}, model.Unicode)}
	}
	return english.Excerpt(strings.Join(parts, " ∥ "), pairWidth, "…")
}

// PropertyProof tells of a strategy that the kernel has accepted for a property.
func PropertyProof(a game.Arena, s game.Strategy, closed int) *Proof {
	note := fmt.Sprintf("Each run that the formula rules on stays within a closed set of %s, and each run that it asks for was replayed.", english.Count(closed, "position"))
	if len(s.Covers) > 0 {
		note += " Some positions stand for all that have at least so many packets."
	}
	return &Proof{Notes: []string{note + reductions(a)}}
}
