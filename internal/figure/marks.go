package figure

// marks is a set of the marks that the caption of a network or a chart explains.
type marks uint32

const (
	markFolded marks = 1 << iota
	markPrivate
	markBridge
	markDistributor
	markLoser
	markDuplicator
	markDuploser
	markList
	markMay
	markHeld
	markVariable
	markCall
	markPassage
	markPackets
	markCut
	markLifeline
	markLost
	markFork
	markFound
	markUnread
	markElided
)

// key explains the marks in use.
func (m marks) key(n Notation) []Line {
	var sentences []Line
	for _, entry := range []struct {
		mark marks
		text Line
	}{
		{markFolded, Line{prose("A box is a component, and an arrow a way that packets can take.")}},
		{markPrivate, Line{prose("Grey channels are private.")}},
		{markBridge, Line{prose("An arrow between channels is a bridge.")}},
		{markDistributor, Line{prose("A dot is a distributor.")}},
		{markLoser, Line{prose("Losers have "), n.fault(markLoser), prose(".")}},
		{markDuplicator, Line{prose("Duplicators have "), n.fault(markDuplicator), prose(".")}},
		{markDuploser, Line{prose("Duplosers have "), n.fault(markDuploser), prose(".")}},
		{markList, Line{prose("A double ring is any list of channels.")}},
		{markMay, Line{prose("A dotted arrow shows where a process may send or receive.")}},
		{markHeld, Line{prose("A dotted line joins a process to a channel that it passes on or compares.")}},
		{markVariable, Line{prose("A process variable may also use any free channel.")}},
		{markCall, Line{prose("A frame holds the parts of a call.")}},
		{markPassage, Line{prose("A bridge passes through its frame by a dot.")}},
		{markPackets, Line{prose("A dark tag names the packets in a channel.")}},
		{markCut, Line{prose("Dashed nodes have links that are not drawn.")}},
		{markLifeline, Line{prose("An arrow leads from the sending of a packet to its receipt.")}},
		{markLost, Line{prose("A cross is a loss.")}},
		{markFork, Line{prose("Where an arrow forks, the packet is copied.")}},
		{markFound, Line{prose("A packet that starts at a dot is there from the beginning.")}},
		{markUnread, Line{prose("A packet that ends in a ring has not been taken.")}},
		{markElided, Line{prose("A dotted arrow starts or ends in the part that is left out.")}},
	} {
		if m&entry.mark != 0 {
			sentences = append(sentences, entry.text)
		}
	}
	return sentences
}

func (n Notation) fault(m marks) Span {
	switch m {
	case markLoser:
		return n.symbol("¤?", "lose")
	case markDuplicator:
		return n.symbol("¤+", "dup")
	default:
		return n.symbol("¤*", "duplose")
	}
}

// faults returns a line for each fault in a set of marks.
func (n Notation) faults(m marks) (lines []Line) {
	for _, fault := range []marks{markLoser, markDuplicator, markDuploser} {
		if m&fault != 0 {
			lines = append(lines, Line{n.fault(fault)})
		}
	}
	return lines
}

// marks returns those that only show once a network is cut to size.
func (p *Panel) marks() (used marks) {
	for _, n := range p.Nodes {
		if n.Cut {
			used |= markCut
		}
		if n.Group != nil {
			used |= markCall
		}
	}
	return used
}
