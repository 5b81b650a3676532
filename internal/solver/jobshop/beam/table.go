package beam

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// tabulate numbers the orders, and works out their shares and regrets.
func (s *Search) tabulate() {
	starts, ends := s.Times(s.question.Guide)
	s.steps = slices.Clone(s.question.Guide.List)
	sequence.SortBy(s.steps, func(a int32) int64 { return starts[a] })
	n, horizon := len(s.steps), slices.Max(ends)+slices.Max(ends)/8
	s.shift = bits.Len64(uint64(horizon / buckets))
	size := int(horizon>>s.shift) + 1
	for b := range size + 1 {
		s.rents = append(s.rents, s.question.Rent(int64(b)<<s.shift))
	}
	s.shares, s.regrets = make([]float64, n), make([]float32, size*n)
	least := make([]float64, size)
	for j, a := range s.steps {
		o, share := &s.Orders[a], math.Inf(1)
		for b := size - 1; b >= 0; b-- {
			start := max(o.Release, int64(b)<<s.shift)
			if end := start + s.Steps[a].Shortest; end <= o.Deadline {
				share = min(share, float64(s.charge(o, end))+s.rent(end)-s.rent(start))
			}
			least[b] = share
		}
		s.shares[j] = share
		for b := range least {
			s.regrets[b*n+j] = float32(least[b] - share)
		}
	}
	s.work += cellWork * int64(size*n)
}

func (s *Search) charge(o *model.Order, end int64) int64 {
	return max(0, o.Cost(end)-s.question.Threshold)
}

func (s *Search) bucket(t int64) int { return int(min(t>>s.shift, int64(len(s.rents)-2))) }

func (s *Search) rent(until int64) float64 {
	b := s.bucket(until)
	return s.rents[b] + (s.rents[b+1]-s.rents[b])*float64(until-int64(b)<<s.shift)/float64(int64(1)<<s.shift)
}
