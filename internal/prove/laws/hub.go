package laws

import (
	"slices"

	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// focus turns the bridges among channels that all reach each other into spokes
// h ↔ c from one hub. The spokes come by pointer jumping along shortest paths, in
// logarithmically many steps (Sklansky, IRE Trans. Electronic Computers, 1960).
func (d *side) focus() bool {
	n, start := d.net(), len(d.steps)
	var outward, inward []tree
	for _, h := range n.hubs {
		outward, inward = append(outward, explore(h, n.next, nil)), append(inward, explore(h, n.previous, nil))
	}
	for bit := 1; ; bit *= 2 {
		var uses []law.Use
		for i := range n.hubs {
			for _, p := range n.jump(outward[i], bit) {
				uses = append(uses, shortcut(bridge(p[0], p[2]), p[1]).Reverse())
			}
			for _, p := range n.jump(inward[i], bit) {
				uses = append(uses, shortcut(bridge(p[2], p[0]), p[1]).Reverse())
			}
		}
		if len(uses) == 0 {
			break
		}
		if d.step(focussing, uses); d.stopped() || !d.weak {
			return false
		}
	}
	var uses []law.Use
	for _, t := range d.net().servers {
		if h := n.hub[t.A]; t.Op == term.Bridge && h != nil && h == n.hub[t.B] {
			uses = append(uses, shortcut(t, h))
		}
	}
	d.step(focussing, uses)
	return len(d.steps) > start
}

// jump makes the grandparent the parent, where the parent's depth has the bit. It
// returns these paths, from the grandparent down.
func (n *network) jump(t tree, bit int) (paths [][3]*term.Name) {
	for _, c := range t.order {
		if parent := t.parent[c]; n.hub[c] == t.order[0] && t.depth[parent]&bit != 0 {
			paths = append(paths, [3]*term.Name{t.parent[parent], parent, c})
			t.parent[c] = t.parent[parent]
		}
	}
	return paths
}

func (d *side) untangle() bool { return d.split(untangling, d.net().servers) }

// split turns distributors into bridges, where the source can copy and each target can lose.
func (d *side) split(phase string, servers []*term.Term) bool {
	var uses []law.Use
	var needed []*term.Term
	for _, t := range servers {
		if isFork(t) && d.has(duplicator(t.A)) && d.derivable(losers(t.List.Items)...) {
			uses, needed = append(uses, use(law.Split, channels(t.A).and(t.List))), append(needed, losers(t.List.Items)...)
		}
	}
	return d.derive(phase, needed) && d.step(phase, uses)
}

// isFork reports whether a sugared server has several targets, all written out.
func isFork(t *term.Term) bool { return t.Op == term.Distributor && t.List.Rest == nil }

// feedHubs turns s ⇒ cs into s → h, where h is the hub of the first target, can
// copy, and reaches all the targets, which can lose.
func (d *side) feedHubs() bool {
	n := d.net()
	var forks, needed, spokes, merged []*term.Term
	var sidetracks, loops, merges, drops []law.Use
	for _, t := range n.servers {
		if !isFork(t) {
			continue
		}
		cs := t.List.Items
		h := n.hubOf(cs[0])
		var bridges []*term.Term
		for _, c := range without(cs, []*term.Name{h}) {
			bridges = append(bridges, bridge(h, c))
		}
		if n.hubOf(t.A) == h || !d.has(duplicator(h)) || !d.derivable(append(losers(cs), bridges...)...) {
			continue
		}
		forks, needed, spokes = append(forks, t), append(needed, losers(cs)...), append(spokes, bridges...)
		sidetracks = append(sidetracks, use(law.Sidetrack, channels(t.A, cs[0]).and(items(cs[1:]...))).Reverse())
		drops = append(drops, shortcut(t, h))
		if copied := at(h, t); !d.has(copied) {
			merges, merged = append(merges, use(law.Split, channels(h).and(t.List)).Reverse()), append(merged, copied)
			if len(bridges) < len(cs) {
				loops = append(loops, use(law.Loop, channels(h)).Reverse())
			}
		}
	}
	if len(forks) == 0 || !d.derive(feeding, needed) {
		return false
	}
	d.step(feeding, sidetracks)
	d.step(feeding, d.targetSwitches())
	if !d.derive(feeding, spokes) {
		return false
	}
	d.step(feeding, d.distinct(loops))
	d.step(feeding, d.distinct(merges))
	if !d.step(feeding, drops) {
		return false
	}
	d.split(feeding, slices.DeleteFunc(slices.Clone(d.net().servers), func(t *term.Term) bool {
		return !slices.ContainsFunc(merged, func(m *term.Term) bool { return m.A == t.A })
	}))
	d.step(feeding, d.loops())
	return true
}

// distinct drops uses that repeat an earlier one.
func (p *Prover) distinct(uses []law.Use) []law.Use {
	seen := map[term.Key]bool{}
	return slices.DeleteFunc(uses, func(u law.Use) bool {
		key := p.keys.Literal(term.Par(u.From, u.To))
		defer func() { seen[key] = true }()
		return seen[key]
	})
}

// toHub moves a part from c to its hub, by a law that is stated the other way.
func (n *network) toHub(l *law.Law, c *term.Name, args arguments) law.Use {
	args.channels = append([]*term.Name{n.hub[c], c}, args.channels...)
	return use(l, args).Reverse()
}

func (d *side) targetSwitches() (uses []law.Use) {
	n := d.net()
	for _, t := range n.servers {
		if t.Op == term.Bridge && n.hub[t.B] != nil && n.hub[t.B] != n.hubOf(t.A) {
			uses = append(uses, n.toHub(law.TargetSwitch, t.B, channels(t.A)))
		}
	}
	return uses
}

// moveToHubs lets senders, receivers, bridges and distributors use hubs only.
func (d *side) moveToHubs() bool {
	return d.step(switching, d.targetSwitches()) || d.step(switching, d.sourceSwitches()) || d.step(switching, d.listSwitches())
}

func (d *side) sourceSwitches() (uses []law.Use) {
	n := d.net()
	for _, a := range d.now().atoms {
		t := sugared(a.Term)
		if n.hub[t.A] == nil {
			continue
		}
		switch t.Op {
		case term.Bridge:
			if n.hubOf(t.B) != n.hub[t.A] {
				uses = append(uses, n.toHub(law.SourceSwitch, t.A, channels(t.B)))
			}
		case term.Distributor:
			uses = append(uses, n.toHub(law.DistributorSwitch, t.A, channels().and(t.List)))
		case term.Send:
			uses = append(uses, n.toHub(law.SenderSwitch, t.A, arguments{value: t.B}))
		case term.Receive:
			uses = append(uses, n.toHub(law.ReceiverSwitch, t.A, arguments{processes: []term.Abstraction{body(t)}}))
		case term.Repeat:
			uses = append(uses, n.toHub(law.ServerSwitch, t.A, arguments{processes: []term.Abstraction{body(t)}}))
		default: // losers and duplicators move last, and no law moves the rest
		}
	}
	return uses
}

// listSwitches moves one target of each distributor.
func (d *side) listSwitches() (uses []law.Use) {
	n := d.net()
	for _, t := range n.servers {
		cs := t.List.Items
		if i := slices.IndexFunc(cs, func(c *term.Name) bool { return n.hub[c] != nil }); t.Op == term.Distributor && i >= 0 {
			uses = append(uses, n.toHub(law.ListSwitch, cs[i], channels(t.A).and(items(cs[:i]...), term.List{Items: cs[i+1:], Rest: t.List.Rest})))
		}
	}
	return uses
}

// moveDuploss moves losers and duplicators, which the other rules need in place until last.
func (d *side) moveDuploss() bool {
	n := d.net()
	var uses []law.Use
	for _, t := range n.servers {
		switch {
		case n.hub[t.A] == nil:
		case t.Op == term.Loser:
			uses = append(uses, n.toHub(law.LoserSwitch, t.A, channels()))
		case t.Op == term.Duplicator:
			uses = append(uses, n.toHub(law.DuplicatorSwitch, t.A, channels()))
		}
	}
	return d.step(switching, uses)
}

// collapseLossy removes private channels that have just their spoke and a duploser.
func (d *side) collapseLossy() bool {
	return d.detours(law.LossyDetour, func(c *term.Name, users int) bool { return users == 4 && d.has(loser(c)) && d.has(duplicator(c)) })
}

// collapse removes private channels that have just their spoke.
func (d *side) collapse() bool {
	return d.detours(law.Detour, func(_ *term.Name, users int) bool { return users == 2 })
}

func (d *side) detours(l *law.Law, fits func(c *term.Name, users int) bool) bool {
	s, n := d.now(), d.net()
	var uses []law.Use
	for _, c := range s.private {
		if n.hub[c] != nil && fits(c, len(s.users[c])) {
			uses = append(uses, use(l, channels(n.hub[c]).hiding(c)))
		}
	}
	return d.step(collapse, uses)
}
