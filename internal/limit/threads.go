package limit

import (
	"sync"
	"sync/atomic"
)

// Each calls do for 0..count−1 on the given number of goroutines, the caller's among
// them. It is for tasks that cannot fail, and suits those too short for a goroutine each.
func Each(count, threads int, do func(i int)) {
	var taken atomic.Int64
	work := func() {
		for i := int(taken.Add(1)); i <= count; i = int(taken.Add(1)) {
			do(i - 1)
		}
	}
	var helpers sync.WaitGroup
	for range min(threads, count) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
}
