package lawler

import (
	"context"
	"time"
)

// timedFrom is the fewest pieces whose step takes long enough to time, and to matter.
const timedFrom = 500_000

// longSteps applies the limits to one worker's steps on long functions. Those can
// have millions of pieces, so that one node takes seconds and much of the memory.
type longSteps struct {
	charged  int           // pieces, for the worker's three functions
	perPiece time.Duration // in the slowest step so far

	timed int // the pieces of the step in hand, or 0
	began time.Time
}

// begin refuses a step that does not fit. It cannot be interrupted, so that includes
// one that would end after the deadline.
func (l *longSteps) begin(ctx context.Context, s *store, pieces int) error {
	if pieces < fullBlockPieces {
		return nil
	}
	if pieces >= timedFrom {
		if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) < time.Duration(pieces)*l.perPiece {
			return context.DeadlineExceeded
		}
		l.timed, l.began = pieces, time.Now()
	}
	// Each of the three also leaves its shorter self behind as it grows.
	if more := 4*pieces - l.charged; more > 0 {
		if err := s.charge(more * pieceBytes); err != nil {
			return err
		}
		l.charged += more
	}
	return ctx.Err()
}

func (l *longSteps) end() {
	if l.timed > 0 {
		l.perPiece, l.timed = max(l.perPiece, time.Since(l.began)/time.Duration(l.timed)), 0
	}
}
