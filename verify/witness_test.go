package verify_test

import (
	"slices"
	"strings"
	"testing"

	"thornx/internal/testkit/datatest"
	"thornx/internal/testkit/processtest"
	"thornx/model"
	"thornx/verify"
)

var brief = verify.Options{Bounds: verify.Bounds{Depth: 3}, States: 500, Brief: true}

// forEachWitness checks random weak claims, and tests those that are refuted.
func forEachWitness(t *testing.T, test func(t *testing.T, text string, m *model.Model, w *verify.Witness)) {
	plain := func(l processtest.Language) func(int, string) string {
		return func(seed int, relation string) string {
			left, right := processtest.Seeded(seed, l).NearMiss()
			return "values m\nclaim c: (" + model.Format(left, model.ASCII) + ") " + relation + " (" + model.Format(right, model.ASCII) + ")"
		}
	}
	for name, generate := range map[string]func(int, string) string{
		"networks": plain(processtest.Networks), "static": plain(processtest.Static), "mobile": plain(processtest.Mobile), "data": datatest.NearMiss,
		"reducible": func(seed int, relation string) string {
			left, right := processtest.Reducible(seed)
			return "values m, n\nclaim c: " + left + " " + relation + " " + right
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			witnesses := 0
			for seed := range *pairs / map[bool]int{false: 7, true: 14}[name == "data"] {
				text := generate(*firstSeed+seed, []string{"~~", "~~", "<="}[seed%3])
				m := read(t, text)
				if name == "reducible" {
					// A search for a proof of such a claim can take seconds.
					if differ, _ := processtest.Differ(t, m.Claims[0].Steps()[0], 2, 60); !differ {
						continue
					}
				}
				if w := check(t, m, m.Claims[0], brief).Steps[0].Witness; w != nil {
					witnesses++
					test(t, text, m, w)
				}
			}
			if t.Log(witnesses, "witnesses"); witnesses <= *pairs/280 {
				t.Error("too few claims are refuted")
			}
		})
	}
}

func TestAWitnessCanBePastedBack(t *testing.T) {
	forEachWitness(t, func(t *testing.T, text string, m *model.Model, w *verify.Witness) {
		printed := []string{w.Formula.Format(func(label string) string { return w.Action(label).String() })}
		var trace []string
		for _, a := range w.Trace {
			trace = append(trace, a.String())
		}
		if trace != nil {
			printed = append(printed, "<<"+strings.Join(trace, ", ")+">> true")
		}
		for _, formula := range printed {
			for i, side := range []verify.Side{verify.Left, verify.Right} {
				claim := text + "\nclaim p: (" + model.Format(m.Claims[0].Terms[i], model.ASCII) + ") |= " + formula
				pasted, want := read(t, claim), map[bool]verify.Verdict{false: verify.Refuted, true: verify.Proved}[side == w.Side]
				if r := check(t, pasted, pasted.Claims[1], verify.Options{Brief: true}); r.Verdict != want {
					t.Errorf("%s\nis %s, not %s", claim, r.Verdict, want)
				}
			}
		}
	})
}

