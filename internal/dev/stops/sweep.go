// Package stops tests that a search claims nothing false, wherever it is stopped.
//
// A Sweep runs a search to its end, and notes each call site that asks the context
// or reserves memory. It then runs the search again and again, and fails it at one of
// those. All runs write their claims in one Ledger, which needs no oracle: no run's
// bound may be above any run's value. The search must use one thread and no clock, and
// open its account with limit.Open.
package stops

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/ksum/ksum/internal/limit"
)

// A site is a call with its nearest callers, which tell the uses of one function apart.
type site [4]uintptr

func (s site) String() string {
	frame, _ := runtime.CallersFrames(s[:]).Next()
	return fmt.Sprintf("%s:%d", frame.File, frame.Line)
}

// A Sweep spreads its stops evenly over the sites of many problems.
type Sweep struct {
	t      *testing.T
	random *rand.Rand
	stops  map[site]int
	// afterStop has the sites that were asked once a search had been stopped.
	running, afterStop map[site]bool
}

// New starts a sweep.
func New(t *testing.T, random *rand.Rand) *Sweep {
	return &Sweep{t: t, random: random, stops: map[site]int{}, running: map[site]bool{}, afterStop: map[site]bool{}}
}

// Run runs one search in full, and then stops it at up to so many of its sites:
// those that have had the fewest stops. The problem is for messages.
func (s *Sweep) Run(problem string, most int, search func(context.Context, *Ledger)) {
	s.t.Helper()
	ledger := &Ledger{t: s.t, problem: problem, run: "the whole run", figures: map[string]*figure{}}
	whole := s.newTrial(site{}, 0)
	search(whole.context(), ledger)
	slices.SortStableFunc(whole.sites, func(a, b site) int { return cmp.Compare(s.stops[a], s.stops[b]) })
	for _, at := range whole.sites[:min(most, len(whole.sites))] {
		visits := whole.visits[at]
		// Faults hide where a loop has not begun, and where it has all but ended.
		visit := []int{1, 1 + s.random.IntN(visits), visits}[s.stops[at]%3]
		s.stops[at]++
		ledger.run = fmt.Sprintf("the run stopped at visit %d of %v", visit, at)
		search(s.newTrial(at, visit).context(), ledger)
	}
}

// A trial is one run. It fails the given visit of one site.
type trial struct {
	sweep *Sweep
	at    site
	visit int
	// lasting says that memory, once refused, is refused for good.
	lasting bool

	mutex  sync.Mutex
	sites  []site // in the order of their first visits
	visits map[site]int
	failed bool
}

func (s *Sweep) newTrial(at site, visit int) *trial {
	return &trial{sweep: s, at: at, visit: visit, lasting: s.random.IntN(2) == 0, visits: map[site]int{}}
}

func (t *trial) context() context.Context {
	refused := false
	ctx, cancel := context.WithCancel(limit.WithVeto(context.Background(), func() bool {
		refused = t.arrive(2) || refused && t.lasting
		return refused
	}))
	return &watched{ctx, cancel, t}
}

// arrive counts a visit to the site that is so many calls up, and reports whether it is to fail.
func (t *trial) arrive(calls int) bool {
	var here site
	runtime.Callers(2+calls, here[:])
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.failed {
		t.sweep.afterStop[here] = true
		return false
	}
	if t.visits[here] == 0 {
		t.sites, t.sweep.running[here] = append(t.sites, here), true
	}
	t.visits[here]++
	t.failed = here == t.at && t.visits[here] == t.visit
	return t.failed
}

type watched struct {
	context.Context
	cancel func()
	trial  *trial
}

func (w *watched) Err() error {
	if w.trial.arrive(1) {
		w.cancel()
	}
	return w.Context.Err()
}
