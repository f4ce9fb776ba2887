package calculus

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/model"
)

// A Trigger is a new channel on which a sender stands for a part. The part's one
// argument, if it has any, is what the sender sends.
type Trigger struct {
	Channel Name
	// Part is the first that the trigger stands for.
	Part *Part
}

// Trigger replaces each process variable, and each ∏ over a list variable, that depends
// on at most one name. A private server on each channel would give the processes back, by
// [Universe.Inline]. This is Milner's factorisation.
func (u *Universe) Trigger(ps [2]multiset.Multiset) (triggered [2]multiset.Multiset, triggers []Trigger) {
	blocks := [2]Block{u.Block(ps[0]), u.Block(ps[1])}
	levels, ok := u.Levels(blocks[:]...)
	if !ok {
		return ps, nil
	}
	t := triggering{u: u, levels: levels, known: u.Knowing(nil, ps[0], ps[1]), channels: map[abstraction]Name{}}
	t.unit = t.known.Meet(0)
	return [2]multiset.Multiset{u.Process(t.block(blocks[0])), u.Process(t.block(blocks[1]))}, t.triggers
}

// An abstraction is a part with a local for its argument, and the level of that argument.
type abstraction struct {
	shape *Shape
	level int
}

type triggering struct {
	u        *Universe
	levels   map[Name]int
	known    *Knowledge
	channels map[abstraction]Name
	triggers []Trigger
	// unit is sent for a part with no argument.
	unit Name
}

func (t *triggering) block(b Block) (result Block) {
	(&Substitution{Instead: t.replace}).Block(&result, b)
	return result
}

func (t *triggering) replace(into *Block, p *Part) bool {
	var arguments []Name
	if p.Kind == Opaque && len(p.Names) == 1 {
		arguments = p.Names
	} else if p.Kind == Opaque || p.Kind == Each {
		arguments = t.u.Captured(p)
	}
	if p.Kind != Opaque && p.Kind != Each || len(arguments) > 1 {
		return false
	}
	x := append(slices.Clip(arguments), t.unit)[0]
	key := abstraction{t.u.atom(p.Substitute(map[Name]Name{x: local(0)})).Shape, t.levels[x]}
	if _, ok := t.channels[key]; !ok {
		level := key.level
		if level != model.Recursive {
			level++
		}
		t.channels[key] = t.known.Meet(level)
		t.triggers = append(t.triggers, Trigger{t.channels[key], p})
	}
	into.add(&Part{Kind: Sender, Names: []Name{t.channels[key], x}})
	return true
}
