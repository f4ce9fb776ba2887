// Package kernel is the layer on which the verdicts "proved" and "refuted" rest. It checks
// what the searches propose, and looks for no proof itself.
//
// Read it in this order. Package calculus has normal forms and their moves, and its
// overview explains blocks, parts, shapes, atoms and molecules. Package net grounds a
// process to a Petri net. Package reduced gives a process a smaller transition system, and
// package game checks strategies on those. Package certificate holds each other kind of
// proof against a goal.
package kernel
