package graphviz_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"thornx/internal/figure/graphviz"
	"thornx/internal/testkit/figuretest"
)

func TestFormats(t *testing.T) {
	figuretest.Need(t, "dot")
	for format, start := range map[string]string{"svg": "<?xml", "pdf": "%PDF", "png": "\x89PNG"} {
		output, _, err := graphviz.Run(t.Context(), []byte("digraph { a -> b }"), format)
		if err != nil || !bytes.HasPrefix(output, []byte(start)) {
			t.Errorf("%s: %v, %.8q", format, err, output)
		}
	}
}

func TestFailureQuotesDot(t *testing.T) {
	figuretest.Need(t, "dot")
	if _, _, err := graphviz.Run(t.Context(), []byte("digraph { -> }"), "svg"); err == nil || !strings.Contains(err.Error(), "syntax error") {
		t.Errorf("err = %v, want dot's own message", err)
	}
}

func TestCancellationEndsDot(t *testing.T) {
	figuretest.Need(t, "dot")
	// A complete graph of this size keeps dot busy for minutes.
	source := []byte("digraph {")
	for i := range 100 * 100 {
		source = fmt.Appendf(source, "%d -> %d [label=x];", i/100, i%100)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer time.AfterFunc(100*time.Millisecond, cancel).Stop()
	if _, _, err := graphviz.Run(ctx, append(source, '}'), "svg"); !errors.Is(err, context.Canceled) {
		t.Errorf("err = %v, want a cancellation", err)
	}
}
