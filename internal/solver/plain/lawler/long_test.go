package lawler

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/ksum/ksum/internal/limit"
)

func TestALongStepThatWouldOutlastTheDeadlineIsNotBegun(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	s := &store{memory: NewMemory(limit.NewAccount(1 << 40))}
	var l longSteps
	if err := l.begin(ctx, s, timedFrom); err != nil {
		t.Fatal(err)
	}
	l.began = l.began.Add(-10 * time.Minute)
	l.end()
	if err := l.begin(ctx, s, 2*timedFrom); err != nil {
		t.Errorf("a step of twenty minutes got %v", err)
	}
	if err := l.begin(ctx, s, 10*timedFrom); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("a step of a hundred minutes got %v", err)
	}
}
