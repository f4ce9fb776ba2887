package mcrl2

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"strings"

	"thornx/internal/explore/space"
)

const scriptStart = `#!/bin/sh
# Written by thornx. Compares the two sides of each claim with mCRL2, whose tools must be on PATH.
# Exit status: 0 if all claims come out as stated, 1 if one does not, 2 if a tool fails.
set -u
cd -- "$(dirname -- "$0")" || exit 2
work=$(mktemp -d) || exit 2
trap 'rm -rf -- "$work"' EXIT
trap 'exit 130' INT TERM
status=0

# run TOOL ARGUMENT... shows what a tool has to say only if it fails.
run() {
  "$@" >"$work/output" 2>"$work/log" && return
  printf '%s failed on %s:\n' "$1" "$name" >&2
  cat "$work/log" >&2
  exit 2
}

# compare NAME EQUIVALENCE EXPECTED [CAVEAT]
compare() {
  name=$1
  for side in left right; do
    run mcrl22lps "./$name.$side.mcrl2" "$work/$side.lps"
    run lps2lts --cached "$work/$side.lps" "$work/$side.aut"
  done
  # ltscompare exits with 0 whatever its answer.
  run ltscompare "-e$2" "$work/left.aut" "$work/right.aut"
  answer=$(tr -d '\r' <"$work/output")
  if [ "$answer" = "$3" ]; then
    printf 'ok      %s%s\n' "$name" "${4:+ ($4)}"
  else
    printf 'FAILED  %s: ltscompare -e%s says %s%s\n' "$name" "$2" "$answer" "${4:+ ($4)}"
    status=1
  fi
}

`

// WriteScript writes a POSIX shell script that runs the comparisons, and fails
// if one comes out against its claim. It belongs beside their specifications.
func WriteScript(w io.Writer, comparisons []*Comparison) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s", scriptStart)
	for _, c := range comparisons {
		fmt.Fprintf(out, "compare %s %s %t", shellWord(c.Left.name), c.Equivalence(), !c.Left.step.Relation.IsNegated())
		if c.Left.reach != space.NeverReached || c.Right.reach != space.NeverReached {
			fmt.Fprint(out, " 'inconclusive: an inexact cap is in use'")
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, `exit "$status"`)
	return out.Flush()
}

var plainWord = regexp.MustCompile(`^\w[\w.]*$`)

func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
