package serve

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"
)

// headers keep the page to its own assets, and out of the frames and caches of others.
var headers = map[string]string{
	"Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
		"base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
	"Cross-Origin-Resource-Policy": "same-origin",
	"X-Content-Type-Options":       "nosniff",
	"Cache-Control":                "no-store",
}

// guard lets through only what the page itself asks for. Any site that the user
// visits can send requests to the loopback address, and can point a name of its
// own there in order to read the answers.
func guard(port string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range headers {
			w.Header().Set(name, value)
		}
		host := url.URL{Host: strings.ToLower(r.Host)}
		origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
		// A link from elsewhere may open the page, which tells that site nothing.
		followsLink := r.Method == http.MethodGet && r.URL.Path == "/" && r.Header.Get("Sec-Fetch-Dest") == "document"
		switch {
		case host.Hostname() != "127.0.0.1" && host.Hostname() != "localhost", cmp.Or(host.Port(), "80") != port:
			http.Error(w, "thornx answers only to 127.0.0.1:"+port+" and localhost:"+port, http.StatusForbidden)
		case origin != "" && origin != "http://"+host.Host, site != "" && site != "same-origin" && site != "none" && !followsLink:
			http.Error(w, "thornx answers only to its own page", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}
