package isar

import (
	_ "embed"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
)

var (
	//go:embed prelude.thy
	preludeText string
	//go:embed library.thy
	libraryText string
)

var prelude = sync.OnceValue(func() *Library { return mustExtend(&Library{&scope{constants: map[string]*term{}}}, preludeText) })

// Stated returns the facts of upstream as library.thy states them.
var Stated = sync.OnceValue(func() *Library { return mustExtend(prelude(), libraryText) })

func mustExtend(l *Library, text string) *Library {
	l, steps := l.extend(text, false)
	for _, s := range steps {
		if s.Outcome != Gap {
			panic(fmt.Sprint("isar: an embedded theory is faulty: ", s))
		}
	}
	return l
}

// upstreamTheories lists what Network_Equivalences-Communication rests on, in order.
var upstreamTheories = []string{
	"transition-systems/src/Transition_Systems-Simulation_Systems.thy",
	"transition-systems/src/Transition_Systems-Transition_Systems.thy",
	"transition-systems/src/Transition_Systems-Weak_Transition_Systems.thy",
	"thorn-calculus/src/Thorn_Calculus-Foundations.thy",
	"thorn-calculus/src/Thorn_Calculus-Processes.thy",
	"thorn-calculus/src/Thorn_Calculus-Semantics-Synchronous.thy",
	"thorn-calculus/src/Thorn_Calculus-Core_Bisimilarities.thy",
	"network-equivalences/src/Network_Equivalences-Communication.thy",
}

const upstreamVariable = "THORNX_UPSTREAM"

var upstream = sync.OnceValues(func() (*Library, error) {
	l := prelude()
	for _, path := range upstreamTheories {
		text, err := os.ReadFile(filepath.Join(os.Getenv(upstreamVariable), path))
		if err != nil {
			return nil, err
		}
		l, _ = l.extend(string(text), true)
	}
	return l, nil
})

// ImportBeside returns the library with the theories that the file at path imports, as far
// as they stand in its folder.
func (l *Library) ImportBeside(tb testing.TB, path string) *Library {
	tb.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	commands := scan(string(text))
	header := slices.IndexFunc(commands, func(c *command) bool { return c.keyword == "theory" })
	if header < 0 {
		tb.Fatalf("%s is no theory", path)
	}
	for _, name := range commands[header].tokens[1:] {
		imported := filepath.Join(filepath.Dir(path), name.text+".thy")
		if text, err := os.ReadFile(imported); err == nil {
			l = l.ImportBeside(tb, imported).Import(string(text))
		}
	}
	return l
}

// Load returns upstream's facts, read from its sources if THORNX_UPSTREAM names
// a folder with the checkouts, and else [Stated].
func Load(tb testing.TB) *Library {
	tb.Helper()
	if os.Getenv(upstreamVariable) == "" {
		return Stated()
	}
	l, err := upstream()
	if err != nil {
		tb.Fatal(err)
	}
	return l
}
