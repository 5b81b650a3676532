package web

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

var errNotKept = notice.New("That plan is no longer kept. Make it again.")

// An event is one line of a stream.
type event struct {
	Event string `json:"event"` // started, progress, draft, result or error
	ID    string `json:"id,omitempty"`

	Status string `json:"status,omitempty"`

	K       int       `json:"k,omitempty"`
	N       int       `json:"n,omitempty"`
	Command string    `json:"command,omitempty"`
	Notices []message `json:"notices,omitempty"`
	HTML    string    `json:"html,omitempty"`

	Placements []plan.Placement `json:"placements,omitempty"`

	File     *outline  `json:"file,omitempty"`
	Grid     *grid     `json:"grid,omitempty"`
	Handover *handover `json:"handover,omitempty"`
	Summary  *summary  `json:"summary,omitempty"`
	Error    *message  `json:"error,omitempty"`
}

// stream solves while it reports, and shelves the plan. A search that was
// stopped could not be repeated, so a download must be the very plan shown.
func (s *server) stream(c *call) error {
	if err := s.read(c); err != nil {
		return err
	}
	w, r := c.w, c.r
	ctx, stop := context.WithCancel(r.Context())
	defer stop()
	id := rand.Text()
	s.searches.Store(id, stop)
	defer s.searches.Delete(id)

	w.Header().Set("Content-Type", "application/x-ndjson")
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	var writing sync.Mutex
	emit := func(e event) {
		writing.Lock()
		defer writing.Unlock()
		allowTransfer(w)
		if encoder.Encode(e) != nil || http.NewResponseController(w).Flush() != nil {
			stop()
		}
	}
	emit(event{Event: "started", ID: id, File: outlineOf(c.book), Handover: c.handover()})
	plans, err := s.solveWatched(ctx, c, emit)
	if cause := context.Cause(r.Context()); cause != nil && cause != errShutdown {
		return nil // the client has left
	}
	var result event
	if err == nil {
		result, err = c.show("result", plans)
		s.plans.keep(id, plans, c.options)
	}
	if err != nil {
		_, body := c.failure(err)
		emit(event{Event: "error", Error: &body.Error, File: body.File, Grid: body.Grid})
		return nil
	}
	result.ID = id
	emit(result)
	return nil
}

// show makes the event that carries a plan.
func (c *call) show(name string, plans report.Plans) (event, error) {
	var html strings.Builder
	err := plans.Write(&html, report.Fragment, c.options)
	e := event{Event: name, Command: c.command(), HTML: html.String(), File: outlineOf(c.book), Placements: plan.Placements(plans...)}
	for _, p := range plans {
		e.K, e.N = max(e.K, p.K), max(e.N, p.N)
	}
	var skipped []notice.Cell
	for _, n := range plans.Notices() {
		e.Notices, skipped = append(e.Notices, messageOf(n)), append(skipped, n.Cells...)
	}
	e.Grid, e.Summary = c.grid(plans, skipped), c.summary(plans)
	return e, err
}

// compare says what one kept plan costs against another of the same jobs.
func (s *server) compare(c *call) error {
	own, hasOwn := s.plans.find(c.r.PathValue("id"))
	best, hasBest := s.plans.find(c.r.PathValue("best"))
	sameJob := func(a, b plan.Order) bool { return *a.Job == *b.Job }
	alike := func(a, b *plan.Plan) bool {
		return a.K == b.K && a.Objective == b.Objective && a.Book.ValueScale == b.Book.ValueScale && slices.EqualFunc(a.Orders, b.Orders, sameJob)
	}
	if !hasOwn || !hasBest {
		return errNotKept
	}
	if !slices.EqualFunc(own.plans, best.plans, alike) {
		return notice.New("The two plans differ in their jobs or in what they minimise, so they cannot be compared.")
	}
	sentences := []string{}
	for i, p := range own.plans {
		promises := slices.ContainsFunc(p.Orders, func(o plan.Order) bool { return o.Promised })
		if p.N > 0 && (p.Pinned() > 0 || promises) {
			sentences = append(sentences, words.Cost(p, best.plans[i]))
		}
	}
	writeJSON(c.w, http.StatusOK, map[string][]string{"sentences": sentences})
	return nil
}

func (s *server) stop(w http.ResponseWriter, r *http.Request) {
	stop, found := s.searches.Load(r.PathValue("id"))
	if !found {
		fail(w, http.StatusNotFound, notice.New("No such search is under way."))
		return
	}
	stop.(context.CancelFunc)()
	w.WriteHeader(http.StatusNoContent)
}

func (s *server) download(c *call) error {
	format := report.Format(cmp.Or(c.r.URL.Query().Get("format"), string(report.JSON)))
	kept, ok := s.plans.find(c.r.PathValue("id"))
	if !ok {
		return errNotKept
	}
	if err := solve.check(format); err != nil {
		return err
	}
	send(c.w, kept.plans, format, kept.options)
	return nil
}
