package isabelle

import (
	"context"
	"errors"
	"io"
	"testing"
)

// A fuse is a context that ends once it has been asked so many times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestWritingStopsAtEveryStage(t *testing.T) {
	for name, source := range map[string]string{
		"calculation": "claim c: new t. (a -> t | t -> b | duplose c | c -> d) ~~ a -> b | duplose c | c -> d",
		"data":        "channel d : 0..3  claim c: d ?* n. case n of (0: b ! 1; _: b ! (n + 1)) ~~ d -> b",
	} {
		m, all := read(t, source), &fuse{context.Background(), 1 << 30}
		opts := Options{Theory: "T", Results: granted(m)}
		if err := WriteContext(all, io.Discard, m, opts); err != nil {
			t.Fatal(err)
		}
		polls := 1<<30 - all.left
		if polls < 10 {
			t.Errorf("%s: the context is asked only %d times", name, polls)
		}
		for left := 0; left < polls; left += 1 + polls/40 {
			if err := WriteContext(&fuse{context.Background(), left}, io.Discard, m, opts); !errors.Is(err, context.Canceled) {
				t.Fatalf("%s: with a context that ends at poll %d of %d, got %v", name, left, polls, err)
			}
		}
	}
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestPrintingStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	writes := 0
	err := WriteContext(ctx, writerFunc(func(p []byte) (int, error) {
		writes++
		cancel()
		return len(p), nil
	}), read(t, wide(3000)), Options{Theory: "T"})
	if !errors.Is(err, context.Canceled) || writes != 1 {
		t.Errorf("got %v after %d writes", err, writes)
	}
}
