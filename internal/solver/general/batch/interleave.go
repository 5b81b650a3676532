package batch

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/packed"
)

// A guess is what the chains are told of the machine.
type guess struct {
	threshold  int64
	rent       func(until int64) float64
	changeover int64 // that a batch will need
	horizon    int64
}

// An interleaver keeps its memory from one search to the next.
type interleaver struct {
	*packed.Model
	guess
	grid
	fine float32 // for each unit of time past a deadline
	work int64

	chains      []chain // by family
	places      []int   // by job: its place in its chain
	cells       []float32
	layer, next []state
	links       []link // the layers', one after another
	seen        map[uint64]int
}

// A state is the first jobs of each chain, in some order.
type state struct {
	done [mostFamilies]uint16
	key  uint64 // a hash of those
	end  int64
	link
	// The promise is their cost and rent, and the least that each chain would pay for its other jobs.
	cost, promise float32
}

// A link leads from a state back to the last, which it has gone on from with a job of a family.
type link struct{ parent, family int32 }

func newInterleaver(m *packed.Model) *interleaver {
	s := &interleaver{Model: m, chains: make([]chain, m.Families), places: make([]int, len(m.Jobs)), seen: map[uint64]int{}}
	s.fine = float32(deadlineFine * m.MeanWeight() * float64(len(m.Jobs)))
	s.times = make([]int64, pointsFor(m))
	s.cells = make([]float32, len(s.times)*(2*len(m.Jobs)+m.Families))
	return s
}

// interleave keeps the turn that an order gives each family's jobs, and the predecessors. It may miss deadlines.
func (s *interleaver) interleave(order []int32, g guess) []int32 {
	s.guess = g
	s.tabulate(order)
	s.layer, s.links = append(s.layer[:0], state{link: link{family: s.Start}}), s.links[:0]
	for range order {
		s.addLayer()
	}
	last := slices.MinFunc(s.layer, func(a, b state) int { return cmp.Compare(a.cost, b.cost) })
	order = make([]int32, len(order))
	for place, l := len(order)-1, last.link; place >= 0; place, l = place-1, s.links[l.parent] {
		last.done[l.family]--
		order[place] = s.chains[l.family].jobs[last.done[l.family]]
	}
	return order
}

// addLayer keeps the most promising states with one more job, and of those that differ only in their times one.
func (s *interleaver) addLayer() {
	s.next = s.next[:0]
	clear(s.seen)
	for i := range s.layer {
		for family := range s.chains {
			child, ok := s.extend(&s.layer[i], family)
			if !ok {
				continue
			}
			child.link = link{int32(len(s.links)), int32(family)}
			key := child.key + uint64(family)
			if at, known := s.seen[key]; !known {
				s.seen[key], s.next = len(s.next), append(s.next, child)
			} else if child.promise < s.next[at].promise {
				s.next[at] = child
			}
		}
		s.links = append(s.links, s.layer[i].link)
	}
	s.work += childWork * int64(len(s.layer)*len(s.chains))
	slices.SortFunc(s.next, func(a, b state) int { return cmp.Compare(a.promise, b.promise) })
	s.layer, s.next = s.next[:min(len(s.next), width)], s.layer
}

// extend runs a family's next job, if it has one that may start.
func (s *interleaver) extend(parent *state, family int) (child state, ok bool) {
	c, place := &s.chains[family], int(parent.done[family])
	if place == len(c.jobs) {
		return child, false
	}
	job := &s.Jobs[c.jobs[place]]
	for _, before := range job.Before {
		if s.places[before] >= int(parent.done[s.Jobs[before].Family]) {
			return child, false
		}
	}
	child = *parent
	child.end = s.End(parent.end, parent.family, job)
	child.cost += s.charge(job, child.end)
	child.key += familyKeys[family]
	child.done[family]++
	p := s.locate(child.end)
	child.promise = child.cost + p.on(s.rents) + p.on(c.setUp[place+1])
	for other := range s.chains {
		if other != family {
			child.promise += p.on(s.chains[other].waiting[child.done[other]])
		}
	}
	return child, true
}

var familyKeys = func() (keys [mostFamilies]uint64) {
	random := rand.NewPCG(1, 1)
	for i := range keys {
		keys[i] = random.Uint64()
	}
	return keys
}()
