package jobshop

import "github.com/ksum/ksum/internal/solver/jobshop/beam"

// beams are searches by package beam, each guided by the best schedule so far and by the latest prices.
type beams struct {
	search *beam.Search // or nil before the first
	runs   int
	width  int
	began  int64 // the value that the last one was to beat
	found  int64 // and its own
}

func (b *beams) stalled() bool { return b.width > widestBeam }

// task goes on with the present search, or begins the next. That is wider, unless the last has paid.
func (b *beams) task(s *search) *task {
	if b.search == nil || b.search.Done() {
		b.begin(s)
	}
	t := &task{stage: "beam", run: b.search.Continue}
	t.end = func() {
		for _, schedule := range t.Plans {
			b.found = s.model.Score(schedule, s.k).Value
		}
	}
	return t
}

func (b *beams) begin(s *search) {
	m := s.model
	costs := m.AloneCosts()
	if s.k < m.Counted {
		costs, _ = m.Costs(s.best())
	}
	if b.found >= b.began && !s.isPricing() {
		b.width += b.width / 2
	}
	b.search = beam.New(m, beam.Question{
		Guide: s.best(), Threshold: m.Threshold(costs, s.k), Rent: s.prices.Rent(0),
		Width: b.width, Stray: strays[b.runs%len(strays)],
	})
	b.runs, b.began, b.found = b.runs+1, s.value(), s.value()
}
