// Package toolset finds and runs external programs.
package toolset

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// MCRL2Programs are the tools of mCRL2 that a comparison needs.
var MCRL2Programs = []string{"mcrl22lps", "lps2lts", "ltscompare"}

// Find returns the path of a program in the given folder or, if that is empty, on PATH.
func Find(name, folder string) (string, error) {
	if folder == "" {
		return exec.LookPath(name)
	}
	path, err := filepath.Abs(filepath.Join(folder, name))
	if err != nil {
		return "", err
	}
	return exec.LookPath(path)
}

// Command prepares to run a program without a shell. The program and its
// children end if ctx ends.
func Command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	// A wrapper script may leave a child that holds the pipes open.
	cmd.WaitDelay = time.Second
	killAsGroup(cmd)
	return cmd
}

// Run runs a [Command] in the given directory, and returns the end of what it
// printed on each stream.
func Run(ctx context.Context, dir, program string, args ...string) (stdout, stderr string, err error) {
	cmd := Command(ctx, program, args...)
	if temp, err := filepath.Abs(os.TempDir()); err == nil && !filepath.IsAbs(os.TempDir()) {
		cmd.Env = append(os.Environ(), "TMPDIR="+temp) // a relative one would lead elsewhere from dir
	}
	var out, log tail
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &log
	err = cmd.Run()
	stdout, stderr = strings.TrimSpace(string(out)), strings.TrimSpace(string(log))
	switch {
	case ctx.Err() != nil:
		err = ctx.Err()
	case err != nil && stderr != "":
		err = fmt.Errorf("%s failed (%w):\n  %s", filepath.Base(program), err, strings.ReplaceAll(stderr, "\n", "\n  "))
	case err != nil:
		err = fmt.Errorf("%s failed (%w)", filepath.Base(program), err)
	}
	return stdout, stderr, err
}

// A tail keeps the end of a stream, so that a talkative tool cannot fill the memory.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const kept = 4096
	if *t = append(*t, p...); len(*t) > 2*kept {
		*t = bytes.Clone((*t)[len(*t)-kept:])
	}
	return len(p), nil
}
