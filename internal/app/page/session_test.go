package page

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"thornx/internal/testkit/figuretest"
	"thornx/verify"
)

// A user works one session.
type user struct {
	testing.TB
	*View
	w *Workspace
}

// start opens a session on the first claim, once it has the given verdict, or else on the process p.
func start(tb testing.TB, source string, play bool, verdicts ...string) *user {
	tb.Helper()
	w, _ := follow(tb, source, verify.Options{})
	o := awaitStatuses(tb, w, verdicts...)
	subject := Subject{Revision: o.Revision, Process: "p"}
	if len(o.Claims) > 0 {
		subject = Subject{Revision: o.Revision, Claim: o.Claims[0].Name}
	}
	v, err := w.Start(tb.Context(), Start{Subject: subject, Play: play})
	if err != nil {
		tb.Fatal(err)
	}
	return &user{tb, v, w}
}

func (u *user) do(c Command) {
	u.Helper()
	c.Session = u.Session
	v, err := u.w.Do(u.Context(), c)
	if err != nil {
		u.Fatalf("%+v after %q: %v", c, u.Events, err)
	}
	u.View = v
}

func (u *user) words(side int) (words []string) {
	for _, m := range u.Sides[side].Moves {
		words = append(words, m.Words)
	}
	return words
}

func (u *user) choose(side int, words string) {
	u.Helper()
	i := slices.Index(u.words(side), words)
	if i < 0 {
		u.Fatalf("%q is not among %q", words, u.words(side))
	}
	u.do(Command{Action: Make, Side: side, Index: u.Sides[side].Moves[i].Index})
}

func (u *user) expect(side int, words ...string) {
	u.Helper()
	if diff := cmp.Diff(words, u.words(side)); diff != "" {
		u.Fatalf("the moves of side %d after %q:\n%s", side, u.Events, diff)
	}
}

func (u *user) reads(prompt string) {
	u.Helper()
	if !strings.Contains(u.Prompt, prompt) {
		u.Fatalf("after %q the prompt is %q, want %q in it", u.Events, u.Prompt, prompt)
	}
}

// moveAtRandom reports whether there was a move to make.
func (u *user) moveAtRandom(random *rand.Rand) bool {
	u.Helper()
	var commands []Command
	for side, s := range u.Sides {
		for _, m := range s.Moves {
			commands = append(commands, Command{Action: Make, Side: side, Index: m.Index})
		}
	}
	if u.CanFinish && (commands == nil || random.IntN(2) == 0) {
		commands = []Command{{Action: Finish}}
	}
	if commands != nil {
		// The first moves are those of packets that are under way.
		u.do(commands[random.IntN(1+random.IntN(len(commands)))])
	}
	return commands != nil
}

func TestStepping(t *testing.T) {
	u := start(t, "process p = new t. (a -> t | duplose t | t -> b)", false)
	still := u.Sides[0].Network
	u.do(Command{Action: Touch, Filter: "a"})
	u.expect(0, "lose v1 in t", "duplicate v1 in t", "pass v1 to t → b", "send v1 to a → t")
	u.do(Command{Action: Touch, Filter: "t"})
	u.expect(0, "lose v1 in t", "duplicate v1 in t", "pass v1 to t → b")
	for range 11 {
		u.choose(0, "duplicate v1 in t")
	}
	if side := u.Sides[0]; !strings.Contains(side.Packets, ">v1×12<") || side.Network != still {
		t.Errorf("want twelve packets on the same network: %+v", side)
	}
	u.do(Command{Action: Go})
	if strings.Contains(u.Sides[0].Packets, "v1") || len(u.Events) != 13 {
		t.Errorf("going back keeps packets, or forgets the way: %q", u.Events)
	}
	u.do(Command{Action: Go, Index: 1})
	u.choose(0, "pass v1 to t → b")
	u.do(Command{Action: Look, Filter: "Receive"})
	u.expect(0, "receive v1 from b")
	if len(u.Events) != 3 {
		t.Errorf("a new move keeps the old future: %q", u.Events)
	}
}

func TestMobileChannelBecomesKnown(t *testing.T) {
	u := start(t, "process p = new c. (a ! c | c -> b)", false)
	u.expect(0, "receive f1 from a")
	u.choose(0, "receive f1 from a")
	u.choose(0, "send v1 to f1 → b")
	u.choose(0, "receive v1 from b")
}

func TestEachCopyOfAPrivateChannelCanBeClicked(t *testing.T) {
	u := start(t, "process p = a ?* x. new t. (t ! x | t ? y. b ! y)", false)
	for range 2 {
		u.choose(0, u.words(0)[len(u.words(0))-1])
	}
	if packets := u.Sides[0].Packets; !strings.Contains(packets, `data-channel="t"`) || !strings.Contains(packets, `data-channel="t&#39;"`) {
		t.Errorf("want a packet on each copy: %s", packets)
	}
	u.do(Command{Action: Touch, Filter: "t'"})
	if event := u.Events[u.Current]; !strings.Contains(event, "pass v2 to t") {
		t.Errorf("a click on the second copy gives %q", event)
	}
}

