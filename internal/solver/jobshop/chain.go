package jobshop

import (
	"context"
	"math"

	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A chain is runs of annealing, each longer than the last, and each from the best schedule so far.
type chain struct {
	annealer *improve.Annealer
	style    style
	runs     int
	heat     int   // counts through the heats
	work     int64 // of the last run
	began    int64 // the value that it started from
	enough   int64 // the work of a run whose failure can be trusted
	failures int   // runs in a row in which that did not fall
}

func (s *search) newChain(seed uint64) *chain {
	n := int64(len(s.model.Steps))
	c := &chain{annealer: improve.NewAnnealer(s.model, s.k, seed), style: s.chooseStyle(), began: math.MaxInt64}
	c.work, c.enough = firstRunWork*n, min(trustedRunWork*n*n, longestRun)
	return c
}

func (c *chain) stalled() bool { return c.failures >= mostFailures && c.work >= c.enough }

// task goes on with the present run, or begins the next.
func (c *chain) task(s *search) *task {
	best, value := s.best(), s.value()
	return &task{stage: "annealing", run: func(ctx context.Context, work int64) (all model.Finding, err error) {
		for all.Work < work && err == nil && s.uses(useAnnealing) {
			if c.runs == 0 || c.annealer.Done() {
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

// begin keeps a heat that has paid, and else takes the next.
func (c *chain) begin(from *model.Schedule, value int64) {
	if c.annealer.Value() >= c.began && c.runs > 0 {
		c.heat++
	}
	c.failures++
	if value < c.began {
		c.failures = 0
	}
	c.work = int64(min(float64(c.work)*runGrowth, longestRun))
	run := c.style.Run
	run.Work, run.Heat, run.Greedy = c.work, c.style.heats[c.heat%len(c.style.heats)], c.heat%2 == 0
	c.annealer.Begin(from, run)
	c.runs, c.began = c.runs+1, value
}
