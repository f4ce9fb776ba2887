package figure

// marks is a set of the marks that a network's caption explains.
type marks uint16

const (
	markPrivate marks = 1 << iota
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
)

// key explains the marks in use.
func (m marks) key(n Notation) []Line {
	var sentences []Line
	for _, entry := range []struct {
		mark marks
		text Line
	}{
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
