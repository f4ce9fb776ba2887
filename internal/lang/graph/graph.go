// Package graph holds the directed graphs over which a model builds networks. It
// makes them from families and literals, and reads them from the files of other
// tools. Every node gets a name that can be part of a channel's.
package graph

import (
	"errors"
	"fmt"
)

// The limits on a graph. A repeated link counts each time.
const (
	maxNodes = 1_000_000
	maxLinks = 2_000_000
)

var (
	errTooLarge = errors.New("the graph is too large: the limits are 1,000,000 nodes and 2,000,000 links, where a two-way link counts as two")
	errEmpty    = errors.New("the graph has no nodes")
)

// A Node is a place in [Graph.Names].
type Node int32

// A Graph has at most one link from a node to another, or to itself.
type Graph struct {
	// Names holds a distinct name for each node.
	Names []string
	// After and Before hold, for each node, the other ends of the links that
	// leave it and of those that reach it.
	After, Before [][]Node
	Links         int
	// Places holds where the file puts the nodes of which it says so.
	Places map[Node]Place

	nodes map[string]Node
}

// Find returns the node of that name.
func (g *Graph) Find(name string) (Node, bool) {
	n, ok := g.nodes[name]
	return n, ok
}

// A direction says which ways a link goes.
type direction uint8

const (
	forward direction = iota
	backward
	both
)

// A Builder gathers nodes by their identifiers, and links. Past the limits it
// only notes that the graph is too large. The zero Builder is ready for use.
type Builder struct {
	ids, labels    []string
	byID           map[string]Node
	links          [][2]Node
	places         map[Node]Place
	undirected     bool // every link goes both ways
	oneWay, twoWay bool // there are links that were added so
	tooLarge       bool
}

// Node returns the node with an identifier, and adds it if it is new.
func (b *Builder) Node(id string) Node {
	n, ok := b.byID[id]
	if b.tooLarge = b.tooLarge || !ok && len(b.ids) == maxNodes; ok || b.tooLarge {
		return n
	}
	if b.byID == nil {
		b.byID = map[string]Node{}
	}
	n = Node(len(b.ids))
	b.byID[id], b.ids, b.labels = n, append(b.ids, id), append(b.labels, "")
	return n
}

// Link adds a link, and with twoWay its reverse.
func (b *Builder) Link(from, to Node, twoWay bool) {
	if b.tooLarge {
		return
	}
	if b.links = append(b.links, [2]Node{from, to}); twoWay || b.undirected {
		b.links, b.twoWay = append(b.links, [2]Node{to, from}), true
	} else {
		b.oneWay = true
	}
	b.tooLarge = len(b.links) > maxLinks
}

func (b *Builder) connect(from, to Node, d direction) {
	if d == backward {
		from, to = to, from
	}
	b.Link(from, to, d == both)
}

// Graph returns the graph, in time linear in its size. Nodes and links keep the
// order in which they were added.
func (b *Builder) Graph() (*Graph, error) {
	switch {
	case b.tooLarge:
		return nil, errTooLarge
	case len(b.ids) == 0:
		return nil, errEmpty
	}
	g := &Graph{After: make([][]Node, len(b.ids)), Before: make([][]Node, len(b.ids)), Places: b.places}
	g.Names, g.nodes = nameNodes(b.ids, b.labels)
	for _, link := range b.links {
		g.After[link[0]] = append(g.After[link[0]], link[1])
	}
	for from, targets := range g.After {
		distinct := targets[:0]
		for _, to := range targets {
			if before := g.Before[to]; len(before) == 0 || before[len(before)-1] != Node(from) {
				distinct, g.Before[to] = append(distinct, to), append(before, Node(from))
			}
		}
		g.After[from] = distinct
		g.Links += len(distinct)
	}
	return g, nil
}

// quote shows a text from a file in a message.
func quote(text string) string { return fmt.Sprintf("%.60q", text) }
