package general

import (
	"sync"

	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/subset"
)

// A lane is the memory that one step works in. The next step takes it over.
type lane struct {
	facts         dominance.Storage
	first, second network.Storage // the second is for breaking ties
	subsets       subset.Storage
}

// lanes holds those not in use. A sync.Pool would keep one for each thread that a
// step has ever run on, and so double the memory of a search with one span.
type lanes struct {
	mutex sync.Mutex
	free  []*lane
}

func (ls *lanes) take() *lane {
	ls.mutex.Lock()
	defer ls.mutex.Unlock()
	if len(ls.free) == 0 {
		return new(lane)
	}
	last := ls.free[len(ls.free)-1]
	ls.free = ls.free[:len(ls.free)-1]
	return last
}

func (ls *lanes) put(l *lane) {
	ls.mutex.Lock()
	defer ls.mutex.Unlock()
	ls.free = append(ls.free, l)
}
