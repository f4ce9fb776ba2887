package control_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/control"
	"thornx/internal/testkit/processtest"
	"thornx/model"
)

func read(tb testing.TB, text string) *model.Model {
	tb.Helper()
	m, err := thorn.Read("test.thorn", []byte(text))
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func protocols(tb testing.TB) string {
	tb.Helper()
	data, err := os.ReadFile("testdata/protocols.thorn")
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

// firstCase returns the problem in which all predicates hold of the named values.
func firstCase(family *space.Family) (p *space.Problem) {
	for given := range family.Cases(false) {
		return given.Schema()
	}
	return nil
}

// attempt searches for a proof, and fails if the kernel rejects what it finds.
func attempt(tb testing.TB, m *model.Model, claim *model.Claim, effort prove.Effort) (*certificate.Goal, prove.Attempt) {
	tb.Helper()
	return attemptBy(tb, control.Prover{}, m, claim, effort)
}

func attemptBy(tb testing.TB, prover prove.Prover, m *model.Model, claim *model.Claim, effort prove.Effort) (*certificate.Goal, prove.Attempt) {
	tb.Helper()
	family, err := space.StepFamily(nil, m, claim.Steps()[0])
	if err != nil {
		tb.Fatal(err)
	}
	p := firstCase(family)
	a := prover.Prove(tb.Context(), prove.Task{Goal: p.Goal, Size: p.Size, Effort: effort})
	if a.Certificate != nil {
		if err := processtest.Check(tb.Context(), p.Goal, a.Certificate); err != nil {
			tb.Fatalf("%s: %v", claim.Format(model.ASCII), err)
		}
	}
	return p.Goal, a
}

func TestProtocols(t *testing.T) {
	m := read(t, protocols(t))
	for _, claim := range m.Claims {
		t.Run(claim.Name.Text, func(t *testing.T) {
			holds, effort := strings.HasPrefix(claim.Name.Text, "t_"), prove.Quick
			if holds {
				effort = prove.Thorough
			}
			switch _, a := attempt(t, m, claim, effort); {
			case holds && a.Certificate == nil:
				t.Fatalf("no proof: spent %v, obstacle %s", a.Spent, spell(a.Obstacle))
			case !holds && a.Certificate != nil:
				t.Fatal("a false claim is proved")
			case holds:
				c := a.Certificate.(*certificate.Bisimulation)
				t.Logf("%d bases, %d periods", len(c.Bases), len(c.Periods))
			}
		})
	}
}

func spell(o *prove.Obstacle) string {
	if o == nil {
		return "none"
	}
	return fmt.Sprintf("%s and %s, side %d, %v", model.Format(o.Pair[0], model.ASCII), model.Format(o.Pair[1], model.ASCII), o.Side, o.Action)
}

// series joins the format filled with i and i+1 modulo n, for each i below n.
func series(n int, format, separator string) string {
	texts := make([]string, n)
	for i := range texts {
		texts[i] = strings.NewReplacer("$i", fmt.Sprint(i), "$next", fmt.Sprint((i+1)%n), "$succ", fmt.Sprint(i+1)).Replace(format)
	}
	return strings.Join(texts, separator)
}

// families are true claims of any size.
var families = []struct {
	name  string
	size  int
	claim func(n int) string
}{
	{"ring", 10, func(n int) string {
		return fmt.Sprintf("new %s. (t0 ! u | %s) ~~ %s", series(n, "t$i", " "), series(n, "station a$i b t$i t$next", " | "), series(n, "a$i -> b", " | "))
	}},
	{"stages", 5, func(n int) string {
		return fmt.Sprintf("new %[1]s. (stage i ia t0 k0 | %[2]s | stage t%[3]d k%[3]d o oa) ~~ new z %[1]s. (stage i ia z k0 | z -> t0 | %[2]s | stage t%[3]d k%[3]d o oa)",
			series(n-1, "t$i k$i", " "), series(n-2, "stage t$i k$i t$succ k$succ", " | "), n-2)
	}},
	{"ring with three tokens", 10, func(n int) string {
		return fmt.Sprintf("new %s. (t0 ! u | t1 ! u | t2 ! u | %s) ~~ %s", series(n, "t$i", " "), series(n, "station a$i b t$i t$next", " | "), series(n, "a$i -> b", " | "))
	}},
	{"clients", 10, func(n int) string {
		return fmt.Sprintf("new l. (l ! u | %s) ~~ %s", series(n, "a$i ?* x. l ? _. (b$i ! x | l ! u)", " | "), series(n, "a$i -> b$i", " | "))
	}},
	{"locks", 6, func(n int) string {
		return fmt.Sprintf("new %s. (%s) ~~ %s", series(n, "l$i", " "), series(n, "l$i ! u | a$i ?* x. l$i ? _. (b$i ! x | l$i ! u)", " | "), series(n, "a$i -> b$i", " | "))
	}},
	{"nested locks", 5, func(n int) string {
		return fmt.Sprintf("new %s. (%[2]s | a ?* x. %[3]s (b ! x | %[2]s)) ~~ a -> b", series(n, "l$i", " "), series(n, "l$i ! u", " | "), series(n, "l$i ? _.", " "))
	}},
	{"pool", 16, func(n int) string {
		return fmt.Sprintf("new idle %s. (%s | a ?* x. idle ? w. w ! x) ~~ a -> b", series(n, "w$i", " "), series(n, "idle ! w$i | w$i ?* x. (b ! x | idle ! w$i)", " | "))
	}},
	{"pool with handshakes", 12, func(n int) string {
		return fmt.Sprintf("new q %s. (a -> q | %s) ~~ a -> b", series(n, "k$i w$i", " "), series(n, "k$i ! u | k$i ?* _. q ? x. (w$i ! x | w$i ? y. (b ! y | k$i ! u))", " | "))
	}},
	{"lossy hops", 8, func(n int) string {
		return fmt.Sprintf("new k %s. (a -> k | k => [k, l0] | %s | l%d -> b) ~~ source a b", series(n+1, "l$i", " "), series(n, "lose l$i | l$i -> l$succ", " | "), n)
	}},
}

func family(tb testing.TB, claim string) (*model.Model, *model.Claim) {
	m := read(tb, protocols(tb)+"claim sized: "+claim)
	return m, m.Claims[len(m.Claims)-1]
}

func TestLargerProtocols(t *testing.T) {
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) {
			m, claim := family(t, f.claim(f.size))
			_, a := attempt(t, m, claim, prove.Thorough)
			if a.Certificate == nil {
				t.Fatalf("no proof: spent %v, obstacle %s", a.Spent, spell(a.Obstacle))
			}
			c := a.Certificate.(*certificate.Bisimulation)
			t.Logf("%d bases, %d periods", len(c.Bases), len(c.Periods))
		})
	}
}

