// Package testkit is the layer that only tests import: random models and processes, the
// reference interpreter, runs of the real tools, and a model of Isabelle's methods.
package testkit
