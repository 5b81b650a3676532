package plan

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/notice"
)

// A Frontier is one machine's optimum for every k.
type Frontier struct {
	*Scope
	Points  []ksum.Point
	Choices []Choice
	InFile  []int64 // the value of the file's order, for each k
	// FileBreaks is how many rules the file's order breaks.
	FileBreaks int

	machine *Machine
}

// A Choice is an order that reaches the frontier on a range of k.
type Choice struct {
	FirstK, LastK int
	Score         Score // with the value for FirstK
	Order         []int // see Frontier.ID
}

// Unproved reports whether any point lacks a proof.
func (f *Frontier) Unproved() bool {
	return slices.ContainsFunc(f.Points, func(p ksum.Point) bool { return p.Status != ksum.Optimal })
}

// ID names a job of a choice's order.
func (f *Frontier) ID(j int) string { return f.machine.Posed(j).ID }

// Frontier solves each machine of the book for every k.
func (r *Request) Frontier(ctx context.Context, book *jobfile.Book) ([]*Frontier, error) {
	everyK := *r
	everyK.parseK("all")
	return eachMachine(&everyK, book, func(m *Machine, options ksum.Options) (*Frontier, error) {
		f := &Frontier{Scope: m.Scope, machine: m}
		if m.N == 0 {
			return f, nil
		}
		// Choosing among the orders is part of the work that the limit bounds.
		ctx := ctx
		if options.TimeLimit > 0 {
			var cancel func()
			ctx, cancel = context.WithDeadline(ctx, time.Now().Add(options.TimeLimit+options.TimeLimit/20))
			defer cancel()
		}
		curve, err := ksum.Frontier(ctx, m.Problem, options)
		if err != nil {
			return nil, err
		}
		m.noteStop(curve.Stopped)
		for i, point := range curve.Points[1:] {
			if point.Value < curve.Points[i].Value {
				m.noteEarliness("From k = " + notice.Number(point.K) + " an early job counts")
				break
			}
		}
		f.Points, f.InFile, f.FileBreaks = curve.Points, m.fileValues(), m.inFile.Broken
		return f, f.addChoices(curve.Choices(ctx), options.Threads)
	})
}

// addChoices checks and scores the choices, on the given number of threads or else on all.
func (f *Frontier) addChoices(choices []ksum.Choice, threads int) error {
	f.Choices = make([]Choice, len(choices))
	errs := make([]error, len(choices))
	limit.Each(len(choices), cmp.Or(threads, runtime.GOMAXPROCS(0)), func(i int) {
		choice, atFirstK := choices[i], *f.machine
		atFirstK.Problem.K = choice.FirstK
		s, err := atFirstK.check(choice.Order, f.Points[choice.FirstK-1].Value)
		f.Choices[i], errs[i] = Choice{choice.FirstK, choice.LastK, s.Score, choice.Order}, err
	})
	return cmp.Or(errs...)
}

// fileValues is the value of the file's order for each k.
func (m *Machine) fileValues() []int64 {
	values := slices.Clone(m.inFile.costs)
	slices.Sort(values)
	slices.Reverse(values)
	var sum int64
	for i, cost := range values {
		if cost > 0 || m.Problem.Objective == ksum.Lateness {
			sum += cost
		}
		values[i] = sum
	}
	return values
}
