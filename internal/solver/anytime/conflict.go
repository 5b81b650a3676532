package anytime

import (
	"context"
	"slices"
)

// Irreducible drops blocks of the items, ever smaller and the first ones first, for as long as the
// rest are proved to conflict still. It asks at most so many times, and returns what is left, sorted.
func Irreducible(ctx context.Context, items []int, trials int, conflict func(rest []int) bool) []int {
	for size := len(items); size > 1; {
		size = (size + 1) / 2
		for from := 0; from < len(items) && size < len(items) && trials > 0 && ctx.Err() == nil; trials-- {
			rest := slices.Concat(items[:from], items[min(from+size, len(items)):])
			if conflict(rest) {
				items = rest
			} else {
				from += size
			}
		}
	}
	slices.Sort(items)
	return items
}
