// Package kernel is the layer on which the verdict "proved" rests. It does not search.
//
// Read it in this order. Package calculus has normal forms and their moves, and its
// overview explains blocks, parts, shapes, atoms and molecules. Package net grounds a
// process to a Petri net. Package certificate holds each kind of proof against a goal.
package kernel
