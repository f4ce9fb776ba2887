#!/bin/sh
# Written by thornx. Compares the two sides of each claim with mCRL2, whose tools must be on PATH.
# Each line of output says what the observer did: an answer holds within those bounds.
# Exit status: 0 if all claims come out as stated, 1 if one does not, 2 if a tool fails,
# and 3 if none comes out wrong but there is one of which the script cannot tell.
set -u
unset CDPATH # with it, cd may enter another folder of the same name
work=$(mktemp -d) || exit 2
case $work in /*) ;; *) work=$PWD/$work ;; esac
trap 'rm -rf -- "$work"' EXIT
trap 'exit 130' INT TERM
export TMPDIR="$work"
cd -P -- "$(dirname -- "$0")/." || exit 2
# Some hundreds of summands overflow the usual stack of mcrl22lps.
if [ "$(ulimit -S -s)" -lt 1000000 ]; then ulimit -S -s 1000000 || ulimit -S -s "$(ulimit -H -s)"; fi 2>/dev/null
status=0

# run TOOL ARGUMENT... shows what a tool has to say only if it fails.
run() {
  "$@" >"$work/output" 2>"$work/log" && return
  printf '%s failed on %s:\n' "$1" "$name" >&2
  cat "$work/log" >&2
  exit 2
}

# ask OPTION SIDE SIDE sets the answer. ltscompare exits with 0 whatever that is.
ask() {
  option=$1
  run ltscompare "$1" "$work/$2.aut" "$work/$3.aut"
  answer=$(tr -d '\r' <"$work/output")
  [ "$answer" = true ] || [ "$answer" = false ] && return
  printf 'ltscompare said neither true nor false on %s: %s\n' "$name" "$answer" >&2
  exit 2
}

# undecided NAME REASON
undecided() {
  printf 'UNKNOWN %s: cannot tell, since %s\n' "$1" "$2"
  [ "$status" = 1 ] || status=3
}

# compare NAME EXPECTED DOUBTFUL BOUNDS QUESTION... asks in turn until a question settles the claim.
# DOUBTFUL is an answer that an inexact cap may be to blame for, or none.
compare() {
  name=$1 expected=$2 doubtful=$3 bounds=$4
  shift 4
  for side in left right; do
    run mcrl22lps "./$name.$side.mcrl2" "$work/$side.lps"
    run lps2lts --cached "$work/$side.lps" "$work/$side.aut"
  done
  for question in "$@"; do
    "$question" && break
  done
  if [ "$answer" = "$doubtful" ]; then
    undecided "$name" "the answer $answer may be due to the cap ($bounds)"
  elif [ "$answer" = "$expected" ]; then
    printf 'ok      %s (%s)\n' "$name" "$bounds"
  else
    printf 'FAILED  %s: ltscompare %s says %s (%s)\n' "$name" "$option" "$answer" "$bounds"
    status=1
  fi
}

# The questions. Each succeeds if its answer makes the later, slower ones needless: branching
# bisimilarity implies weak bisimilarity, and that implies the same traces.
strong() { ask -ebisim left right; [ "$answer" = false ]; }
branching() { ask -ebranching-bisim left right; [ "$answer" = true ]; }
left_in_right() { ask -pweak-trace-ac left right; [ "$answer" = false ]; }
right_in_left() { ask -pweak-trace-ac right left; [ "$answer" = false ]; }
weak() { ask -eweak-bisim left right; [ "$answer" = false ]; }

compare twice true none 'depth 3; all channels; values v1' strong
compare loop true none 'depth 3; all channels; values v1' branching weak
compare sidetrack true none 'depth 3; all channels; values v1' branching weak
compare ring true none 'depth 3; all channels; values v1' branching weak
compare choice false none 'depth 3; all channels; values v1' weak
compare piles_up false true 'depth 3; all channels; values m, v1; an inexact cap is in use' left_in_right right_in_left weak
compare steps.1 true none 'depth 3; all channels; values v1' branching weak
compare steps.2 true none 'depth 3; all channels; values v1' strong
compare steps true none 'depth 3; all channels; values v1' branching weak
compare false_hop true none 'depth 3; all channels; values v1' strong
exit "$status"
