package web

import (
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"strings"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/output/words"
)

const progressEvery = 100 * time.Millisecond

// An event is one line of a stream.
type event struct {
	Event string `json:"event"` // started, progress, result or error
	ID    string `json:"id,omitempty"`

	Status string `json:"status,omitempty"`

	K       int       `json:"k,omitempty"`
	N       int       `json:"n,omitempty"`
	Command string    `json:"command,omitempty"`
	Notices []message `json:"notices,omitempty"`
	HTML    string    `json:"html,omitempty"`

	File  *outline `json:"file,omitempty"`
	Error *message `json:"error,omitempty"`
}

// stream solves while it reports, and shelves the plan. A search that was
// stopped could not be repeated, so a download must be the very plan shown.
func (s *server) stream(w http.ResponseWriter, r *http.Request) {
	c, err := s.read(w, r)
	if err != nil {
		failCall(w, c, err)
		return
	}
	ctx, stop := context.WithCancel(r.Context())
	defer stop()
	id := s.plans.begin(stop)
	defer s.plans.end(id)

	w.Header().Set("Content-Type", "application/x-ndjson")
	encoder, lastSent := json.NewEncoder(w), time.Now()
	encoder.SetEscapeHTML(false)
	emit := func(e event) {
		allowTransfer(w)
		if lastSent = time.Now(); encoder.Encode(e) != nil || http.NewResponseController(w).Flush() != nil {
			stop()
		}
	}
	emit(event{Event: "started", ID: id, File: outlineOf(c.book)})
	c.request.Progress = func(machine string, scale cell.Scale, p ksum.Progress) {
		if time.Since(lastSent) >= progressEvery {
			emit(event{Event: "progress", Status: words.Status(machine, scale, p)})
		}
	}
	plans, err := c.request.Solve(ctx, c.book)
	if cause := context.Cause(r.Context()); cause != nil && cause != errShutdown {
		return // the client has left
	}
	var html strings.Builder
	if err == nil {
		err = report.Plans(plans).Write(&html, report.Fragment, c.options)
		s.plans.keep(id, plans, c.options)
	}
	if err != nil {
		_, body := failureOf(c, err)
		emit(event{Event: "error", Error: &body.Error, File: body.File})
		return
	}
	result := event{Event: "result", ID: id, Command: c.command(), HTML: html.String(), File: outlineOf(c.book)}
	for _, p := range plans {
		result.K, result.N = max(result.K, p.Problem.K), max(result.N, p.N)
	}
	for _, n := range report.Plans(plans).Notices() {
		result.Notices = append(result.Notices, messageOf(n))
	}
	emit(result)
}

func (s *server) stop(w http.ResponseWriter, r *http.Request) {
	if !s.plans.stop(r.PathValue("id")) {
		fail(w, http.StatusNotFound, notice.New("No such search is under way."))
		return
	}
	w.WriteHeader(http.StatusNoContent)
}

func (s *server) download(w http.ResponseWriter, r *http.Request) {
	format := report.Format(cmp.Or(r.URL.Query().Get("format"), string(report.JSON)))
	kept, ok := s.plans.find(r.PathValue("id"))
	if !ok {
		fail(w, http.StatusNotFound, notice.New("That plan is no longer kept. Make it again."))
	} else if err := solve.check(format); err != nil {
		failCall(w, &call{}, err)
	} else {
		send(w, kept.plans, format, kept.options)
	}
}
