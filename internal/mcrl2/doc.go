// Package mcrl2 is the layer that writes the text of mCRL2: ident spells names, and typed
// prints a model with data as a specification. What the observer does is decided below, in explore/fit.
package mcrl2
