package limit

import "sync"

// Spares holds working memory that is not in use. A sync.Pool would keep one for each
// thread that a task has ever run on, and so double the memory of tasks that run in turn.
type Spares[T any] struct {
	mutex sync.Mutex
	free  []*T
}

// Take returns a spare, or a new zero value.
func (s *Spares[T]) Take() *T {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.free) == 0 {
		return new(T)
	}
	last := s.free[len(s.free)-1]
	s.free = s.free[:len(s.free)-1]
	return last
}

// Put gives one back.
func (s *Spares[T]) Put(spare *T) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.free = append(s.free, spare)
}
