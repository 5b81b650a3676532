package general

import (
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/subset"
)

// A workspace is the memory that one attempt works in. The next takes it over.
type workspace struct {
	facts         dominance.Storage
	first, second network.Storage // the second is for breaking ties
	subsets       subset.Storage
}
