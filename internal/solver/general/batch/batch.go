// Package batch finds good orders where changeovers hold the jobs of a few families together. Annealing
// is slow to change how many batches there are and when they run, since that moves many jobs at once.
//
// So keep the jobs of each family in turn, as a chain, and look for the best way to interleave the chains
// (Monma and Potts, 1989). A beam search does that (interleave.go), guided by what each chain would pay if
// it could rent the machine (chain.go). Annealing then finds better turns for those batches, and so on.
// That mends each child of a memetic algorithm. Nothing here proves anything.
package batch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ksum/ksum/internal/solver/breed"
	"github.com/ksum/ksum/internal/solver/general/local"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/price"
	"github.com/ksum/ksum/internal/solver/sequence"
)

const (
	mostFamilies = 16
	leastBatch   = 4 // jobs for each family
)

// HasBatches reports whether changeovers hold the jobs of a few families together.
func HasBatches(m *packed.Model) bool {
	return m.HasChangeovers && m.Families <= mostFamilies && len(m.Jobs) >= leastBatch*m.Families
}

const (
	width                   = 12      // of the beam
	leastPoints, mostPoints = 96, 400 // in time: one for every two jobs, within these
	deadlineFine            = 3       // for each unit of time, as a multiple of all weights

	mutantShare = 0.5  // of the children
	mutantPull  = 0.5  // the most of the way to their aims that their jobs move
	mutantNoise = 0.05 // and the most of the whole time that they stray
	priceNoise  = 0.15 // the share by which a child's prices stray

	mendMoves = 120   // for each job
	mendHeat  = 0.12  // as in local.Effort
	leastGain = 0.003 // the share of the value that a turn of mending must save, for another

	// In units of work
	cellWork, childWork = 12, 60
)

// A Population's times are the jobs' ends.
type Population = breed.Population[[]int32]

type member = breed.Member[[]int32]

// Prices guide the children.
type Prices struct {
	Curve *price.Curve
	Aims  []int64 // the ends that it favours
}

// An Annealer improves a valid order.
type Annealer func(ctx context.Context, order []int32, effort local.Effort) []int32

// A Breeder is for one thread.
type Breeder struct {
	*interleaver
	anneal Annealer
	k      int
	random *rand.Rand
}

// Bytes is about what a breeder holds.
func Bytes(m *packed.Model) int64 { return int64(len(m.Jobs)) * int64(8*pointsFor(m)+8*width+400) }

// NewBreeder is for one k. The model must have at most mostFamilies.
func NewBreeder(m *packed.Model, k int, anneal Annealer, seed uint64) *Breeder {
	return &Breeder{newInterleaver(m), anneal, k, rand.New(rand.NewPCG(seed, 4))}
}

// Member takes a valid order.
func (b *Breeder) Member(order []int32) *member {
	own := &member{Plan: order, Times: make([]int64, len(order))}
	for place, end := range b.Ends(order) {
		own.Times[order[place]] = end
	}
	own.Value = b.Value(order, b.k)
	return own
}

// Breed adds a child to a population that is not empty, and returns the work.
func (b *Breeder) Breed(ctx context.Context, p *Population, prices Prices) int64 {
	b.work = 0
	parent, other := p.Parents(b.random)
	keys, isFounder := slices.Clone(parent.Times), p.Born < p.Size
	switch {
	case isFounder:
		b.mutate(keys, prices.Aims, 1)
	case b.random.Float64() < mutantShare:
		b.mutate(keys, prices.Aims, mutantPull)
	default: // from some place on, the jobs follow the other parent
		horizon := slices.Max(keys)
		for _, j := range parent.Plan[b.random.IntN(len(keys)):] {
			keys[j] = horizon + other.Times[j]
		}
	}
	if child := b.mend(ctx, b.sorted(keys), p.Members[0], prices.Curve); child != nil {
		if isFounder {
			p.Spread += child.Distance(p.Members[0]) / float64(p.Size)
		}
		p.Admit(child)
	}
	p.Born++
	return b.work
}

func (b *Breeder) mutate(ends, aims []int64, mostPull float64) {
	horizon := slices.Max(ends)
	pull, noise := mostPull*b.random.Float64(), mutantNoise*b.random.Float64()*float64(horizon)
	for j, end := range ends {
		ends[j] += int64(pull*float64(min(aims[j], horizon)-end) + noise*b.random.NormFloat64())
		ends[j] = min(ends[j], b.Jobs[j].Deadline)
	}
}

// sorted puts the jobs in the order of their keys, as far as their predecessors allow.
func (b *Breeder) sorted(keys []int64) []int32 {
	for j := range keys {
		for _, before := range b.Jobs[j].Before {
			keys[j] = max(keys[j], keys[before])
		}
	}
	order := b.Identity()
	sequence.SortBy(order, func(j int32) int64 { return keys[j] })
	return order
}

// mend interleaves and anneals in turn, for as long as that pays. It is nil if no order keeps the deadlines.
func (b *Breeder) mend(ctx context.Context, order []int32, leader *member, prices *price.Curve) (best *member) {
	scale, horizon := max(0, 1+priceNoise*b.random.NormFloat64()), slices.Max(leader.Times)
	g := guess{
		threshold:  b.Pivot(leader.Plan, b.k),
		rent:       func(until int64) float64 { return scale * prices.Paid(until) },
		changeover: b.usualChangeover(leader.Plan),
		horizon:    horizon + horizon/8 + 1,
	}
	for pays := true; pays && ctx.Err() == nil; {
		order = b.interleave(order, g)
		if b.Overrun(order) > 0 {
			break
		}
		effort := local.Effort{Moves: mendMoves * len(order), Heat: mendHeat, Seed: b.random.Uint64()}
		order = b.anneal(ctx, order, effort)
		b.work += local.MoveWork * int64(effort.Moves)
		child := b.Member(order)
		pays = best == nil || float64(best.Value-child.Value) > leastGain*math.Abs(float64(best.Value))
		if best == nil || child.Value < best.Value {
			best = child
		}
	}
	return best
}

// usualChangeover is the mean of those that an order has.
func (b *Breeder) usualChangeover(order []int32) int64 {
	var sum, count int64
	for place, j := range order[1:] {
		if time := b.Changeover(b.Jobs[order[place]].Family, &b.Jobs[j]); time > 0 {
			sum, count = sum+time, count+1
		}
	}
	return sum / max(1, count)
}
