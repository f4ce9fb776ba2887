package laws

import (
	"cmp"
	"slices"

	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// A network is the graph of the bridges of a soup.
type network struct {
	next, previous map[*term.Name][]*term.Name
	// hubs has one channel of each cycle of bridges, and hub maps the others to it.
	hubs []*term.Name
	hub  map[*term.Name]*term.Name
	// servers has the atoms that are servers, sugared.
	servers []*term.Term
	// holders has the sources of the servers that do the same with a packet.
	holders map[term.Key][]*term.Name
}

// net returns the network of the present soup. It takes time O(channels × bridges).
func (d *side) net() *network {
	s := d.now()
	if s.network != nil {
		return s.network
	}
	n := &network{
		next: map[*term.Name][]*term.Name{}, previous: map[*term.Name][]*term.Name{},
		hub: map[*term.Name]*term.Name{}, holders: map[term.Key][]*term.Name{},
	}
	var sources []*term.Name
	for _, a := range s.atoms.Servers() {
		t := sugared(a.Term)
		n.servers = append(n.servers, t)
		service := d.service(t)
		n.holders[service] = append(n.holders[service], t.A)
		if t.Op == term.Bridge && t.A != t.B {
			if n.next[t.A] == nil {
				sources = append(sources, t.A)
			}
			n.next[t.A], n.previous[t.B] = append(n.next[t.A], t.B), append(n.previous[t.B], t.A)
		}
	}
	// Both sides must choose alike, and a private hub had best be the outermost.
	slices.SortFunc(sources, func(a, b *term.Name) int {
		return cmp.Or(slices.Index(s.private, a)-slices.Index(s.private, b), cmp.Compare(a.Text, b.Text))
	})
	for _, h := range sources {
		if n.hub[h] != nil || n.previous[h] == nil {
			continue
		}
		back, size := explore(h, n.previous, nil), len(n.hub)
		for _, c := range explore(h, n.next, nil).order[1:] {
			if back.parent[c] != nil {
				n.hub[c] = h
			}
		}
		if len(n.hub) > size {
			n.hubs = append(n.hubs, h)
		}
	}
	s.network = n
	return n
}

func (n *network) hubOf(c *term.Name) *term.Name { return cmp.Or(n.hub[c], c) }

// A tree holds shortest paths from the first channel of its order.
type tree struct {
	order  []*term.Name
	parent map[*term.Name]*term.Name
	depth  map[*term.Name]int
}

// explore searches breadth first, without the edge from root to skip.
func explore(root *term.Name, edges map[*term.Name][]*term.Name, skip *term.Name) tree {
	t := tree{[]*term.Name{root}, map[*term.Name]*term.Name{}, map[*term.Name]int{}}
	for i := 0; i < len(t.order); i++ {
		from := t.order[i]
		for _, to := range edges[from] {
			if to != root && t.parent[to] == nil && (from != root || to != skip) {
				t.order, t.parent[to], t.depth[to] = append(t.order, to), from, t.depth[from]+1
			}
		}
	}
	return t
}

// at returns the server that does on another channel what the given one does.
func at(source *term.Name, server *term.Term) *term.Term {
	if server.Op == term.Duplicator {
		server = &term.Term{Op: term.Distributor, List: items(server.A, server.A)}
	}
	moved := *server
	moved.A = source
	return &moved
}

func (p *Prover) service(server *term.Term) term.Key { return p.keys.Normal(at(p.anywhere, server)) }

// route returns a shortest path of other bridges from the source of a server to
// another one like it, or nil.
func (d *side) route(server *term.Term) []*term.Name {
	n := d.net()
	holders := n.holders[d.service(server)]
	if len(n.next[server.A]) == 0 || !slices.ContainsFunc(holders, func(h *term.Name) bool { return h != server.A }) {
		return nil
	}
	t := explore(server.A, n.next, server.B)
	for _, c := range t.order[1:] {
		if slices.Contains(holders, c) {
			var path []*term.Name
			for ; c != nil; c = t.parent[c] {
				path = append(path, c)
			}
			slices.Reverse(path)
			return path
		}
	}
	return nil
}

// shortcut drops a server, given a bridge from its source to via, which has the same one.
func shortcut(server *term.Term, via *term.Name) law.Use {
	args := channels(server.A, via, server.B)
	if server.Op == term.Bridge {
		return use(law.BridgeShortcut, args)
	}
	if l, ok := server.Targets(); ok {
		return use(law.DistributorShortcut, args.and(l))
	}
	args.processes = []term.Abstraction{body(server)}
	return use(law.ReceiverShortcut, args)
}

// derivable reports whether each server is there, or can be added as a shortcut.
func (d *side) derivable(servers ...*term.Term) bool {
	return !slices.ContainsFunc(servers, func(t *term.Term) bool { return !d.has(t) && d.route(t) == nil })
}

// derive adds servers, each along its route from the far end, and reports whether all are there.
func (d *side) derive(phase string, servers []*term.Term) bool {
	for {
		var uses []law.Use
		added := map[term.Key]bool{}
		for _, t := range servers {
			if d.has(t) {
				continue
			}
			path := d.route(t)
			if path == nil {
				return false
			}
			if last := at(path[len(path)-2], t); !added[d.keys.Normal(last)] {
				added[d.keys.Normal(last)] = true
				uses = append(uses, shortcut(last, path[len(path)-1]).Reverse())
			}
		}
		if !d.step(phase, uses) {
			return len(uses) == 0
		}
	}
}

func losers(names []*term.Name) []*term.Term {
	servers := make([]*term.Term, len(names))
	for i, n := range names {
		servers[i] = loser(n)
	}
	return servers
}
