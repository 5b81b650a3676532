package shop

import (
	"errors"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/generate"
)

// No part of the engine for shops could prove so many orders.
func TestMachinesThatShareNothingGetTheEnginesForOne(t *testing.T) {
	for _, machines := range []int{1, 3} {
		p := Problem{Machines: make([]Machine, machines), Objective: ksum.Tardiness}
		var want int64
		for machine := range machines {
			alone := ksum.Problem{Objective: ksum.Tardiness}
			for _, job := range generate.Hard(300, uint64(machine)).Make() {
				alone.Jobs = append(alone.Jobs, ksum.Job{Duration: job.Duration, Due: job.Due})
				p.Orders = append(p.Orders, Order{Due: job.Due, Steps: []Step{{Modes: []Mode{{Machine: machine, Duration: job.Duration}}}}})
			}
			s, _ := ksum.Solve(t.Context(), alone, ksum.Options{})
			want += s.Value
		}
		reports := 0
		options := ksum.Options{Progress: func(progress ksum.Progress) {
			reports++
			if progress.K != len(p.Orders) || progress.Value < want || progress.LowerBound > want {
				t.Errorf("%+v is not of the whole, whose optimum is %d", progress, want)
			}
		}}
		if s, err := Solve(without(t.Context(), quickWork), p, options); err != nil || s.Status != ksum.Optimal || s.Value != want || reports == 0 {
			t.Errorf("%d machines: %d is %s after %d reports (%v), want %d", machines, s.Value, s.Status, reports, err, want)
		}
	}
}

func TestACycleInOnePartIsSaidBeforeAConflictInAnother(t *testing.T) {
	on := func(machine int) []Step { return []Step{{Modes: []Mode{{Machine: machine, Duration: 1}}}} }
	p := Problem{Machines: make([]Machine, 2), Deadlines: []int64{0, ksum.NoDeadline, ksum.NoDeadline}}
	p.Orders = []Order{{Steps: on(0)}, {Steps: on(1), After: []Predecessor{{Order: 2}}}, {Steps: on(1), After: []Predecessor{{Order: 1}}}}
	_, err := Solve(t.Context(), p, ksum.Options{})
	if _, cycle := errors.AsType[*CycleError](err); !cycle {
		t.Errorf("got %v", err)
	}
}

func TestNumbersTooLargeForOneMachineGoToTheEngineForShops(t *testing.T) {
	step := Step{Modes: []Mode{{Duration: 2e17}}}
	p := Problem{Machines: make([]Machine, 1), Orders: []Order{{Steps: []Step{step, step, step}}}}
	s, _ := Solve(t.Context(), p, ksum.Options{})
	if curve, err := Frontier(t.Context(), p, ksum.Options{}); err != nil || curve.Points[0].Value != 6e17 || s.Value != 6e17 {
		t.Errorf("the solution has %d, and the frontier %+v (%v)", s.Value, curve, err)
	}
}