func BenchmarkProtocols(b *testing.B) {
	for _, f := range families {
		b.Run(fmt.Sprint(f.name, "/", f.size), func(b *testing.B) {
			m, claim := family(b, f.claim(f.size))
			for b.Loop() {
				if _, a := attempt(b, m, claim, prove.Thorough); a.Certificate == nil {
					b.Fatal("no proof")
				}
			}
		})
	}
}

// The game asks for a proof of each pair that it reaches.
func TestStatesInTheMidstOfARun(t *testing.T) {
	const left, right = "new k l. (a -> k | k => [k, l] | lose l | l -> b | %s)", "new k. (a -> k | k => [k, b] | %s)"
	sources := series(6, "k ! x$i", " | ")
	for packets, want := range map[string]bool{
		sources + " | l ! x0 | l ! x0 | l ! x4 | b ! x2": true,
		sources + " | l ! x6":                            false,
		sources + " | k ! x6":                            false,
	} {
		m := read(t, "claim c: "+fmt.Sprintf(left, packets)+" ~~ "+fmt.Sprintf(right, sources))
		g, _ := attempt(t, m, m.Claims[0], prove.Quick)
		unnamed := map[calculus.Name]calculus.Name{}
		for i, n := range g.Values() {
			unnamed[n] = g.U.Generic(i, 0)
		}
		reached := &certificate.Goal{U: g.U, Relation: g.Relation}
		for _, b := range g.Blocks {
			reached.Blocks = append(reached.Blocks, (&calculus.Part{Body: b}).Substitute(unnamed).Body)
		}
		cert := control.Prover{}.Prove(t.Context(), prove.Task{Goal: reached, Size: reached.Size()}).Certificate
		if err := processtest.Check(t.Context(), reached, cert); (cert != nil) != want || want && err != nil {
			t.Errorf("%s: %v", packets, err)
		}
	}
}

// Each way for two receivers' names to be equal is a position, and there are millions.
func TestManyComparedNamesEndTheSearch(t *testing.T) {
	holder := "a ?* c. " + series(8, "c ? x$i.", " ") + " t ? y. (t ! y | " + series(8, "x$i ! m", " | ") + ")"
	m := read(t, "claim c: new t. (t ! m | "+holder+") ~~ new t. (t ! m | t -> t | "+holder+")")
	if _, a := attempt(t, m, m.Claims[0], prove.Quick); a.Certificate == nil && !a.Spent {
		t.Error("the search neither ends in a proof nor says that it ran out of work")
	}
}
