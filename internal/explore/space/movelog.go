package space

import (
	"encoding/binary"

	"thornx/lts"
)

// A moveLog keeps the moves of one state after another in a few bytes each, and never
// copies them. Fresh memory costs more than finding a move, and a slice that
// doubles touches three times as much as it ends up with.
type moveLog struct {
	// chunks hold, for each state that has moves, its number, how many, and each label and target.
	chunks [][]byte
	count  int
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
	chunk := binary.AppendUvarint(binary.LittleEndian.AppendUint32(m.chunks[last], uint32(from)), uint64(len(fan)))
	for _, e := range fan {
		chunk = binary.LittleEndian.AppendUint32(binary.AppendUvarint(chunk, uint64(e.label)), uint32(e.to))
	}
	m.chunks[last] = chunk
}

// transitions returns all moves, in the order in which they were added.
func (m *moveLog) transitions() []lts.Transition {
	all := make([]lts.Transition, 0, m.count)
	for _, chunk := range m.chunks {
		for len(chunk) > 0 {
			from := lts.State(binary.LittleEndian.Uint32(chunk))
			count, n := binary.Uvarint(chunk[4:])
			for chunk = chunk[4+n:]; count > 0; count-- {
				label, n := binary.Uvarint(chunk)
				all = append(all, lts.Transition{From: from, Label: lts.Label(label), To: lts.State(binary.LittleEndian.Uint32(chunk[n:]))})
				chunk = chunk[n+4:]
			}
		}
	}
	return all
}
