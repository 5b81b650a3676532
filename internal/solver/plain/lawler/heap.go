package lawler

import (
	"math/bits"
	"slices"

	"github.com/ksum/ksum/internal/solver/pwl"
)

// A heap holds functions that are freed one by one. Short ones are cut from blocks
// in a few sizes and used again, and long ones are left to the collector. It serves
// one goroutine, but can free what another heap of the same store has handed out.
type heap struct {
	store  *store
	pieces arena[pwl.Piece]
	spare  map[int][]pwl.Func // by capacity
}

const longestInBlock = fullBlockPieces / 4

func (h *heap) clone(f pwl.Func) (pwl.Func, error) {
	if len(f) > longestInBlock {
		if err := h.store.charge(len(f) * pieceBytes); err != nil {
			return nil, err
		}
		return slices.Clone(f), nil
	}
	// The capacity is rounded up to three binary digits.
	step := 1 << max(0, bits.Len(uint(len(f)))-3)
	capacity := (len(f) + step - 1) / step * step
	if spare := h.spare[capacity]; len(spare) > 0 {
		h.spare[capacity] = spare[:len(spare)-1]
		return append(spare[len(spare)-1][:0], f...), nil
	}
	room, err := h.pieces.take(h.store, capacity)
	return room[:copy(room, f)], err
}

func (h *heap) free(f pwl.Func) {
	if len(f) > longestInBlock {
		h.store.refund(len(f) * pieceBytes)
		return
	}
	if h.spare == nil {
		h.spare = map[int][]pwl.Func{}
	}
	h.spare[cap(f)] = append(h.spare[cap(f)], f)
}
