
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
