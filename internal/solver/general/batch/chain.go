package batch

import (
	"math"

	"github.com/ksum/ksum/internal/solver/general/packed"
)

// A grid has evenly spaced times. Figures between two are on their line.
type grid struct {
	scale float64 // points for each unit of time
	times []int64
	rents []float32
}

func pointsFor(m *packed.Model) int { return max(leastPoints, min(len(m.Jobs)/2, mostPoints)) }

// A point is a time on the grid.
type point struct {
	index int
	part  float32
}

func (g *grid) locate(t int64) point {
	almostLast := float64(len(g.times)) - 1.001
	x := min(float64(t)*g.scale, almostLast)
	return point{int(x), float32(x - math.Floor(x))}
}

func (p point) on(row []float32) float32 {
	return row[p.index] + p.part*(row[p.index+1]-row[p.index])
}

// A chain has, for each of its places and each time, the least cost and rent of the jobs from there on.
type chain struct {
	jobs    []int32
	setUp   [][]float32 // if the machine is set up for them
	waiting [][]float32 // and if not
}

// tabulate makes the chains of an order.
func (s *interleaver) tabulate(order []int32) {
	s.scale, s.rents = float64(len(s.times)-1)/float64(s.horizon), s.rents[:0]
	for i := range s.times {
		s.times[i] = int64(float64(i) / s.scale)
		s.rents = append(s.rents, float32(s.rent(s.times[i])))
	}
	for family := range s.chains {
		s.chains[family].jobs = s.chains[family].jobs[:0]
	}
	for _, j := range order {
		c := &s.chains[s.Jobs[j].Family]
		s.places[j], c.jobs = len(c.jobs), append(c.jobs, j)
	}
	cells := s.cells
	for family := range s.chains {
		cells = s.fill(&s.chains[family], cells)
	}
	s.work += cellWork * int64(len(s.cells))
}

// fill works a chain out from its end, and returns the cells that it has not used.
func (s *interleaver) fill(c *chain, cells []float32) []float32 {
	points := len(s.times)
	row := func() (r []float32) {
		r, cells = cells[:points:points], cells[points:]
		return r
	}
	n := len(c.jobs)
	c.setUp, c.waiting = make([][]float32, n+1), make([][]float32, n+1)
	c.setUp[n] = row()
	c.waiting[n] = c.setUp[n]
	for place := n - 1; place >= 0; place-- {
		job, after := &s.Jobs[c.jobs[place]], c.setUp[place+1]
		runFrom := func(start int64) float32 {
			end := max(start, job.Release) + job.Duration
			p := s.locate(end)
			return s.charge(job, end) + p.on(s.rents) + p.on(after)
		}
		setUp, waiting, least := row(), row(), float32(math.MaxFloat32)
		for i := points - 1; i >= 0; i-- {
			least = min(least, runFrom(s.times[i]+s.changeover)-s.rents[i])
			setUp[i], waiting[i] = min(least, runFrom(s.times[i])-s.rents[i]), least
		}
		c.setUp[place], c.waiting[place] = setUp, waiting
	}
	return cells
}

// charge is a job's cost above the threshold, with a fine for missing its deadline.
func (s *interleaver) charge(job *packed.Job, end int64) float32 {
	return float32(max(0, job.Cost(end)-s.threshold)) + s.fine*float32(max(0, end-job.Deadline))
}
