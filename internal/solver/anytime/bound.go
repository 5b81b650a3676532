package anytime

import "math"

// A Bound is a value that no plan is below. The zero Bound proves nothing, so a
// result that was never filled in claims nothing.
type Bound struct {
	aboveLeast uint64 // the distance from the least int64
}

// AtLeast certifies a bound. Call it only where a proof has run to its end.
func AtLeast(value int64) Bound { return Bound{uint64(value) - 1<<63} }

// Value is math.MinInt64 for the zero Bound.
func (b Bound) Value() int64 { return int64(b.aboveLeast) + math.MinInt64 }

// Max is the stronger of two bounds on the same plans.
func (b Bound) Max(other Bound) Bound { return Bound{max(b.aboveLeast, other.aboveLeast)} }

// A Finding is what one stage of a search hands back.
type Finding[Plan any] struct {
	Plans []Plan
	Bound Bound
	Work  int64
}

// A Tally collects the findings of a step's stages. Nothing else raises its bound.
type Tally[Plan any] struct {
	Plans []Plan
	Work  int64
	bound Bound
}

// Take adds a stage's finding, and passes its error on. Plans are checked when they are
// offered, so they count even if the stage failed. A bound cannot be checked, and does not.
func (t *Tally[Plan]) Take(found Finding[Plan], err error) error {
	t.Plans = append(t.Plans, found.Plans...)
	t.Work += found.Work
	if err == nil {
		t.bound = t.bound.Max(found.Bound)
	}
	return err
}

// Bound is the best that a finished stage has proved.
func (t *Tally[Plan]) Bound() Bound { return t.bound }
