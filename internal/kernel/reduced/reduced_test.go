package reduced_test

import (
	"flag"
	"maps"
	"slices"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/space"
	"thornx/internal/explore/symmetry"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/reduced"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
)

var (
	processes = flag.Int("processes", 150, "random processes to hold against the reference")
	firstSeed = flag.Int("seed", 0, "the seed of the first of them")
)

// A reduction is one way in which a system is smaller than its process.
type reduction string

const (
	dead      reduction = "dead tokens"
	served    reduction = "served tokens"
	confluent reduction = "confluent moves"
	endless   reduction = "endless supplies"
	abundant  reduction = "abundant packets"
	permuted  reduction = "permuted rows"
)

// A subject is a process with its system, beside an observer that sends the named values and v1.
type subject struct {
	reduced.System
	u      *calculus.Universe
	term   model.Term
	weak   bool
	values []calculus.Name
	levels map[string]int
	used   map[reduction]bool
}

func expand(t *testing.T, text string) (*space.Problem, model.Term) {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte("values m, n\nclaim c: "+text+" ~ 0"))
	if err != nil {
		t.Fatal(err)
	}
	family, err := space.NewFamily(nil, m, true, m.Claims[0].Terms[0])
	if err != nil {
		t.Fatal(err)
	}
	return family.Schema(), m.Claims[0].Terms[0]
}

func newSubject(t *testing.T, text string, weak bool) *subject {
	t.Helper()
	p, term := expand(t, text)
	s := &subject{u: p.U, term: term, weak: weak, values: append(p.Values, p.U.Generic(0, 0)), levels: map[string]int{}, used: map[reduction]bool{}}
	for _, n := range slices.Concat(s.values, p.Channels) {
		s.levels[p.U.Text(n)] = p.U.Info(n).Level
	}
	s.System = reduced.New(p.U, p.Blocks[0], weak, symmetry.Find(p.U, p.Blocks[0]))
	return s
}

func (s *subject) Offers(calculus.Name) []calculus.Name      { return s.values }
func (s *subject) Takes(calculus.Name) bool                  { return true }
func (s *subject) Fresh(int, ...calculus.Name) calculus.Name { panic("a channel is sent out") }

// note records the reductions that have made a state of some molecules.
func (s *subject) note(state reduced.State, shortcuts []reduced.Shortcut, molecules []int32) {
	marking := s.AppendMarking(nil, state)
	for _, e := range marking {
		s.used[endless] = s.used[endless] || e.Count == reduced.Omega
		s.used[abundant] = s.used[abundant] || s.Abundant(e.ID)
	}
	for _, id := range molecules {
		_, moves := s.Served(id)
		s.used[served] = s.used[served] || moves
		s.used[dead] = s.used[dead] || !moves && shortcuts == nil && !s.u.Molecule(id).Server && s.Count(state, id) == 0
	}
	s.used[confluent] = s.used[confluent] || slices.ContainsFunc(shortcuts, func(c reduced.Shortcut) bool { return !c.Forever })
	s.used[permuted] = s.used[permuted] || s.Canonical(state) != state
}

// capped returns a state with at most so many of each token that is not endless.
func (s *subject) capped(state reduced.State, most int) reduced.State {
	marking := s.AppendMarking(nil, state)
	for i, e := range marking {
		marking[i].Count = min(e.Count, int32(most))
	}
	state, _ = s.Enter(marking)
	return s.Canonical(state)
}

// explore returns the LTS to a depth and under a cap, or nil if it has more than so many states.
func (s *subject) explore(depth, most, limit int) *lts.LTS {
	type state struct {
		tokens reduced.State
		left   int
	}
	s.note(s.Start(), nil, nil)
	l, states := &lts.LTS{Labels: []string{"tau"}}, []state{{s.Start(), depth}}
	index := map[state]int{states[0]: 0}
	for from := 0; from < len(states); from++ {
		at := states[from]
		if len(states) > limit {
			return nil
		} else if at.left == 0 {
			continue
		}
		for _, m := range s.Visible(s.Silent(nil, at.tokens), at.tokens, s) {
			known := s.States()
			target, shortcuts := s.Run(at.tokens, m)
			if s.States() > known {
				s.note(target, shortcuts, s.u.Rule(s.Name(m)).Put.Elements())
			}
			label, next := s.u.Label(s.Action(m)), state{s.capped(target, most), at.left}
			if label != "tau" || !s.weak {
				next.left--
			}
			if _, ok := index[next]; !ok {
				index[next], states = len(states), append(states, next)
			}
			if !slices.Contains(l.Labels, label) {
				l.Labels = append(l.Labels, label)
			}
			l.Transitions = append(l.Transitions, lts.Transition{From: lts.State(from), Label: lts.Label(slices.Index(l.Labels, label)), To: lts.State(index[next])})
		}
	}
	l.States = len(states)
	return l
}

