package price

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

const (
	leastClasses, maxClasses = 64, 256 // roughly how many durations the fit tells apart
	maxBands                 = 1024    // roughly how many durations the bound works out exactly
)

// A Model is a list of jobs arranged for pricing. It is read-only, so any
// number of fits may share it.
type Model struct {
	jobs    []sequence.Job
	work    int64
	span    int64 // as in sequence.Span
	classes []class
	bands   []band
}

// A class stands for jobs of about one duration in the fit.
type class struct {
	duration float64
	lumps    []lump // by rising due
}

// A lump is work that the fit places at one point in time: a job, or a part of
// a very long one. It is late by how far that point is past due.
type lump struct {
	due, work float64
	job       int32
}

// A band holds the jobs with shortest ≤ duration ≤ longest, by falling last
// on-time start.
type band struct {
	shortest, longest int64
	jobs              []int32
}

// NewModel takes jobs of positive duration, sorted by due date.
func NewModel(jobs []sequence.Job) *Model {
	m := &Model{jobs: jobs, work: sequence.Work(jobs), span: sequence.Span(jobs)}
	byDuration := m.byDuration()
	// More classes than a fit has knots would gain little.
	classes := min(maxClasses, max(leastClasses, int(2*math.Sqrt(float64(len(jobs))))))
	for _, members := range m.group(byDuration, classes) {
		m.classes = append(m.classes, m.newClass(members))
	}
	m.bands = m.newBands(byDuration, maxBands)
	return m
}

func (m *Model) byDuration() []int32 {
	order := make([]int32, len(m.jobs))
	for j := range order {
		order[j] = int32(j)
	}
	sequence.SortBy(order, func(j int32) int64 { return m.jobs[j].Duration })
	return order
}

// newBands takes over byDuration for the bands' lists.
func (m *Model) newBands(byDuration []int32, count int) (bands []band) {
	for _, members := range m.group(byDuration, count) {
		bands = append(bands, band{m.jobs[members[0]].Duration, m.jobs[members[len(members)-1]].Duration, members})
		sequence.SortBy(members, func(j int32) int64 { return m.jobs[j].Duration - m.jobs[j].Due })
	}
	return bands
}

// Work is the sum of the durations.
func (m *Model) Work() int64 { return m.work }

// group cuts jobs sorted by duration into about the given number of runs, each
// small in count and in work and narrow in duration. Equal durations stay together.
func (m *Model) group(byDuration []int32, runs int) [][]int32 {
	var groups [][]int32
	duration := func(i int) int64 { return m.jobs[byDuration[i]].Duration }
	from, size := 0, 0.0
	for i := 1; i <= len(byDuration); i++ {
		size += 0.5/float64(len(byDuration)) + 0.5*float64(duration(i-1))/float64(m.work)
		if i < len(byDuration) {
			wide := float64(duration(i)) > float64(duration(from))*(1+32/float64(runs))
			if duration(i) == duration(i-1) || size*float64(runs) < 1 && !wide {
				continue
			}
		}
		groups, from, size = append(groups, byDuration[from:i]), i, 0
	}
	return groups
}

func (m *Model) newClass(members []int32) class {
	c := class{lumps: make([]lump, 0, len(members))}
	// A point is a fair picture of a job only while prices vary little across it.
	longestLump := float64(m.work) / min(512, float64(len(m.jobs))/3)
	for _, j := range members {
		duration, due := float64(m.jobs[j].Duration), float64(m.jobs[j].Due)
		c.duration += duration / float64(len(members))
		parts := math.Ceil(duration / longestLump)
		for part := 0.0; part < parts; part++ {
			c.lumps = append(c.lumps, lump{due - (part+0.5)*duration/parts, duration / parts, j})
		}
	}
	sequence.SortBy(c.lumps, func(l lump) int64 { return int64(l.due) })
	return c
}

// A backlog lists the stretches of time, from a given start, in which work is
// overdue under EDD. Elsewhere the machine keeps up and the best price is flat.
type backlog struct {
	from, to []int64
	before   []int64 // the total length of the earlier stretches; one entry more
}

func (m *Model) backlogFrom(start int64) backlog {
	b := backlog{before: []int64{0}}
	var end int64
	for _, job := range m.jobs {
		if end += job.Duration; start+end <= job.Due {
			continue
		}
		from := max(0, job.Due-job.Duration-start)
		for len(b.to) > 0 && from <= b.to[len(b.to)-1] {
			last := len(b.to) - 1
			from = min(from, b.from[last])
			b.from, b.to, b.before = b.from[:last], b.to[:last], b.before[:last+1]
		}
		b.from, b.to = append(b.from, from), append(b.to, end)
		b.before = append(b.before, b.before[len(b.before)-1]+end-from)
	}
	return b
}

func (b backlog) length() int64 { return b.before[len(b.before)-1] }

// upTo is how much of the backlog lies before the time t.
func (b backlog) upTo(t int64) int64 {
	i, _ := slices.BinarySearch(b.to, t)
	if i == len(b.to) {
		return b.length()
	}
	return b.before[i] + max(0, t-b.from[i])
}

// reach is the first time by which the given length of backlog has passed.
func (b backlog) reach(length int64) int64 {
	i, _ := slices.BinarySearch(b.before[1:], length)
	return b.from[i] + length - b.before[i]
}
