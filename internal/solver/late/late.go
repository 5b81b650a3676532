// Package late finds the order of one machine with the fewest late jobs, or the least weight of
// them. docs/method-late.md has the proofs.
//
//   - Package ontime solves the problem with no rules but weights and pins. That is a bound, and
//     the answer if the other rules cost nothing.
//   - A dynamic program over subsets proves a few dozen jobs with any rules (subsets.go).
//   - The rest goes to package jobshop, as a shop of one machine.
package late

import (
	"context"
	"errors"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/ontime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// Work is in units of about a nanosecond.
const (
	relaxedWork   = 200_000_000   // for a pass of ontime whose choice breaks rules, so that it only bounds
	subsetsWork   = 1_000_000_000 // for all searches over subsets
	subsetsPasses = 5             // each of which looks twice as far into the gap, and the last over all of it
)

type search struct {
	anytime.Options
	ctx    context.Context
	in     sequence.Instance
	record *anytime.Record
	edd    []int
}

// Solve searches until the instance is proved or it has to stop. The options' Start must be an
// order that keeps the rules, unless due-date order does.
func Solve(ctx context.Context, in sequence.Instance, options anytime.Options) anytime.Result {
	s := &search{Options: options, ctx: ctx, in: in, record: anytime.NewRecord(in, false, options.Memory), edd: in.EDD()}
	if options.Start != nil {
		s.offer(slices.Clone(options.Start))
	}
	s.offer(s.edd)
	err := s.relax()
	if !s.record.Proved() {
		s.offer(in.SPT())
		s.offer(in.Given())
	}
	for _, stage := range []func() error{s.enumerate, s.asShop} {
		if !s.record.Proved() && !errors.Is(err, anytime.ErrContradiction) {
			err = stage()
		}
	}
	return s.record.Result(err)
}

// Bound is a quick one, for an instance that may have no valid order.
func Bound(in sequence.Instance) int64 {
	found, _ := ontime.New(relaxed(in)).Greedy()
	return found.Bound.Value()
}

func (s *search) value() int64 { return s.record.Value(s.in.K) }

func (s *search) offer(order []int) {
	if s.in.Obeys(order) {
		s.record.OfferSimple(order)
	}
}

func (s *search) report(phase anytime.Phase) {
	if s.Report != nil {
		s.Report(s.record.Widest(phase))
	}
}

// relaxed counts time from the end of the pinned jobs. A job that is sure to be late is due before that.
func relaxed(in sequence.Instance) []ontime.Job {
	jobs := make([]ontime.Job, len(in.Jobs))
	var origin int64
	for _, end := range in.Ends(in.First) {
		origin = end
	}
	for j, job := range in.Jobs {
		jobs[j] = ontime.Job{Duration: job.Duration, Due: job.Due - origin, Weight: in.Weight(j)}
		if in.Rules != nil && in.Rules.Jobs[j].Release+job.Duration > job.Due {
			jobs[j].Due = -1
		}
	}
	for j, end := range in.Ends(in.First) {
		jobs[j].Duration, jobs[j].Due = 0, min(0, in.Jobs[j].Due-end)
	}
	return jobs
}

// relax runs package ontime until it has proved its own problem.
func (s *search) relax() error {
	jobs := relaxed(s.in)
	chooser := ontime.New(jobs)
	found, value := chooser.Greedy()
	var tally anytime.Tally[ontime.Choice]
	err, work := tally.Take(found, nil), int64(relaxedWork)
	for {
		for _, choice := range tally.Plans {
			value = min(value, weightOf(jobs, choice))
			s.offer(s.orderOf(choice))
		}
		tally.Plans = nil
		s.record.Raise(s.in.K, tally.Bound())
		if s.value() <= value {
			value, work = s.value(), anytime.Unlimited
		}
		s.report(anytime.Bounding)
		if err != nil || tally.Bound().Value() >= value {
			return err
		}
		err = tally.Take(chooser.Deepen(s.ctx, tally.Bound().Value(), value, work, s.Memory))
	}
}

func weightOf(jobs []ontime.Job, choice ontime.Choice) (weight int64) {
	for j, late := range choice {
		if late {
			weight += jobs[j].Weight
		}
	}
	return weight
}

// orderOf runs the jobs that are kept first, and each part by due date.
func (s *search) orderOf(choice ontime.Choice) []int {
	order := append(make([]int, 0, len(s.edd)), s.in.First...)
	for _, late := range []bool{false, true} {
		for _, j := range s.edd[len(s.in.First):] {
			if choice[j] == late {
				order = append(order, j)
			}
		}
	}
	if s.in.Rules != nil {
		order, _ = s.in.Rules.PredecessorsFirst(order)
	}
	return order
}

// enumerate searches the subsets for ever higher values. Each search that finds nothing raises the bound.
func (s *search) enumerate() (err error) {
	if len(s.in.Jobs)-len(s.in.First) > mostBounds {
		return nil
	}
	ctx, cancel := anytime.WithHalfTheTime(s.ctx)
	defer cancel()
	work := int64(subsetsWork)
	if IsSmall(s.in) {
		work = anytime.Unlimited
	}
	var tally anytime.Tally[[]int]
	for pass := 0; err == nil && s.record.Bound(s.in.K) < s.value(); pass++ {
		s.report(anytime.Proving)
		bound := s.record.Bound(s.in.K)
		reach := max(1, (s.value()-bound)>>max(0, subsetsPasses-1-pass))
		err = tally.Take(newProgram(s.in, sequence.Score{Value: bound + reach}).run(ctx, work-tally.Work, s.Memory))
		for _, order := range tally.Plans {
			s.offer(order)
		}
		s.record.Raise(s.in.K, tally.Bound())
	}
	return err
}

func (s *search) asShop() error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	options := anytime.Options{Threads: s.Threads, Memory: s.Memory, Floor: anytime.AtLeast(s.record.Bound(s.in.K)), Report: s.Report}
	result, err := jobshop.Solve(s.ctx, model.OfOneMachine(s.in), s.in.K, []*model.Schedule{model.ScheduleOf(s.record.Order(0))}, withOrders(options))
	if err != nil {
		return err
	}
	s.offer(result.Schedules[0].Order())
	s.record.Raise(s.in.K, anytime.AtLeast(result.Bounds[0]))
	return result.Stopped
}

// withOrders turns the lists of steps in a shop's reports into orders.
func withOrders(options anytime.Options) anytime.Options {
	if report := options.Report; report != nil {
		options.Report = func(r anytime.Report) {
			r.Order = (&model.Schedule{List: r.Steps}).Order()
			report(r)
		}
	}
	return options
}
