package improve

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A Mender improves schedules in short runs, and moves only steps on critical paths. Its moves are few
// in kind, and several times as fast as an Annealer's. It can be put down and taken up again anywhere in a run.
type Mender struct {
	workshop
	// advance makes some moves, and counts them.
	advance func()
}

// A workshop is what the two ways of mending share.
type workshop struct {
	*model.Model
	*graph
	judge
	random *rand.PCG

	made, moves int // of the run
	work        int64
	bestValue   int64
	best        model.Schedule
}

func newMender(m *model.Model, k int, seed uint64) *Mender {
	return &Mender{workshop: workshop{Model: m, graph: newGraph(m), judge: newJudge(m, k), random: rand.NewPCG(seed, 2)}}
}

// Begin starts a run of so many moves from a schedule.
func (m *Mender) Begin(s *model.Schedule, moves int) {
	m.made, m.moves, m.bestValue = 0, moves, math.MaxInt64
	m.load(s)
	m.keep()
}

// Done reports whether the run has ended.
func (m *Mender) Done() bool { return m.made >= m.moves }

// Continue does about the given work, or less if the run ends, and returns what it did.
func (m *Mender) Continue(work int64) int64 {
	for m.work = 0; m.work < work && !m.Done(); {
		m.sortByStart()
		m.work += refreshWork * int64(len(m.list))
		m.advance()
		m.review()
	}
	return m.work
}

// Best is the best valid schedule of the run, or else its first.
func (m *Mender) Best() *model.Schedule {
	return &model.Schedule{List: slices.Clone(m.best.List), Mode: slices.Clone(m.best.Mode)}
}

// review keeps the schedule if it is the best.
func (w *workshop) review() {
	if !w.look(w.end) {
		return
	}
	if value := w.value(); value <= w.bestValue {
		w.bestValue = value
		w.keep()
	}
}

func (w *workshop) keep() {
	w.best.List, w.best.Mode = append(w.best.List[:0], w.list...), append(w.best.Mode[:0], w.modes...)
}
