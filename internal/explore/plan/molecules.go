package plan

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/ground"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
)

// A mobile process has a net too if it can only ever have finitely many molecules:
// its places count those (Meyer, "A theory of structural stationarity in the
// π-calculus", Acta Informatica 46, 2009). So the reductions of nets apply to it.
// An observer with a depth meets finitely many channels, and further places say which.

// Past these sizes a specification with data is easier to read, and no slower.
const (
	maxMolecules     = 300
	maxMoleculeRules = 1500
	maxMoleculeAtoms = 64
	maxMet           = 12
)

// A moleculeGrounder finds the molecules and their moves. It is their environment too.
type moleculeGrounder struct {
	u        *calculus.Universe
	observer *system.Observer
	channels *calculus.Knowledge
	// copies, unless 0, is the inexact limit on the copies of one atom in a molecule.
	copies int

	net       *reduce.Net
	contents  []system.Content
	places    map[system.Content]int32
	permanent map[int32]bool
	seen      map[*calculus.Rule]bool
	// fresh is the number of the channel that the observer meets next, and opened
	// says that the move at hand has sent a private channel out.
	fresh          int
	opened         bool
	trades, capped bool
	failed         bool
}

// groundMolecules returns b as a net of molecules beside an observer, or nil if
// they are too many. If the observer has no depth, it must meet no channel.
func groundMolecules(u *calculus.Universe, b calculus.Block, o system.Observer, copies int) *system.System {
	b, private := hoistUnsent(u, b)
	g := &moleculeGrounder{
		u: u, observer: &o, channels: u.Knowing(o.Channels), copies: copies, net: &reduce.Net{Private: private},
		places: map[system.Content]int32{}, permanent: map[int32]bool{}, seen: map[*calculus.Rule]bool{},
	}
	start := u.Process(b)
	var molecules []int32
	for _, e := range start {
		if u.Molecule(e.ID).Server {
			g.permanent[e.ID], molecules = true, append(molecules, e.ID)
		}
	}
	g.net.Start = g.tokens(start)
	for done := 0; !g.failed; {
		for _, c := range g.contents[done:] {
			if c.Role == system.Copies {
				molecules = append(molecules, c.Molecule)
			}
		}
		done = len(g.contents)
		if g.discover(molecules); done == len(g.contents) {
			break
		}
	}
	if g.failed {
		return nil
	}
	if g.trades {
		g.net.Start = g.net.Start.Plus(multiset.Of(g.next(0)))
	}
	return &system.System{U: u, Observer: o, Net: g.net, Start: g.net.Start, Contents: g.contents, Copies: g.limitMet()}
}

// limitMet returns the limit on copies if it has left a move out, and else 0.
func (g *moleculeGrounder) limitMet() int {
	if g.capped {
		return g.copies
	}
	return 0
}

// hoistUnsent makes constants of the outermost private channels that are never
// sent, so that they do not tie all their users into one molecule.
func hoistUnsent(u *calculus.Universe, b calculus.Block) (calculus.Block, []calculus.Name) {
	sent := map[calculus.Name]bool{}
	b.Walk(func(p *calculus.Part) {
		for _, n := range p.Passed() {
			sent[n] = sent[n] || p.Kind == calculus.Sender || u.HasData()
		}
	})
	unsent := slices.DeleteFunc(slices.Clone(b.Private), func(n calculus.Name) bool { return sent[n] })
	hoisted, _ := ground.Hoist(u, calculus.Block{Private: unsent})
	constants := map[calculus.Name]calculus.Name{}
	for i, n := range unsent {
		constants[n] = hoisted.Private[i]
	}
	return b.Substitute(constants), hoisted.Private
}

// discover adds the rules of the molecules, alone and in pairs.
func (g *moleculeGrounder) discover(molecules []int32) {
	twice := multiset.Of(slices.Concat(molecules, molecules)...)
	for g.fresh = 0; g.fresh == 0 || g.trades && g.fresh < g.observer.Depth; g.fresh++ {
		for r := range g.u.Moves(twice, g) {
			if !g.failed {
				g.add(r)
			}
			if g.failed {
				return
			}
			g.opened = false
		}
	}
}

// Offers implements [calculus.Environment].
func (g *moleculeGrounder) Offers(channel calculus.Name) []calculus.Name {
	if !g.u.Visible(channel) || !g.observer.Uses(calculus.Action{Direction: calculus.In, Channel: channel}) {
		return nil
	}
	level := g.u.Carries(channel)
	if !g.u.HoldsChannels(level) {
		return g.u.ValuesOver(level, g.observer.Values)
	}
	// The places for met channels follow only plain names.
	g.failed = g.failed || g.u.HasData()
	if g.failed {
		return nil
	}
	return append(g.channels.Known(level), g.u.Generic(g.fresh, level))
}

