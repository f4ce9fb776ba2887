package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"
)

func TestServePrintsItsAddressAndStops(t *testing.T) {
	serve := func(ctx context.Context, out io.Writer, args ...string) error {
		root := newRootCommand()
		root.SetOut(out)
		root.SetArgs(append([]string{"serve", "../../examples/topology.thorn", "--no-open", "--graph", "net=line 2"}, args...))
		return root.ExecuteContext(ctx)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	stdout, w := io.Pipe()
	ended := make(chan error, 1)
	go func() { ended <- errors.Join(serve(ctx, w), w.Close()) }()
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	address, err := url.Parse(strings.TrimSpace(line))
	if err != nil || address.Hostname() != "127.0.0.1" {
		t.Fatalf("the first line is %q", line)
	}
	response, err := http.Get(address.JoinPath("api/overviews").String())
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	for events := bufio.NewScanner(response.Body); !strings.Contains(events.Text(), `"status":"proved"`); {
		if !events.Scan() {
			t.Fatal("no claim was proved")
		}
	}
	if err := serve(ctx, io.Discard, "--port", address.Port()); err == nil || !strings.Contains(err.Error(), "choose another with --port") {
		t.Errorf("a port that is taken gives %v", err)
	}
	if stop(); <-ended != nil {
		t.Error("stopping is a failure")
	}
}
