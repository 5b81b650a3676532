// Package local finds good orders: by dispatching rules, and by simulated
// annealing of a whole order or of its windows. Nothing here proves anything.
package local

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ksum/ksum/internal/solver/chance"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

// MoveWork is about what trying one move costs, in the engine's units of work.
const MoveWork = 70

const (
	lastHeat      = 0.01 // as in Effort
	leastCooling  = 0.5  // the share of the first temperature that the last has at most
	sweepMoves    = 4    // for each job, between two reviews
	sweepsPerPoll = 4
)

// An Effort says how to anneal.
type Effort struct {
	Moves int
	Heat  float64 // the first temperature, as a share of a typical move's cost
	Seed  uint64
	// Haste is a cost for each unit of time until the last job ends. It also settles ties.
	Haste float64
}

// Anneal looks for an order with a lower value for k, from a valid one. It
// returns the best that it met.
//
// Moves are judged at a fixed threshold, which makes the objective a sum over the
// jobs. Every so often the threshold follows the order.
func Anneal(ctx context.Context, m *packed.Model, k int, order []int32, effort Effort) []int32 {
	l, best := newLine(m, order, 0, m.Start, -1, effort.Haste), slices.Clone(order)
	bestValue := m.Value(order, k)
	l.setThreshold(m.Pivot(order, k))
	bestEnd := l.total().end
	costs := make([]int64, 0, len(order)+len(m.Fixed))
	l.anneal(ctx, effort, func() {
		costs = append(costs[:0], m.Fixed...)
		for place := range order {
			costs = append(costs, l.jobs[l.items[place].id].Cost(l.sums[place+1].end))
		}
		if value := m.ValueOf(costs, k); value < bestValue || value == bestValue && l.total().end < bestEnd {
			bestValue, bestEnd = value, l.total().end
			l.write(best, order)
		}
		l.setThreshold(m.PivotOf(costs, k))
	})
	return best
}

// anneal tries moves at a falling temperature. It calls review before the line
// leaves a new low, now and then if it has changed, and at the end.
func (l *line) anneal(ctx context.Context, effort Effort, review func()) {
	if l.movable < 2 {
		return
	}
	random := rand.NewPCG(effort.Seed, 1)
	sweep := sweepMoves * l.movable
	sweeps := effort.Moves/sweep + 1
	temperature, cooling := effort.Heat*l.typicalMove(), math.Pow(min(leastCooling, lastHeat/effort.Heat), 1/float64(sweeps))
	var level, lowest float64
	for round := 0; round < sweeps && (round%sweepsPerPoll > 0 || ctx.Err() == nil); round++ {
		changed, atLow := false, false
		for range sweep {
			bits := random.Uint64()
			move, ok := l.draw(chance.Dice(bits))
			if !ok {
				continue
			}
			change, ok := l.price(move, temperature*chance.Tolerances[bits>>56])
			// Seven in eight of the moves that change nothing are passed over, since they would only cost time.
			if !ok || change == 0 && bits>>50&7 != 0 || !l.allows(move) {
				continue
			}
			if atLow && change > 0 {
				review()
			}
			l.apply(move)
			level += change
			changed, atLow, lowest = true, level < lowest || atLow && change <= 0, min(lowest, level)
		}
		if temperature *= cooling; changed {
			review()
		}
	}
}