func TestAStoryIsARealRun(t *testing.T) {
	forEachWitness(t, func(t *testing.T, text string, m *model.Model, w *verify.Witness) {
		var actions []verify.Action
		runs := map[verify.Side][]verify.Move{}
		for _, turn := range w.Story {
			for side, moves := range map[verify.Side][]verify.Move{turn.Side: turn.Path, map[verify.Side]verify.Side{verify.Left: verify.Right, verify.Right: verify.Left}[turn.Side]: turn.Reply} {
				runs[side] = append(runs[side], moves...)
				visible := slices.DeleteFunc(slices.Clone(moves), func(m verify.Move) bool { return m.Action.Kind == verify.Silent })
				if none := turn.Action.Kind == verify.Silent || turn.Stuck && side != turn.Side; none != (len(visible) == 0) || !none && (len(visible) > 1 || visible[0].Action != turn.Action) {
					t.Errorf("%s\nthe %s side does not do just %v", text, side, turn.Action)
				}
			}
			if turn.Action.Kind != verify.Silent {
				actions = append(actions, turn.Action)
			}
		}
		if len(w.Story) == 0 || !w.Story[len(w.Story)-1].Stuck || w.Trace != nil && !slices.Equal(actions, w.Trace[:min(len(actions), len(w.Trace))]) {
			t.Errorf("%s\nthe story does %v, which does not show %v", text, actions, w.Formula)
		}
		sorts, err := m.Sorts(m.Claims[0].Terms...)
		if err != nil {
			t.Fatal(err)
		} else if len(m.Types) > 0 {
			// Only the reference for plain names can replay single moves.
			return
		}
		o := processtest.Observer{Levels: map[string]int{"v1": 0, "v2": 0, "v3": 0, "v4": 0}}
		for name, sort := range sorts.Of {
			o.Levels[name] = sort.Level
		}
		for i, side := range []verify.Side{verify.Left, verify.Right} {
			var labels []string
			for _, move := range runs[side][:min(len(runs[side]), longestReplay)] {
				labels = append(labels, move.Action.Label())
			}
			if o.After(m.Claims[0].Terms[i], labels) == nil {
				t.Errorf("%s\nthe %s side cannot do %v", text, side, labels)
			}
		}
	})
}

// longestReplay bounds the moves that the reference follows, as it keeps all that they may lead to.
const longestReplay = 8

func TestLargeProtocols(t *testing.T) {
	m := readCase(t, "../limits/large")
	for _, claim := range m.Claims {
		t.Run(claim.Name.Text, func(t *testing.T) {
			want := map[byte]verify.Verdict{'t': verify.Proved, 'f': verify.Refuted}[claim.Name.Text[0]]
			if r := check(t, m, claim, verify.Options{Timeout: -1}); r.Verdict != want {
				t.Errorf("got %s (%s), want %s", r.Verdict, r.Steps[0].Reason, want)
			}
		})
	}
}

func TestAWitnessMayHoldAMetChannelAndASampledNumber(t *testing.T) {
	m := read(t, "channel ask : (channel value, int)\nclaim c: ask ? (r, i). r ! m ~~ ask ? (r, i). if i != 1 then r ! m")
	if r := check(t, m, m.Claims[0], brief); r.Verdict != verify.Refuted {
		t.Errorf("got %s (%s)", r.Verdict, r.Steps[0].Reason)
	}
}

func TestWitnessesAboutEndlesslyManyStatesAreConfirmed(t *testing.T) {
	for _, claim := range []string{
		// The run of the story leads a guided search on to ever longer runs that fail.
		"new t. (duplose t | lose b | dup t | b -> t | t => [a, t]) ~~ new t. (lose b | dup t | b -> t | t => [a, t])",
		// Any number of packets on a can vanish, but only by way of b.
		"new t. (a <-> b | a -> t | t => [b, t] | duplose b) ~~ new t. (a <-> b | a -> t | duplose b)",
		// Any number of packets on b can move to u, where they stay.
		"new t u. (lose a | a -> b | dup b | lose t | u ? x. t ! x | b ? x. t ! x) ~~ new t u. (lose a | a -> b | dup b | lose t | u ? x. t ! x | b -> u)",
		// The answer depends on whether there are packets on a and b, and not on those on t and u.
		"new t u. (a -> t | duplose a | dup u | b <-> a | t <-> u) ~~ new t u. (a -> t | duplose a | dup u | b <-> a | t <-> u | a ?* x. a ? _. b ! x)",
	} {
		m := read(t, "claim c: "+claim)
		if got := check(t, m, m.Claims[0], brief).Verdict; got != verify.Refuted {
			t.Errorf("%s is %s", claim, got)
		}
	}
}
