package shop

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/solver/steer"
)

// randomShop has about so many steps, and any mix of the rules. It favours steps of no time, like
// machines, changeovers that break the triangle inequality, and deadlines and pins that cannot be kept.
func randomShop(random *rand.Rand, steps int) Problem {
	sometimes := func(outOf int) bool { return random.IntN(outOf) == 0 }
	longest := []int64{2, 6, 20, 1000, 1e12}[random.IntN(5)]
	time := func() int64 { return random.Int64N(longest + 1) }
	p := Problem{Machines: make([]Machine, 1+random.IntN(3)+steps/12), Objective: ksum.Objective(random.IntN(2))}
	span := longest * int64(steps) / int64(len(p.Machines))
	families, alike := 1+random.IntN(3)*random.IntN(2), sometimes(3)
	for i := range p.Machines {
		m := &p.Machines[i]
		if alike && i > 0 {
			*m = p.Machines[0]
			continue
		}
		if i > 0 && sometimes(6) {
			m.Unlimited = true
			continue
		}
		if sometimes(5) {
			m.From = time()
		}
		for t, closes := int64(-1), sometimes(4); closes && t < span; t = m.Closed[len(m.Closed)-1].To {
			from := t + time()
			m.Closed = append(m.Closed, Period{From: from, To: from + 1 + time()})
		}
		for tabled := sometimes(2); tabled && len(m.Changeovers) < families; {
			m.Changeovers = append(m.Changeovers, []int64{time(), time(), time()}[:families])
		}
		if sometimes(2) {
			m.Current = new(random.IntN(families))
		}
	}
	releases, waits, links, deadlines, weights, own := sometimes(2), sometimes(3), sometimes(3), sometimes(3), sometimes(2), sometimes(2)
	earliestDue := span * random.Int64N(2)
	for left := steps; left > 0; {
		o := Order{Steps: make([]Step, 1+random.IntN(min(left, 3))), Due: earliestDue + random.Int64N(span/2+1), Undated: len(p.Orders) > 0 && sometimes(8)}
		left -= len(o.Steps)
		for s := range o.Steps {
			step, duration := &o.Steps[s], time()
			machines := random.Perm(len(p.Machines))
			if !alike {
				machines = machines[:1+random.IntN(len(machines))*random.IntN(2)]
			}
			for _, machine := range machines {
				if !alike {
					duration = time()
				}
				step.Modes = append(step.Modes, Mode{Machine: machine, Duration: duration})
			}
			step.Family = random.IntN(families)
			if own {
				step.Changeover = time()
			}
			if waits {
				step.Wait = time() * random.Int64N(2)
			}
		}
		if releases {
			o.Release = random.Int64N(span/2+1) * random.Int64N(2)
		}
		if links && len(p.Orders) > 0 && sometimes(2) {
			o.After = []Predecessor{{Order: random.IntN(len(p.Orders)), Wait: time() * random.Int64N(2)}}
		}
		p.Orders, p.Weights, p.Deadlines = append(p.Orders, o), append(p.Weights, 1), append(p.Deadlines, ksum.NoDeadline)
		if weights {
			p.Weights[len(p.Orders)-1] = random.Int64N(5)
		}
		if deadlines && sometimes(2) {
			p.Deadlines[len(p.Orders)-1] = o.Release + time() + random.Int64N(2*span+1)
		}
	}
	for pins := random.IntN(4) * random.IntN(2) * random.IntN(2); pins > 0; pins-- {
		id := StepID{Order: random.IntN(len(p.Orders))}
		id.Step = random.IntN(len(p.Orders[id.Order].Steps)) * random.IntN(2)
		m := &p.Machines[p.step(id).Modes[0].Machine]
		if !m.Unlimited && !slices.ContainsFunc(p.Machines, func(m Machine) bool { return slices.Contains(m.First, id) }) {
			m.First = append(slices.Clip(m.First), id)
		}
	}
	p.K = random.IntN(p.counted() + 1)
	return p
}

func describe(p Problem) string {
	text, _ := json.Marshal(p)
	return string(text)
}

// eachPlan visits every plan that begins with the pinned steps. It reuses the lists.
func eachPlan(p Problem, visit func(Plan)) {
	plan, free := make(Plan, len(p.Machines)), []StepID{}
	for i, m := range p.Machines {
		plan[i] = slices.Clone(m.First)
	}
	for j, o := range p.Orders {
		for s := range o.Steps {
			if id := (StepID{Order: j, Step: s}); !slices.Contains(slices.Concat(plan...), id) {
				free = append(free, id)
			}
		}
	}
	var insert func(free []StepID)
	insert = func(free []StepID) {
		if len(free) == 0 {
			visit(plan)
			return
		}
		for _, mode := range p.step(free[0]).Modes {
			list := &plan[mode.Machine]
			for place := len(p.Machines[mode.Machine].First); place <= len(*list); place++ {
				*list = slices.Insert(*list, place, free[0])
				insert(free[1:])
				*list = slices.Delete(*list, place, place+1)
			}
		}
	}
	insert(free)
}

// enumerate is the optimum for each k, or nil if no plan keeps the deadlines. runs is false if none can be run at all.
func enumerate(p Problem) (optima []int64, runs bool) {
	eachPlan(p, func(plan Plan) {
		r, err := p.run(plan)
		runs = runs || err == nil
		if err != nil || len(r.Broken) > 0 {
			return
		}
		var costs []int64
		for j, o := range p.Orders {
			if !o.Undated {
				costs = append(costs, p.weight(j)*r.Lateness[j])
			}
		}
		slices.Sort(costs)
		var sum int64
		for i := range costs {
			if cost := costs[len(costs)-1-i]; cost > 0 || p.Objective == ksum.Lateness {
				sum += cost
			}
			if i == len(optima) {
				optima = append(optima, sum)
			}
			optima[i] = min(optima[i], sum)
		}
	})
	return optima, runs
}

// without switches policies off, and stops the search after some work.
func without(ctx context.Context, work int64, names ...string) context.Context {
	var off []*steer.Policy
	for _, name := range names {
		off = append(off, steer.Named(name))
	}
	panel := steer.NewPanel(off...)
	return panel.StopAt(steer.With(ctx, panel), work)
}
