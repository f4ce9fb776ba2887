//go:build unix

package toolset

import (
	"os/exec"
	"syscall"
)

// killAsGroup has a cancelled command take its children with it, as it may be a wrapper script.
func killAsGroup(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
