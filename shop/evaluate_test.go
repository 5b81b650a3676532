package shop

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
)

// simulate runs a plan tick by tick, and gives each step's end. It is nil if the plan gets stuck.
func simulate(p Problem, plan Plan, ticks int64) map[StepID]int64 {
	type machine struct {
		queue            []StepID
		family           *int
		changeover, work int64 // left of the first step, once it is set up for
		begun            bool
	}
	ends, steps := map[StepID]int64{}, len(slices.Concat(plan...))
	var machines []*machine
	var of []*Machine
	for i, list := range plan {
		for _, id := range list {
			if p.Machines[i].Unlimited || id == list[0] {
				machines, of = append(machines, &machine{family: p.Machines[i].Current}), append(of, &p.Machines[i])
			}
			machines[len(machines)-1].queue = append(machines[len(machines)-1].queue, id)
		}
	}
	isReady := func(id StepID, now int64) bool {
		past := func(before StepID, wait int64) bool {
			end, ended := ends[before]
			return ended && now >= end+max(wait, p.step(before).Wait)
		}
		if id.Step > 0 {
			return past(StepID{Order: id.Order, Step: id.Step - 1}, 0)
		}
		order := p.Orders[id.Order]
		return now >= order.Release && !slices.ContainsFunc(order.After, func(b Predecessor) bool { return !past(p.lastStep(b.Order), b.Wait) })
	}
	for now := int64(0); now < ticks && len(ends) < steps; now++ {
		for range steps + 1 { // steps of no time may end one after another
			for i, m := range machines {
				if len(m.queue) == 0 || now < of[i].From {
					continue
				}
				id := m.queue[0]
				if step := p.step(id); !m.begun {
					mode := slices.IndexFunc(step.Modes, func(mode Mode) bool { return &p.Machines[mode.Machine] == of[i] })
					m.begun, m.work = true, step.Modes[mode].Duration
					if m.family != nil && *m.family != step.Family {
						m.changeover = step.Changeover
						if of[i].Changeovers != nil {
							m.changeover += of[i].Changeovers[*m.family][step.Family]
						}
					}
				}
				if m.changeover+m.work == 0 && isReady(id, now) {
					ends[id], m.queue, m.family, m.begun = now, m.queue[1:], &p.step(id).Family, false
				}
			}
		}
		for i, m := range machines {
			isClosed := slices.ContainsFunc(of[i].Closed, func(c Period) bool { return c.From <= now && now < c.To })
			switch {
			case !m.begun || isClosed:
			case m.changeover > 0:
				m.changeover--
			case m.work > 0 && isReady(m.queue[0], now):
				m.work--
			}
		}
	}
	if len(ends) < steps {
		return nil
	}
	return ends
}

func TestTheCheckerAgreesWithASimulation(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(8, 8)), 0
	for range oracle.Rounds(500) {
		p := randomShop(random, 1+random.IntN(5))
		if p.model().Horizon > 400 {
			continue
		}
		eachPlan(p, func(plan Plan) {
			if random.IntN(10) > 0 {
				return
			}
			e, err := Evaluate(p, plan)
			ends := simulate(p, plan, 402)
			if _, cycle := errors.AsType[*CycleError](err); cycle != (ends == nil) {
				t.Fatalf("%s\n%v gives %v, and the simulation %v", describe(p), plan, err, ends)
			}
			for id, end := range ends {
				compared++
				if got := e.Steps[id.Order][id.Step]; got.End != end {
					t.Fatalf("%s\nin %v, %s is %+v, but ends at %d", describe(p), plan, id.name(), got, end)
				}
			}
		})
	}
	if compared == 0 {
		t.Error("no step was compared")
	}
}

func TestBadProblemsAreRefusedWithTheirPlace(t *testing.T) {
	for want, spoil := range map[string]func(*Problem){
		"a machine and an order":          func(p *Problem) { p.Machines = nil },
		"K is 3":                          func(p *Problem) { p.K = 3 },
		"an entry for each of the 2":      func(p *Problem) { p.Weights = []int64{1} },
		"Orders[1] needs a step":          func(p *Problem) { p.Orders[1].Steps = nil },
		"Steps[0], which needs a mode":    func(p *Problem) { p.Orders[0].Steps[0].Modes = nil },
		"on machine 7":                    func(p *Problem) { p.Orders[0].Steps[0].Modes[0].Machine = 7 },
		"takes -1":                        func(p *Problem) { p.Orders[0].Steps[0].Modes[0].Duration = -1 },
		"After order 2":                   func(p *Problem) { p.Orders[0].After = []Predecessor{{Order: 2}} },
		"Closed[1] out of order":          func(p *Problem) { p.Machines[0].Closed = []Period{{From: 5, To: 6}, {From: 1, To: 2}} },
		"Changeovers[0]":                  func(p *Problem) { p.Machines[0].Changeovers = [][]int64{{0, 1}} },
		"Machines[1] is Unlimited":        func(p *Problem) { p.Machines[1] = Machine{Unlimited: true, From: 1} },
		"as First[0]":                     func(p *Problem) { p.Machines[1].First = []StepID{{}} },
		"too large":                       func(p *Problem) { p.Orders[0].Steps[0].Wait = 1 << 62 },
		"lacks Orders[1].Steps[0]":        func(p *Problem) { p.Given = Plan{{{}}, nil} },
		"Orders[1].Steps[0]] wait for ea": func(p *Problem) { p.Orders[0].After, p.Orders[1].After = []Predecessor{{Order: 1}}, []Predecessor{{}} },
	} {
		p := Problem{Machines: make([]Machine, 2), Orders: []Order{{Steps: []Step{{Modes: []Mode{{}}}}}, {Steps: []Step{{Modes: []Mode{{Machine: 1}}}}}}}
		spoil(&p)
		if _, err := Solve(t.Context(), p, ksum.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
