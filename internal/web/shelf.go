package web

import (
	"slices"
	"sync"

	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/plan"
)

const maxKeptPlans = 32

// A shelf holds the latest plans, under ids that cannot be guessed. It is safe for concurrent use.
type shelf struct {
	mutex sync.Mutex
	kept  []keptPlan // oldest first
	room  int64      // in bytes
}

type keptPlan struct {
	id      string
	plans   report.Plans
	options report.Options
	bytes   int64
}

// keep shelves a plan, and drops the oldest others to make room.
func (s *shelf) keep(id string, plans report.Plans, options report.Options) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	bytes := plan.Bytes(plans[0].Book)
	s.kept, s.room = append(s.kept, keptPlan{id, plans, options, bytes}), s.room-bytes
	for len(s.kept) > maxKeptPlans || s.room < 0 && len(s.kept) > 1 {
		s.room += s.kept[0].bytes
		s.kept = slices.Delete(s.kept, 0, 1)
	}
}

func (s *shelf) find(id string) (keptPlan, bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if i := slices.IndexFunc(s.kept, func(k keptPlan) bool { return k.id == id }); i >= 0 {
		return s.kept[i], true
	}
	return keptPlan{}, false
}
