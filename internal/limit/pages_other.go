//go:build !linux

package limit

// Make is make([]T, n) for memory that is about to be filled.
func Make[T any](n int) []T { return make([]T, n) }
