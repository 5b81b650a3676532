package partition

import (
	"cmp"
	"math/bits"
	"slices"
)

// A cover gives the first order that is left to a machine, along with the rest of a column.
type cover struct {
	*search
	slack   int64
	byFirst [][mostOrders + 1][]column // by kind and first order, and then by rising reduced cost
	visited map[state]int64            // the least reduced cost with which each was reached
	parts   []set                      // by machine
	best    []set                      // or nil
}

// A state is the orders that are left, and how many machines of each kind have been given theirs.
type state struct {
	left  set
	free  int // machines
	taken [mostKinds]uint8
}

const visitedBytes = 48

// cover returns each machine's orders in the best partition, or nil if none is within the room.
func (s *search) cover(slack int64) ([]set, error) {
	bytes, machines := visitedBytes*int64(min(mostVisited, s.all())), 0
	for _, k := range s.kinds {
		bytes, machines = bytes+columnBytes*int64(len(k.columns)), machines+k.used
	}
	if err := s.hold(bytes); err != nil {
		return nil, err
	}
	c := &cover{search: s, slack: slack, visited: map[state]int64{}, parts: make([]set, len(s.Machines))}
	c.byFirst = make([][mostOrders + 1][]column, len(s.kinds))
	for i, k := range s.kinds {
		columns := slices.Clone(k.columns)
		slices.SortFunc(columns, func(a, b column) int {
			return cmp.Or(firstOf(a.orders)-firstOf(b.orders), cmp.Compare(a.reduced, b.reduced), cmp.Compare(a.orders, b.orders))
		})
		for from, to := 0, 0; from < len(columns); from = to {
			first := firstOf(columns[from].orders)
			for to < len(columns) && firstOf(columns[to].orders) == first {
				to++
			}
			c.byFirst[i][first] = columns[from:to]
		}
	}
	err := c.visit(state{left: s.all(), free: machines}, 0, 0)
	return c.best, err
}

func firstOf(orders set) int { return min(bits.TrailingZeros32(uint32(orders)), mostOrders) }

func (c *cover) visit(at state, cost, reduced int64) error {
	if at.left == 0 {
		c.keep(cost)
		return nil
	}
	if before, known := c.visited[at]; known && before <= reduced {
		return nil
	}
	if len(c.visited) < mostVisited {
		c.visited[at] = reduced
	}
	work := int64(visitWork)
	for i, k := range c.kinds {
		if int(at.taken[i]) == k.used {
			continue
		}
		next, part := at, &c.parts[k.machines[at.taken[i]]]
		next.taken[i]++
		next.free--
		for _, col := range c.choices(i, at) {
			work += columnWork
			if reduced+col.reduced > c.slack {
				break
			}
			if col.orders&^at.left != 0 {
				continue
			}
			*part, next.left = col.orders, at.left&^col.orders
			if err := c.visit(next, cost+col.cost, reduced+col.reduced); err != nil {
				return err
			}
		}
		*part = 0
	}
	return c.spend(work)
}

// choices are a kind's columns with the first order that is left. The last machine must take all.
func (c *cover) choices(kind int, at state) []column {
	if at.free > 1 {
		return c.byFirst[kind][firstOf(at.left)]
	}
	columns := c.kinds[kind].columns
	i, found := slices.BinarySearchFunc(columns, at.left, func(col column, left set) int { return cmp.Compare(col.orders, left) })
	if !found {
		return nil
	}
	return columns[i : i+1]
}

// keep takes a whole partition if it is within the room, which then shrinks.
func (c *cover) keep(cost int64) {
	if cost <= c.room {
		c.slack -= (c.room - cost + 1) * precision
		c.room, c.best = cost-1, slices.Clone(c.parts)
	}
}
