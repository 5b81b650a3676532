package local

import (
	"github.com/ksum/ksum/internal/solver/chance"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// Where most jobs are a family of their own, a good order has only short changeovers,
// and a random move brings in three long ones. So most moves are drawn to make two of
// the three short, as in Kanellakis and Papadimitriou's search (1980).

const nearCount, guidedEighths = 8, 6

// findNear lists, for each item, those with the shortest changeovers after it.
func (l *line) findNear() {
	l.near = make([][]int32, l.movable)
	for _, it := range l.items[:l.movable] {
		var others []int32
		for _, other := range l.items[:l.movable] {
			if other.id != it.id {
				others = append(others, other.id)
			}
		}
		sequence.SortBy(others, func(id int32) int64 { return l.changeovers[l.items[id].into+it.family] })
		l.near[it.id] = others[:min(nearCount, len(others))]
	}
}

// drawNear exchanges two adjacent blocks, from 40 random bits.
func (l *line) drawNear(d chance.Dice) (m move, ok bool) {
	from := d.Roll(12) * l.movable >> 12
	to := int(l.place[l.pickNear(from, d.Roll(7))[0]])
	// The item before that one loses its follower, and needs another between lo and hi.
	lo, hi := to+1, l.movable
	if to < from {
		hi = from
	}
	if to == from+1 {
		return m, false
	}
	cut := lo + d.Roll(10)*(hi-lo+1)>>10
	if to > 0 {
		for _, id := range l.pickNear(to-1, d.Roll(7)) {
			if place := int(l.place[id]); lo <= place && place <= hi {
				cut = place
				break
			}
		}
	}
	if to < from {
		return move{to, cut, cut, from + 1}, true
	}
	return move{from + 1, to, to, cut}, true
}

// pickNear is the near items of the one at a place, from a random one on.
func (l *line) pickNear(place, random int) []int32 {
	near := l.near[l.items[place].id]
	return near[random*random*len(near)>>14:]
}
