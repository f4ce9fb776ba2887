package stategraph

import (
	"encoding/binary"

	"thornx/lts"
)

// A moveLog keeps the moves of one state after another in a few bytes each, and never
// copies them. Fresh memory costs more than finding a move, and a slice that
// doubles touches three times as much as it ends up with.
type moveLog struct {
	// chunks hold, for each state that was expanded, its number, how many moves it has, and each
	// label and target. A target is given by its distance from the last of that label, which is short.
	chunks [][]byte
	count  int
	last   []lts.State
	// fan is storage for the moves of one state.
	fan []edge
}

type edge struct {
	label lts.Label
	to    lts.State
}

// The chunks double in size a few times, so that a small LTS stays small.
const (
	firstChunk = 1 << 10
	doublings  = 10
)

func (m *moveLog) add(from lts.State, fan []edge) {
	m.fan, m.count = fan, m.count+len(fan)
	room := 2 * binary.MaxVarintLen32 * (len(fan) + 1)
	last := len(m.chunks) - 1
	if last < 0 || cap(m.chunks[last])-len(m.chunks[last]) < room {
		m.chunks = append(m.chunks, make([]byte, 0, max(room, firstChunk<<min(last+1, doublings))))
		last++
	}
	chunk := binary.AppendUvarint(binary.AppendUvarint(m.chunks[last], uint64(from)), uint64(len(fan)))
	for _, e := range fan {
		for int(e.label) >= len(m.last) {
			m.last = append(m.last, 0)
		}
		chunk = binary.AppendVarint(binary.AppendUvarint(chunk, uint64(e.label)), int64(e.to-m.last[e.label]))
		m.last[e.label] = e.to
	}
	m.chunks[last] = chunk
}

// all yields the moves in the order in which they were added.
func (m *moveLog) all(yield func(lts.Transition) bool) {
	last := make([]lts.State, len(m.last))
	for _, chunk := range m.chunks {
		for len(chunk) > 0 {
			from, i := binary.Uvarint(chunk)
			count, j := binary.Uvarint(chunk[i:])
			for chunk = chunk[i+j:]; count > 0; count-- {
				label, i := binary.Uvarint(chunk)
				distance, j := binary.Varint(chunk[i:])
				chunk, last[label] = chunk[i+j:], last[label]+lts.State(distance)
				if !yield(lts.Transition{From: lts.State(from), Label: lts.Label(label), To: last[label]}) {
					return
				}
			}
		}
	}
}
