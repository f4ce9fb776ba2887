// Package toolset finds and runs external programs.
package toolset

import (
	"bytes"
	"context"
	"fmt"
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

// Run runs a program without a shell in the given directory, and returns what it
// printed on its two streams. It ends the program, and its children, if ctx ends.
func Run(ctx context.Context, dir, program string, args ...string) (stdout, stderr string, err error) {
	cmd := exec.CommandContext(ctx, program, args...)
	var out, log tail
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &out, &log, time.Second
	killAsGroup(cmd)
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

// A Tool is what a search found out about a program.
type Tool struct {
	Name    string `json:"name"`
	Purpose string `json:"purpose"`
	// Path is empty if the program was not found.
	Path    string `json:"path,omitempty"`
	Version string `json:"version,omitempty"`
	Problem string `json:"problem,omitempty"`
}

// Survey looks for each program that thornx or its output can use.
func Survey(ctx context.Context, mcrl2Folder string) []Tool {
	var tools []Tool
	for _, name := range MCRL2Programs {
		tools = append(tools, probe(ctx, Tool{Name: name, Purpose: "check --engine mcrl2, and the exported script"}, mcrl2Folder, "--version"))
	}
	return append(tools,
		probe(ctx, Tool{Name: "dot", Purpose: "draw to SVG, PDF and PNG"}, "", "-V"),
		probe(ctx, Tool{Name: "pdflatex", Purpose: "compiling TikZ figures"}, "", "--version"),
		probe(ctx, Tool{Name: "isabelle", Purpose: "building exported theories"}, "", "version"))
}

func probe(ctx context.Context, t Tool, folder, flag string) Tool {
	path, err := Find(t.Name, folder)
	if err != nil {
		return t
	}
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	stdout, stderr, err := Run(ctx, "", path, flag)
	if t.Path = path; err != nil {
		t.Problem = err.Error()
	} else {
		t.Version, _, _ = strings.Cut(strings.TrimSpace(stdout+"\n"+stderr), "\n")
	}
	return t
}
