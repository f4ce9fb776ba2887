package lts

import (
	"context"
	"slices"
)

// maxPruned is the size of the largest formula that is worth pruning for a reader.
const maxPruned = 2000

// prune replaces parts of a witness by ⊤ for as long as it stays a witness.
func (c *comparison) prune(ctx context.Context, d *Difference) error {
	room := maxPruned
	root := unshare(d.Formula, &room)
	if room < 0 {
		return nil
	}
	e := newEvaluator(ctx, c.graph, c.labels)
	for changed := true; changed; {
		changed = false
		for pending := slices.Clone(root.Args); len(pending) > 0 && e.Work < 4*c.budget; pending = pending[1:] {
			f := pending[0]
			if f.isTrue() {
				continue
			}
			saved := *f
			*f = Formula{Op: And}
			holds, err := e.holds(root, c.left, c.right)
			if err != nil {
				return err
			}
			if holds[0] == d.Left && holds[1] != d.Left {
				changed = true
				continue
			}
			*f = saved
			pending = append(pending, f.Args...)
		}
	}
	d.Formula = dropTruths(root)
	return nil
}

// unshare copies f as a tree. It gives up when it has used all the room.
func unshare(f *Formula, room *int) *Formula {
	tree := &Formula{Op: f.Op, Label: f.Label}
	*room--
	for _, arg := range f.Args {
		if *room < 0 {
			break
		}
		tree.Args = append(tree.Args, unshare(arg, room))
	}
	return tree
}

func dropTruths(f *Formula) *Formula {
	for i, arg := range f.Args {
		f.Args[i] = dropTruths(arg)
	}
	if f.Op == And {
		return conjunction(slices.DeleteFunc(f.Args, (*Formula).isTrue))
	}
	return f
}
