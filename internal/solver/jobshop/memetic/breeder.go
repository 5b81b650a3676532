// Package memetic breeds schedules for a job shop. Local search hardly ever changes which orders come
// first, since every step of one would have to pass every step of another. A child does that at once, and
// a short search mends it. Nothing here proves anything.
package memetic

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/ksum/ksum/internal/solver/breed"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// Populations
const (
	firstBirths, mostBirths = 100, 1_000_000
	eraGrowth               = 3   // of the births, from one population to the next
	birthsPerPair           = 8   // of members
	spreadPairs             = 4   // of founders, from which the spread is judged
	elderJoinsAt            = 0.7 // the progress at which the best schedule so far is let in; sooner, all would take after it
)

// Children
const (
	founderShift, mutantShift = 0.25, 0.3 // of an order, as shares of the whole time
	mutantShare               = 0.3       // of the children
	giftShare                 = 0.2       // of the orders, that the second parent gives

	walkMoves, tabuMoves  = 3, 10 // for each step
	walkHeat, walkCooling = 0.8, 0.2

	// In units of work
	birthWork = 100 // for each step
	pollWork  = 1_000_000
)

// A Population's times are twice the middles of the steps, so that they are whole.
type Population = breed.Population[*model.Schedule]

type member = breed.Member[*model.Schedule]

// NewPopulation is for an era, counted from 0. Each lives longer than the last.
func NewPopulation(era int) *Population {
	births := min(firstBirths*math.Pow(eraGrowth, float64(era)), mostBirths)
	return &Population{Births: int(births), Size: int(math.Sqrt(births / birthsPerPair))}
}

// A Breeder works on one fork of a population at a time. It can be put down in the middle of a child.
type Breeder struct {
	*model.Model
	k      int
	mender *improve.Mender
	moves  int // for each child
	random *rand.Rand
	isNew  bool
}

// Bytes is about what a breeder and its population hold at most.
func Bytes(m *model.Model) int64 {
	const perStep, perMember, fixed = 200, 16, 1 << 16
	return fixed + int64(len(m.Steps)*(perStep+perMember*NewPopulation(math.MaxInt8).Size))
}

// Mending says how children are mended.
type Mending struct {
	Tabu   bool // in place of annealing. It takes k = 1, and a shop that improve.SuitsTabu.
	Narrow bool // as in improve.Run
}

// New is for one k.
func New(m *model.Model, k int, mending Mending, seed uint64) *Breeder {
	b := &Breeder{Model: m, k: k, random: rand.New(rand.NewPCG(seed, 3)), isNew: true}
	if mending.Tabu {
		b.mender, b.moves = improve.NewTabu(m, seed), tabuMoves*len(m.Steps)
	} else {
		run := improve.Run{Heat: walkHeat, Cooling: walkCooling, Narrow: mending.Narrow}
		b.mender, b.moves = improve.NewWalker(m, k, run, seed), walkMoves*len(m.Steps)
	}
	return b
}

// Continue does about the given work, or less if the births are used up. best is the best schedule so far.
func (b *Breeder) Continue(ctx context.Context, p *Population, best *model.Schedule, work int64) (found model.Finding, err error) {
	elder := b.newMember(best)
	if p.Spread == 0 {
		p.Spread = b.measureSpread(elder)
	}
	if p.Progress() >= elderJoinsAt {
		p.Admit(elder)
	}
	for found.Work < work && p.Born < p.Births && err == nil {
		if b.mender.Done() {
			b.mender.Begin(b.conceive(p, elder), b.moves)
			found.Work += birthWork * int64(len(b.Steps))
		}
		found.Work += b.mender.Continue(min(pollWork, max(1, work-found.Work)))
		if b.mender.Done() {
			p.Admit(b.newMember(b.mender.Best()))
			p.Born++
		}
		err = ctx.Err()
	}
	found.Plans = []*model.Schedule{b.mender.Best()}
	if len(p.Members) > 0 {
		found.Plans = append(found.Plans, p.Members[0].Plan)
	}
	return found, err
}

func (b *Breeder) conceive(p *Population, elder *member) *model.Schedule {
	switch {
	case b.isNew:
		b.isNew = false
		return elder.Plan
	case p.Born < p.Size:
		return b.founder(elder)
	}
	return b.child(p.Parents(b.random))
}

func (b *Breeder) measureSpread(elder *member) float64 {
	spread := 1.0
	for range spreadPairs {
		spread += b.newMember(b.founder(elder)).Distance(b.newMember(b.founder(elder))) / spreadPairs
	}
	return spread
}

func (b *Breeder) newMember(s *model.Schedule) *member {
	starts, ends := b.Times(s)
	own := &member{Plan: s, Times: starts}
	for a, end := range ends {
		own.Times[a] += end
	}
	costs := make([]int64, 0, b.Counted)
	for j := range b.Orders {
		o := &b.Orders[j]
		own.Overrun += max(0, ends[o.Last()]-o.Deadline)
		if !o.Undated {
			costs = append(costs, o.Cost(ends[o.Last()]))
			own.Total += o.Cost(ends[o.Last()])
		}
	}
	own.Value = b.Objective(b.k).SumLargest(costs)
	return own
}
