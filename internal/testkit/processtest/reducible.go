package processtest

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The pieces of a reducible process. H stands for any hidden channel and V for a value, each time anew, and G for
// one hidden channel throughout. In a row, R and S are its own channels. The names x, y and z get a number.
var (
	packets = []string{"H ! V", "H ! V", "H ! m", "a ? x. H ! x", "a ? _. H ! V", "(G ! V | G ! V)"}
	pieces  = []string{
		"H ? x. b ! x", "H ? _. c ! m", "H ? x. H ! x", "H ? _. H ! V", "H ? x. (b ! x | H ! V)", "H ? x. (H ! x | H ! V)",
		"H ? x. H ? y. (b ! x | H ! y)", "H ? _. H ? y. b ! y", "H ? _. a ? x. H ! x", "H ? x. a ? _. c ! x", "a ? _. H ? x. b ! x",
		"H ? x. (if x = m then H ! x else c ! x)", "H ? x. H -> H", "H ? _. lose H", "H ? x. H ?* _. b ! x",
		"H -> H", "H -> b", "H => [H, H]", "H ?* _. a ? x. H ! x", "H ?* x. H ? _. b ! x", "H ?* x. (if x = m then H ! n)", "a -> H",
		"(G ? x. (b ! x | H ! V) | G ? x. (b ! x | H ! V))", "b ? x. H ! x", "lose H", "dup H", "duplose H", "duplose H", "duplose b",
		// Endless supplies of packets and of receivers.
		"(new z. (z ! V | z => [z, H]))", "(new z. (z ! V | z => [z, H]))", "G => [G, H]", "(new z. (z ! m | z ?* x. (z ! x | H ? y. H ! y)))",
		"(new z. (z ! m | z ?* x. (z ! x | H ? y. b ! y)))",
		// A channel that is not hidden, as it is made again and again.
		"H ?* x. (new z. (z ! x | z ? y. H ! y))", "H ?* x. (new z. (z ! x | z ? y. H ! y | z ? y. H ? _. b ! y))",
	}
	rows = []string{
		"R ! m | R ? _. H ? x. (S ! x) | S ? x. b ! x", "H ? x. R ! x | R ? x. a ? _. S ! x | S -> H",
		"R ! V | R ? x. S ! x | R ? _. H ! V | S ? x. H ? _. c ! x", "H -> R | R ? x. a ? _. S ! x | S ? x. b ! x",
	}
	holes = regexp.MustCompile(`\b[HGVRSxyz]\b`)
)

// Reducible returns two processes that differ by a small change, which often does not matter. They have
// confluent moves, dead tokens, endless supplies, abundant packets and like components, or nearly so.
// They send m and n on b and c, and receive on a and b.
func Reducible(seed int) (left, right string) {
	r := &reducible{Rand: rand.New(rand.NewPCG(uint64(seed), 0))}
	r.hidden = []string{"t", "u", "w"}[:1+r.IntN(3)]
	parts := []string{r.fill(r.pick(packets))}
	for range r.IntN(2) {
		parts = append(parts, r.fill(r.pick(packets)))
	}
	for range 2 + r.IntN(3) {
		parts = append(parts, r.fill(r.pick(pieces)))
	}
	private := strings.Join(r.hidden, " ")
	if r.IntN(5) == 0 {
		row := holes.ReplaceAllStringFunc(r.pick(rows), func(hole string) string {
			if hole == "H" || hole == "V" {
				return r.fill(hole)
			}
			return hole
		})
		for parts = parts[:3]; len(parts) < 6; {
			parts = append(parts, "(new "+r.fill("R S. ("+row+"))"))
		}
	}
	changed, i := slices.Clone(parts), r.IntN(len(parts))
	switch r.IntN(4) {
	case 0:
		changed = slices.Delete(changed, i, i+1)
	case 1:
		changed[i] = r.fill(r.pick(pieces))
	case 2:
		changed = append(changed, r.fill(r.pick(packets)))
	default:
		changed = append(changed, r.fill(r.pick(pieces)))
	}
	return "new " + private + ". (" + strings.Join(parts, " | ") + ")", "new " + private + ". (" + strings.Join(changed, " | ") + ")"
}

type reducible struct {
	*rand.Rand
	hidden []string
	fresh  int
}

func (r *reducible) pick(from []string) string { return from[r.IntN(len(from))] }

func (r *reducible) fill(piece string) string {
	r.fresh++
	one := r.pick(r.hidden)
	return holes.ReplaceAllStringFunc(piece, func(hole string) string {
		switch hole {
		case "H":
			return r.pick(r.hidden)
		case "G":
			return one
		case "V":
			return r.pick([]string{"m", "n"})
		}
		return strings.ToLower(hole) + strconv.Itoa(r.fresh)
	})
}