const lossy = "claim c: new t. (a -> t | lose t | t -> b) ~~ a -> b"

func TestReplay(t *testing.T) {
	u := start(t, "claim c: a -> b | a -> c <= a -> b", false, "refuted")
	u.do(Command{Action: Replay})
	want := []string{
		"", "The left side leads, a ▷ v1: send v1 to a → c.", "The right side follows, a ▷ v1: send v1 to a → b.",
		"The left side leads, c ◁ v1: receive v1 from c. The right side cannot follow.",
	}
	if diff := cmp.Diff(want, u.Events); diff != "" || u.Current != 1 {
		t.Errorf("at %d of\n%s", u.Current, diff)
	}
}

func TestUserAttacksAProvedClaim(t *testing.T) {
	u := start(t, "claim c: new t. (a -> t | t -> b) ~~ a -> b", true, "proved")
	u.choose(1, "send v1 to a → b")
	u.choose(1, "receive v1 from b")
	u.reads("This position is proved")
	if got := u.Events[2]; !strings.HasSuffix(got, "b ◁ v1.") || !strings.Contains(got, "On the left, thornx answers") {
		t.Errorf("the answer is told as %q", got)
	}
	u = start(t, "claim c: a -> b <= a -> b | a -> c", true, "proved")
	u.expect(1)
}

func TestUserDefendsAStrongClaimByOneMove(t *testing.T) {
	u := start(t, "claim c: a -> b ~ a -> c", true, "refuted")
	u.reads("answer a ▷ v1 with one move")
	if !u.moveAtRandom(rand.New(rand.NewPCG(1, 1))) || !u.Over {
		t.Errorf("the game goes on after %q", u.Events)
	}
	u.reads("so thornx wins")
}

// TestThornxWins plays at random on each example, by the page's own rules.
func TestThornxWins(t *testing.T) {
	for _, name := range []string{"paper", "diamond", "handover", "sessions"} {
		source, err := os.ReadFile("../../../examples/" + name + ".thorn")
		if err != nil {
			t.Fatal(err)
		}
		w, _ := follow(t, string(source)+"\n"+lossy, verify.Options{})
		o := await(t, w, "verdicts", func(o Overview) bool {
			return o.Revision > 0 && !slices.ContainsFunc(o.Claims, func(c ClaimRow) bool { return c.Steps[0].Verdict == "" })
		})
		random := rand.New(rand.NewPCG(1, 1))
		for _, c := range o.Claims {
			v, err := w.Start(t.Context(), Start{Subject: Subject{Revision: o.Revision, Claim: c.Name}, Play: true})
			if err != nil {
				t.Fatal(err)
			}
			u := &user{t, v, w}
			if strings.HasPrefix(u.Prompt, "You attack") {
				for i := 0; i < 5 && u.moveAtRandom(random) && !u.Over; i++ {
					u.reads("This position is proved")
				}
				continue
			}
			for tries := 0; !u.Over && tries < 500; tries++ {
				if !u.moveAtRandom(random) {
					u.do(Command{Action: Go, Index: max(0, u.Current-3)})
				}
			}
			u.reads("so thornx wins")
		}
	}
}

func TestCommandsAreChecked(t *testing.T) {
	u := start(t, "process p = a -> b", false)
	for _, c := range []Command{
		{Action: Make, Index: 1}, {Action: Make, Index: -1}, {Action: Make, Side: 1}, {Action: Look, Side: -1},
		{Action: Finish}, {Action: Replay}, {Action: "dance"}, {Action: Look, Session: 1000},
	} {
		c.Session += u.Session
		if _, err := u.w.Do(t.Context(), c); err == nil {
			t.Errorf("%+v is accepted", c)
		}
	}
}

func TestLargeNetworkIsCutAroundTheLastMove(t *testing.T) {
	u := start(t, "graph g = {"+chain(600)+"}  process p = par i j <- links g. c{i} -> c{j}", false)
	if side := u.Sides[0]; side.Cut != "(cut to 60 of 601 nodes)" || !strings.HasPrefix(side.Note, "100 of 600 moves shown.") {
		t.Errorf("the cuts are told as %q and %q", side.Cut, side.Note)
	}
	u.do(Command{Action: Look, Filter: "c_500 "})
	u.choose(0, "send v1 to c_500 → c_501")
	if !strings.Contains(u.Sides[0].Packets, `class="packets" data-channel="c_501"`) {
		t.Error("the packet is out of sight")
	}
}

