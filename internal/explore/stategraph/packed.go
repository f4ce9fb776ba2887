package stategraph

import (
	"cmp"
	"context"
	"errors"
	"math/bits"
	"slices"

	"thornx/internal/explore/reduce"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/lts"
)

// maxWords is the size of a packed state past which a [Graph], which stores only
// the places that have tokens, does better.
const maxWords = 24

// errOverflow says that a counter has outgrown its field.
var errOverflow = errors.New("a counter overflows")

// A packer explores a net whose counters fit side by side in a few machine words,
// so that a move is one addition for each word. The top bit of each field stays
// clear, and catches an overflow. The actions left are the first field.
type packer struct {
	*system.System
	width, perWord, words int
	mask, topBits         uint64
	fields                []field
	rules                 []packedRule

	// keys has the words of each state in turn.
	keys   []uint64
	layers []layer
	// layered says that every move counts, so that the search fills one layer at a time.
	layered bool
	moves   moveLog
	Generated
}

type field struct {
	word  int32
	shift uint8
}

type packedRule struct {
	// first and second mask the fields of which the rule needs a token, or two.
	first, second need
	delta         []uint64
	ceilings      []ceiling
	action        calculus.Action
	// label is given when the rule first fires, so that the LTS has no unused ones.
	label    lts.Label
	labelled bool
	// counted says that the observer counts the action.
	counted bool
}

// A need is met if a word has a bit of the mask. The zero need is always met.
type need struct {
	word int32
	mask uint64
}

func (n need) unmet(key []uint64) bool { return key[n.word]&n.mask == 0 && n.mask != 0 }

type ceiling struct {
	field
	limit reduce.Limit
}

// leastWidth returns a width of fields that holds the start, and what a rule adds to it.
func leastWidth(s *system.System) int {
	most := int32(max(s.Observer.Depth, 1))
	for _, e := range s.Start {
		most = max(most, e.Count)
	}
	for _, r := range s.Net.Rules {
		for _, e := range r.Put {
			most = max(most, e.Count)
		}
	}
	return bits.Len32(uint32(most)) + 1
}

