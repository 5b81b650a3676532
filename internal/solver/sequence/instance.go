// Package sequence holds what every solver shares: jobs, orders, the
// definition of the objective, the two dispatch rules and the bounds that
// follow from sorting alone.
//
// An order is a slice of indices into the jobs. The machine starts at time 0,
// and idles only as the rules make it.
package sequence

// MaxMagnitude caps n × Span. Every lateness at any start time that matters is
// within two spans, so sums of n of them, and the few such sums that a solver
// adds together, fit in an int64.
const MaxMagnitude = 1_000_000_000_000_000_000

// A Job takes Duration ≥ 0 and should end by Due.
type Job struct {
	Duration, Due int64
}

// An Instance is a problem that has passed validation.
type Instance struct {
	Jobs      []Job
	K         int  // how many of the latest jobs count, in 1..Counted()
	Tardiness bool // whether an early job counts as 0 rather than as negative
	// CountsLate makes the objective the weight of the late jobs. Tardiness is then true, and all count.
	CountsLate bool
	First      []int  // jobs pinned to the front, in this order
	Previous   []int  // some of the jobs, in an order to stay close to
	Rules      *Rules // nil for a plain instance
}

// Work is the sum of all durations.
func Work(jobs []Job) int64 {
	var work int64
	for _, job := range jobs {
		work += job.Duration
	}
	return work
}

// WorkOf is the sum of the listed jobs' durations.
func WorkOf(jobs []Job, list []int) int64 {
	var work int64
	for _, j := range list {
		work += jobs[j].Duration
	}
	return work
}

// Span is the total work plus the distance from 0 to the farthest due date.
func Span(jobs []Job) int64 {
	var farthest int64
	for _, job := range jobs {
		farthest = max(farthest, job.Due, -job.Due)
	}
	return Work(jobs) + farthest
}

// Free lists the jobs that are not pinned, in the order given.
func (in Instance) Free() []int {
	pinned := make([]bool, len(in.Jobs))
	for _, j := range in.First {
		pinned[j] = true
	}
	free := make([]int, 0, len(in.Jobs)-len(in.First))
	for j := range in.Jobs {
		if !pinned[j] {
			free = append(free, j)
		}
	}
	return free
}

// Pick returns the listed jobs, with due dates counted from the time start.
func Pick(jobs []Job, list []int, start int64) []Job {
	picked := make([]Job, len(list))
	for i, j := range list {
		picked[i] = Job{jobs[j].Duration, jobs[j].Due - start}
	}
	return picked
}

// Fits reports whether n × Span is within MaxMagnitude, without overflowing.
// There must be a job, and no negative duration.
func Fits(jobs []Job) bool {
	room := MaxMagnitude / int64(len(jobs))
	var work int64
	for _, job := range jobs {
		if job.Duration > room-work || job.Due > room || job.Due < -room {
			return false
		}
		work += job.Duration
	}
	return Span(jobs) <= room
}
