package shop

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A CycleError refuses steps that wait for each other: through their orders, through
// predecessors, or through the running order of a machine's First or of a plan.
type CycleError struct {
	Steps []StepID // each waits for the next, and the last for the first

	_ struct{}
}

func (e *CycleError) Error() string {
	steps := make([]string, len(e.Steps))
	for i, id := range e.Steps {
		steps[i] = id.name()
	}
	return fmt.Sprintf("shop: the steps %v wait for each other; change After, First or the plan", steps)
}

func (id StepID) name() string { return fmt.Sprintf("Orders[%d].Steps[%d]", id.Order, id.Step) }

func (p *Problem) step(id StepID) *Step { return &p.Orders[id.Order].Steps[id.Step] }

func (p *Problem) has(id StepID) bool {
	return 0 <= id.Order && id.Order < len(p.Orders) && 0 <= id.Step && id.Step < len(p.Orders[id.Order].Steps)
}

func (p *Problem) weight(order int) int64 {
	if len(p.Weights) == 0 {
		return 1
	}
	return p.Weights[order]
}

func (p *Problem) deadline(order int) int64 {
	if len(p.Deadlines) == 0 {
		return ksum.NoDeadline
	}
	return p.Deadlines[order]
}

// counted is the number of orders with a due date.
func (p *Problem) counted() (counted int) {
	for i := range p.Orders {
		if !p.Orders[i].Undated {
			counted++
		}
	}
	return counted
}

// modeOn is the index of a step's mode on a machine, or −1.
func (s *Step) modeOn(machine int) int {
	return slices.IndexFunc(s.Modes, func(m Mode) bool { return m.Machine == machine })
}

// check refuses a problem that is malformed or too large. It does not look for cycles.
func (p *Problem) check() error {
	switch counted := p.counted(); {
	case len(p.Machines) == 0 || len(p.Orders) == 0:
		return errors.New("shop: there must be a machine and an order")
	case counted == 0:
		return errors.New("shop: no order has a due date")
	case p.Objective != ksum.LateCount && (p.K < 0 || p.K > counted):
		return fmt.Errorf("shop: K is %d, but must be from 1 to the number of orders with a due date, %d, or 0 for all", p.K, counted)
	case p.Objective < ksum.Lateness || p.Objective > ksum.LateCount:
		return fmt.Errorf("shop: unknown %v; use Lateness, Tardiness or LateCount", p.Objective)
	case len(p.Weights) != 0 && len(p.Weights) != len(p.Orders) || len(p.Deadlines) != 0 && len(p.Deadlines) != len(p.Orders):
		return fmt.Errorf("shop: Weights and Deadlines each need an entry for each of the %d orders, or none", len(p.Orders))
	}
	c := checker{Problem: p, pinned: map[StepID]bool{}, longest: map[*[]int64]int64{}, lastSeen: make([]*Step, len(p.Machines))}
	for i := range p.Machines {
		if err := c.machine(i); err != nil {
			return fmt.Errorf("shop: Machines[%d] %w", i, err)
		}
	}
	for i := range p.Orders {
		if err := c.order(i); err != nil {
			return fmt.Errorf("shop: Orders[%d] %w", i, err)
		}
	}
	if max(1, capped(capped(c.work, c.latest), c.farthest)) > sequence.MaxMagnitude/int64(len(p.Orders))/max(1, c.heaviest) {
		return fmt.Errorf("shop: %w: the number of orders times the greatest weight times the span exceeds 10^18; use a coarser unit of time", ksum.ErrTooLarge)
	}
	return p.checkPrevious()
}

// A checker goes through a problem once, and measures its span.
type checker struct {
	*Problem
	pinned   map[StepID]bool
	longest  map[*[]int64]int64 // the longest changeover of each table, by its first row
	lastSeen []*Step            // by machine

	work, latest, farthest, heaviest int64
}

// capped adds two numbers from 0 up. Sums stop growing once they are too large, so that they cannot overflow.
func capped(sum, term int64) int64 {
	return min(min(sum, sequence.MaxMagnitude+1)+min(term, sequence.MaxMagnitude+1), sequence.MaxMagnitude+1)
}

