package bundle_test

import (
	"bytes"
	"context"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"

	"thornx/internal/app/bundle"
	"thornx/internal/testkit/processtest"
	"thornx/verify"
)

// contents returns the contents of all files by their names, and writes nothing to disk.
func contents(ctx context.Context, b *bundle.Bundle) (map[string][]byte, error) {
	files := map[string][]byte{}
	err := b.Write(ctx, func(name string, _ fs.FileMode, write func(io.Writer) error) error {
		var content bytes.Buffer
		err := write(&content)
		files[name] = content.Bytes()
		return err
	})
	return files, err
}

func TestFilesOfOneClaimStayInMemory(t *testing.T) {
	in := read(t, "claim Hop: 0 ~ 0  claim hop: new t. (a -> t | t -> b) ~~ a -> b")
	b := bundle.Bundle{Model: in.Model, Name: "m", Claims: in.Claims[1:], Targets: []string{"mcrl2", "isabelle"}}
	files, err := contents(t.Context(), &b)
	must(t, err)
	want := []string{"isabelle/M_Claims.thy", "isabelle/ROOT", "mcrl2/check.sh", "mcrl2/hop-2.left.mcrl2", "mcrl2/hop-2.right.mcrl2"}
	if got := slices.Sorted(maps.Keys(files)); !slices.Equal(got, want) {
		t.Errorf("the files are %q", got)
	}
}

// A brief check gives up before it comes to this node, and a narrowed observer would not listen to it.
func TestOneFaultyNodeOfManyShows(t *testing.T) {
	in := read(t, processtest.Relaying(1000, 990))
	brief, err := verify.Check(t.Context(), in.Model, in.Claims[0], verify.Options{Brief: true})
	if must(t, err); brief.Verdict == verify.Refuted {
		t.Fatal("a brief check finds the node, so this needs a larger network")
	}
	var notes []string
	b := bundle.Bundle{Model: in.Model, Claims: in.Claims, Targets: []string{"mcrl2"}, Note: func(_, text string) { notes = append(notes, text) }}
	_, err = contents(t.Context(), &b)
	if must(t, err); len(notes) != 1 || !strings.Contains(notes[0], "r990") || !strings.Contains(notes[0], "witness") {
		t.Errorf("the notes are %q", notes)
	}
}
