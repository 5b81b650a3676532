package ontime

import (
	"context"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
)

const (
	firstReach  = 256 // the first pass looks this part of the gap above the bound
	reachGrowth = 4
	stateWork   = 10      // in units of about a nanosecond
	pollWork    = 100_000 // likewise
	// These allow for lists that grow by doubling.
	stateBytes, turnBytes = 4 * 24, 2 * 16
)

// A state is a choice among the first jobs.
type state struct {
	end, lost int64 // the time of those that are kept, and the weight of the others
	turn      int   // the last at which it went against the prices, or −1
}

// A turn is a job for which a choice went against the prices. Few do, so choices take little memory.
type turn struct{ job, previous int }

// A pass is Lawler and Moore's dynamic program, for the choices within a cutoff.
type pass struct {
	*Search
	cutoff        int64
	states, spare []state // by rising end and falling weight
	turns         []turn
}

// Deepen raises a bound toward the best value so far, which must be above it, or else finds the
// optimum. Each call looks further than the last. It must follow Greedy. An error is the
// context's, limit.ErrMemory, or anytime.ErrEffort once the given work is done.
func (s *Search) Deepen(ctx context.Context, bound, value, work int64, memory *limit.Account) (found anytime.Finding[Choice], err error) {
	s.reach = min(value-bound, max(1, (value-bound)/firstReach, reachGrowth*s.reach))
	p := pass{Search: s, cutoff: bound + s.reach - 1, states: []state{{lost: s.hopeless, turn: -1}}}
	var held, poll int64
	defer func() { memory.Release(held) }()
	for i := 0; i < len(s.open) && len(p.states) > 0; i++ {
		if found.Work >= poll {
			poll = found.Work + pollWork
			more := max(0, int64(2*len(p.states)*stateBytes+len(p.turns)*turnBytes)-held)
			if err := memory.Reserve(more); err != nil {
				return found, err
			}
			held += more
			if err := ctx.Err(); err != nil {
				return found, err
			}
		}
		if found.Work > work {
			return found, anytime.ErrEffort
		}
		found.Work += stateWork * int64(len(p.states))
		p.extend(i)
	}
	found.Bound = anytime.AtLeast(p.cutoff + 1)
	if len(p.states) > 0 {
		best := p.states[len(p.states)-1]
		found.Plans, found.Bound = []Choice{p.choice(best)}, anytime.AtLeast(best.lost)
	}
	return found, nil
}

// extend merges the states that give job i up with those that keep it.
func (p *pass) extend(i int) {
	j, old := p.open[i], p.states
	p.states, p.spare = p.spare[:0], old
	favoured, dropping := p.prices.favours(i, j), 0
	drop := func() {
		from := old[dropping]
		p.add(i, state{from.end, from.lost + j.Weight, from.turn}, favoured)
		dropping++
	}
	for _, from := range old {
		from.end += j.Duration
		if from.end > j.Due {
			break
		}
		for dropping < len(old) && old[dropping].end <= from.end {
			drop()
		}
		p.add(i, from, !favoured)
	}
	for dropping < len(old) {
		drop()
	}
}

// add keeps a state unless an earlier one is as good, or the prices put it above the cutoff.
func (p *pass) add(i int, s state, turned bool) {
	last := len(p.states) - 1
	onward := p.prices.onward[i+1] + p.prices.rates[i+1]*float64(s.end) - p.prices.margin
	if s.lost > p.cutoff || onward > float64(p.cutoff-s.lost) || last >= 0 && p.states[last].lost <= s.lost {
		return
	}
	if last >= 0 && p.states[last].end == s.end {
		p.states = p.states[:last]
	}
	if turned {
		p.turns = append(p.turns, turn{i, s.turn})
		s.turn = len(p.turns) - 1
	}
	p.states = append(p.states, s)
}

func (p *pass) choice(s state) Choice {
	choice := p.noneKept()
	for i, j := range p.open {
		choice[j.number] = !p.prices.favours(i, j)
	}
	for t := s.turn; t >= 0; t = p.turns[t].previous {
		number := p.open[p.turns[t].job].number
		choice[number] = !choice[number]
	}
	return choice
}
