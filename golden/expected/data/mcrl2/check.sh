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

# limited COMMAND ARGUMENT... gives up on a claim if one tool needs more than so many seconds of processor time.
patience=${THORNX_PATIENCE:-10}
limited() {
  (
    ulimit -c 0 2>/dev/null
    ulimit -S -t "$patience" 2>/dev/null
    run() {
      { "$@" >"$work/output"; } 2>"$work/log" && return
      code=$?
      if [ "$code" -gt 128 ] && [ "$(kill -l "$code" 2>/dev/null)" = XCPU ]; then
        undecided "$name" "$1 needs more than THORNX_PATIENCE=$patience seconds ($bounds)"
        exit "$status"
      fi
      printf '%s failed on %s:\n' "$1" "$name" >&2
      cat "$work/log" >&2
      exit 2
    }
    "$@"
    exit "$status"
  )
  status=$?
  case $status in 0 | 1 | 3) ;; *) exit "$status" ;; esac
}

# conclude TOOL gives the line for the answer. A doubt, unless empty, is why true or false would tell nothing.
conclude() {
  if [ "$answer" = true ]; then doubt=$doubt_true; else doubt=$doubt_false; fi
  if [ -n "$doubt" ]; then
    undecided "$name" "$doubt ($bounds)"
  elif [ "$answer" = "$expected" ]; then
    printf 'ok      %s (%s)\n' "$name" "$bounds"
  else
    printf 'FAILED  %s: %s says %s (%s)\n' "$name" "$1" "$answer" "$bounds"
    status=1
  fi
}

# weigh NAME EXPECTED DOUBT_TRUE DOUBT_FALSE BOUNDS QUESTION... is compare with a reason to doubt either answer.
weigh() {
  name=$1 expected=$2 doubt_true=$3 doubt_false=$4 bounds=$5
  shift 5
  for side in left right; do
    run mcrl22lps "./$name.$side.mcrl2" "$work/$side.lps"
    run lps2lts --cached "$work/$side.lps" "$work/$side.aut"
  done
  for question in "$@"; do
    "$question" && break
  done
  conclude "ltscompare $option"
}

# solve FILE sets the answer to that of a formula.
solve() {
  run lts2pbes --formula="./$1" "$work/left.lts" "$work/formula.pbes"
  run pbessolve "$work/formula.pbes"
  answer=$(tr -d '\r' <"$work/output")
  [ "$answer" = true ] || [ "$answer" = false ] && return
  printf 'pbessolve said neither true nor false on %s: %s\n' "$name" "$answer" >&2
  exit 2
}

# satisfies NAME EXPECTED DOUBT_TRUE DOUBT_FALSE BOUNDS CUT asks about a property. CUT says that the
# specification lacks moves of the process, so that a second formula has to confirm the answer true.
satisfies() {
  name=$1 expected=$2 doubt_true=$3 doubt_false=$4 bounds=$5
  run mcrl22lps "./$name.left.mcrl2" "$work/left.lps"
  run lps2lts --cached "$work/left.lps" "$work/left.lts"
  solve "$name.mcf"
  if [ "$answer" = true ] && [ "$6" = true ]; then
    solve "$name.sure.mcf"
    doubt_false='the formula holds as far as the observer looks, and may fail beyond'
  fi
  conclude pbessolve
}

limited weigh mirror true '' '' 'every depth; all channels; values v1' strong
limited weigh garbles false 'these bounds hide the difference that thornx check finds' '' 'every depth; all channels; values v1, v2' left_in_right right_in_left weak
limited weigh calls true '' '' 'every depth; all channels; values v1, v2' branching weak
satisfies counts true '' '' 'depth 3; all channels; values v1' true
exit "$status"
