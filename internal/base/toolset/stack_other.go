//go:build !unix

package toolset

// RaiseStack does nothing, since a program's own file sets the size of its stack.
func RaiseStack() {}
