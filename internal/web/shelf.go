package web

import (
	"crypto/rand"
	"slices"
	"sync"

	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/plan"
)

const maxKeptPlans = 32

// A shelf holds, under ids that cannot be guessed, the searches under way and
// the latest plans. It is safe for concurrent use.
type shelf struct {
	mutex    sync.Mutex
	searches map[string]func() // to stop each
	kept     []keptPlan        // oldest first
	room     int64             // in bytes
}

type keptPlan struct {
	id      string
	plans   report.Plans
	options report.Options
	bytes   int64
}

func newShelf(bytes int64) *shelf { return &shelf{searches: map[string]func(){}, room: bytes} }

func (s *shelf) begin(stop func()) (id string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	id = rand.Text()
	s.searches[id] = stop
	return id
}

func (s *shelf) end(id string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	delete(s.searches, id)
}

func (s *shelf) stop(id string) (found bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	stop, found := s.searches[id]
	if found {
		stop()
	}
	return found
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
