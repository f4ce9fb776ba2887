package main

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"thornx/internal/testkit/processtest"
)

// A reader follows a page of the manual, beside a copy of the examples.
type reader struct {
	*testing.T
	root, work string
}

var (
	codeBlock = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")
	shellWord = regexp.MustCompile(`'[^']*'|\S+`)
	// fileName finds the comment with which a block names its file.
	fileName = regexp.MustCompile(`^(?:#|//|%|\(\*) (\S+\.\w+)(?: \*\))?\n`)
)

// follow runs the commands of a page, and holds its transcripts and excerpts against what comes out.
func follow(t *testing.T, page string) reader {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	r := reader{t, root, t.TempDir()}
	text, err := os.ReadFile(filepath.Join(root, page))
	if err := errors.Join(err, os.CopyFS(filepath.Join(r.work, "examples"), os.DirFS(filepath.Join(root, "examples")))); err != nil {
		t.Fatal(err)
	}
	blocks := codeBlock.FindAllStringSubmatch(string(text), -1)
	if len(blocks) < 3 {
		t.Fatalf("found only %d blocks", len(blocks))
	}
	for _, block := range blocks {
		switch kind, text := block[1], block[2]; kind {
		case "console":
			r.transcript(text)
		case "sh":
			for line := range strings.Lines(text) {
				// That one is running.
				if line != "go test ./...\n" {
					r.run(line)
				}
			}
		default:
			r.file(text)
		}
	}
	return r
}

// shows reports whether text is the shown one, in which a line with only … stands for any lines.
func shows(shown, text string) bool {
	return regexp.MustCompile("^(?s)" + strings.ReplaceAll(regexp.QuoteMeta(shown), "…\n", ".*") + "$").MatchString(text)
}

func (r reader) transcript(text string) {
	command, want, _ := strings.Cut(strings.TrimPrefix(text, "$ "), "\n")
	r.Run(command, func(t *testing.T) {
		if strings.Contains(command, "check.sh") {
			processtest.NeedMCRL2(t, "mcrl22lps", "lps2lts", "ltscompare")
		}
		if got := (reader{t, r.root, r.work}).run(command); !shows(want, got) {
			t.Errorf("it prints\n%s", got)
		}
	})
}

// file saves a block under the name that it gives or, if that file exists, holds the block against it.
func (r reader) file(text string) {
	name := fileName.FindStringSubmatch(text)
	if name == nil {
		r.Fatalf("this block names no file:\n%s", text)
	}
	path := filepath.Join(r.work, name[1])
	if existing, err := os.ReadFile(path); err != nil {
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil || strings.Contains(name[1], "/") {
			r.Errorf("there is no %s (%v)", name[1], err)
		}
	} else if !shows("…\n"+strings.TrimPrefix(text, name[0])+"…\n", string(existing)) {
		r.Errorf("%s does not hold\n%s", name[1], text)
	}
}

func (r reader) run(line string) string {
	args, dir := shellWord.FindAllString(strings.Replace(line, "go run ./cmd/thornx", "thornx", 1), -1), r.work
	for i := range args {
		args[i] = strings.Trim(args[i], "'")
	}
	if args[0] == "go" {
		dir = r.root
	}
	cmd := exec.CommandContext(r.Context(), args[0], args[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOBIN="+filepath.Join(r.work, "bin"))
	if args[1] == "serve" {
		r.serve(cmd)
		return ""
	}
	out, err := cmd.CombinedOutput()
	if refuted := cmd.ProcessState.ExitCode() == int(statusDifferent) && args[1] == "check"; err != nil && !refuted {
		r.Errorf("%s: %v\n%s", line, err, out)
	}
	return string(out)
}

// serve starts the page, and ends it once it has given its address.
func (r reader) serve(cmd *exec.Cmd) {
	cmd.Args = append(cmd.Args, "--no-open")
	out, err := cmd.StdoutPipe()
	if err := errors.Join(err, cmd.Start()); err != nil {
		r.Fatal(err)
	}
	address, err := bufio.NewReader(out).ReadString('\n')
	if err := errors.Join(err, cmd.Process.Kill()); err != nil || !strings.Contains(address, "http://127.0.0.1:") {
		r.Errorf("serve prints %q: %v", address, err)
	}
	_ = cmd.Wait() // It was killed.
}

func TestReadme(t *testing.T) {
	t.Parallel()
	r := follow(t, "README.md")
	for _, name := range []string{"paper", "diamond", "sessions", "handover", "topology", "alternating-bit"} {
		if out := r.run("thornx check examples/" + name + ".thorn"); !regexp.MustCompile(`\n\d+ proved\n$|^CLAIM.*\n.* proved .*\n$`).MatchString(out) {
			t.Errorf("%s is not all proved:\n%s", name, out)
		}
	}
}

func TestFillPage(t *testing.T) {
	t.Parallel()
	follow(t, "docs/fill.md")
}

func TestTutorial(t *testing.T) {
	t.Parallel()
	follow(t, "docs/tutorial.md")
}

func TestPageOnData(t *testing.T) {
	t.Parallel()
	r := follow(t, "docs/data.md")
	for _, idiom := range []string{"cell", "either", "timeout", "queue"} {
		if out := r.run("thornx check " + idiom + ".thorn"); !strings.Contains(out, "  proved  ") {
			t.Errorf("%s is not proved:\n%s", idiom, out)
		}
	}
}
