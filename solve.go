package ksum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/late"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/thesis"
)

// A Status says what is known of an order.
type Status string

const (
	// Optimal means that no order is better: the lower bound equals the value.
	Optimal Status = "optimal"
	// Feasible means that the order is valid, and a better one may exist.
	Feasible Status = "feasible"
)

func statusOf(value, bound int64) Status {
	if value == bound {
		return Optimal
	}
	return Feasible
}

// A Solution is an order and what is proved about it.
type Solution struct {
	Order      []int // indices into the problem's jobs, in running order
	Value      int64 // the sum of the order's k largest weighted delays, or for LateCount the weight of its late jobs
	LowerBound int64 // no order has a lower value
	Status     Status
	// Stopped says why a search ended without a proof: the context's error,
	// ErrMemoryLimit or ErrOutOfReach. It is nil if the status is Optimal, and
	// for EDD and SPT, which do not search.
	Stopped error
	// TiesStopped says why the choice among equally good orders was cut short, or is
	// nil. The value and the status hold either way.
	TiesStopped error

	_ struct{}
}

// Gap is Value − LowerBound as a share of whichever is larger in magnitude:
// 0.001 means that the order is within 0.1% of the optimum.
func (s Solution) Gap() float64 { return sequence.Gap(s.Value, s.LowerBound) }

var (
	// ErrMemoryLimit is a reason for stopping: going on would have passed the memory limit.
	ErrMemoryLimit = limit.ErrMemory
	// ErrOutOfReach is a reason for stopping: the order no longer improved, and a
	// proof would not have fitted in the time that was left.
	ErrOutOfReach = anytime.ErrOutOfReach
	// ErrHopeless is wrapped by the error with which FixedK, FixedDue and
	// FixedDuration refuse work that would take days.
	ErrHopeless = errors.New("hopeless")
)

var exactAlgorithms = map[Algorithm]thesis.Algorithm{
	FixedK: thesis.FixedK, FixedDue: thesis.FixedDue, FixedDuration: thesis.FixedDuration,
}

// Solve finds the best order that it can within the context and the options.
// It returns an error if it refuses the problem or the options, or has no order
// that keeps the deadlines: a [ConflictError], or else [ErrNoOrder]. With that
// last error EDD and SPT still give their Order, for [Evaluate] to examine.
//
// Except with EDD and SPT, the order is never worse than those two or the order
// given, where they obey the rules.
//
// Of the many optimal orders it gives one with the least total weighted
// tardiness, for up to 20 jobs (15 for LateCount). Beyond that, or when stopped, it makes
// a bounded effort to lower that total and then the number late. A search leaves up to a
// fifth of its time limit for this. Except for LateCount, up to 5,000 jobs (500 with rules),
// no swap of two neighbours lowers the total and keeps the value and the rules. With a
// Previous order, staying close to it comes before all of that.
func Solve(ctx context.Context, problem Problem, options Options) (Solution, error) {
	in, err := problem.instance()
	if err != nil {
		return Solution{}, err
	}
	ctx, cancel, limits, err := options.begin(ctx, in)
	if err != nil {
		return Solution{}, err
	}
	defer cancel()

	switch algorithm := cmp.Or(options.Algorithm, Auto); algorithm {
	case Auto:
		return solveAuto(ctx, in, limits)
	case EDD, SPT:
		edd, spt := in.EDD(), in.SPT()
		s := Solution{Order: map[Algorithm][]int{EDD: edd, SPT: spt}[algorithm]}
		if in.CountsLate {
			s.LowerBound = late.Bound(in)
		} else {
			s.LowerBound = in.SortedBounds(edd, spt)[in.K-1]
		}
		if !in.Obeys(s.Order) {
			return Solution{Order: s.Order}, fmt.Errorf("ksum: %w by %s; use the default algorithm, auto", ErrNoOrder, algorithm)
		}
		return s.scored(in)
	default:
		s, err := solveByThesis(ctx, in, algorithm, limits.Memory)
		if err != nil {
			return Solution{}, err
		}
		return sensible(ctx, in, s, nil, limits)
	}
}

// scored gives the solution its order's value, and what follows from that.
func (s Solution) scored(in sequence.Instance) (Solution, error) {
	s.Value = in.Value(s.Order)
	if err := anytime.Check(s.Value, s.LowerBound); err != nil {
		return Solution{}, fmt.Errorf("ksum: %w", err)
	}
	if s.Status = statusOf(s.Value, s.LowerBound); s.Status == Optimal {
		s.Stopped = nil
	}
	return s, nil
}

func solveByThesis(ctx context.Context, in sequence.Instance, name Algorithm, memory *limit.Account) (Solution, error) {
	algorithm, ok := exactAlgorithms[name]
	if !ok {
		return Solution{}, fmt.Errorf("ksum: unknown algorithm %q; use auto, edd, spt, fixed-k, fixed-due or fixed-duration", name)
	}
	if in.CountsLate {
		return Solution{}, fmt.Errorf("ksum: %s minimises the k largest delays, and not late-count; use the default algorithm, auto", name)
	}
	if in.Rules != nil {
		return Solution{}, fmt.Errorf("ksum: %s rests on theorems that do not hold with weights or other rules; use the default algorithm, auto", name)
	}
	order, err := algorithm.Solve(ctx, in, memory)
	if hopeless, ok := errors.AsType[*thesis.HopelessError](err); ok {
		return Solution{}, fmt.Errorf("ksum: %s is %w here: %w. Use the default algorithm, auto", name, ErrHopeless, hopeless)
	}
	if err == nil {
		return Solution{Order: order, LowerBound: in.Value(order)}, nil
	}
	edd, spt := in.EDD(), in.SPT()
	orders := [][]int{edd, spt, in.Given()}
	if order != nil {
		orders = append(orders, order)
	}
	best := slices.MinFunc(orders, func(a, b []int) int { return cmp.Compare(in.Value(a), in.Value(b)) })
	return Solution{Order: best, LowerBound: in.SortedBounds(edd, spt)[in.K-1], Stopped: err}, nil
}
