package general

import (
	"math"

	"github.com/ksum/ksum/internal/solver/general/local"
)

// dispatchByPrices builds orders from the ends that prices favour. A long order gets
// new prices for as long as it improves.
func (s *search) dispatchByPrices() {
	defer s.trace.Time("dispatching")()
	m := s.model
	for fits := 0; fits == 0 || s.isLong() && fits < longRefits; fits++ {
		before, prices := s.value(), s.fitToBest()
		if s.ctx.Err() != nil {
			return
		}
		s.dispatchToward(prices.Aims(m))
		if s.value() == before {
			return
		}
	}
}

// dispatchToward tries ever more patience with a family, and for each as little
// haste before the deadlines as keeps them.
func (s *search) dispatchToward(aims []int64) {
	m := s.model
	meanJob, keys := m.Work/int64(len(m.Jobs))+1, make([]int64, len(aims))
	haste, last := int64(0), int64(math.MaxInt64)
	for patience := meanJob; patience <= m.Horizon && s.ctx.Err() == nil; {
		for j, aim := range aims {
			keys[j] = min(aim, m.Jobs[j].Deadline-haste)
		}
		order := local.Dispatch(m, keys, patience)
		s.spend(dispatchWork * int64(len(keys)))
		if m.Overrun(order) > 0 {
			if haste > m.Horizon {
				return
			}
			haste = 2*haste + meanJob
			continue
		}
		value := m.Value(order, s.k)
		s.offerFrom("dispatching", order)
		if !m.HasChangeovers || value > last {
			return
		}
		patience, last = 2*patience, value
	}
}
