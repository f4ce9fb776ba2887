package mcrl2_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"thornx/export/mcrl2"
	"thornx/internal/base/toolset"
	"thornx/verify"
)

// runScript runs a script with the given commands in place of ltscompare, and tools that do nothing for the others.
func runScript(t *testing.T, script, ltscompare string) (output string, status int) {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("skipped: there is no POSIX shell")
	}
	dir := t.TempDir()
	for _, tool := range toolset.MCRL2Programs {
		body := ""
		if tool == "ltscompare" {
			body = `echo "$1 ${2##*/}" >>asked; ` + ltscompare
		}
		must(t, os.WriteFile(filepath.Join(dir, tool), []byte("#!/bin/sh\n"+body+"\n"), 0o755))
	}
	must(t, os.WriteFile(filepath.Join(dir, "asked"), nil, 0o644))
	must(t, os.WriteFile(filepath.Join(dir, "check.sh"), []byte(script), 0o644))
	cmd := exec.CommandContext(t.Context(), "sh", filepath.Join(dir, "check.sh"))
	cmd.Env = append(os.Environ(), "PATH="+dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	out, _ := cmd.CombinedOutput()
	asked, err := os.ReadFile(filepath.Join(dir, "asked"))
	must(t, err)
	return string(out) + "asked " + strings.Join(strings.Fields(string(asked)), " ") + ".", cmd.ProcessState.ExitCode()
}

func TestEveryScriptRaisesTheStack(t *testing.T) {
	m := read(t, "claim c: 0 ~ 0")
	c, err := mcrl2.Step(m, "c", m.Claims[0].Steps()[0], verify.Bounds{})
	must(t, err)
	var script strings.Builder
	must(t, mcrl2.WriteScript(&script, []*mcrl2.Comparison{c}))
	const raised = `s=$(ulimit -S -s); [ "$s" = 1000000 ] || [ "$s" = "$(ulimit -H -s)" ] && echo true`
	if output, status := runScript(t, "ulimit -S -s 4096\n"+script.String(), raised); status != 0 {
		t.Errorf("the tools have the usual stack: %s", output)
	}
}

func TestScriptAsksCheapQuestionsFirstAndDoubtsCaps(t *testing.T) {
	const (
		sameTraces = `case $1 in -p*) echo true;; *) echo false;; esac`
		piling     = "new t. (a -> t | dup t | t -> b)"
	)
	for _, c := range []struct {
		claim, ltscompare, want string
		status, depth           int
	}{
		{claim: "0 ~ 0", ltscompare: "echo true", want: "ok      it's $(touch pwned) (every depth; all channels; values v1)"},
		{claim: "0 ~ 0", ltscompare: "echo false", want: "FAILED  it's $(touch pwned): ltscompare -ebisim says false", status: 1},
		{claim: "0 ~ 0", ltscompare: "exit 1", want: "ltscompare failed on it's $(touch pwned)", status: 2},
		{claim: "0 ~ 0", ltscompare: "echo perhaps", want: "neither true nor false", status: 2},
		{claim: "0 ~~ 0", ltscompare: "echo true", want: "asked -ebranching-bisim left.aut."},
		{claim: "0 !~~ 0", ltscompare: "echo false", want: "asked -ebranching-bisim left.aut -pweak-trace-ac left.aut."},
		{claim: "0 ~~ 0", ltscompare: sameTraces, want: "-pweak-trace-ac right.aut -eweak-bisim left.aut.", status: 1},
		{claim: "0 <= 0", ltscompare: sameTraces, want: "asked -ebranching-bisim left.aut -pweak-trace-ac left.aut."},
		{claim: piling + " ~~ a -> b", ltscompare: "echo false", want: "cannot tell, since the answer false may be due to the cap", status: 3},
		{claim: piling + " ~~ a -> b", ltscompare: "echo true", want: "an inexact cap is in use"},
		{claim: piling + " <= a -> b", ltscompare: "echo false", want: "FAILED", status: 1},
		{claim: piling + " !<= a -> b", ltscompare: "echo true", want: "cannot tell", status: 3},
		{claim: "a -> b <= " + piling, ltscompare: "echo false", want: "cannot tell", status: 3},
		{claim: "a -> b ~ a -> b", depth: verify.Unlimited, want: "lps2lts might never end\nasked .", status: 3},
	} {
		m := read(t, "claim c: "+c.claim)
		comparison, err := mcrl2.Step(m, "it's $(touch pwned)", m.Claims[0].Steps()[0], verify.Bounds{Depth: c.depth})
		must(t, err)
		if out, status := runScript(t, scriptOf(t, comparison), c.ltscompare); status != c.status || !strings.Contains(out, c.want) {
			t.Errorf("%s, with %q: status %d, not %d, or no %q in\n%s", c.claim, c.ltscompare, status, c.status, c.want, out)
		}
	}
}
