// Package serve offers a workspace to a browser on the same machine. It holds
// the page's assets, and passes each of its requests to package page as JSON.
package serve

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"time"

	"thornx/internal/app/page"
)

//go:embed assets/index.html assets/page.css assets/page.js assets/pane.js assets/icon.svg
var assets embed.FS

const (
	largestRequest = 1 << 20
	// eventInterval gathers the verdicts that come in quick succession.
	eventInterval = 50 * time.Millisecond
)

// Listen opens a port on the loopback address, or any free one for port 0.
func Listen(ctx context.Context, port int) (net.Listener, error) {
	return (&net.ListenConfig{}).Listen(ctx, "tcp4", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
}

// Address returns that of the page which is served on l.
func Address(l net.Listener) string { return "http://" + l.Addr().String() + "/" }

// Serve follows the workspace's files and answers requests until ctx ends.
func Serve(ctx context.Context, l net.Listener, w *page.Workspace) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	_, port, err := net.SplitHostPort(l.Addr().String())
	if err != nil {
		return err
	}
	server := &http.Server{Handler: guard(port, routes(w)), ReadHeaderTimeout: 10 * time.Second}
	// Closing the connections ends the work that is done for them.
	context.AfterFunc(ctx, func() { _ = server.Close() })
	go w.Follow(ctx)
	if err := server.Serve(l); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func routes(w *page.Workspace) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", asset("index.html", "text/html"))
	mux.Handle("GET /page.css", asset("page.css", "text/css"))
	mux.Handle("GET /page.js", asset("page.js", "text/javascript"))
	mux.Handle("GET /pane.js", asset("pane.js", "text/javascript"))
	mux.Handle("GET /icon.svg", asset("icon.svg", "image/svg+xml"))
	mux.Handle("GET /api/overviews", overviews(w))
	mux.Handle("POST /api/cancel", call(w.Cancel))
	mux.Handle("POST /api/resume", call(w.Resume))
	mux.Handle("POST /api/explain", call(w.Explain))
	mux.Handle("POST /api/start", call(w.Start))
	mux.Handle("POST /api/do", call(w.Do))
	mux.Handle("POST /api/picture", call(w.Picture))
	mux.Handle("POST /api/export", call(w.Export))
	return mux
}

// asset names its type itself, since some systems have a wrong one for scripts.
func asset(name, mediaType string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
		http.ServeFileFS(w, r, assets, "assets/"+name)
	}
}

// call makes a handler of a method of the workspace.
func call[Request, Response any](method func(context.Context, Request) (Response, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var request Request
		if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, largestRequest)).Decode(&request); err != nil {
			http.Error(w, "the request cannot be read: "+err.Error(), http.StatusBadRequest)
			return
		}
		response, err := method(r.Context(), request)
		if err != nil {
			http.Error(w, err.Error(), http.StatusUnprocessableEntity)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		// A browser that has gone needs no answer.
		_ = json.NewEncoder(w).Encode(response)
	}
}

// overviews streams the overview as server-sent events, each time that it changes.
func overviews(workspace *page.Workspace) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/event-stream")
		for {
			overview, changed := workspace.Overview()
			data, err := json.Marshal(overview)
			if err == nil {
				_, err = fmt.Fprintf(w, "data: %s\n\n", data)
			}
			if err != nil || http.NewResponseController(w).Flush() != nil {
				return
			}
			select {
			case <-changed:
				time.Sleep(eventInterval)
			case <-r.Context().Done():
				return
			}
		}
	}
}
