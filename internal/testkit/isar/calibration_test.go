package isar

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// These tests hold the model against upstream's own proofs, which Isabelle has checked.

var diamondTheories = []string{
	"network-equivalences/src/Network_Equivalences-Diamond-Foundations.thy",
	"network-equivalences/src/Network_Equivalences-Diamond-Relaying_Broadcasting.thy",
	"network-equivalences/src/Network_Equivalences-Diamond-Forwarding_Broadcasting.thy",
}

func needUpstream(t *testing.T) string {
	dir := os.Getenv(upstreamVariable)
	if dir == "" {
		t.Skip("THORNX_UPSTREAM does not name a folder with the upstream checkouts")
	}
	return dir
}

// replayUpstream replays all theories, each after an edit that keeps its lines.
func replayUpstream(t *testing.T, edit func(string) string) map[string][]Step {
	dir, l, steps := needUpstream(t), prelude(), map[string][]Step{}
	for _, path := range slices.Concat(upstreamTheories, diamondTheories) {
		text, err := os.ReadFile(filepath.Join(dir, path))
		if err != nil {
			t.Fatal(err)
		}
		l, steps[filepath.Base(path)] = l.extend(edit(string(text)), false)
	}
	return steps
}

var upstreamSteps map[string][]Step

func replayUnedited(t *testing.T) map[string][]Step {
	if upstreamSteps == nil {
		upstreamSteps = replayUpstream(t, func(text string) string { return text })
	}
	return upstreamSteps
}

func TestAcceptsWhatUpstreamCloses(t *testing.T) {
	closed, outside := map[string]int{}, 0
	for file, steps := range replayUnedited(t) {
		for _, s := range steps {
			switch {
			case s.Outcome == Rejected:
				t.Errorf("%s: %v", file, s)
			case s.Outcome == Closed:
				closed[s.Methods[len(s.Methods)-1]]++
			case s.Outcome == Outside && strings.HasPrefix(file, "Network"):
				outside++
			}
		}
	}
	// docs/internals/replay.md gives these counts.
	want := map[string]int{".": 90, "equivalence": 66, "fact": 2, "intro": 2, "rule": 8, "simp": 3, "simp only": 14}
	if !maps.Equal(closed, want) || outside != 22 {
		t.Errorf("closed %v, with %d steps of the network theories outside the model", closed, outside)
	}
}

// Upstream leaves a step of a calculation as sorry where equivalence fails on it.
func TestRejectsWhatUpstreamCannotClose(t *testing.T) {
	indented := regexp.MustCompile(`(?m)^( {4}.*)\bsorry\b`)
	before := replayUnedited(t)
	after := replayUpstream(t, func(text string) string { return indented.ReplaceAllString(text, "${1}by equivalence") })
	rejected, excused := 0, false
	for file, steps := range after {
		for i, s := range steps {
			if !strings.HasPrefix(file, "Network") || before[file][i].Outcome != Gap || s.Outcome == Gap {
				continue
			}
			// A note on this lemma as a whole explains its gaps, but upstream closes this
			// one's very shape, by the same law, in single_node_buffering_removal.
			if s.Lemma == "duploss_detour_collapse" && s.Outcome == Closed && !excused {
				excused = true
				continue
			}
			if rejected++; s.Outcome != Rejected || !strings.HasPrefix(s.Reason, "equivalence ends") {
				t.Errorf("%s: %v", file, s)
			}
		}
	}
	if rejected != 50 {
		t.Errorf("%d steps were tried", rejected)
	}
}

// replaceNth replaces one of the subterms that pass a test, or returns nil if
// there are not so many.
func replaceNth(t *term, n int, test func(*term) bool, by func(*term) *term) *term {
	changed := t.replace(0, func(s *term, _ int) *term {
		if s.typ == nil {
			return s
		}
		if test(s) {
			if n--; n == -1 {
				return by(s)
			}
		}
		return nil
	})
	if n >= 0 {
		return nil
	}
	return changed
}

// mutations make a goal false or unprovable, each at one place of its right side.
var mutations = map[string]struct {
	test func(*term) bool
	by   func(*term) *term
}{
	"another name": {
		func(s *term) bool { return s.kind == free && s.typ.name != "nat" }, // a tag means nothing
		func(s *term) *term { return leaf(free, "stranger", 0, s.typ) },
	},
	"another operand": {
		func(s *term) bool { return s.isBinary("parallel") },
		func(s *term) *term { return apply(s.head(), leaf(free, "Stranger", 0, s.typ), s) },
	},
}

// mutate tries up to so many places for each mutation of a closed step. It also
// takes away the facts that the step is given.
func mutate(t *testing.T, s Step, places int, counts map[string]int) {
	t.Helper()
	expect := func(kind string, change func(o *obligation) bool) (applies bool) {
		outcome := s.retry(func(o *obligation) { applies = change(o) })
		switch {
		case !applies:
		case outcome == Closed:
			t.Errorf("%v: it still closes with %s", s, kind)
		case outcome == Rejected:
			counts[kind]++
		default:
			counts["outside"]++
		}
		return applies
	}
	for kind, m := range mutations {
		for place := range places {
			applies := expect(kind, func(o *obligation) bool {
				goal := o.conclusions[0]
				if !goal.isBinary(strong, weak) {
					return false
				}
				// The stride spreads the places over a large term.
				right := replaceNth(goal.arg, place*place, m.test, m.by)
				if right != nil {
					o.conclusions = []*term{apply(goal.fun, right)}
				}
				return right != nil
			})
			if !applies {
				break
			}
		}
	}
	expect("no facts", func(o *obligation) bool {
		script := slices.DeleteFunc(slices.Clone(o.script), func(c *command) bool { return c.keyword == "using" })
		applies := len(script) < len(o.script)
		o.script = script
		return applies
	})
}

func TestRejectsMutatedSteps(t *testing.T) {
	counts := map[string]int{}
	for _, steps := range replayUnedited(t) {
		for _, s := range steps {
			if s.Outcome == Closed {
				mutate(t, s, 6, counts)
			}
		}
	}
	if want := (map[string]int{"another name": 437, "another operand": 285, "no facts": 117}); !maps.Equal(counts, want) {
		t.Errorf("mutants: %v", counts)
	}
}

// spelling writes facts with the names of their variables, and with numbers for
// those of their type variables.
func spelling(facts []fact) (all []string) {
	for _, f := range facts {
		var types []string
		f = f.change(func(t *term) *term {
			return changeVariables(t, schematic, func(v *term) (kind, string, int) {
				if v.typ != nil {
					return schematic, v.name, 0
				}
				if !slices.Contains(types, v.name) {
					types = append(types, v.name)
				}
				return schematic, "'", slices.Index(types, v.name)
			})
		})
		text := ""
		for _, t := range append(f.premises, f.conclusion) {
			text += fmt.Sprintf("%v (%x); ", t, t.hash)
		}
		all = append(all, text)
	}
	return all
}

func TestStatedFactsAreUpstreams(t *testing.T) {
	needUpstream(t)
	ours, theirs := Stated().scope, Load(t).scope
	for name, list := range ours.facts {
		got, want := spelling(list.facts), []string{"nothing"}
		if known := theirs.find(name); known != nil {
			want = spelling(known.facts)
		}
		if len(got) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s: we state\n%s\nand upstream\n%s", name, strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
	for name, c := range ours.constants {
		if other := theirs.constants[name]; other == nil || !matches(c, other) || !matches(other, c) {
			t.Errorf("the constant %s has another type upstream", name)
		}
	}
	t.Logf("%d facts", len(ours.facts))
}
