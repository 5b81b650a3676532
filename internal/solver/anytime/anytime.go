// Package anytime holds what the engines have in common. Each keeps a valid
// order and a true lower bound for every k that is wanted, works to make them
// meet, and can be stopped at any moment.
//
// The same input takes the same steps with any number of threads. The clock
// only ever decides to stop.
package anytime

import (
	"errors"

	"github.com/ksum/ksum/internal/limit"
)

// A Phase names what the search is doing.
type Phase string

// The phases, in the order in which they first occur.
const (
	Bounding  Phase = "bounding"
	Improving Phase = "improving"
	Proving   Phase = "proving"
)

// ErrOutOfReach says that the search stopped early, because the order no longer
// improved and a proof would not have fitted in the time that was left.
var ErrOutOfReach = errors.New("a proof is out of reach")

// Options steer a search.
type Options struct {
	EveryK  bool // solve for k = 1..n rather than for the instance's k
	Threads int
	Memory  *limit.Account
	// Report, if not nil, is called between steps, on the calling goroutine,
	// with the k whose gap per job is widest.
	Report func(Report)
}

// A Report is the state of one k.
type Report struct {
	Phase        Phase
	K            int
	Value, Bound int64
	Order        []int // never changed, by the search or by anyone else
}

// A Result has one entry for each wanted k, in order.
type Result struct {
	Values, Bounds []int64
	Orders         [][]int // several k may share one
	// Stopped is nil if every bound equals its value. Otherwise it is the
	// context's error, limit.ErrMemory or ErrOutOfReach.
	Stopped error
}