// differs returns a difference from the reference. Both need a cap where parts pile
// up silently, so a difference counts only if it is still there with larger caps.
func (s *subject) differs(t *testing.T, depth, limit int) (d *lts.Difference, sure bool) {
	t.Helper()
	for most := depth; most <= depth+4; most, limit = most+2, 3*limit {
		got := s.explore(depth, most, 2*limit)
		if got == nil {
			return nil, false
		}
		want := processtest.Observer{Depth: depth, Weak: s.weak, Levels: s.levels, Cap: most, CapsAll: true, Longest: 800}.LTS(s.term, limit)
		if want == nil {
			return nil, false
		}
		var err error
		if d, err = lts.Compare(t.Context(), got, want, map[bool]lts.Equivalence{false: lts.Strong, true: lts.Weak}[s.weak]); err != nil {
			t.Fatal(err)
		} else if d == nil {
			break
		}
	}
	return d, true
}

func TestNearMisses(t *testing.T) {
	// Each process starts with an input, so that the reductions are seen at work.
	for _, c := range []struct {
		why, process string
		reduction    reduction
		used         bool
	}{
		{"a packet with no receiver", "a ? _. t ! m", dead, true},
		{"its receiver comes later", "a ? _. t ! m | a ? _. t ? x. b ! x", dead, false},
		{"or through a relay", "a ? _. t ! m | a -> u | u ?* _. t ? x. b ! x", dead, false},
		{"a receiver with no packet", "a ? _. t ? x. (t ! x | b ! x)", dead, true},
		{"a sole server", "a ? x. t ! x | t -> b", served, true},
		{"two servers", "a ? x. t ! x | t -> b | t -> c", served, false},
		{"a rival that comes later", "a ? x. t ! x | t -> b | a ? _. t ? x. c ! x", served, false},
		{"a rival that the server starts", "a -> t | t ?* x. t ? y. b ! y", served, false},
		{"a server on a free channel", "a ? x. b ! x | b -> c", served, false},
		{"one packet and one receiver", "a ? x. t ! x | t ? x. b ! x", confluent, true},
		{"two receivers", "a ? x. t ! x | t ? x. b ! x | t ? x. c ! x", confluent, false},
		{"two like packets", "a ? _. (t ! m | t ! m) | t ? x. b ! x", confluent, true},
		{"two unlike packets", "a ? _. (t ! m | t ! n) | t ? x. b ! x", confluent, false},
		{"which nobody looks at", "a ? _. (t ! m | t ! n) | t ? _. b ! m", confluent, true},
		{"an unlike packet that comes later", "a ? _. (t ! m | a ? _. t ! n) | t ? x. b ! x", confluent, false},
		{"or from the observer", "a ? _. (t ! m | a -> t) | t ? x. b ! x", confluent, false},
		{"or through a relay", "a ? _. (t ! m | u ! n) | u ?* x. a ? _. t ! x | t ? x. b ! x", confluent, false},
		{"or only after the move", "a ? _. t ! m | t ? x. (b ! x | t ! n)", confluent, true},
		{"a rival that a test may start", "a ? _. (t ! m | a ?* y. if y = n then t ? x. c ! x) | t ? x. b ! x", confluent, false},
		{"a cycle that leaves packets", "a ? x. t ! x | t => [t, b]", endless, true},
		{"a cycle that can be broken", "a ? x. t ! x | t => [t, u] | lose t | u ? x. b ! x", endless, false},
		{"a supply and two receivers", "a ? _. t ! m | t => [t, u] | u ? x. b ! x | u ? x. c ! x", confluent, true},
		{"a supply and an unlike packet", "a ? _. (t ! m | u ! n) | t => [t, u] | u ? x. b ! x", confluent, false},
		{"a supply of abundant packets", "a ? _. t ! m | t => [t, u] | duplose u | u ? x. b ! x", abundant, true},
		{"a duploser", "a ? x. t ! x | duplose t | t -> b", abundant, true},
		{"a loser alone", "a ? x. (t ! x | t ! x) | lose t | t -> b", abundant, false},
		{"a duplicator alone", "a ? x. t ! x | dup t | t ? x. b ! x", abundant, false},
		{"a loser that comes later", "a ? x. t ! x | dup t | a ? _. lose t | t ? x. b ! x", abundant, false},
		{"a loser of other values", "a ? _. t ! m | dup t | t ?* x. (if x = m then t ! x) | t ? x. b ! x", abundant, false},
		{"a duplicator that leaves a trace", "a ? _. t ! m | t => [t, t, u] | lose t | u ? x. b ! x", abundant, false},
		{"like rows", "a ? x. t ! x | " + row("r", "b") + " | " + row("s", "b") + " | " + row("w", "b"), permuted, true},
		{"unlike rows", "a ? x. t ! x | " + row("r", "b") + " | " + row("s", "b") + " | " + row("w", "c"), permuted, false},
	} {
		s := newSubject(t, "new t u. ("+c.process+")", true)
		if d, sure := s.differs(t, 3, 5000); d != nil || !sure {
			t.Errorf("%s: %s differs from the reference by %v (sure: %t)", c.why, c.process, d, sure)
		} else if s.used[c.reduction] != c.used {
			t.Errorf("%s: %s uses %s: %t", c.why, c.process, c.reduction, !c.used)
		}
	}
}

