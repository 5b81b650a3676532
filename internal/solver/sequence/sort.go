package sequence

import (
	"cmp"
	"math/bits"
	"slices"
)

const (
	radixBits = 11
	radixFrom = 512 // below this many items, comparisons are quicker
)

// SortBy sorts items by key and keeps the order of equal ones. It is a radix
// sort, several times quicker than comparing on the million-job inputs whose
// whole cost is sorting.
func SortBy[T any](items []T, key func(T) int64) {
	if len(items) < radixFrom {
		slices.SortStableFunc(items, func(a, b T) int { return cmp.Compare(key(a), key(b)) })
		return
	}
	keys := make([]int64, len(items))
	for i, item := range items {
		keys[i] = key(item)
	}
	if slices.IsSorted(keys) {
		return
	}
	least := slices.Min(keys)
	width := bits.Len64(uint64(slices.Max(keys) - least))
	from, to, toKeys := items, make([]T, len(items)), make([]int64, len(items))
	for shift := 0; shift < width; shift += radixBits {
		digit := func(key int64) uint64 { return uint64(key-least) >> shift % (1 << radixBits) }
		var next [1 << radixBits]int
		for _, key := range keys {
			next[digit(key)]++
		}
		place := 0
		for d, count := range next {
			next[d], place = place, place+count
		}
		for i, key := range keys {
			at := &next[digit(key)]
			to[*at], toKeys[*at] = from[i], key
			*at++
		}
		from, to, keys, toKeys = to, from, toKeys, keys
	}
	copy(items, from)
}

// sortLargestFirst is SortBy for bare numbers, given spare room for them.
func sortLargestFirst(values, spare []int64) {
	if len(values) < 64 {
		slices.Sort(values)
		slices.Reverse(values)
		return
	}
	greatest := slices.Max(values)
	width := bits.Len64(uint64(greatest - slices.Min(values)))
	passes := (width + radixBits - 1) / radixBits
	from, to := values, spare[:len(values)]
	for pass := range passes {
		var counts [1 << radixBits]int32
		digitBits := (width + passes - 1) / passes
		next, shift := counts[:1<<digitBits], uint(pass*digitBits)%64
		for _, value := range from {
			next[uint64(greatest-value)>>shift&uint64(len(next)-1)]++
		}
		place := int32(0)
		for digit, count := range next {
			next[digit], place = place, place+count
		}
		for _, value := range from {
			at := &next[uint64(greatest-value)>>shift&uint64(len(next)-1)]
			to[*at] = value
			*at++
		}
		from, to = to, from
	}
	copy(values, from)
}

// SelectLargest moves the k largest values to the front, with the k-th largest
// at index k−1, in expected linear time (Hoare's quickselect).
func SelectLargest(values []int64, k int) {
	target := k - 1
	// Scrambled pivots keep sorted and tent-shaped inputs, the usual ones, linear.
	scramble := uint64(len(values))
	for lo, hi := 0, len(values)-1; lo < hi; {
		scramble = scramble*6364136223846793005 + 1442695040888963407
		pivot := values[lo+int((scramble>>32)*uint64(hi-lo+1)>>32)]
		i, j := lo, hi
		for i <= j {
			for values[i] > pivot {
				i++
			}
			for values[j] < pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		switch {
		case target <= j:
			hi = j
		case target >= i:
			lo = i
		default:
			return
		}
	}
}
