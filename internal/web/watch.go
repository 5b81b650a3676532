package web

import (
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"sync"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

const (
	// firstLook spares a quick search the work of a draft.
	firstLook     = 60 * time.Millisecond
	progressEvery = 100 * time.Millisecond
	// draftEvery keeps a plan still for long enough to be read.
	draftEvery = 700 * time.Millisecond
)

// A watch follows a search, and tells a stream of it.
type watch struct {
	*call
	shelf *shelf
	emit  func(event)

	mutex    sync.Mutex
	status   string                   // empty unless it is news
	latest   map[string]ksum.Progress // by machine
	improved bool                     // since the last draft
	shown    *plan.Score              // of the last draft
	plans    []*plan.Plan             // those of that draft
}

// solveWatched solves, and meanwhile emits the progress and, for the page, each better plan.
// The search has its own goroutine, so that a long step of it holds up neither.
func (s *server) solveWatched(ctx context.Context, c *call, emit func(event)) (plans []*plan.Plan, err error) {
	w := &watch{call: c, shelf: s.plans, emit: emit, latest: map[string]ksum.Progress{}, improved: true}
	c.request.Progress = w.note
	if c.forPage {
		c.request.Drafted = func(p *plan.Plan) { w.offer([]*plan.Plan{p}) }
	}
	ended := make(chan any, 1)
	go func() {
		defer func() { ended <- recover() }()
		plans, err = c.request.Solve(ctx, c.book)
	}()
	ticker := time.NewTicker(firstLook)
	defer ticker.Stop()
	for nextDraft := time.Now(); ; {
		select {
		case fault := <-ended:
			if fault != nil {
				panic(fault) // here it ends the request, and not the server
			}
			return plans, err
		case <-ticker.C:
			ticker.Reset(progressEvery)
		}
		began := time.Now()
		if w.report(ctx, c.forPage && !began.Before(nextDraft)) {
			// Drawing a large plan must not take the search's time.
			nextDraft = time.Now().Add(max(draftEvery, 10*time.Since(began)))
		}
	}
}

// note takes a search's progress. A whole shop has several searches, and the best of them counts.
func (w *watch) note(machine string, scale cell.Scale, p ksum.Progress) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	before, known := w.latest[machine]
	if known && w.book.Shop != nil {
		p.Value, p.LowerBound = min(p.Value, before.Value), max(p.LowerBound, before.LowerBound)
	}
	w.improved = w.improved || !known || p.Value != before.Value || p.LowerBound != before.LowerBound
	w.status, w.latest[machine] = words.Status(machine, scale, p), p
	if w.forPage {
		w.status = w.lead()
	}
}

// lead says how far the search is ahead of the draft on the page, whose figures may be held still.
func (w *watch) lead() string {
	var best int64
	for _, p := range w.latest {
		best += p.Value
	}
	isKnown := w.shown != nil && len(w.latest) == len(w.book.Groups) && !w.keeps
	if !isKnown || best < 0 || best >= w.shown.Value {
		return "Searching…"
	}
	share := 100 * float64(w.shown.Value-best) / float64(w.shown.Value)
	return fmt.Sprintf("Searching. The best so far beats this plan by %.1f%% in what counts.", share)
}

// takes reports whether no figure on the page would get worse with a draft's, which then stand there.
func (w *watch) takes(score plan.Score) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if old := w.shown; old != nil && (score.Value > old.Value || score.Late > old.Late || score.Total > old.Total) {
		return false
	}
	w.shown = &score
	return true
}

// report emits the news, and says whether it made a draft.
func (w *watch) report(ctx context.Context, mayDraft bool) bool {
	w.mutex.Lock()
	news, latest, drafting := w.status, maps.Clone(w.latest), mayDraft && w.improved
	w.status, w.improved = "", w.improved && !drafting
	w.mutex.Unlock()
	if news != "" {
		w.emit(event{Event: "progress", Status: news})
	}
	if !drafting {
		return false
	}
	plans, err := w.request.Draft(ctx, w.book, latest)
	if err == nil {
		w.offer(plans)
	}
	return err == nil
}

// offer emits a draft. If a figure on the screen would get worse, the last one stays, and only gains the new bounds.
func (w *watch) offer(plans []*plan.Plan) {
	if score, _ := words.Totals(plans...); !w.takes(score) {
		plans = withBounds(w.plans, plans)
	}
	if plans == nil {
		return
	}
	w.plans = plans
	draft, err := w.show("draft", plans)
	if err != nil {
		return
	}
	draft.ID = rand.Text() // so that its cost can be asked for at once
	w.shelf.keep(draft.ID, plans, w.options)
	w.emit(draft)
}

// withBounds copies some plans, with the bounds of later ones. It is nil unless a bound has risen.
func withBounds(plans, later []*plan.Plan) (bounded []*plan.Plan) {
	hasRisen := false
	for i, p := range plans {
		copied := *p
		copied.LowerBound = max(p.LowerBound, later[i].LowerBound)
		bounded, hasRisen = append(bounded, &copied), hasRisen || copied.LowerBound > p.LowerBound
	}
	if !hasRisen {
		return nil
	}
	return bounded
}
