package serve

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"thornx/model"
	"thornx/verify"
)

var topology = flag.String("topology", "", "the graph of the mesh on the page, as a model would write it")

const links = `process hop a b = new t. (a -> t | t -> b)
claim hidden: hop a b ~~ a -> b
claim leaky:  new t. (a -> t | t -> b | t -> c) ~~ a -> b
claim chain:  a -> b | 0 ~ a -> b ~ hop a b
`

func example(t testing.TB, name string) string {
	t.Helper()
	source, err := os.ReadFile("../../../examples/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func TestPage(t *testing.T) {
	browser := launch(t)
	for name, test := range map[string]func(context.Context, *testing.T){
		"verdicts follow the file": verdictsFollowTheFile,
		"stepping by mouse":        steppingByMouse,
		"playing by keyboard":      playingByKeyboard,
		"playing on the diamond":   playingOnTheDiamond,
		"a mobile process":         mobileProcess,
		"downloads":                downloads,
		"cancelling":               cancelling,
		"names stay text":          namesStayText,
		"a deadlock":               deadlock,
		"a mesh":                   mesh,
		"chain sync":               chainSync,
		"a large network":          largeNetwork,
	} {
		t.Run(name, func(t *testing.T) { test(browser, t) })
	}
}

func verdictsFollowTheFile(browser context.Context, t *testing.T) {
	s := newSite(t, "links.thorn", links, verify.Options{})
	b := open(browser, t, s)
	b.sees("#claims li", "hiddenproved")
	b.click("#claims button", "chainrefuted")
	b.sees(`#steps [aria-current="true"]`, "a → b ∼ hop a b")
	b.sees("#explanation", "cannot follow")
	b.screenshot("verdict")

	s.write(t, links+"claim broken: a -> ~ 0")
	b.sees("#problems", "links.thorn:5:20")
	b.screenshot("error")
	s.write(t, strings.Replace(links, "~ hop a b", "~~ hop a b", 1))
	b.sees("#status", "proved")
	b.await(`document.getElementById("problems").hidden && ` + find("#name", "chain"))
}

func steppingByMouse(browser context.Context, t *testing.T) {
	b := open(browser, t, newSite(t, "links.thorn", links, verify.Options{}))
	b.click("#processes button", "hop")
	for _, channels := range []string{"at", "tb"} {
		b.click(".node", channels[:1])
		b.sees(`.packets[data-channel="`+channels[1:]+`"]`, "v1")
	}
	b.click(".moves button", "receive v1 from b")
	b.await(`!document.querySelector(".packets")`)
	b.click("#back", "")
	b.sees(`.packets[data-channel="b"]`, "v1")

	b.click("#claims button", "leakyrefuted")
	b.click("#step", "")
	b.click("#replay", "")
	b.sees("#event", "The left side leads")
	b.click("#history li:last-child button", "cannot follow")
	b.sees("#event", "The right side cannot follow.")
}

func playingByKeyboard(browser context.Context, t *testing.T) {
	b := open(browser, t, newSite(t, "links.thorn", links, verify.Options{}))
	b.sees("#claims li", "chainrefuted")
	b.press("p", "m", kb.ArrowRight, kb.Enter)
	b.sees("#event", "You attack on the right, a ▷ v1")
	b.press("/", "r", "e", "c")
	b.sees(".moves", "1 of 2 moves shown")
	b.press(kb.Enter, kb.Enter)
	b.sees("#event", "b ◁ v1: receive v1 from b.")
	b.sees("#prompt", "This position is proved")
	b.press("b")
	b.sees("#event", "a ▷ v1: send")

	b.press("c", kb.ArrowDown, kb.Enter)
	b.sees("#prompt", "You defend")
	b.press("m", kb.Enter)
	for range 5 {
		if b.await("true"); !evaluate[bool](b, `Boolean(document.querySelector("#prompt.over"))`) {
			b.press(kb.Enter)
		}
	}
	b.sees("#prompt", "so thornx wins")
	b.screenshot("defeat")
}

func playingOnTheDiamond(browser context.Context, t *testing.T) {
	b := open(browser, t, newSite(t, "diamond.thorn", example(t, "diamond.thorn"), verify.Options{}))
	b.sees("#claims li", "losers_are_neededproved")
	b.click("#play", "")
	b.click(".side:first-child .node", "s0")
	b.click(".side:first-child .packets[data-channel=l01]", "")
	b.click(".moves button", "relaying 1 takes v1 from l01")
	b.sees("#prompt", "This position is proved")
	b.sees(".side:first-child .packets[data-channel=r1]", "v1")
	b.screenshot("page")
}

func mobileProcess(browser context.Context, t *testing.T) {
	b := open(browser, t, newSite(t, "handover.thorn", example(t, "handover.thorn"), verify.Options{}))
	b.click("#processes button", "cells")
	b.click(".moves button", "phone takes radio1 from tune")
	b.sees(".packets[data-channel=radio1]", "hello")
	b.screenshot("mobile")
	b.click(".moves button", "takes hello from radio1")
	b.sees(".moves button", "receive hello from east")
}

func downloads(browser context.Context, t *testing.T) {
	b, dir := open(browser, t, newSite(t, "links.thorn", links, verify.Options{})), t.TempDir()
	_, err := chromedp.Call(b.ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{
		Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: dir,
	})
	if err != nil {
		t.Fatal(err)
	}
	b.click("#step", "")
	b.sees(".picture", "")
	for _, d := range []struct{ button, name, start string }{
		{"#svg", "hidden.svg", "<svg"}, {"#tex", "hidden.tex", `% Needs \usepackage{tikz`},
		{"#run-svg", "hidden-run.svg", "<svg"}, {"#run-tex", "hidden-run.tex", `% Needs \usepackage{tikz`},
		{"#mcrl2", "hidden-mcrl2.zip", "PK"}, {"#isabelle", "hidden-isabelle.zip", "PK"},
	} {
		b.click(d.button, "")
		b.saved(filepath.Join(dir, d.name), d.start)
	}
}

// endless is an engine that never finishes.
type endless struct{}

func (endless) Bisimilar(ctx context.Context, _ *model.Model, _ model.Step, _ verify.Bounds) (bool, error) {
	<-ctx.Done()
	return false, ctx.Err()
}

func cancelling(browser context.Context, t *testing.T) {
	b := open(browser, t, newSite(t, "long.thorn", "claim long: a -> b ~ a -> c", verify.Options{Engine: endless{}, Timeout: -1}))
	b.sees("#status", "checking")
	b.click("#play", "")
	b.click(".moves button", "send v1")
	b.sees("#prompt", "only a best try")
	b.click("#cancel", "")
	b.sees("#status", "cancelled")
	b.click("#resume", "")
	b.sees("#status", "checking")
	b.sees("#event", "You attack")
}

func namesStayText(browser context.Context, t *testing.T) {
	const markup = `<b id=marked>&amp;`
	name := markup + ".thorn"
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such file names")
	}
	s := newSite(t, name, "claim c: a <-> b | par x <- [c]. x ! m ~ 0", verify.Options{})
	b := open(browser, t, s)
	b.sees("#file", name)
	b.sees("#place", name)
	s.write(t, markup)
	b.sees("#problem-text", "\n"+markup)
	b.await(`!document.getElementById("marked")`)
}

