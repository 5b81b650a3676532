// Package ontime chooses which jobs of one machine to keep on time, so that the others weigh
// least. It knows no rules. docs/method-late.md has the proofs.
//
// The jobs that are kept run first, by due date. So a choice is valid if, for each due date, the
// kept jobs that are due by then fit before it.
package ontime

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/queue"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Job costs its weight if it ends after its due date.
type Job struct{ Duration, Due, Weight int64 }

// A Choice says, by job, whether it is given up.
type Choice []bool

// A Search holds what its stages share.
type Search struct {
	jobs     int   // that were given
	open     []job // those that are worth keeping and can be kept, by due date
	hopeless int64 // the weight of the others
	prices   prices
	reach    int64 // how far above the bound the last pass looked
}

type job struct {
	Job
	number int32
}

// New prepares a search. Due dates may be any numbers.
func New(jobs []Job) *Search {
	s := &Search{jobs: len(jobs), open: make([]job, 0, len(jobs))}
	for j, given := range jobs {
		if given.Weight > 0 && given.Duration <= given.Due {
			s.open = append(s.open, job{given, int32(j)})
		} else {
			s.hopeless += given.Weight
		}
	}
	sequence.SortBy(s.open, func(j job) int64 { return j.Due })
	return s
}

// Greedy takes the jobs by due date. Whenever one would be late, it gives up those with the least
// weight for their time. With equal weights that is Moore and Hodgson's rule, and the bound is its
// value. Otherwise the bound is that of the prices.
func (s *Search) Greedy() (found anytime.Finding[Choice], value int64) {
	equal := !slices.ContainsFunc(s.open, func(j job) bool { return j.Weight != s.open[0].Weight })
	choice, value := s.noneKept(), s.hopeless
	var kept queue.Queue
	var end int64
	for i, j := range s.open {
		key := -j.Duration
		if !equal {
			key = j.worthKey()
		}
		kept.Push(key, int32(i))
		choice[j.number] = false
		for end += j.Duration; end > j.Due; {
			dropped := s.open[kept.Pop()]
			choice[dropped.number], end, value = true, end-dropped.Duration, value+dropped.Weight
		}
	}
	bound := value
	if !equal {
		s.prices = newPrices(s.open)
		bound = s.hopeless + s.prices.bound()
	}
	return anytime.Finding[Choice]{Plans: []Choice{choice}, Bound: anytime.AtLeast(bound)}, value
}

func (s *Search) noneKept() Choice { return slices.Repeat(Choice{true}, s.jobs) }

// worth is the weight for each unit of time.
func (j Job) worth() float64 { return float64(j.Weight) / float64(j.Duration) }

// worthKey is in the order of worth, as the bits of a positive float are.
func (j Job) worthKey() int64 { return int64(math.Float64bits(j.worth())) }
