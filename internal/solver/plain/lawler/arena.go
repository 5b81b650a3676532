package lawler

import (
	"unsafe"

	"github.com/ksum/ksum/internal/solver/pwl"
)

// An arena hands out slices of large blocks, which keeps the graph compact and
// spares the allocator. It serves one goroutine.
type arena[T any] struct {
	free       []T
	blockBytes int
	// kind, if not nil, says where full-size blocks are kept. They may then have any contents.
	kind func(*blocks) *[][]T
}

func (a *arena[T]) take(s *store, n int) ([]T, error) {
	if n > len(a.free) {
		size := int(unsafe.Sizeof(a.free[0]))
		a.blockBytes = min(max(2*a.blockBytes, firstBlockBytes), fullBlockBytes)
		if a.kind != nil && hasSpare(s, a.kind) {
			a.blockBytes = fullBlockBytes
		}
		count := max(n, a.blockBytes/size)
		var err error
		if a.kind != nil && count == fullBlockBytes/size {
			a.free, err = fullBlock(s, a.kind, count)
		} else if err = s.charge(count * size); err == nil {
			a.free = make([]T, count)
		}
		if err != nil {
			return nil, err
		}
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

func pieceBlocks(b *blocks) *[][]pwl.Piece { return &b.pieces }
func nodeBlocks(b *blocks) *[][]node       { return &b.nodes }
func edgeBlocks(b *blocks) *[][]edge       { return &b.edges }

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
