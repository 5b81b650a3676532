package beam

import (
	"math/bits"
	"slices"
)

// open has a bit for each order within reach that is not listed.
func (s *Search) open(of *state) uint64 {
	return ^of.listed & (1<<min(reach, len(s.steps)-of.first) - 1)
}

func (s *Search) expand(parent *state, index int32) {
	n, free := len(s.steps), parent.ends[0]
	regrets, paid, jumped := s.regrets[s.bucket(free)*n:], s.rent(free), 0.0
	for open := s.open(parent); open != 0; open, jumped = open&(open-1), jumped+s.stray {
		j := parent.first + bits.TrailingZeros64(open)
		o := &s.Orders[s.steps[j]]
		end := max(free, o.Release) + s.Steps[s.steps[j]].Shortest
		cost := s.charge(o, end)
		spent := float64(cost) + s.rent(end) - paid - s.shares[j] + jumped
		s.work += orderWork
		if end <= o.Deadline && parent.promise+spent-float64(regrets[j]) < s.cut {
			child := *parent
			child.link, child.cost, child.spent = link{index, int32(j)}, parent.cost+cost, parent.spent+spent
			s.place(&child, j, end)
			s.offer(&child)
		}
	}
}

func (s *Search) place(child *state, j int, end int64) {
	ends, i := child.ends[:len(s.Machines)], 0
	for ; i+1 < len(ends) && ends[i+1] < end; i++ {
		ends[i] = ends[i+1]
	}
	ends[i] = end
	child.listed |= 1 << (j - child.first)
	passed := bits.TrailingZeros64(^child.listed)
	child.first, child.listed, child.key = child.first+passed, child.listed>>passed, child.key+mix(^uint64(j))

	regrets, regret := s.regrets[s.bucket(ends[0])*len(s.steps)+child.first:], float32(0)
	for open := s.open(child); open != 0; open &= open - 1 {
		regret += regrets[bits.TrailingZeros64(open)]
	}
	child.promise = child.spent + float64(regret)
	s.work += childWork
}

// mix is the last step of SplitMix64.
func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

func (c *state) hash() uint64 {
	key := c.key
	for _, end := range c.ends {
		key = key*0x9e3779b97f4a7c15 + uint64(end)
	}
	return key
}

// offer keeps the cheapest of the states with the same orders and ends.
func (s *Search) offer(child *state) {
	if !(child.promise < s.cut) {
		return
	}
	key := child.hash()
	if i, known := s.visited[key]; known {
		if child.promise < s.next[i].promise {
			s.next[i] = *child
		}
		return
	}
	s.visited[key], s.next = int32(len(s.next)), append(s.next, *child)
	s.work += childWork
	if len(s.next) < 2*s.question.Width {
		return
	}
	s.thin()
	clear(s.visited)
	for i := range s.next {
		s.visited[s.next[i].hash()] = int32(i)
	}
}

// thin keeps the most promising states.
func (s *Search) thin() {
	if len(s.next) <= s.question.Width {
		return
	}
	promises := make([]float64, len(s.next))
	for i := range s.next {
		promises[i] = s.next[i].promise
	}
	slices.Sort(promises)
	s.cut = promises[s.question.Width-1]
	s.next = slices.DeleteFunc(s.next, func(c state) bool { return c.promise > s.cut })
	s.next = s.next[:min(len(s.next), s.question.Width*3/2)]
	s.work += childWork * int64(len(promises))
}
