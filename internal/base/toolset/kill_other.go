//go:build !unix

package toolset

import "os/exec"

// killAsGroup leaves the default in place, which ends the program alone.
func killAsGroup(*exec.Cmd) {}
