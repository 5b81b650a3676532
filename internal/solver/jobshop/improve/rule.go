package improve

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Rule says which waiting step a machine takes: the one with the least key.
type Rule struct {
	// A step's key is its start here. If there is a bias, it is that plus the later of that start and the present.
	Starts, Bias []int64
	// Expiries, if not nil, are the last starts at which the steps' orders can be on time. After
	// that a step waits for all that have not expired, and its bias alone is its key.
	Expiries []int64
	// Patience is how much greater a key may be, for a step that needs no changeover.
	Patience int64
}

func (r *Rule) key(step int32, now int64) int64 {
	switch {
	case r.Expiries != nil && r.isPast(step, now):
		return model.Forever + r.Bias[step]
	case r.Bias == nil || r.Expiries != nil:
		return r.Starts[step]
	}
	return max(r.Starts[step], now) + r.Bias[step]
}

// isPast reports whether only the step's bias now tells it from others that are past their time.
func (r *Rule) isPast(step int32, now int64) bool {
	if r.Expiries != nil {
		return r.Expiries[step] < now
	}
	return r.Bias != nil && r.Starts[step] < now
}

// GivingUp is LeastSlack for the orders that can still be on time and are not marked as late.
// The others take what time is left, by their work for their weight.
func GivingUp(m *model.Model, late []bool) Rule {
	r := ATC(m, 0, 1)
	r.Expiries = make([]int64, len(m.Steps))
	needed := latestStarts(m, func(j int32) int64 { return m.Orders[j].Deadline })
	r.Starts = latestStarts(m, func(j int32) int64 {
		if late[j] {
			return m.Orders[j].Deadline
		}
		return min(m.Orders[j].Deadline, m.Orders[j].LastWithin(0))
	})
	for a := range m.Steps {
		switch {
		case needed[a] < m.Horizon:
			r.Expiries[a] = model.Forever
		case r.Starts[a] >= m.Horizon && late[m.Steps[a].Order]:
			r.Starts[a], r.Expiries[a] = -sequence.MaxMagnitude, -1
		default:
			r.Expiries[a] = r.Starts[a]
		}
	}
	return r
}

// EDD puts first the steps of the order that is due first, or that such an order waits for.
func EDD(m *model.Model) Rule {
	times := latestStarts(m, func(j int32) int64 { return m.Orders[j].LastWithin(0) })
	for a := range times {
		times[a] += m.Steps[a].Tail
	}
	return Rule{Starts: times}
}

// SPT puts the shortest step first.
func SPT(m *model.Model) Rule {
	times := make([]int64, len(m.Steps))
	for a := range times {
		times[a] = m.Steps[a].Shortest
	}
	return Rule{Starts: times}
}

// LeastSlack puts first the step that must start first, for its order to keep its deadline and
// cost no more than a threshold.
func LeastSlack(m *model.Model, threshold int64) Rule {
	return Rule{Starts: latestStarts(m, func(j int32) int64 { return min(m.Orders[j].Deadline, m.Orders[j].LastWithin(threshold)) })}
}

// ATC is the rule of apparent tardiness cost (Vepsalainen and Morton, 1987): a step's urgency is its
// weight over its work, and falls by a factor of e for each look-ahead of slack. The look-ahead
// is in mean steps. Work is what is left of the order on busy machines.
func ATC(m *model.Model, threshold int64, lookAhead float64) Rule {
	r := LeastSlack(m, threshold)
	r.Bias = make([]int64, len(m.Steps))
	loads, mean := make([]float64, len(m.Machines)), m.MeanStep()
	for a := range m.Steps {
		modes := m.ModesOf(int32(a))
		for _, mode := range modes {
			if !m.Machines[mode.Machine].Unlimited {
				loads[mode.Machine] += float64(mode.Duration) / float64(len(modes))
			}
		}
	}
	busiest := slices.Max(loads) + 1
	for j := range m.Orders {
		o, work := &m.Orders[j], leastWork*mean
		for a := o.Last(); a >= o.From; a-- {
			mode := m.ModesOf(a)[0]
			work += float64(mode.Duration) / float64(len(m.ModesOf(a))) * Scarcity(loads[mode.Machine]/busiest)
			bias := lookAhead * mean * math.Log(work/(float64(o.Weight)+leastWork))
			r.Bias[a] = int64(max(-sequence.MaxMagnitude, min(bias, sequence.MaxMagnitude)))
		}
	}
	return r
}

// Scarcity is how much a machine's time counts, given its load as a share of the busiest's.
func Scarcity(load float64) float64 { return math.Pow(load, scarcity) }

// latestStarts let each order, and those that wait for it, end by a time.
func latestStarts(m *model.Model, end func(order int32) int64) []int64 {
	starts := make([]int64, len(m.Steps))
	for _, j := range slices.Backward(m.Sorted) {
		o := &m.Orders[j]
		latest := max(-sequence.MaxMagnitude, min(end(j), 2*sequence.MaxMagnitude))
		for _, link := range o.After {
			latest = min(latest, starts[m.Orders[link.Order].From]-link.Wait)
		}
		for a := o.From; a < o.To; a++ {
			starts[a] = latest - m.Steps[a].Tail
		}
	}
	return starts
}
