package graph

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"thornx/model"
)

// longestName is the number of characters that a name takes from a label.
const longestName = 48

// nameNodes names each node by its label, or else by its identifier. Nodes whose
// labels would give one name are told apart by their identifiers, and as a last
// resort by a count. The one node that is spelt as the name is keeps it.
func nameNodes(ids, labels []string) ([]string, map[string]Node) {
	names, uses := make([]string, len(ids)), make(map[string]int, len(ids))
	exact := map[string]int{} // how many nodes have a name as their label
	for i, id := range ids {
		if names[i] = word(labels[i]); names[i] == "" {
			names[i] = cmp.Or(word(id), "node")
		}
		if uses[names[i]]++; names[i] == labels[i] {
			exact[names[i]]++
		}
	}
	nodes := make(map[string]Node, len(ids))
	var later []int
	for i, name := range names {
		if _, taken := nodes[name]; !taken && (uses[name] == 1 || name == ids[i] && exact[name] == 0 || name == labels[i] && exact[name] == 1) {
			nodes[name] = Node(i)
		} else {
			later = append(later, i)
		}
	}
	counts := map[string]int{}
	for _, i := range later {
		stem := names[i]
		if id := word(ids[i]); id != "" && id != stem {
			stem += "_" + id
		}
		names[i] = stem
		for _, taken := nodes[stem]; taken; _, taken = nodes[names[i]] {
			counts[stem]++
			names[i] = stem + "_" + strconv.Itoa(counts[stem]+1)
		}
		nodes[names[i]] = Node(i)
	}
	return names, nodes
}

// word turns a label into what can follow _ in a name: "New York" into NewYork,
// and "10.0.0.1" into 10_0_0_1. It is empty if the label has no letter or digit.
func word(label string) string {
	if w, size := model.ScanWord("_" + label); size == len(w) && w[1:] == label && size <= longestName && strings.Trim(label, "_'") != "" && label[0] != '\'' {
		return label
	}
	if digits, negative := strings.CutPrefix(label, "-"); negative && digits != "" && unicode.IsDigit(rune(digits[0])) {
		label = "minus" + digits
	}
	var b strings.Builder
	var last rune
	count, parted := 0, false
	for _, r := range label {
		switch _, size := model.ScanWord("_" + string(r)); {
		case count == longestName:
		case size == 1 || r == '_':
			parted = count > 0
		case r == '\'' || r == '’' || r == '′' || count == 0 && !unicode.IsLetter(r) && !unicode.IsNumber(r):
		default:
			if parted && unicode.IsLower(last) {
				r = unicode.ToUpper(r)
			} else if parted {
				b.WriteByte('_')
			}
			b.WriteRune(r)
			last, parted = r, false
			count++
		}
	}
	w, _ := model.ScanWord("_" + b.String())
	return w[1:]
}