func largeNetwork(browser context.Context, t *testing.T) {
	b := open(browser, t, newSite(t, "ring.thorn", "graph g = ring 600  process p = par i j <- links g. c{i} -> c{j}", verify.Options{}))
	b.sees(".cut", "cut to 60 of 600 nodes")
	b.sees(".moves p", "100 of")
	b.screenshot("cut")
}

// drawn is how wide the first network is on screen, as a share of its pane, and where it starts.
const drawn = `((pane) => [pane.drawing.clientWidth / pane.clientWidth, pane.drawing.clientHeight / pane.clientHeight, parseFloat(pane.drawing.style.left)])(document.querySelector(".picture"))`

func mesh(browser context.Context, t *testing.T) {
	graph := cmp.Or(*topology, "grid 3 4")
	source := regexp.MustCompile(`(?m)^graph net.*`).ReplaceAllString(example(t, "topology.thorn"), "graph net = "+graph)
	b := open(browser, t, newSite(t, "topology.thorn", source, verify.Options{}))
	b.click("#claims button", "forwarding_is_directproved")
	b.sees("#explanation h3", "The idea")
	b.click("#explanation summary", "Pair (1), forward")
	b.sees("#explanation details[open] p", "Assume that the left side moves")
	b.screenshot("proof")

	b.click("#processes button", "forwarding")
	b.sees("#fold", "Unfold")
	for range 3 {
		b.click(".moves li:first-child button", "")
	}
	b.sees(".chart text", "observer")
	b.screenshot("folded")
	b.press("u")
	b.sees("#fold", "Fold")
	b.await(drawn + ".slice(0, 2).every((share) => share < 1.01)")
	b.screenshot("unfolded")

	fitted := evaluate[[]float64](b, drawn)
	b.press("n", "+", "+")
	zoomed := evaluate[[]float64](b, drawn)
	b.press(kb.ArrowLeft)
	if panned := evaluate[[]float64](b, drawn); zoomed[0] < 1.6*fitted[0] || panned[2] <= zoomed[2] {
		t.Errorf("the keys take the picture from %v to %v and %v", fitted, zoomed, panned)
	}
	b.press("0")
	centre := evaluate[[]float64](b, `((r) => [r.x + r.width / 2, r.y + r.height / 2])(document.querySelector(".picture").getBoundingClientRect())`)
	mouse := func(event input.DispatchMouseEventParams) {
		event.X, event.Y = event.X+centre[0], centre[1]
		if _, err := chromedp.Call(b.ctx, input.DispatchMouseEvent, event); err != nil {
			t.Fatal(err)
		}
	}
	mouse(input.DispatchMouseEventParams{Type: "mouseWheel", DeltaX: 1, DeltaY: -500})
	b.await(fmt.Sprintf("%s[0] > %v", drawn, 2*fitted[0]))
	zoomed = evaluate[[]float64](b, drawn)
	mouse(input.DispatchMouseEventParams{Type: "mousePressed", Button: "left", Buttons: 1, ClickCount: 1})
	mouse(input.DispatchMouseEventParams{Type: "mouseMoved", Button: "left", Buttons: 1, X: 50})
	mouse(input.DispatchMouseEventParams{Type: "mouseReleased", Button: "left", ClickCount: 1, X: 50})
	b.await(fmt.Sprintf("Math.abs(%s[2] - %v) < 1", drawn, zoomed[2]+50))
	b.screenshot("zoomed")
}

