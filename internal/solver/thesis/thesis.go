// Package thesis implements the algorithms and the structure theory of
//
//	R. E. Arancibia Castillo, Algoritmos para variantes del problema de minimizar
//	la suma de los k mayores retrasos de trabajos en agendamientos en una máquina,
//	MSc thesis, Universidad de Chile, 2021.
//
// Each algorithm has its own file, which names its departures from the text.
// None of them uses the default engine. docs/theory.md maps theorems to code.
//
// The thesis minimises lateness. Tardiness is reduced to it by padding, and
// pinned jobs are a fixed front that the algorithms leave alone.
package thesis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// hopelessSteps is several days of one core's work.
const hopelessSteps = 1e14

// An Algorithm is one of the thesis's three exact methods.
type Algorithm struct {
	// logSteps estimates the decimal logarithm of the work, and names its cause.
	logSteps func(in sequence.Instance) (steps float64, cause string)
	search   func(s *search) error
}

// A HopelessError says that an algorithm would not finish in days.
type HopelessError struct {
	LogSteps float64
	Cause    string
}

func (e *HopelessError) Error() string {
	return fmt.Sprintf("it would take about 10^%.0f steps for %s, and more than 10^%.0f takes days",
		math.Ceil(e.LogSteps), e.Cause, math.Log10(hopelessSteps))
}

// Solve returns an optimal order. If it has to stop, it returns the best order
// it has met, if any, with the context's error or limit.ErrMemory. It refuses
// work that is out of the question with a *HopelessError.
func (a Algorithm) Solve(ctx context.Context, in sequence.Instance, memory *limit.Account) ([]int, error) {
	padded := pad(in)
	if steps, cause := a.logSteps(padded); steps > math.Log10(hopelessSteps) {
		return nil, &HopelessError{steps, cause}
	}
	s := &search{ctx: ctx, in: padded, memory: memory, bestValue: math.MaxInt64, lateness: make([]int64, len(padded.Jobs))}
	s.frontLateness = sequence.Latenesses(padded.Jobs, padded.First)
	s.frontEnd = sequence.WorkOf(padded.Jobs, padded.First)
	var err error
	if len(padded.First) == len(padded.Jobs) {
		s.try(nil)
	} else {
		err = a.search(s)
	}
	if s.bestValue == math.MaxInt64 {
		return nil, err
	}
	return slices.Concat(in.First, s.best), err
}

// pad turns tardiness into lateness. It pins k jobs that take no time and are
// due at 0 to the very front. Their lateness is 0, so the k largest latenesses
// of the result are the k largest tardinesses of the original.
func pad(in sequence.Instance) sequence.Instance {
	if !in.Tardiness {
		return in
	}
	pads := sequence.Identity(len(in.Jobs) + in.K)[len(in.Jobs):]
	return sequence.Instance{Jobs: slices.Concat(in.Jobs, make([]sequence.Job, in.K)), K: in.K, First: slices.Concat(pads, in.First)}
}

// A search keeps the best of the orders that an algorithm tries. The orders
// hold the free jobs only.
type search struct {
	ctx    context.Context
	in     sequence.Instance
	memory *limit.Account

	frontEnd      int64
	frontLateness []int64

	best      []int
	bestValue int64
	lateness  []int64 // scratch
}

// try evaluates an order in linear time (theorem 2.5).
func (s *search) try(order []int) {
	lateness, end := s.lateness[copy(s.lateness, s.frontLateness):], s.frontEnd
	for i, j := range order {
		end += s.in.Jobs[j].Duration
		lateness[i] = end - s.in.Jobs[j].Due
	}
	if value := s.in.SumLargest(s.lateness); value < s.bestValue {
		s.best, s.bestValue = append(s.best[:0], order...), value
	}
}

// logChoose is the decimal logarithm of n choose k.
func logChoose(n, k int) float64 { return logFactorial(n) - logFactorial(k) - logFactorial(n-k) }

func logFactorial(n int) float64 {
	natural, _ := math.Lgamma(float64(n + 1))
	return natural / math.Ln10
}

// groupBy sorts the jobs by a key, keeping the order of equal ones, and cuts
// them where it changes.
func groupBy(jobs []int, key func(j int) int64) [][]int {
	sequence.SortBy(jobs, key)
	var groups [][]int
	for from, i := 0, 1; i <= len(jobs); i++ {
		if i == len(jobs) || key(jobs[i]) != key(jobs[from]) {
			groups, from = append(groups, jobs[from:i]), i
		}
	}
	return groups
}
