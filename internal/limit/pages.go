package limit

import "unsafe"

// hugePage is the size of one on most systems. Many give them only on request, and
// faults on small pages take a fifth of a large search.
const hugePage = 2 << 20

// Make is make([]T, n) for memory that is about to be filled.
func Make[T any](n int) []T { return withHugePages(make([]T, n), 0) }

// Room is make([]T, 0, n) for memory of which perhaps only the start will be filled.
// That keeps small pages, since a huge one costs its whole size once it is touched.
func Room[T any](n int) []T { return withHugePages(make([]T, n), hugePage)[:0] }

// Grow has room for more items. If it must move them, it makes room for twice as many, and
// for no fewer than least. append would grow by only a quarter, and leave many slices behind.
func Grow[T any](items []T, more, least int) []T {
	if len(items)+more <= cap(items) {
		return items
	}
	return append(Room[T](max(2*len(items), least)+more), items...)
}

// withHugePages asks for them past the given number of bytes, if a whole one is sure to fit.
func withHugePages[T any](items []T, from int) []T {
	if bytes := len(items) * int(unsafe.Sizeof(items[0])); bytes >= from+2*hugePage {
		adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(&items[0])), bytes)[from:])
	}
	return items
}
