package certificate

import (
	"encoding/binary"
	"errors"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

// A Frame is a goal seen from inside some of its outermost restrictions, whose
// channels are then hidden names. The sides fall into many small molecules, and
// have the moves of those molecules that are not on a hidden channel.
//
// The names that the goal does not hold are parameters, and so may some be that it
// does. A pair stands for each of its instances, in which they are replaced by others.
//
// Three theorems stand behind this. The moves outside are those inside as long as no hidden channel
// is sent out, which responds tests. Moves are the same up to renaming names that are [Frame.Alike], which
// fits tests. And inputs may be left out where no condition compares them, which survey finds out.
type Frame struct {
	U     *calculus.Universe
	Start Pair

	goal *Goal
	// A plain frame hides nothing and has no parameters.
	plain, unshared bool
	names           []calculus.Name
	rigid           map[calculus.Name]bool
	hidden          map[calculus.Name]bool
	// unique has the values that no new one can stand for, since none satisfies the same predicates.
	unique map[calculus.Name]bool
	// servers counts the repeating receivers on a hidden channel. It is contested
	// if anything else may ever receive on it.
	servers   map[calculus.Name]int
	contested map[calculus.Name]bool
	// compares says that a condition may compare two parameters, and tested has
	// the names that one may compare with a parameter.
	compares bool
	tested   map[calculus.Name]bool

	observers map[string]*observer
	renamed   map[string]multiset.Multiset
}

// A Hiding opens one of the outermost restrictions, which count from 0 through both sides, as a private channel.
type Hiding struct {
	Restriction int
	Channel     calculus.Name
}

// PlainFrame returns the frame of a proof up to context. Its observer knows just the names of each pair.
func PlainFrame(g *Goal, unshared bool) *Frame {
	f := &Frame{U: g.U, Start: g.Start(), goal: g, plain: true, unshared: unshared, compares: true, observers: map[string]*observer{}}
	if unshared {
		f.Start = Pair{g.U.Unshare(f.Start[0]), g.U.Unshare(f.Start[1])}
	}
	return f
}

// NewFrame returns a frame that is good for all that the goal and the given pairs can become.
func NewFrame(g *Goal, hidings []Hiding, parameters []calculus.Name, pairs []Pair) (*Frame, error) {
	if err := g.Compositional(); err != nil {
		return nil, err
	}
	f := &Frame{
		U: g.U, goal: g, names: g.Names(), rigid: map[calculus.Name]bool{}, hidden: map[calculus.Name]bool{}, unique: map[calculus.Name]bool{},
		servers: map[calculus.Name]int{}, contested: map[calculus.Name]bool{}, tested: map[calculus.Name]bool{},
		observers: map[string]*observer{}, renamed: map[string]multiset.Multiset{},
	}
	f.names = slices.DeleteFunc(f.names, func(n calculus.Name) bool { return slices.Contains(parameters, n) })
	for _, n := range f.names {
		f.rigid[n] = true
	}
	for _, n := range g.U.Knowing(nil).Known(0) {
		f.rigid[n], f.unique[n] = true, true
	}
	binders, hidden := slices.Concat(g.Blocks[0].Private, g.Blocks[1].Private), map[calculus.Name]calculus.Name{}
	for _, h := range hidings {
		n := h.Channel
		if h.Restriction < 0 || h.Restriction >= len(binders) || !g.U.Knows(n) || g.U.Info(n).Class != calculus.Private || f.hidden[n] {
			return nil, errors.New("the hidden channels are not private and distinct")
		}
		hidden[binders[h.Restriction]], f.hidden[n], f.rigid[n] = n, true, true
	}
	if g.Has(func(p *calculus.Part) bool {
		return slices.ContainsFunc(p.Names, func(n calculus.Name) bool { return g.U.Info(n).Class == calculus.Private })
	}) {
		return nil, errors.New("the goal has hidden channels of its own")
	}
	for side, b := range g.Blocks {
		f.Start[side] = g.U.Process(b.Substitute(hidden))
	}
	seen := map[int32]bool{}
	for _, pair := range append([]Pair{f.Start}, pairs...) {
		for _, e := range slices.Concat(pair[:]...) {
			if !seen[e.ID] {
				seen[e.ID] = true
				f.survey(g.U.Molecule(e.ID))
			}
		}
	}
	return f, nil
}

// survey notes what m may ever do with hidden channels, and what it may compare.
func (f *Frame) survey(m *calculus.Molecule) {
	serves := m.Server && !slices.ContainsFunc(m.Constants, f.IsParameter)
	for _, a := range m.Atoms {
		a.Shape.Walk(func(p *calculus.Part) {
			open := 0
			for i, n := range p.Names {
				switch {
				case !f.rigid[n]:
					open++
				case i == 0 && serves && p == a.Shape.Part:
					f.servers[n]++
				case i > 0 && p.Receives():
				case i > 0 || p.Kind != calculus.Sender:
					f.contested[n] = true
				}
			}
			f.compares = f.compares || p.Form != nil && f.U.MayCompare(p)
			if p.Kind == calculus.Test && open > 0 {
				f.compares = f.compares || open > 1
				for _, n := range p.Names {
					f.tested[n] = f.rigid[n]
				}
			}
		})
	}
}

// Hides reports whether n is a hidden channel, or a message that holds one.
func (f *Frame) Hides(n calculus.Name) bool {
	return slices.ContainsFunc(f.U.Leaves(n), func(leaf calculus.Name) bool { return f.hidden[leaf] })
}

// IsParameter reports whether the free name n is a parameter.
func (f *Frame) IsParameter(n calculus.Name) bool { return !f.plain && !f.rigid[n] }

// Served reports whether n is a hidden channel whose only receiver, ever, is one
// that repeats and is there. Nothing can prevent it from taking a packet.
func (f *Frame) Served(n calculus.Name) bool {
	return f.hidden[n] && f.servers[n] == 1 && !f.contested[n]
}

// Parameters lists the parameters of a pair, in order.
func (f *Frame) Parameters(pair Pair) []calculus.Name {
	if f.plain {
		return nil
	}
	return f.held(pair)
}

// held lists the names of a pair that are not those of the frame, in order.
func (f *Frame) held(pair Pair) (names []calculus.Name) {
	for _, p := range pair {
		for _, e := range p {
			for _, n := range f.U.Molecule(e.ID).Constants {
				if !f.rigid[n] {
					names = append(names, n)
				}
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// fits reports whether the names are distinct parameters like those of the pair.
func (f *Frame) fits(pair Pair, names []calculus.Name) bool {
	parameters := f.Parameters(pair)
	for i, n := range names {
		if i >= len(parameters) || !f.U.Knows(n) || !f.IsParameter(n) || !f.Alike(n, parameters[i]) || slices.Contains(names[:i], n) {
			return false
		}
	}
	return len(names) == len(parameters)
}

// Rename replaces each name of from by that of to.
func (f *Frame) Rename(pair Pair, from, to []calculus.Name) Pair {
	if slices.Equal(from, to) {
		return pair
	}
	for side, p := range pair {
		pair[side] = p.MapFunc(func(id int32) multiset.Multiset { return f.rename(id, from, to) })
	}
	return pair
}

func (f *Frame) rename(id int32, from, to []calculus.Name) multiset.Multiset {
	key := binary.AppendUvarint(make([]byte, 0, 32), uint64(id))
	for _, n := range f.U.Molecule(id).Constants {
		if i := slices.Index(from, n); i >= 0 {
			n = to[i]
		}
		key = binary.AppendUvarint(key, uint64(n))
	}
	image, ok := f.renamed[string(key)]
	if !ok {
		with := map[calculus.Name]calculus.Name{}
		for i, n := range from {
			with[n] = to[i]
		}
		image = f.U.Rename(multiset.Of(id), with)
		f.renamed[string(key)] = image
	}
	return image
}

// Alike reports whether a and b are names of one sort, which nothing but a
// comparison tells apart.
func (f *Frame) Alike(a, b calculus.Name) bool {
	x, y := f.U.Info(a), f.U.Info(b)
	return f.U.Visible(a) && f.U.Visible(b) && x.Level == y.Level &&
		(x.Level != 0 || x.Decided == y.Decided && x.Combination == y.Combination)
}

// Choices lists the names that the parameter like can stand for beside the
// parameters held, up to what matters. The last is none of those.
func (f *Frame) Choices(like calculus.Name, held []calculus.Name) []calculus.Name {
	return slices.DeleteFunc(slices.Clone(f.observer(held).inputs(f.U.Info(like).Level)), func(n calculus.Name) bool {
		return !f.IsParameter(n) || !f.Alike(n, like)
	})
}
