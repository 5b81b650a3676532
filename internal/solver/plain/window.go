package plain

import (
	"cmp"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

const (
	// windowGrowth is the factor by which each round's windows outgrow the last's.
	windowGrowth = 8
	// Past maxWindow, one window takes the time and memory of a whole proof.
	maxWindow = 4096
)

// A round is the outcome of improving by windows of one size.
type round struct {
	took    time.Duration
	proof   float64 // the seconds that a proof of the whole would take at least
	stalled bool    // whether it closed less than a fiftieth of the gap
}

func (s *search) proofOutOfReach() bool { return s.lastRound.proof > s.timeLeft().Seconds() }

// windowsPay reports whether another round of windows should come before the
// engine is given the whole input.
func (s *search) windowsPay() bool {
	n := len(s.goal.jobs)
	return !s.EveryK && n >= s.tuning.windowsFrom && s.window <= min(n/4, maxWindow)
}

// improve cuts the best order into windows of consecutive jobs and solves each
// exactly, then does so again with the cuts in between. With the threshold
// fixed, the objective is a total tardiness, in which windows are independent.
func (s *search) improve() error {
	if last := s.lastRound; last.stalled && s.proofOutOfReach() && last.took*windowGrowth > s.timeLeft()/4 {
		return anytime.ErrOutOfReach
	}
	in, before, began := s.record.In, s.record.Values[0], time.Now()
	var solving atomic.Int64 // nanoseconds, over all threads
	for _, firstCut := range [2]int{s.window, s.window / 2} {
		s.report(anytime.Improving)
		order := slices.Clone(s.record.Order(0))
		start := sequence.WorkOf(in.Jobs, in.First) - in.Threshold(order)
		var windows errgroup.Group
		windows.SetLimit(s.Threads)
		for rest, size := order[len(in.First):], firstCut; len(rest) > 0 && s.ctx.Err() == nil; size = s.window {
			window := rest[:min(size, len(rest))]
			jobs := sequence.Pick(in.Jobs, window, start)
			rest, start = rest[len(window):], start+sequence.Work(jobs)
			if slices.Max(sequence.Latenesses(jobs, sequence.Identity(len(jobs)))) > 0 {
				windows.Go(func() error {
					began := time.Now()
					err := s.solveWindow(window, jobs)
					solving.Add(int64(time.Since(began)))
					return err
				})
			}
		}
		err := windows.Wait()
		s.record.Offer(order)
		if err = cmp.Or(s.ctx.Err(), err); err != nil {
			return err
		}
	}
	// The engine's time grows at least with the square of the number of jobs. A
	// round covers them twice, and a proof gains at most a half from more threads.
	proof := time.Duration(solving.Load()).Seconds() / 2 * float64(len(in.Jobs)/s.window) / 2
	s.lastRound = round{time.Since(began), proof, before-s.record.Values[0] < s.spans[0].room/s.unit/50}
	s.window *= windowGrowth
	return nil
}

// solveWindow puts a window in its best order, or the best found when stopped.
func (s *search) solveWindow(window []int, jobs []sequence.Job) error {
	// A job due outside the window is always late or never, so moving its due date
	// to the edge changes no choice, and keeps the numbers within their limit.
	work := sequence.Work(jobs)
	for i := range jobs {
		jobs[i].Due = max(0, min(jobs[i].Due, work))
	}
	result := solve(s.ctx, sequence.Instance{Jobs: jobs, K: len(jobs), Tardiness: true},
		anytime.Options{Threads: 1, Memory: s.Memory}, s.tuning)
	was := slices.Clone(window)
	for place, i := range result.Orders[0] {
		window[place] = was[i]
	}
	return result.Stopped
}