func row(own, out string) string {
	return "(new " + own + ". (t ? x. " + own + " ! x | a ? _. " + own + " ? y. " + out + " ! y))"
}

func TestFalseRowsAreNotBelieved(t *testing.T) {
	p, _ := expand(t, "new r s w. (r ! m | s ! m | w ! m | r ? _. a ? _. 0 | s ? _. a ? _. 0 | w ? _. b ? _. 0)")
	hidden := reduced.Hidden(p.Blocks[0])
	r, s, w, free := hidden[0], hidden[1], hidden[2], p.Channels[0]
	for i, rows := range []reduced.Rows{{{r}, {s}}, {{r}, {w}}, {{r}, {s}, {w}}, {{r}, {r}}, {{r, w}, {s, w}}, {{r}, {s, w}}, {{r}, {free}}, {{r}}, {}} {
		if got := reduced.New(p.U, p.Blocks[0], true, []reduced.Rows{rows}).Symmetric(); got != (i == 0) {
			t.Errorf("rows %v are believed: %t", rows, got)
		}
	}
}

func TestOnlyChannelsThatAreMadeOnceAndKeptAreHidden(t *testing.T) {
	for process, want := range map[string]int{
		"new t. (t ! m | t -> b)":                       1,
		"a ? x. new t. (t ! x | t -> b)":                1,
		"a ?* x. new t. (t ! x | t -> b)":               0,
		"a ?* x. a ? y. new t. (t ! x | t -> b)":        0,
		"new t. (k ! t | t -> b)":                       0,
		"new t u. (u ! (t, m) | t -> b)":                1,
		"new t. (k ? x. if x = t then b ! m | t -> b)":  0,
		"par x <- xs. new t. (t ! x | t ? y. t ? _. 0)": 0,
	} {
		if p, _ := expand(t, process); len(reduced.Hidden(p.Blocks[0])) != want {
			t.Errorf("%s has not %d hidden channels", process, want)
		}
	}
}

func TestSystemsAreBisimilarToTheReference(t *testing.T) {
	for name, weak := range map[string]bool{"strong": false, "weak": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			counts, wanted, total := map[reduction]int{}, []reduction{dead, served, confluent, endless, abundant, permuted}, *processes
			if !weak {
				wanted, total = []reduction{dead, permuted}, total/3
			}
			for seed := *firstSeed; seed < *firstSeed+total; seed++ {
				text, _ := processtest.Reducible(seed)
				s := newSubject(t, text, weak)
				d, sure := s.differs(t, 2+seed%2, 200)
				if d != nil {
					t.Errorf("seed %d: %s differs from the reference by %v, which holds of it: %t", seed, text, d.Formula, !d.Left)
				}
				for r := range maps.Keys(s.used) {
					if sure && s.used[r] {
						counts[r]++
					}
				}
			}
			t.Log(counts)
			for _, r := range wanted {
				if counts[r] == 0 || counts[r] < total/100 {
					t.Errorf("only %d of the processes that were compared have %s", counts[r], r)
				}
			}
		})
	}
}
