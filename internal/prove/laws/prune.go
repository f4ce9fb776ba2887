package laws

import (
	"slices"

	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
)

// prune drops what the other parts can do without it. It runs once all parts are
// at their hubs, so that no two servers each make the other redundant.
func (d *side) prune() bool {
	return d.step(pruning, append(d.loops(), d.copies()...)) || d.dropShortcuts() || d.dropSidetracks()
}

func (d *side) loops() (uses []law.Use) {
	for _, t := range d.net().servers {
		if t.Op == term.Bridge && t.A == t.B && d.has(loser(t.A)) && d.has(duplicator(t.A)) {
			uses = append(uses, use(law.Loop, channels(t.A)))
		}
	}
	return uses
}

func (d *side) copies() (uses []law.Use) {
	seen := map[term.Key]int{}
	for _, a := range d.now().atoms {
		if seen[a.Key]++; a.Op == term.Send && seen[a.Key]%2 == 0 && d.has(loser(a.A)) && d.has(duplicator(a.A)) {
			uses = append(uses, use(law.Copies, arguments{channels: []*term.Name{a.A}, value: a.B}))
		}
	}
	return uses
}

// dropShortcuts drops each server from whose source bridges lead to another like
// it. The law knows one bridge only, so the server is first added along the way.
func (d *side) dropShortcuts() bool {
	var needed []*term.Term
	for _, t := range d.net().servers {
		if path := d.route(t); path != nil {
			needed = append(needed, at(path[1], t))
		}
	}
	if len(needed) == 0 || !d.derive(pruning, needed) {
		return false
	}
	for dropped := false; ; dropped = true {
		var uses []law.Use
		for _, t := range d.net().servers {
			if path := d.route(t); len(path) == 2 {
				uses = append(uses, shortcut(t, path[1]))
			}
		}
		if !d.step(pruning, uses) {
			return dropped
		}
	}
}

// dropSidetracks drops a → b beside a distributor from a whose other targets can lose.
func (d *side) dropSidetracks() bool {
	n := d.net()
	var uses []law.Use
	var needed []*term.Term
	for _, t := range n.servers {
		if !isFork(t) {
			continue
		}
		for i, b := range t.List.Items {
			others := slices.Delete(slices.Clone(t.List.Items), i, i+1)
			if d.has(bridge(t.A, b)) && d.derivable(losers(others)...) {
				uses, needed = append(uses, use(law.Sidetrack, channels(t.A, b).and(items(others...)))), append(needed, losers(others)...)
			}
		}
	}
	return d.derive(pruning, needed) && d.step(pruning, d.distinct(uses))
}
