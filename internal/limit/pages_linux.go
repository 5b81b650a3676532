package limit

import (
	"syscall"
	"unsafe"
)

// leastHuge is the size from which a slice holds enough whole huge pages to gain.
const leastHuge = 4 << 20

// Make is make([]T, n) for memory that is about to be filled. Many systems give huge
// pages only on request, and faults on small ones take a fifth of a large search.
func Make[T any](n int) []T {
	items := make([]T, n)
	if bytes := n * int(unsafe.Sizeof(items[0])); bytes >= leastHuge {
		// Large objects start on a page. A refusal costs only time.
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), bytes), syscall.MADV_HUGEPAGE)
	}
	return items
}
