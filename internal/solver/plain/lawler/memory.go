package lawler

import (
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
)

// A Memory charges searches to an account, and passes the blocks that hold
// their functions from one to the next. Those are most of the memory, and fresh
// ones cost as much to clear as to fill. It is safe for concurrent use.
type Memory struct {
	account *limit.Account
	mutex   sync.Mutex
	spare   [][]pwl.Piece // full-size blocks, still charged to the account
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
	m.account.Release(int64(len(m.spare) * fullBlockBytes))
	m.spare = nil
}

// A store is one search's part of a Memory, whose mutex guards it.
type store struct {
	memory *Memory
	held   int           // bytes, apart from blocks
	blocks [][]pwl.Piece // the full-size ones in use
}

func (s *store) charge(bytes int) error {
	s.memory.mutex.Lock()
	defer s.memory.mutex.Unlock()
	if s.memory.account.Left() < int64(bytes) {
		s.memory.dropSpare()
	}
	err := s.memory.account.Reserve(int64(bytes))
	if err == nil {
		s.held += bytes
	}
	return err
}

// pieceBlock returns room for the given number of pieces, with any contents.
func (s *store) pieceBlock(pieces int) ([]pwl.Piece, error) {
	if pieces != fullBlockPieces {
		if err := s.charge(pieces * pieceBytes); err != nil {
			return nil, err
		}
		return make([]pwl.Piece, pieces), nil
	}
	m := s.memory
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if len(m.spare) == 0 {
		if err := m.account.Reserve(fullBlockBytes); err != nil {
			return nil, err
		}
		m.spare = append(m.spare, make([]pwl.Piece, pieces))
	}
	last := len(m.spare) - 1
	s.blocks, m.spare = append(s.blocks, m.spare[last]), m.spare[:last]
	return s.blocks[len(s.blocks)-1], nil
}

// recycle frees every function's block for other use.
func (s *store) recycle() {
	s.memory.mutex.Lock()
	defer s.memory.mutex.Unlock()
	s.memory.spare, s.blocks = append(s.memory.spare, s.blocks...), nil
}

func (s *store) release() {
	s.recycle()
	s.memory.account.Release(int64(s.held))
}
