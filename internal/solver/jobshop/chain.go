package jobshop

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A chain is runs of annealing, each longer than the last, and each from the best schedule so far.
type chain struct {
	annealer *improve.Annealer
	kinds    []improve.Run
	yields   []float64 // by kind: what its last run gained for its work. Those not yet tried come first.
	kind     int       // of the last run
	work     int64     // likewise
	began    int64     // the value that it started from, or the greatest before the first
	enough   int64     // the work of a run whose failure can be trusted
	failures int       // runs in a row in which that did not fall
}

func (s *search) newChain(seed uint64) *chain {
	n := int64(len(s.model.Steps))
	c := &chain{annealer: improve.NewAnnealer(s.model, s.k, seed), kinds: s.runs(), began: math.MaxInt64}
	c.yields = slices.Repeat([]float64{math.Inf(1)}, len(c.kinds))
	c.work, c.enough = firstRunWork*n, min(trustedRunWork*n*n, longestRun)
	return c
}

func (c *chain) hasBegun() bool { return c.began < math.MaxInt64 }

func (c *chain) stalled() bool { return c.failures >= mostFailures && c.work >= c.enough }

// task goes on with the present run, or begins the next.
func (c *chain) task(s *search) *task {
	best, value := s.best(), s.value()
	return &task{stage: "annealing", run: func(ctx context.Context, work int64) (all model.Finding, err error) {
		for all.Work < work && err == nil && s.uses(useAnnealing) {
			if !c.hasBegun() || c.annealer.Done() {
				if c.annealer.Value() < value {
					best, value = c.annealer.Best(), c.annealer.Value()
				}
				c.begin(best, value)
			}
			var found model.Finding
			found, err = c.annealer.Continue(ctx, work-all.Work)
			all.Plans, all.Work = append(all.Plans, found.Plans...), all.Work+found.Work
		}
		if all.Work == 0 {
			c.failures, c.work = mostFailures, c.enough
		}
		return all, err
	}}
}

// begin takes the kind of run that has lately paid best, or if none has the next in turn.
func (c *chain) begin(from *model.Schedule, value int64) {
	if c.hasBegun() {
		c.yields[c.kind] = max(0, float64(c.began)-float64(c.annealer.Value())) / float64(c.work)
	}
	c.kind = (c.kind + 1) % len(c.kinds)
	if best := slices.Max(c.yields); best > 0 {
		c.kind = slices.Index(c.yields, best)
	}
	c.failures++
	if value < c.began {
		c.failures = 0
	}
	c.work = int64(min(float64(c.work)*runGrowth, longestRun))
	run := c.kinds[c.kind]
	run.Work = c.work
	c.annealer.Begin(from, run)
	c.began = value
}
