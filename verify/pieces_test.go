package verify

import (
	"math/rand/v2"
	"slices"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/testkit/processtest"
	"thornx/model"
)

// walk makes random moves, and checks after each that the pieces are the state.
func walk(t *testing.T, m *model.Model, term model.Term, seed int) (made int) {
	t.Helper()
	s, err := StartProcess(t.Context(), m, term, StartOptions{})
	if err != nil {
		t.Fatal(err)
	}
	first, _ := s.Pieces()
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	for range 12 {
		moves, _ := s.Transitions()
		if silent := slices.DeleteFunc(slices.Clone(moves), func(t Transition) bool { return t.Action.Kind != Silent }); len(silent) > 0 && random.IntN(3) > 0 {
			moves = silent
		}
		if len(moves) == 0 {
			break
		}
		s, made = moves[random.IntN(len(moves))].Target(), made+1
		pieces, _ := s.Pieces()
		lost := slices.ContainsFunc(pieces, func(p Piece) bool { return p.Root >= len(first) })
		if lost || !s.at.Consistent() {
			t.Fatalf("seed %d: after %d moves of %s, the pieces are not those of %s", seed, made, model.Format(term, model.ASCII), model.Format(s.Term(), model.ASCII))
		}
	}
	return made
}

func TestPiecesFollowRandomRuns(t *testing.T) {
	made := 0
	for language := range processtest.Language(4) {
		for seed := range 150 {
			made += walk(t, &model.Model{}, processtest.Seeded(seed, language).Term(), seed)
		}
	}
	if made < 2000 {
		t.Errorf("only %d moves were made", made)
	}
}

// A story must consist of true moves, also where the search made some of them at once.
func TestPiecesFollowWitnesses(t *testing.T) {
	m, err := thorn.Read("test.thorn", []byte(`
		process diner left right meal = left ? _. right ? _. meal ? _. (left ! () | right ! () | diner left right meal)
		process table = new f. par i <- 0..3. (f{i} ! () | diner f{i} f{(i+1)%4} eat{i})
		process echo = new t. (t ! m | t ?* x. (t ! x | b ! x))
		process count n = a ? _. new t. (t ! n | duplose t | t ? k. (b ! k | count ((k + 1) % 3)))
		claim stalls: table |= deadlock_free
		claim eats: table |= never eat{2} ? _, any*, eat{2} ? _
		claim repeats: echo |= never b ! _, b ! _, b ! _
		claim wraps: count 0 |= never b ! 2
		claim loses: count 0 ~~ a ? _. b ! 0`))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range m.Claims {
		r, err := Check(t.Context(), m, c, Options{})
		if err != nil || r.Steps[0].Witness == nil {
			t.Fatalf("%s has no witness: %v", c.Name.Text, err)
		}
		w := r.Steps[0].Witness
		turns, err := w.Replay(w.Start())
		if err != nil {
			t.Fatal(err)
		}
		for _, paths := range turns {
			for _, move := range slices.Concat(paths[:]...) {
				if s := move.Target(); !s.at.Consistent() {
					t.Fatalf("%s: no move of the pieces leads to %s", c.Name.Text, model.Format(s.Term(), model.ASCII))
				}
			}
		}
	}
}

func TestPiecesFollowDataAndRecursion(t *testing.T) {
	m, err := thorn.Read("test.thorn", []byte(`
		process diner left right = left ? _. right ? _. new d. (d ! () | d ? _. (left ! () | right ! () | diner left right))
		process table = new f. par i <- 0..3. (f{i} ! () | diner f{i} f{(i+1)%4})
		process server asks = asks ?* (x, reply). (reply ! (x, x) (+) out ! (x, reply))
		process client asks = a ? x. new reply. (asks ! (x, reply) | reply ? (y, _). b ! y | client asks)
		process calls = new asks. (server asks | client asks | client asks)
		process pick n = choose k <- 0..2. (said ! (n + k) | tick ? _. pick ((n + 1) % 3))
		process picks = pick 0 | pick 0`))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"table", "calls", "picks"} {
		for seed := range 30 {
			walk(t, m, m.Call(m.Process(name)), seed)
		}
	}
}