func chain(links int) string {
	all := make([]string, links)
	for i := range all {
		all[i] = fmt.Sprint(i, " -> ", i+1)
	}
	return strings.Join(all, ", ")
}

func TestPictureWithPacketsCompiles(t *testing.T) {
	u := start(t, lossy, false, "refuted")
	u.choose(0, "send v1 to a → t")
	u.choose(0, "send v1 to a → t")
	file, err := u.w.Picture(t.Context(), PictureRequest{Session: u.Session, Format: "tex"})
	if err != nil || file.Name != "c.tex" || !strings.Contains(string(file.Content), `{$v_{1}{\times}2$}`) {
		t.Fatalf("%s: %v", file, err)
	}
	figuretest.Compile(t, `\documentclass{article}\usepackage{tikz,amssymb}\begin{document}\noindent`+"\n"+string(file.Content)+`\end{document}`)
}

// relaying returns examples/topology.thorn with another graph, and only its first claim.
func relaying(tb testing.TB, graph string) string {
	tb.Helper()
	source, err := os.ReadFile("../../../examples/topology.thorn")
	if err != nil {
		tb.Fatal(err)
	}
	first, _, _ := strings.Cut(string(source), "claim forwarding")
	return regexp.MustCompile(`(?m)^graph net.*`).ReplaceAllString(first, "graph net = "+graph)
}

// To deliver in the middle of a mesh and nowhere else, thornx must lose every copy that it makes.
func TestThornxAnswersInAMesh(t *testing.T) {
	u := start(t, relaying(t, "grid 7 7"), true, "proved")
	u.choose(0, u.words(0)[len(u.words(0))-1])
	passes := slices.DeleteFunc(u.words(1), func(words string) bool { return !strings.Contains(words, "from air") })
	u.choose(1, passes[len(passes)/2])
	u.reads("This position is proved")
}

// BenchmarkClick measures the work behind one click, on the first claim of
// examples/topology.thorn over a ring of 50 nodes.
func BenchmarkClick(b *testing.B) {
	for _, mode := range []string{"step", "play"} {
		u := start(b, relaying(b, "ring 50"), mode == "play", "proved")
		b.Run(mode+"/start", func(b *testing.B) {
			o, _ := u.w.Overview()
			for b.Loop() {
				var err error
				if u.View, err = u.w.Start(b.Context(), Start{Subject: Subject{Revision: o.Revision, Claim: o.Claims[0].Name}, Play: mode == "play"}); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(mode+"/move", func(b *testing.B) {
			for random := rand.New(rand.NewPCG(1, 1)); b.Loop(); {
				if u.moveAtRandom(random); u.Current == 30 {
					u.do(Command{Action: Go})
				}
			}
		})
	}
}

func TestTypedValues(t *testing.T) {
	u := start(t, `type Mail = Ping | Data (value, [int]) channel mail : Mail
		process p = mail ?* m. case m of (Data (x, ns): b ! (length ns, x)) | c -> d | c -> e`, false)
	u.do(Command{Action: Send, Filter: "mail", Value: "Data (hello, [40, -2, 7, 7, 7])"})
	u.choose(0, "receive (5, hello) from b")
	u.do(Command{Action: Send, Filter: "mail", Value: " Ping"})
	u.do(Command{Action: Send, Filter: "c", Value: "bye"})
	u.expect(0, "send bye to c → d", "send bye to c → e")
	u.choose(0, "send bye to c → e")
	u.choose(0, "receive bye from e")
	for _, value := range []string{"", "7", "Data", "Data (b, [])", "Data (Ping, [])", "Data (x, [true])", "Data (_, [])", "Ping)>> <<a ? (Ping", "[", "Pong"} {
		if _, err := u.w.Do(t.Context(), Command{Session: u.Session, Action: Send, Filter: "mail", Value: value}); err == nil {
			t.Errorf("%q is taken for a value", value)
		}
	}
}

func TestAStepHasTheTypesOfItsChain(t *testing.T) {
	u := start(t, "claim c: a ? x. b ! x ~ a ? y. b ! y ~ a ? z. b ! (not (not z))", false, "proved")
	u.do(Command{Action: Send, Filter: "a", Value: "(true)"})
	u.expect(0, "receive true from b")
}

func TestRecursiveCallsNeedNoClick(t *testing.T) {
	u := start(t, `process diner first second = first ? _. second ? _. (first ! () | second ! () | diner first second)
		process p = new f. par i <- 0..1. (f{i} ! () | diner f{i} f{1-i})`, false)
	u.choose(0, "diner 0 takes f_0")
	u.choose(0, "diner 1 takes f_1")
	u.reads("Nothing can move any more: diner 0 waits on f_1 and diner 1 waits on f_0.")
}
