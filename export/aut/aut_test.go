package aut_test

import (
	"errors"
	"io"
	"log"
	"os"
	"strings"
	"testing"

	"thornx/export/aut"
	"thornx/lts"
)

func oneStep(label string) *lts.LTS {
	return &lts.LTS{States: 2, Labels: []string{"tau", label}, Transitions: []lts.Transition{{From: 0, Label: 1, To: 1}}}
}

func ExampleWrite() {
	if err := aut.Write(os.Stdout, oneStep("send(a, v)")); err != nil {
		log.Fatal(err)
	}
	// Output:
	// des (0,1,2)
	// (0,"send(a, v)",1)
}

func TestWritesNothingThatCannotBeReadBack(t *testing.T) {
	for _, l := range []*lts.LTS{oneStep(`say("hi")`), oneStep("a\nb"), {}} {
		var out strings.Builder
		if err := aut.Write(&out, l); err == nil || out.Len() > 0 {
			t.Errorf("%v: got %q, %v", l, out.String(), err)
		}
	}
}

func TestReportsAFailedWrite(t *testing.T) {
	r, w := io.Pipe()
	if err := errors.Join(r.Close(), aut.Write(w, oneStep("a"))); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

func TestWritesForCADP(t *testing.T) {
	opts := aut.Options{SilentI: true, InnerQuotes: true}
	l := oneStep(`LOG !"ready"`)
	l.Transitions = append(l.Transitions, lts.Transition{From: 1, Label: lts.Tau, To: 0})
	var out strings.Builder
	if err := aut.WriteWith(&out, l, opts); err != nil || out.String() != "des (0,2,2)\n(0,\"LOG !\"ready\"\",1)\n(1,\"i\",0)\n" {
		t.Errorf("got %q, %v", out.String(), err)
	}
	for _, label := range []string{"i", "a\nb"} {
		out.Reset()
		if err := aut.WriteWith(&out, oneStep(label), opts); err == nil || out.Len() > 0 {
			t.Errorf("%q: got %q, %v", label, out.String(), err)
		}
	}
}
