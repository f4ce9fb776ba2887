//go:build unix

package toolset

import "syscall"

// RaiseStack gives the programs that start from now on a stack of about 1 GB, or as much as the system allows.
func RaiseStack() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_STACK, &limit) == nil {
		limit.Cur = max(limit.Cur, min(limit.Max, 1_000_000<<10))
		_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &limit) // the usual stack is enough for most work
	}
}
