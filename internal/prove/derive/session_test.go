package derive_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"thornx/import/thorn"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/prove"
	"thornx/internal/prove/control"
	"thornx/internal/prove/derive"
	"thornx/internal/testkit/processtest"
	"thornx/model"
)

var sessionClaims = flag.Int("sessions", 40, "random claims with sessions")

func sessionGoal(t *testing.T, claim string) (*certificate.Goal, model.Step) {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte("claim c: "+claim))
	if err != nil {
		t.Fatal(err)
	}
	step := m.Claims[0].Steps()[0]
	family, err := space.StepFamily(nil, m, step)
	if err != nil {
		t.Fatal(err)
	}
	return family.Schema().Goal, step
}

// bySession returns a checked derivation that starts by taking a session out, or nil.
func bySession(t *testing.T, g *certificate.Goal) *certificate.Derivation {
	t.Helper()
	task := prove.Task{Goal: g, Size: g.Size(), Provers: []prove.Prover{control.Prover{}}}
	d, _ := derive.Prover{}.Prove(t.Context(), task).Certificate.(*certificate.Derivation)
	if d == nil {
		return nil
	}
	if err := processtest.Check(t.Context(), g, d); err != nil {
		t.Fatal(err)
	}
	if rule, ok := d.Rule.(certificate.Replacement); !ok || len(rule.Exit.Parts) == 0 {
		return nil
	}
	return d
}

func TestSessions(t *testing.T) {
	const resend = "new k l. (k ! x | k => [k, l] | lose l | l ? y. %s)"
	locked := func(session string) string { return "new t. (t ! u | a ?* x. t ? _. " + session + ")" }
	for claim, want := range map[string]bool{
		locked("new k l. (k ! u | k ?* _. (k ! u | l ! x) | lose l | l ? y. (b ! y | t ! u))") + " ~~ a -> b":       true,
		locked("new k l o. (k ! x | o ! u | k => [k, l] | lose l | l ?* y. o ? _. (b ! y | t ! u))") + " ~~ a -> b": true,
		locked("new k l o. (k ! x | o ! u | o ! u | k => [k, l] | l ?* y. o ? _. (b ! y | t ! u))") + " ~~ a -> b":  false,
		locked("new k l o. (k ! x | o ! u | k => [k, l] | l ?* y. o ? z. (b ! z | t ! y))") + " ~~ a -> b":          false,
		locked(fmt.Sprintf(resend, "(b ! y | t ! u)")) + " ~~ a -> b":                                               true,
		"a -> b <= " + locked(fmt.Sprintf(resend, "(b ! y | t ! u)")):                                               true,
		locked(fmt.Sprintf(resend, "(b ! y | t ! u)")) + " ~ a -> b":                                                false,
		locked(fmt.Sprintf(resend, "b ! y")) + " ~~ a -> b":                                                         false,
		locked("new k l. (k ! x | k => [k, l] | lose k | l ? y. (b ! y | t ! u))") + " ~~ a -> b":                   false,
		locked("new k l. (k ! x | l ! u | k => [k, l] | l ? y. (b ! y | t ! u))") + " ~~ a -> b":                    false,
		locked("new k l. (k ! x | k ?* z. if z = u then 0 else l ! z | l ? y. (b ! y | t ! u))") + " ~~ a -> b":     false,
	} {
		if g, _ := sessionGoal(t, claim); (bySession(t, g) != nil) != want {
			t.Errorf("%s: proved is %v", claim, !want)
		}
	}
}

// The protocol drops x if it is z, and only the case in which two received names are equal shows that.
func TestAReplacementHasACaseForEachReceivedName(t *testing.T) {
	g, _ := sessionGoal(t, "a ? x. c ? z. new l. (l ! x | l ? y. if y = z then 0 else b ! y) ~~ 0")
	rule := certificate.Replacement{From: certificate.Selection{Path: []int{0, 0}, Private: []int{0}, Parts: []int{0, 1}}}
	cut, ok := rule.Cut(g)
	if !ok {
		t.Fatal("there is no such part")
	}
	rule.To = g.U.Process(calculus.Block{Parts: []*calculus.Part{{Kind: calculus.Sender, Names: []calculus.Name{g.U.FreeName("b", 1), cut.Names[0]}}}})
	premises, err := g.Premises(rule)
	if err != nil || len(premises) != 3 {
		t.Fatalf("got %d premises and %v", len(premises), err)
	}
	for i, want := range []bool{false, true} {
		task := prove.Task{Goal: premises[i], Size: premises[i].Size()}
		if got := (control.Prover{}).Prove(t.Context(), task).Certificate != nil; got != want {
			t.Errorf("case %d is proved: %v", i, got)
		}
	}
}

// TestSessionsHoldOfTheReference uses links that retry and do not repeat, so that the reference has few states.
func TestSessionsHoldOfTheReference(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 8))
	pick := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	judged := 0
	for range *sessionClaims {
		work := pick("b ! %s", "(b ! %s | c ! m)", "if %s = m then 0 else b ! m")
		link := pick("k -> l | l -> k", "k -> l | k -> k", "k -> l", "k -> l | lose l", "k ?* z. l ! m", "k -> l | k -> c", "k ?* z. if z = m then k ! z else l ! z")
		last := pick("l ? y.", "l ? y.", "o ! m | l ?* y. o ? _.", "o ! m | o ! x | l ?* y. o ? _.")
		session := fmt.Sprintf("new k l o. (k ! %s | %s | %s (%s | %s))", pick("x", "x", "x", "m"), link, last, fmt.Sprintf(work, pick("y", "y", "x")), pick("t ! m", "t ! m", "t ! m | k ! y", "0"))
		sides := []string{"new t. (t ! m | a " + pick("?*", "?") + " x. t ? w. " + session + ")", "a " + pick("?*", "?") + " x. " + fmt.Sprintf(work, "x")}
		first := random.IntN(2)
		g, step := sessionGoal(t, sides[first]+pick(" ~~ ", " <= ")+sides[1-first])
		d := bySession(t, g)
		if d == nil {
			continue
		}
		differ, sure := processtest.Differ(t, step, 2, 300)
		if differ {
			t.Fatalf("the kernel accepts the false claim %s", step.Format(model.ASCII))
		}
		if sure {
			judged++
		}
		// A changed derivation may fit the other relation, and must then be true of it.
		step.Relation = model.Weak
		g = &certificate.Goal{U: g.U, Blocks: g.Blocks, Relation: certificate.Weak}
		if processtest.Check(t.Context(), g, processtest.Mutate(d, random)) == nil {
			if differ, _ := processtest.Differ(t, step, 2, 300); differ {
				t.Fatalf("the kernel accepts a mutant for the false claim %s", step.Format(model.ASCII))
			}
		}
	}
	t.Logf("the reference judged %d of %d", judged, *sessionClaims)
	if judged < *sessionClaims/10 {
		t.Error("too few claims use the rule")
	}
}
