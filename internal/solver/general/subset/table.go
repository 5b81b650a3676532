package subset

import (
	"math/bits"

	"github.com/ksum/ksum/internal/limit"
)

// A table finds the labels of a set. It is a hash table with open addressing,
// since a map would have to hold each set as its key.
type table struct {
	slots, spare []slot
	used         int
}

type slot struct {
	hash  uint32
	label int32 // 1 + the first of the set's labels, or 0 if the slot is free
}

func hashOf(set []uint64) uint32 {
	var hash uint64
	for _, word := range set {
		hash = (hash ^ hash>>29 ^ word) * 0x9e3779b97f4a7c15
	}
	return uint32((hash ^ hash>>29) * 0x9e3779b97f4a7c15 >> 32)
}

func (t *table) reset(expected int) {
	t.slots, t.used = cleared(t.slots, 1<<bits.Len(uint(2*expected+64))), 0
}

func cleared(slots []slot, size int) []slot {
	if cap(slots) < size {
		return limit.Make[slot](size)
	}
	clear(slots[:size])
	return slots[:size]
}

// home is where the search for a hash begins.
func (t *table) home(hash uint32) *slot { return &t.slots[int(hash)&(len(t.slots)-1)] }

// find returns the slot of a set. The caller must fill it if it is free.
func (t *table) find(hash uint32, isOfSet func(label int32) bool) *slot {
	if 2*t.used > len(t.slots) {
		t.grow()
	}
	for i := hash; ; i++ {
		s := t.home(i)
		if s.label == 0 {
			s.hash, t.used = hash, t.used+1
			return s
		}
		if s.hash == hash && isOfSet(s.label-1) {
			return s
		}
	}
}

func (t *table) grow() {
	t.slots, t.spare = cleared(t.spare, 2*len(t.slots)), t.slots
	for _, s := range t.spare {
		if i := s.hash; s.label != 0 {
			for t.home(i).label != 0 {
				i++
			}
			*t.home(i) = s
		}
	}
}
