package plan

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/shop"
)

// layOut gives a plan its orders, its steps and a lane for each machine.
func (s *wholeShop) layOut(c candidate) *Plan {
	score := s.score(c.Evaluation)
	p := &Plan{Scope: s.Scope, Outcome: Outcome{Score: score.Score, Orders: make([]Order, len(s.Jobs))}}
	p.setBroken(score.broken)
	for j := range p.Orders {
		p.Orders[j] = Order{Job: &s.Jobs[j], Rule: &s.Rules[j], End: c.End[j], Tail: c.Tail[j], Number: int32(j + 1)}
	}
	for i, m := range s.Book.Shop.Machines {
		p.Lanes = append(p.Lanes, Lane{Name: m.Name, Centre: m.Centre, Unlimited: m.Unlimited,
			Calendar: cmp.Or(m.Calendar, s.Book.Calendar), Closed: s.problem.Machines[i].Closed})
	}
	ids, laid := s.byStart(c), perStep[*Step](s)
	p.Steps = make([]Step, len(ids))
	for i, id := range ids {
		t := c.Steps[id.Order][id.Step]
		p.Steps[i], *laid.at(id) = s.nextStep(p, id, t), &p.Steps[i]
		if t.Behind.Order >= 0 {
			p.Steps[i].Visit.Behind = *laid.at(t.Behind)
		}
		p.Lanes[t.Machine].Steps = append(p.Lanes[t.Machine].Steps, p.Steps[i])
	}
	end := slices.Max(c.End)
	for i := range p.Lanes {
		p.Lanes[i].measure(p, s.problem.Machines[i].From, end)
	}
	return p
}

// nextStep lays out the step that comes next in its lane.
func (s *wholeShop) nextStep(p *Plan, id shop.StepID, t shop.Timing) Step {
	lane, machine, own := &p.Lanes[t.Machine], &s.problem.Machines[t.Machine], s.step(id)
	visit := &Visit{Name: own.Name, Lane: lane, Ready: t.Ready, WaitedFor: t.WaitedFor, job: s.Jobs[id.Order], family: own.Family}
	visit.job.Row, visit.job.Duration = own.RowOn(t.Machine), t.Duration
	ahead, free := len(lane.Steps), max(0, machine.From)
	if lane.Unlimited {
		free = t.Start
	} else if ahead > 0 {
		free = lane.Steps[ahead-1].End
	}
	return Step{Order: &p.Orders[id.Order], Visit: visit, Start: t.Start, End: t.End, Changeover: t.Changeover,
		Wait: t.Start - t.Changeover - free, Position: int32(ahead + 1), Pinned: ahead < len(machine.First)}
}

// byStart lists all steps so that each comes after those that it waits for.
func (s *wholeShop) byStart(c candidate) []shop.StepID {
	timing := stepTable[shop.Timing](c.Steps)
	ahead := perStep[*shop.StepID](s)
	for machine, steps := range c.plan {
		for i := 1; i < len(steps) && !s.problem.Machines[machine].Unlimited; i++ {
			*ahead.at(steps[i]) = &steps[i-1]
		}
	}
	// Only steps of no time can wait for each other and yet have the same start and end.
	depths := perStep[int](s)
	var depth func(id shop.StepID) int
	depth = func(id shop.StepID) int {
		t, own := timing.at(id), depths.at(id)
		if *own > 0 || t.Duration > 0 {
			return *own
		}
		needs := s.needs(id)
		if before := *ahead.at(id); before != nil {
			needs = append(needs, need{id: *before})
		}
		*own = 1
		for _, need := range needs {
			if timing.at(need.id).Start == t.Start {
				*own = max(*own, 1+depth(need.id))
			}
		}
		return *own
	}
	ids := s.ids()
	slices.SortStableFunc(ids, func(a, b shop.StepID) int {
		x, y := timing.at(a), timing.at(b)
		return cmp.Or(cmp.Compare(x.Start, y.Start), cmp.Compare(min(1, x.Duration), min(1, y.Duration)), depth(a)-depth(b), x.Machine-y.Machine)
	})
	return ids
}

// measure finds the load of a machine that is free from some time, in a plan with the given end.
func (l *Lane) measure(p *Plan, from, end int64) {
	for _, step := range l.Steps {
		l.Load.Busy += step.Job().Duration
		l.Load.Changeover += step.Changeover
		if p.Counts(step.Order) {
			l.Load.Waiting += step.Start - step.Visit.Ready
		}
	}
	from = max(0, from)
	if l.Unlimited || from >= end {
		return
	}
	open := end - from
	for _, closed := range l.Closed {
		open -= max(0, min(closed.To, end)-max(closed.From, from))
	}
	l.Load.Idle = open - l.Load.Busy - l.Load.Changeover
}

// Spans has a step for each order of a whole shop, from its first start to its end, in the order
// of their ends. So whatever shows steps can show orders.
func (p *Plan) Spans() []Step {
	spans, seen := make([]Step, 0, len(p.Orders)), make(map[*Order]bool, len(p.Orders))
	for _, step := range p.Steps {
		if !seen[step.Order] {
			seen[step.Order] = true
			spans = append(spans, Step{Order: step.Order, Start: step.Start, End: step.Order.End})
		}
	}
	slices.SortStableFunc(spans, func(a, b Step) int { return cmp.Compare(a.End, b.End) })
	for i := range spans {
		spans[i].Position = int32(i + 1)
	}
	return spans
}
