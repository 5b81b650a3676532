package plan

import "github.com/ksum/ksum/internal/input/jobfile"

// runningOrder turns an order of the problem's jobs into one of all the machine's: the
// pinned jobs, the rest of that order, and then the jobs that the problem leaves out.
func (m *Machine) runningOrder(order []int) []int {
	jobs := append(make([]int, 0, len(m.Jobs)), m.pinned...)
	for _, j := range order[len(m.Problem.First):] {
		jobs = append(jobs, int(m.posed[j]))
	}
	return appendRest(jobs, len(m.Jobs))
}

// appendRest adds the numbers below n that a list lacks, in rising order.
func appendRest(list []int, n int) []int {
	listed := make([]bool, n)
	for _, j := range list {
		listed[j] = true
	}
	for j := range n {
		if !listed[j] {
			list = append(list, j)
		}
	}
	return list
}

// layOut gives a plan its orders and its one lane, on which each job is an order
// of one step, and starts as early as it can.
func (m *Machine) layOut(p *Plan, order []int, s scored) {
	p.Orders, p.Steps = make([]Order, len(m.Jobs)), make([]Step, len(m.Jobs))
	p.Lanes = []Lane{{Name: m.Name, Calendar: m.Book.Calendar, Steps: p.Steps}}
	var free int64
	place := 0 // in the problem's order
	for i, j := range m.runningOrder(order) {
		o := &p.Orders[j]
		o.Job, o.Rule = &m.Jobs[j], m.Rule(j)
		step := Step{Order: o, Position: int32(i + 1), Pinned: i < len(m.pinned)}
		if m.poses(j) {
			o.Tail = o.HasDue && s.tail[place]
			if m.Book.Uses.Families {
				step.Changeover = s.changeovers[place]
			}
			place++
		}
		ready := free + step.Changeover
		step.Wait = max(0, o.Release.Ticks-ready)
		step.Start = ready + step.Wait
		step.End = step.Start + o.Duration
		p.Steps[i], o.End, free = step, step.End, step.End
	}
	p.setBroken(s.broken)
}

func (o *Outcome) setBroken(broken []Breach) {
	o.Broken, o.breaches = broken, map[*jobfile.Job][]Breach{}
	for _, b := range broken {
		o.breaches[b.Job] = append(o.breaches[b.Job], b)
	}
}
