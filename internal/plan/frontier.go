package plan

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/notice"
)

// A Frontier is the optimum for every k, of one machine or a whole shop.
type Frontier struct {
	*Scope
	Points  []ksum.Point
	Choices []Choice
	// Fewest is the plan with the fewest late jobs that a short search found, or nil. It has no k.
	Fewest       *Choice
	FewestProved bool
	InFile       []int64 // the value of the file's order, for each k; nil if it cannot be run
	// FileBreaks is how many rules the file's order breaks.
	FileBreaks int
	// ID names a job of a choice's order.
	ID func(j int) string
}

// A Choice is an order that reaches the frontier on a range of k.
type Choice struct {
	FirstK, LastK int
	Score         Score // with the value for FirstK
	Order         []int // see Frontier.ID; a whole shop's orders stand as they end
	// Placements is the plan itself, as Request.From takes it.
	Placements func() []Placement
}

// Unproved reports whether any point lacks a proof.
func (f *Frontier) Unproved() bool {
	return slices.ContainsFunc(f.Points, func(p ksum.Point) bool { return p.Status != ksum.Optimal })
}

// Frontier solves each machine of the book for every k.
func (r *Request) Frontier(ctx context.Context, book *jobfile.Book) ([]*Frontier, error) {
	everyK := *r
	everyK.parseK("all")
	if r.Objective == ksum.LateCount { // it has no k, and is among the choices of any frontier
		everyK.Objective = ksum.Tardiness
	}
	if book.Shop != nil {
		return onShop(&everyK, book, func(s *wholeShop, options ksum.Options) (*Frontier, error) { return s.frontier(ctx, options) })
	}
	return eachMachine(&everyK, book, func(m *Machine, options ksum.Options) (*Frontier, error) {
		f := &Frontier{Scope: m.Scope, ID: func(j int) string { return m.Posed(j).ID }}
		if m.N == 0 {
			return f, nil
		}
		began := time.Now()
		ctx, cancel := withTimeToChoose(ctx, options)
		defer cancel()
		if err := m.addFewest(ctx, f, options); err != nil {
			return nil, err
		}
		curve, err := ksum.Frontier(ctx, m.Problem, lessTime(options, began))
		if err != nil {
			return nil, err
		}
		f.setPoints(curve.Points, curve.Stopped)
		f.setFile(m.inFile)
		err = m.addChoices(f, curve.Choices(ctx), options.Threads)
		f.settleFewest()
		return f, err
	})
}

// withTimeToChoose makes choosing among the orders part of the work that the limit bounds.
func withTimeToChoose(ctx context.Context, options ksum.Options) (context.Context, func()) {
	if options.TimeLimit == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, options.TimeLimit+options.TimeLimit/20)
}

func (f *Frontier) setPoints(points []ksum.Point, stopped error) {
	f.Points = points
	f.noteStop(stopped)
	job, _ := Terms(f.Book)
	for i, point := range points[1:] {
		if point.Value < points[i].Value {
			f.noteEarliness("From k = " + notice.Number(point.K) + " an early " + job + " counts")
			break
		}
	}
}

// noteUnsettled says so if a proved choice may not be the plan that Solve gives among its equals.
func (f *Frontier) noteUnsettled(tiesStopped error) {
	const consequence = "so at a choice's k, solve may give another plan of the same value."
	switch {
	case tiesStopped == nil || f.Unproved():
	case errors.Is(tiesStopped, ksum.ErrOutOfReach):
		f.note(notice.New("There are too many choices to break the ties of each, %s", consequence))
	default:
		f.note(notice.New("The search stopped while it broke ties, %s", consequence).UseTo("allow more", "time-limit", "TIME"))
	}
}

// addChoices checks and scores the choices, on the given number of threads or else on all.
func (m *Machine) addChoices(f *Frontier, choices []ksum.Choice, threads int) error {
	var tiesStopped error
	for _, choice := range choices {
		tiesStopped = cmp.Or(tiesStopped, choice.TiesStopped)
	}
	f.noteUnsettled(tiesStopped)
	f.Choices = make([]Choice, len(choices))
	errs := make([]error, len(choices))
	limit.Each(len(choices), cmp.Or(threads, runtime.GOMAXPROCS(0)), func(i int) {
		choice, atFirstK := choices[i], *m
		atFirstK.Problem.K = choice.FirstK
		s, err := atFirstK.check(choice.Order, f.Points[choice.FirstK-1].Value)
		f.Choices[i], errs[i] = Choice{choice.FirstK, choice.LastK, s.Score, choice.Order, m.placements(choice.Order)}, err
	})
	return cmp.Or(errs...)
}

// setFile finds the value of the file's order for each k.
func (f *Frontier) setFile(inFile scored) {
	f.InFile, f.FileBreaks = slices.Clone(inFile.costs), inFile.Broken
	slices.Sort(f.InFile)
	slices.Reverse(f.InFile)
	var sum int64
	for i, cost := range f.InFile {
		if cost > 0 || f.Objective == ksum.Lateness {
			sum += cost
		}
		f.InFile[i] = sum
	}
}
