package ground_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/ground"
	"thornx/internal/explore/quote"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/net"
	"thornx/internal/testkit/processtest"
	"thornx/model"
)

func expand(t *testing.T, m *model.Model, term model.Term) *space.Problem {
	t.Helper()
	family, err := space.NewFamily(nil, m, true, term)
	if err != nil {
		t.Fatal(err)
	}
	return family.Schema()
}

func read(t *testing.T, text string) *space.Problem {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte("variable Q claim c: "+text+" ~ 0"))
	if err != nil {
		t.Fatal(err)
	}
	return expand(t, m, m.Claims[0].Terms[0])
}

// spell lists the start and the distinct rules, in an order that does not depend on the numbering of places.
func spell(u *calculus.Universe, start multiset.Multiset, rules []calculus.Rule, place func(int32) *calculus.Part) []string {
	tokens := func(m multiset.Multiset) string {
		var texts []string
		for _, p := range m.Elements() {
			texts = append(texts, model.Format(quote.New(u, nil).Part(place(p)), model.ASCII))
		}
		slices.Sort(texts)
		return "[" + strings.Join(texts, ", ") + "]"
	}
	var lines []string
	for _, r := range rules {
		lines = append(lines, fmt.Sprint(tokens(r.Taken()), " ", u.Label(r.Action), " ", tokens(r.Put)))
	}
	slices.Sort(lines)
	return append([]string{tokens(start)}, slices.Compact(lines)...)
}

func groundAtoms(p *space.Problem) []string {
	n := ground.New(p.U, p.Blocks[0], p.U.Knowing(p.Goal.Values()).Inputs(0))
	if n == nil {
		return nil
	}
	return spell(p.U, n.Start, n.Rules, func(id int32) *calculus.Part { return n.Places[id].Part })
}

func groundPackets(p *space.Problem) []string {
	n := net.Ground(p.U, p.Blocks[0], p.U.Knowing(p.Goal.Values()))
	if n == nil {
		return nil
	}
	private := p.U.PrivateFor(n.Private)
	return spell(p.U, n.Start, n.Plain().Rules, func(id int32) *calculus.Part { return n.Places[id].Sender(p.U).Substitute(private) })
}

func TestGround(t *testing.T) {
	for text, want := range map[string][]string{
		"new t. (a -> t | t => [b, b])": {"[]", "[] receive(a, v1) [t ! v1]", "[b ! v1] send(b, v1) []", "[t ! v1] tau [b ! v1, b ! v1]"},
		"new l. (l ! m | l ? x. b ! x)": {"[l ! m, l ? x. b ! x]", "[b ! m] send(b, m) []", "[l ! m, l ? x. b ! x] tau [b ! m]"},
		"a ?* x. if x = m then b ! x":   {"[]", "[] receive(a, m) [b ! m]", "[] receive(a, v1) []", "[b ! m] send(b, m) []"},
		// A receiver that repeats stays.
		"a ? _. lose b": {"[a ? _. lose b]", "[] receive(b, v1) []", "[a ? _. lose b] receive(a, v1) [lose b]"},
	} {
		if got := groundAtoms(read(t, text)); !slices.Equal(got, want) {
			t.Errorf("%s has the net %q, want %q", text, got, want)
		}
	}
}

func TestSomeProcessesHaveNoNet(t *testing.T) {
	for text, hasNet := range map[string]bool{
		"a ?* x. new t. (t ! x | t -> b)": false,
		"a ?* r. r ! m":                   false,
		"new t. (a ! t | t -> b)":         false,
		"a -> b | Q":                      false,
		"a => bs":                         false,
		"a ? x. b ! x":                    true,
		"a ?* x. b ?* y. c ! x":           true,
	} {
		if p := read(t, text); (groundAtoms(p) != nil) != hasNet || groundPackets(p) != nil {
			t.Errorf("%s has the net %q and the packet net %q", text, groundAtoms(p), groundPackets(p))
		}
	}
}

func TestTheTwoGroundingsAgree(t *testing.T) {
	problems := []*space.Problem{
		read(t, "new t. (t ! m | t -> b) | new t. (t ! n | t -> c)"),
		read(t, "new t s. (t ! s | t ?* r. r ! m | s -> b)"),
		read(t, "new t s. if t = s then a -> b else (a -> t | t -> c)"),
		read(t, "a ?* x. if valid x then b ! x else c ! x"),
	}
	for seed := range 600 {
		language := []processtest.Language{processtest.Networks, processtest.Static}[seed%2]
		problems = append(problems, expand(t, &model.Model{}, processtest.Seeded(seed, language).Term()))
	}
	compared := 0
	for i, p := range problems {
		got, want := groundPackets(p), groundAtoms(p)
		if got == nil && i >= 4 {
			continue
		}
		compared++
		if !slices.Equal(got, want) {
			t.Errorf("term %d has the packet net %q and the net %q", i, got, want)
		}
	}
	if compared < 300 {
		t.Errorf("only %d terms have a packet net", compared)
	}
}