// newPacker returns nil if the states of s are too large with fields of the given width.
func newPacker(s *system.System, width int) *packer {
	count := 1
	for _, place := range s.Net.Places {
		if place.Fate == reduce.Kept {
			count++
		}
	}
	if width > 32 || count > maxWords*(64/width) {
		return nil
	}
	p := &packer{System: s, words: ceilDiv(count, 64/width), fields: make([]field, len(s.Net.Places))}
	// Bits that are left over widen the fields.
	p.perWord = ceilDiv(count, p.words)
	p.width = min(64/p.perWord, 32)
	p.mask = 1<<p.width - 1
	for i := range p.perWord {
		p.topBits |= 1 << ((i+1)*p.width - 1)
	}
	next := 1
	for id, place := range s.Net.Places {
		if place.Fate == reduce.Kept {
			p.fields[id] = field{int32(next / p.perWord), uint8(next % p.perWord * p.width)}
			next++
		}
	}
	for i := range s.Net.Rules {
		p.rules = append(p.rules, p.pack(&s.Net.Rules[i]))
	}
	// Equal moves then come out next to each other, and silent ones first.
	slices.SortStableFunc(p.rules, func(a, b packedRule) int {
		return cmp.Or(cmp.Compare(a.action.Direction, b.action.Direction),
			cmp.Compare(a.action.Channel, b.action.Channel), cmp.Compare(a.action.Value, b.action.Value))
	})
	return p
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func (p *packer) pack(r *calculus.Rule) packedRule {
	packed := packedRule{action: r.Action, delta: make([]uint64, p.words)}
	packed.counted = p.Observer.Depth != system.Unbounded && (r.Action.Direction != calculus.Silent || !p.Observer.Weak)
	if packed.counted {
		packed.delta[0]--
	}
	for i, arc := range r.Needs {
		f := p.fields[arc.ID]
		switch {
		case i == 0:
			packed.first = need{f.word, p.mask << f.shift}
		case arc.ID == r.Needs[0].ID:
			packed.second = need{f.word, (p.mask - 1) << f.shift}
		default:
			packed.second = need{f.word, p.mask << f.shift}
		}
		if !arc.Keep {
			packed.delta[f.word] -= 1 << f.shift
		}
	}
	for _, e := range r.Put {
		f := p.fields[e.ID]
		packed.delta[f.word] += uint64(e.Count) << f.shift
		if limit := p.Net.Places[e.ID].Limit; limit != reduce.Unlimited {
			packed.ceilings = append(packed.ceilings, ceiling{f, limit})
		}
	}
	return packed
}

// explore expands all states, breadth first.
func (p *packer) explore(ctx context.Context, limit Limits) error {
	p.LTS = &lts.LTS{Labels: []string{"tau"}}
	from, to := make([]uint64, p.words), make([]uint64, p.words)
	from[0] = uint64(max(p.Observer.Depth, 0))
	for _, e := range p.Initial().Tokens {
		from[p.fields[e.ID].word] += uint64(e.Count) << p.fields[e.ID].shift
	}
	p.intern(from)
	p.layered = p.Observer.Depth != system.Unbounded && !p.Observer.Weak
	for s := 0; s < p.LTS.States; s++ {
		if s%1024 == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if limit.Progress != nil {
				limit.Progress(p.LTS.States)
			}
		}
		before := from[0] & p.mask
		copy(from, p.keys[s*p.words:])
		left := from[0] & p.mask
		if left == 0 && p.Observer.Depth != system.Unbounded {
			continue
		}
		if p.layered && left != before {
			// No later move leads to this layer, so the next one takes over its table.
			p.layers[left-1], p.layers[left] = p.layers[left].emptied(), layer{}
		}
		if err := p.expand(lts.State(s), from, to); err != nil {
			return err
		}
		if p.LTS.States > limit.States || p.moves.count > limit.transitions() || 8*len(p.keys) > 2*maxKeyBytes {
			return ErrTooLarge
		}
	}
	return nil
}

func (p *packer) expand(s lts.State, from, to []uint64) error {
	moves := p.moves.fan[:0]
rules:
	for i := range p.rules {
		r := &p.rules[i]
		if r.first.unmet(from) || r.second.unmet(from) {
			continue
		}
		for w, delta := range r.delta {
			to[w] = from[w] + delta
		}
		for _, c := range r.ceilings {
			p.lower(to, c)
		}
		target, fits := p.intern(to)
		if !fits {
			return errOverflow
		}
		if !r.labelled {
			r.label, r.labelled = p.label(r.action), true
		}
		for k := len(moves) - 1; k >= 0 && moves[k].label == r.label; k-- {
			if moves[k].to == target {
				continue rules
			}
		}
		moves = append(moves, edge{r.label, target})
	}
	p.moves.add(s, moves)
	return nil
}

func (p *packer) label(a calculus.Action) lts.Label {
	text := p.U.Label(a)
	if i := slices.Index(p.LTS.Labels, text); i >= 0 {
		return lts.Label(i)
	}
	p.LTS.Labels = append(p.LTS.Labels, text)
	return lts.Label(len(p.LTS.Labels) - 1)
}

// lower brings a counter down to its limit, as a [system.Stepper] does.
func (p *packer) lower(key []uint64, c ceiling) {
	count, most := key[c.word]>>c.shift&p.mask, uint64(1)
	switch {
	case c.limit == reduce.Observed && p.Observer.Depth != system.Unbounded:
		most = key[0] & p.mask
	case c.limit == reduce.Capped && p.Cap > 0:
		most = uint64(p.Cap)
		p.Capped = p.Capped || count > most
	case c.limit == reduce.Observed || c.limit == reduce.Capped:
		return
	}
	if count > most {
		key[c.word] -= (count - most) << c.shift
	}
}
