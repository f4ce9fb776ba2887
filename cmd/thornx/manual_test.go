package main

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"thornx/internal/testkit/figuretest"
	"thornx/internal/testkit/processtest"
)

const projectRoot = "../.."

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	// fileName finds the comment with which a block names its file.
	fileName = regexp.MustCompile(`^(?:#|//|%|\(\*) (\S+\.\w+)(?: \*\))?\n`)
	// ourCommand finds the lines of an sh block that use or install thornx.
	ourCommand    = regexp.MustCompile(`(?m)^(?:thornx|go install) .*`)
	needsMCRL2    = regexp.MustCompile(`check\.sh|--engine mcrl2|\b(?:mcrl22lps|lps2\w+|lts2\w+|pbessolve)\b`)
	needsGraphviz = regexp.MustCompile(`-o \S+\.(?:svg|pdf|png)\b`)
)

// manual returns the text of the README and of each page, by its path from the top of the project.
func manual(t *testing.T) map[string]string {
	project := os.DirFS(projectRoot)
	paths, err := fs.Glob(project, "docs/*/*.md")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no pages: %v", err)
	}
	pages := map[string]string{}
	for _, path := range append(paths, "README.md", "docs/README.md") {
		text, err := fs.ReadFile(project, path)
		if err != nil {
			t.Fatal(err)
		}
		pages[path] = string(text)
	}
	return pages
}

// TestManual follows each page from top to bottom, beside a copy of the examples.
// docs/internals/tests.md says what it does with each kind of block.
func TestManual(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("skipped: sh is not on PATH")
	}
	for path, text := range manual(t) {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			r := newReader(t)
			for _, block := range codeBlock.FindAllStringSubmatch(text, -1) {
				switch kind, text := block[1], block[2]; {
				case kind == "console":
					r.transcript(t, text)
				case kind == "sh" && !strings.HasPrefix(path, "docs/internals/"):
					for _, command := range ourCommand.FindAllString(text, -1) {
						t.Run(command, func(t *testing.T) { r.run(t, command, false) })
					}
				case fileName.MatchString(text):
					r.file(t, text)
				}
			}
		})
	}
}

func TestExamplesAreProved(t *testing.T) {
	t.Parallel()
	r := newReader(t)
	for _, name := range []string{"paper", "diamond", "sessions", "handover", "topology", "alternating-bit"} {
		if out := r.run(t, "thornx check examples/"+name+".thorn", false); !regexp.MustCompile(`\n\d+ proved\n$|^CLAIM.*\n.* proved .*\n$`).MatchString(out) {
			t.Errorf("%s is not all proved:\n%s", name, out)
		}
	}
}

// A reader types what a page shows, in a folder of its own.
type reader struct{ work string }

func newReader(t *testing.T) reader {
	r := reader{t.TempDir()}
	for _, dir := range []string{"examples", "testdata"} {
		if err := os.CopyFS(filepath.Join(r.work, dir), os.DirFS(filepath.Join(projectRoot, dir))); err != nil {
			t.Fatal(err)
		}
	}
	return r
}

// shows reports whether text is the shown one, in which a line with only … stands for any lines.
func shows(shown, text string) bool {
	return regexp.MustCompile("^(?s)" + strings.ReplaceAll(regexp.QuoteMeta(shown), "…\n", ".*") + "$").MatchString(text)
}

// transcript runs each command after a $, and holds what it prints against the lines that follow.
func (r reader) transcript(t *testing.T, text string) {
	exchanges := regexp.MustCompile(`(?m)^\$ `).Split(text, -1)
	if exchanges[0] != "" {
		t.Errorf("this transcript starts with no command:\n%s", text)
	}
	for _, exchange := range exchanges[1:] {
		command, want, _ := strings.Cut(exchange, "\n")
		t.Run(command, func(t *testing.T) {
			if got := r.run(t, command, true); !shows(want, got) {
				t.Errorf("it prints\n%s", got)
			}
		})
	}
}

// file saves a block under the name that it gives or, if that file exists, holds the block against it.
func (r reader) file(t *testing.T, text string) {
	name := fileName.FindStringSubmatch(text)
	path := filepath.Join(r.work, name[1])
	if existing, err := os.ReadFile(path); err != nil {
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil || strings.Contains(name[1], "/") {
			t.Errorf("there is no %s (%v)", name[1], err)
		}
	} else if !shows("…\n"+strings.TrimPrefix(text, name[0])+"…\n", string(existing)) {
		t.Errorf("%s does not hold\n%s", name[1], text)
	}
}

// run gives a command to the shell, and returns all that it prints. It must succeed or, if that may be, find a difference.
func (r reader) run(t *testing.T, command string, mayDiffer bool) string {
	if needsMCRL2.MatchString(command) {
		processtest.NeedMCRL2(t, "mcrl22lps", "lps2lts", "ltscompare", "lps2pbes", "lts2pbes", "pbessolve")
	}
	if needsGraphviz.MatchString(command) {
		figuretest.Need(t, "dot")
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", command)
	cmd.Dir, cmd.Env = r.work, append(os.Environ(), "GOBIN="+filepath.Join(r.work, "bin"))
	switch {
	case strings.HasPrefix(command, "go "):
		cmd.Dir = projectRoot
	case strings.HasPrefix(command, "thornx serve "):
		cmd.Args[2] = "exec thornx serve --no-open" + strings.TrimPrefix(command, "thornx serve")
		return firstLineOfServer(t, cmd)
	}
	out, err := cmd.CombinedOutput()
	if differs := cmd.ProcessState.ExitCode() == int(statusDifferent) && mayDiffer; err != nil && !differs {
		t.Errorf("%s: %v\n%s", command, err, out)
	}
	return string(out)
}

// firstLineOfServer starts the page, and ends it once it has given its address.
func firstLineOfServer(t *testing.T, cmd *exec.Cmd) string {
	out, err := cmd.StdoutPipe()
	if err := errors.Join(err, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	line, err := bufio.NewReader(out).ReadString('\n')
	if err := errors.Join(err, cmd.Process.Kill()); err != nil || !strings.Contains(line, "http://127.0.0.1:") {
		t.Errorf("serve prints %q: %v", line, err)
	}
	_ = cmd.Wait() // It was killed.
	return line
}