func chainSync(browser context.Context, t *testing.T) {
	source := regexp.MustCompile(`(?m)^claim changes_suffice.*`).ReplaceAllString(example(t, "chain-sync.thorn"), "")
	b := open(browser, t, newSite(t, "chain-sync.thorn", source, verify.Options{}))
	b.sees("#status", "refuted")
	b.sees("#explanation", "follower takes")
	b.sees("#explanation .pane text", "follower")
	b.screenshot("chain-verdict")
	b.click("#step", "")
	b.sees(".send", "")
	b.press("t", "[", "7", "]", kb.Enter)
	b.sees("#failure", "is no such value")
	b.press("[", "1", ",", "0", "]", kb.Enter)
	b.sees("#event", "adopt ▷ [1, 0]")
	b.click("#replay", "")
	b.click("#history li:last-child button", "cannot follow")
	b.sees(".chart text", "tip ◁")
	evaluate[bool](b, `(document.querySelector("main").scrollTop = 0, true)`)
	b.screenshot("chain-step")
}

func deadlock(browser context.Context, t *testing.T) {
	b := open(browser, t, newSite(t, "table.thorn", `
		process diner left right meal = left ? _. right ? _. meal ? _. (left ! () | right ! () | diner left right meal)
		process table = new f. par i <- 0..3. (f{i} ! () | diner f{i} f{(i+1)%4} eat{i})
		claim alive: table |= deadlock_free`, verify.Options{}))
	b.sees("#explanation", "diner 3 waits on f_0, which diner 0 took last")
	b.await(`document.getElementById("play").disabled`)
	b.screenshot("deadlock-verdict")
	b.press("s", "r")
	b.click("#history li:last-child button", "takes f_")
	b.sees("#prompt.over", "That is a deadlock")
	b.sees(".chart text", "waits on")
	evaluate[bool](b, `(document.querySelector("main").scrollTop = 0, true)`)
	b.screenshot("deadlock")
}

// BenchmarkClick measures from a click on a move to the frame that shows its result,
// on the first claim of examples/topology.thorn over a ring of 50 nodes.
func BenchmarkClick(b *testing.B) {
	source := regexp.MustCompile(`(?m)^graph net.*`).ReplaceAllString(example(b, "topology.thorn"), "graph net = ring 50")
	page := open(launch(b), b, newSite(b, "topology.thorn", source, verify.Options{}))
	page.sees("#claims li:last-child", "proved")
	for _, mode := range []string{"step", "play"} {
		page.click("#"+mode, "")
		page.sees(".moves button", "")
		b.Run(mode, func(b *testing.B) {
			before := page.processorTime()
			for b.Loop() {
				evaluate[bool](tab{b, page.ctx}, `new Promise((done) => {
					const shown = () => requestAnimationFrame(() => setTimeout(done, 0, true));
					new MutationObserver((_, o) => { o.disconnect(); shown(); }).observe(document.getElementById("sides"), { childList: true, subtree: true });
					const moves = document.querySelectorAll(".moves button");
					moves[document.querySelectorAll("#history li").length % 5].click();
				})`)
			}
			b.ReportMetric((page.processorTime()-before)*1000/float64(b.N), "browser-cpu-ms/op")
		})
	}
}
