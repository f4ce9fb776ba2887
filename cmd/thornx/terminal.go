package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"thornx/internal/base/english"
	"thornx/verify"
)

func terminalWidth(w io.Writer) (width int, ok bool) {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" || !term.IsTerminal(int(file.Fd())) {
		return 0, false
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width, true
	}
	return 80, true
}

// wantsColour follows the convention of no-color.org.
func wantsColour(w io.Writer) bool {
	_, ok := terminalWidth(w)
	return ok && os.Getenv("NO_COLOR") == ""
}

// A meter keeps one line of progress on a terminal, once work has taken a while.
// Elsewhere it shows nothing.
type meter struct {
	out   io.Writer
	width int
	done  chan struct{}

	mu           sync.Mutex
	task, detail string
	since        time.Time
	shown        int
}

const meterInterval = 250 * time.Millisecond

func newMeter(out io.Writer) *meter {
	m := &meter{out: out, done: make(chan struct{})}
	var ok bool
	if m.width, ok = terminalWidth(out); ok {
		go m.run()
	}
	return m
}

func (m *meter) run() {
	ticker := time.NewTicker(meterInterval)
	defer ticker.Stop()
	for {
		select {
		case <-m.done:
			return
		case <-ticker.C:
			m.mu.Lock()
			if elapsed := time.Since(m.since); m.task != "" && elapsed > meterInterval {
				m.show(fmt.Sprintf("%s: %s (%v)", m.task, m.detail, elapsed.Truncate(time.Second)))
			}
			m.mu.Unlock()
		}
	}
}

func (m *meter) show(text string) {
	line := []rune(text)
	line = line[:min(len(line), max(m.width-1, 0))]
	if len(line)+m.shown > 0 {
		fmt.Fprintf(m.out, "\r%-*s\r", m.shown, string(line))
	}
	m.shown = len(line)
}

// begin clears the line and starts on a task. With no task the line stays clear.
func (m *meter) begin(task string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.show("")
	m.task, m.detail, m.since = task, "working", time.Now()
}

func (m *meter) say(detail string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.detail = detail
}

func (m *meter) progress(p verify.Progress) {
	if m.width == 0 {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	rate := float64(p.States) / max(time.Since(m.since).Seconds(), 0.1)
	m.detail = fmt.Sprintf("%s states, %s a second", english.Grouped(p.States), english.Grouped(int(rate)))
	if p.Depth >= 0 {
		m.detail = fmt.Sprintf("depth %d, %s", p.Depth, m.detail)
	}
	if p.Method != "" {
		m.detail = string(p.Method) + ", " + m.detail
	}
}

func (m *meter) stop() {
	m.begin("")
	close(m.done)
}
