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
	levels, ok := u.Levels(blocks[0].beside(blocks[1]))
	if !ok {
		return ps, nil
	}
	t := triggering{u: u, levels: levels, known: u.Knowing(nil, ps[0], ps[1]), channels: map[abstraction]Name{}}
	t.unit = t.known.Meet(0)
	return [2]multiset.Multiset{u.Process(t.block(blocks[0])), u.Process(t.block(blocks[1]))}, t.triggers
}

func (b Block) beside(other Block) Block {
	return Block{slices.Concat(b.Private, other.Private), slices.Concat(b.Parts, other.Parts)}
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

func (t *triggering) block(b Block) Block {
	result := Block{Private: b.Private}
	for _, p := range b.Parts {
		result.add(t.part(p))
	}
	return result
}

func (t *triggering) part(p *Part) *Part {
	var arguments []Name
	if p.Kind == Opaque && len(p.Names) == 1 {
		arguments = p.Names
	} else if p.Kind == Opaque || p.Kind == Each {
		arguments = t.u.Captured(p)
	}
	if p.Kind != Opaque && p.Kind != Each || len(arguments) > 1 {
		q := *p
		q.Body, q.Else = t.block(p.Body), t.block(p.Else)
		return &q
	}
	x := append(slices.Clip(arguments), t.unit)[0]
	key := abstraction{t.u.atom(p.rename(func(n Name) Name { return lookup(map[Name]Name{x: local(0)}, n) })).Shape, t.levels[x]}
	if _, ok := t.channels[key]; !ok {
		level := key.level
		if level != model.Recursive {
			level++
		}
		t.channels[key] = t.known.Meet(level)
		t.triggers = append(t.triggers, Trigger{t.channels[key], p})
	}
	return &Part{Kind: Sender, Names: []Name{t.channels[key], x}}
}
