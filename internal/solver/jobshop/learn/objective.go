package learn

import "slices"

// The sum of any k costs is at most the value. So an order may cost no more than the cutoff, less
// the k − 1 largest that the others are sure to have. That needs no threshold.

// A charge is the least that an order costs. With tardiness it is never below 0.
type charge struct {
	cost  int64
	order int32
}

// charges lists those of the orders that count as they were before an event, the largest first.
func (s *Solver) charges(event int32) []charge {
	for i := range s.ranking {
		c := &s.ranking[i]
		end := s.steps[s.model.Orders[c.order].Last()].end
		c.cost = s.model.Orders[c.order].Cost(s.lowBefore(end.variable, event) + end.offset)
		if s.model.Tardiness {
			c.cost = max(0, c.cost)
		}
		for ; i > 0 && s.ranking[i-1].cost < s.ranking[i].cost; i-- { // they are mostly in order already
			s.ranking[i-1], s.ranking[i] = s.ranking[i], s.ranking[i-1]
		}
	}
	s.work += chargeWork * int64(len(s.ranking))
	return s.ranking
}

func sumOf(charges []charge) (sum int64) {
	for _, c := range charges {
		sum += c.cost
	}
	return sum
}

// limitEnds keeps the value within the cutoff, and reports whether it can be.
func (s *Solver) limitEnds() bool {
	charges := s.charges(int32(len(s.events)))
	room := s.cutoff - sumOf(charges[:s.k])
	if room < 0 {
		s.conflict = s.blameCharges(s.conflict[:0], charges[:s.k], -1, -room-1)
		return false
	}
	for place, c := range charges {
		o := &s.model.Orders[c.order]
		end, latest := s.steps[o.Last()].end, o.LastWithin(room+charges[min(place, s.k-1)].cost)
		// No order is limited to less than it has, so this cannot fail.
		s.set(literal{end.offset - latest, end.negated()}, reason{byObjective, c.order}, 0)
	}
	return true
}

// explainLimit says why an order had to end by a limit, before an event.
func (s *Solver) explainLimit(why []literal, order int32, limit literal, event int32) []literal {
	o, charges := &s.model.Orders[order], s.charges(event)
	others := charges[:s.k-1]
	if slices.ContainsFunc(others, func(c charge) bool { return c.order == order }) {
		others = charges[:s.k]
	}
	sum := o.Cost(s.steps[o.Last()].end.offset + limit.not().least)
	for _, c := range others {
		if c.order != order {
			sum += c.cost
		}
	}
	return s.blameCharges(why, others, order, sum-s.cutoff-1)
}

// blameCharges appends the ends that give all orders but one their charges. It makes those of the
// smallest as weak as the cost to spare allows, since it can then often leave them out.
func (s *Solver) blameCharges(why []literal, charges []charge, except int32, spare int64) []literal {
	for _, c := range slices.Backward(charges) {
		o := &s.model.Orders[c.order]
		if c.order == except || o.Weight == 0 {
			continue
		}
		least := o.Cost(s.model.EarliestEnd(c.order))
		if s.model.Tardiness {
			least = max(0, least)
		}
		eased := min(spare, c.cost-least) / o.Weight * o.Weight
		spare -= eased
		if end := s.steps[o.Last()].end; c.cost-eased > least {
			why = append(why, literal{o.Due + (c.cost-eased)/o.Weight - end.offset, end.variable})
		}
	}
	return why
}
