package general

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/plain"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A relaxation is the problem without its rules, and with one weight for all jobs.
type relaxation struct {
	sequence.Instance
	jobs   []int // its jobs as the instance numbers them
	weight int64 // the commonest
	// isBound says that no job can cost less than it does at that weight.
	isBound bool
	unlike  int // the jobs that have another weight, or a release date
}

// relax leaves out the jobs that do not count. They then delay nobody, and the pinned
// ones can be no earlier than that.
func relax(in sequence.Instance) relaxation {
	r := relaxation{Instance: sequence.Instance{K: in.K, Tardiness: in.Tardiness}, isBound: true}
	counts := map[int64]int{}
	for place, j := range in.Given() {
		rule := &in.Rules.Jobs[j]
		if rule.Undated {
			continue
		}
		if place < len(in.First) {
			r.First = append(r.First, len(r.jobs))
		}
		r.jobs = append(r.jobs, j)
		counts[rule.Weight]++
		if counts[rule.Weight] > counts[r.weight] {
			r.weight = rule.Weight
		}
	}
	r.Jobs = sequence.Pick(in.Jobs, r.jobs, 0)
	for _, j := range r.jobs {
		rule := &in.Rules.Jobs[j]
		r.isBound = r.isBound && (rule.Weight == r.weight || rule.Weight > r.weight && in.Tardiness)
		if rule.Weight != r.weight || rule.Release > 0 {
			r.unlike++
		}
	}
	return r
}

// relaxToPlain solves the problem without its rules. That is a bound, and the answer if the
// rules happen to cost nothing. If they are few, its order needs little repair.
func (e *engine) relaxToPlain() {
	in, r := e.record.In, relax(e.record.In)
	if e.model.HasChangeovers || float64(r.unlike) > mostUnlike*float64(len(r.jobs)) || !e.uses(usePlain) {
		return
	}
	result := e.solvePlain(r.Instance, e.EveryK)
	undated := slices.DeleteFunc(in.Free(), func(j int) bool { return !in.Rules.Jobs[j].Undated })
	for i, order := range result.Orders {
		s := e.newSearch(e.record.FirstK + i)
		if r.isBound {
			s.raise(r.weight * result.Bounds[i])
		}
		if i > 0 && &order[0] == &result.Orders[i-1][0] {
			continue
		}
		whole := slices.Clone(in.First)
		for _, place := range order[len(r.First):] {
			whole = append(whole, r.jobs[place])
		}
		whole = append(whole, undated...)
		sorted, _ := in.Rules.PredecessorsFirst(whole)
		s.offerFrom("plain", e.model.Open(sorted))
		if !s.done() && s.uses(repairPlain) {
			s.dispatchToward(e.model.EndsWithoutRules(e.model.Open(whole)))
		}
		if !s.done() && !e.EveryK && s.isLong() && r.weight > 0 {
			s.replan(r.weight)
		}
	}
}

func (e *engine) solvePlain(in sequence.Instance, everyK bool) anytime.Result {
	defer e.trace.Time("plain")()
	ctx, cancel := anytime.WithHalfTheTime(e.ctx)
	defer cancel()
	return plain.Solve(ctx, in, anytime.Options{EveryK: everyK, Threads: e.Threads, Memory: e.Memory})
}

// replan plans the other jobs afresh around the few that have rules, as a plain problem. Cut into
// pieces, a job counts as heavy there. So one with a deadline or a link becomes many pieces that
// reach the threshold at its present end, and a heavy one as many as its weight.
func (s *search) replan(weight int64) {
	m, best := s.model, s.best()
	threshold, ends := m.Pivot(best, s.k), m.Ends(best)
	pieces := sequence.Instance{Tardiness: m.Tardiness}
	var owners []int32
	aims := make([]int64, len(best))
	for place, j := range best {
		job := &m.Jobs[j]
		reaches, count := job.LastWithin(threshold), max(1, min(job.Weight/weight, mostPieces))
		switch {
		case job.Deadline < m.Horizon || len(job.Before)+len(job.After) > 0:
			reaches, count, aims[j] = ends[place], mostPieces, ends[place]
		case job.Weight == 0:
			reaches = m.Horizon
		case job.Release > 0: // it gains nothing by running before that
			reaches = max(reaches, job.Earliest)
		}
		for piece := range count {
			pieces.Jobs = append(pieces.Jobs, sequence.Job{Duration: (job.Duration + piece) / count, Due: reaches - threshold/weight})
			owners = append(owners, j)
		}
	}
	pieces.K = len(owners)
	if s.k < m.Counted {
		pieces.K = min(pieces.K, s.k)
	}
	if float64(len(owners)) > mostGrowth*float64(len(best)) || !pieces.Fits() || !s.uses(replanPlain) {
		return
	}
	var end int64
	for _, piece := range s.solvePlain(pieces, false).Orders[0] {
		end += pieces.Jobs[piece].Duration
		aims[owners[piece]] = max(aims[owners[piece]], end)
	}
	s.dispatchToward(aims)
}
