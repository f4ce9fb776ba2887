package graph

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// title returns the letters and digits of a cell, in lower case.
func title(cell string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, cell)
}

// endTitles holds what the columns of a source and of a target are called, the most telling first.
var endTitles = [][2]string{
	{"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"},
	{"from", "to"}, {"origin", "destination"}, {"origin", "dest"}, {"sender", "receiver"}, {"sender", "recipient"},
	{"von", "nach"}, {"quelle", "ziel"}, {"de", "à"}, {"de", "vers"}, {"origen", "destino"}, {"origine", "destination"}, {"source", "cible"},
	{"tail", "head"}, {"parent", "child"}, {"source", "sink"}, {"u", "v"}, {"start", "end"},
}

var (
	// titleFillers are dropped from titles, as in FromNodeId.
	titleFillers = strings.NewReplacer("node", "", "vertex", "", "router", "", "host", "", "city", "", "site", "", "device", "", "switch", "", "name", "", "label", "", "id", "")
	// nodeLike titles are as likely to be the names of nodes.
	nodeLike = wordSet("tail head parent child sink u v start end de")
	// measures and rowKeys are titles of columns that hold no end of a link.
	measures = wordSet("weight weights cost capacity distance length km latency delay bandwidth value count rating time timestamp date year")
	rowKeys  = wordSet("id no nr num number index idx key row edge link edgeid linkid")
	// captions stand alone above a list.
	captions = wordSet("network net graph digraph topology nodes vertices edges edgelist links arcs connections")
)

// columns are those of the source and of the target.
type columns struct{ source, target int }

// A naming is a pair of titles for the ends of a link.
type naming struct {
	columns
	// rank is lowest for the most telling titles.
	rank int
}

// namedColumns returns the pairs of titles in a row that are the most telling.
func namedColumns(w row) (best []naming) {
	const widest = 200
	cells := w.cells[:min(len(w.cells), widest)]
	titles, stems := make([]string, len(cells)), make([]string, len(cells))
	for i, cell := range cells {
		titles[i] = title(cell)
		stems[i] = titleFillers.Replace(titles[i])
	}
	for s := range cells {
		first := slices.IndexFunc(endTitles, func(pair [2]string) bool { return pair[0] == stems[s] })
		for t := 0; first >= 0 && t < len(cells); t++ {
			if !slices.ContainsFunc(endTitles, func(pair [2]string) bool { return pair[1] == stems[t] }) {
				continue
			}
			// Titles that belong together come first, and of those the bare ones.
			n := naming{columns{s, t}, 3 * slices.Index(endTitles, [2]string{stems[s], stems[t]})}
			if n.rank < 0 {
				n.rank = 3 * (len(endTitles) + first)
			}
			if filler := strings.Replace(titles[s], stems[s], "", 1); filler != strings.Replace(titles[t], stems[t], "", 1) {
				n.rank += 2
			} else if filler != "" {
				n.rank++
			}
			best = append(best, n)
		}
	}
	slices.SortStableFunc(best, func(a, b naming) int { return cmp.Compare(a.rank, b.rank) })
	for i, n := range best {
		if n.rank > best[0].rank {
			return best[:i]
		}
	}
	return best
}

// pairedStem returns what two titles share if they are like Router A and Router B,
// or like src_ip and dst_ip.
func pairedStem(source, target string) (stem string, ok bool) {
	source, target = title(source), title(target)
	for _, pair := range append([][2]string{{"1", "2"}, {"a", "b"}, {"a", "z"}}, endTitles...) {
		if stem, ok := strings.CutSuffix(source, pair[0]); ok && len(stem) > 1 && target == stem+pair[1] {
			return stem, true
		}
		if stem, ok := strings.CutPrefix(source, pair[0]); ok && len(stem) > 1 && len(pair[0]) > 1 && target == pair[1]+stem {
			return stem, true
		}
	}
	return "", false
}

// isEndTitle reports whether a cell is a title for a source (0) or a target (1).
func isEndTitle(cell string, end int) bool {
	stem := titleFillers.Replace(title(cell))
	return len(stem) > 1 && slices.ContainsFunc(endTitles, func(pair [2]string) bool { return pair[end] == stem })
}

// isTitle reports whether a cell is a word that headers have.
func isTitle(cell string) bool {
	name := title(cell)
	return name != "" && titleFillers.Replace(name) == "" || measures[name] || rowKeys[name] || isEndTitle(cell, 0) || isEndTitle(cell, 1)
}
