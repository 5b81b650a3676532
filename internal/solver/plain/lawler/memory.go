package lawler

import (
	"slices"
	"sync"
	"unsafe"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/pwl"
)

// Blocks start small, so that a tiny search stays cheap, and grow to full size.
const (
	firstBlockBytes = 2 << 10
	fullBlockBytes  = 384 << 10
	pieceBytes      = int(unsafe.Sizeof(pwl.Piece{}))
	fullBlockPieces = fullBlockBytes / pieceBytes
	// A large search takes its blocks in slabs, which can have huge pages.
	blocksPerSlab = 16
)

// A Memory charges searches to an account, and passes their full-size blocks from
// one to the next, since fresh ones cost as much as filling them. It is safe for
// concurrent use.
type Memory struct {
	account *limit.Account
	mutex   sync.Mutex
	spare   blocks // still charged to the account
}

type blocks struct {
	pieces [][]pwl.Piece
	nodes  [][]node
	edges  [][]edge
}

// NewMemory draws on the given account.
func NewMemory(account *limit.Account) *Memory { return &Memory{account: account} }

// Release gives the spare blocks back to the account.
func (m *Memory) Release() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.dropSpare()
}

func (m *Memory) dropSpare() {
	m.account.Release(int64((len(m.spare.pieces) + len(m.spare.nodes) + len(m.spare.edges)) * fullBlockBytes))
	m.spare = blocks{}
}

func (m *Memory) reserve(bytes int) error {
	if m.account.Left() < int64(bytes) {
		m.dropSpare()
	}
	return m.account.Reserve(int64(bytes))
}

// A store is one search's part of a Memory, whose mutex guards it.
type store struct {
	memory *Memory
	held   int // bytes, apart from the blocks in use
	inUse  blocks
}

func (s *store) charge(bytes int) error {
	s.memory.mutex.Lock()
	defer s.memory.mutex.Unlock()
	err := s.memory.reserve(bytes)
	if err == nil {
		s.held += bytes
	}
	return err
}

func (s *store) refund(bytes int) {
	s.memory.mutex.Lock()
	defer s.memory.mutex.Unlock()
	s.memory.account.Release(int64(bytes))
	s.held -= bytes
}

// hasSpare reports whether fullBlock would cost nothing.
func hasSpare[T any](s *store, kind func(*blocks) *[][]T) bool {
	s.memory.mutex.Lock()
	defer s.memory.mutex.Unlock()
	return len(*kind(&s.memory.spare)) > 0
}

// fullBlock has any contents. kind picks its list.
func fullBlock[T any](s *store, kind func(*blocks) *[][]T, items int) ([]T, error) {
	m := s.memory
	m.mutex.Lock()
	defer m.mutex.Unlock()
	spare, inUse := kind(&m.spare), kind(&s.inUse)
	if len(*spare) == 0 {
		count := 1
		if len(*inUse) >= blocksPerSlab/4 && m.account.Left() > 100*blocksPerSlab*fullBlockBytes {
			count = blocksPerSlab
		}
		if err := m.reserve(count * fullBlockBytes); err != nil {
			return nil, err
		}
		*spare = slices.AppendSeq(*spare, slices.Chunk(limit.Make[T](count*items), items))
	}
	block := (*spare)[len(*spare)-1]
	*spare, *inUse = (*spare)[:len(*spare)-1], append(*inUse, block)
	return block, nil
}

// recycle frees the blocks of every function for other use.
func (s *store) recycle() {
	s.memory.mutex.Lock()
	defer s.memory.mutex.Unlock()
	s.memory.spare.pieces, s.inUse.pieces = append(s.memory.spare.pieces, s.inUse.pieces...), nil
}

func (s *store) release() {
	s.recycle()
	s.memory.mutex.Lock()
	defer s.memory.mutex.Unlock()
	spare := &s.memory.spare
	for _, block := range s.inUse.nodes { // or they would keep their costs alive
		clear(block)
	}
	spare.nodes, spare.edges = append(spare.nodes, s.inUse.nodes...), append(spare.edges, s.inUse.edges...)
	s.memory.account.Release(int64(s.held))
}
