package game

import (
	"encoding/binary"
	"errors"
	"math"

	"thornx/internal/base/intern"
	"thornx/internal/kernel/reduced"
)

// A Node is a position of an arena, by its number.
type Node int32

// Every arena has these nodes. Won is universal and Lost is not, and neither has an option.
const (
	Won Node = iota
	Lost
	Root
)

// A position is some states in a phase of the game. The rules say what the fields mean.
type position struct {
	phase  int32
	states [2]reduced.State
	extra  int32
}

var won, lost = position{phase: -1}, position{phase: -2}

// An Option is a way to go on from a node.
type Option struct {
	// Moves says that the system on the given side makes the move.
	Moves bool
	Side  int8
	Move  reduced.Move
	// detail is for the rules.
	detail int32
}

// The rules of one game.
type rules interface {
	start() position
	universal(p position) bool
	// options appends those of p. A universal position has all that the refuter could have.
	options(to []Option, p position, s sight) []Option
	follow(p position, o Option) position
}

// An Arena is the graph of one game.
type Arena struct{ *arena }

type arena struct {
	*board
	rules rules
	sight sight
	// resets counts the times that it was emptied.
	resets int

	index intern.Table
	nodes []node
	edges []edge
	few   []Option
}

type node struct {
	position
	// The edges are listed once first is not negative.
	first, degree int32
}

type edge struct {
	Option
	to Node
}

func (b *board) newArena(r rules) Arena {
	a := &arena{board: b, rules: r}
	a.reset()
	return Arena{a}
}

func (a *arena) reset() {
	a.sight, a.index, a.nodes, a.edges = a.neededSight(), intern.Table{}, nil, nil
	a.node(won)
	a.node(lost)
	// The root has a node of its own even if it is won or lost.
	if start := a.rules.start(); a.node(start) != Root {
		a.index.Add(nil)
		a.nodes = append(a.nodes, node{position: start})
	}
}

// Stale reports whether the processes have compared values that the arena's observer does not send.
func (a *arena) Stale() bool { return a.neededSight() > a.sight }

// Refresh empties the arena if it is stale, and reports whether it was.
func (a *arena) Refresh() bool {
	stale := a.Stale()
	if stale {
		a.reset()
		a.resets++
	}
	return stale
}

func (a *arena) node(p position) Node {
	key := make([]byte, 0, 4*binary.MaxVarintLen32)
	for _, x := range [...]int32{p.phase, int32(p.states[0]), int32(p.states[1]), p.extra} {
		key = binary.AppendVarint(key, int64(x))
	}
	n, added := a.index.Add(key)
	if added && p.phase < 0 {
		a.nodes = append(a.nodes, node{position: p})
	} else if added {
		a.nodes = append(intern.Room(a.nodes, 1), node{position: p, first: -1})
	}
	return Node(n)
}

// Universal reports whether the refuter moves at n.
func (a *arena) Universal(n Node) bool {
	p := a.nodes[n].position
	return p == won || p != lost && a.rules.universal(p)
}

// Degree returns the number of options at n.
func (a *arena) Degree(n Node) int {
	if a.nodes[n].first < 0 {
		a.few = a.rules.options(a.few[:0], a.nodes[n].position, a.sight)
		a.u.Budget.Spend(4 * len(a.few))
		a.nodes[n].first, a.nodes[n].degree = narrow(len(a.edges)), int32(len(a.few))
		a.edges = intern.Room(a.edges, len(a.few))
		for _, o := range a.few {
			a.edges = append(a.edges, edge{o, -1})
		}
	}
	return int(a.nodes[n].degree)
}

func (a *arena) edge(n Node, i int) int {
	if i < 0 || i >= a.Degree(n) {
		panic("a node has no such option")
	}
	return int(a.nodes[n].first) + i
}

// Successor returns the node to which an option leads.
func (a *arena) Successor(n Node, i int) Node {
	e := a.edge(n, i)
	if a.edges[e].to < 0 {
		a.u.Budget.Spend(8)
		a.edges[e].to = a.node(a.rules.follow(a.nodes[n].position, a.edges[e].Option))
	}
	return a.edges[e].to
}

// A Strategy is the prover's.
type Strategy struct {
	// Choices has the option to take at each node that is not universal. Past its end that is the first.
	Choices []int32
	// Covers leads from a node of a formula to a like one that stands for more states.
	Covers map[Node]Node
}

var errLoses = errors.New("the strategy does not win")

// Check returns nil only if the strategy wins from the root, and then with the number of universal
// nodes that it reaches. It takes time linear in those nodes, their options and the runs between them.
func (a *arena) Check(s Strategy) (closed int, err error) { return a.check(s, math.MaxInt) }

// check gives up once the board has done so much work.
func (a *arena) check(s Strategy, work int) (closed int, err error) {
	// A node is visited in the run with its number. Runs end at universal nodes.
	var visited []int32
	for pending, run := []Node{Root}, int32(1); len(pending) > 0; run = narrow(int(run) + 1) {
		n := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for ended := false; !ended; {
			if a.Work() > work {
				return 0, ErrNotFinite
			}
			visited = append(visited, make([]int32, len(a.nodes)-len(visited))...)
			if visited[n] == run {
				return 0, errors.New("the strategy goes round in a circle of its own moves")
			} else if visited[n] != 0 {
				break
			}
			visited[n] = run
			if cover, ok := s.Covers[n]; ok {
				if !a.covers(cover, n) {
					return 0, errors.New("a node does not cover another")
				}
				n = cover
				continue
			}
			if ended = a.Universal(n); ended {
				for i := range a.Degree(n) {
					pending = append(pending, a.Successor(n, i))
				}
				closed++
				continue
			}
			choice := 0
			if int(n) < len(s.Choices) {
				choice = int(s.Choices[n])
			}
			if choice < 0 || choice >= a.Degree(n) {
				return 0, errLoses
			}
			n = a.Successor(n, choice)
		}
	}
	if a.Stale() {
		return 0, errors.New("the processes compare values that the observer does not send")
	}
	return closed, nil
}
