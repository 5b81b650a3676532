package subset

import (
	"math/bits"
	"slices"
)

// A table finds the labels of a set. It is a hash table with open addressing,
// since a map would have to hold each set as its key.
type table struct {
	slots []slot
	used  int
}

type slot struct {
	hash   uint64
	label  int32 // the newest of the set that is not beaten, or −1
	sample int32 // 1 + any label of the set, or 0 if the slot is free
}

func (t *table) reset(expected int) {
	size := 1 << bits.Len(uint(4*expected+64))
	t.slots, t.used = slices.Grow(t.slots[:0], size)[:size], 0
	clear(t.slots)
}

// find returns the slot of a set. If the set is new, the label numbered fresh will be of it.
func (t *table) find(hash uint64, fresh int32, isOfSet func(label int32) bool) *slot {
	if 2*t.used > len(t.slots) {
		t.grow()
	}
	for i := hash; ; i++ {
		s := &t.slots[i&uint64(len(t.slots)-1)]
		if s.sample == 0 {
			*s, t.used = slot{hash, -1, fresh + 1}, t.used+1
			return s
		}
		if s.hash == hash && isOfSet(s.sample-1) {
			return s
		}
	}
}

func (t *table) grow() {
	old := t.slots
	t.slots = make([]slot, 2*len(old))
	mask := uint64(len(t.slots) - 1)
	for _, s := range old {
		i := s.hash
		for s.sample != 0 && t.slots[i&mask].sample != 0 {
			i++
		}
		if s.sample != 0 {
			t.slots[i&mask] = s
		}
	}
}