// Fresh implements [calculus.Environment].
func (g *moleculeGrounder) Fresh(level int, _ ...calculus.Name) calculus.Name {
	g.opened, g.failed = true, g.failed || g.u.HasData()
	return g.u.Generic(g.fresh, level)
}

func (g *moleculeGrounder) add(r *calculus.Rule) {
	a := r.Action
	if g.seen[r] || a.Direction != calculus.Silent && (!g.u.Visible(a.Channel) || !g.observer.Uses(a)) {
		return
	}
	g.seen[r] = true
	if a.Direction == calculus.Silent && slices.ContainsFunc(r.Put, g.crowded) {
		g.capped = true
		return
	}
	if !g.opened && (a.Direction != calculus.In || g.u.Info(a.Value).Class != calculus.Met) {
		g.keep(r, nil, nil)
		return
	}
	g.trades, g.failed = true, g.observer.Depth == system.Unbounded || g.observer.Depth > maxMet
	known := g.place(system.Content{Role: system.Known, Channel: a.Value})
	// The last channel is met with the last action, so it is never sent again.
	if a.Direction == calculus.In && g.fresh+1 < g.observer.Depth {
		g.keep(r, []calculus.Arc{{ID: known, Keep: true}}, nil)
	}
	holdsLater := func(n calculus.Name) bool { return g.u.Info(n).Class == calculus.Met && g.u.Info(n).Number >= g.fresh }
	if !slices.ContainsFunc(g.u.Molecule(r.Needs[0].ID).Constants, holdsLater) {
		g.keep(r, []calculus.Arc{{ID: g.next(g.fresh)}}, multiset.Of(known, g.next(g.fresh+1)))
	}
}

// crowded reports whether a molecule has more copies of one atom than the limit.
func (g *moleculeGrounder) crowded(e multiset.Entry) bool {
	atoms := g.u.Molecule(e.ID).Atoms
	for i := g.copies; i < len(atoms) && g.copies > 0; i++ {
		if first := atoms[i-g.copies]; first.Shape == atoms[i].Shape && slices.Equal(first.Args, atoms[i].Args) {
			return true
		}
	}
	return false
}

// keep adds r to the net, with what it needs from the observer and gives to it.
func (g *moleculeGrounder) keep(r *calculus.Rule, needs []calculus.Arc, gives multiset.Multiset) {
	rule, put := *r, r.Put
	rule.Needs = nil
	for _, arc := range r.Needs {
		if g.permanent[arc.ID] {
			continue
		}
		server := g.u.Molecule(arc.ID).Server
		rule.Needs = append(rule.Needs, calculus.Arc{ID: g.place(system.Content{Molecule: arc.ID}), Keep: server})
		put = put.Filter(func(id int32) bool { return !server || id != arc.ID })
	}
	rule.Needs, rule.Put = append(rule.Needs, needs...), g.tokens(put).Plus(gives)
	g.net.Rules = append(g.net.Rules, rule)
	g.failed = g.failed || len(g.net.Rules) > maxMoleculeRules
}

func (g *moleculeGrounder) tokens(molecules multiset.Multiset) multiset.Multiset {
	var entries []multiset.Entry
	for _, e := range molecules {
		if !g.permanent[e.ID] {
			entries = append(entries, multiset.Entry{ID: g.place(system.Content{Molecule: e.ID}), Count: e.Count})
		}
	}
	return multiset.Collect(entries)
}

// next returns the place for the met channel with this number, whose level it leaves open.
func (g *moleculeGrounder) next(number int) int32 {
	return g.place(system.Content{Role: system.Next, Channel: g.u.Generic(number, 1)})
}

func (g *moleculeGrounder) place(c system.Content) int32 {
	id, ok := g.places[c]
	if ok {
		return id
	}
	var place reduce.Place
	if c.Role == system.Known || c.Role == system.Copies && g.u.Molecule(c.Molecule).Server {
		place.Limit = reduce.Idempotent
	}
	id = int32(len(g.contents))
	g.places[c], g.contents, g.net.Places = id, append(g.contents, c), append(g.net.Places, place)
	g.failed = g.failed || id >= maxMolecules || c.Role == system.Copies && (len(g.u.Molecule(c.Molecule).Atoms) > maxMoleculeAtoms || g.u.HasData() && g.u.Molecule(c.Molecule).Opaque)
	return id
}
