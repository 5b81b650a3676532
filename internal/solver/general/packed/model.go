// Package packed holds an instance with rules in the form for the stages of the general engine.
package packed

import (
	"slices"
	"sync"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// never is the cost of a job that does not count: below every threshold.
const never = -2 * sequence.MaxMagnitude

// A Job is a job whose place is open. Its times count from the end of the pinned jobs.
type Job struct {
	Duration, Release, Deadline int64
	Weight, base                int64
	Own                         int64 // changeover
	Family                      int32
	Before, After               []int32 // its predecessors, and the jobs that wait for it
	// Earliest and Latest bound its end in any valid order.
	Earliest, Latest int64
}

// Cost is the job's weighted lateness if it ends at t.
func (j *Job) Cost(t int64) int64 { return j.Weight*t + j.base }

// Forever is later than any job ends.
const Forever = 4 * sequence.MaxMagnitude

// LastWithin is the latest end at which the job costs at most the given amount.
// It is ±Forever for a job whose cost is constant.
func (j *Job) LastWithin(cost int64) int64 {
	room := cost - j.base
	switch {
	case j.Weight == 0 && room >= 0:
		return Forever
	case j.Weight == 0:
		return -Forever
	}
	return sequence.FloorDiv(room, j.Weight)
}

// A Model is what is left to decide of an instance. It is read-only. Its jobs are
// numbered so that each comes after its predecessors, and an order lists them all.
type Model struct {
	Jobs      []Job
	Origin    int64   // when the pinned jobs end
	Fixed     []int64 // the costs of the pinned jobs
	Tardiness bool
	Counted   int   // the jobs with a due date, the pinned ones too
	lowest    int64 // no delay that counts is below it

	Families int
	Start    int32     // the family that the machine is set up for, or sequence.NoFamily
	between  [][]int64 // by the model's families, or nil
	leads    func() [][]int64

	HasChangeovers, HasLinks bool // the second is of predecessors
	// Direct says that taking a job out of an order never lengthens the changeovers.
	Direct            bool
	Work, LastRelease int64
	// Every order ends in EarliestEnd..Horizon.
	EarliestEnd, Horizon int64

	// A whole order is Front, which is the pinned jobs, then the open jobs, then back.
	Front, open, back []int
}

// New packs an instance, which must have rules without a cycle.
func New(in sequence.Instance) *Model {
	m := &Model{Tardiness: in.Tardiness, Counted: in.Counted(), Front: in.First}
	sorted, _ := in.Rules.PredecessorsFirst(in.Given())
	m.Direct = isDirect(in.Rules)
	m.setAside(in.Rules, sorted[len(in.First):])
	m.pinForced(in.Rules)
	family := in.Rules.Current
	for j, end := range in.Ends(m.Front) {
		m.Origin, family = end, in.Rules.Jobs[j].Family
	}
	m.Fixed = in.Costs(m.Front)
	m.addJobs(in)
	m.addFamilies(in.Rules, family)
	m.measure()
	m.leads = sync.OnceValue(m.findLeads)
	m.lowest = m.leastThreshold(m.Counted)
	return m
}

// setAside moves to the back the jobs that nothing depends on: without a due
// date or a deadline, and with no job waiting that has one.
func (m *Model) setAside(rules *sequence.Rules, free []int) {
	needed := Needed(rules, free)
	for _, j := range free {
		if needed[j] || !m.Direct {
			m.open = append(m.open, j)
		} else {
			m.back = append(m.back, j)
		}
	}
}

// pinForced pins the first open job for as long as all the others wait for it. A
// single chain then leaves nothing to decide.
func (m *Model) pinForced(rules *sequence.Rules) {
	// The first jobs are forced up to the least place from which another could start.
	number := m.numbers()
	forced := len(m.open)
	for place, j := range slices.Backward(m.open) {
		readyAt := 0
		for _, i := range rules.Jobs[j].After {
			readyAt = max(readyAt, int(number[i])+1)
		}
		if readyAt < place {
			forced = min(forced, readyAt)
		}
	}
	m.Front, m.open = slices.Concat(m.Front, m.open[:forced]), m.open[forced:]
}

// Needed marks the jobs that have a due date or a deadline, and those that they
// wait for. The order must have predecessors first.
func Needed(rules *sequence.Rules, order []int) []bool {
	needed := make([]bool, len(rules.Jobs))
	for _, j := range slices.Backward(order) {
		rule := &rules.Jobs[j]
		needed[j] = needed[j] || !rule.Undated || rule.Deadline != sequence.NoDeadline
		for _, i := range rule.After {
			needed[i] = needed[i] || needed[j]
		}
	}
	return needed
}

func (m *Model) addJobs(in sequence.Instance) {
	origin := m.Origin
	m.Jobs = make([]Job, len(m.open))
	for i, j := range m.open {
		rule, job := &in.Rules.Jobs[j], &m.Jobs[i]
		job.Duration, job.Own, job.base = in.Jobs[j].Duration, rule.Changeover, never
		job.Release, job.Deadline = max(0, rule.Release-origin), min(rule.Deadline, Forever)-origin
		if !rule.Undated {
			job.Weight, job.base = rule.Weight, rule.Weight*(origin-in.Jobs[j].Due)
		}
	}
	m.addLinks(in.Rules)
}

// addLinks gives each job its predecessors and successors, in lists with no spare room.
func (m *Model) addLinks(rules *sequence.Rules) {
	number, successors := m.numbers(), make([]int32, len(m.Jobs))
	free := make([]int32, 2*rules.Links())
	for i, j := range m.open {
		before := free[:0]
		for _, predecessor := range rules.Jobs[j].After {
			if b := number[predecessor]; b >= 0 {
				before = append(before, b)
				successors[b]++
				m.HasLinks = true
			}
		}
		m.Jobs[i].Before, free = before, free[len(before):]
	}
	for i := range m.Jobs {
		m.Jobs[i].After, free = free[:0], free[successors[i]:]
		for _, b := range m.Jobs[i].Before {
			m.Jobs[b].After = append(m.Jobs[b].After, int32(i))
		}
	}
}

// numbers gives each job of the instance its number in the model, or −1.
func (m *Model) numbers() []int32 {
	number := slices.Repeat([]int32{-1}, len(m.Front)+len(m.open)+len(m.back))
	for i, j := range m.open {
		number[j] = int32(i)
	}
	return number
}

// measure bounds the ends of the jobs, and of the whole.
func (m *Model) measure() {
	byRelease := m.Identity()
	sequence.SortBy(byRelease, func(j int32) int64 { return m.Jobs[j].Release })
	longestInto := m.longestInto()
	for _, j := range byRelease {
		job := &m.Jobs[j]
		m.Work, m.LastRelease, m.EarliestEnd = m.Work+job.Duration, job.Release, max(m.EarliestEnd, job.Release)+job.Duration
		m.Horizon += job.Duration + job.Own + longestInto[job.Family]
	}
	m.Horizon += m.LastRelease
	for j := range m.Jobs {
		job := &m.Jobs[j]
		job.Earliest = job.Release + job.Duration
		for _, i := range job.Before {
			job.Earliest = max(job.Earliest, m.Jobs[i].Earliest+job.Duration)
		}
	}
	for j := len(m.Jobs) - 1; j >= 0; j-- {
		job := &m.Jobs[j]
		job.Latest = min(job.Deadline, m.Horizon)
		for _, i := range job.After {
			job.Latest = min(job.Latest, m.Jobs[i].Latest-m.Jobs[i].Duration)
		}
	}
}

// MayIdle reports whether any order can have time between its jobs.
func (m *Model) MayIdle() bool { return m.HasChangeovers || m.LastRelease > 0 }
