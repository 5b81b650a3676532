package lawler

import (
	"unsafe"
)

// An arena hands out slices of large blocks, which keeps the graph compact and
// spares the allocator. It serves one goroutine.
type arena[T any] struct {
	free       []T
	blockBytes int
}

func (a *arena[T]) take(s *store, n int) ([]T, error) {
	if n > len(a.free) {
		size := int(unsafe.Sizeof(a.free[0]))
		a.blockBytes = min(max(2*a.blockBytes, firstBlockBytes), fullBlockBytes)
		count := max(n, a.blockBytes/size)
		if err := s.charge(count * size); err != nil {
			return nil, err
		}
		a.free = make([]T, count)
	}
	taken := a.free[:n:n]
	a.free = a.free[n:]
	return taken, nil
}

func (a *arena[T]) clone(s *store, items []T) ([]T, error) {
	taken, err := a.take(s, len(items))
	copy(taken, items)
	return taken, err
}

// A pool is an arena of single items that are handed back and used again.
type pool[T any] struct {
	arena arena[T]
	spare []*T
}

func (p *pool[T]) get(s *store) (*T, error) {
	if n := len(p.spare); n > 0 {
		item := p.spare[n-1]
		p.spare = p.spare[:n-1]
		return item, nil
	}
	items, err := p.arena.take(s, 1)
	if err != nil {
		return nil, err
	}
	return &items[0], nil
}

func (p *pool[T]) put(item *T) { p.spare = append(p.spare, item) }
