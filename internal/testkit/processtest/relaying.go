package processtest

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Relaying returns a model that claims relaying to be direct broadcast, over a
// ring of nodes with as many random links again. The claim is true unless mute is
// one of the nodes, which then delivers nothing.
func Relaying(nodes, mute int) string {
	random := rand.New(rand.NewPCG(1, uint64(nodes)))
	var links, relaying, direct, losers []string
	for link := range 2 * nodes {
		// Links n and nodes+n leave node n.
		node := (link + 1) % nodes
		if link >= nodes {
			node = random.IntN(nodes)
		}
		delivery := fmt.Sprintf("r%d, ", node)
		if node == mute {
			delivery = ""
		}
		links = append(links, fmt.Sprintf("l%d", link))
		relaying = append(relaying, fmt.Sprintf("duplose l%d | l%[1]d => [%sl%d, l%d]", link, delivery, node, nodes+node))
	}
	for n := range nodes {
		relaying = append(relaying, fmt.Sprintf("s%d => [l%[1]d, l%d]", n, nodes+n))
		direct = append(direct, fmt.Sprintf("s%d -> air | air -> r%[1]d", n))
		losers = append(losers, fmt.Sprintf("lose r%d", n))
	}
	return fmt.Sprintf("process lossy = %s\nclaim relaying_is_direct:\n  lossy | new %s. (%s)\n  ~~ lossy | new air. (duplose air | %s)\n",
		strings.Join(losers, " | "), strings.Join(links, " "), strings.Join(relaying, "\n | "), strings.Join(direct, "\n | "))
}
