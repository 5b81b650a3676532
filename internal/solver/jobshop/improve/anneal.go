package improve

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/ksum/ksum/internal/moved"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// An Annealer looks for a schedule with a lower value for one k. It works in runs, each from
// hot to cold, and can be put down and taken up again anywhere in one.
type Annealer struct {
	mover
	stayer
	judge

	began       int64 // the line's work when the run did
	temperature float64
	allCritical []int32 // the latest first

	atLow       bool // whether the last change was downhill
	bestScore   sequence.Score
	best, shown *model.Schedule // the second is the last that Continue gave
}

// A Run is one cooling.
type Run struct {
	Work int64
	Heat float64 // the first temperature, in typical costs
	// Greedy lets steps change among like machines by themselves, even with changeovers.
	Greedy bool
	// Cooling is the last temperature as a share of the first, or 0 for the usual.
	Cooling float64
	// Nudges is the share of the moves that only turn two neighbours on a critical path round.
	Nudges float64
	// Narrow leaves all orders free but those close to the threshold, which suits a small k.
	Narrow bool
	// Window is how many steps are worked on at a time, or 0 for all. It is not for runs that Stay.
	Window int
	Goal   Goal
	// Stay is the price of each step that has moved since the model's previous plan, in typical
	// costs. It must be above 0 in all of an annealer's runs, or in none.
	Stay float64
}

// Bytes is about what an annealer holds.
func Bytes(m *model.Model) int64 {
	const perStep, perOrder = 200, 96
	return int64(len(m.Steps)*perStep + len(m.Orders)*perOrder)
}

// NewAnnealer awaits a Begin.
func NewAnnealer(m *model.Model, k int, seed uint64) *Annealer {
	a := &Annealer{judge: newJudge(m, k), bestScore: sequence.Score{Value: math.MaxInt64}}
	a.mover = mover{line: newLine(m, a.fees), random: rand.New(rand.NewPCG(seed, 1)), marked: make([]int, len(m.Steps))}
	return a
}

// Begin starts a run from a schedule.
func (a *Annealer) Begin(s *model.Schedule, run Run) {
	a.load(s, run.Greedy, run.Stay > 0)
	a.first, a.size = 0, len(a.list)
	a.run, a.began, a.nudgeShare = run, a.work, run.Nudges
	if run.Stay > 0 {
		a.stayer = stayer{chains: make([]moved.Chain, len(a.Machines)), isStray: make([]bool, len(a.steps))}
		a.moved = a.countMoved(0, 0)
	}
	a.review()
}

// Best is the best valid schedule that it has met or been given, or nil.
func (a *Annealer) Best() *model.Schedule { return a.best }

// Present is the schedule that it has got to, which may miss deadlines.
func (a *Annealer) Present() *model.Schedule { return a.schedule() }

// Score is that of Best.
func (a *Annealer) Score() sequence.Score { return a.bestScore }

// Value is that of Best.
func (a *Annealer) Value() int64 { return a.bestScore.Value }

// Done reports whether the run has ended.
func (a *Annealer) Done() bool { return a.progress() >= 1 }

func (a *Annealer) progress() float64 {
	return float64((a.work-a.began)*stepWork) / float64(a.run.Work+1)
}

// Continue does about the given work, and gives the best valid schedule if that has changed.
func (a *Annealer) Continue(ctx context.Context, work int64) (model.Finding, error) {
	from := a.work
	var err error
	for err == nil && !a.Done() && (a.work-from)*stepWork < work {
		a.refresh()
		for until := a.work + refreshEvery*int64(len(a.steps)+leastSteps); a.work < until && err == nil; {
			poll := min(until, a.work+pollSteps)
			if a.isWindowed() {
				a.slide()
				poll = a.work + visitSteps*int64(a.size)
			}
			for a.work < poll {
				a.move()
			}
			err = ctx.Err()
		}
		a.catchUp()
	}
	a.review()
	found := model.Finding{Work: (a.work - from) * stepWork}
	if a.best != a.shown {
		found.Plans, a.shown = []*model.Schedule{a.best}, a.best
	}
	return found, err
}

func (a *Annealer) move() {
	a.work += moveSteps
	homed, price := 0, a.run.Stay*a.typical
	if len(a.strays) > 0 && a.chance(homeShare) {
		homed = a.drawHome()
	} else if !a.draw() || a.to >= a.horizon {
		a.undo()
		return
	}
	allowed, moved := a.temperature*a.random.ExpFloat64(), a.moved
	change, stop, ok := a.try(a.from, a.to, allowed+price*float64(homed))
	if ok && price > 0 {
		moved = a.countMoved(a.from, stop)
		change += price * float64(moved-a.moved)
	}
	if !ok || change > allowed {
		a.undo()
		return
	}
	if change > 0 && a.atLow && a.horizon == len(a.list) {
		a.review()
	}
	a.commit(a.from, stop)
	a.moved = moved
	a.atLow = change < 0 || a.atLow && change == 0
}

// review keeps the schedule if it is the best.
func (a *Annealer) review() {
	a.work += int64(len(a.Orders))
	valid := a.look(a.end)
	score := sequence.Score{Value: a.value(), Moved: a.moved}
	if !valid || score.Value > a.bestScore.Value {
		return
	}
	for j := range a.Orders {
		if o := &a.Orders[j]; !o.Undated {
			score.Add(o.Weight, a.steps[o.Last()].end-o.Due)
		}
	}
	if score.Compare(a.bestScore) < 0 {
		a.bestScore, a.best = score, a.schedule()
	}
}

// refresh brings the threshold, the rates and the temperature up to date.
func (a *Annealer) refresh() {
	a.review()
	a.sortByStart()
	a.follow(a.end)
	a.allCritical = a.findRates(a.allCritical[:0])
	a.critical = a.allCritical
	if a.run.Stay > 0 {
		a.findStrays()
	}
	a.temperature = a.temperatureAt(a.progress())
}