func (c *checker) machine(i int) error {
	m := &c.Machines[i]
	if m.Unlimited && (m.From != 0 || len(m.Closed)+len(m.Changeovers)+len(m.First) > 0 || m.Current != nil) {
		return errors.New("is Unlimited, so its other fields must be empty")
	}
	if m.Current != nil && !m.knows(*m.Current) {
		return fmt.Errorf("has the Current family %d, which is negative or not in its Changeovers", *m.Current)
	}
	c.latest = max(c.latest, m.From)
	for b, closed := range m.Closed {
		if closed.To < closed.From || b > 0 && closed.From < m.Closed[b-1].To {
			return fmt.Errorf("has Closed[%d] out of order; each break must end before the next begins", b)
		}
		c.latest = max(c.latest, closed.To)
	}
	for place, id := range m.First {
		if !c.has(id) || c.step(id).modeOn(i) < 0 || c.pinned[id] {
			return fmt.Errorf("has %s as First[%d], which must exist, have a mode there, and be pinned once", id.name(), place)
		}
		c.pinned[id] = true
	}
	return c.table(m.Changeovers)
}

func (m *Machine) knows(family int) bool {
	return family >= 0 && family < cmp.Or(len(m.Changeovers), 1<<31-1)
}

func (c *checker) table(table [][]int64) error {
	if len(table) == 0 {
		return nil
	}
	if _, checked := c.longest[&table[0]]; checked && len(table[0]) == len(table) {
		return nil
	}
	var longest int64
	for from, row := range table {
		if len(row) != len(table) || slices.Min(row) < 0 {
			return fmt.Errorf("needs a time from 0 up for each of its %d families in Changeovers[%d]", len(table), from)
		}
		longest = max(longest, slices.Max(row))
	}
	c.longest[&table[0]] = longest
	return nil
}

func (c *checker) order(i int) error {
	o := &c.Orders[i]
	if len(o.Steps) == 0 || c.weight(i) < 0 {
		return errors.New("needs a step, and a weight from 0 up")
	}
	var wait int64
	for _, before := range o.After {
		if before.Order < 0 || before.Order >= len(c.Orders) || before.Wait < 0 {
			return fmt.Errorf("is After order %d with the wait %d, but that order must exist, and no wait is negative", before.Order, before.Wait)
		}
		wait = max(wait, before.Wait)
	}
	for s := range o.Steps {
		if err := c.addStep(&o.Steps[s]); err != nil {
			return fmt.Errorf("has Steps[%d], which %w", s, err)
		}
	}
	c.work, c.latest, c.heaviest = capped(c.work, wait), max(c.latest, o.Release), max(c.heaviest, c.weight(i))
	c.farthest = max(c.farthest, -max(c.deadline(i), -ksum.NoDeadline))
	if !o.Undated {
		c.farthest = max(c.farthest, o.Due, -max(o.Due, -ksum.NoDeadline))
	}
	return nil
}

func (c *checker) addStep(s *Step) error {
	if len(s.Modes) == 0 || s.Changeover < 0 || s.Wait < 0 {
		return errors.New("needs a mode, and a changeover and a wait from 0 up")
	}
	var longest int64
	for _, mode := range s.Modes {
		if mode.Machine < 0 || mode.Machine >= len(c.Machines) || c.lastSeen[mode.Machine] == s || mode.Duration < 0 {
			return fmt.Errorf("takes %d on machine %d, but the machine must exist and be listed once, and no duration is negative", mode.Duration, mode.Machine)
		}
		c.lastSeen[mode.Machine] = s
		m, time := &c.Machines[mode.Machine], mode.Duration
		if !m.knows(s.Family) {
			return fmt.Errorf("has the family %d, which is negative or not in the Changeovers of machine %d", s.Family, mode.Machine)
		}
		if len(m.Changeovers) > 0 {
			time = capped(time, c.longest[&m.Changeovers[0]])
		}
		longest = max(longest, time)
	}
	for _, mode := range s.Modes { // orders may share one list of steps
		c.lastSeen[mode.Machine] = nil
	}
	c.work = capped(capped(c.work, longest), capped(s.Changeover, s.Wait))
	return nil
}
