// Package figure says what a figure shows, in no particular format.
//
// A [Figure] has one or two panels, each a graph of nodes and edges with styled
// text, and a caption that explains the marks in use. [Windows] makes one from
// the states and moves that package verify found, [Graph] from a plain
// transition system, [Network] from the channels of a term and what connects
// them, and [Charts] from runs, as package story describes them. Each cuts what is
// too large to read, and says so in the figure.
//
// Package cast divides a process into components. The other packages below this
// one know nothing of the calculus. Package dotgen prints
// a figure as DOT, which Graphviz then places. Packages tikzgen and svggen
// print a figure that package sheet has set in their fonts. That has package layout
// place the boxes: by a built-in layered method, or by dot, which package
// graphviz runs.
package figure
