package reduced

import (
	"encoding/binary"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Token counts the copies of a molecule. A marking is a list of them, in ascending order.
type Token struct {
	ID, Count int32
	// More says that the count is only a lower bound. The marking then stands for many.
	More bool
}

// Omega is the count of a supply that never runs out.
const Omega = -1

func times(a, b int32) int32 {
	if a == Omega || b == Omega {
		return Omega
	}
	return multiset.Times(a, b)
}

// plus appends the sum of a and so many copies of b to sum.
func plus(sum, a, b []Token, copies int32) []Token {
	for len(b) > 0 {
		if len(a) > 0 && a[0].ID < b[0].ID {
			sum, a = append(sum, a[0]), a[1:]
			continue
		}
		t := b[0]
		if b = b[1:]; t.Count != 0 {
			t.Count = times(t.Count, copies)
		}
		if len(a) > 0 && a[0].ID == t.ID {
			t, a = both(t, a[0]), a[1:]
		}
		sum = append(sum, t)
	}
	return append(sum, a...)
}

// sum adds up tokens that come in any order. It reuses their storage.
func sum(tokens []Token) []Token {
	slices.SortFunc(tokens, func(a, b Token) int { return int(a.ID - b.ID) })
	total := tokens[:0]
	for _, t := range tokens {
		if last := len(total) - 1; last >= 0 && total[last].ID == t.ID {
			total[last] = both(total[last], t)
		} else {
			total = append(total, t)
		}
	}
	return total
}

func both(a, b Token) Token {
	if a.More = a.More || b.More; a.Count == Omega || b.Count == Omega {
		a.Count = Omega
	} else {
		a.Count = multiset.Add(a.Count, b.Count)
	}
	return a
}

// find returns the entry of a token, or nil.
func find(marking []Token, id int32) *Token {
	low, high := 0, len(marking)
	for low < high {
		if middle := (low + high) / 2; marking[middle].ID < id {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < len(marking) && marking[low].ID == id {
		return &marking[low]
	}
	return nil
}

// normalise drops empty entries, and counts to one where one is as good as many.
func (s *system) normalise(marking []Token) []Token {
	kept := marking[:0]
	for _, e := range marking {
		if t := s.examine(e.ID); t.server && e.Count != 0 || t.abundant && e.Count > 0 {
			e.Count, e.More = 1, false
		}
		if e.More = e.More && e.Count != Omega; e.Count != 0 || e.More {
			kept = append(kept, e)
		}
	}
	return kept
}

func (s *system) encode(marking []Token) []byte {
	s.u.Budget.Spend(len(marking) + 4)
	key, previous := s.key[:0], int32(0)
	for _, e := range marking {
		gap := uint64(e.ID-previous) << 1
		switch previous = e.ID; {
		case e.More:
			key = binary.AppendUvarint(binary.AppendUvarint(key, gap|1), uint64(e.Count)<<1|1)
		case e.Count != 1:
			key = binary.AppendUvarint(binary.AppendUvarint(key, gap|1), uint64(int64(e.Count)+1)<<1)
		default:
			key = binary.AppendUvarint(key, gap)
		}
	}
	s.key = key
	return key
}

func (s *system) intern(marking []Token) State {
	state, _ := s.states.Add(s.encode(marking))
	return State(state)
}

// AppendMarking appends the tokens of a state.
func (s *system) AppendMarking(marking []Token, state State) []Token {
	key := s.states.Key(int32(state))
	next := func() (x uint64) {
		for shift := 0; ; shift += 7 {
			b := key[0]
			if key, x = key[1:], x|uint64(b&0x7f)<<shift; b < 0x80 {
				return x
			}
		}
	}
	for id := int32(0); len(key) > 0; {
		gap := next()
		id += int32(gap >> 1)
		e := Token{ID: id, Count: 1}
		if gap&1 == 1 {
			count := next()
			if e.Count, e.More = int32(count>>1), count&1 == 1; !e.More {
				e.Count--
			}
		}
		marking = append(marking, e)
	}
	return marking
}

// Covers reports whether wide stands for every marking that narrow stands for.
func (s *system) Covers(wide, narrow State) bool {
	w, n := s.AppendMarking(nil, wide), s.AppendMarking(nil, narrow)
	for _, e := range slices.Concat(w, n) {
		var a, b Token
		if found := find(w, e.ID); found != nil {
			a = *found
		}
		if found := find(n, e.ID); found != nil {
			b = *found
		}
		if a != b && (!a.More || a.Count > b.Count || b.Count == Omega) {
			return false
		}
	}
	return true
}

// Outgoing lists the packets of a state that can do nothing but leave, in this system and the other.
func (s *system) Outgoing(state State, other System) (packets []Token) {
	s.scratch[0] = s.AppendMarking(s.scratch[0][:0], state)
	for _, e := range s.scratch[0] {
		if t := s.tokens[e.ID]; e.Count > 0 && t.outgoing && !other.May(calculus.In, t.senders[0].Channel) {
			packets = append(packets, e)
		}
	}
	return packets
}

// Heeding returns a state without the outgoing packets on the channels that are not heeded.
func (s *system) Heeding(state State, heeded func(channel calculus.Name) bool) State {
	marking := s.AppendMarking(s.scratch[0][:0], state)
	s.scratch[0] = marking
	rest := slices.DeleteFunc(marking, func(e Token) bool { return s.tokens[e.ID].outgoing && !heeded(s.tokens[e.ID].senders[0].Channel) })
	if len(rest) == len(marking) {
		return state
	}
	return s.intern(rest)
}

// Count returns the number of copies of a token that a state is sure to have.
func (s *system) Count(state State, id int32) int32 {
	s.scratch[0] = s.AppendMarking(s.scratch[0][:0], state)
	if e := find(s.scratch[0], id); e != nil {
		return e.Count
	}
	return 0
}

// Without returns a state less some tokens, if it has a finite number of each that is enough.
func (s *system) Without(state State, tokens []Token) (State, bool) {
	marking := s.AppendMarking(s.scratch[0][:0], state)
	s.scratch[0] = marking
	for _, e := range tokens {
		had := find(marking, e.ID)
		if had == nil || e.Count < 0 || had.Count < e.Count {
			return state, false
		}
		had.Count -= e.Count
	}
	return s.intern(s.normalise(marking)), true
}
