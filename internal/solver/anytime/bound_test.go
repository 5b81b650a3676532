package anytime

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/sequence"
)

func TestTheZeroBoundIsBelowEveryOther(t *testing.T) {
	for _, value := range []int64{math.MinInt64, -1, 0, 1, math.MaxInt64} {
		if got := (Bound{}).Max(AtLeast(value)).Value(); got != value {
			t.Errorf("got %d, want %d", got, value)
		}
	}
}

func TestAFailedStageGivesItsPlansButNoBound(t *testing.T) {
	var tally Tally[string]
	_ = tally.Take(Finding[string]{Bound: AtLeast(-7), Work: 1}, nil)
	err := tally.Take(Finding[string]{Plans: []string{"late"}, Bound: AtLeast(0), Work: 2}, context.Canceled)
	if err != context.Canceled || tally.Bound().Value() != -7 || !slices.Equal(tally.Plans, []string{"late"}) || tally.Work != 3 {
		t.Errorf("got %+v (%v)", tally, err)
	}
}

func TestABoundAboveAValueIsReported(t *testing.T) {
	record := NewRecord(sequence.Instance{Jobs: []sequence.Job{{Duration: 5}}, K: 1}, false, limit.NewAccount(1000))
	record.Offer([]int{0})
	record.Raise(1, AtLeast(6))
	if result := record.Result(nil); !errors.Is(result.Stopped, ErrContradiction) || result.Bounds[0] != 6 {
		t.Errorf("got %+v", result)
	}
}
