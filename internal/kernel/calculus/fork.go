package calculus

import (
	"maps"
	"slices"
)

// Fork returns a universe with the names of u, and none of its shapes or
// molecules. Blocks that were expanded in u mean the same there.
func (u *Universe) Fork() *Universe {
	f := NewUniverse(nil)
	f.Interpret(u.predicates, u.combinations)
	f.names, f.free, f.reserved, f.numbered = slices.Clone(u.names), maps.Clone(u.free), maps.Clone(u.reserved), maps.Clone(u.numbered)
	return f
}
