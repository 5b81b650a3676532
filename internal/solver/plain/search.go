// Package plain solves problems without rules.
//
// By equation 4.1 of the thesis, the optimum for k is the least T(t) − k·t,
// where T(t) is the least total tardiness when the machine starts at t. The
// search is a branch and bound on t, and serves one k or all at once:
//
//   - Sorting gives the first orders and bounds, and settles the easy cases.
//   - Prices, fitted ever more finely on ever narrower spans of t, rule out most
//     starts and suggest orders (span.go).
//   - On large inputs, exact solves of windows improve the best order (window.go).
//   - The exact engine closes the spans that remain, if it can (prove.go).
package plain

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/plain/lawler"
	"github.com/ksum/ksum/internal/solver/price"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// tuning holds the sizes at which the search changes its approach. Tests force
// rare paths with it.
type tuning struct {
	pricedFrom  int // the least number of jobs for which prices pay
	windowsFrom int // and for which improving by windows pays
	firstWindow int
}

var defaultTuning = tuning{pricedFrom: 160, windowsFrom: 3000, firstWindow: 64}

const (
	mostPricedSpan    = 1 << 50
	bytesPerJob       = 112                     // in the search's own lists and the model's
	bytesPerPricedJob = 80                      // for each thread, while it prices a span
	bytesPerK         = 32 * (spansPerStep + 2) // in the record, its forks and the bounds
)

type search struct {
	anytime.Options
	tuning *tuning
	ctx    context.Context
	record *anytime.Record

	goal  *goal
	unit  int64
	model *price.Model
	spans []*span // the start times not ruled out yet; nil until they are known

	held         int64 // bytes
	engineMemory *lawler.Memory
	deepest      int64 // the largest budget that the engine has had
	oneAtATime   bool  // whether spans side by side have run out of memory
	window       int   // the size of window to improve by next
	lastRound    round
}

// Solve searches until every wanted k is proved or it has to stop.
func Solve(ctx context.Context, in sequence.Instance, options anytime.Options) anytime.Result {
	return solve(ctx, in, options, &defaultTuning)
}

func solve(ctx context.Context, in sequence.Instance, options anytime.Options, tuning *tuning) anytime.Result {
	s := &search{Options: options, tuning: tuning, ctx: ctx, window: tuning.firstWindow}
	s.record = anytime.NewRecord(in, options.EveryK, options.Memory)

	if options.Start != nil {
		s.record.Offer(slices.Clone(options.Start))
	}
	edd, spt := in.EDD(), in.SPT()
	for _, order := range [][]int{edd, spt, in.Given()} {
		s.record.OfferSimple(order)
	}
	s.record.RaiseAll(in.SortedBounds(edd, spt))
	var err error
	if !s.record.Proved() {
		err = s.run(edd, spt)
	}
	s.raiseBounds()
	return s.record.Result(err)
}

func (s *search) run(edd, spt []int) error {
	if err := s.ctx.Err(); err != nil {
		return err
	}
	s.report(anytime.Bounding)
	jobs := s.record.In.Jobs
	defer func() { s.Memory.Release(s.held) }()
	if err := s.hold(int64(len(jobs))*bytesPerJob + int64(len(s.record.Values))*bytesPerK); err != nil {
		return err
	}

	s.engineMemory = lawler.NewMemory(s.Memory)
	defer s.engineMemory.Release()

	lo, hi := starts(s.record, edd)
	s.goal, s.unit = newGoal(s.record, spt, lo, hi), lawler.Unit(len(jobs), sequence.Span(jobs))
	if s.EveryK { // its wide spans have long functions, which whole slopes halve
		s.unit = 1
	}
	// Prices are floats, which must be able to hold every time exactly.
	if len(s.goal.jobs) < s.tuning.pricedFrom || sequence.Span(jobs) > mostPricedSpan {
		return s.proveUnpriced(lo, hi)
	}
	s.model = price.NewModel(s.goal.jobs)
	// Coarse prices come first, so that even a short search has a fair order and bound.
	whole := &span{lo: lo, hi: hi, knots: coarsestKnots}
	if err := s.priceSpans(whole); err != nil {
		return err
	}
	s.spans = []*span{whole}
	for s.trim(); len(s.spans) > 0; s.trim() {
		if err := s.step(); err != nil {
			return err
		}
	}
	return nil
}

// hold reserves memory until the search ends.
func (s *search) hold(bytes int64) error {
	err := s.Memory.Reserve(bytes)
	if err == nil {
		s.held += bytes
	}
	return err
}

// step does the cheapest thing that may shrink the widest gap.
func (s *search) step() error {
	// One k has its bound from the leading span alone. With every k, each span
	// holds some k's bound, and all get good prices before any is proved.
	among := 1
	if s.EveryK {
		among = len(s.spans)
	}
	if refined, err := s.refine(among); refined || err != nil {
		return err
	}
	if s.windowsPay() {
		return s.improve()
	}
	return s.prove()
}

func (s *search) report(phase anytime.Phase) {
	if s.Report != nil {
		s.raiseBounds()
		s.Report(s.record.Widest(phase))
	}
}
