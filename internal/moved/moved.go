// Package moved measures how far a plan is from a previous one.
//
// A step has moved if it changed machine, or is outside a longest subsequence of its machine's
// steps that kept its order. That is the fewest steps that one must pick up and put down to get the
// one plan from the other. Steps that only one of them has do not count.
package moved

import "slices"

// Steps lists those that have moved, as the later plan has them. A plan has each machine's
// steps in running order, and the two number their machines alike.
func Steps[ID comparable](before, now [][]ID) (moved []ID) {
	type spot struct{ machine, place int }
	was := map[ID]spot{}
	for machine, steps := range before {
		for place, id := range steps {
			was[id] = spot{machine, place}
		}
	}
	for machine, steps := range now {
		var old []ID
		var places []int32
		for _, id := range steps {
			at, known := was[id]
			if !known {
				continue
			}
			if at.machine != machine {
				at.place = Elsewhere
			}
			old, places = append(old, id), append(places, int32(at.place))
		}
		for i, kept := range Kept(places) {
			if !kept {
				moved = append(moved, old[i])
			}
		}
	}
	return moved
}

// Elsewhere is the previous place of a step that was not on its present machine.
const Elsewhere = -1

// Kept marks a longest rising subsequence of one machine's previous places.
func Kept(places []int32) []bool {
	var chain Chain
	lengths, kept := make([]int, len(places)), make([]bool, len(places))
	for i, place := range places {
		if place != Elsewhere {
			lengths[i] = chain.Add(place)
		}
	}
	for i, wanted := len(places)-1, len(chain); wanted > 0; i-- {
		if lengths[i] == wanted {
			kept[i] = true
			wanted--
		}
	}
	return kept
}

// A Chain has, for each length, the least place that ends a rising subsequence so long (patience
// sorting). So its own length is that of the longest.
type Chain []int32

// Add takes the next place, and returns the length of the longest subsequence that ends with it.
func (c *Chain) Add(place int32) int {
	if n := len(*c); n == 0 || (*c)[n-1] < place {
		*c = append(*c, place)
		return n + 1
	}
	i, _ := slices.BinarySearch(*c, place)
	(*c)[i] = place
	return i + 1
}
