package general

import (
	"context"
	"errors"
	"time"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/batch"
)

// With batches, the order is good within seconds, and from about a hundred jobs a proof seldom follows.
// Unless its user has set the limits, such a search keeps to less time and memory, until a proof is near.

// A thrift holds a search back.
type thrift struct {
	timer *time.Timer
	undo  func() // is nil unless memory is held back too
}

// thriftily runs the search, and holds it back if that applies.
func (s *search) thriftily(run func() error) error {
	open := limit.ThriftOf(s.ctx)
	isHopeless := batch.HasBatches(s.model) && s.isNetworked() && len(s.model.Jobs) >= s.tuning.thriftyJobs
	if !open.Time || !isHopeless || !s.uses(useThrift) {
		return run()
	}
	whole := s.ctx
	ctx, cancel := context.WithCancel(whole)
	defer cancel()
	s.ctx, s.thrift = ctx, &thrift{timer: time.AfterFunc(s.tuning.thriftyTime, cancel)}
	if open.Memory && s.Memory.Left() > thriftyBytes[0] {
		s.thrift.undo = limit.CollectWithin(thriftyHeap)
	}
	err := run()
	lackedTime := errors.Is(err, context.Canceled) && whole.Err() == nil
	lackedMemory := errors.Is(err, limit.ErrMemory) && s.thrift.savesMemory()
	s.ctx = whole
	s.letGo()
	if lackedTime || lackedMemory {
		return anytime.ErrOutOfReach
	}
	return err
}

func (t *thrift) savesMemory() bool { return t != nil && t.undo != nil }

// allow is how much of the free memory the spans and a round's attempts may hold.
func (t *thrift) allow(free int64, attempts int) int64 {
	if t.savesMemory() && attempts > 0 {
		return min(free, thriftyBytes[attempts-1])
	}
	return free
}

// letGo gives the search its whole limits again, and reports whether it was held back.
func (s *search) letGo() bool {
	if s.thrift == nil {
		return false
	}
	s.thrift.timer.Stop()
	if s.thrift.savesMemory() {
		s.thrift.undo()
	}
	s.thrift = nil
	return true
}
