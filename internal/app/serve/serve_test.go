package serve

import (
	"context"
	"io"
	"net"
	"net/http"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"thornx/internal/app/load"
	"thornx/internal/app/page"
	"thornx/verify"
)

// A site is a server on a model of its own.
type site struct{ address, port, path string }

func (s site) write(t testing.TB, source string) {
	t.Helper()
	if err := os.WriteFile(s.path, []byte(source), 0o644); err != nil {
		t.Fatal(err)
	}
}

func newSite(t testing.TB, name, source string, opts verify.Options) site {
	t.Helper()
	// The page shows the path as it is given, and a screenshot should have a short one.
	t.Chdir(t.TempDir())
	l, err := Listen(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	host, port, _ := net.SplitHostPort(l.Addr().String())
	if !net.ParseIP(host).IsLoopback() {
		t.Fatalf("the server listens on %s", host)
	}
	s := site{Address(l), port, name}
	s.write(t, source)
	ctx, stop := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- Serve(ctx, l, page.New(load.Request{Path: s.path}, opts)) }()
	t.Cleanup(func() {
		if stop(); <-ended != nil {
			t.Error("the server did not end well")
		}
	})
	return s
}

// TestGuards sends every request to the test's own server. Only its headers name others.
func TestGuards(t *testing.T) {
	s := newSite(t, "model.thorn", "claim secret: 0 ~ 0", verify.Options{})
	type header = map[string]string
	for _, c := range []struct {
		request string
		header  header
		want    int
	}{
		{"GET /", nil, 200},
		{"GET /page.js", header{"Host": "LocalHost:" + s.port, "Origin": "http://localhost:" + s.port, "Sec-Fetch-Site": "same-origin"}, 200},
		{"GET /", header{"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}, 200},
		{"GET /", header{"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "iframe"}, 403},
		{"GET /", header{"Host": "other.invalid:" + s.port}, 403},
		{"GET /api/overviews", header{"Host": "localhost.other.invalid:" + s.port}, 403},
		{"GET /api/overviews", header{"Host": "127.0.0.1"}, 403},
		{"GET /api/overviews", header{"Sec-Fetch-Site": "same-site"}, 403},
		{"POST /api/cancel", header{"Origin": "http://other.invalid"}, 403},
		{"POST /api/cancel", header{"Origin": "http://127.0.0.1:1"}, 403},
		{"POST /api/cancel", header{"Origin": "null"}, 403},
		{"POST /api/cancel", nil, 400},
		{"GET /api/cancel", nil, 405},
		{"GET /model.thorn", nil, 404},
		{"GET /assets/", nil, 404},
		{"GET /../model.thorn", nil, 404},
		{"PUT /model.thorn", nil, 404},
	} {
		method, path, _ := strings.Cut(c.request, " ")
		request, err := http.NewRequestWithContext(t.Context(), method, s.address+strings.TrimPrefix(path, "/"), nil)
		if err != nil {
			t.Fatal(err)
		}
		for name, value := range c.header {
			request.Header.Set(name, value)
		}
		request.Host = c.header["Host"]
		response, err := (&http.Client{Transport: &http.Transport{}}).Do(request)
		if err != nil {
			t.Fatal(err)
		}
		if response.StatusCode != c.want {
			t.Fatalf("%s with %v: status %d, want %d", c.request, c.header, response.StatusCode, c.want)
		}
		body, _ := io.ReadAll(response.Body)
		if _ = response.Body.Close(); strings.Contains(string(body), "secret") || !strings.Contains(response.Header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s with %v gives %v\n%s", c.request, c.header, response.Header, body)
		}
	}
}

// TestScriptKnowsTheJSON holds the script's types against those of package page.
func TestScriptKnowsTheJSON(t *testing.T) {
	declarations, err := os.ReadFile("assets/api.d.ts")
	if err != nil {
		t.Fatal(err)
	}
	declared := map[string][]string{}
	for _, m := range regexp.MustCompile(`(?s)interface (\w+).*?\{(.*?)\}`).FindAllStringSubmatch(string(declarations), -1) {
		declared[m[1]] = regexp.MustCompile(`\w+\??: [\w\[\]]+`).FindAllString(m[2], -1)
	}
	var spell func(reflect.Type) string
	spell = func(typ reflect.Type) string {
		switch {
		case typ.Kind() == reflect.String, typ == reflect.TypeFor[[]byte]():
			return "string"
		case typ.Kind() == reflect.Slice:
			return spell(typ.Elem()) + "[]"
		case typ.Kind() != reflect.Struct:
			return map[reflect.Kind]string{reflect.Int: "number", reflect.Bool: "boolean"}[typ.Kind()]
		}
		var fields []string
		for f := range typ.Fields() {
			if name := spell(f.Type); !f.Anonymous {
				fields = append(fields, strings.Replace(f.Tag.Get("json"), ",omitempty", "?", 1)+": "+name)
			}
		}
		if !slices.Equal(fields, declared[typ.Name()]) {
			t.Errorf("%s has %q, but the script expects %q", typ.Name(), fields, declared[typ.Name()])
		}
		return typ.Name()
	}
	spell(reflect.TypeFor[page.Overview]())
	spell(reflect.TypeFor[page.View]())
	spell(reflect.TypeFor[page.Start]())
	spell(reflect.TypeFor[page.Command]())
	spell(reflect.TypeFor[page.PictureRequest]())
	spell(reflect.TypeFor[page.ExportRequest]())
	spell(reflect.TypeFor[page.Download]())
}
