package serve

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"thornx/internal/testkit/figuretest"
)

var screenshots = flag.String("screenshots", "", "save the screenshots of the page in the folder with this absolute `path`")

// patience is far more than any step takes, even on a busy machine.
const patience = 60 * time.Second

// launch starts Chromium for the length of a test.
func launch(t testing.TB) context.Context {
	t.Helper()
	path := ""
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" {
		figuretest.Lack(t, "Chromium")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		// Chromium refuses to run as root in its sandbox.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, quit := chromedp.NewContext(ctx)
	t.Cleanup(quit)
	if err := chromedp.Do(ctx, chromedp.EmulateViewport(1280, 860)); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// A tab shows one site. Any error in its console fails the test.
type tab struct {
	testing.TB
	ctx context.Context
}

func open(browser context.Context, t testing.TB, s site) tab {
	t.Helper()
	ctx, cancel := context.WithTimeout(browser, 3*patience)
	messages, ended := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(ended)
		for m, err := range messages {
			if err != nil {
				return
			}
			// A request that the server refuses is answered on the page.
			if m.Type == "error" && !strings.Contains(m.Text, "422") || m.Type == chromedp.ConsoleException {
				t.Errorf("the console says: %s", m.Text)
			}
		}
	}()
	b := tab{t, ctx}
	t.Cleanup(func() {
		_ = chromedp.Do(ctx, chromedp.Navigate("about:blank"))
		cancel()
		<-ended
	})
	b.do(chromedp.Navigate(s.address))
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func evaluate[T any](b tab, expression string) T {
	b.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		b.Fatalf("%s: %v", expression, err)
	}
	return result
}

// await waits until the page is idle and an expression is true.
func (b tab) await(expression string) {
	b.Helper()
	for start := time.Now(); !evaluate[bool](b, `!document.querySelector("[aria-busy=true]") && Boolean(`+expression+`)`); {
		if time.Sleep(20 * time.Millisecond); time.Since(start) > patience {
			b.Fatalf("waited in vain for %s on a page that says:\n%s", expression, evaluate[string](b, "document.body.innerText"))
		}
	}
}

// find is an expression for the first visible element that has some text.
func find(selector, text string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].find((e) => e.checkVisibility() && e.textContent.includes(%q))`, selector, text)
}

func (b tab) sees(selector, text string) {
	b.Helper()
	b.await(find(selector, text))
}

// click uses the mouse, so it fails on what is covered.
func (b tab) click(selector, text string) {
	b.Helper()
	b.sees(selector, text)
	at := evaluate[[2]float64](b, `((e) => { e.scrollIntoView({ block: "nearest" }); const r = e.getBoundingClientRect();
		return [r.x + r.width / 2, r.y + r.height / 2]; })(`+find(selector, text)+`)`)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (b tab) press(keys ...string) {
	b.Helper()
	for _, key := range keys {
		b.await("true")
		// As from a real keyboard, the text comes with the key, so that the page can hold it back.
		r, _ := utf8.DecodeRuneInString(key)
		events := kb.Encode(r)
		events[0].Text = kb.Keys[r].Text
		for _, event := range []*input.DispatchKeyEventParams{events[0], events[len(events)-1]} {
			if _, err := chromedp.Call(b.ctx, input.DispatchKeyEvent, *event); err != nil {
				b.Fatal(err)
			}
		}
	}
}

func (b tab) screenshot(name string) {
	b.Helper()
	if *screenshots == "" {
		return
	}
	b.do(chromedp.MouseEvent("mouseMoved", 0, 0))
	b.await("true")
	image, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
	if err == nil {
		err = os.WriteFile(filepath.Join(*screenshots, name+".png"), image, 0o644)
	}
	if err != nil {
		b.Fatal(err)
	}
}

// processorTime returns the seconds that the page's process has worked.
func (b tab) processorTime() float64 {
	b.Helper()
	_, enabling := chromedp.Call(b.ctx, performance.Enable, performance.EnableParams{})
	result, err := chromedp.Call(b.ctx, performance.GetMetrics, cdp.Empty{})
	if err = errors.Join(enabling, err); err != nil {
		b.Fatal(err)
	}
	return result.Metrics[slices.IndexFunc(result.Metrics, func(m *performance.Metric) bool { return m.Name == "ProcessTime" })].Value
}

// saved waits for a download, and checks how it starts.
func (b tab) saved(path, start string) {
	b.Helper()
	for begun := time.Now(); time.Since(begun) < patience; time.Sleep(20 * time.Millisecond) {
		if content, _ := os.ReadFile(path); len(content) > 0 {
			if !strings.HasPrefix(string(content), start) {
				b.Errorf("%s starts with %.20q, want %q", path, content, start)
			}
			return
		}
	}
	b.Fatalf("%s was not saved", path)
}
