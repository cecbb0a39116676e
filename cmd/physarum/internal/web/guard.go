package web

import (
	"net/http"
	"strconv"
)

// guard lets through only requests of the page itself, and of programs on this
// machine. Any site that the user visits can send requests to loopback: Origin
// and Sec-Fetch-Site give those away, and Host one that has rebound its own name to it.
func guard(port int, next http.Handler) http.Handler {
	suffix := ":" + strconv.Itoa(port)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Cache-Control", "no-store")
		header.Set("Content-Security-Policy", "frame-ancestors 'none'") // the page has the rest of its policy
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")

		origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
		followsLink := r.Method == http.MethodGet && r.URL.Path == "/"
		switch {
		case r.Host != "127.0.0.1"+suffix && r.Host != "localhost"+suffix:
			http.Error(w, "this server answers only as 127.0.0.1"+suffix+" or localhost"+suffix, http.StatusForbidden)
		case origin != "" && origin != "http://"+r.Host, site != "" && site != "same-origin" && site != "none" && !followsLink:
			http.Error(w, "this server answers only its own page", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}
