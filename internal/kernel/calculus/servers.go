package calculus

import (
	"slices"

	"thornx/internal/base/multiset"
)

// Prune removes the receivers on private channels to which no chain of moves can
// bring a packet. The result is strongly bisimilar to p.
func (u *Universe) Prune(p multiset.Multiset) multiset.Multiset {
	return u.rewrite(p, func(m *Molecule) multiset.Multiset {
		return u.split(&Outcome{Atoms: reachable(m.Atoms, len(m.Fresh)), Fresh: m.Fresh})
	})
}

func reachable(atoms []Atom, locals int) []Atom {
	listening := make([][]Atom, locals)
	active := make([]Atom, 0, len(atoms))
	for _, a := range atoms {
		if a.Shape.Receives() && a.channel() < 0 {
			listening[a.channel().position()] = append(listening[a.channel().position()], a)
		} else {
			active = append(active, a)
		}
	}
	return addressed(active, listening)
}

// Unshare gives each client of a private server a copy of its own. This is the
// sharpened replication theorem (Milner, "The polyadic π-calculus", 1991): it
// holds, as a strong bisimilarity, of a private channel whose receivers all repeat
// and are active, and on which the other atoms only ever send.
func (u *Universe) Unshare(p multiset.Multiset) multiset.Multiset {
	return u.rewrite(p, func(m *Molecule) multiset.Multiset {
		if m.unshared == nil {
			unshared := u.rewrite(u.Prune(multiset.Of(m.id)), u.unshare)
			m.unshared = &unshared
		}
		return *m.unshared
	})
}

func (u *Universe) unshare(m *Molecule) multiset.Multiset {
	served, servers, clients := m.servers()
	o := &Outcome{Fresh: slices.Clone(m.Fresh)}
	for _, client := range clients {
		u.Budget.Poll()
		copies := map[int]Name{}
		for _, a := range addressed([]Atom{client}, servers) {
			o.Atoms = append(o.Atoms, u.scratch.relocate(a, func(i int) Name {
				if !served[i] {
					return local(i)
				}
				if _, ok := copies[i]; !ok {
					copies[i], o.Fresh = local(len(o.Fresh)), append(o.Fresh, m.Fresh[i])
				}
				return copies[i]
			}))
		}
	}
	return u.split(o)
}

// Inline replaces each sender to a private server, under prefixes too, by what the
// server would start. It applies to a channel as in [Universe.Unshare] that has just
// one server. Each replacement makes an inert move ahead of time, so the result is
// weakly bisimilar to p. Inline leaves one server of each cycle, and stops where the result grows large.
func (u *Universe) Inline(p multiset.Multiset) multiset.Multiset {
	return u.Prune(u.rewrite(u.Prune(p), func(m *Molecule) multiset.Multiset {
		b, chosen := u.Block(multiset.Of(m.id)), m.acyclic()
		inlined, result := map[Name]*Part{}, Block{Private: b.Private}
		var clients Block
		for i, a := range m.Atoms {
			if part := b.Parts[i]; a.Shape.Kind == Server && chosen[a.channel()] {
				inlined[part.Names[0]] = part
				result.add(part)
			} else {
				clients.add(part)
			}
		}
		u.inliner(inlined, inlineGrowth*b.Count(func(*Part) bool { return true })).Block(&result, clients)
		return u.Process(result)
	}))
}

// acyclic picks the channels that have one server, less those at which a
// depth-first search through these servers closes a cycle.
func (m *Molecule) acyclic() map[Name]bool {
	_, servers, _ := m.servers()
	chosen, entered, left := map[Name]bool{}, map[Name]bool{}, map[Name]bool{}
	var visit func(n Name)
	visit = func(n Name) {
		if entered[n] || len(servers[n.position()]) != 1 {
			chosen[n] = chosen[n] && left[n]
			return
		}
		entered[n], chosen[n] = true, true
		server := servers[n.position()][0]
		for i, arg := range server.Args {
			if server.Shape.inner[i] != 0 {
				visit(arg)
			}
		}
		left[n] = true
	}
	for _, n := range m.Locals() {
		visit(n)
	}
	return chosen
}

// inlineGrowth bounds the size of an inlined molecule, as a multiple of its own.
const inlineGrowth = 64

// inliner returns a copier that replaces each sender to one of the servers by that server's body, until room parts are copied.
func (u *Universe) inliner(servers map[Name]*Part, room int) *Substitution {
	c := u.Copier()
	c.Instead = func(into *Block, p *Part) bool {
		u.Budget.Poll()
		if room--; p.Kind != Sender || room < 0 || servers[p.Names[0]] == nil {
			return false
		}
		server := servers[p.Names[0]]
		delete(servers, p.Names[0])
		if p.Form == nil {
			c.With[server.Binder] = c.Name(p.Names[1])
		} else {
			let := u.match(u.Expr(c.Part(p)), anyName(), c.binder(server.Binder))
			into.add(let)
			into = &let.Body
		}
		c.Block(into, server.Body)
		servers[p.Names[0]] = server
		return true
	}
	return c
}

// rewrite replaces each molecule that has private channels.
func (u *Universe) rewrite(p multiset.Multiset, image func(*Molecule) multiset.Multiset) multiset.Multiset {
	return u.onceEach(p.MapFunc(func(id int32) multiset.Multiset {
		if len(u.Molecule(id).Fresh) == 0 {
			return multiset.Multiset{{ID: id, Count: 1}}
		}
		u.scratch.begin()
		return image(u.Molecule(id))
	}))
}

// servers says of each local whether nothing but an active server ever receives from it,
// lists the servers of each such local, and lists the other atoms. A local that is passed
// on or compared counts as received from.
func (m *Molecule) servers() (served []bool, servers [][]Atom, clients []Atom) {
	served, servers = slices.Repeat([]bool{true}, len(m.Fresh)), make([][]Atom, len(m.Fresh))
	for _, a := range m.Atoms {
		roles := a.Shape.roles
		if a.Shape.Kind == Server {
			roles = a.Shape.inner
		}
		for i, arg := range a.Args {
			served[arg.position()] = served[arg.position()] && roles[i]&receives == 0
		}
	}
	for _, a := range m.Atoms {
		if a.Shape.Kind == Server && a.channel() < 0 && served[a.channel().position()] {
			servers[a.channel().position()] = append(servers[a.channel().position()], a)
		} else {
			clients = append(clients, a)
		}
	}
	return served, servers, clients
}

// addressed adds to atoms the receivers, listed by local, to which they may send, and so on.
func addressed(atoms []Atom, receivers [][]Atom) []Atom {
	seen := map[Name]bool{}
	for k := 0; k < len(atoms); k++ {
		for i, arg := range atoms[k].Args {
			if atoms[k].Shape.roles[i]&sends != 0 && !seen[arg] {
				seen[arg], atoms = true, append(atoms, receivers[arg.position()]...)
			}
		}
	}
	return atoms
}
