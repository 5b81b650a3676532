package plan

import (
	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/shop"
)

// As orders finish, others come to count, so the rest of a best plan need not be the best for the
// rest. A shop that has kept to its plan should not be told to change it for that.

// A replay is the previous plan, run on from today's start. An export does not say how far a changeover or
// a wait has got, so its orders may seem to end later by the one, or sooner by the other.
type replay struct {
	lateness         []int64 // by order
	changeover, wait int64   // the longest that may be under way
}

// wentToPlan reports whether a group's orders are as the previous plan left them: none has
// another weight or has lost a promise or a pin, and each would end as late as it was to.
func (r *Request) wentToPlan(book *jobfile.Book, group jobfile.Group, run replay) bool {
	if !r.repeats || r.thawed || r.Algorithm != ksum.Auto {
		return false
	}
	tolerance := 1e-5 // a written plan's figures are rounded
	if book.Dated {
		tolerance = 1.0 / 60 // and the time that is left of a step, to a minute
	}
	inUnits := func(ticks int64) float64 { return float64(ticks) / float64(book.Scale.PerUnit) }
	pinned := map[jobfile.Turn]bool{}
	for _, t := range book.Holds.Pinned {
		pinned[t] = true
	}
	for _, e := range book.Previous.Steps {
		if !e.IsOpen || book.Groups[e.Now.Group].Name != group.Name {
			continue
		}
		job, isPromised := book.JobAt(e.Now.Place), group.Rules != nil && group.Rules[e.Now.Job].Promised
		lateness := run.lateness[e.Now.Job]
		hasSlipped := inUnits(lateness-run.changeover) > e.Lateness+tolerance || inUnits(lateness+run.wait) < e.Lateness-tolerance
		hasLostPin := e.Pinned && !pinned[e.Now] && !r.pinsByName()
		if e.IsReweighed || e.Promised && !isPromised || hasLostPin || job.HasDue != e.HasLateness || job.HasDue && hasSlipped {
			return false
		}
	}
	return true
}

func (r *Request) pinsByName() bool { return len(r.First)+len(r.FirstRows) > 0 }

// goesOn reports whether the previous order stays, since all went to plan.
func (m *Machine) goesOn(r *Request, known []int, best scored) bool {
	if !r.repeats || len(m.posed) == 0 {
		return false
	}
	e, _ := ksum.Evaluate(m.Problem, known) // it is valid
	run := replay{lateness: make([]int64, len(m.Jobs))}
	if len(e.Changeover) > 0 {
		run.changeover = e.Changeover[0]
	}
	for place, j := range known {
		run.lateness[m.posed[j]] = e.Lateness[place]
	}
	if !r.wentToPlan(m.Book, m.Group, run) {
		return false
	}
	m.noteGoesOn(e.Value, best.Value)
	return true
}

// goesOn reports whether all went to the previous plan, which is whole and valid.
func (s *wholeShop) goesOn(r *Request, known candidate, best shop.Evaluation) bool {
	run := replay{lateness: known.Lateness, wait: s.longestWait()}
	for _, steps := range known.plan {
		if len(steps) > 0 {
			run.changeover = max(run.changeover, known.Steps[steps[0].Order][steps[0].Step].Changeover)
		}
	}
	if !r.wentToPlan(s.Book, s.Group, run) {
		return false
	}
	s.noteGoesOn(known.Value, best.Value)
	return true
}

func (s *wholeShop) longestWait() (longest int64) {
	for _, id := range s.ids() {
		longest = max(longest, s.step(id).Wait)
	}
	return longest
}

func (s *Scope) noteGoesOn(kept, best int64) {
	if best < kept {
		n := notice.New("All went to plan, so nothing was moved. Planning afresh would bring the value from %s to %s.", s.ValueScale().Rounded(kept, 2), s.ValueScale().Rounded(best, 2))
		s.note(n.Advise("do that", "Plan afresh", "forget", jobfile.ForgetOrder))
	}
}
