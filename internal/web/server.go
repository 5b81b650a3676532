// Package web serves ksum's page and its JSON API. It keeps nothing on disk,
// and bounds the size, number, time and memory of requests. docs/api.md is the
// reference.
package web

import (
	"context"
	"embed"
	"errors"
	"io"
	"io/fs"
	"net"
	"net/http"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
)

//go:embed static
var static embed.FS

const (
	maxUploadBytes = 16 << 20
	maxJobs        = 200_000
	// transferTime bounds an upload or a download, so that a stalled client gives up its turn.
	transferTime = 30 * time.Second
	shutdownTime = 5 * time.Second

	securityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
		"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)

// Config sets up a server.
type Config struct {
	Host        string        // the name that it was asked to listen on
	Exposed     bool          // whether other computers can reach it
	TimeLimit   time.Duration // for one request; 0 for none
	MemoryLimit int64         // for all together
}

type server struct {
	Config
	http.Handler
	turns      chan struct{} // holds one token for each request at work
	patience   time.Duration // how long a request waits for its turn
	turnMemory int64
	plans      *shelf
	searches   sync.Map // by id, the function that stops each search under way
}

func newServer(config Config) *server {
	turns := max(2, min(4, runtime.GOMAXPROCS(0)))
	s := &server{Config: config, turns: make(chan struct{}, turns), patience: 2 * time.Second,
		turnMemory: config.MemoryLimit / 4 * 3 / int64(turns), plans: &shelf{room: config.MemoryLimit / 4}}

	files, _ := fs.Sub(static, "static") // the folder is embedded above
	routes := http.NewServeMux()
	routes.Handle("GET /", http.FileServerFS(files))
	routes.Handle("GET /{$}", page())
	routes.HandleFunc("GET /report.css", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/css; charset=utf-8")
		_, _ = io.WriteString(w, report.Stylesheet())
	})
	routes.Handle("POST /api/v1/solve", s.inTurn(s.answer(solve)))
	routes.Handle("POST /api/v1/evaluate", s.inTurn(s.answer(evaluate)))
	routes.Handle("POST /api/v1/frontier", s.inTurn(s.answer(frontier)))
	routes.Handle("POST /api/v1/why", s.inTurn(s.answer(why, "job", "row")))
	routes.Handle("POST /api/v1/routing", s.inTurn(calling(s.suggestRouting)))
	routes.Handle("POST /api/v1/settings", s.inTurn(calling(s.loadSettings)))
	routes.HandleFunc("GET /api/v1/settings", calling(s.saveSettings))
	routes.Handle("POST /api/v1/settings/file", s.inTurn(calling(s.saveSettings)))
	routes.Handle("POST /api/v1/plans", s.inTurn(calling(s.stream)))
	routes.Handle("GET /api/v1/plans/{id}", s.inTurn(calling(s.download)))
	routes.HandleFunc("GET /api/v1/plans/{id}/against/{best}", calling(s.compare))
	routes.HandleFunc("POST /api/v1/plans/{id}/stop", s.stop)
	s.Handler = s.guard(routes)
	return s
}

// errShutdown ends a request whose client is still there.
var errShutdown = errors.New("the server is stopping")

// Serve answers requests until the context ends. Searches under way then stop,
// and send their best order.
func Serve(ctx context.Context, listener net.Listener, config Config) error {
	requests, endRequests := context.WithCancelCause(context.Background())
	defer endRequests(nil)
	var clients connections
	httpServer := &http.Server{Handler: newServer(config), ConnState: clients.track, BaseContext: func(net.Listener) context.Context { return requests },
		ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute, MaxHeaderBytes: 64 << 10}
	failed := make(chan error, 1)
	go func() { failed <- httpServer.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	endRequests(errShutdown)
	grace, cancel := context.WithTimeout(context.Background(), shutdownTime)
	defer cancel()
	go clients.stopReading(grace)
	if httpServer.Shutdown(grace) != nil {
		return httpServer.Close()
	}
	return nil
}

// guard keeps other sites out. A page elsewhere can send requests here, which
// its Origin gives away, or point its own name at this address, which the Host does.
func (s *server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", securityPolicy)
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Cross-Origin-Resource-Policy", "same-origin")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cache-Control", "no-store")
		switch origin := r.Header.Get("Origin"); {
		case !s.isOwnHost(r.Host):
			fail(w, http.StatusForbidden, notice.New("This server does not answer to the name %s. Use the address that ksum serve printed.", notice.Quote(r.Host)))
		case origin != "" && origin != "http://"+r.Host:
			fail(w, http.StatusForbidden, notice.New("Requests from other sites are refused."))
		default:
			next.ServeHTTP(w, r)
		}
	})
}

func (s *server) isOwnHost(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	if ip := net.ParseIP(strings.Trim(host, "[]")); ip != nil {
		return ip.IsLoopback() || s.Exposed
	}
	own, _ := os.Hostname()
	return host != "" && (strings.EqualFold(host, "localhost") || strings.EqualFold(host, s.Host) || s.Exposed && strings.EqualFold(host, own))
}

// inTurn runs a handler when there is memory for it, before its upload is read.
func (s *server) inTurn(handler http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		select {
		case s.turns <- struct{}{}:
			defer func() { <-s.turns }()
			handler(w, r)
		case <-time.After(s.patience):
			discardUpload(w, r)
			w.Header().Set("Retry-After", "1")
			fail(w, http.StatusServiceUnavailable, notice.New("The server is busy with other plans. Try again in a moment."))
		}
	}
}
