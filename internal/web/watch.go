package web

import (
	"context"
	"crypto/rand"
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

// solveWatched solves, and meanwhile emits the progress and, for the page, each better plan.
// The search has its own goroutine, so that a long step of it holds up neither.
func (s *server) solveWatched(ctx context.Context, c *call, emit func(event)) (plans []*plan.Plan, err error) {
	var mutex sync.Mutex
	status, latest, improved := "", map[string]ksum.Progress{}, true
	c.request.Progress = func(machine string, scale cell.Scale, p ksum.Progress) {
		mutex.Lock()
		defer mutex.Unlock()
		before, known := latest[machine]
		status, latest[machine], improved = words.Status(machine, scale, p), p, improved || !known || p.Value != before.Value || p.LowerBound != before.LowerBound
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
		mutex.Lock()
		news, sofar, drafting := status, maps.Clone(latest), c.forPage && improved && !time.Now().Before(nextDraft)
		status, improved = "", improved && !drafting
		mutex.Unlock()
		if news != "" {
			emit(event{Event: "progress", Status: news})
		}
		if began := time.Now(); drafting && s.emitDraft(ctx, c, sofar, emit) {
			// Drawing a large plan must not take the search's time.
			nextDraft = time.Now().Add(max(draftEvery, 10*time.Since(began)))
		}
	}
}

// emitDraft reports whether there was a valid plan to show.
func (s *server) emitDraft(ctx context.Context, c *call, latest map[string]ksum.Progress, emit func(event)) bool {
	plans, err := c.request.Draft(ctx, c.book, latest)
	if err != nil {
		return false
	}
	draft, err := c.show("draft", plans)
	if err == nil {
		draft.ID = rand.Text() // so that its cost can be asked for at once
		s.plans.keep(draft.ID, plans, c.options)
		emit(draft)
	}
	return err == nil
}
