// Package lang is the layer from bytes to a model. Package source decodes a file,
// syntax and yamlform parse it, read gathers its imports and, through graph, its
// graphs, and flat writes all that out. So no later layer sees an index or an import.
package lang
